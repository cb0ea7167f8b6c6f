/* Finds the links that work both ways, in a field whose radios do not all reach equally far.
 *
 * Each node broadcasts *hellos* that list the nodes that it hears, as in RFC 6130. A node that is
 * missing from a neighbour's list ignores that neighbour's broadcasts. So no protocol above takes
 * it for a next hop, a parent or a donor.
 */
#pragma once

#include "node/node.h"

/* NULL in a field without such links, where nothing is sent. */
struct two_way *two_way_start(struct node *node);

/* When the node's first hellos have been answered, and it begins to hear broadcasts. */
time_us two_way_ready_at(const struct node *node);

/* Whether two of this node's neighbours hear each other. The version changes when an answer may. */
bool two_way_joins(const struct two_way *self, node_id first, node_id second);
uint64_t two_way_version(const struct two_way *self);
