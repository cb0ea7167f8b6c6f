/* What the chosen scheme asks of a plan, once the field is known. */
#pragma once

#include "broker/world/plan.h"

/* Lets the scheme check its settings, and names the sink if the scheme has one. */
bool protocols_prepare(struct pool *pool, struct plan *plan, struct error *error);
