#include "node/memory/memory.h"

#include "lib/base/map.h"
#include "node/memory/flash_log.h"

#include <string.h>

struct memory {
    struct pool *pool;
    struct platform *platform;
    enum role role;
    bool counts_bytes, overwrites;
    size_t capacity, used;
    struct map by_item;
    struct copy *oldest, *newest;
    uint64_t last_serial;
    item_id last_found; /* where memory_after resumes its search */
    time_us newest_loss;
    struct random corruption;
    struct flash_log *flash; /* NULL unless it is persistent */
};

size_t memory_capacity(const struct memory *memory)
{
    return memory->capacity;
}

size_t memory_free(const struct memory *memory)
{
    return memory->capacity - memory->used;
}

size_t memory_cost(const struct memory *memory, const struct item *item)
{
    return memory->counts_bytes ? item->data.size : 1;
}

const struct copy *memory_find(const struct memory *memory, item_id item)
{
    return map_get(&memory->by_item, (uint64_t)item);
}

const struct copy *memory_oldest(const struct memory *memory)
{
    return memory->oldest;
}

const struct copy *memory_after(struct memory *memory, uint64_t serial)
{
    const struct copy *copy = memory_find(memory, memory->last_found);
    if (!copy || copy->serial > serial)
        copy = memory->oldest;
    while (copy && copy->serial <= serial)
        copy = copy->newer;
    memory->last_found = copy ? copy->name : memory->last_found;
    return copy;
}

uint64_t memory_last_serial(const struct memory *memory)
{
    return memory->last_serial;
}

time_us memory_newest_loss(const struct memory *memory)
{
    return memory->newest_loss;
}

static void unlink_copy(struct memory *memory, const struct copy *copy)
{
    *(copy->older ? &copy->older->newer : &memory->oldest) = copy->newer;
    *(copy->newer ? &copy->newer->older : &memory->newest) = copy->older;
    memory->used -= memory_cost(memory, &copy->item);
}

static const struct copy *add_copy(struct memory *memory, const struct item *item, uint64_t serial,
                                   unsigned ordinal)
{
    struct copy *copy = pool_array(memory->pool, 1, sizeof *copy + item->data.size);
    copy->item = *item;
    copy->item.data.data = copy->bytes;
    if (item->data.size > 0)
        memcpy(copy->bytes, item->data.data, item->data.size);
    copy->name = copy_name(memory->role, item->id, item->fragment);
    copy->serial = serial;
    copy->ordinal = ordinal;
    copy->older = memory->newest;
    *(memory->newest ? &memory->newest->newer : &memory->oldest) = copy;
    memory->newest = copy;
    memory->used += memory_cost(memory, item);
    map_put(&memory->by_item, (uint64_t)copy->name, copy);
    return copy;
}

/* The ledger has known of these copies all along, so nothing is recorded. */
static void read_flash(struct memory *memory)
{
    struct reader reader = {.rest = platform_flash_contents(memory->platform)};
    for (struct flash_record record; flash_log_next(&reader, &record);) {
        struct copy *released =
            record.is_release ? map_remove(&memory->by_item, (uint64_t)record.name) : NULL;
        if (released)
            unlink_copy(memory, released);
        pool_free(released);
        if (!record.is_release)
            add_copy(memory, &record.item, record.serial, record.ordinal);
    }
    memory->flash = NEW(memory->pool, struct flash_log);
    memory->flash->platform = memory->platform;
    flash_log_resume(memory->flash, memory->oldest);
}

struct memory *memory_create(struct pool *pool, struct platform *platform, enum role role,
                             const struct value *settings)
{
    bool is_persistent = role != ROLE_MULE && value_flag_or(settings, "persistent", false);
    int64_t restarts = platform_past(platform).restarts;
    settings = role == ROLE_SENSOR ? settings : NULL;
    bool counts_bytes = value_find(settings, "bytes");
    struct memory *memory = NEW(pool, struct memory);
    *memory = (struct memory){
        .pool = pool,
        .platform = platform,
        .role = role,
        .counts_bytes = counts_bytes,
        .overwrites = value_is(settings, "when_full", "overwrite"),
        .capacity =
            settings ? (size_t)value_whole(settings, counts_bytes ? "bytes" : "items") : UINT32_MAX,
        .last_serial = (uint64_t)restarts << 32,
        .newest_loss = -1,
        .by_item.pool = pool,
        .corruption = platform_random(platform, "corruption"),
    };
    if (is_persistent)
        read_flash(memory);
    return memory;
}

void memory_release(struct memory *memory, item_id item, const char *cause)
{
    struct copy *copy = map_remove(&memory->by_item, (uint64_t)item);
    if (!copy)
        return;
    unlink_copy(memory, copy);
    memory->newest_loss = MAX(memory->newest_loss, copy->item.created_at);
    if (memory->flash)
        flash_log_release(memory->flash, copy, memory->oldest);
    pool_free(copy);
    record_released(memory->platform, item, cause);
}

enum store_result memory_store(struct memory *memory, const struct item *item, unsigned ordinal,
                               unsigned hops)
{
    item_id name = copy_name(memory->role, item->id, item->fragment);
    if (memory_find(memory, name))
        return STORE_ALREADY_HELD;
    if (memory_cost(memory, item) > (memory->overwrites ? memory->capacity : memory_free(memory))) {
        record_count(memory->platform, "copies.refused", 1);
        record_dropped(memory->platform, item->id, DROP_FULL_MEMORY);
        memory->newest_loss = MAX(memory->newest_loss, item->created_at);
        return STORE_FULL;
    }
    while (!memory_has_room(memory, item))
        memory_release(memory, memory->oldest->name, "overwritten");

    const struct copy *copy = add_copy(memory, item, ++memory->last_serial, ordinal);
    if (memory->flash)
        flash_log_store(memory->flash, copy);
    if (item->fragment == CODEWORD)
        record_codeword(memory->platform, item->id, item->app, item->created_at, copy->item.data);
    else
        record_stored(memory->platform, &(struct stored_record){.item = item->id,
                                                                .ordinal = ordinal,
                                                                .hops = hops,
                                                                .fragment = item->fragment,
                                                                .data = copy->item.data});
    return STORE_DONE;
}

enum store_result memory_replace(struct memory *memory, item_id old, const char *cause,
                                 const struct item *item)
{
    const struct copy *copy = memory_find(memory, old);
    if (copy && memory_cost(memory, item) <=
                    (memory->overwrites ? memory->capacity
                                        : memory_free(memory) + memory_cost(memory, &copy->item)))
        memory_release(memory, old, cause);
    return memory_store(memory, item, 1, 0);
}

void memory_corrupt(struct memory *memory, double share)
{
    for (struct copy *copy = memory->oldest; copy; copy = copy->newer) {
        if (!random_chance(&memory->corruption, share))
            continue;
        for (size_t i = 0; i < copy->item.data.size; i++)
            copy->bytes[i] ^= (uint8_t)(1 + random_below(&memory->corruption, UINT8_MAX));
        record_damaged(memory->platform, copy->name, copy->item.data);
    }
    if (memory->flash)
        flash_log_damage(memory->flash, memory->pool, memory->oldest);
}
