#include "node/schemes/plugin/envelope.h"

enum { HAS_ITEM = 1, HAS_QUERY = 2, IS_MARKED = 4, IS_QUIET = 8, PURPOSE_SHIFT = 4 };

static enum purpose purpose_of(const struct motebed_message *message)
{
    static const enum purpose chosen[] = {[MOTEBED_UPKEEP] = PURPOSE_UPKEEP,
                                          [MOTEBED_STORING] = PURPOSE_STORE,
                                          [MOTEBED_RETRIEVING] = PURPOSE_RETRIEVE};
    if (message->purpose != MOTEBED_BY_CONTENTS)
        return chosen[message->purpose];
    return message->query ? PURPOSE_RETRIEVE : message->item ? PURPOSE_STORE : PURPOSE_UPKEEP;
}

static bool is_sound(const struct motebed_node *self, const char *function,
                     const struct motebed_message *message)
{
    if (message->size > MOTEBED_DATA_LIMIT)
        return note_mistake(self, function, "the message has %zu bytes of data; send at most %d",
                            message->size, MOTEBED_DATA_LIMIT);
    if (message->size > 0 && !message->data)
        return note_mistake(self, function, "the message has a `size` but no `data`");
    return (unsigned)message->purpose <= MOTEBED_RETRIEVING ||
           note_mistake(self, function, "the message's `purpose` is none of enum motebed_purpose");
}

bool envelope_write(const struct motebed_node *self, const char *function,
                    const struct motebed_message *given, struct outgoing *outgoing)
{
    struct motebed_message message = {0};
    struct item item = {0};
    struct query query;
    if (!given)
        return note_mistake(self, function, "there is no message");
    memcpy(&message, given, self->scheme->version == 1 ? MESSAGE_SIZE_1 : sizeof message);
    if (!may_act(self, function) || !is_sound(self, function, &message) ||
        (message.item && !item_from_public(self, function, message.item, &item)) ||
        (message.query && !query_from_public(self, function, message.query, &query)))
        return false;

    struct packet *packet = &outgoing->packet;
    packet_start(packet);
    put_u8(packet, message.type);
    put_u16(packet, self->node->id);
    put_u8(packet, (uint8_t)((message.item ? HAS_ITEM : 0U) | (message.query ? HAS_QUERY : 0U) |
                             (message.mark ? IS_MARKED : 0U) | (message.quiet ? IS_QUIET : 0U) |
                             (unsigned)message.purpose << PURPOSE_SHIFT));
    if (self->scheme->version == 1)
        item.attributes = (struct attributes){0};
    if (message.item)
        put_item(packet, &item);
    if (message.query) {
        put_varint(packet, message.query->encoded_size);
        put_bytes(packet, (struct bytes){message.query->encoded, message.query->encoded_size});
    }
    put_bytes(packet, (struct bytes){message.data, message.size});
    outgoing->purpose = purpose_of(&message);
    outgoing->reading = item.fragment == CODEWORD ? 0 : item.id;
    outgoing->is_quiet = message.quiet;
    return true;
}

/* A frame may come from a faulty node, and the scheme must not be blamed for passing its item on.
 */
static bool is_possible(const struct node *node, const struct item *item)
{
    bool has_form =
        item->fragment == CODEWORD ? node->scheme->traits & TRAIT_CODEWORDS : node->coding != NULL;
    return (has_form || item->fragment == WHOLE_COPY) && is_app(node, item->app) &&
           item->created_at <= node_now(node);
}

bool envelope_read(const struct motebed_node *self, struct bytes bytes, struct incoming *incoming)
{
    struct reader reader = {.rest = bytes};
    struct motebed_message *message = &incoming->message;
    *message = (struct motebed_message){.type = get_u8(&reader),
                                        .target = {NAN, NAN, MOTEBED_NOBODY},
                                        .previous = MOTEBED_NOBODY,
                                        .rssi_dbm = NAN};
    message->origin = get_u16(&reader);
    unsigned flags = get_u8(&reader);
    message->mark = flags & IS_MARKED;
    message->quiet = flags & IS_QUIET;
    message->purpose = (enum motebed_purpose)(flags >> PURPOSE_SHIFT & 3);
    if (flags & HAS_ITEM) {
        struct item item = get_item(&reader);
        if (reader.failed || !is_possible(self->node, &item))
            return false;
        incoming->item = item_to_public(self, &item);
        message->item = &incoming->item;
    }
    if (flags & HAS_QUERY) {
        size_t size = (size_t)get_varint(&reader, sizeof incoming->query.encoded);
        if (!query_to_public(self->node, get_bytes(&reader, size), &incoming->query))
            return false;
        message->query = &incoming->query;
    }
    message->data = reader.rest.data;
    message->size = reader.rest.size;
    return !reader.failed && message->size <= MOTEBED_DATA_LIMIT;
}

item_id envelope_reading(struct bytes bytes)
{
    struct reader reader = {.rest = bytes};
    get_bytes(&reader, 3);
    return get_u8(&reader) & HAS_ITEM ? item_id_in(reader.rest) : 0;
}

void envelope_set_origin(struct packet *packet, node_id origin)
{
    packet->data[1] = (uint8_t)origin;
    packet->data[2] = (uint8_t)(origin >> 8);
}
