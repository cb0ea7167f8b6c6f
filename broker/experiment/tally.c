#include "broker/experiment/tally.h"

#include "broker/experiment/agreement.h"
#include "lib/base/terminal.h"
#include "lib/results/rows.h"

struct counts {
    size_t claims, agree, disagree, fail, other_seeds;
};

static bool row_fails(const struct claim_row *row)
{
    return strcmp(row->cells[CELL_VERDICT], "fails") == 0;
}

static void add_row(struct counts *counts, const struct claim_row *row)
{
    counts->claims++;
    counts->agree += claim_row_agrees(row);
    counts->disagree += claim_row_disagrees(row);
    counts->fail += row_fails(row);
    counts->other_seeds += claim_row_has_other_seeds(row);
}

static const char *shown(struct pool *pool, const struct tally *tally, const char *text)
{
    return tally->markdown ? markdown_line(pool, text) : printable_text(pool, text);
}

static const char *shown_name(struct pool *pool, const struct tally *tally, size_t index)
{
    return pool_printf(pool, tally->markdown ? "`%s`" : "%s", tally->rows[index].name);
}

static void write_heading(struct buffer *out, const struct tally *tally, const char *heading)
{
    buffer_printf(out, tally->markdown ? "\n## %s\n\n" : "\n%s:\n", heading);
}

/* Appends a line for the claims of one kind, if there are any. */
static void count_kind(struct pool *pool, const struct tally *tally, const char *comparison,
                       const char *method, struct value *lines)
{
    struct counts counts = {0};
    for (size_t i = 0; i < tally->count; i++)
        if (strcmp(tally->rows[i].cells[CELL_COMPARED_WITH], comparison) == 0 &&
            strcmp(tally->rows[i].cells[CELL_METHOD], method) == 0)
            add_row(&counts, &tally->rows[i]);
    if (counts.claims == 0)
        return;
    const struct {
        const char *title;
        size_t count;
    } columns[] = {{"claims", counts.claims},
                   {"agree", counts.agree},
                   {"disagree", counts.disagree},
                   {"not judged", counts.claims - counts.agree - counts.disagree}};
    struct value *line = value_append(pool, lines, value_new(pool, VALUE_MAP));
    value_set(pool, line, claim_cell_titles[CELL_COMPARED_WITH], value_new_text(pool, comparison));
    value_set(pool, line, claim_cell_titles[CELL_METHOD], value_new_text(pool, method));
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        value_set(pool, line, columns[i].title, value_new_whole(pool, (int64_t)columns[i].count));
}

static void write_markdown_table(struct buffer *out, const struct value *lines)
{
    for (size_t i = 0; i < lines->count; i++) {
        const struct value *line = value_at(lines, i);
        for (size_t j = 0; i == 0 && j < line->count; j++)
            buffer_printf(out, "| %s %s", line->members[j].name, j + 1 < line->count ? "" : "|\n");
        for (size_t j = 0; i == 0 && j < line->count; j++)
            buffer_printf(out, "|---%s", j + 1 < line->count ? "" : "|\n");
        for (size_t j = 0; j < line->count; j++)
            buffer_printf(out, "| %s ", cell_text(out->pool, value_at(line, j)));
        buffer_printf(out, "|\n");
    }
}

static void write_kinds(struct buffer *out, const struct tally *tally)
{
    struct value *lines = value_new(out->pool, VALUE_LIST);
    for (const struct choice *comparison = comparisons; comparison->name; comparison++)
        for (const struct choice *method = methods; method->name; method++)
            count_kind(out->pool, tally, comparison->help, method->help, lines);
    if (tally->markdown)
        write_markdown_table(out, lines);
    else
        rows_write_table(out, lines);
}

/* These pick the text by which rows are grouped. NULL leaves a row out. */
typedef const char *(*grouping)(const struct claim_row *row);

static const char *by_cause(const struct claim_row *row)
{
    if (!claim_row_disagrees(row))
        return NULL;
    return *row->cause ? row->cause : "The cause is not known.";
}

static const char *by_oracle(const struct claim_row *row)
{
    return *row->oracle ? row->oracle : NULL;
}

static const char *by_analysis(const struct claim_row *row)
{
    return *row->analysis ? row->analysis : NULL;
}

/* Returns the first row from `start` on that is in the group, or the number of rows. */
static size_t next_in_group(const struct tally *tally, grouping by, const char *group, size_t start)
{
    while (start < tally->count &&
           !(by(&tally->rows[start]) && strcmp(by(&tally->rows[start]), group) == 0))
        start++;
    return start;
}

/* Returns the text of the group that this row is the first of, or NULL. */
static const char *group_opened_by(const struct tally *tally, grouping by, size_t index)
{
    const char *group = by(&tally->rows[index]);
    return group && next_in_group(tally, by, group, 0) == index ? group : NULL;
}

static void write_disagreements(struct buffer *out, const struct tally *tally)
{
    struct pool *pool = out->pool;
    write_heading(out, tally, "Disagreements with the papers, by cause");
    for (size_t first = 0; first < tally->count; first++) {
        const char *cause = group_opened_by(tally, by_cause, first);
        if (!cause)
            continue;
        buffer_printf(out, "- %s\n", shown(pool, tally, cause));
        for (size_t i = first; i < tally->count; i = next_in_group(tally, by_cause, cause, i + 1))
            buffer_printf(out, "  - %s: paper %s; motebed %s\n", shown_name(pool, tally, i),
                          shown(pool, tally, tally->rows[i].cells[CELL_PAPER]),
                          shown(pool, tally, tally->rows[i].cells[CELL_MEASURED]));
    }
}

static void write_failures(struct buffer *out, const struct tally *tally)
{
    struct pool *pool = out->pool;
    write_heading(out, tally, "Claims that fail");
    for (size_t i = 0; i < tally->count; i++) {
        const struct claim_row *row = &tally->rows[i];
        if (row_fails(row))
            buffer_printf(out, "- %s gave %s%s%s\n", shown_name(pool, tally, i),
                          shown(pool, tally, row->cells[CELL_MEASURED]),
                          *row->cells[CELL_ACCEPT] ? "; its band is " : "",
                          shown(pool, tally, row->cells[CELL_ACCEPT]));
    }
}

void tally_write(struct buffer *out, const struct tally *tally)
{
    struct counts all = {0};
    for (size_t i = 0; i < tally->count; i++)
        add_row(&all, &tally->rows[i]);
    buffer_printf(out,
                  "Claims: %zu. Agree with the paper: %zu. Disagree: %zu. Not judged against a "
                  "paper: %zu. Fail: %zu.\n",
                  all.claims, all.agree, all.disagree, all.claims - all.agree - all.disagree,
                  all.fail);
    if (all.other_seeds)
        buffer_printf(out, "Run on other seeds than their own, and so only a trial: %zu.\n",
                      all.other_seeds);
    buffer_printf(out, "\n");
    write_kinds(out, tally);
    if (all.disagree)
        write_disagreements(out, tally);
    if (all.fail)
        write_failures(out, tally);
}

static void write_assumption(struct buffer *out, const struct tally *tally, grouping by,
                             const char *label)
{
    for (size_t first = 0; first < tally->count; first++) {
        const char *text = group_opened_by(tally, by, first);
        if (!text)
            continue;
        buffer_printf(out, "- %s: %s (", label, shown(out->pool, tally, text));
        for (size_t i = first; i < tally->count; i = next_in_group(tally, by, text, i + 1))
            buffer_printf(out, "%s%s", i == first ? "" : ", ", shown_name(out->pool, tally, i));
        buffer_printf(out, ")\n");
    }
}

void tally_write_assumptions(struct buffer *out, const struct tally *tally)
{
    write_assumption(out, tally, by_oracle, "Oracle");
    write_assumption(out, tally, by_analysis, "Analysis in place of a protocol");
}
