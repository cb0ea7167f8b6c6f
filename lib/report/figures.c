#include "lib/report/figures.h"

#include "lib/base/assets.h"
#include "lib/base/sort.h"
#include "lib/results/rows.h"
#include "lib/settings/document.h"
#include "lib/settings/resolve.h"

#include <math.h>

enum { CURVE_LIMIT = 8, REFERENCE_LINE_LIMIT = 6 };

/* In the order of enum chart_kind. */
static const struct choice kinds[] = {{"plot"}, {"rows"}, {"map"}, {0}};

static const struct key curve_keys[] = {
    {"column", KEY_TEXT, .required = true},
    {"label", KEY_TEXT},
    {"stroke", KEY_CHOICE, .fallback = "line", .choices = stroke_choices},
    {"spread", KEY_TEXT},
    {"optional", KEY_FLAG, .fallback = "false"},
    {0},
};

static const struct key figure_keys[] = {
    {"title", KEY_TEXT, .required = true},
    {"caption", KEY_TEXT, .required = true},
    {"when", KEY_TEXT, .fallback = "1"},
    {"query", KEY_TEXT, SHAPE_LIST, .required = true},
    {"set", KEY_TEXT},
    {"sample", KEY_TEXT, SHAPE_LIST},
    {"kind", KEY_CHOICE, .fallback = "plot", .choices = kinds},
    {"x", KEY_TEXT},
    {"x_label", KEY_TEXT},
    {"y_label", KEY_TEXT, .required = true},
    {"percent", KEY_FLAG, .fallback = "false"},
    {"curves", KEY_SECTION, SHAPE_LIST, .required = true, .keys = curve_keys},
    {"compare", KEY_SECTION, .keys = curve_keys},
    {0},
};

struct value *figures_read(struct pool *pool, struct error *error)
{
    struct resolver resolver = {
        .pool = pool, .folder = "", .warnings = value_new(pool, VALUE_LIST)};
    struct value *entries = value_new(pool, VALUE_LIST);
    for (const struct asset *file = NULL; (file = asset_next_in(file, "figures"));) {
        struct value *entry =
            document_parse(pool, file->text, (struct origin){file->path, 1}, error);
        entry = entry ? resolve_document(&resolver, entry, figure_keys, error) : NULL;
        if (!entry)
            return NULL;
        const char *name = asset_name(file);
        name += strspn(name, "0123456789-");
        value_set(pool, entry, "name",
                  value_new_text(pool, pool_copy(pool, name, strcspn(name, "."))));
        value_append(pool, entries, entry);
    }
    return entries;
}

double figure_number(const struct value *row, const char *column)
{
    const struct value *cell = row_cell(row, column);
    return cell_is_number(cell) ? value_number(cell, "") : NAN;
}

/* Shortens storage.replicas to "replicas", unless the name of another cell contains that word. */
static const char *short_name(const struct value *row, size_t count, size_t index)
{
    const char *name = row->members[index].name;
    const char *ending = strrchr(name, '.');
    for (size_t i = 0; ending && i < count; i++)
        if (i != index && strstr(row->members[i].name, ending + 1))
            return name;
    return ending ? ending + 1 : name;
}

const char *figure_label(struct pool *pool, const struct value *row, size_t count,
                         const char *except)
{
    struct buffer label = {.pool = pool};
    for (size_t i = 0; i < count; i++)
        if (!except || strcmp(row->members[i].name, except) != 0)
            buffer_printf(&label, "%s%s=%s", label.size ? " " : "", short_name(row, count, i),
                          cell_text(pool, value_at(row, i)));
    return buffer_text(&label);
}

static const char *text_or(const struct value *map, const char *name, const char *otherwise)
{
    return value_find(map, name) ? value_text(map, name) : otherwise;
}

static int choice_index(const struct value *map, const char *name, const struct choice *choices)
{
    int index = 0;
    while (!value_is(map, name, choices[index].name))
        index++;
    return index;
}

/* Evaluates the figure's `set`, which gives values to its queries' parameters. Returns NULL if the
 * figure does not apply. A sweep takes the values from the first finished run that meets `when`. */
static const struct value *read_settings(const struct report_scope *scope,
                                         const struct value *entry)
{
    struct pool *pool = scope->database->pool;
    if (scope->means && !value_find(entry, "compare"))
        return NULL;
    const struct value *rows = database_query(
        scope->database,
        pool_printf(pool, "SELECT %s FROM scope WHERE %s AND (%s) ORDER BY id LIMIT 1",
                    text_or(entry, "set", "id"), scope->means ? "status = 'finished'" : "id = :run",
                    value_text(entry, "when")),
        run_parameters(pool, scope->run_id));
    return rows->count ? value_at(rows, 0) : NULL;
}

/* Looks up the figure's queries and sets their parameters. The assignments go to the first query,
 * and the others copy its value of any parameter that they share with it. */
static bool find_queries(struct pool *pool, const struct value *names, const struct value *settings,
                         const struct value *assignments, struct figure *figure,
                         struct error *error)
{
    figure->queries = NEW_ARRAY(pool, struct sql_query, names->count);
    for (size_t i = 0; i < (figure->averaged ? 1 : names->count); i++) {
        struct sql_query *query = &figure->queries[figure->query_count++];
        if (!query_find(pool, value_at(names, i)->text, query, error))
            return false;
        for (size_t j = 0; j < query->parameters->count; j++) {
            struct member *parameter = &query->parameters->members[j];
            struct value *given =
                i ? row_cell(figure->queries[0].parameters, parameter->name) : NULL;
            given = given ? given : row_cell(settings, parameter->name);
            parameter->value = given ? given : parameter->value;
        }
        for (size_t j = 0; i == 0 && j < value_count(assignments); j++)
            if (!query_set(pool, query, value_at(assignments, j)->text, error))
                return false;
    }
    return true;
}

/* Speeds up a large run's figure by shadowing each of the tables with a temporary view that keeps
 * one item in N, chosen by a hash of its id. Returns N. */
static int64_t start_sampling(const struct report_scope *scope, const struct value *tables)
{
    struct database *database = scope->database;
    if (!tables || scope->copy_limit == 0)
        return 1;
    int64_t copies = DATABASE_RUN(database,
                                  "SELECT total(value) FROM metrics WHERE name = 'copies.stored' "
                                  "AND ?1 IN (0, run_id)",
                                  SQL_WHOLE(scope->run_id));
    int64_t one_in = copies / (int64_t)scope->copy_limit + 1;
    for (size_t i = 0; one_in > 1 && i < tables->count; i++) {
        const char *table = value_at(tables, i)->text;
        database_query(database,
                       pool_printf(database->pool,
                                   "CREATE TEMP VIEW %s AS SELECT * FROM main.%s "
                                   "WHERE (%s + 7919 * run_id) %% 2147483647 * 950706376"
                                   " %% 2147483647 < %lld",
                                   table, table, strcmp(table, "items") == 0 ? "id" : "item_id",
                                   (long long)(2147483647 / one_in)),
                       NULL);
    }
    return one_in;
}

static void stop_sampling(struct database *database, const struct value *tables)
{
    for (size_t i = 0; i < value_count(tables); i++)
        database_query(
            database,
            pool_printf(database->pool, "DROP VIEW IF EXISTS temp.%s", value_at(tables, i)->text),
            NULL);
}

static int compare_y_descending(const void *a, const void *b)
{
    double first = ((const struct datum *)a)->y;
    double second = ((const struct datum *)b)->y;
    return (first < second) - (first > second);
}

/* Sorts each curve from high to low, and makes x the rank, from 1. */
static void rank_curves(struct chart *chart)
{
    for (size_t i = 0; i < chart->curve_count; i++) {
        struct curve *curve = &chart->curves[i];
        stable_sort(curve->data, curve->count, sizeof *curve->data, compare_y_descending);
        for (size_t j = 0; j < curve->count; j++)
            curve->data[j].x = (double)j + 1;
    }
}

/* Adds the curve if the answer has its column. */
static void add_curve(struct chart *chart, const struct value *entry, const struct value *curve,
                      const struct value *rows)
{
    double scale = value_flag(entry, "percent") ? 100 : 1;
    const char *x = text_or(entry, "x", NULL);
    bool wanted = !value_flag(curve, "optional");
    for (size_t i = 0; !wanted && i < rows->count; i++)
        wanted = figure_number(value_at(rows, i), value_text(curve, "column")) > 0;
    for (size_t i = 0; wanted && i < rows->count; i++) {
        const struct value *row = value_at(rows, i);
        struct datum datum = {.x = x ? figure_number(row, x) : 0,
                              .y = scale * figure_number(row, value_text(curve, "column")),
                              .spread = scale * figure_number(row, text_or(curve, "spread", ""))};
        if (chart->kind == CHART_MAP)
            datum = (struct datum){.x = datum.x, .y = figure_number(row, "y"), .shade = datum.y};
        if (chart->kind == CHART_ROWS && isfinite(datum.y))
            datum.x = chart_add_row(chart, pool_printf(chart->pool, "%s: %.3g%s",
                                                       cell_text(chart->pool, row_cell(row, x)),
                                                       datum.y, scale > 1 ? " %" : ""));
        chart_add(chart, text_or(curve, "label", ""), stroke_chosen(curve, "stroke"), datum);
    }
}

/* Adds a curve for each combination of a sweep. In each row, the cells before the x column are the
 * combination's parameters. */
static void add_comparison(struct figure *figure, const struct value *entry,
                           const struct value *rows)
{
    struct chart *chart = &figure->chart;
    const char *x = value_text(entry, "x");
    const char *column = value_text(entry, "compare.column");
    const char *spread = pool_printf(chart->pool, "%s_ci95", column);
    double scale = value_flag(entry, "percent") ? 100 : 1;
    chart->y_label = text_or(entry, "compare.label", chart->y_label);
    if (value_find(entry, "compare.label") && strcmp(x, "time_s") == 0)
        figure->title = pool_printf(chart->pool, "%s over time", chart->y_label);
    for (size_t i = 0; i < rows->count; i++) {
        const struct value *row = value_at(rows, i);
        size_t parameters = 0;
        while (parameters < row->count && strcmp(row->members[parameters].name, x) != 0)
            parameters++;
        chart_add(chart, figure_label(chart->pool, row, parameters, NULL),
                  stroke_chosen(entry, "compare.stroke"),
                  (struct datum){.x = figure_number(row, x),
                                 .y = scale * figure_number(row, column),
                                 .spread = scale * figure_number(row, spread)});
    }
    figure->caption = "Means over the seeds, with their 95 % intervals.";
    if (chart->curve_count > CURVE_LIMIT)
        figure->caption = pool_printf(chart->pool, "%s These are the first %d of %zu combinations.",
                                      figure->caption, CURVE_LIMIT, chart->curve_count);
    chart->curve_count = MIN(chart->curve_count, CURVE_LIMIT);
}

static void add_faults(const struct report_scope *scope, struct chart *chart)
{
    const struct value *faults = database_query(
        scope->database,
        "SELECT cause, at_us / 1e6 AS at FROM faults WHERE run_id = :run"
        " AND cause NOT IN ('battery', 'churn', 'left') AND (cause != 'fire' OR ends_us NOT NULL)",
        run_parameters(chart->pool, scope->run_id));
    for (size_t i = 0; faults->count <= REFERENCE_LINE_LIMIT && i < faults->count; i++)
        APPEND(chart->pool, chart->reference_lines, chart->reference_line_count,
               (struct reference_line){value_text(value_at(faults, i), "cause"),
                                       value_number(value_at(faults, i), "at")});
}

static bool fill_chart(const struct report_scope *scope, const struct value *entry,
                       struct figure *figure, struct error *error)
{
    struct query_result answer;
    if (figure->averaged) {
        if (!query_average(scope->database, figure->queries, &answer, error))
            return false;
        add_comparison(figure, entry, answer.rows);
        return true;
    }
    const struct value *curves = value_find(entry, "curves");
    for (size_t i = 0; i < figure->query_count; i++) {
        if (!query_ask(scope->database, &figure->queries[i], scope->run_id, &answer, error))
            return false;
        for (size_t j = 0; j < curves->count; j++)
            add_curve(&figure->chart, entry, value_at(curves, j), answer.rows);
    }
    if (!value_find(entry, "x"))
        rank_curves(&figure->chart);
    if (value_is(entry, "x", "time_s"))
        add_faults(scope, &figure->chart);
    return true;
}

/* Replaces a mention of a parameter in a label, such as `:side`, with its value. */
static const char *fill_in(struct pool *pool, const char *text, const struct value *parameters)
{
    for (size_t i = 0; i < parameters->count; i++) {
        const char *mention = pool_printf(pool, ":%s", parameters->members[i].name);
        const char *at = strstr(text, mention);
        if (at)
            text = pool_printf(pool, "%.*s%s%s", (int)(at - text), text,
                               cell_text(pool, value_at(parameters, i)), at + strlen(mention));
    }
    return text;
}

bool figure_make(const struct report_scope *scope, const struct value *entry,
                 const struct value *assignments, struct figure *figure, struct error *error)
{
    struct pool *pool = scope->database->pool;
    struct chart *chart = &figure->chart;
    *figure = (struct figure){.name = value_text(entry, "name"),
                              .title = value_text(entry, "title"),
                              .caption = value_text(entry, "caption"),
                              .averaged = scope->means};
    *chart = (struct chart){.pool = pool,
                            .kind = (enum chart_kind)choice_index(entry, "kind", kinds),
                            .x_label = text_or(entry, "x_label", ""),
                            .y_label = value_text(entry, "y_label"),
                            .shade_label =
                                text_or(value_at(value_find(entry, "curves"), 0), "label", ""),
                            .percent = value_flag(entry, "percent")};
    const struct value *settings = read_settings(scope, entry);
    if (!settings)
        return database_ok(scope->database, error);
    if (!find_queries(pool, value_find(entry, "query"), settings, assignments, figure, error))
        return false;

    int64_t one_in = start_sampling(scope, value_find(entry, "sample"));
    bool filled = fill_chart(scope, entry, figure, error);
    stop_sampling(scope->database, value_find(entry, "sample"));
    chart->radius = figure_number(figure->queries[0].parameters, "radius");
    chart->side = figure_number(figure->queries[0].parameters, "side");
    chart->y_label = fill_in(pool, chart->y_label, figure->queries[0].parameters);
    if (one_in > 1)
        figure->caption =
            pool_printf(pool, "%s This is from one item in %lld; motebed plot uses them all.",
                        figure->caption, (long long)one_in);
    return filled;
}
