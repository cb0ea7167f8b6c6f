/* Gives sites their routes from movement traces. */
#pragma once

#include "broker/world/field.h"

enum { LEG_LIMIT = 10000000 }; /* of one trace, with repeats counted */

/* Applies each entry of `field.movement`. Node n of a trace is entry n of its `nodes`, or without
 * that list the nth site that the layout placed, counting from 0. A site's position becomes the one
 * that the trace gives it at time 0.
 *
 * A random field whose size was left to the default takes the rectangle of traces that lie
 * elsewhere. Any other field that does not fit them gets a warning. */
bool movement_apply(struct pool *pool, const struct scenario *scenario, struct field *field,
                    struct error *error);
