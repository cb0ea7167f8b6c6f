/* The receiving end of a request: it drops repeats, and records each reading that arrives. */
#pragma once

#include "node/collect/replies.h"

struct collector;

/* The node's collector, made on first use. */
struct collector *collector_of(struct node *node);

/* Records the start of a request of this kind, and returns its number. */
int64_t collector_begin(struct collector *collector, const char *kind,
                        const struct selection *selection);

/* Takes one copy, or a fragment or codeword to be decoded with others. Request 0 is for those that
 * come unasked. */
void collector_take(struct collector *collector, int64_t request, const struct item *item);

/* Takes the copies in a reply. */
void collector_receive(struct collector *collector, struct bytes reply);

/* For a scheme that follows its requests: `heard` gets each reply's header, and how many items it
 * had. */
void collector_listen(struct collector *collector,
                      void (*heard)(void *context, const struct reply_header *header, size_t items),
                      void *context);
