/* Redraws the papers' figures and tables from fresh runs, each of which is made once. */
#pragma once

#include "broker/experiment/paper_figures.h"
#include "broker/experiment/samples.h"
#include "lib/report/gallery.h"

/* Fills an exhibit for each figure, and returns NULL only for bad input or an interruption. A run
 * that fails becomes the `problem` of the figures that use it. In a dry run there are no points.
 * `runs` is set to the number of distinct runs. */
struct exhibit *redraw(struct pool *pool, struct paper_figure *const *chosen, size_t count,
                       const struct reproduce_options *options, size_t *runs, struct error *error);
