#include "lib/settings/resolve.h"

#include "lib/base/buffer.h"
#include "lib/base/parse.h"
#include "lib/settings/scalar.h"

#include <string.h>

/* One map that is being resolved: as the user wrote it, and the result so far. */
struct section {
    const struct resolver *resolver;
    const char *path;
    const struct key *keys;
    const struct value *written;
    struct value *resolved;
    struct error *error;
};

const struct choice *key_choices(const struct key *key, const struct choice *schemes)
{
    return key->type == KEY_SCHEME ? schemes : key->choices;
}

void resolver_warn(const struct resolver *resolver, struct origin origin, const char *text)
{
    struct error warning;
    error_set(&warning, STATUS_OK, origin, "%s", text);
    value_append(
        resolver->pool, resolver->warnings,
        value_new_text(resolver->pool, pool_printf(resolver->pool, "%s", warning.message)));
}

static const char *path_to(const struct section *section, const char *name)
{
    return pool_printf(section->resolver->pool, "%s%s%s", section->path, *section->path ? "." : "",
                       name);
}

/* Looks for `wanted->word` among the keys, and among those that any of their choices bring. If a
 * choice brings it, `chooser` is set to the key that offers the choice. */
static const struct key *find_key(const struct key *keys, const struct choice *schemes,
                                  struct suggestion *wanted, const struct key **chooser)
{
    EACH_KEY (key, keys) {
        if (strcmp(key->name, wanted->word) == 0)
            return key;
        suggestion_offer(wanted, key->name);
        const struct choice *choice = key_choices(key, schemes);
        for (; choice && choice->name; choice++) {
            const struct key *found = find_key(choice->keys, schemes, wanted, chooser);
            if (found) {
                *chooser = key;
                return found;
            }
        }
    }
    return NULL;
}

/* Lists the keys, each followed by those that its choice brings, whether written or by default. */
static void list_keys_in_force(const struct section *section, const struct key *keys,
                               struct buffer *names)
{
    EACH_KEY (key, keys) {
        buffer_printf(names, "%s%s", names->size ? ", " : "", key->name);
        const struct value *written = value_find(section->written, key->name);
        const char *chosen = written && written->kind == VALUE_TEXT ? written->text : key->fallback;
        const struct choice *choice = key_choices(key, section->resolver->schemes);
        for (; chosen && choice && choice->name; choice++)
            if (strcmp(choice->name, chosen) == 0)
                list_keys_in_force(section, choice->keys, names);
    }
}

static bool refuse_unknown(const struct section *section, const struct member *member,
                           const char *nearest)
{
    const char *path = path_to(section, member->name);
    struct origin origin = member->value->origin;
    struct buffer names = {.pool = section->resolver->pool};
    list_keys_in_force(section, section->keys, &names);
    if (nearest)
        return refuse_at(section->error, origin,
                         "%s: unknown key; did you mean %s? The keys here include %s", path,
                         path_to(section, nearest), buffer_text(&names));
    return refuse_at(section->error, origin, "%s: unknown key; the keys here include %s", path,
                     buffer_text(&names));
}

static bool check_known(const struct section *section)
{
    for (size_t i = 0; i < section->written->count; i++) {
        const struct member *member = &section->written->members[i];
        struct suggestion wanted = {.word = member->name};
        const struct key *chooser;
        if (!find_key(section->keys, section->resolver->schemes, &wanted, &chooser))
            return refuse_unknown(section, member, wanted.nearest);
    }
    return true;
}

static struct value *resolve_value(const struct resolver *resolver, const struct value *written,
                                   const struct key *key, const char *path, struct error *error);

/* A key of a choice that was not made is checked and left out, so that one scenario can be run
 * with several schemes or layouts. */
static bool check_unused(const struct section *section)
{
    const struct resolver *resolver = section->resolver;
    for (size_t i = 0; i < section->written->count; i++) {
        const struct member *member = &section->written->members[i];
        if (member->value->kind == VALUE_NULL || value_find(section->resolved, member->name))
            continue;
        const struct key *chooser = NULL;
        const struct key *key = find_key(section->keys, resolver->schemes,
                                         &(struct suggestion){.word = member->name}, &chooser);
        REQUIRE(key && chooser);
        const char *path = path_to(section, member->name);
        if (!resolve_value(resolver, member->value, key, path, section->error))
            return false;
        resolver_warn(resolver, member->value->origin,
                      pool_printf(resolver->pool, "%s has no effect with %s: %s", path,
                                  chooser->name, value_text(section->resolved, chooser->name)));
    }
    return true;
}

static bool resolve_keys(const struct section *section, const struct key *keys);

static bool resolve_key(const struct section *section, const struct key *key)
{
    const struct resolver *resolver = section->resolver;
    const char *path = path_to(section, key->name);
    const struct value *written = value_find(section->written, key->name);
    struct value fallback = {.origin = section->written->origin, .text = key->fallback};
    if (!written || written->kind == VALUE_NULL) {
        if (key->required)
            return refuse_at(section->error, section->written->origin, "%s is missing; give %s",
                             path, describe_key(resolver->pool, key, resolver->schemes));
        if (!key->fallback)
            return true;
        fallback.kind = key->type == KEY_SECTION ? VALUE_MAP : VALUE_TEXT;
        written = &fallback;
    }

    struct value *value = resolve_value(resolver, written, key, path, section->error);
    if (!value)
        return false;
    value->is_default = written == &fallback;
    value_set(resolver->pool, section->resolved, key->name, value);

    const struct choice *choice = key_choices(key, resolver->schemes);
    for (; choice && choice->name; choice++)
        if (value_is(value, "", choice->name))
            return resolve_keys(section, choice->keys);
    return true;
}

static bool resolve_keys(const struct section *section, const struct key *keys)
{
    EACH_KEY (key, keys)
        if (!resolve_key(section, key))
            return false;
    return true;
}

/* Builds the `vocabulary` of a resolved map (value.h). It includes the keys of choices that were
 * not made, so that code can look them up in any run. */
static void list_vocabulary(struct buffer *words, const struct key *keys,
                            const struct choice *schemes)
{
    EACH_KEY (key, keys) {
        buffer_printf(words, " %s ", key->name);
        const struct choice *choice = key_choices(key, schemes);
        for (; choice && choice->name; choice++) {
            buffer_printf(words, "%s=%s ", key->name, choice->name);
            list_vocabulary(words, choice->keys, schemes);
        }
    }
}

static struct value *resolve_one(const struct resolver *resolver, const struct value *written,
                                 const struct key *key, const char *path, struct error *error)
{
    if (key->type == KEY_FREE_MAP && written->kind == VALUE_MAP)
        return (struct value *)written;
    if (key->type != KEY_SECTION || written->kind != VALUE_MAP)
        return resolve_scalar(resolver, written, key, path, error);

    struct section section = {.resolver = resolver,
                              .path = path,
                              .keys = key->keys,
                              .written = written,
                              .resolved = value_new(resolver->pool, VALUE_MAP),
                              .error = error};
    section.resolved->origin = written->origin;
    struct buffer vocabulary = {.pool = resolver->pool};
    list_vocabulary(&vocabulary, key->keys, resolver->schemes);
    section.resolved->vocabulary = buffer_text(&vocabulary);
    bool resolved =
        check_known(&section) && resolve_keys(&section, key->keys) && check_unused(&section);
    return resolved ? section.resolved : NULL;
}

static bool check_range(struct pool *pool, struct value *range, const char *path,
                        struct error *error)
{
    if (range->count == 1)
        value_append(pool, range, value_at(range, 0));
    if (range->count != 2)
        return refuse_at(error, range->origin, "%s: expected one value or [low, high]", path);
    const struct value *low = value_at(range, 0);
    const struct value *high = value_at(range, 1);
    if (low->kind == VALUE_NUMBER ? low->number > high->number : low->whole > high->whole)
        return refuse_at(error, range->origin, "%s: the lower end must come first", path);
    return true;
}

static struct value *resolve_value(const struct resolver *resolver, const struct value *written,
                                   const struct key *key, const char *path, struct error *error)
{
    if (key->shape == SHAPE_ONE)
        return resolve_one(resolver, written, key, path, error);

    struct value *list = value_new(resolver->pool, VALUE_LIST);
    list->origin = written->origin;
    bool lone = written->kind != VALUE_LIST;
    for (size_t i = 0; i < (lone ? 1 : written->count); i++) {
        struct value *element =
            lone ? resolve_one(resolver, written, key, path, error)
                 : resolve_one(resolver, value_at(written, i), key,
                               pool_printf(resolver->pool, "%s[%zu]", path, i), error);
        if (!element)
            return NULL;
        value_append(resolver->pool, list, element);
    }
    if (key->shape == SHAPE_RANGE && !check_range(resolver->pool, list, path, error))
        return NULL;
    return list;
}

struct value *resolve_document(const struct resolver *resolver, const struct value *document,
                               const struct key *keys, struct error *error)
{
    REQUIRE(document->kind == VALUE_MAP);
    return resolve_one(resolver, document, &(struct key){.type = KEY_SECTION, .keys = keys}, "",
                       error);
}
