/* A data mule: §4.2.2 of Albano's thesis.
 *
 * It leaves its base, reads sensors by radio where its course stops, and comes back. There it reads
 * the mules that are back before it, so the last one home holds all their finds. It keeps every
 * copy in its memory, and decodes as it goes.
 */
#pragma once

#include "node/node.h"

/* For a node whose role is ROLE_MULE. */
void mule_start(struct node *node);

/* A base or a waypoint of a scenario. */
static inline struct point point_of(const struct value *place)
{
    return (struct point){value_number(place, "x"), value_number(place, "y"),
                          value_number_or(place, "z", 0)};
}
