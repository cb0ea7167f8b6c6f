/* The way back to the originator of a flood: the neighbours from which the flood was heard with the
 * fewest hops.
 *
 * Only an originator's latest flood counts. That cannot form a loop: a parent heard the same flood
 * with fewer hops than its child did, or has heard a later one. A *sibling* heard it with as many
 * hops. It is a last resort, from which a message must go on to a parent.
 */
#pragma once

#include "lib/base/map.h"
#include "lib/base/units.h"

/* Initialise it as `{.by_originator.pool = pool}`. */
struct reverse_routes {
    struct map by_originator;
};

/* Notes a copy of a flood. `flood_id` has the originator in its upper 16 bits and a sequence number
 * in the lower, and `hops` is the sender's distance from the originator. */
void reverse_routes_note(struct reverse_routes *routes, uint64_t flood_id, node_id from,
                         unsigned hops);

/* NODE_NONE if no way is known. */
node_id reverse_routes_next_hop(const struct reverse_routes *routes, node_id originator,
                                bool parents_only, bool *is_sibling);

/* Stops using a neighbour that does not answer. After the next flood it is tried last. */
void reverse_routes_avoid(struct reverse_routes *routes, node_id originator, node_id neighbour);
