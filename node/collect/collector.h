/* The collector is the part of a node that receives the data it has asked for. It decodes fragments
 * and codewords, drops duplicates, and records each reading that arrives. */
#pragma once

#include "node/collect/replies.h"
#include "node/node.h"

struct collector;

/* The node's collector, made on first use. */
struct collector *collector_of(struct node *node);

/* Records the start of a request of this kind, and returns its number. */
int64_t collector_begin(struct collector *collector, const char *kind,
                        const struct selection *selection);

/* Accepts a whole copy, or a fragment or codeword to be decoded with others. `request` is 0 for an
 * item that nobody asked for. */
void collector_take(struct collector *collector, int64_t request, const struct item *item);

/* Accepts every item in a reply. */
void collector_receive(struct collector *collector, struct bytes reply);

struct collector_listener {
    void *context;
    void (*heard)(void *context, const struct reply_header *header); /* after its items */
    void (*retrieved)(void *context, int64_t request, item_id item); /* a whole reading */
};

void collector_listen(struct collector *collector, struct collector_listener listener);
