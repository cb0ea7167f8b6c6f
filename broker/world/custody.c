#include "broker/world/custody.h"

#include "lib/base/hash.h"
#include "lib/coding/erasure.h"

struct unstored_reading {
    int64_t node; /* that has it, or dropped it */
    time_us dropped_at;
    enum drop_reason reason;
    const char *own_reason; /* in the scheme's words, or NULL */
    bool was_refused;
    bool has_row;
    uint8_t fragments_stored;
    uint8_t has_fragment[]; /* with a code: a bit for each number */
};

struct custody {
    struct pool *pool;
    int64_t run_id, fragments_needed;
    struct map readings;    /* by id */
    struct map carried;     /* of those, the ones that are on their way */
    struct map changed;     /* the ids of the readings whose row in `drops` is out of date */
    struct map own_reasons; /* by their hashes */
};

struct custody *custody_create(struct pool *pool, int64_t run_id, int64_t fragments_needed)
{
    struct custody *custody = NEW(pool, struct custody);
    *custody = (struct custody){.pool = pool,
                                .run_id = run_id,
                                .fragments_needed = fragments_needed,
                                .readings.pool = pool,
                                .carried.pool = pool,
                                .changed.pool = pool,
                                .own_reasons.pool = pool};
    return custody;
}

/* The maps of ids hold each id as its own value, for walking. */
static void add_id(struct map *map, item_id item)
{
    if (!map_get(map, (uint64_t)item))
        map_put(map, (uint64_t)item, pool_copy(map->pool, &item, sizeof item));
}

static void remove_id(struct map *map, item_id item)
{
    pool_free(map_remove(map, (uint64_t)item));
}

void custody_sensed(struct custody *custody, item_id item, int64_t node)
{
    size_t bits = custody->fragments_needed > 1 ? ERASURE_FRAGMENT_LIMIT / 8 + 1 : 0;
    struct unstored_reading *reading = pool_array(custody->pool, 1, sizeof *reading + bits);
    reading->node = node;
    pool_free(map_get(&custody->readings, (uint64_t)item));
    map_put(&custody->readings, (uint64_t)item, reading);
    add_id(&custody->carried, item);
}

static const char *keep_text(struct custody *custody, struct bytes text)
{
    uint64_t key = hash_bytes(text, 0);
    if (!map_get(&custody->own_reasons, key))
        map_put(&custody->own_reasons, key, pool_copy(custody->pool, text.data, text.size));
    return map_get(&custody->own_reasons, key);
}

void custody_report(struct custody *custody, item_id item, int64_t node, time_us now,
                    enum drop_reason reason, struct bytes own_reason)
{
    struct unstored_reading *reading = map_get(&custody->readings, (uint64_t)item);
    bool proves_custody = reason == DROP_NONE || reason == DROP_FULL_MEMORY;
    if (!reading || (reading->node != node && !proves_custody))
        return;

    /* If a scheme gives no reason of its own, a memory that had no room is the likeliest. */
    reading->was_refused |= reason == DROP_FULL_MEMORY;
    if (reason == DROP_BY_SCHEME && own_reason.size == 0 && reading->was_refused)
        reason = DROP_FULL_MEMORY;
    if (reason != DROP_NONE || reading->has_row)
        add_id(&custody->changed, item);
    (reason == DROP_NONE ? add_id : remove_id)(&custody->carried, item);
    reading->node = node;
    reading->reason = reason;
    reading->own_reason = own_reason.size > 0 ? keep_text(custody, own_reason) : NULL;
    reading->dropped_at = now;
}

void custody_stored(struct custody *custody, item_id item, int fragment)
{
    struct unstored_reading *reading = map_get(&custody->readings, (uint64_t)item);
    if (!reading)
        return;
    remove_id(&custody->carried, item);
    if (custody->fragments_needed > 1 && fragment >= 0 && fragment < ERASURE_FRAGMENT_LIMIT) {
        uint8_t bit = (uint8_t)(1U << fragment % 8);
        if (!(reading->has_fragment[fragment / 8] & bit))
            reading->fragments_stored++;
        reading->has_fragment[fragment / 8] |= bit;
        if (reading->fragments_stored < custody->fragments_needed)
            return;
    }
    (reading->has_row ? add_id : remove_id)(&custody->changed, item);
    pool_free(map_remove(&custody->readings, (uint64_t)item));
}

void custody_node_died(struct custody *custody, int64_t node, time_us now)
{
    item_id *items = NULL;
    size_t count = 0;
    size_t cursor = 0;
    for (const item_id *item; (item = map_next(&custody->carried, &cursor));)
        if (((struct unstored_reading *)map_get(&custody->readings, (uint64_t)*item))->node == node)
            APPEND(custody->pool, items, count, *item);
    for (size_t i = 0; i < count; i++)
        custody_report(custody, items[i], node, now, DROP_NODE_DIED, (struct bytes){0});
    pool_free(items);
}

static void write_row(const struct custody *custody, struct database *database, item_id item)
{
    static const char *const reasons[DROP_REASON_COUNT] = {
        [DROP_FULL_MEMORY] = "full memory",
        [DROP_FULL_QUEUE] = "full queue",
        [DROP_NO_ROUTE] = "no route",
        [DROP_NO_ACKNOWLEDGEMENT] = "no acknowledgement",
        [DROP_BUSY_CHANNEL] = "busy channel",
        [DROP_OUTSIDE_TREE] = "no place in the tree",
        [DROP_BY_SCHEME] = "not kept by the scheme",
        [DROP_NODE_DIED] = "node died",
    };
    struct unstored_reading *reading = map_get(&custody->readings, (uint64_t)item);
    bool dropped = reading && reading->reason != DROP_NONE;
    if (dropped)
        DATABASE_RUN(
            database,
            "REPLACE INTO drops (run_id, item_id, node, at_us, reason) "
            "VALUES (?, ?, ?, ?, ?)",
            SQL_WHOLE(custody->run_id), SQL_WHOLE(item), SQL_WHOLE(reading->node),
            SQL_WHOLE(reading->dropped_at),
            SQL_TEXT(reading->own_reason ? reading->own_reason : reasons[reading->reason]));
    else
        DATABASE_RUN(database, "DELETE FROM drops WHERE run_id = ? AND item_id = ?",
                     SQL_WHOLE(custody->run_id), SQL_WHOLE(item));
    if (reading)
        reading->has_row = dropped;
}

void custody_write(struct custody *custody, struct database *database)
{
    size_t cursor = 0;
    for (item_id *item; (item = map_next(&custody->changed, &cursor));) {
        write_row(custody, database, *item);
        pool_free(item);
    }
    map_release(&custody->changed);
}
