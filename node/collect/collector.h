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

/* `heard` is called with the header of each reply, after its items have been taken. */
void collector_listen(struct collector *collector,
                      void (*heard)(void *context, const struct reply_header *header),
                      void *context);
