#include "lib/import/cells.h"

#include "lib/base/buffer.h"
#include "lib/base/parse.h"
#include "lib/import/dates.h"

#include <string.h>
#include <strings.h>

#define NO_BREAK_SPACE "\xc2\xa0"
#define MINUS_SIGN "\xe2\x88\x92"

/* The size of the blank at `text`, or 0. A tab that separates cells is no blank. */
static size_t blank_at(const char *text, char separator)
{
    if (*text == ' ' || (*text == '\t' && separator != '\t'))
        return 1;
    return strncmp(text, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

static void skip_blanks(struct cell_cursor *cursor)
{
    for (size_t size; (size = blank_at(cursor->text, cursor->separator)) > 0;)
        cursor->text += size;
}

static bool ends_cell(const char *text, char separator)
{
    return !*text || *text == '\n' || *text == separator ||
           (separator == ' ' && blank_at(text, separator));
}

static bool read_quoted(struct cell_cursor *cursor, struct buffer *cell, struct error *error)
{
    struct origin opened = cursor->origin;
    const char *text = cursor->text + 1;
    for (; *text != '"' || text[1] == '"'; text++) {
        if (!*text)
            return refuse_at(error, opened, "a quote opens here and never closes");
        text += *text == '"';
        cursor->origin.line += *text == '\n';
        buffer_append(cell, text, 1);
    }
    cursor->text = text + 1;
    return true;
}

static bool read_cell(struct cell_cursor *cursor, bool quoting, struct buffer *cell,
                      struct error *error)
{
    if (quoting && *cursor->text == '"' && !read_quoted(cursor, cell, error))
        return false;
    const char *end = cursor->text; /* of the last character that is not blank */
    const char *text = cursor->text;
    while (!ends_cell(text, cursor->separator)) {
        size_t blank = blank_at(text, cursor->separator);
        text += MAX(blank, 1);
        end = blank ? end : text;
    }
    buffer_append(cell, cursor->text, (size_t)(end - cursor->text));
    cursor->text = text;
    return true;
}

bool is_spreadsheet_error(const char *text)
{
    static const char *const errors[] = {"#N/A",   "#DIV/0!", "#REF!", "#VALUE!",
                                         "#NAME?", "#NUM!",   "#NULL!"};
    for (size_t i = 0; *text == '#' && i < COUNT_OF(errors); i++)
        if (strncmp(text, errors[i], strlen(errors[i])) == 0)
            return true;
    return false;
}

static bool starts_comment(const char *text, char separator)
{
    if (*text == '#')
        return !is_spreadsheet_error(text);
    return separator == ' ' && (*text == '%' || strncmp(text, "//", 2) == 0);
}

static bool read_line(struct cell_cursor *cursor, struct pool *pool, struct row *row,
                      struct error *error)
{
    if (strcspn(cursor->text, "\n") > LINE_LIMIT)
        return refuse_at(error, cursor->origin, "the line is longer than the limit of %zu bytes",
                         LINE_LIMIT);
    *row = (struct row){.line = cursor->origin.line, .text = cursor->text};
    skip_blanks(cursor);
    row->comment = starts_comment(cursor->text, cursor->separator);
    cursor->text += row->comment ? strspn(cursor->text, "#") : 0;

    for (size_t seen = 0;; cursor->text += cursor->separator != ' ') {
        skip_blanks(cursor);
        if (cursor->separator == ' ' && strncmp(cursor->text, "# ", 2) == 0)
            cursor->text += strcspn(cursor->text, "\n"); /* a comment after the data */
        struct buffer cell = {.pool = pool};
        if (!read_cell(cursor, !row->comment, &cell, error))
            return false;
        APPEND(pool, row->cells, seen, buffer_text(&cell));
        row->count = cell.size > 0 ? seen : row->count;
        row->written = seen;
        if (!*cursor->text || *cursor->text == '\n')
            break;
    }
    cursor->text += *cursor->text == '\n';
    cursor->origin.line++;
    return true;
}

bool cells_next_row(struct cell_cursor *cursor, struct pool *pool, struct row *row,
                    struct error *error)
{
    *row = (struct row){0};
    while (*cursor->text && row->count == 0) {
        if (*cursor->text == '\n') {
            cursor->text++;
            cursor->origin.line++;
        } else if (!read_line(cursor, pool, row, error)) {
            return false;
        }
    }
    return true;
}

bool cell_number(const char *cell, double *number)
{
    char plain[64] = "";
    size_t length = 0;
    if (strncmp(cell, MINUS_SIGN, 3) == 0) {
        plain[length++] = '-';
        cell += 3;
    }
    for (; *cell && length < sizeof plain - 1; cell++)
        plain[length++] = (char)(*cell == ',' && cell[1] ? '.' : *cell);
    return !*cell && parse_number(plain, number);
}

size_t row_numbers(const struct row *row)
{
    size_t numbers = 0;
    double number;
    for (size_t i = 0; i < row->count; i++)
        numbers += cell_number(row->cells[i], &number);
    return numbers;
}

bool row_looks_like_data(const struct row *row)
{
    size_t numbers = row_numbers(row);
    return !row->comment && numbers >= 2 && 2 * numbers > row->count;
}

void row_restore_gaps(struct pool *pool, struct row *row, size_t width)
{
    char *rest = pool_copy(pool, row->text, strcspn(row->text, "\n"));
    if (*rest == ' ' || strpbrk(rest, "\"\t#"))
        return;
    char **cells = NULL;
    size_t count = 0;
    while (rest)
        APPEND(pool, cells, count, strsep(&rest, " "));
    if (count != width)
        return;
    row->cells = cells;
    row->count = row->written = width;
}

enum { SAMPLE_ROWS = 100 };

/* A row with two numbers or dates scores much, and a little more if it has nothing else. One with
 * `enough` cells scores a little. */
static size_t row_score(const struct row *row, size_t enough)
{
    size_t values = row_numbers(row);
    struct date date;
    for (size_t i = 0; i < row->count; i++)
        values += date_parse(row->cells[i], &date);
    size_t score = row->count >= enough;
    if (values >= 2)
        score += SAMPLE_ROWS + (values == row->count ? 2U : 0U);
    return score;
}

/* Scores the cursor's separator on the first rows. */
static size_t separator_score(struct cell_cursor cursor, size_t enough)
{
    struct pool *scratch = pool_create();
    struct row row;
    struct error ignored;
    size_t score = 0;
    for (int rows = 0; rows < SAMPLE_ROWS; rows += !row.comment) {
        if (!cells_next_row(&cursor, scratch, &row, &ignored) || row.count == 0)
            break;
        if (!row.comment)
            score += row_score(&row, enough);
    }
    pool_destroy(scratch);
    return score;
}

struct cell_cursor cells_start(const char *text, const char *path)
{
    if (strncasecmp(text, "sep=", 4) == 0 && text[4] && text[5] == '\n')
        return (struct cell_cursor){text + 6, {path, 2}, text[4]};

    struct cell_cursor best = {text, {path, 1}, ' '};
    size_t best_score = 0;
    /* Two words are little evidence, and count only where there is no other. */
    for (size_t enough = 3; enough >= 2 && best_score == 0; enough--) {
        for (const char *separator = "\t;,| "; *separator; separator++) {
            struct cell_cursor cursor = {text, {path, 1}, *separator};
            size_t score = separator_score(cursor, enough);
            if (score > best_score) {
                best = cursor;
                best_score = score;
            }
        }
    }
    return best;
}
