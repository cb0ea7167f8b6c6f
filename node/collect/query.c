#include "node/collect/query.h"

#include "lib/base/parse.h"
#include "lib/wire/briefing.h"

bool selection_matches(const struct selection *selection, const struct item *item)
{
    return (selection->app == ANY || selection->app == item->app) &&
           (selection->key == ANY || selection->key == item->key) &&
           item->created_at >= selection->since && item->created_at < selection->until &&
           (item->fragment == CODEWORD || filter_passes(&selection->filter, &item->attributes));
}

time_us selection_begins(const struct selection *selection, const struct value *settings)
{
    const struct value *apps = value_find(settings, "apps");
    if (selection->app == ANY || (size_t)selection->app >= value_count(apps))
        return selection->since;
    return MAX(selection->since, value_time(value_at(apps, (size_t)selection->app), "start"));
}

enum { HAS_VIA = 1, RELIABLE = 2, IN_DOUBT = 4, ANSWERED = 8, HAS_FILTER = 16 };

void put_query(struct packet *packet, const struct query *query)
{
    put_place(packet, query->collector);
    put_varint(packet, item_sequence(query->request));
    put_varint(packet, query->part);
    put_varint(packet, (uint64_t)(query->selection.app - ANY));
    put_varint(packet, (uint64_t)(query->selection.key - ANY));
    put_varint(packet, (uint64_t)query->selection.since);
    put_varint(packet, (uint64_t)query->selection.until);
    put_varint(packet, (uint64_t)query->interval);
    bool has_filter = !filter_is_open(&query->selection.filter);
    put_u8(packet, (uint8_t)((has_filter ? HAS_FILTER : 0) | (query->has_via ? HAS_VIA : 0) |
                             (query->reliable ? RELIABLE : 0) | (query->in_doubt ? IN_DOUBT : 0) |
                             (query->answered ? ANSWERED : 0)));
    if (has_filter)
        put_filter(packet, &query->selection.filter);
    if (query->has_via)
        put_place(packet, query->via);
    if (!query->reliable)
        return;
    put_u8(packet, query->round);
    put_u8(packet, query->branch);
    put_u8(packet, query->last_branch);
    put_varint(packet, query->checklist.size);
    put_bytes(packet, query->checklist);
}

struct query get_query(struct reader *reader)
{
    struct query query = {.collector = get_place(reader)};
    query.request =
        item_id_of(query.collector.id, (uint32_t)get_varint(reader, ITEMS_PER_SOURCE - 1));
    query.part = (uint16_t)get_varint(reader, UINT16_MAX);
    query.selection.app = (int)get_varint(reader, APP_LIMIT) + ANY;
    query.selection.key = (int64_t)get_varint(reader, UINT32_MAX + 1ULL) + ANY;
    query.selection.since = (time_us)get_varint(reader, TIME_LIMIT);
    query.selection.until = (time_us)get_varint(reader, TIME_LIMIT);
    query.interval = (time_us)get_varint(reader, TIME_LIMIT);
    uint8_t flags = get_u8(reader);
    query.has_via = flags & HAS_VIA;
    query.reliable = flags & RELIABLE;
    query.in_doubt = flags & IN_DOUBT;
    query.answered = flags & ANSWERED;
    if (flags & HAS_FILTER)
        query.selection.filter = get_filter(reader);
    if (query.has_via)
        query.via = get_place(reader);
    if (query.reliable) {
        query.round = get_u8(reader);
        query.branch = get_u8(reader);
        query.last_branch = get_u8(reader);
        query.checklist = get_bytes(reader, get_varint(reader, UINT8_MAX));
    }
    return query;
}
