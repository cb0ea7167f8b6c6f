/* Reads and formats rows as database_query returns them: a list of maps with the same keys. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/results/database.h"

/* Returns a row's cell, or NULL. Unlike value_find, it does not split the name at dots. */
struct value *row_cell(const struct value *row, const char *name);

static inline bool cell_is_number(const struct value *cell)
{
    return cell && (cell->kind == VALUE_WHOLE || cell->kind == VALUE_NUMBER);
}

/* The number in a row's cell, or its mean if it is an estimate, or else 0. */
static inline double row_number(const struct value *row, const char *name)
{
    const struct value *cell = row_cell(row, name);
    if (cell && cell->kind == VALUE_MAP)
        cell = row_cell(cell, "mean");
    return cell_is_number(cell) ? value_number(cell, "") : 0;
}

/* A cell as a table shows it. */
const char *cell_text(struct pool *pool, const struct value *cell);

/* Writes aligned columns. Numbers are right-aligned, NULL is "-", and control characters are
 * escaped. */
void rows_write_table(struct buffer *out, const struct value *rows);

/* Writes CSV as in RFC 4180, except that lines end in LF alone. `columns` lists the column names.
 * Text that a spreadsheet would take for a formula gets an apostrophe in front. */
void rows_write_csv(struct buffer *out, const struct value *columns, const struct value *rows);

/* Creates a database in memory with the rows as its one table; the caller closes it. There must be
 * at least one row. Text that spells a number becomes that number. */
struct database *rows_as_table(struct pool *pool, const char *name, const struct value *rows);

/* Formats a mean and its interval as "12.3 ± 0.4", with as many digits as the interval justifies.
 * Either may be NULL. */
const char *estimate_text(struct pool *pool, const struct value *mean,
                          const struct value *interval);
