/* The density of the field, as Q-NiGHT's nodes are assumed to know it. */
#pragma once

#include "broker/world/plan.h"

/* NULL for an even layout. For a Gaussian one, `sigma_across` and `sigma_up`, as shares of the
 * field. Otherwise, or if a grid is asked for, `columns` and `cells`: a byte each, row by row, 255
 * the densest. */
struct value *density_describe(struct pool *pool, const struct plan *plan, bool as_grid);
