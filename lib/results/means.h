/* A sweep's metrics, averaged over the seeds of each combination. Linear in the rows of `metrics`.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/results/database.h"

/* What a sweep varied for this run, as a map in the sweep's order. */
struct value *parameters_read(struct database *database, int64_t run_id);

/* {planned, finished, failures: [{run_id, combination, seed, status, message}], combinations:
 * [{combination, parameters, runs, metrics: {NAME: {mean, ci95, runs}}}]}. Only finished runs are
 * averaged. The names of parameters and metrics hold dots: find them with row_cell. */
struct value *means_read(struct database *database, struct error *error);

/* A line for each combination, and a column for each of `metrics`, a list of names. */
void means_write(struct buffer *out, const struct value *means, const struct value *metrics);
