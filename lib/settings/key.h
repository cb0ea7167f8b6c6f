/* The description of a setting. Tables of these drive parsing, checking, `--set` and the reference
 * page. A table ends with {0}, or with {.more = table} to continue with a table of shared keys. */
#pragma once

#include <stdbool.h>

enum key_type {
    KEY_FLAG,
    KEY_WHOLE,
    KEY_NUMBER,
    KEY_TIME,
    KEY_TEXT,
    KEY_PATH,     /* a file's path, relative to the scenario's folder */
    KEY_NODE,     /* a node's id or label; nodes get it as a node_id */
    KEY_CHOICE,   /* one of `choices` */
    KEY_SCHEME,   /* a choice among the schemes that the program has */
    KEY_SECTION,  /* a map of `keys` */
    KEY_FREE_MAP, /* a map of any names, kept as written */
};

enum key_shape {
    SHAPE_ONE,
    SHAPE_LIST,  /* a lone value counts as a list of one */
    SHAPE_RANGE, /* a value, or [low, high]; always resolved to the latter */
};

struct key {
    const char *name;
    enum key_type type;
    enum key_shape shape;
    const char *fallback; /* the default, as a user would write it; "{}" for a section */
    bool required;        /* a key with no default that is not required may be absent */
    bool positive;        /* refuses 0 */
    double min, max;      /* in seconds for a time; a `max` of 0 sets no limit */
    const struct key *keys;
    const struct choice *choices;
    const char *help;
    const char *word; /* that may stand in place of a number, and stays text */
    const struct key *more;
};

/* One value of a KEY_CHOICE. When it is chosen, its `keys` are added to the section that holds the
 * KEY_CHOICE, as `layout: grid` adds `cols` to `field`. */
struct choice {
    const char *name;
    const char *help;
    const struct key *keys;
};

/* The key at this place in a table, following `more`, or NULL at the table's end. */
static inline const struct key *key_at(const struct key *place)
{
    while (place && !place->name)
        place = place->more;
    return place;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `key` is declared here */
#define EACH_KEY(key, keys)                                                                        \
    for (const struct key *key = key_at(keys); (key); (key) = key_at((key) + 1))
/* NOLINTEND(bugprone-macro-parentheses) */
