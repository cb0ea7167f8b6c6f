/* Reads tables of data as people and spreadsheets save them. Every importer of tables uses it.
 *
 * Columns are found by name, in the file's header or in the section's `columns`. Where there is
 * neither, the importer decides their order. Blank lines, comments and a title above the header are
 * skipped; any other line is a row or an error. Rows are read one at a time.
 */
#pragma once

#include "lib/import/header.h"
#include "lib/import/import.h"

struct table_reader {
    const struct import *import;
    struct table_column *columns;
    size_t column_count;
    bool is_named_by_setting; /* `header` is the section's `columns` */
    struct row first;         /* the first row that is no comment */
    struct pool *row_pool;
    struct cell_cursor cursor;
    struct row header; /* no cells when there is none */
    struct row row;    /* the current one; no cells at the end */
    size_t width;
    int point_line, comma_line; /* where each decimal mark was first seen */
    int ambiguous_comma_line;   /* of a number like 1,234, whose comma could mark thousands */
};

/* Finds the header and sets each column's index. The text is from text_decode. If `header` then
 * has no cells, the caller goes on with one of the next two functions. */
bool table_open(struct table_reader *table, const struct import *import, const char *text,
                struct table_column *columns, size_t count, struct error *error);

/* For an importer that also reads tables without a header: warns if the header may be none. */
void table_warn_of_doubtful_header(const struct table_reader *table);

/* Takes rows to have `width` cells, which are the columns from `first_column` on, in order. */
void table_assume_order(struct table_reader *table, size_t first_column, size_t width);

/* Refuses a table whose first row is neither a header nor a row of `usual`, such as "id x y [z]".
 * `formats` is a sentence on what else the file could have been. */
bool table_refuse_layout(const struct table_reader *table, const char *usual, const char *formats,
                         struct error *error);

/* Shows `look` the rows after the current one, until it returns false. It consumes none. */
void table_look_ahead(const struct table_reader *table,
                      bool (*look)(void *context, const struct row *row), void *context);

/* Makes each row the current one, and calls `read`. At the end it fails if a comma could mark
 * decimals or thousands, and no other number has shown which. */
bool table_each_row(struct table_reader *table, bool (*read)(void *context, struct error *error),
                    void *context, struct error *error);

/* Adds an entry to the import's `tables`. It lists the columns that were not wanted under the name
 * `others`, such as "ignored". */
void table_describe(const struct table_reader *table, const char *others);

/* The heading of the column at this place, or "column 3" if it has none. */
const char *table_heading(const struct table_reader *table, int place);

static inline struct origin table_origin(const struct table_reader *table)
{
    return (struct origin){table->cursor.origin.file, table->row.line};
}

/* The current row's cell; empty if it has none, or the column is absent. */
const char *table_cell(const struct table_reader *table, const struct table_column *column);

/* These read the current row, and refuse an empty cell. The text lasts until the next row. */
bool table_text(const struct table_reader *table, const struct table_column *column,
                const char **text, struct error *error);
bool table_number(struct table_reader *table, const struct table_column *column, double *number,
                  struct error *error);
