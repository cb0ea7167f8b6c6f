#include "broker/experiment/curves.h"

#include "lib/base/json.h"
#include "lib/report/gallery.h"
#include "lib/results/file.h"
#include "lib/results/rows.h"

#include <math.h>

/* Finds the next {NAME} in a label. Returns the name and moves `*label` past it, or returns NULL.
 * The text before it is appended to `before`, unless that is NULL. */
static const char *next_mention(struct pool *pool, const char **label, struct buffer *before)
{
    const char *open = strchr(*label, '{');
    const char *close = open ? strchr(open, '}') : NULL;
    if (!close)
        return NULL;
    if (before)
        buffer_append(before, *label, (size_t)(open - *label));
    *label = close + 1;
    return pool_copy(pool, open + 1, (size_t)(close - open - 1));
}

static const char *fill_label(struct pool *pool, const char *label, const struct value *row)
{
    struct buffer out = {.pool = pool};
    for (const char *name; (name = next_mention(pool, &label, &out));)
        buffer_printf(&out, "%s", cell_text(pool, row_cell(row, name)));
    buffer_printf(&out, "%s", label);
    return buffer_text(&out);
}

/* The columns that tell points apart, as the names of a map: x, and those in the label. */
static struct value *keys_of(struct pool *pool, const struct claim *curve)
{
    struct value *keys = value_new(pool, VALUE_MAP);
    const char *label = value_text(curve->settings, "label");
    for (const char *name = value_text(curve->settings, "x"); name;
         name = next_mention(pool, &label, NULL))
        value_set(pool, keys, name, value_new(pool, VALUE_NULL));
    return keys;
}

/* The mean over each run's rows at a point, and then over the seeds. */
static const char *mean_at_each_point(struct pool *pool, const struct claim *curve)
{
    const struct value *keys = keys_of(pool, curve);
    struct buffer names = {.pool = pool};
    for (size_t i = 0; i < keys->count; i++)
        buffer_printf(&names, "%s, ", sql_name(pool, keys->members[i].name));
    const char *list = buffer_text(&names);
    return pool_printf(pool,
                       "SELECT %s " STRICT_MEAN " AS value, count(*) AS runs,"
                       " ci95(iif(typeof(value) = 'text', NULL, value)) AS ci95"
                       " FROM (SELECT %s " STRICT_MEAN " AS value, min(rowid) AS first_row"
                       "       FROM samples GROUP BY %s samples.seed)"
                       " GROUP BY %s NULL ORDER BY min(first_row)",
                       list, list, list, list);
}

static bool ask_curve(struct pool *pool, const struct claim *curve, const struct value *samples,
                      struct query_result *answer, struct error *error)
{
    const struct value *formula = value_find(curve->settings, "formula");
    if (!formula)
        return samples_ask(pool, curve, samples, STRICT_MEAN, mean_at_each_point(pool, curve),
                           answer, error);
    struct database *empty = results_draft(pool);
    empty->path = "SQL";
    bool asked = query_ask(empty, &(struct sql_query){.sql = formula->text}, 1, answer, error);
    database_close(empty);
    if (asked)
        return true;
    struct error cause = *error;
    return refuse_at(error, formula->origin, "%s", cause.message);
}

/* `columns` is a list of names. */
static bool check_columns(struct pool *pool, const struct claim *curve, const struct value *columns,
                          struct error *error)
{
    struct value *needed = keys_of(pool, curve);
    value_set(pool, needed, "value", value_new(pool, VALUE_NULL));
    for (size_t i = 0; i < needed->count; i++) {
        bool found = false;
        for (size_t j = 0; j < columns->count; j++)
            found = found || value_is(value_at(columns, j), "", needed->members[i].name);
        if (!found)
            return refuse_at(error, curve->settings->origin, "the curve has no column %s, but %s",
                             needed->members[i].name, json_text(pool, columns, JSON_ONE_LINE));
    }
    return true;
}

/* Refuses a mean that would mix the combinations of a sweep: two that the curve covers must differ
 * in its x or its label. */
static bool check_apart(struct pool *pool, const struct claim *curve, struct error *error)
{
    const struct value *keys = keys_of(pool, curve);
    struct value *seen = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < curve->design->combination_count; i++) {
        const struct combination *combination = &curve->design->combinations[i];
        if (!curve->covers[i])
            continue;
        struct buffer point = {.pool = pool};
        for (size_t j = 0; j < keys->count; j++)
            buffer_printf(
                &point, "%s\n",
                cell_text(pool, row_cell(combination->parameters, keys->members[j].name)));
        const struct value *other = row_cell(seen, buffer_text(&point));
        if (other)
            return refuse_at(error, curve->settings->origin,
                             "the curve would mix %s with %s; choose with `where`, or name the "
                             "parameter in `x` or in the label",
                             other->text, combination->name);
        value_set(pool, seen, buffer_text(&point), value_new_text(pool, combination->name));
    }
    return true;
}

bool curve_prepare(struct claims *claims, struct claim *curve, const char *seeds,
                   struct error *error)
{
    struct pool *pool = claims->pool;
    if (!value_find(curve->settings, "scenario")) {
        curve->evaluations = curve_points(pool, curve, NULL, error);
        return curve->evaluations;
    }
    if (!claim_prepare_runs(claims, curve, seeds, error))
        return false;
    const struct value *samples = samples_blank(pool, curve);
    struct query_result answer = {.columns = value_new(pool, VALUE_LIST)};
    if (value_find(curve->settings, "across"))
        return ask_curve(pool, curve, samples, &answer, error) &&
               check_columns(pool, curve, answer.columns, error);
    const struct value *sample = value_at(samples, 0);
    for (size_t i = 0; i < sample->count; i++)
        value_append(pool, answer.columns, value_new_text(pool, sample->members[i].name));
    return check_columns(pool, curve, answer.columns, error) && check_apart(pool, curve, error);
}

/* `x` and `row` may be NULL. */
static struct value *make_point(struct pool *pool, const char *series, const char *source,
                                struct value *x, struct value *y, const struct value *row)
{
    static const char *const optional[] = {"ci95", "runs"};
    struct value *point = value_new(pool, VALUE_MAP);
    value_set(pool, point, "series", value_new_text(pool, series));
    value_set(pool, point, "source", value_new_text(pool, source));
    value_set(pool, point, "x", x ? x : value_new(pool, VALUE_NULL));
    value_set(pool, point, "y", y);
    for (size_t i = 0; i < COUNT_OF(optional); i++) {
        struct value *cell = row_cell(row, optional[i]);
        value_set(pool, point, optional[i],
                  cell_is_number(cell) ? cell : value_new(pool, VALUE_NULL));
    }
    return point;
}

static struct value *printed_points(struct pool *pool, const struct value *settings)
{
    const struct value *xs = value_find(settings, "printed.x");
    const struct value *ys = value_find(settings, "printed.y");
    struct value *points = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < ys->count; i++)
        value_append(pool, points,
                     make_point(pool, value_text(settings, "label"), "paper",
                                value_count(xs) ? value_at(xs, i) : NULL, value_at(ys, i), NULL));
    return points;
}

/* `series` maps each label to its points. */
static struct value *join_series(struct pool *pool, const struct value *series)
{
    struct value *points = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < series->count; i++) {
        struct value *own = value_at(series, i);
        gallery_sort_points(own);
        for (size_t j = 0; j < own->count; j++)
            value_append(pool, points, value_at(own, j));
    }
    return points;
}

static bool is_finite(const struct value *cell)
{
    return cell_is_number(cell) && isfinite(value_number(cell, ""));
}

struct value *curve_points(struct pool *pool, const struct claim *curve,
                           const struct value *samples, struct error *error)
{
    const struct value *settings = curve->settings;
    if (curve->evaluations)
        return curve->evaluations;
    if (value_find(settings, "printed"))
        return printed_points(pool, settings);
    struct query_result answer;
    if (!ask_curve(pool, curve, samples, &answer, error) ||
        !check_columns(pool, curve, answer.columns, error))
        return NULL;

    struct value *series = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < answer.rows->count; i++) {
        const struct value *row = value_at(answer.rows, i);
        struct value *x = row_cell(row, value_text(settings, "x"));
        struct value *y = row_cell(row, "value");
        if (x->kind == VALUE_NULL || y->kind == VALUE_NULL)
            continue;
        if (!is_finite(x) || !is_finite(y)) {
            refuse_at(error, settings->origin, "the point (%s, %s) is not two numbers",
                      cell_text(pool, x), cell_text(pool, y));
            return NULL;
        }
        const char *label = fill_label(pool, value_text(settings, "label"), row);
        if (!row_cell(series, label))
            value_set(pool, series, label, value_new(pool, VALUE_LIST));
        value_append(pool, row_cell(series, label),
                     make_point(pool, label, curve->design ? "runs" : "formula", x, y, row));
    }
    if (series->count)
        return join_series(pool, series);
    refuse_at(error, settings->origin, "the curve has no point with a value");
    return NULL;
}
