/* A tree of maps, lists and scalars, as for a scenario, a node's settings or a command's JSON.
 *
 * Values live in a pool and may be shared between trees. A map keeps its order, and finding a name
 * in it takes linear time, so code should read its settings once, when it starts.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/base/pool.h"

enum value_kind {
    VALUE_NULL,
    VALUE_FLAG,
    VALUE_WHOLE,
    VALUE_NUMBER,
    VALUE_TIME, /* microseconds inside, seconds in JSON */
    VALUE_TEXT,
    VALUE_BYTES,
    VALUE_LIST,
    VALUE_MAP,
};

struct member {
    const char *name; /* NULL in a list */
    struct value *value;
};

struct value {
    enum value_kind kind;
    bool names_node; /* the value is a node's id or label, still as the user wrote it */
    bool is_default; /* it comes from the table of keys, and not from the user */
    struct origin origin;
    union {
        int64_t whole; /* also a flag or a time */
        double number;
        const char *text;
        struct bytes bytes;
    };
    struct member *members;
    size_t count;

    /* Catches misspelt lookups in our own code. In a map of checked settings, this lists what the
     * table of keys allows: each name, and each "name=choice", with spaces around it. Looking up
     * anything else in that map aborts the program. It is NULL in any other value. */
    const char *vocabulary;
};

/* The constructors and value_set copy no text and no bytes: these must outlive the value. */
struct value *value_new(struct pool *pool, enum value_kind kind);
struct value *value_new_flag(struct pool *pool, bool flag);
struct value *value_new_whole(struct pool *pool, int64_t whole);
struct value *value_new_number(struct pool *pool, double number);
struct value *value_new_time(struct pool *pool, time_us time);
struct value *value_new_text(struct pool *pool, const char *text); /* NULL gives a null */
struct value *value_new_bytes(struct pool *pool, struct bytes bytes);

/* Both return `member`. Setting a name that exists replaces its value. */
struct value *value_set(struct pool *pool, struct value *map, const char *name,
                        struct value *member);
struct value *value_append(struct pool *pool, struct value *list, struct value *member);
void value_remove(struct value *map, const char *name);

/* Appends a line for the user, given as to printf, to a list of warnings. */
#define append_warning(pool, list, ...)                                                            \
    value_append(pool, list, value_new_text(pool, pool_printf(pool, __VA_ARGS__)))

/* Follows a path of names such as "radio.range", and returns NULL if nothing is there. The path ""
 * gives the value itself. */
struct value *value_find(const struct value *value, const char *path);

/* The same for a path that is outside input. A number in it picks a member of a list, from 0. If
 * nothing is there, `is_undeclared` says whether the path has a name that no table of keys has. */
const struct value *value_look_up(const struct value *value, const char *path, bool *is_undeclared);

/* The number of members. NULL counts as an empty list. */
static inline size_t value_count(const struct value *list)
{
    return list ? list->count : 0;
}

static inline struct value *value_at(const struct value *list, size_t index)
{
    REQUIRE(index < value_count(list));
    return list->members[index].value;
}

/* These read checked settings. They abort unless the path exists and holds that kind of value. */
bool value_flag(const struct value *value, const char *path);
int64_t value_whole(const struct value *value, const char *path);
double value_number(const struct value *value, const char *path); /* or a whole number */
time_us value_time(const struct value *value, const char *path);
const char *value_text(const struct value *value, const char *path);
struct bytes value_bytes(const struct value *value, const char *path);

/* For settings that may be left out. */
bool value_flag_or(const struct value *value, const char *path, bool otherwise);
int64_t value_whole_or(const struct value *value, const char *path, int64_t otherwise);
double value_number_or(const struct value *value, const char *path, double otherwise);
time_us value_time_or(const struct value *value, const char *path, time_us otherwise);

/* Whether the path exists and holds this text. */
bool value_is(const struct value *value, const char *path, const char *text);

/* The index of the first map in the list whose `name` is this text, or else the list's count. */
size_t value_index_named(const struct value *list, const char *name);
