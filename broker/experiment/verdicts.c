#include "broker/experiment/verdicts.h"

#include "broker/experiment/tally.h"
#include "lib/base/terminal.h"
#include "lib/results/rows.h"

#define MARKER "<!-- `motebed reproduce --page` writes all that follows. -->\n"

size_t verdicts_count(const struct value *outcomes, const char *verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < outcomes->count; i++)
        count += value_is(value_at(outcomes, i), "verdict", verdict);
    return count;
}

static void write_table(struct buffer *out, const struct tally *tally)
{
    struct pool *pool = out->pool;
    struct value *lines = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < tally->count; i++) {
        const struct claim_row *row = &tally->rows[i];
        struct value *line = value_append(pool, lines, value_new(pool, VALUE_MAP));
        value_set(pool, line, "claim", value_new_text(pool, row->name));
        for (size_t j = CELL_PAPER; j < CELL_COUNT; j++)
            value_set(pool, line, claim_cell_titles[j],
                      value_new_text(pool, *row->cells[j] ? row->cells[j] : "-"));
    }
    rows_write_table(out, lines);
}

void verdicts_write(struct buffer *out, const struct value *outcomes)
{
    struct pool *pool = out->pool;
    struct claim_row *rows = NEW_ARRAY(pool, struct claim_row, outcomes->count);
    for (size_t i = 0; i < outcomes->count; i++)
        rows[i] = claim_row_of(pool, value_at(outcomes, i));
    struct tally tally = {.rows = rows, .count = outcomes->count};
    tally_write(out, &tally);
    buffer_printf(out, "\n");
    write_table(out, &tally);

    struct buffer assumptions = {.pool = pool};
    tally_write_assumptions(&assumptions, &tally);
    buffer_printf(out, "%s%s", assumptions.size ? "\n" : "", buffer_text(&assumptions));
    for (size_t i = 0; i < tally.count; i++)
        if (*rows[i].remarks)
            buffer_printf(out, "\n%s: %s\n", rows[i].name, printable_text(pool, rows[i].remarks));
    buffer_printf(out, "\nreproduces: %zu, differs as explained: %zu, fails: %zu, reported: %zu\n",
                  verdicts_count(outcomes, "reproduces"),
                  verdicts_count(outcomes, "differs as explained"),
                  verdicts_count(outcomes, "fails"), verdicts_count(outcomes, "reported"));
}

/* Takes the claim's row from the outcomes, or else from the page. */
static bool latest_row(struct pool *pool, const struct claim *claim, const struct value *outcomes,
                       const char *page, struct claim_row *row)
{
    for (size_t i = 0; i < outcomes->count; i++)
        if (value_is(value_at(outcomes, i), "name", claim->name)) {
            *row = claim_row_of(pool, value_at(outcomes, i));
            return true;
        }
    return claim_row_find(pool, page, claim, row);
}

static void write_group(struct buffer *out, const struct value *group, const struct tally *tally)
{
    struct pool *pool = out->pool;
    buffer_printf(out, "\n## %s\n\n%s\n\n| claim |",
                  markdown_line(pool, value_text(group, "title")),
                  markdown_line(pool, value_text(group, "source")));
    for (size_t i = 0; i < CELL_COUNT; i++)
        buffer_printf(out, " %s |", claim_cell_titles[i]);
    buffer_printf(out, "\n|---|");
    for (size_t i = 0; i < CELL_COUNT; i++)
        buffer_printf(out, "---|");
    buffer_printf(out, "\n");
    struct buffer notes = {.pool = pool};
    tally_write_assumptions(&notes, tally);
    for (size_t i = 0; i < tally->count; i++)
        claim_row_write(out, &notes, &tally->rows[i]);
    buffer_printf(out, "%s%s", notes.size ? "\n" : "", buffer_text(&notes));
}

void verdicts_write_page(struct buffer *out, const char *before, const struct claims *claims,
                         const struct value *outcomes)
{
    struct pool *pool = out->pool;
    const char *marker = strstr(before, MARKER);
    struct claim_row *rows = NEW_ARRAY(pool, struct claim_row, claims->count);
    size_t count = 0;
    struct buffer groups = {.pool = pool};
    struct buffer not_run = {.pool = pool};
    for (size_t i = 0; i < claims->count;) {
        const struct value *group = claims->all[i].group;
        size_t first = count;
        for (; i < claims->count && claims->all[i].group == group; i++)
            if (latest_row(pool, &claims->all[i], outcomes, marker ? marker : "", &rows[count]))
                count++;
            else
                buffer_printf(&not_run, "%s`%s`", not_run.size ? ", " : "", claims->all[i].name);
        if (count > first)
            write_group(&groups, group, &(struct tally){rows + first, count - first, true});
    }

    buffer_append(out, before, marker ? (size_t)(marker - before) : strlen(before));
    buffer_printf(out, "%s" MARKER "\n## Tally\n\n", marker || !*before ? "" : "\n");
    tally_write(out, &(struct tally){rows, count, true});
    if (not_run.size)
        buffer_printf(out, "\n## Claims without a result\n\nThese are not in the tally: %s.\n",
                      buffer_text(&not_run));
    buffer_printf(out, "%s", buffer_text(&groups));
}
