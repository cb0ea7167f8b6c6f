/* The query that works with any scheme: it is flooded to every node, and replies go back the way
 * that it came. It needs neither positions nor beacons. */
#pragma once

#include "node/collect/query.h"
#include "node/node.h"

struct flooded;

struct flooded *flooded_open(struct node *node);
void flooded_ask(struct flooded *flooded, const struct query *query);
