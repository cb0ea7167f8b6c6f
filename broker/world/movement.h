/* Gives sites their routes from movement traces. */
#pragma once

#include "broker/world/field.h"

enum { LEG_LIMIT = 10000000 }; /* of one trace, with repeats counted */

/* `settings` is an entry of `field.movement`. Unless it lists nodes, the trace's numbers count the
 * sites as their layout placed them. A site's position becomes the trace's at time 0. */
bool movement_apply(struct pool *pool, const struct scenario *scenario,
                    const struct value *settings, struct field *field, struct error *error);
