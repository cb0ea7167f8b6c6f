/* Shortest paths over the map of the whole field, which `network.routing: shortest` hands to every
 * node. The map is of the field as it was deployed: it knows of no death.
 *
 * The first question costs a breadth-first search, and four bytes for each node of the field.
 */
#pragma once

#include "lib/wire/roster.h"
#include "node/node.h"

#define UNREACHABLE UINT16_MAX

struct path {
    node_id first_hop;
    uint16_t hops;
};

struct shortest_paths {
    struct roster roster;
    const struct path *to; /* by place in the roster */
};

/* NULL unless the scenario grants the map. */
const struct shortest_paths *shortest_paths_of(struct node *node);

/* The reachable node that is nearest to the spot. Linear in the field. */
node_id shortest_nearest(const struct node *node, const struct shortest_paths *paths,
                         struct spot spot);
