/* Works out the points of a curve in a paper's figure: from samples, from a formula, or from the
 * numbers that the paper prints. */
#pragma once

#include "broker/experiment/samples.h"

/* Finds every error in a curve that can be found without a run. `claims` holds the designs that
 * curves share, and `seeds` is as for claim_prepare. */
bool curve_prepare(struct claims *claims, struct claim *curve, const char *seeds,
                   struct error *error);

/* Returns a list of {series, source, x, y, ci95, runs}, series by series, with x rising in each.
 * The source is "runs", "formula" or "paper". A level line has a null x. `samples` is ignored if
 * the curve has no scenario. A curve without any point is an error. */
struct value *curve_points(struct pool *pool, const struct claim *curve,
                           const struct value *samples, struct error *error);
