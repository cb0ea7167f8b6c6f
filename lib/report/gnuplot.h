/* Has gnuplot draw a chart. It is a process of its own, found on the PATH, that reads no start-up
 * file and is given no file's name. */
#pragma once

#include "lib/base/error.h"
#include "lib/report/chart.h"

/* Fails with a message that says how to install it. */
bool gnuplot_check(struct pool *pool, struct error *error);

/* Appends the picture to `out`. */
bool gnuplot_draw(struct buffer *out, const struct chart *chart, enum picture_format format,
                  struct error *error);
