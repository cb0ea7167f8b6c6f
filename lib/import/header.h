/* Finds a table's header, and the columns that it names. */
#pragma once

#include "lib/import/cells.h"

/* A column that the caller wants. */
struct table_column {
    const char *name;
    const char *aliases; /* more names, best first: "east|easting"; lower case, without marks */
    bool optional;
    int index; /* its place in a row, once the table is open */
};

enum { COLUMN_ABSENT = -1, COLUMN_TWICE = -2 };

/* The column's place in the header, or one of the two values above. Case, spaces and punctuation
 * do not count, and neither does the unit "(m)". */
int header_place(const struct row *header, const struct table_column *column);

/* Whether the row names every column that is not optional. */
bool header_is_complete(const struct row *row, const struct table_column *columns, size_t count);

/* Whether it is a comment with unknown words that may be a mere title, above a table that would be
 * read differently in the order of `columns`. */
bool header_is_doubtful(const struct row *header, const struct table_column *columns, size_t count);

/* Looks for a header above the data, as a row or inside a comment. If there is one, it moves the
 * cursor past it; if not, `header` has no cells. `first` is the first row that is no comment. */
bool header_find(struct cell_cursor *cursor, struct pool *pool, const struct table_column *columns,
                 size_t count, struct row *header, struct row *first, struct error *error);
