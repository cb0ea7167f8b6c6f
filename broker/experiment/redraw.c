#include "broker/experiment/redraw.h"

#include "broker/experiment/curves.h"
#include "lib/results/rows.h"

#include <math.h>

/* Such as "1..5", or "2, 7, 11". */
static const char *seeds_text(struct pool *pool, const int64_t *seeds, size_t count)
{
    struct buffer out = {.pool = pool};
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        while (last + 1 < count && seeds[last + 1] - 1 == seeds[last])
            last++;
        buffer_printf(&out, "%s%lld", first ? ", " : "", (long long)seeds[first]);
        if (last > first)
            buffer_printf(&out, "..%lld", (long long)seeds[last]);
    }
    return buffer_text(&out);
}

/* Names each scenario of the figure with its seeds, and counts the figure's distinct runs. `part`
 * is a dry reproduction of its measured curves alone. */
static void describe_runs(struct reproduction *part, struct exhibit *exhibit)
{
    struct pool *pool = part->pool;
    reproduction_run(part, &(struct error){0});
    exhibit->runs = part->run_count;
    exhibit->scenarios = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < part->claim_count; i++) {
        const struct claim *curve = part->claims[i];
        size_t seeds = 0;
        for (size_t j = 0; j < part->claim_count; j++)
            if (part->claims[j]->design == curve->design)
                seeds = MAX(seeds, reproduction_seeds_of(part, part->claims[j]));
        value_set(pool, exhibit->scenarios, value_text(curve->settings, "scenario"),
                  value_new_text(pool, seeds_text(pool, curve->design->seeds, seeds)));
    }
}

/* A level line spans the curves before it. */
static void add_level(struct chart *chart, const char *title, double y)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < chart->curve_count; i++) {
        for (size_t j = 0; j < chart->curves[i].count; j++) {
            low = fmin(low, chart->curves[i].data[j].x);
            high = fmax(high, chart->curves[i].data[j].x);
        }
    }
    chart_add(chart, title, STROKE_LEVEL, (struct datum){.x = low, .y = y});
    chart_add(chart, title, STROKE_LEVEL, (struct datum){.x = high, .y = y});
}

static void add_point(struct exhibit *exhibit, const struct value *curve, struct value *point)
{
    struct chart *chart = &exhibit->chart;
    value_append(chart->pool, exhibit->points, point);
    const struct value *legend = value_find(curve, "legend");
    const char *title = legend ? legend->text : value_text(point, "series");
    struct datum datum = {.x = row_number(point, "x"),
                          .y = row_number(point, "y"),
                          .spread = row_number(point, "ci95")};
    if (chart->logarithmic && datum.y <= 0)
        return;
    if (!cell_is_number(row_cell(point, "x")))
        add_level(chart, title, datum.y);
    else
        chart_add(chart, title,
                  value_find(curve, "printed") ? STROKE_MARKS : stroke_chosen(curve, "stroke"),
                  datum);
}

/* A table has one cell for each series and x, and a first column that is named by `x_label`. */
static const char *clash_in_table(const struct exhibit *exhibit)
{
    struct pool *pool = exhibit->chart.pool;
    struct value *cells = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < exhibit->points->count; i++) {
        struct value *point = value_at(exhibit->points, i);
        const char *series = value_text(point, "series");
        const char *cell =
            pool_printf(pool, "%s at %s", series, cell_text(pool, row_cell(point, "x")));
        if (row_cell(cells, cell) || strcmp(series, exhibit->chart.x_label) == 0)
            return pool_printf(pool, "the table would have two values for %s; change a label",
                               cell);
        value_set(pool, cells, cell, point);
    }
    return NULL;
}

/* `next` is the index, among the reproduction's claims, of the figure's first measured curve. */
static void add_curves(const struct reproduction *reproduction, const struct paper_figure *figure,
                       size_t next, struct exhibit *exhibit)
{
    struct pool *pool = reproduction->pool;
    for (size_t i = 0; i < figure->curve_count && !exhibit->problem; i++) {
        const struct claim *curve = &figure->curves[i];
        struct samples samples = {0};
        if (curve->design)
            samples = reproduction_samples(reproduction, next++);
        struct error error;
        const struct value *points =
            samples.failure ? NULL : curve_points(pool, curve, samples.rows, &error);
        if (!points)
            exhibit->problem =
                pool_printf(pool, "%s", samples.failure ? samples.failure : error.message);
        for (size_t j = 0; j < value_count(points); j++)
            add_point(exhibit, curve->settings, value_at(points, j));
    }
    if (figure->curve_count && !exhibit->problem && !exhibit->chart.curve_count)
        exhibit->problem = "no point can be shown on its axes";
    if (figure->is_table && !exhibit->problem)
        exhibit->problem = clash_in_table(exhibit);
}

static struct exhibit start_exhibit(struct pool *pool, const struct paper_figure *figure)
{
    const struct value *x_label = value_find(figure->settings, "x_label");
    const struct value *y_label = value_find(figure->settings, "y_label");
    return (struct exhibit){.name = figure->name,
                            .stem = figure->stem,
                            .heading = figure->heading,
                            .is_table = figure->is_table,
                            .section = figure->group,
                            .settings = figure->settings,
                            .points = value_new(pool, VALUE_LIST),
                            .chart = {.pool = pool,
                                      .x_label = x_label ? x_label->text : "",
                                      .y_label = y_label ? y_label->text : "",
                                      .ceiling = value_number_or(figure->settings, "ceiling", 0),
                                      .zoomed = value_flag(figure->settings, "zoomed"),
                                      .logarithmic = value_flag(figure->settings, "logarithmic")}};
}

struct exhibit *redraw(struct pool *pool, struct paper_figure *const *chosen, size_t count,
                       const struct reproduce_options *options, size_t *runs, struct error *error)
{
    struct claims designs = {.pool = pool};
    struct claim **measured = NULL;
    size_t measured_count = 0;
    size_t *starts = NEW_ARRAY(pool, size_t, count + 1); /* of each figure's, in `measured` */
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < chosen[i]->curve_count; j++) {
            struct claim *curve = &chosen[i]->curves[j];
            if (!curve_prepare(&designs, curve, options->seeds, error))
                return NULL;
            if (curve->design)
                APPEND(pool, measured, measured_count, curve);
        }
        starts[i + 1] = measured_count;
    }
    struct reproduction all = {
        .pool = pool, .claims = measured, .claim_count = measured_count, .options = options};
    if (!reproduction_run(&all, error))
        return NULL;
    *runs = all.run_count;

    struct reproduce_options dry = *options;
    dry.dry = true;
    struct exhibit *exhibits = NEW_ARRAY(pool, struct exhibit, count + 1);
    for (size_t i = 0; i < count; i++) {
        exhibits[i] = start_exhibit(pool, chosen[i]);
        describe_runs(&(struct reproduction){.pool = pool,
                                             .claims = measured ? measured + starts[i] : NULL,
                                             .claim_count = starts[i + 1] - starts[i],
                                             .options = &dry},
                      &exhibits[i]);
        if (!options->dry)
            add_curves(&all, chosen[i], starts[i], &exhibits[i]);
    }
    return exhibits;
}
