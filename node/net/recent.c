#include "node/net/recent.h"

bool recent_add(struct recent *recent, uint64_t key)
{
    if (map_get(&recent->seen, key))
        return false;
    if (recent->count < recent->capacity) {
        APPEND(recent->seen.pool, recent->ring, recent->count, key);
    } else {
        map_remove(&recent->seen, recent->ring[recent->oldest]);
        recent->ring[recent->oldest] = key;
        recent->oldest = (recent->oldest + 1) % recent->capacity;
    }
    map_put(&recent->seen, key, recent);
    return true;
}
