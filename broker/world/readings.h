/* Gives each node its own rows from the user's file of readings, `apps[].readings`. */
#pragma once

#include "broker/world/plan.h"

/* Reads the files, and raises each such application's `size` to fit its longest row. */
bool readings_load(struct plan *plan, struct error *error);

/* Adds the rows to the briefings, which must already say who the producers are. A node that has no
 * rows stops being a producer. */
void readings_hand_over(struct pool *pool, struct plan *plan);
