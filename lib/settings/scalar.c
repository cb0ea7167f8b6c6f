#include "lib/settings/scalar.h"

#include "lib/base/buffer.h"
#include "lib/base/parse.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *describe_bounds(struct pool *pool, const struct key *key, const char *unit)
{
    if (key->positive && key->max != 0)
        return pool_printf(pool, "above 0, up to %.12g%s", key->max, unit);
    if (key->positive)
        return "above 0";
    if (key->max != 0)
        return pool_printf(pool, "from %.12g to %.12g%s", key->min, key->max, unit);
    return pool_printf(pool, "of at least %.12g%s", key->min, unit);
}

static const char *describe_choices(struct pool *pool, const struct choice *choices)
{
    struct buffer names = {.pool = pool};
    for (const struct choice *choice = choices; choice->name; choice++)
        buffer_printf(&names, "%s%s",
                      choice == choices ? ""
                      : choice[1].name  ? ", "
                                        : " or ",
                      choice->name);
    return buffer_text(&names);
}

const char *describe_key(struct pool *pool, const struct key *key, const struct choice *schemes)
{
    switch (key->type) {
    case KEY_FLAG:
        return "true or false";
    case KEY_WHOLE:
        return pool_printf(pool, "a whole number %s", describe_bounds(pool, key, ""));
    case KEY_NUMBER:
        return pool_printf(pool, "a number %s%s%s", describe_bounds(pool, key, ""),
                           key->word ? ", or " : "", key->word ? key->word : "");
    case KEY_TIME:
        return pool_printf(pool, "a time %s", describe_bounds(pool, key, " s"));
    case KEY_TEXT:
        return "text";
    case KEY_PATH:
        return "a file's path";
    case KEY_NODE:
        return "a node's id or label";
    case KEY_CHOICE:
    case KEY_SCHEME:
        return describe_choices(pool, key_choices(key, schemes));
    case KEY_SECTION:
    case KEY_FREE_MAP:
        break;
    }
    return "a map of keys";
}

static bool in_bounds(const struct key *key, double number)
{
    return number >= key->min && (key->max == 0 || number <= key->max) &&
           (!key->positive || number > 0);
}

static struct value *read_flag(struct pool *pool, const char *text)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(text, words[i]) == 0)
            return value_new_flag(pool, i % 2 == 1);
    return NULL;
}

static struct value *read_choice(struct pool *pool, const char *text, const struct choice *choices,
                                 struct suggestion *suggestion)
{
    for (const struct choice *choice = choices; choice->name; choice++) {
        if (strcmp(choice->name, text) == 0)
            return value_new_text(pool, text);
        suggestion_offer(suggestion, choice->name);
    }
    return NULL;
}

static struct value *read_node(struct pool *pool, const char *text)
{
    int64_t id;
    bool plain =
        parse_whole(text, &id) && strcmp(text, pool_printf(pool, "%lld", (long long)id)) == 0;
    struct value *value = plain ? value_new_whole(pool, id) : value_new_text(pool, text);
    value->names_node = true;
    return value;
}

/* NULL when the text does not suit the key. */
static struct value *convert(const struct resolver *resolver, const struct key *key,
                             const char *text, struct suggestion *suggestion)
{
    struct pool *pool = resolver->pool;
    int64_t whole;
    double number;
    switch (key->type) {
    case KEY_FLAG:
        return read_flag(pool, text);
    case KEY_WHOLE:
        if (parse_whole(text, &whole) && in_bounds(key, (double)whole))
            return value_new_whole(pool, whole);
        break;
    case KEY_NUMBER:
        if (parse_number(text, &number) && in_bounds(key, number))
            return value_new_number(pool, number);
        if (key->word && strcmp(text, key->word) == 0)
            return value_new_text(pool, text);
        break;
    case KEY_TIME:
        if (parse_time(text, &whole) && in_bounds(key, to_seconds(whole)))
            return value_new_time(pool, whole);
        break;
    case KEY_TEXT:
        return value_new_text(pool, text);
    case KEY_PATH:
        return value_new_text(
            pool, pool_printf(pool, "%s%s", *text == '/' ? "" : resolver->folder, text));
    case KEY_NODE:
        return read_node(pool, text);
    case KEY_CHOICE:
    case KEY_SCHEME:
        return read_choice(pool, text, key_choices(key, resolver->schemes), suggestion);
    case KEY_SECTION:
    case KEY_FREE_MAP:
        break;
    }
    return NULL;
}

static const char *describe_written(struct pool *pool, const struct value *written)
{
    if (written->kind == VALUE_TEXT)
        return pool_printf(pool, "\"%.80s\"", written->text);
    return written->kind == VALUE_MAP    ? "a map"
           : written->kind == VALUE_LIST ? "a list"
                                         : "nothing";
}

/* Names the rule of the key's type that the text breaks, where describe_key leaves it out. */
static const char *type_hint(const struct key *key, const char *text)
{
    time_us time;
    if (key->type == KEY_TIME && parse_time(text, &time))
        return time == 0 && strtod(text, NULL) > 0 ? "; times are rounded to 1us" : "";
    if (key->type == KEY_TIME && !*time_limit_hint(text))
        return "; the units are us, ms, s, min, h and d";
    if (key->max != 0)
        return "";
    return key->type == KEY_TIME     ? time_limit_hint(text)
           : key->type == KEY_WHOLE  ? whole_limit_hint(text)
           : key->type == KEY_NUMBER ? number_limit_hint(text)
                                     : "";
}

struct value *resolve_scalar(const struct resolver *resolver, const struct value *written,
                             const struct key *key, const char *path, struct error *error)
{
    struct pool *pool = resolver->pool;
    struct suggestion suggestion = {.word = written->text};
    struct value *value = NULL;
    if (written->kind == VALUE_TEXT && *written->text)
        value = convert(resolver, key, written->text, &suggestion);
    if (value) {
        value->origin = written->origin;
        return value;
    }

    const char *hint = type_hint(key, written->kind == VALUE_TEXT ? written->text : "");
    if (suggestion.nearest)
        hint = pool_printf(pool, "; did you mean %s?", suggestion.nearest);
    error_set(error, STATUS_BAD_INPUT, written->origin, "%s: expected %s, but found %s%s", path,
              describe_key(pool, key, resolver->schemes), describe_written(pool, written), hint);
    return NULL;
}
