/* The report on the outcomes of `motebed reproduce`. */
#include "lib/base/parse.h"
#include "lib/report/gnuplot.h"
#include "lib/report/html.h"
#include "lib/report/report.h"
#include "lib/results/rows.h"

#include <math.h>

static const char *const verdicts[] = {"reproduces", "differs as explained", "fails", "reported"};

static double number_in(const struct value *cell)
{
    double number;
    if (cell_is_number(cell))
        return value_number(cell, "");
    return cell && cell->kind == VALUE_TEXT && parse_number(cell->text, &number) ? number : NAN;
}

static void write_agreement(struct buffer *out, const struct value *outcomes)
{
    struct pool *pool = out->pool;
    struct buffer list = {.pool = pool};
    size_t agree = 0;
    size_t disagree = 0;
    for (size_t i = 0; i < outcomes->count; i++) {
        const struct value *outcome = value_at(outcomes, i);
        if (value_find(outcome, "agrees_with_paper")->kind == VALUE_NULL)
            continue;
        if (value_flag(outcome, "agrees_with_paper")) {
            agree++;
            continue;
        }
        disagree++;
        const char *cause = value_find(outcome, "cause")->text;
        html_element(&list, "li",
                     pool_printf(pool, "%s disagrees: paper %s; motebed %s. %s",
                                 value_text(outcome, "name"), value_text(outcome, "paper"),
                                 estimate_text(pool, value_find(outcome, "mean"),
                                               value_find(outcome, "ci95")),
                                 cause ? cause : "The cause is not known."));
    }
    buffer_printf(out, "<h2>Against the papers</h2>\n<div class=tiles>\n");
    html_tile(out, pool_printf(pool, "%zu", agree), "agree");
    html_tile(out, pool_printf(pool, "%zu", disagree), "disagree");
    html_tile(out, pool_printf(pool, "%zu", outcomes->count - agree - disagree), "not judged");
    buffer_printf(out, "</div>\n<ul>\n%s</ul>\n", buffer_text(&list));
}

static void write_findings(struct buffer *out, const struct value *outcomes)
{
    buffer_printf(out, "<h2>Findings</h2>\n<div class=tiles>\n");
    for (size_t i = 0; i < COUNT_OF(verdicts); i++) {
        size_t count = 0;
        for (size_t j = 0; j < outcomes->count; j++)
            count += value_is(value_at(outcomes, j), "verdict", verdicts[i]);
        html_tile(out, pool_printf(out->pool, "%zu", count), verdicts[i]);
    }
    buffer_printf(out, "</div>\n<ul>\n");
    static const char *const remarks[] = {"problem", "explanation"};
    for (size_t i = 0; i < outcomes->count; i++) {
        const struct value *outcome = value_at(outcomes, i);
        if (value_is(outcome, "verdict", "reproduces") || value_is(outcome, "verdict", "reported"))
            continue;
        struct buffer line = {.pool = out->pool};
        buffer_printf(&line, "%s %s.", value_text(outcome, "name"), value_text(outcome, "verdict"));
        for (size_t j = 0; j < COUNT_OF(remarks); j++)
            if (value_find(outcome, remarks[j])->text)
                buffer_printf(&line, " %s", value_text(outcome, remarks[j]));
        html_element(out, "li", buffer_text(&line));
    }
    buffer_printf(out, "</ul>\n");
}

/* Plots motebed's mean as a percentage of the paper's value and of the claim's reference value,
 * where those are numbers. */
static void add_ratios(struct chart *chart, const struct value *outcome)
{
    static const char *const others[] = {"paper", "reference"};
    double row = NAN;
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        double scale = 100 / number_in(value_find(outcome, others[i]));
        double ratio = scale * number_in(value_find(outcome, "mean"));
        if (isfinite(ratio) && isnan(row))
            row = chart_add_row(chart, value_text(outcome, "name"));
        chart_add(chart, pool_printf(chart->pool, "against the %s", others[i]), STROKE_DOTS,
                  (struct datum){.x = row + (i ? 0.15 : -0.15),
                                 .y = ratio,
                                 .spread = fabs(scale) * number_in(value_find(outcome, "ci95"))});
    }
}

static struct value *table_row(struct pool *pool, const struct value *outcome)
{
    static const char *const columns[] = {"name",   "about", "paper",   "reference",     "motebed",
                                          "accept", "seeds", "verdict", "compared_with", "method"};
    const char *ours =
        estimate_text(pool, value_find(outcome, "mean"), value_find(outcome, "ci95"));
    struct value *row = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        struct value *cell = value_find(outcome, columns[i]);
        value_set(pool, row, columns[i], cell ? cell : value_new_text(pool, ours));
    }
    return row;
}

static void write_claim_settings(struct buffer *out, const char *name, const struct value *settings)
{
    static const char *const keys[] = {"scenario", "where",  "metric", "query",
                                       "sql",      "row",    "column", "across",
                                       "model",    "result", "oracle", "analysis"};
    buffer_printf(out, "%s\n", name);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const struct value *given = row_cell(row_cell(settings, name), keys[i]);
        if (given)
            buffer_printf(out, "  %s: %s\n", keys[i], cell_text(out->pool, given));
    }
}

/* Writes the group of claims that begins at `first`. Returns the index at which the next begins. */
static size_t write_group(struct buffer *out, const struct value *outcomes,
                          const struct value *settings, size_t first, bool draw,
                          struct value *warnings)
{
    struct pool *pool = out->pool;
    const char *group = value_text(value_at(outcomes, first), "group");
    struct chart chart = {.pool = pool,
                          .kind = CHART_ROWS,
                          .x_label = "",
                          .y_label = "motebed's figure (% of the other)",
                          .zoomed = true};
    APPEND(pool, chart.reference_lines, chart.reference_line_count,
           (struct reference_line){"", 100});
    struct value *rows = value_new(pool, VALUE_LIST);
    struct buffer queries = {.pool = pool};
    size_t end = first;
    for (; end < outcomes->count && value_is(value_at(outcomes, end), "group", group); end++) {
        const struct value *outcome = value_at(outcomes, end);
        add_ratios(&chart, outcome);
        value_append(pool, rows, table_row(pool, outcome));
        write_claim_settings(&queries, value_text(outcome, "name"), settings);
    }
    struct error error;
    html_element(out, "h2", group);
    if (draw && chart.curve_count && !html_picture(out, &chart, chart.y_label, &error))
        append_warning(pool, warnings, "%s: %s", group, error.message);
    html_table(out, rows);
    for (size_t i = first; i < end; i++) {
        const struct value *outcome = value_at(outcomes, i);
        if (value_find(outcome, "note")->text)
            html_element(out, "p class=subtitle",
                         pool_printf(pool, "%s: %s", value_text(outcome, "name"),
                                     value_text(outcome, "note")));
    }
    buffer_printf(out, "<details><summary>The queries behind them</summary>\n");
    html_element(out, "pre", buffer_text(&queries));
    buffer_printf(out, "</details>\n");
    return end;
}

void report_write_claims(struct buffer *out, const struct value *outcomes,
                         const struct value *settings, bool quick, struct value *warnings)
{
    html_open(out, "The papers' claims, put to the test",
              "Each number of motebed's is a mean over the seeds, with its 95 % interval.");
    if (quick)
        html_element(out, "p class=notice",
                     "Only the first few seeds were run, and the bands are meant for them all.");
    struct error error;
    bool draw = gnuplot_check(out->pool, &error);
    if (!draw) {
        append_warning(out->pool, warnings, "no figures: %s", error.message);
        html_element(out, "p class=notice", error.message);
    }
    write_agreement(out, outcomes);
    write_findings(out, outcomes);
    for (size_t first = 0; first < outcomes->count;)
        first = write_group(out, outcomes, settings, first, draw, warnings);
    html_close(out);
}
