/* Hands each node its own rows of the user's measurements, as `apps[].readings` asks. */
#pragma once

#include "broker/world/plan.h"

/* Reads the files, and raises each such application's `size` to fit its longest row. */
bool readings_load(struct pool *pool, struct plan *plan, struct error *error);

/* Once the briefings say who may sense. A node without rows senses nothing. */
void readings_hand_over(struct pool *pool, struct plan *plan);
