/* A lookup sends one query, and repeats it until the collector has all that the query can reach.
 *
 * Holders number their replies, and the collector ticks them off (checklist.h). When no reply has
 * come for a while, it sends the query again with its checklist. That is a *round*. The lookup is
 * complete when no reply is missing and a further round has found no new holder. It gives up after
 * three rounds that bring nothing.
 *
 * A query that a scheme routes must be *closed*: the node at the end of its way says so
 * (replies.h). If none does, or one doubts that the readings were stored there, the lookup falls
 * back on a flood.
 *
 * Floods are dear, so a collector falls back for one request at a time.
 *
 * A request may need several lookups. When the last has ended, the results record whether all were
 * complete. A plain query, one that is not `reliable`, is sent once, and nothing is recorded.
 */
#pragma once

#include "node/collect/replies.h"
#include "node/node.h"

struct lookup_result {
    bool complete;
    bool any_items;
    unsigned flags; /* REPLY_IN_DOUBT and REPLY_LOST_ITEMS, from the closing replies */
};

/* How a scheme takes a query to the holders. */
struct lookup_method {
    void (*send)(void *context, const struct query *query);

    /* Optional, for a scheme that asks one holder at a time, and decides itself what to try next.
     * That holder's replies all close the query, so no further round is needed, and there is no
     * flood. It runs for plain queries too, and never before lookup_start has returned. */
    void (*done)(void *context, const struct lookup_result *result);
    time_us least_timeout; /* optional; on a radio that is always on */

    /* For a query whose way may fork, or have no end that knows itself. It counts as closed once
     * any node has replied, in any round. */
    bool any_reply_closes;
};

/* Call it once, on every node. `via_producers` is as for flooded_open. */
void lookups_open(struct node *node, bool via_producers);

struct request_options {
    bool reliable, floods_in_doubt;
    bool wants_own; /* one reading of this node's own; it needs no more once that has come */
};

/* Records the start of a request, and returns its number. The request stays open until this is
 * matched by request_release, as each request_hold must be. */
int64_t request_begin(struct node *node, const struct selection *selection,
                      struct request_options options);
void request_hold(const struct node *node, int64_t request);
void request_release(const struct node *node, int64_t request, bool complete);

/* The query's request must be open. It is flooded if `method` is NULL. Returns false, without
 * calling `done`, if the node has too much to do. */
bool lookup_start(struct node *node, const struct query *query, const struct lookup_method *method,
                  void *context);

/* For a method's `send` that cannot take this query anywhere: it is flooded from now on. */
void lookup_flood_instead(struct node *node, const struct query *query);

/* For a method with `done`: the holders that it asked may not have had all these readings. */
void lookup_fall_back(struct node *node, const struct query *query);
