/* The checks of `faults` that need the field. */
#pragma once

#include "broker/world/plan.h"

/* Refuses a power cut for a mule, and warns of each fault that can hit nobody. */
bool faults_check_victims(struct pool *pool, const struct plan *plan, struct error *error);

/* Refuses a list of nodes that are to start again, if it has a mule. */
bool refuse_restart_of_mule(const struct field *field, const struct value *names,
                            struct error *error);
