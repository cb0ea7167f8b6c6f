/* Finds the stations near a point, through square cells on the ground.
 *
 * Filing a station takes constant time. A search is linear in the stations of nine cells.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/base/pool.h"

struct grid;

/* For searches that reach this far, among stations numbered below `count`. */
struct grid *grid_create(struct pool *pool, size_t count, double reach);

/* Files the station, or moves it. */
void grid_file(struct grid *grid, uint32_t station, struct point position);

/* Every station filed within reach, and some beyond it. The list lasts until the next search. */
const uint32_t *grid_search(struct grid *grid, struct point position, size_t *count);
