#include "lib/report/report.h"

#include "lib/base/assets.h"
#include "lib/base/json.h"
#include "lib/report/comparison.h"
#include "lib/report/field_view.h"
#include "lib/report/gnuplot.h"
#include "lib/report/html.h"
#include "lib/results/means.h"
#include "lib/results/rows.h"
#include "lib/results/status.h"

struct report_page {
    struct buffer *out;
    struct pool *pool;
    const struct report_scope *scope;
    struct value *warnings;
};

static struct value *ask(const struct report_page *page, const char *sql)
{
    return database_query(page->scope->database, sql,
                          run_parameters(page->pool, page->scope->run_id));
}

static void write_notice(const struct report_page *page, const char *text)
{
    html_element(page->out, "p class=notice", text);
}

static void write_query(const struct report_page *page, const struct sql_query *query,
                        bool averaged)
{
    struct buffer text = {.pool = page->pool};
    buffer_printf(&text, "$ motebed query %s %s", page->scope->operands, query->name);
    for (size_t i = 0; i < query->parameters->count; i++) {
        const struct member *parameter = &query->parameters->members[i];
        buffer_printf(&text, " %s=%s", parameter->name,
                      json_text(page->pool, parameter->value, JSON_COMPACT));
    }
    buffer_printf(&text, "%s\n\n%s", averaged ? " --mean" : "", query->sql);
    html_element(page->out, "pre", buffer_text(&text));
}

static void write_figure(const struct report_page *page, const struct figure *figure)
{
    if (figure->chart.curve_count == 0)
        return;
    struct error error;
    buffer_printf(page->out, "<figure id=\"figure-%s\">\n", figure->name);
    html_element(page->out, "h3", figure->title);
    if (!html_picture(page->out, &figure->chart, figure->title, &error))
        append_warning(page->pool, page->warnings, "%s: %s", figure->name, error.message);
    html_element(page->out, "figcaption", figure->caption);
    buffer_printf(page->out, "<details><summary>The query behind it</summary>\n");
    for (size_t i = 0; i < figure->query_count; i++)
        write_query(page, &figure->queries[i], figure->averaged);
    html_element(page->out, "pre",
                 pool_printf(page->pool, "$ motebed plot %s %s -o %s.pdf", page->scope->operands,
                             figure->name, figure->name));
    buffer_printf(page->out, "</details>\n</figure>\n");
}

/* `metrics` are those to compare in a sweep, or NULL. */
static void write_figures(const struct report_page *page, const struct value *metrics)
{
    struct error error;
    buffer_printf(page->out, "<h2>Figures</h2>\n");
    const struct value *entries =
        gnuplot_check(page->pool, &error) ? figures_read(page->pool, &error) : NULL;
    if (!entries) {
        append_warning(page->pool, page->warnings, "no figures: %s", error.message);
        write_notice(page,
                     pool_printf(page->pool, "%s. Then write this report again.", error.message));
        return;
    }
    buffer_printf(page->out, "<div class=figures>\n");
    size_t size_before = page->out->size;
    for (size_t i = 0; i < value_count(metrics); i++) {
        struct figure figure =
            comparison_figure(page->scope, value_text(value_at(metrics, i), "name"));
        write_figure(page, &figure);
    }
    for (size_t i = 0; i < entries->count; i++) {
        struct figure figure;
        if (figure_make(page->scope, value_at(entries, i), NULL, &figure, &error)) {
            write_figure(page, &figure);
        } else {
            append_warning(page->pool, page->warnings, "%s: %s", figure.name, error.message);
            write_notice(page, pool_printf(page->pool, "%s: %s", figure.title, error.message));
        }
    }
    if (page->out->size == size_before)
        html_element(page->out, "p", "There is nothing to draw.");
    buffer_printf(page->out, "</div>\n");
}

static void write_status(const struct report_page *page, const struct value *run)
{
    static const struct {
        const char *status, *words;
    } notices[] = {
        {"running", "is still running, and had come to"},
        {"abandoned", "was abandoned: its broker is gone, and last recorded"},
        {"interrupted", "was interrupted at"},
        {"failed", "failed, and ended at"},
    };
    const char *status = run_status(page->pool, run);
    const char *message = value_find(run, "message")->text;
    for (size_t i = 0; i < COUNT_OF(notices); i++)
        if (strcmp(status, notices[i].status) == 0)
            write_notice(page, pool_printf(page->pool,
                                           "This run %s %.9g s of %.9g s. The report covers that "
                                           "much. %s",
                                           notices[i].words, to_seconds(value_whole(run, "now_us")),
                                           to_seconds(value_whole(run, "duration_us")),
                                           message ? message : ""));
}

static void write_findings(const struct report_page *page)
{
    const struct value *findings = ask(page, asset_text("lib/report/findings.sql"));
    buffer_printf(page->out, "<h2>Findings</h2>\n<div class=tiles>\n");
    for (size_t i = 0; i < findings->count; i++) {
        const struct value *finding = value_at(findings, i);
        if (value_find(finding, "number")->text)
            html_tile(page->out, value_text(finding, "number"), value_text(finding, "label"));
    }
    buffer_printf(page->out, "</div>\n<ul>\n");
    for (size_t i = 0; i < findings->count; i++)
        if (value_find(value_at(findings, i), "sentence")->text)
            html_element(page->out, "li", value_text(value_at(findings, i), "sentence"));
    buffer_printf(page->out, "</ul>\n");
}

static void write_folded_table(const struct report_page *page, const char *title, const char *sql)
{
    const struct value *rows = ask(page, sql);
    if (rows->count == 0)
        return;
    buffer_printf(page->out, "<details><summary>%s</summary>\n", title);
    html_table(page->out, rows);
    buffer_printf(page->out, "</details>\n");
}

static void write_run(const struct report_page *page, const struct value *run)
{
    const char *digest = value_find(run, "digest")->text;
    html_open(page->out, value_text(run, "name"),
              pool_printf(page->pool, "Scheme %s, seed %lld, %.9g s of virtual time%s%s.",
                          cell_text(page->pool, value_find(run, "scheme")),
                          (long long)value_whole(run, "seed"),
                          to_seconds(value_whole(run, "now_us")), digest ? ", digest " : "",
                          digest ? digest : ""));
    write_status(page, run);
    write_findings(page);
    if (ask(page, "SELECT 1 FROM sweep_runs WHERE run_id = :run AND detail != 'full'")->count)
        write_notice(page, "The sweep did not keep this run's nodes and copies, so the field and "
                           "some figures are missing. --detail full keeps them.");
    field_view_write(page->out, page->scope->database, page->scope->run_id);
    write_figures(page, NULL);
    buffer_printf(page->out, "<h2>For the record</h2>\n");
    write_folded_table(page, "Every metric",
                       "SELECT name AS metric, value FROM metrics WHERE run_id = :run ORDER BY 1");
    write_folded_table(page, "Every setting",
                       "SELECT replace(substr(fullkey, 3), '\"', '') AS setting, atom AS value "
                       "FROM runs, json_tree(scenario) WHERE runs.id = :run AND atom NOT NULL "
                       "LIMIT 2000");
}

static void write_combinations(const struct report_page *page, const struct value *metrics)
{
    struct pool *pool = page->pool;
    const struct value *combinations = value_find(page->scope->means, "combinations");
    struct value *rows = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < combinations->count; i++) {
        const struct value *combination = value_at(combinations, i);
        struct value *row = value_append(pool, rows, value_new(pool, VALUE_MAP));
        value_set(pool, row, "combination", value_find(combination, "combination"));
        value_set(pool, row, "runs", value_find(combination, "runs"));
        for (size_t j = 0; j < metrics->count; j++) {
            const char *metric = value_text(value_at(metrics, j), "name");
            value_set(pool, row, metric,
                      value_new_text(pool, mean_text(pool, combination, metric)));
        }
    }
    buffer_printf(page->out, "<h2>Combinations</h2>\n");
    html_table(page->out, rows);
}

static void write_sweep(const struct report_page *page)
{
    const struct value *means = page->scope->means;
    const struct value *first = ask(page, "SELECT name FROM runs ORDER BY id LIMIT 1");
    long long finished = value_whole(means, "finished");
    long long planned = value_whole(means, "planned");
    html_open(page->out,
              first->count ? value_text(value_at(first, 0), "name") : page->scope->database->path,
              pool_printf(page->pool,
                          "A sweep. Combinations: %zu. Runs: %lld. Numbers are means over the "
                          "seeds, with their 95 %% intervals.",
                          value_find(means, "combinations")->count, finished));
    if (planned == 0)
        write_notice(page, "This database holds no runs yet.");
    else if (finished < planned)
        write_notice(page, pool_printf(page->pool,
                                       "Only %lld of %lld runs have finished, and the report "
                                       "covers those.",
                                       finished, planned));
    write_folded_table(page, "The runs that began and did not finish",
                       "SELECT id AS run, seed, status, message FROM runs "
                       "WHERE status != 'finished' LIMIT 1000");
    if (finished == 0)
        return;

    const struct value *metrics = comparison_metrics(page->scope);
    buffer_printf(page->out, "<h2>Findings</h2>\n<ul>\n");
    for (size_t i = 0; i < metrics->count; i++)
        html_element(page->out, "li",
                     comparison_finding(page->scope, value_text(value_at(metrics, i), "name")));
    buffer_printf(page->out, "</ul>\n");
    write_figures(page, metrics);
    write_combinations(page, metrics);
    html_element(page->out, "p class=subtitle",
                 "For one run's field and figures, add --run and its id.");
}

bool report_write(struct buffer *out, const struct report_scope *scope, struct value *warnings,
                  struct error *error)
{
    struct report_page page = {.out = out, .pool = out->pool, .scope = scope, .warnings = warnings};
    const struct value *runs = ask(&page, "SELECT * FROM scope WHERE id = :run");
    if (runs->count)
        write_run(&page, value_at(runs, 0));
    else if (scope->means)
        write_sweep(&page);
    html_close(out);
    return database_ok(scope->database, error);
}
