#include "lib/settings/document.h"

#include "lib/base/buffer.h"
#include "lib/base/ending.h"
#include "lib/base/hash.h"
#include "lib/base/map.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

enum { LONG_LINE = 100 }; /* in which a fault is hard to find, as in JSON that is all one line */

/* The state of turning libyaml's events into values. */
struct yaml_loader {
    struct pool *pool;
    struct error *error;
    const char *text;
    struct origin start;
    yaml_parser_t parser;
    yaml_event_t event;
    struct map anchors;
    size_t values;
};

static struct origin origin_at(const struct yaml_loader *loader, yaml_mark_t mark)
{
    int line = loader->start.line ? loader->start.line + (int)mark.line : 0;
    return (struct origin){loader->start.file, line};
}

static struct origin here(const struct yaml_loader *loader)
{
    return origin_at(loader, loader->event.start_mark);
}

static bool line_has_tab_indent(const char *text, size_t line)
{
    for (; line > 0 && *text; text++)
        line -= *text == '\n';
    return text[strspn(text, " ")] == '\t';
}

static bool advance(struct yaml_loader *loader)
{
    yaml_parser_t *parser = &loader->parser;
    yaml_event_delete(&loader->event);
    if (yaml_parser_parse(parser, &loader->event))
        return true;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
        out_of_memory();

    struct origin origin = origin_at(loader, parser->problem_mark);
    if (line_has_tab_indent(loader->text, parser->problem_mark.line))
        return refuse_at(loader->error, origin, "YAML is indented with spaces, and this is a tab");
    if (parser->context && origin.line && parser->context_mark.line != parser->problem_mark.line)
        return refuse_at(loader->error, origin, "not valid YAML: %s, %s that starts on line %d",
                         parser->problem, parser->context,
                         origin_at(loader, parser->context_mark).line);
    if (origin.line && parser->problem_mark.column >= LONG_LINE)
        return refuse_at(loader->error, origin, "not valid YAML or JSON: %s, at character %zu",
                         parser->problem, parser->problem_mark.column + 1);
    return refuse_at(loader->error, origin, "not valid YAML: %s", parser->problem);
}

static bool count_value(struct yaml_loader *loader, int depth)
{
    if (depth > DOCUMENT_DEPTH_LIMIT)
        return refuse_at(loader->error, here(loader), "nested deeper than the limit of %d levels",
                         DOCUMENT_DEPTH_LIMIT);
    if (++loader->values > DOCUMENT_VALUE_LIMIT)
        return refuse_at(loader->error, here(loader),
                         "more than the limit of %d values, with aliases expanded",
                         DOCUMENT_VALUE_LIMIT);
    return true;
}

/* An alias is a copy, so that `--set` can change it and leave its anchor alone. */
static struct value *expand(struct yaml_loader *loader, const struct value *original, int depth)
{
    struct value *copy = NEW(loader->pool, struct value);
    *copy = *original;
    copy->members = NULL;
    copy->count = 0;
    for (size_t i = 0; i < original->count; i++) {
        struct member member = original->members[i];
        if (!count_value(loader, depth + 1))
            return NULL;
        member.value = expand(loader, member.value, depth + 1);
        if (!member.value)
            return NULL;
        APPEND(loader->pool, copy->members, copy->count, member);
    }
    return copy;
}

static struct value *read_alias(struct yaml_loader *loader, int depth)
{
    const char *name = (const char *)loader->event.data.alias.anchor;
    const struct value *original = map_get(&loader->anchors, hash_text(name, 0));
    if (original)
        return expand(loader, original, depth);
    error_set(loader->error, STATUS_BAD_INPUT, here(loader), "*%s has no &%s before it", name,
              name);
    return NULL;
}

static struct value *read_scalar(const struct yaml_loader *loader)
{
    const yaml_event_t *event = &loader->event;
    const char *text = pool_copy(loader->pool, event->data.scalar.value, event->data.scalar.length);
    bool null = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                (!*text || strcmp(text, "~") == 0 || strcmp(text, "null") == 0);
    return value_new_text(loader->pool, null ? NULL : text);
}

static struct value *read_value(struct yaml_loader *loader, int depth);

static bool read_list(struct yaml_loader *loader, struct value *list, int depth)
{
    while (advance(loader)) {
        if (loader->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        struct value *element = read_value(loader, depth + 1);
        if (!element)
            return false;
        value_append(loader->pool, list, element);
    }
    return false;
}

/* YAML's merge key: `<<: *other` adds the keys of another map that this one lacks. Of a list of
 * maps, the earlier ones win. */
static bool merge(struct yaml_loader *loader, struct value *map, struct map *seen,
                  const struct value *others)
{
    bool is_list = others->kind == VALUE_LIST;
    for (size_t i = 0; i < (is_list ? others->count : 1); i++) {
        const struct value *other = is_list ? value_at(others, i) : others;
        if (other->kind != VALUE_MAP)
            return refuse_at(loader->error, others->origin,
                             "<< merges a map or a list of maps, as in `<<: *defaults`");
        for (size_t j = 0; j < other->count; j++) {
            struct member member = other->members[j];
            if (map_get(seen, hash_text(member.name, 0)))
                continue;
            map_put(seen, hash_text(member.name, 0), member.value);
            APPEND(loader->pool, map->members, map->count, member);
        }
    }
    return true;
}

static bool is_merge_key(const yaml_event_t *event)
{
    return event->type == YAML_SCALAR_EVENT &&
           event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           strcmp((const char *)event->data.scalar.value, "<<") == 0;
}

static bool read_map(struct yaml_loader *loader, struct value *map, int depth)
{
    struct map seen = {.pool = loader->pool};
    const struct value *merged = NULL;
    while (advance(loader)) {
        if (loader->event.type == YAML_MAPPING_END_EVENT) {
            bool good = !merged || merge(loader, map, &seen, merged);
            map_release(&seen);
            return good;
        }
        bool merges = is_merge_key(&loader->event);
        struct value *key = read_value(loader, depth + 1);
        if (!key)
            return false;
        if (key->kind != VALUE_TEXT)
            return refuse_at(loader->error, key->origin, "a key must be a word");
        const struct value *earlier = map_get(&seen, hash_text(key->text, 0));
        if (earlier)
            return refuse_at(loader->error, key->origin, "%s: duplicate key; line %d has it too",
                             key->text, MAX(earlier->origin.line, 1));
        map_put(&seen, hash_text(key->text, 0), key);

        struct value *member = advance(loader) ? read_value(loader, depth + 1) : NULL;
        if (!member)
            return false;
        member->origin = key->origin;
        if (merges)
            merged = member;
        else
            APPEND(loader->pool, map->members, map->count, (struct member){key->text, member});
    }
    return false;
}

/* Reads the value that the current event starts. */
static struct value *read_value(struct yaml_loader *loader, int depth)
{
    const yaml_event_t *event = &loader->event;
    if (!count_value(loader, depth))
        return NULL;
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(loader, depth);

    bool scalar = event->type == YAML_SCALAR_EVENT;
    bool map = event->type == YAML_MAPPING_START_EVENT;
    const yaml_char_t *anchor = scalar ? event->data.scalar.anchor
                                : map  ? event->data.mapping_start.anchor
                                       : event->data.sequence_start.anchor;
    uint64_t anchor_hash = anchor ? hash_text((const char *)anchor, 0) : 0;

    struct value *value =
        scalar ? read_scalar(loader) : value_new(loader->pool, map ? VALUE_MAP : VALUE_LIST);
    value->origin = here(loader);
    if (!scalar && !(map ? read_map : read_list)(loader, value, depth))
        return NULL;
    if (anchor_hash)
        map_put(&loader->anchors, anchor_hash, value);
    return value;
}

static struct value *read_stream(struct yaml_loader *loader)
{
    struct value *root = value_new(loader->pool, VALUE_NULL);
    root->origin = loader->start;
    while (advance(loader)) {
        if (loader->event.type == YAML_STREAM_END_EVENT)
            return root;
        if (loader->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        struct value *document = advance(loader) ? read_value(loader, 0) : NULL;
        if (!document)
            break;
        if (root->kind != VALUE_NULL && document->kind != VALUE_NULL) {
            error_set(loader->error, STATUS_BAD_INPUT, document->origin,
                      "a second YAML document starts here; a file holds one");
            break;
        }
        root = document->kind == VALUE_NULL ? root : document;
    }
    return NULL;
}

/* The value of an escape such as \ud83d, or 0 if the text does not begin with one. */
static unsigned escaped_unit(const char *text)
{
    enum { DIGITS = 4 };
    char digits[DIGITS + 1] = "";
    if (strncmp(text, "\\u", 2) != 0 || strspn(text + 2, "0123456789abcdefABCDEF") < DIGITS)
        return 0;
    memcpy(digits, text + 2, DIGITS);
    return (unsigned)strtoul(digits, NULL, 16);
}

/* JSON writes a character beyond U+FFFF as two escapes, which libyaml refuses. This joins each such
 * pair into YAML's one. */
static const char *join_surrogates(struct pool *pool, const char *text)
{
    if (!strchr("[{", text[strspn(text, " \t\n")]) || !strcasestr(text, "\\ud"))
        return text;
    struct buffer joined = {.pool = pool};
    while (*text) {
        unsigned high = escaped_unit(text) - 0xd800;
        unsigned low = high < 0x400 ? escaped_unit(text + 6) - 0xdc00 : 0x400;
        size_t length = *text == '\\' && text[1] ? 2 : 1;
        if (low < 0x400)
            buffer_printf(&joined, "\\U%08x", 0x10000 + (high << 10) + low);
        else
            buffer_append(&joined, text, length);
        text += low < 0x400 ? 12 : length;
    }
    return buffer_text(&joined);
}

struct value *document_parse(struct pool *pool, const char *text, struct origin origin,
                             struct error *error)
{
    text = join_surrogates(pool, text);
    struct yaml_loader loader = {
        .pool = pool, .error = error, .text = text, .start = origin, .anchors.pool = pool};
    if (!yaml_parser_initialize(&loader.parser))
        out_of_memory();
    yaml_parser_set_input_string(&loader.parser, (const unsigned char *)text, strlen(text));
    struct value *root = read_stream(&loader);
    yaml_event_delete(&loader.event);
    yaml_parser_delete(&loader.parser);
    map_release(&loader.anchors);
    return root;
}
