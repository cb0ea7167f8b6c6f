/* A picture of numbers, and the gnuplot script that draws it.
 *
 * Every text in a chart may come from a user, and stays text in the script. Colours are Okabe and
 * Ito's, and viridis for a map; curves also differ in their dashes or their marks.
 */
#pragma once

#include "lib/base/buffer.h"

enum chart_kind {
    CHART_PLOT,
    CHART_ROWS, /* a datum's x is the index of its row's name; values run to the right */
    CHART_MAP,  /* of one curve: the worst position, and then the cells row by row */
};

enum stroke { STROKE_LINE, STROKE_STEPS, STROKE_POINTS, STROKE_DOTS, STROKE_BARS, STROKE_MODEL };

enum picture_format { PICTURE_SVG, PICTURE_PDF, PICTURE_PNG };

struct datum {
    double x, y;
    double spread; /* half the width of y's interval, or 0 */
    double shade;  /* on a map */
};

struct curve {
    const char *title;
    enum stroke stroke;
    struct datum *data;
    size_t count;
};

/* A line across the chart, at an x of a plot or at a value of the rows. */
struct landmark {
    const char *label;
    double at;
};

/* Start one as `{.pool = pool, ...}`. */
struct chart {
    struct pool *pool;
    enum chart_kind kind;
    const char *x_label, *y_label, *shade_label;
    bool percent;
    bool zoomed; /* the values' axis need not start at 0 */
    double side; /* of the bomb on a map */
    struct curve *curves;
    size_t curve_count;
    const char **rows;
    size_t row_count;
    struct landmark *landmarks;
    size_t landmark_count;
};

/* Adds to the curve of that title, which its first datum makes. What is not finite is left out. */
void chart_add(struct chart *chart, const char *title, enum stroke stroke, struct datum datum);

/* Adds a row's name, and returns the x of its data. */
double chart_add_row(struct chart *chart, const char *name);

/* The chart must have a curve. The script draws to standard output. */
void chart_write_script(struct buffer *out, const struct chart *chart, enum picture_format format);
