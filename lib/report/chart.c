#include "lib/report/chart.h"

#include "lib/base/assets.h"

#include <math.h>

enum { WIDTH = 640, CHARACTERS_ACROSS = 76, LABEL_LIMIT = 48, BAND_FROM = 16 };

struct range {
    double low, high;
};

const struct choice stroke_choices[] = {{"line"}, {"steps"}, {"points"}, {"dots"},
                                        {"bars"}, {"model"}, {0}};

enum stroke stroke_chosen(const struct value *settings, const char *path)
{
    int index = 0;
    while (!value_is(settings, path, stroke_choices[index].name))
        index++;
    return (enum stroke)index;
}

void chart_add(struct chart *chart, const char *title, enum stroke stroke, struct datum datum)
{
    if (!isfinite(datum.x + datum.y + datum.shade))
        return;
    datum.spread = isfinite(datum.spread) ? datum.spread : 0;
    size_t index = 0;
    while (index < chart->curve_count && strcmp(chart->curves[index].title, title) != 0)
        index++;
    if (index == chart->curve_count)
        APPEND(chart->pool, chart->curves, chart->curve_count, (struct curve){title, stroke});
    struct curve *curve = &chart->curves[index];
    APPEND(chart->pool, curve->data, curve->count, datum);
}

double chart_add_row(struct chart *chart, const char *name)
{
    APPEND(chart->pool, chart->rows, chart->row_count, name);
    return (double)chart->row_count - 1;
}

/* Quotes text as a gnuplot string, cut to fit. Special characters become octal escapes, which
 * gnuplot expands only after it has looked for backticks and macros. It reads four digits in an
 * escape that begins with 0, and otherwise three. The label of a tic is also a format string, so
 * there % is doubled. */
static const char *quote(struct pool *pool, const char *text, bool tic)
{
    struct buffer out = {.pool = pool};
    size_t characters = 0;
    buffer_printf(&out, "\"");
    for (const uint8_t *c = (const uint8_t *)text; *c; c++) {
        characters += (*c & 0xc0) != 0x80;
        if (characters > (tic ? LABEL_LIMIT : CHARACTERS_ACROSS)) {
            buffer_printf(&out, "...");
            break;
        }
        if (*c < ' ' || *c == 0x7f)
            buffer_printf(&out, " ");
        else if (*c == '%')
            buffer_printf(&out, "%s", tic ? "%%" : "%");
        else if (*c == '&' && c[1] == '#') /* an SVG would read &# as a character reference */
            buffer_printf(&out, "& ");
        else if (*c == ']' && c[1] == '>') /* nor may it have ]]> */
            buffer_printf(&out, "] ");
        else if (*c >= 0x80 || strchr("\"'`@\\#;${}", *c))
            buffer_printf(&out, *c < 0100 ? "\\0%03o" : "\\%03o", *c);
        else
            buffer_append(&out, c, 1);
    }
    buffer_printf(&out, "\"");
    return buffer_text(&out);
}

static struct range widen(struct range range, double middle, double spread)
{
    return (struct range){fmin(range.low, middle - spread), fmax(range.high, middle + spread)};
}

static struct range pad(struct range range, double share)
{
    double margin =
        range.high > range.low ? share * (range.high - range.low) : fmax(fabs(range.high) / 10, 1);
    return (struct range){range.low - margin, range.high + margin};
}

static struct range x_range(const struct chart *chart)
{
    struct range range = {INFINITY, -INFINITY};
    bool marked = false;
    for (const struct curve *curve = chart->curves; curve < chart->curves + chart->curve_count;
         curve++) {
        marked |= curve->stroke == STROKE_POINTS || curve->stroke == STROKE_DOTS ||
                  curve->stroke == STROKE_BARS || curve->stroke == STROKE_MARKS;
        for (size_t i = 0; i < curve->count; i++)
            range = widen(range, curve->data[i].x, curve->stroke == STROKE_BARS ? 0.4 : 0);
    }
    return pad(range, marked ? 0.04 : 0);
}

static double least_value(const struct chart *chart)
{
    double least = INFINITY;
    for (size_t i = 0; i < chart->curve_count; i++)
        for (size_t j = 0; j < chart->curves[i].count; j++)
            least = fmin(least, chart->curves[i].data[j].y);
    return least;
}

static double shown_spread(const struct chart *chart, struct datum datum)
{
    return chart->ceiling > 0 ? fmax(0, fmin(datum.spread, chart->ceiling - datum.y))
                              : datum.spread;
}

static struct range y_range(const struct chart *chart)
{
    struct range range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < chart->curve_count; i++)
        for (size_t j = 0; j < chart->curves[i].count; j++)
            range = widen(range, chart->curves[i].data[j].y,
                          shown_spread(chart, chart->curves[i].data[j]));
    for (size_t i = 0; chart->kind == CHART_ROWS && i < chart->reference_line_count; i++)
        range = widen(range, chart->reference_lines[i].at, 0);
    if (chart->logarithmic)
        return (struct range){least_value(chart) / 2, range.high * 1.5};
    if (chart->zoomed)
        return pad(range, 0.08);
    if (range.high <= 0 && chart->percent)
        range.high = 100;
    range = pad(widen(range, 0, 0), 0.06);
    return (struct range){least_value(chart) < 0 ? range.low : 0, range.high};
}

/* Returns the number of lines in the legend above the chart, and sets its number of columns. */
static int legend_lines(const struct chart *chart, size_t *columns)
{
    size_t longest = 0;
    for (size_t i = 0; i < chart->curve_count; i++)
        longest = MAX(longest, strlen(chart->curves[i].title));
    *columns = MAX(1, CHARACTERS_ACROSS / (longest + 9));
    return longest ? (int)((chart->curve_count + *columns - 1) / *columns) : 0;
}

static void write_terminal(struct buffer *out, enum picture_format format, int height)
{
    enum { UNITS_PER_INCH = 128, PNG_SCALE = 3 }; /* 5 inches wide, at 384 dots to each */
    if (format == PICTURE_SVG)
        buffer_printf(out, "set terminal svg size %d,%d font 'Arial,14'", WIDTH, height);
    else if (format == PICTURE_PDF)
        buffer_printf(
            out, "set terminal pdfcairo size %g,%g font 'Arial,12' linewidth 1.1 dashlength 1.5",
            (double)WIDTH / UNITS_PER_INCH, (double)height / UNITS_PER_INCH);
    else
        buffer_printf(out,
                      "set terminal pngcairo size %d,%d font 'Arial,11' fontscale %d linewidth %d"
                      " pointscale %d dashlength 2",
                      WIDTH * PNG_SCALE, height * PNG_SCALE, PNG_SCALE, PNG_SCALE, PNG_SCALE);
    buffer_printf(out, " noenhanced background 'white'\n");
}

static bool has_spread(const struct curve *curve)
{
    for (size_t i = 0; i < curve->count; i++)
        if (curve->data[i].spread > 0)
            return true;
    return false;
}

/* Published numbers are black, and differ from each other in their points or their dashes. */
static void write_published(struct buffer *out, const struct chart *chart, size_t index)
{
    static const int open_points[] = {6, 4, 12, 8, 10, 2};
    const struct curve *curve = &chart->curves[index];
    size_t earlier = 0;
    for (size_t i = 0; i < index; i++)
        earlier += chart->curves[i].stroke == curve->stroke;
    buffer_printf(out, "$curve%zu using 1:2 with ", index);
    if (curve->stroke == STROKE_MARKS)
        buffer_printf(out, "points pt %d ps 1.4", open_points[earlier % COUNT_OF(open_points)]);
    else
        buffer_printf(out, "lines dt (2,%zu)", 4 + 6 * earlier);
    buffer_printf(out, " lc 'black' lw 1.5 title %s, ", quote(out->pool, curve->title, false));
}

/* Confidence intervals are drawn as a band around a long curve, and as error bars on a short
 * one or a logarithmic axis. */
static void write_curve(struct buffer *out, const struct chart *chart, size_t index)
{
    static const char *const styles[] = {
        [STROKE_LINE] = "lines",  [STROKE_STEPS] = "steps", [STROKE_POINTS] = "linespoints dt 1",
        [STROKE_DOTS] = "points", [STROKE_BARS] = "boxes",  [STROKE_MODEL] = "lines",
    };
    const struct curve *curve = &chart->curves[index];
    bool rows = chart->kind == CHART_ROWS;
    size_t style = index + 1;
    /* A logarithmic axis has no place for an interval that reaches 0. */
    const char *low = chart->logarithmic ? "($2>$3?$2-$3:$2/1e9)" : "($2-$3)";
    if (has_spread(curve) && curve->count >= BAND_FROM && !rows && !chart->logarithmic)
        buffer_printf(out,
                      "$curve%zu using 1:%s:($2+$3) with filledcurves lt %zu"
                      " fill transparent solid 0.2 noborder notitle, ",
                      index, low, style);
    else if (has_spread(curve))
        buffer_printf(out, "$curve%zu using %s lt %zu dt 1 lw 1.2 pt -1 notitle, ", index,
                      rows ? "2:1:3 with xerrorbars"
                           : pool_printf(out->pool, "1:2:%s:($2+$3) with yerrorbars", low),
                      style);

    buffer_printf(out, "$curve%zu using ", index);
    if (rows && curve->stroke == STROKE_BARS)
        buffer_printf(out, "2:1:(0):2:($1-0.3):($1+0.3) with boxxyerror");
    else
        buffer_printf(out, "%s with %s", rows ? "2:1" : "1:2",
                      styles[curve->count == 1 && curve->stroke != STROKE_BARS ? STROKE_DOTS
                                                                               : curve->stroke]);
    bool last = index + 1 == chart->curve_count || curve[1].stroke >= STROKE_MARKS;
    if (curve->stroke == STROKE_MODEL)
        buffer_printf(out, " lc 'black' lw 1.3 dt (%d,6)", last ? 9 : 2);
    else
        buffer_printf(out, " lt %zu", style);
    buffer_printf(out, " title %s, ", quote(out->pool, curve->title, false));
}

static void write_reference_lines(struct buffer *out, const struct chart *chart)
{
    for (size_t i = 0; i < chart->reference_line_count; i++) {
        double at = chart->reference_lines[i].at;
        buffer_printf(out,
                      "set arrow from first %.12g, graph 0 to first %.12g, graph 1"
                      " nohead lc '#666666' dt (3,3) back\n"
                      "set label %s at first %.12g, graph 0 left rotate offset %g,0.4"
                      " textcolor '#555555' font ',11' front\n",
                      at, at, quote(out->pool, chart->reference_lines[i].label, false), at,
                      i % 2 ? 1.1 : -0.9);
    }
}

static void write_curves(struct buffer *out, const struct chart *chart)
{
    struct range x = x_range(chart);
    struct range y = y_range(chart);
    if (chart->kind == CHART_ROWS) {
        buffer_printf(out, "set xrange [%.12g:%.12g]\nset yrange [%g:-0.6]\n", y.low, y.high,
                      (double)chart->row_count - 0.4);
        buffer_printf(out, "set grid xtics\nset ytics scale 0 offset 0,0 (");
        for (size_t i = 0; i < chart->row_count; i++)
            buffer_printf(out, "%s%s %zu", i ? ", " : "", quote(out->pool, chart->rows[i], true),
                          i);
        buffer_printf(out, ")\n");
    } else {
        buffer_printf(out, "set xrange [%.12g:%.12g]\nset yrange [%.12g:%.12g]\n", x.low, x.high,
                      y.low, y.high);
        if (chart->logarithmic)
            buffer_printf(out, "set logscale y\n");
        if (chart->logarithmic && y.high < 100 * y.low) /* the powers of 10 alone are too few */
            buffer_printf(out, "set for [e=-9:9] ytics add (2*10.**e, 5*10.**e)\n");
        buffer_printf(out, "set boxwidth %g absolute\n", fmax(0.8, (x.high - x.low) / 120));
        bool whole = x.high - x.low < 12 && chart->curves[0].stroke != STROKE_LINE;
        for (size_t i = 0; i < chart->curves[0].count; i++)
            whole = whole && chart->curves[0].data[i].x == floor(chart->curves[0].data[i].x);
        buffer_printf(out, "%s", whole ? "set xtics 1\n" : "");
    }
    write_reference_lines(out, chart);
    buffer_printf(out, "plot ");
    for (size_t i = 0; i < chart->curve_count; i++)
        (chart->curves[i].stroke >= STROKE_MARKS ? write_published : write_curve)(out, chart, i);
    buffer_printf(out, "NaN notitle\n");
}

static void write_map(struct buffer *out, const struct chart *chart)
{
    const struct curve *map = &chart->curves[0];
    struct datum worst = map->data[0];
    struct range shades = {INFINITY, -INFINITY};
    for (size_t i = map->count > 1; i < map->count; i++)
        shades = widen(shades, map->data[i].shade, 0);
    shades.low -= shades.low == shades.high;
    buffer_printf(out, "%sset cbrange [%.12g:%.12g]\nset cblabel %s\n",
                  asset_text("lib/report/map.gnuplot"), shades.low, shades.high,
                  quote(out->pool, chart->shade_label, false));
    buffer_printf(out, "plot %s",
                  map->count > 4 ? "$curve0 every ::1 using 1:2:4 with image notitle, " : "");
    bool round = !isnan(chart->radius);
    const char *bomb = round ? pool_printf(out->pool, "bomb of radius %g m", chart->radius)
                             : pool_printf(out->pool, "%g m bomb", chart->side);
    if (worst.shade == 100) {
        buffer_printf(out, "NaN lc 'white' title 'no %s destroys a reading'\n", bomb);
        return;
    }
    const char *shape = round ? pool_printf(out->pool, "(%.12g) with circles", chart->radius)
                              : pool_printf(out->pool, "(%.12g):(%.12g) with boxxyerror",
                                            chart->side / 2, chart->side / 2);
    const char *outline =
        pool_printf(out->pool, "$curve0 every ::0::0 using 1:2:%s noautoscale dt 1", shape);
    buffer_printf(out,
                  "%s lc 'white' lw 5 notitle, %s lc '#D55E00' lw 2.5"
                  " title 'worst %s, at (%.5g, %.5g): %.1f %% survive'\n",
                  outline, outline, bomb, worst.x, worst.y, worst.shade);
}

static int height_of(const struct chart *chart, int legend)
{
    enum { PLOT = 370, LINE = 20, MARGINS = 105, ROW = 26, MAP_WIDTH = 420 };
    if (chart->kind == CHART_ROWS)
        return MARGINS + ROW * (int)chart->row_count + LINE * legend;
    if (chart->kind == CHART_PLOT)
        return PLOT + LINE * legend;
    const struct curve *map = &chart->curves[0];
    const struct datum *first = &map->data[map->count > 1];
    const struct datum *last = &map->data[map->count - 1];
    double shape = (last->y - first->y) / (last->x - first->x);
    return MARGINS + LINE + (int)(MAP_WIDTH * fmax(0.45, fmin(shape, 0.75)));
}

void chart_write_script(struct buffer *out, const struct chart *chart, enum picture_format format)
{
    size_t columns;
    int legend = legend_lines(chart, &columns);
    write_terminal(out, format, height_of(chart, legend));
    buffer_printf(out, "%s", asset_text("lib/report/style.gnuplot"));
    if (chart->kind != CHART_MAP)
        buffer_printf(out, "set tmargin %g\nset key maxrows %d\n", 1.2 + 1.05 * legend,
                      MAX(legend, 1));
    bool rows = chart->kind == CHART_ROWS;
    buffer_printf(out, "set xlabel %s\nset ylabel %s\n",
                  quote(out->pool, rows ? chart->y_label : chart->x_label, false),
                  quote(out->pool, rows ? "" : chart->y_label, false));
    for (size_t i = 0; i < chart->curve_count; i++) {
        const struct curve *curve = &chart->curves[i];
        buffer_printf(out, "$curve%zu << END\n", i);
        for (const struct datum *datum = curve->data; datum < curve->data + curve->count; datum++) {
            bool afresh = curve->stroke == STROKE_MODEL && chart->kind == CHART_PLOT &&
                          datum > curve->data && datum->x < datum[-1].x;
            buffer_printf(out, "%s%.15g %.15g %.9g %.9g\n", afresh ? "\n" : "", datum->x, datum->y,
                          datum->spread, datum->shade);
        }
        buffer_printf(out, "END\n");
    }
    if (chart->kind == CHART_MAP)
        write_map(out, chart);
    else
        write_curves(out, chart);
}
