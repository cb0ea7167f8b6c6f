#include "lib/import/table.h"

#include <string.h>

/* The rows without numbers that come before the first with some. */
struct words_above {
    int rows;
    bool numbers_follow;
};

static bool count_words_above(void *context, const struct row *row)
{
    enum { TITLE_AND_HEADER = 3 };
    struct words_above *above = context;
    above->numbers_follow = row_numbers(row) > 0;
    return !above->numbers_follow && ++above->rows <= TITLE_AND_HEADER;
}

static bool next_data_row(struct table_reader *table, struct row *row, struct error *error)
{
    do {
        if (!cells_next_row(&table->cursor, table->import->pool, row, error))
            return false;
    } while (row->comment && row->count > 0);
    return true;
}

/* `columns` may also replace a header whose words we do not know, and a title above it. Those are
 * rows without numbers, above one with some. */
static bool skip_own_header(struct table_reader *table, struct error *error)
{
    const struct import *import = table->import;
    struct cell_cursor start = table->cursor;
    struct words_above above = {0};
    table_look_ahead(table, count_words_above, &above);
    int headers = above.numbers_follow ? above.rows : 0;
    if (!next_data_row(table, &table->first, error))
        return false;
    if (headers == 0 && !header_is_complete(&table->first, table->columns, table->column_count)) {
        table->cursor = start;
        return true;
    }
    for (int row = 1; row < headers; row++)
        if (!next_data_row(table, &table->first, error))
            return false;
    append_warning(import->pool, import->warnings,
                   "%s:%d: this row is taken for a header, and %s.columns replaces it%s",
                   import->source->path, table->first.line, import->section,
                   headers > 1 ? " and the rows above" : "");
    return true;
}

/* Makes a header of the setting `columns`. It need not name the last cells of a row. */
static bool name_by_setting(struct table_reader *table, const struct value *names,
                            struct error *error)
{
    const struct import *import = table->import;
    struct row *header = &table->header;
    if (!skip_own_header(table, error))
        return false;
    table->is_named_by_setting = true;
    header->line = table->first.line;
    for (size_t i = 0; i < MAX(names->count, table->first.count); i++) {
        const char *name =
            i < names->count ? value_at(names, i)->text : table_heading(table, (int)i);
        APPEND(import->pool, header->cells, header->count, pool_printf(import->pool, "%s", name));
    }
    for (size_t i = 0; i < table->column_count; i++) {
        const struct table_column *column = &table->columns[i];
        int place = header_place(header, column);
        if (place == COLUMN_TWICE || (place == COLUMN_ABSENT && !column->optional))
            return refuse_at(error, names->origin, "%s.columns has %s column %s%s", import->section,
                             place == COLUMN_TWICE ? "more than one" : "no", column->name,
                             names->count == 1 ? "; write a list, as in [a, b, c]" : "");
    }
    return true;
}

bool table_open(struct table_reader *table, const struct import *import, const char *text,
                struct table_column *columns, size_t count, struct error *error)
{
    *table = (struct table_reader){.import = import,
                                   .columns = columns,
                                   .column_count = count,
                                   .cursor = cells_start(text, import->source->path)};
    const struct value *names = value_find(import->settings, "columns");
    if (names ? !name_by_setting(table, names, error)
              : !header_find(&table->cursor, import->pool, columns, count, &table->header,
                             &table->first, error))
        return false;

    table->width = table->header.count;
    for (size_t i = 0; i < count; i++) {
        columns[i].index = header_place(&table->header, &columns[i]);
        if (columns[i].index == COLUMN_TWICE)
            return refuse_at(error, import_origin(import, table->header.line),
                             "two columns could be %s; rename one", columns[i].name);
    }
    return true;
}

void table_warn_of_doubtful_header(const struct table_reader *table)
{
    const struct import *import = table->import;
    if (header_is_doubtful(&table->header, table->columns, table->column_count))
        append_warning(import->pool, import->warnings,
                       "%s:%d: this comment is taken for the header; %s.columns settles what the "
                       "columns are",
                       import->source->path, table->header.line, import->section);
}

void table_assume_order(struct table_reader *table, size_t first_column, size_t width)
{
    REQUIRE(first_column + width <= table->column_count);
    table->width = width;
    for (size_t i = 0; i < width; i++)
        table->columns[first_column + i].index = (int)i;
}

bool table_refuse_layout(const struct table_reader *table, const char *usual, const char *formats,
                         struct error *error)
{
    struct origin origin = import_origin(table->import, table->first.line);
    if (table->first.count == 0)
        return refuse_at(error, origin, "the file has no rows; it should have the columns %s",
                         usual);
    return refuse_at(error, origin,
                     "this is neither a row of `%s` nor a header that names them; add a header, or "
                     "name the columns in order in %s.columns%s. %s",
                     usual, table->import->section,
                     row_numbers(&table->first) ? "" : ". If it is a title, begin it with #",
                     formats);
}

void table_look_ahead(const struct table_reader *table,
                      bool (*look)(void *context, const struct row *row), void *context)
{
    struct cell_cursor cursor = table->cursor;
    struct error ignored; /* it is met again when the row is read */
    for (bool more = true; more;) {
        struct pool *scratch = pool_create();
        struct row row;
        more = cells_next_row(&cursor, scratch, &row, &ignored) && row.count > 0 &&
               (row.comment || look(context, &row));
        pool_destroy(scratch);
    }
}

const char *table_heading(const struct table_reader *table, int place)
{
    const char *heading = row_cell(&table->header, place);
    return *heading ? heading : pool_printf(table->import->pool, "column %d", place + 1);
}

void table_describe(const struct table_reader *table, const char *others)
{
    struct pool *pool = table->import->pool;
    struct value *entry = value_append(pool, table->import->tables, value_new(pool, VALUE_MAP));
    value_set(pool, entry, "path", value_new_text(pool, table->import->source->path));
    struct value *used = value_set(pool, entry, "columns", value_new(pool, VALUE_MAP));
    struct value *unused = value_set(pool, entry, others, value_new(pool, VALUE_LIST));
    for (int place = 0; (size_t)place < table->width; place++) {
        struct value *heading = value_new_text(pool, table_heading(table, place));
        size_t found = used->count;
        for (size_t i = 0; i < table->column_count; i++)
            if (table->columns[i].index == place)
                value_set(pool, used, table->columns[i].name, heading);
        if (used->count == found)
            value_append(pool, unused, heading);
    }
}

static void table_close(struct table_reader *table)
{
    pool_destroy(table->row_pool);
    table->row_pool = NULL;
}

/* Moves to the next row that is not a comment. At the end it succeeds, and the row has no cells. */
static bool table_next(struct table_reader *table, struct error *error)
{
    do {
        table_close(table);
        table->row_pool = pool_create();
        if (!cells_next_row(&table->cursor, table->row_pool, &table->row, error))
            return false;
    } while (table->row.comment && table->row.count > 0);

    if (table->row.count > table->width)
        return refuse_at(error, table_origin(table), "the row has %zu cells, but the %s has %zu",
                         table->row.count, table->header.count ? "header" : "first row",
                         table->width);
    if (table->row.count == 0 && table->ambiguous_comma_line && !table->comma_line)
        return refuse_at(error,
                         ((struct origin){table->cursor.origin.file, table->ambiguous_comma_line}),
                         "a comma here could mark decimals or thousands; write the numbers with a "
                         "decimal point and no other marks");
    return true;
}

bool table_each_row(struct table_reader *table, bool (*read)(void *context, struct error *error),
                    void *context, struct error *error)
{
    bool good = table_next(table, error);
    for (bool first = true; good && table->row.count > 0; first = false) {
        good = read(context, error);
        if (!good && first && table->header.count > 0 && row_numbers(&table->row) == 0)
            add_to_refusal(error, "; if this row gives units, remove it");
        if (!good && first && table->header.count == 0)
            add_to_refusal(error, "; if the columns are others, name them in %s.columns",
                           table->import->section);
        good = good && table_next(table, error);
    }
    table_close(table);
    return good;
}

const char *table_cell(const struct table_reader *table, const struct table_column *column)
{
    return row_cell(&table->row, column->index);
}

bool table_text(const struct table_reader *table, const struct table_column *column,
                const char **text, struct error *error)
{
    REQUIRE(column->index >= 0);
    *text = table_cell(table, column);
    if (!**text)
        return refuse_at(error, table_origin(table), "the row has no %s", column->name);
    return true;
}

/* Such as 1,234 or -12,500, but not 0,125 or 21,5. */
static bool could_be_thousands(const char *text, const char *comma)
{
    text += strspn(text, "+-");
    return strlen(comma + 1) == 3 && comma > text && comma - text <= 3 && *text != '0';
}

bool table_number(struct table_reader *table, const struct table_column *column, double *number,
                  struct error *error)
{
    const char *text;
    if (!table_text(table, column, &text, error))
        return false;
    if (!cell_number(text, number))
        return refuse_at(error, table_origin(table), "%s is \"%.80s\", which is not a number%s",
                         column->name, text,
                         strchr(text, ',') && strpbrk(text, ". \xa0")
                             ? "; leave out any marks for thousands"
                             : "");

    const char *comma = strchr(text, ',');
    int *first_seen = strchr(text, '.') ? &table->point_line : NULL;
    if (comma) /* in a file with semicolons, a comma is always the decimal mark */
        first_seen = table->cursor.separator != ';' && could_be_thousands(text, comma)
                         ? &table->ambiguous_comma_line
                         : &table->comma_line;
    if (first_seen && !*first_seen)
        *first_seen = table->row.line;
    if (table->point_line && table->comma_line)
        return refuse_at(error, table_origin(table),
                         "%s is \"%s\", but line %d has a decimal point and line %d a decimal "
                         "comma; use one mark throughout",
                         column->name, text, table->point_line, table->comma_line);
    return true;
}
