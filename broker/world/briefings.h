/* Decides what each node is told. This is the one place where a node can learn what no radio told
 * it, and only as the scenario asks. */
#pragma once

#include "broker/world/plan.h"

/* Fills in the plan's briefings, from its scenario and field. */
bool briefings_write(struct pool *pool, struct plan *plan, struct error *error);
