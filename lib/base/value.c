#include "lib/base/value.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct value *value_new(struct pool *pool, enum value_kind kind)
{
    struct value *value = NEW(pool, struct value);
    value->kind = kind;
    return value;
}

static struct value *copy_of(struct pool *pool, struct value value)
{
    struct value *copy = NEW(pool, struct value);
    *copy = value;
    return copy;
}

struct value *value_new_flag(struct pool *pool, bool flag)
{
    return copy_of(pool, (struct value){.kind = VALUE_FLAG, .whole = flag});
}

struct value *value_new_whole(struct pool *pool, int64_t whole)
{
    return copy_of(pool, (struct value){.kind = VALUE_WHOLE, .whole = whole});
}

struct value *value_new_number(struct pool *pool, double number)
{
    return copy_of(pool, (struct value){.kind = VALUE_NUMBER, .number = number});
}

struct value *value_new_time(struct pool *pool, time_us time)
{
    return copy_of(pool, (struct value){.kind = VALUE_TIME, .whole = time});
}

struct value *value_new_text(struct pool *pool, const char *text)
{
    return copy_of(pool, (struct value){.kind = text ? VALUE_TEXT : VALUE_NULL, .text = text});
}

struct value *value_new_bytes(struct pool *pool, struct bytes bytes)
{
    return copy_of(pool, (struct value){.kind = VALUE_BYTES, .bytes = bytes});
}

static struct member *find_member(const struct value *map, const char *name, size_t length)
{
    for (size_t i = 0; map->kind == VALUE_MAP && i < map->count; i++) {
        struct member *member = &map->members[i];
        if (strncmp(member->name, name, length) == 0 && member->name[length] == '\0')
            return member;
    }
    return NULL;
}

struct value *value_set(struct pool *pool, struct value *map, const char *name,
                        struct value *member)
{
    REQUIRE(map->kind == VALUE_MAP && member);
    struct member *existing = find_member(map, name, strlen(name));
    if (existing)
        existing->value = member;
    else
        APPEND(pool, map->members, map->count, (struct member){name, member});
    return member;
}

struct value *value_append(struct pool *pool, struct value *list, struct value *member)
{
    REQUIRE(list->kind == VALUE_LIST && member);
    APPEND(pool, list->members, list->count, (struct member){NULL, member});
    return member;
}

void value_remove(struct value *map, const char *name)
{
    struct member *member = find_member(map, name, strlen(name));
    if (member) {
        size_t after = --map->count - (size_t)(member - map->members);
        memmove(member, member + 1, after * sizeof *member);
    }
}

/* Whether the map's vocabulary has a word that begins with the name and goes on with `rest`. */
static bool allows(const struct value *map, const char *name, size_t length, const char *rest)
{
    char word[128];
    int size = snprintf(word, sizeof word, " %.*s%s", (int)length, name, rest);
    return size >= (int)sizeof word || strstr(map->vocabulary, word);
}

static _Noreturn void fail_misspelt(const char *path, const char *choice)
{
    fprintf(stderr,
            "motebed asks for the setting \"%s%s%s\", which is not declared; check its spelling in "
            "the code\n",
            path, choice ? ": " : "", choice ? choice : "");
    abort();
}

/* Like value_find. If it reaches the path's last name, `map` is where it looked that name up. */
static struct value *follow(const struct value *value, const char *path, const struct value **map)
{
    for (const char *name = path; value && *name;) {
        size_t length = strcspn(name, ".");
        const struct member *member = find_member(value, name, length);
        if (!member && value->vocabulary && !allows(value, name, length, " "))
            fail_misspelt(path, NULL);
        *map = name[length] ? NULL : value;
        value = member ? member->value : NULL;
        name += length + (name[length] == '.');
    }
    return (struct value *)value;
}

struct value *value_find(const struct value *value, const char *path)
{
    const struct value *map;
    return follow(value, path, &map);
}

const struct value *value_look_up(const struct value *value, const char *path, bool *is_undeclared)
{
    *is_undeclared = false;
    for (const char *name = path; value && *name;) {
        size_t length = strcspn(name, ".");
        const struct member *member = NULL;
        if (value->kind == VALUE_LIST && length > 0 && strspn(name, "0123456789") == length) {
            size_t index = strtoul(name, NULL, 10);
            member = index < value->count ? &value->members[index] : NULL;
        } else {
            member = value->kind == VALUE_MAP ? find_member(value, name, length) : NULL;
            *is_undeclared = !member && !(value->vocabulary && allows(value, name, length, " "));
        }
        value = member ? member->value : NULL;
        name += length + (name[length] == '.');
    }
    return value;
}

static const struct value *expect(const struct value *value, const char *path, enum value_kind kind)
{
    value = value_find(value, path);
    if (!value || value->kind != kind)
        require_failed(path, "a setting is missing, or of another kind", (int)kind);
    return value;
}

bool value_flag(const struct value *value, const char *path)
{
    return expect(value, path, VALUE_FLAG)->whole != 0;
}

int64_t value_whole(const struct value *value, const char *path)
{
    return expect(value, path, VALUE_WHOLE)->whole;
}

double value_number(const struct value *value, const char *path)
{
    const struct value *found = value_find(value, path);
    if (found && found->kind == VALUE_WHOLE)
        return (double)found->whole;
    return expect(value, path, VALUE_NUMBER)->number;
}

time_us value_time(const struct value *value, const char *path)
{
    return expect(value, path, VALUE_TIME)->whole;
}

const char *value_text(const struct value *value, const char *path)
{
    return expect(value, path, VALUE_TEXT)->text;
}

struct bytes value_bytes(const struct value *value, const char *path)
{
    return expect(value, path, VALUE_BYTES)->bytes;
}

bool value_flag_or(const struct value *value, const char *path, bool otherwise)
{
    return value_find(value, path) ? value_flag(value, path) : otherwise;
}

int64_t value_whole_or(const struct value *value, const char *path, int64_t otherwise)
{
    return value_find(value, path) ? value_whole(value, path) : otherwise;
}

double value_number_or(const struct value *value, const char *path, double otherwise)
{
    return value_find(value, path) ? value_number(value, path) : otherwise;
}

time_us value_time_or(const struct value *value, const char *path, time_us otherwise)
{
    return value_find(value, path) ? value_time(value, path) : otherwise;
}

/* Aborts if the key at `path` takes one of a set of choices, and `choice` is not among them. */
static void check_choice(const struct value *map, const char *path, const char *choice)
{
    const char *dot = strrchr(path, '.');
    const char *name = dot ? dot + 1 : path;
    char rest[64];
    if (allows(map, name, strlen(name), "=") &&
        (snprintf(rest, sizeof rest, "=%s ", choice) >= (int)sizeof rest ||
         !allows(map, name, strlen(name), rest)))
        fail_misspelt(path, choice);
}

bool value_is(const struct value *value, const char *path, const char *text)
{
    const struct value *map = NULL;
    value = follow(value, path, &map);
    if (value && value->kind == VALUE_TEXT && strcmp(value->text, text) == 0)
        return true;
    if (map && map->vocabulary)
        check_choice(map, path, text);
    return false;
}

size_t value_index_named(const struct value *list, const char *name)
{
    size_t index = 0;
    while (index < value_count(list) && !value_is(value_at(list, index), "name", name))
        index++;
    return index;
}
