#include "lib/report/comparison.h"

#include "lib/base/assets.h"
#include "lib/base/hash.h"
#include "lib/base/sort.h"
#include "lib/results/means.h"
#include "lib/results/rows.h"

#include <math.h>

enum { CURVE_LIMIT = 8, ROW_LIMIT = 60 };

struct extremes {
    const struct value *lowest, *highest; /* combinations; NULL if none has the metric */
};

static const struct value *cell_of(const struct value *combination, const char *metric)
{
    return row_cell(value_find(combination, "metrics"), metric);
}

static double mean_of(const struct value *combination, const char *metric)
{
    return figure_number(cell_of(combination, metric), "mean");
}

static double spread_of(const struct value *combination, const char *metric)
{
    return figure_number(cell_of(combination, metric), "ci95");
}

static struct extremes find_extremes(const struct report_scope *scope, const char *metric)
{
    const struct value *combinations = value_find(scope->means, "combinations");
    struct extremes found = {0};
    for (size_t i = 0; i < combinations->count; i++) {
        const struct value *combination = value_at(combinations, i);
        double mean = mean_of(combination, metric);
        if (!isnan(mean) && (!found.lowest || mean < mean_of(found.lowest, metric)))
            found.lowest = combination;
        if (!isnan(mean) && (!found.highest || mean > mean_of(found.highest, metric)))
            found.highest = combination;
    }
    return found;
}

static struct value *known_metrics(const struct report_scope *scope)
{
    return database_query(scope->database, asset_text("lib/report/metrics.sql"), NULL);
}

static const char *label_of(const struct report_scope *scope, const char *metric)
{
    const struct value *known = known_metrics(scope);
    for (size_t i = 0; i < known->count; i++)
        if (value_is(value_at(known, i), "name", metric))
            return value_text(value_at(known, i), "label");
    return metric;
}

struct value *comparison_metrics(const struct report_scope *scope)
{
    const struct value *known = known_metrics(scope);
    struct value *chosen = value_new(scope->database->pool, VALUE_LIST);
    for (size_t i = 0; i < known->count; i++) {
        const char *metric = value_text(value_at(known, i), "name");
        if (mean_of(find_extremes(scope, metric).highest, metric) > 0)
            value_append(scope->database->pool, chosen, value_at(known, i));
    }
    return chosen;
}

/* The parameter for the x axis, or NULL if none would leave few enough curves. */
static const char *choose_axis(struct pool *pool, const struct value *combinations)
{
    const struct value *names = value_find(value_at(combinations, 0), "parameters");
    const char *best = NULL;
    size_t most = 1;
    for (size_t i = 0; i < names->count; i++) {
        struct map values = {.pool = pool};
        bool numeric = true;
        for (size_t j = 0; j < combinations->count; j++) {
            struct value *cell = row_cell(value_find(value_at(combinations, j), "parameters"),
                                          names->members[i].name);
            numeric = numeric && cell_is_number(cell);
            if (numeric)
                map_put(&values, hash_text(cell_text(pool, cell), 0), cell);
        }
        if (numeric && values.count > most) {
            best = names->members[i].name;
            most = values.count;
        }
    }
    return combinations->count <= most * CURVE_LIMIT ? best : NULL;
}

static int compare_x(const void *a, const void *b)
{
    double first = ((const struct datum *)a)->x;
    double second = ((const struct datum *)b)->x;
    return (first > second) - (first < second);
}

static bool leaves_runs_out(const struct value *combinations, const char *metric)
{
    for (size_t i = 0; i < combinations->count; i++) {
        const struct value *cell = cell_of(value_at(combinations, i), metric);
        if (!cell || value_whole(cell, "runs") < value_whole(value_at(combinations, i), "runs"))
            return true;
    }
    return false;
}

struct figure comparison_figure(const struct report_scope *scope, const char *metric)
{
    struct pool *pool = scope->database->pool;
    const struct value *combinations = value_find(scope->means, "combinations");
    const char *axis = combinations->count ? choose_axis(pool, combinations) : NULL;
    struct figure figure = {.name = metric,
                            .title = label_of(scope, metric),
                            .caption = "Means over the seeds, with their 95 % intervals.",
                            .chart = {.pool = pool,
                                      .kind = axis ? CHART_PLOT : CHART_ROWS,
                                      .x_label = axis,
                                      .y_label = label_of(scope, metric)},
                            .queries = NEW(pool, struct sql_query),
                            .query_count = 1};
    struct error error;
    REQUIRE(query_find(pool, "means", figure.queries, &error));
    value_set(pool, figure.queries->parameters, "metric", value_new_text(pool, metric));

    struct chart *chart = &figure.chart;
    size_t count = axis ? combinations->count : MIN(combinations->count, ROW_LIMIT);
    for (size_t i = 0; i < count; i++) {
        const struct value *combination = value_at(combinations, i);
        const struct value *parameters = value_find(combination, "parameters");
        struct datum datum = {
            .x = axis ? figure_number(parameters, axis)
                      : chart_add_row(chart, value_text(combination, "combination")),
            .y = mean_of(combination, metric),
            .spread = spread_of(combination, metric)};
        chart_add(chart, axis ? figure_label(pool, parameters, parameters->count, axis) : "",
                  axis ? STROKE_POINTS : STROKE_DOTS, datum);
    }
    for (size_t i = 0; i < chart->curve_count; i++)
        stable_sort(chart->curves[i].data, chart->curves[i].count, sizeof(struct datum), compare_x);
    if (leaves_runs_out(combinations, metric))
        figure.caption =
            pool_printf(pool, "%s Some runs have no value, and are left out.", figure.caption);
    if (count < combinations->count)
        figure.caption = pool_printf(pool, "%s These are the first %zu of %zu combinations.",
                                     figure.caption, count, combinations->count);
    return figure;
}

const char *comparison_finding(const struct report_scope *scope, const char *metric)
{
    struct pool *pool = scope->database->pool;
    struct extremes found = find_extremes(scope, metric);
    const char *label = label_of(scope, metric);
    double difference = mean_of(found.highest, metric) - mean_of(found.lowest, metric);
    if (difference == 0)
        return pool_printf(pool, "%s: %s throughout.", label,
                           mean_text(pool, found.lowest, metric));
    bool overlap = difference <= spread_of(found.lowest, metric) + spread_of(found.highest, metric);
    return pool_printf(
        pool, "%s: from %s with %s, to %s with %s.%s", label, mean_text(pool, found.lowest, metric),
        value_text(found.lowest, "combination"), mean_text(pool, found.highest, metric),
        value_text(found.highest, "combination"),
        overlap ? " The intervals overlap, so this may be chance." : "");
}
