#include "node/platform/records.h"

#include "node/platform/state.h"

void record_sensed(struct platform *platform, item_id item, unsigned app, uint32_t key,
                   struct bytes reading)
{
    platform_act(platform, &(struct entry){RECORD_SENSED, .sensed = {item, app, key}, reading});
}

void record_value(struct platform *platform, item_id item, double value, double x, double y)
{
    platform_act(platform, &(struct entry){RECORD_VALUE, .value = {item, value, x, y}});
}

void record_stored(struct platform *platform, const struct stored_record *record)
{
    platform_act(platform, &(struct entry){RECORD_STORED, .stored = {record->item, record->ordinal,
                                                                     record->fragment, record->hops,
                                                                     (int64_t)record->data.size,
                                                                     data_checksum(record->data)}});
}

void record_codeword(struct platform *platform, item_id id, unsigned app, time_us generation,
                     struct bytes codeword)
{
    platform_act(platform,
                 &(struct entry){RECORD_CODEWORD, .codeword = {id, app, generation}, codeword});
}

void record_carrying(struct platform *platform, item_id item)
{
    record_dropped(platform, item, DROP_NONE);
}

void record_dropped(struct platform *platform, item_id item, enum drop_reason reason)
{
    if (item != 0)
        platform_act(platform, &(struct entry){RECORD_CUSTODY, .custody = {item, reason}});
}

void record_dropped_because(struct platform *platform, item_id item, const char *reason)
{
    platform_act(platform, &(struct entry){RECORD_CUSTODY, .custody = {item, DROP_BY_SCHEME},
                                           text_bytes(reason)});
}

void record_symbol(struct platform *platform, item_id item, unsigned app, time_us generation,
                   size_t place)
{
    platform_act(platform,
                 &(struct entry){RECORD_SYMBOL, .symbol = {item, app, generation, (int64_t)place}});
}

void record_item_used(struct platform *platform, const struct used_item *item, const char *function)
{
    int64_t checksum = item->is_whole ? (int64_t)data_checksum(item->data) : -1;
    platform_act(platform, &(struct entry){
                               RECORD_ITEM_USED,
                               .used = {item->id, item->app, item->key, item->created_at, checksum},
                               text_bytes(function)});
}

void record_mistake(struct platform *platform, const char *text)
{
    entries_add(platform->actions,
                &(struct entry){RECORD_MISTAKE, .at = platform->now, text_bytes(text)});
}

void record_released(struct platform *platform, item_id item, const char *cause)
{
    platform_act(platform, &(struct entry){RECORD_RELEASED, .released = {item}, text_bytes(cause)});
}

void record_count(struct platform *platform, const char *name, int64_t amount)
{
    platform_act(platform, &(struct entry){RECORD_COUNT, .count = {amount}, text_bytes(name)});
}

void record_observed(struct platform *platform, const char *name, int64_t subject, double value)
{
    platform_act(platform,
                 &(struct entry){RECORD_OBSERVED, .observed = {subject, value}, text_bytes(name)});
}

void record_damaged(struct platform *platform, item_id item, struct bytes data)
{
    platform_act(platform, &(struct entry){RECORD_DAMAGED, .damaged = {item, data_checksum(data)}});
}

void record_walk_ended(struct platform *platform, struct point target)
{
    platform_act(platform, &(struct entry){RECORD_WALK_ENDED, .target = {target.x, target.y}});
}

void record_home(struct platform *platform, item_id item, struct point home)
{
    platform_act(platform, &(struct entry){RECORD_HOME, .home = {item, -1, home.x, home.y}});
}

void record_home_address(struct platform *platform, item_id item, uint16_t address)
{
    platform_act(platform, &(struct entry){RECORD_HOME, .home = {item, address, NAN, NAN}});
}

void record_address(struct platform *platform, int32_t address)
{
    platform_act(platform, &(struct entry){RECORD_ADDRESS, .address = address});
}

void record_request(struct platform *platform, int64_t id, const char *kind,
                    const struct selection *selection)
{
    platform_act(platform, &(struct entry){RECORD_REQUEST,
                                           .request = {id, selection->app, selection->key,
                                                       selection->since, selection->until},
                                           text_bytes(kind)});
    if (!filter_is_open(&selection->filter)) {
        struct entry filter = filter_record(id, &selection->filter);
        platform_act(platform, &filter);
    }
}

void record_retrieved(struct platform *platform, item_id item, int64_t request,
                      struct bytes reading)
{
    platform_act(platform,
                 &(struct entry){RECORD_RETRIEVED, .retrieved = {item, request}, reading});
}
