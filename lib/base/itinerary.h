/* Which sensors a mule means to read: the three collection strategies of §4.2.3 of Albano's thesis.
 *
 * A mule and the analysis both draw with this code, so a scored trial is a journey that a real mule
 * would make. Drawing sorts the field.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/base/pool.h"
#include "lib/base/random.h"

/* The stream of the scenario's first mule, or first trial, has the number 1. */
struct random itinerary_random(uint64_t seed, uint64_t number);

/* Returns the indices of all the sites, the most wanted first, for the caller to free. `path` is
 * "random", "line" or "cluster". */
uint32_t *itinerary_draw(struct pool *pool, const char *path, const struct point *sites,
                         size_t count, struct area field, struct random *random);

/* The same for a sweep along the field's longer side. */
uint32_t *itinerary_sweep(struct pool *pool, const struct point *sites, size_t count,
                          struct area field);
