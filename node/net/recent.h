/* The last so many keys that a node has seen, for telling a repeat from news. Every operation takes
 * constant time, and memory is taken as it is needed.
 *
 * Start one as `{.seen.pool = pool, .capacity = n}`.
 */
#pragma once

#include "lib/base/map.h"

struct recent {
    struct map seen;
    size_t capacity;
    uint64_t *ring;
    size_t count, oldest;
};

/* Remembers the key, and says whether it is new. */
bool recent_add(struct recent *recent, uint64_t key);
