#include "lib/results/rows.h"

#include "lib/base/json.h"
#include "lib/base/portable_math.h"
#include "lib/base/terminal.h"

#include <math.h>

struct value *row_cell(const struct value *row, const char *name)
{
    for (size_t i = 0; i < value_count(row); i++)
        if (strcmp(row->members[i].name, name) == 0)
            return row->members[i].value;
    return NULL;
}

const char *cell_text(struct pool *pool, const struct value *cell)
{
    if (!cell || cell->kind == VALUE_NULL)
        return "-";
    if (cell->kind == VALUE_NUMBER)
        return pool_printf(pool,
                           fabs(cell->number) >= 1e6 && fabs(cell->number) < 1e15 ? "%.0f" : "%.6g",
                           cell->number);
    if (cell->kind != VALUE_TEXT)
        return json_text(pool, cell, JSON_ONE_LINE);
    for (const char *c = cell->text; *c; c++)
        if ((unsigned char)*c < ' ')
            return json_text(pool, cell, JSON_ONE_LINE);
    return cell->text;
}

static size_t characters_in(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

void rows_write_table(struct buffer *out, const struct value *rows)
{
    if (rows->count == 0)
        return;
    struct pool *scratch = pool_create();
    const struct value *first = value_at(rows, 0);
    size_t columns = first->count;
    const char **texts = NEW_ARRAY(scratch, const char *, (rows->count + 1) * columns);
    size_t *widths = NEW_ARRAY(scratch, size_t, columns);
    bool *has_text = NEW_ARRAY(scratch, bool, columns);

    for (size_t line = 0; line <= rows->count; line++) {
        for (size_t i = 0; i < columns; i++) {
            const struct value *cell = line ? value_at(value_at(rows, line - 1), i) : NULL;
            const char *text = cell ? cell_text(scratch, cell) : first->members[i].name;
            text = printable_text(scratch, text); /* first, because that changes its width */
            texts[line * columns + i] = text;
            widths[i] = MAX(widths[i], characters_in(text));
            has_text[i] |= cell && cell->kind >= VALUE_TEXT;
        }
    }
    for (size_t line = 0; line <= rows->count; line++) {
        for (size_t i = 0; i < columns; i++) {
            const char *text = texts[line * columns + i];
            int padding = (int)(widths[i] - characters_in(text));
            buffer_printf(out, "%*s%s%*s", (i ? 2 : 0) + (has_text[i] ? 0 : padding), "", text,
                          has_text[i] && i + 1 < columns ? padding : 0, "");
        }
        buffer_printf(out, "\n");
    }
    pool_destroy(scratch);
}

static void write_csv_cell(struct buffer *out, const struct value *cell)
{
    if (cell->kind != VALUE_TEXT) {
        if (cell->kind == VALUE_NUMBER && isinf(cell->number))
            buffer_printf(out, "%sInf", cell->number < 0 ? "-" : "");
        else if (cell->kind != VALUE_NULL)
            json_write(out, cell, JSON_COMPACT);
        return;
    }
    const char *text = cell->text;
    char first = text[strspn(text, " \t\r\n")];
    bool formula = first && strchr("=+-@", first);
    const char *quote = formula || !*text || strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    buffer_printf(out, "%s%s", quote, formula ? "'" : "");
    for (; *text; text++)
        buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_printf(out, "%s", quote);
}

void rows_write_csv(struct buffer *out, const struct value *columns, const struct value *rows)
{
    for (size_t line = 0; line <= rows->count; line++) {
        const struct value *cells = line ? value_at(rows, line - 1) : columns;
        for (size_t i = 0; i < cells->count; i++) {
            write_csv_cell(out, value_at(cells, i));
            buffer_printf(out, i + 1 < cells->count ? "," : "\n");
        }
    }
}

struct database *rows_as_table(struct pool *pool, const char *name, const struct value *rows)
{
    struct database *database =
        database_connect(pool, name, SQLITE_OPEN_READWRITE | SQLITE_OPEN_MEMORY);
    const struct value *first = value_at(rows, 0);
    struct buffer create = {.pool = pool};
    struct buffer insert = {.pool = pool};
    struct buffer placeholders = {.pool = pool};
    buffer_printf(&create, "CREATE TABLE %s (", sql_name(pool, name));
    buffer_printf(&insert, "INSERT INTO %s (", sql_name(pool, name));
    for (size_t i = 0; i < first->count; i++) {
        char end = i + 1 < first->count ? ',' : ')';
        const char *column = sql_name(pool, first->members[i].name);
        buffer_printf(&create, "%s NUMERIC%c", column, end);
        buffer_printf(&insert, "%s%c", column, end);
        buffer_printf(&placeholders, "?%c", end);
    }
    buffer_printf(&insert, " VALUES (%s", buffer_text(&placeholders));
    database_query(database, buffer_text(&create), NULL);

    const char *sql = buffer_text(&insert);
    struct sql_argument *cells = NEW_ARRAY(pool, struct sql_argument, first->count);
    for (size_t line = 0; line < rows->count; line++) {
        for (size_t i = 0; i < first->count; i++)
            cells[i] = sql_argument_of(row_cell(value_at(rows, line), first->members[i].name));
        database_step(database, sql, cells, first->count);
    }
    return database;
}

const char *estimate_text(struct pool *pool, const struct value *mean, const struct value *interval)
{
    double width = cell_is_number(interval) ? value_number(interval, "") : 0;
    if (!cell_is_number(mean) || width <= 0 || isinf(width))
        return cell_text(pool, mean);
    int decimals = MAX(0, 1 - (int)floor(portable_log10(width)));
    if (decimals > 6)
        return pool_printf(pool, "%s ± %.2g", cell_text(pool, mean), width);
    return pool_printf(pool, "%.*f ± %.*f", decimals, value_number(mean, ""), decimals, width);
}
