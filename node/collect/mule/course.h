/* Where a mule stops next, on each of its paths.
 *
 * Except on waypoints, it steers by a map of the field as it was deployed, which knows of no death.
 * Choosing a stop is linear in the sensors still to be visited.
 */
#pragma once

#include "node/node.h"

struct stop {
    struct point point;
    node_id sensor; /* NODE_NONE: whoever is in range */
};

struct course;

/* `settings` is the mule's entry in `collect`. */
struct course *course_create(struct node *node, const struct value *settings);

/* Draws the next journey. */
void course_begin(struct course *course);

/* How many more sensors the mule should read, when it has read this many on the journey. */
size_t course_wanted(const struct course *course, size_t visited);

/* False when the journey is over. */
bool course_next(struct course *course, size_t visited, struct stop *stop);
