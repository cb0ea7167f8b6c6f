/* The one reader for tables of data, as people and spreadsheets save them.
 *
 * Columns are found by name when there is a header, and by position when there is none. Blank
 * lines, comments and a title above the header are passed over; any other line is a row or an
 * error. Rows are read one at a time.
 */
#pragma once

#include "lib/import/cells.h"

struct column {
    const char *name;
    const char *aliases; /* more names, best first: "east|easting"; lower case, letters only */
    bool optional;
    bool needs_heading; /* the file must have a header */
    int index;          /* filled in: where it is, or -1 */
};

struct table {
    struct pool *row_pool;
    struct cell_cursor cursor;
    struct row header; /* no cells when there is none */
    struct row row;    /* the current one; no cells at the end */
    size_t width;
    int point_line, comma_line; /* where each decimal mark was first seen */
    int doubtful_line;          /* of a number like 1,234, until another number settles it */
};

/* The text is from text_decode. A file without a header has the columns in the order given, the
 * optional ones last. */
bool table_open(struct table *table, struct pool *pool, const char *text, const char *path,
                struct column *columns, size_t count, struct error *error);

/* Makes each row the current one, and calls `read`. It fails if anything is left in doubt. */
bool table_each_row(struct table *table, bool (*read)(void *context, struct error *error),
                    void *context, struct error *error);

static inline struct origin table_origin(const struct table *table)
{
    return (struct origin){table->cursor.origin.file, table->row.line};
}

/* The current row's cell; empty if it has none, or the column is absent. */
const char *table_cell(const struct table *table, const struct column *column);

/* These read the current row, and refuse an empty cell. The text lasts until the next row. */
bool table_text(const struct table *table, const struct column *column, const char **text,
                struct error *error);
bool table_number(struct table *table, const struct column *column, double *number,
                  struct error *error);

/* A date and time, or a number of seconds. */
bool table_time(struct table *table, const struct column *column, time_us *time,
                struct error *error);
