#include "lib/report/gallery.h"

#include "lib/base/sort.h"
#include "lib/report/html.h"
#include "lib/results/rows.h"

void gallery_write_csv(struct buffer *out, const struct exhibit *exhibit)
{
    const struct value *first = value_at(exhibit->points, 0);
    struct value *columns = value_new(out->pool, VALUE_LIST);
    for (size_t i = 0; i < first->count; i++)
        value_append(out->pool, columns, value_new_text(out->pool, first->members[i].name));
    rows_write_csv(out, columns, exhibit->points);
}

static int compare_x(const void *a, const void *b)
{
    double first = row_number(((const struct member *)a)->value, "x");
    double second = row_number(((const struct member *)b)->value, "x");
    return (first > second) - (first < second);
}

void gallery_sort_points(struct value *points)
{
    stable_sort(points->members, points->count, sizeof *points->members, compare_x);
}

/* Lays the points out with a row for each x, and a column for each series. */
static struct value *tabulate(struct pool *pool, const struct exhibit *exhibit)
{
    const struct value *points = exhibit->points;
    struct value *sorted = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < points->count; i++)
        value_append(pool, sorted, value_at(points, i));
    gallery_sort_points(sorted);
    struct value *rows = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < sorted->count; i++) {
        const struct value *point = value_at(sorted, i);
        const char *x = cell_text(pool, row_cell(point, "x"));
        struct value *row = row_cell(rows, x);
        if (!row) {
            row = value_set(pool, rows, x, value_new(pool, VALUE_MAP));
            value_set(pool, row, exhibit->chart.x_label, row_cell(point, "x"));
            for (size_t j = 0; j < points->count; j++)
                value_set(pool, row, value_text(value_at(points, j), "series"),
                          value_new(pool, VALUE_NULL));
        }
        const char *estimate = estimate_text(pool, row_cell(point, "y"), row_cell(point, "ci95"));
        value_set(pool, row, value_text(point, "series"), value_new_text(pool, estimate));
    }
    return rows;
}

static void write_remark(struct buffer *out, const struct exhibit *exhibit, const char *key,
                         const char *tag, const char *lead)
{
    const struct value *remark = value_find(exhibit->settings, key);
    if (remark)
        html_element(out, tag, pool_printf(out->pool, "%s%s", lead, remark->text));
}

static void write_provenance(struct buffer *out, const struct exhibit *exhibit)
{
    struct buffer text = {.pool = out->pool};
    if (exhibit->runs == 0)
        buffer_printf(&text, "Calculated, with no run");
    else
        buffer_printf(&text, "%zu run%s of ", exhibit->runs, exhibit->runs == 1 ? "" : "s");
    for (size_t i = 0; i < exhibit->scenarios->count; i++)
        buffer_printf(&text, "%s%s (seeds %s)", i ? " and " : "",
                      exhibit->scenarios->members[i].name, value_at(exhibit->scenarios, i)->text);
    const struct value *claims = value_find(exhibit->settings, "claims");
    for (size_t i = 0; i < value_count(claims); i++)
        buffer_printf(&text, "%s%s", i ? ", " : ". Claims: ", value_at(claims, i)->text);
    buffer_printf(out, "<p>");
    html_text(out, buffer_text(&text));
    /* A stem has no character that HTML or a URL would need escaped. */
    buffer_printf(out, ". <a href=\"%s.csv\">CSV</a>", exhibit->stem);
    if (!exhibit->is_table)
        buffer_printf(out, " <a href=\"%s.svg\">SVG</a>", exhibit->stem);
    buffer_printf(out, "</p>\n");
}

static void write_exhibit(struct buffer *out, const struct exhibit *exhibit)
{
    const char *about = value_text(exhibit->settings, "about");
    buffer_printf(out, "<figure id=\"%s\"%s>\n", exhibit->stem,
                  exhibit->is_table ? " class=wide" : "");
    html_element(out, "h3", pool_printf(out->pool, "%s: %s", exhibit->heading, about));
    if (exhibit->problem) {
        html_element(out, "p class=notice",
                     pool_printf(out->pool, "It could not be redrawn: %s", exhibit->problem));
        buffer_printf(out, "</figure>\n");
        return;
    }
    if (exhibit->is_table)
        html_table(out, tabulate(out->pool, exhibit));
    else
        html_svg(out, exhibit->picture, about);
    buffer_printf(out, "<figcaption>\n");
    write_remark(out, exhibit, "caption", "p", "");
    write_remark(out, exhibit, "differs", "p class=notice", "Differs from the paper. ");
    write_remark(out, exhibit, "oracle", "p", "Oracle: ");
    write_remark(out, exhibit, "analysis", "p", "Analysis: ");
    write_provenance(out, exhibit);
    buffer_printf(out, "</figcaption>\n</figure>\n");
}

/* Those that share an entry, and so a reason, share a line. */
static void write_listed(struct buffer *out, const struct exhibit *exhibits, size_t count)
{
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        const struct value *entry = exhibits[i].settings;
        if (!exhibit_is_listed(&exhibits[i]))
            continue;
        buffer_printf(out, "%s<li><b>", any ? "" : "<h3 class=listed>Not redrawn</h3>\n<ul>\n");
        any = true;
        html_text(out, exhibits[i].heading);
        while (i + 1 < count && exhibits[i + 1].settings == entry)
            html_text(out, pool_printf(out->pool, ", %s", exhibits[++i].heading));
        buffer_printf(out, ".</b> ");
        html_text(out, value_text(entry, "reason"));
        buffer_printf(out, "</li>\n");
    }
    buffer_printf(out, "%s", any ? "</ul>\n" : "");
}

static void write_section(struct buffer *out, const struct exhibit *exhibits, size_t count,
                          size_t id)
{
    html_element(out, pool_printf(out->pool, "h2 id=section-%zu", id),
                 value_text(exhibits->section, "title"));
    html_element(out, "p", value_text(exhibits->section, "source"));
    buffer_printf(out, "<div class=figures>\n");
    for (size_t i = 0; i < count; i++)
        if (!exhibit_is_listed(&exhibits[i]))
            write_exhibit(out, &exhibits[i]);
    buffer_printf(out, "</div>\n");
    write_listed(out, exhibits, count);
}

static void write_overview(struct buffer *out, const struct exhibit *exhibits, size_t count)
{
    size_t listed = 0;
    size_t failed = 0;
    size_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        listed += exhibit_is_listed(&exhibits[i]);
        failed += exhibits[i].problem != NULL;
        differing += !exhibits[i].problem && value_find(exhibits[i].settings, "differs");
    }
    struct pool *pool = out->pool;
    buffer_printf(out, "<div class=tiles>\n");
    html_tile(out, pool_printf(pool, "%zu", count - listed - failed),
              "figures, panels and tables redrawn");
    html_tile(out, pool_printf(pool, "%zu", differing),
              "of those differ from what the paper's text says");
    html_tile(out, pool_printf(pool, "%zu", listed), "not redrawn, each with its reason");
    if (failed)
        html_tile(out, pool_printf(pool, "%zu", failed), "failed");
    buffer_printf(out, "</div>\n<ul>\n");
    for (size_t i = 0; i < count; i++) {
        if (i && exhibits[i].section == exhibits[i - 1].section)
            continue;
        buffer_printf(out, "<li><a href=#section-%zu>", i);
        html_text(out, value_text(exhibits[i].section, "title"));
        buffer_printf(out, "</a></li>\n");
    }
    buffer_printf(out, "</ul>\n");
}

void gallery_write_index(struct buffer *out, const struct exhibit *exhibits, size_t count,
                         const char *notice)
{
    html_open(
        out, "The papers' figures, redrawn",
        "A measured curve is a mean over seeds, and its bars or its band are the 95 % "
        "interval. Open black marks and dotted level lines are numbers that the paper prints. "
        "We worked from the papers' texts, without their graphs, so a figure that is not flagged "
        "may still differ from the printed one.");
    buffer_printf(out, "<p></p>\n");
    if (notice)
        html_element(out, "p class=notice", notice);
    write_overview(out, exhibits, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && exhibits[end].section == exhibits[first].section)
            end++;
        write_section(out, exhibits + first, end - first, first);
    }
    html_close(out);
}
