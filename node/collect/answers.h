/* How a holder answers a query: it divides its matching copies into replies of a frame each, and
 * sends one in each of the query's `interval`s. It sends only while its unicast queue has room, so
 * that messages it forwards for other nodes go first.
 *
 * The answer to a reliable query is remembered, as a list of ids. When the query comes again, the
 * holder sends the replies that its checklist lacks.
 */
#pragma once

#include "node/collect/replies.h"
#include "node/collect/tally.h"
#include "node/node.h"

struct answer_options {
    uint8_t buckets;    /* only copies in these are sent; see tally.h */
    bool keeps_buckets; /* a query that was answered before gets no further buckets */
    unsigned flags;     /* for every reply. With REPLY_CLOSES there is at least one. */
    time_us delay;      /* before the first reply */
};

void answer_query(struct node *node, const struct query *query, struct reply_path reply_path,
                  struct answer_options options);

/* Sends readings that this node has decoded for a reliable query, as one more numbered reply. */
void answer_with_decoded(struct node *node, const struct query *query, struct reply_path reply_path,
                         struct bytes items);
