/* The cost of Z-DaSt in a full ZigBee tree: §3.2.3 of Albano's thesis.
 *
 * The coordinator has depth 1. We count the routes that cross each link instead of summing over
 * pairs of depths, which gives the thesis's values and holds for Rm = 1 too. Every function is
 * linear or quadratic in Lm.
 */
#pragma once

#include "lib/base/units.h"

/* ZigBee keeps the addresses from 0xfff8 on for broadcasts. */
enum { TREE_ADDRESS_LIMIT = 0xfff8 };

struct tree_model {
    int lm; /* levels, at least 1 */
    int rm; /* routers under a router, at least 1 */
    int dm; /* end devices under a router */
};

double model_tree_devices(struct tree_model tree);
double model_tree_routers(struct tree_model tree);

/* The mean hops between two devices drawn independently, which may be the same one (eq. 3.6). */
double model_tree_mean_hops(struct tree_model tree);

/* The same for two devices of this depth (eq. 3.4). */
double model_tree_same_depth_hops(struct tree_model tree, int depth);

/* The mean transmissions that copy a reading from its home, the router that its key hashes to, to
 * the next q - 1 routers by address, wrapping round at the end. q is from 1 to the number of
 * routers. For q = 2 this is eq. 3.9. */
double model_tree_dispersal_sends(struct tree_model tree, int64_t q);
