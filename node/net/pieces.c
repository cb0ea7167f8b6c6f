#include "node/net/pieces.h"

#include "node/net/ports.h"

#include <string.h>

enum { PIECE_DATA = PAYLOAD_LIMIT - 3 };

struct partial_message {
    uint8_t tag, next_index;
    struct buffer payload;
};

void piece_queue_add(struct piece_queue *queue, struct pool *pool, node_id to, enum purpose purpose,
                     struct bytes payload)
{
    struct long_message *message = pool_array(pool, 1, sizeof *message + payload.size);
    message->to = to;
    message->purpose = purpose;
    message->size = payload.size;
    memcpy(message->payload, payload.data, payload.size);
    queue_append(&queue->messages, &message->entry);
}

void piece_queue_cut(struct piece_queue *queue, struct packet *piece)
{
    const struct long_message *message = queue_first(&queue->messages);
    size_t start = (size_t)queue->next_index * PIECE_DATA;
    size_t left = message->size - start;
    packet_start(piece);
    put_u8(piece, left <= PIECE_DATA ? PORT_LAST_PIECE : PORT_PIECE);
    put_u8(piece, queue->tag);
    put_u8(piece, queue->next_index++);
    put_bytes(piece, (struct bytes){message->payload + start, MIN(left, PIECE_DATA)});
}

bool piece_queue_is_cut(const struct piece_queue *queue)
{
    const struct long_message *message = queue_first(&queue->messages);
    return (size_t)queue->next_index * PIECE_DATA >= message->size;
}

struct long_message *piece_queue_take(struct piece_queue *queue)
{
    queue->tag++;
    queue->next_index = 0;
    return queue_take(&queue->messages);
}

static void forget(struct assembly *assembly, node_id from)
{
    struct partial_message *partial = map_remove(&assembly->senders, from);
    if (partial)
        buffer_release(&partial->payload);
    pool_free(partial);
}

bool assembly_add(struct assembly *assembly, node_id from, struct bytes piece, struct buffer *whole)
{
    struct pool *pool = assembly->senders.pool;
    struct reader reader = {.rest = piece};
    bool last = get_u8(&reader) == PORT_LAST_PIECE;
    uint8_t tag = get_u8(&reader);
    uint8_t index = get_u8(&reader);
    if (reader.failed || reader.rest.size == 0)
        return false;

    struct partial_message *partial = map_get(&assembly->senders, from);
    if (index == 0) {
        forget(assembly, from);
        partial = NEW(pool, struct partial_message);
        *partial = (struct partial_message){.tag = tag, .payload.pool = pool};
        map_put(&assembly->senders, from, partial);
    }
    if (!partial || partial->tag != tag || partial->next_index++ != index ||
        partial->payload.size + reader.rest.size > MESSAGE_LIMIT) {
        forget(assembly, from);
        return false;
    }
    buffer_append(&partial->payload, reader.rest.data, reader.rest.size);
    if (last) {
        *whole = partial->payload;
        pool_free(map_remove(&assembly->senders, from));
    }
    return last;
}
