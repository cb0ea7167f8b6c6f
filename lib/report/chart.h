/* A chart's data, and the gnuplot script that draws it.
 *
 * Any text in a chart may come from a user, so the script quotes it all. The colours are Okabe and
 * Ito's palette for colour-blind readers, and viridis for a map. Curves also differ in their dashes
 * or point marks.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/value.h"
#include "lib/settings/key.h"

enum chart_kind {
    CHART_PLOT, /* y against x */
    CHART_ROWS, /* one named row for each category: a datum's x is its row, and y runs rightwards */
    CHART_MAP,  /* a heat map from one curve: the worst bomb, and then the cells row by row */
};

/* How a curve is drawn. POINTS are joined by a line and DOTS are not; MODEL is black and dashed,
 * and starts afresh wherever x falls. MARKS and LEVEL set published numbers apart from measured
 * ones, as large open points and as a dotted line. */
enum stroke {
    STROKE_LINE,
    STROKE_STEPS,
    STROKE_POINTS,
    STROKE_DOTS,
    STROKE_BARS,
    STROKE_MODEL,
    STROKE_MARKS,
    STROKE_LEVEL
};

/* The strokes that a YAML file can name: those up to MODEL, in that order. */
extern const struct choice stroke_choices[];

/* The stroke that is named at this path of checked settings. */
enum stroke stroke_chosen(const struct value *settings, const char *path);

enum picture_format { PICTURE_SVG, PICTURE_PDF, PICTURE_PNG };

struct datum {
    double x, y;
    double spread; /* half the width of y's confidence interval, or 0 */
    double shade;  /* on a map, the value that the colour shows */
};

struct curve {
    const char *title;
    enum stroke stroke;
    struct datum *data;
    size_t count;
};

/* A labelled vertical line across the chart, such as the time of a fault. */
struct reference_line {
    const char *label;
    double at;
};

/* Initialise it as `{.pool = pool, ...}`. */
struct chart {
    struct pool *pool;
    enum chart_kind kind;
    const char *x_label, *y_label, *shade_label;
    bool percent;
    bool zoomed;         /* the axis of the values need not start at 0 */
    bool logarithmic;    /* so is that axis, in a plot; the values must be above 0 */
    double ceiling;      /* intervals above it do not stretch that axis; 0 sets none */
    double side, radius; /* of the bomb on a map; the radius is NaN unless it is round */
    struct curve *curves;
    size_t curve_count;
    const char **rows;
    size_t row_count;
    struct reference_line *reference_lines;
    size_t reference_line_count;
};

/* Adds a datum to the curve of that title, creating the curve if need be. A datum that is not
 * finite is left out. */
void chart_add(struct chart *chart, const char *title, enum stroke stroke, struct datum datum);

/* Adds a named row to a CHART_ROWS chart, and returns the x that its data must have. */
double chart_add_row(struct chart *chart, const char *name);

/* The chart must have a curve. The script draws to standard output. */
void chart_write_script(struct buffer *out, const struct chart *chart, enum picture_format format);
