/* Splits CSV and similar text into rows and cells, and detects the separator. */
#pragma once

#include "lib/base/error.h"
#include "lib/base/pool.h"

#define LINE_LIMIT ((size_t)1 << 16)

struct row {
    int line;
    const char *text; /* where it begins in the file */
    bool comment; /* it began with '#', which is left out; in a table of spaces, also '%' or "//" */
    char **cells; /* unquoted and trimmed; empty cells at the end are left out */
    size_t count;
    size_t written; /* the count with those empty cells included */
};

/* A place in a text. A separator of ' ' stands for any run of spaces and tabs. */
struct cell_cursor {
    const char *text;
    struct origin origin;
    char separator;
};

/* Returns a cursor at the start of the text. A first line such as `sep=;` sets the separator.
 * Otherwise it is the one with which the most lines look like data. */
struct cell_cursor cells_start(const char *text, const char *path);

/* Reads the next row that is not empty. At the end of the text it gives a row with no cells.
 * Quoting follows RFC 4180. */
bool cells_next_row(struct cell_cursor *cursor, struct pool *pool, struct row *row,
                    struct error *error);

/* Whether the text begins with #N/A, #DIV/0! or the like. Such a line is no comment. */
bool is_spreadsheet_error(const char *text);

/* Reads a number with a decimal point or a decimal comma. */
bool cell_number(const char *cell, double *number);

/* The cell at this place; empty if the row has none there, or the place is negative. */
static inline const char *row_cell(const struct row *row, int place)
{
    return place >= 0 && (size_t)place < row->count ? row->cells[place] : "";
}

/* How many of the cells are numbers. */
size_t row_numbers(const struct row *row);

/* Whether it has two numbers or more, and they are most of its cells. */
bool row_looks_like_data(const struct row *row);

/* Some loggers separate cells by single spaces, so that two spaces enclose an empty cell. If that
 * gives the row exactly `width` cells, it becomes so. */
void row_restore_gaps(struct pool *pool, struct row *row, size_t width);
