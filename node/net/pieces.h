/* Fragmentation: cutting long messages into frames, and joining them again. The word "fragment" is
 * kept for erasure codes, so these are pieces.
 *
 * A piece is its port, the message's tag, its own index and up to 113 bytes. A sender finishes one
 * message before it starts the next, so a receiver keeps one partial message for each neighbour.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/map.h"
#include "lib/base/queue.h"
#include "lib/wire/frame.h"
#include "lib/wire/packet.h"

struct long_message {
    struct queue_entry entry;
    node_id to;
    enum purpose purpose;
    size_t size;
    uint8_t payload[];
};

struct piece_queue {
    struct queue messages;
    uint8_t tag;        /* identifies the message at the head of the queue */
    uint8_t next_index; /* of that message's next piece */
};

void piece_queue_add(struct piece_queue *queue, struct pool *pool, node_id to, enum purpose purpose,
                     struct bytes payload);

/* Writes the next piece of the message at the head of the queue. */
void piece_queue_cut(struct piece_queue *queue, struct packet *piece);

/* Whether its last piece has been written. */
bool piece_queue_is_cut(const struct piece_queue *queue);

/* Removes the message at the head of the queue. The caller frees it. */
struct long_message *piece_queue_take(struct piece_queue *queue);

/* The receiving side: the partly received message of each sender. */
struct assembly {
    struct map senders;
};

/* True when the piece completes a message. The caller then releases `whole`. */
bool assembly_add(struct assembly *assembly, node_id from, struct bytes piece,
                  struct buffer *whole);
