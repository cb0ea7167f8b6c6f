/* Rows, as database_query gives them: a list of maps that all have the same names. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/results/database.h"

/* Unlike value_find, this takes a name with dots in it. NULL if there is none. */
struct value *row_cell(const struct value *row, const char *name);

static inline bool cell_is_number(const struct value *cell)
{
    return cell && (cell->kind == VALUE_WHOLE || cell->kind == VALUE_NUMBER);
}

/* In aligned columns. Numbers stand to the right, NULL is "-", and control characters are escaped.
 */
void rows_write_table(struct buffer *out, const struct value *rows);

/* As RFC 4180 has it, but for plain newlines; `columns` is a list of their names. Text that a
 * spreadsheet would take for a formula gets an apostrophe in front. */
void rows_write_csv(struct buffer *out, const struct value *columns, const struct value *rows);

/* A database in memory that has the rows as its one table, for the caller to close. There must be a
 * row. Text that spells a number becomes that number. */
struct database *rows_as_table(struct pool *pool, const char *name, const struct value *rows);

/* "12.3 ± 0.4" from two cells, to the digits that the interval supports. Either may be NULL. */
const char *estimate_text(struct pool *pool, const struct value *mean,
                          const struct value *interval);
