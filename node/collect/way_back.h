/* Takes replies back along the path by which their query came, for a scheme without positions.
 *
 * Each node remembers the neighbour from which it first got a query in that query's latest round.
 * That cannot form a loop, since the neighbour got it earlier, or has had a later round. A reply
 * that finds no way is dropped, and the query's next round makes up for it.
 */
#pragma once

#include "node/collect/replies.h"
#include "node/node.h"

struct way_back;

/* Call it once, on every node. */
struct way_back *way_back_open(struct node *node);

void way_back_note(struct way_back *self, const struct query *query, node_id previous);

/* Whether it is certain that the query has never been noted here. */
bool way_back_is_unknown(const struct way_back *self, const struct query *query);

struct reply_path way_back_reply_path(struct way_back *self);
