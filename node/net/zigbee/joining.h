/* Association: how a device finds a parent, and how a router gives out addresses.
 *
 * A device without an address broadcasts scans, ever more rarely. Routers with a free slot answer
 * with a beacon, and send one unasked when they join or lose a child. The device asks the best
 * router that it has heard, and then the next best, until one gives it an address.
 */
#pragma once

#include "node/net/zigbee/tree.h"

/* The pause between scans grows to about `longest_pause`. */
struct joining *joining_open(struct tree *tree, time_us longest_pause);

/* The device has no address, and starts to look for one. */
void joining_search(struct joining *joining);

/* Sends a beacon soon, if there is room for a child. */
void joining_advertise(struct joining *joining);

/* For a root that has restarted: tells the children of its last life to join again. */
void joining_disown_children(const struct joining *joining);
