/* Lists of nodes as the broker hands them over, when a scenario grants such help. They travel as
 * the bytes of these arrays, between processes of one build on one machine. */
#pragma once

#include "lib/base/value.h"

struct roster_entry {
    double x, y;
    uint64_t id;
};

/* Ordered by id. */
struct roster {
    const struct roster_entry *entries;
    size_t count;
};

/* Node i of the roster has the neighbours links[starts[i]] up to links[starts[i + 1]]. */
struct link_map {
    const uint32_t *starts;
    const uint16_t *links;
};

/* Empty when `given` has nothing of that name. */
static inline struct roster roster_given(const struct value *given, const char *name)
{
    if (!value_find(given, name))
        return (struct roster){0};
    struct bytes bytes = value_bytes(given, name);
    return (struct roster){(const void *)bytes.data, bytes.size / sizeof(struct roster_entry)};
}

/* The node's place in the roster, or the roster's count. */
static inline size_t roster_find(struct roster roster, node_id id)
{
    size_t low = 0;
    for (size_t high = roster.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (roster.entries[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < roster.count && roster.entries[low].id == id ? low : roster.count;
}
