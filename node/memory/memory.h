/* A node's data store. It holds the real bytes of its copies, in order of arrival. A sensor holds
 * at most one copy or fragment of an item; only a mule keeps several fragments of one.
 *
 * The memory reports every store and release to the ledger, so a scheme never has to. Its capacity
 * is in items or in bytes of data, as the scenario says. Every operation takes constant time for
 * each copy that it touches.
 */
#pragma once

#include "lib/base/value.h"
#include "node/memory/item.h"
#include "node/platform/records.h"

struct copy {
    struct item item;
    item_id name;     /* its lookup key (see copy_name); on a sensor, the item's id */
    uint64_t serial;  /* rises with each copy that is stored, and leaps at a restart */
    unsigned ordinal; /* 1 for the first copy that a scheme places, 2 for the second, ... */
    struct copy *older, *newer;
    uint8_t bytes[];
};

/* The ordinal of a copy that a mule has taken. */
#define CARRIED 0

enum store_result {
    STORE_DONE,
    STORE_ALREADY_HELD,
    STORE_FULL,
};

struct memory;

/* `settings` is the scenario's `memory` section, which limits only a sensor's memory. A persistent
 * memory begins with the copies that are in the node's flash. */
struct memory *memory_create(struct pool *pool, struct platform *platform, enum role role,
                             const struct value *settings);

/* Stores a copy of the item, and overwrites the oldest copies if the scenario allows that. `hops`
 * is how far the item has travelled. A refusal is counted in the metric copies.refused. */
enum store_result memory_store(struct memory *memory, const struct item *item, unsigned ordinal,
                               unsigned hops);

/* Stores the item in place of the copy `old`, which need not exist any more. If the item is
 * refused, `old` is kept. */
enum store_result memory_replace(struct memory *memory, item_id old, const char *cause,
                                 const struct item *item);

/* `cause` goes into the results, such as "collected". Releasing what is not held does nothing. */
void memory_release(struct memory *memory, item_id item, const char *cause);

/* Injects a fault: each copy has its bytes replaced by random ones with probability `share`. The
 * node cannot tell which copies were hit. */
void memory_corrupt(struct memory *memory, double share);

const struct copy *memory_find(const struct memory *memory, item_id item);
const struct copy *memory_oldest(const struct memory *memory);

/* Returns the oldest copy with a higher serial, or NULL. The search resumes from the copy that it
 * found last, so reading a memory in order takes linear time in all. */
const struct copy *memory_after(struct memory *memory, uint64_t serial);
uint64_t memory_last_serial(const struct memory *memory);

/* Returns the latest sensing time of any item that was refused or released, or -1 if there is
 * none. A restart forgets it. */
time_us memory_newest_loss(const struct memory *memory);

/* The whole space, the free space, and the space that an item would take, in items or bytes as the
 * scenario counts. */
size_t memory_capacity(const struct memory *memory);
size_t memory_free(const struct memory *memory);
size_t memory_cost(const struct memory *memory, const struct item *item);

/* Whether the item fits without overwriting. */
static inline bool memory_has_room(const struct memory *memory, const struct item *item)
{
    return memory_cost(memory, item) <= memory_free(memory);
}
