#include "node/memory/item.h"

#include "lib/base/parse.h"
#include "lib/wire/briefing.h"

/* These flags share a byte with the application's index. */
enum { IS_FRAGMENT = 0x80, HAS_KEY = 0x40, HAS_ATTRIBUTES = 0x20 };

void put_item(struct packet *packet, const struct item *item)
{
    bool is_fragment = item->fragment != WHOLE_COPY;
    bool has_key = item->key != item->app;
    bool has_attributes = item->attributes.has_value || item->attributes.has_place;
    put_u16(packet, item_source(item->id));
    put_varint(packet, item_sequence(item->id));
    put_u8(packet, (uint8_t)(item->app | (is_fragment ? IS_FRAGMENT : 0) | (has_key ? HAS_KEY : 0) |
                             (has_attributes ? HAS_ATTRIBUTES : 0)));
    if (is_fragment) {
        put_u8(packet, (uint8_t)item->fragment);
        put_varint(packet, item->reading_size);
    }
    if (has_key)
        put_u32(packet, item->key);
    if (has_attributes)
        put_attributes(packet, &item->attributes);
    put_varint(packet, (uint64_t)item->created_at);
    put_varint(packet, item->data.size);
    put_bytes(packet, item->data);
}

struct item get_item(struct reader *reader)
{
    struct item item;
    node_id source = get_u16(reader);
    item.id = item_id_of(source, (uint32_t)get_varint(reader, ITEMS_PER_SOURCE - 1));
    uint8_t flags = get_u8(reader);
    item.app = flags % APP_LIMIT;
    item.fragment = flags & IS_FRAGMENT ? get_u8(reader) : WHOLE_COPY;
    item.reading_size = flags & IS_FRAGMENT ? (uint16_t)get_varint(reader, READING_LIMIT) : 0;
    item.key = flags & HAS_KEY ? get_u32(reader) : item.app;
    item.attributes = flags & HAS_ATTRIBUTES ? get_attributes(reader) : (struct attributes){0};
    item.created_at = (time_us)get_varint(reader, TIME_LIMIT);
    item.data = get_bytes(reader, get_varint(reader, 2 * READING_LIMIT));
    return item;
}

bool next_item(struct reader *reader, struct item *item)
{
    if (reader->rest.size == 0)
        return false;
    *item = get_item(reader);
    return !reader->failed;
}

item_id item_id_in(struct bytes bytes)
{
    struct reader reader = {.rest = bytes};
    struct item item = get_item(&reader);
    return reader.failed ? 0 : item.id;
}
