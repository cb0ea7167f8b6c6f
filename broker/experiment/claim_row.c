#include "broker/experiment/claim_row.h"

#include "broker/experiment/agreement.h"
#include "lib/base/parse.h"
#include "lib/results/rows.h"

#define OTHER_SEEDS " (not its own)"
#define ESCAPED "|<"

const char *const claim_cell_titles[CELL_COUNT] = {
    "what",  "paper",   "reference",     "motebed",     "accept",
    "seeds", "verdict", "compared with", "measured by", "agrees with the paper"};

/* Returns "" for NULL. */
static const char *one_line(struct pool *pool, const char *text, const char *escaped)
{
    struct buffer line = {.pool = pool};
    for (; text && *text; text++) {
        if (strchr(escaped, *text))
            buffer_printf(&line, "\\");
        if (*text != '\n' || text[1])
            buffer_printf(&line, "%c", *text == '\n' ? ' ' : *text);
    }
    return buffer_text(&line);
}

const char *markdown_line(struct pool *pool, const char *text)
{
    return one_line(pool, text, ESCAPED);
}

static const char *text_at(struct pool *pool, const struct value *map, const char *key)
{
    const struct value *value = value_find(map, key);
    return one_line(pool, value ? value->text : NULL, "");
}

static const char *wording(const struct choice *choices, const char *name)
{
    while (strcmp(choices->name, name) != 0)
        choices++;
    return choices->help;
}

static const char *agreement_text(struct pool *pool, const struct value *agrees, const char *band)
{
    return agrees->kind == VALUE_NULL
               ? ""
               : pool_printf(pool, "%s (%s)", agrees->whole ? "yes" : "no", band);
}

static const char *join_remarks(struct pool *pool, const struct value *outcome)
{
    static const char *const keys[] = {"explanation", "note", "problem"};
    struct buffer text = {.pool = pool};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *remark = text_at(pool, outcome, keys[i]);
        buffer_printf(&text, "%s%s", text.size && *remark ? " " : "", remark);
    }
    return buffer_text(&text);
}

struct claim_row claim_row_of(struct pool *pool, const struct value *outcome)
{
    long long seeds = value_whole(outcome, "seeds");
    const char *mark = value_flag(outcome, "own_seeds") ? "" : OTHER_SEEDS;
    return (struct claim_row){
        .name = value_text(outcome, "name"),
        .cells =
            {
                [CELL_ABOUT] = text_at(pool, outcome, "about"),
                [CELL_PAPER] = text_at(pool, outcome, "paper"),
                [CELL_REFERENCE] = text_at(pool, outcome, "reference"),
                [CELL_MEASURED] =
                    estimate_text(pool, value_find(outcome, "mean"), value_find(outcome, "ci95")),
                [CELL_ACCEPT] = text_at(pool, outcome, "accept"),
                [CELL_SEEDS] = seeds ? pool_printf(pool, "%lld%s", seeds, mark) : "",
                [CELL_VERDICT] = value_text(outcome, "verdict"),
                [CELL_COMPARED_WITH] = wording(comparisons, value_text(outcome, "compared_with")),
                [CELL_METHOD] = wording(methods, value_text(outcome, "method")),
                [CELL_AGREES] = agreement_text(pool, value_find(outcome, "agrees_with_paper"),
                                               text_at(pool, outcome, "paper_band")),
            },
        .remarks = join_remarks(pool, outcome),
        .cause = text_at(pool, outcome, "cause"),
        .oracle = text_at(pool, outcome, "oracle"),
        .analysis = text_at(pool, outcome, "analysis"),
    };
}

/* Returns what follows `opening` on the line that begins with it, or NULL. */
static const char *rest_of_line(struct pool *pool, const char *page, const char *opening)
{
    const char *line = strstr(page, pool_printf(pool, "\n%s", opening));
    if (!line)
        return NULL;
    line += 1 + strlen(opening);
    return pool_copy(pool, line, strcspn(line, "\r\n"));
}

/* Returns the text up to `end` or the end of the line, unescaped and trimmed, and steps past it. */
static const char *read_until(struct pool *pool, const char **cursor, char end)
{
    struct buffer text = {.pool = pool};
    const char *at = *cursor + strspn(*cursor, " ");
    for (; *at && *at != end; at++) {
        at += at[0] == '\\' && at[1] && strchr(ESCAPED, at[1]);
        buffer_append(&text, at, 1);
    }
    while (text.size && text.data[text.size - 1] == ' ')
        text.size--;
    *cursor = *at ? at + 1 : at;
    return buffer_text(&text);
}

/* The inverse of estimate_text, without the interval. A cell that shows the paper's number to all
 * its digits is taken for that number, since a band may be narrower than the rounding. */
static const struct value *figure_in(struct pool *pool, const char *cell, const char *paper)
{
    const char *interval = strstr(cell, " ± ");
    double number;
    if (band_parse_figure(paper, &number) &&
        strcmp(cell, cell_text(pool, value_new_number(pool, number))) == 0)
        return value_new_number(pool, number);
    if (parse_number(interval ? pool_copy(pool, cell, (size_t)(interval - cell)) : cell, &number))
        return value_new_number(pool, number);
    return value_new_text(pool, *cell && strcmp(cell, "-") != 0 ? cell : NULL);
}

bool claim_row_find(struct pool *pool, const char *page, const struct claim *claim,
                    struct claim_row *row)
{
    const char *line = rest_of_line(pool, page, pool_printf(pool, "| `%s` |", claim->name));
    const char *note = rest_of_line(pool, page, pool_printf(pool, "- `%s`:", claim->name));
    if (!line)
        return false;
    *row = (struct claim_row){.name = claim->name,
                              .remarks = note ? read_until(pool, &note, '\0') : "",
                              .oracle = text_at(pool, claim->settings, "oracle"),
                              .analysis = text_at(pool, claim->settings, "analysis")};
    for (size_t i = 0; i < CELL_COUNT; i++)
        row->cells[i] = read_until(pool, &line, '|');
    row->cause = one_line(pool, agreement_cause(claim, row->cells[CELL_VERDICT]), "");
    if (*row->cells[CELL_COMPARED_WITH])
        return true;
    row->cells[CELL_COMPARED_WITH] = wording(comparisons, claim->compared_with);
    row->cells[CELL_METHOD] = wording(methods, claim->method);
    row->cells[CELL_AGREES] = agreement_text(
        pool,
        agreement_judge(pool, claim,
                        figure_in(pool, row->cells[CELL_MEASURED], row->cells[CELL_PAPER])),
        claim->paper_band ? claim->paper_band->text : "");
    return true;
}

void claim_row_write(struct buffer *table, struct buffer *notes, const struct claim_row *row)
{
    buffer_printf(table, "| `%s` |", row->name);
    for (size_t i = 0; i < CELL_COUNT; i++)
        buffer_printf(table, " %s |", markdown_line(table->pool, row->cells[i]));
    buffer_printf(table, "\n");
    if (*row->remarks)
        buffer_printf(notes, "- `%s`: %s\n", row->name, markdown_line(notes->pool, row->remarks));
}

bool claim_row_agrees(const struct claim_row *row)
{
    return strncmp(row->cells[CELL_AGREES], "yes", 3) == 0;
}

bool claim_row_disagrees(const struct claim_row *row)
{
    return strncmp(row->cells[CELL_AGREES], "no", 2) == 0;
}

bool claim_row_has_other_seeds(const struct claim_row *row)
{
    return strstr(row->cells[CELL_SEEDS], OTHER_SEEDS);
}
