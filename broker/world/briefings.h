/* Writes what each node is told: its settings, and what it senses. */
#pragma once

#include "broker/world/plan.h"

/* Fills in the plan's briefings, from its scenario and field. */
bool briefings_write(struct pool *pool, struct plan *plan, struct error *error);
