/* Estimates before a run how many nodes can join a ZigBee tree of some shape. It only chooses the
 * shape and warns the user: in the run, the nodes form the tree themselves. */
#pragma once

#include "broker/world/plan.h"

/* Carries out `network.ztree.fit`, and warns if nodes are likely to be left out. */
void tree_survey(struct pool *pool, struct plan *plan);
