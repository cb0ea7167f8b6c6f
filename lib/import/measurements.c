#include "lib/import/measurements.h"

#include "lib/base/buffer.h"
#include "lib/import/kinds.h"
#include "lib/import/text.h"
#include "lib/import/times.h"

enum { NODE, TIME, DATE, COLUMN_COUNT };

struct measurements_parser {
    const struct import *import;
    struct node_filter nodes;
    struct table_reader table;
    struct table_column columns[COLUMN_COUNT];
    struct time_reader times; /* its `time` is NULL if the rows have no times */
    struct measurements *measurements;
    bool skips_strays;
    struct row_tally strays, short_rows;
    size_t of_unknown_nodes; /* among the strays */
};

/* Writes a cell of CSV as in RFC 4180. A cell with a space at either end is quoted too, so that the
 * space can be told from the padding that a reading gets. */
static void write_cell(struct buffer *out, size_t place, const char *cell)
{
    size_t length = strlen(cell);
    bool quoted = strpbrk(cell, ",\"\n") || (length && (*cell == ' ' || cell[length - 1] == ' '));
    buffer_printf(out, "%s%s", place ? "," : "", quoted ? "\"" : "");
    for (; *cell; cell++)
        buffer_append(out, *cell == '"' ? "\"\"" : cell, *cell == '"' ? 2 : 1);
    buffer_printf(out, "%s", quoted ? "\"" : "");
}

/* Writes the current row as CSV. Numbers keep their digits. A decimal comma becomes a point, once
 * table_number has checked that the file uses it consistently. */
static bool write_row(struct table_reader *table, struct buffer *out, struct error *error)
{
    for (size_t i = 0; i < table->width; i++) {
        struct table_column column = {.name = table->header.cells[i], .index = (int)i};
        const char *cell = table_cell(table, &column);
        double number;
        if (cell_number(cell, &number)) {
            if (!table_number(table, &column, &number, error))
                return false;
            char *comma = strchr(table->row.cells[i], ',');
            if (comma)
                *comma = '.';
        }
        write_cell(out, i, cell);
    }
    return true;
}

static bool lacks_node_or_time(const struct measurements_parser *parser)
{
    const struct table_reader *table = &parser->table;
    const struct table_column *columns = parser->columns;
    bool needs_date = parser->times.used_dates || !columns[DATE].optional;
    return !*table_cell(table, &columns[NODE]) ||
           (parser->times.time && !*table_cell(table, &columns[TIME])) ||
           (needs_date && !*table_cell(table, &columns[DATE]));
}

static bool keep_row(struct measurements_parser *parser, const char *node, struct error *error)
{
    struct pool *pool = parser->import->pool;
    struct table_reader *table = &parser->table;
    struct measured_row row = {.line = table->row.line};
    struct buffer csv = {.pool = table->row_pool};
    if ((parser->times.time && !time_reader_read(&parser->times, &row.at, error)) ||
        !write_row(table, &csv, error))
        return false;
    row.node = pool_copy(pool, node, strlen(node));
    row.csv = pool_copy(pool, csv.data, csv.size);
    APPEND(pool, parser->measurements->rows, parser->measurements->count, row);
    return true;
}

static bool read_row(void *context, struct error *error)
{
    struct measurements_parser *parser = context;
    struct table_reader *table = &parser->table;
    if (table->row.count < table->width && table->cursor.separator == ' ')
        row_restore_gaps(table->row_pool, &table->row, table->width);
    const char *node = table_cell(table, &parser->columns[NODE]);
    bool is_short = table->row.written < table->width;
    bool is_unknown = *node && !parser->nodes.has(parser->nodes.context, node);
    if (parser->skips_strays && (is_unknown || lacks_node_or_time(parser))) {
        tally_row(&parser->strays, table->row.line);
        parser->of_unknown_nodes += is_unknown;
        return true;
    }
    if (is_short && !parser->skips_strays)
        return refuse_at(error, table_origin(table),
                         "the row has %zu cells, but the header has %zu; readings.skip_strays "
                         "allows short rows",
                         table->row.written, table->width);
    if (!*node || is_unknown)
        return refuse_at(
            error, table_origin(table),
            "the field has no node \"%.80s\"; readings.skip_strays passes over such rows", node);
    if (is_short)
        tally_row(&parser->short_rows, table->row.line);
    return keep_row(parser, node, error);
}

static bool open_table(struct measurements_parser *parser, const char *text, struct error *error)
{
    const struct import *import = parser->import;
    struct table_column *columns = parser->columns;
    const char *node = import_setting(import, "node");
    const char *time = import_setting(import, "time");
    const char *date = import_setting(import, "date");
    columns[NODE] = (struct table_column){
        node ? node : "node",
        node ? NULL : "nodeid|mote|moteid|sensor|sensorid|device|deviceid|id"};
    columns[TIME] = (struct table_column){time};
    columns[DATE] = (struct table_column){date ? date : "date", .optional = !date};
    if (date && !time)
        return refuse_at(error, value_find(import->settings, "date")->origin,
                         "readings.date goes with readings.time; if one column has both, name it "
                         "in readings.time");

    struct table_reader *table = &parser->table;
    if (!table_open(table, import, text, columns, time ? COLUMN_COUNT : 1, error))
        return false;
    if (table->header.count == 0)
        return refuse_at(error, import_origin(import, table->first.line),
                         "expected a header with the column%s `%s%s%s%s%s`; without one, name the "
                         "columns in order in readings.columns",
                         time ? "s" : "", columns[NODE].name, date ? " " : "", date ? date : "",
                         time ? " " : "", time ? time : "");
    if (time) {
        parser->times = (struct time_reader){table, &columns[TIME], &columns[DATE], true};
        time_reader_start(&parser->times);
    }
    return true;
}

static bool find_values(const struct measurements_parser *parser, struct error *error)
{
    const struct value *name = value_find(parser->import->settings, "value");
    const struct row *header = &parser->table.header;
    int place = name ? header_place(header, &(struct table_column){name->text}) : 0;
    parser->measurements->value_column = place;
    return place >= 0 ||
           refuse_at(error, import_origin(parser->import, header->line),
                     "readings.value names the column %.80s, and the header has %s", name->text,
                     place == COLUMN_TWICE ? "it twice" : "none of that name");
}

static void describe(struct measurements_parser *parser)
{
    const struct import *import = parser->import;
    struct table_column *columns = parser->columns;
    columns[NODE].name = "node";
    columns[TIME].name = "time";
    columns[DATE] = (struct table_column){
        "date", .index = parser->times.used_dates ? columns[DATE].index : COLUMN_ABSENT};
    table_describe(&parser->table, "measurements");

    import_warn_passed_over(
        import, parser->strays,
        pool_printf(import->pool,
                    "(%zu of nodes that the field lacks, %zu without a node or a time)",
                    parser->of_unknown_nodes, parser->strays.count - parser->of_unknown_nodes));
    if (parser->short_rows.count > 0)
        append_warning(
            import->pool, import->warnings,
            "%s:%d: short rows are kept with their last cells empty: %zu, from this one on",
            import->source->path, parser->short_rows.first_line, parser->short_rows.count);
}

static void count_from_earliest(const struct measurements_parser *parser)
{
    struct measurements *measurements = parser->measurements;
    struct measured_row earliest = measurements->rows[0];
    time_us latest = earliest.at;
    for (size_t i = 0; i < measurements->count; i++) {
        earliest = measurements->rows[i].at < earliest.at ? measurements->rows[i] : earliest;
        latest = MAX(latest, measurements->rows[i].at);
    }
    for (size_t i = 0; i < measurements->count; i++)
        measurements->rows[i].at -= earliest.at;
    if (parser->times.time)
        time_reader_warn(&parser->times, earliest.at, earliest.line, latest);
}

static bool read_text(struct measurements_parser *parser, const char *text, struct error *error)
{
    struct table_reader *table = &parser->table;
    if (!open_table(parser, text, error) || !find_values(parser, error) ||
        !table_each_row(table, read_row, parser, error))
        return false;
    if (parser->measurements->count == 0)
        return refuse_at(error, import_origin(parser->import, table->header.line), "%s",
                         parser->strays.count > 0
                             ? "no row has both a time and a node that is in the field"
                             : "there are no rows below the header");

    struct buffer header = {.pool = parser->import->pool};
    for (size_t i = 0; i < table->width; i++)
        write_cell(&header, i, table->header.cells[i]);
    parser->measurements->header = buffer_text(&header);
    count_from_earliest(parser);
    describe(parser);
    return true;
}

bool measurements_read(const struct import *import, struct node_filter nodes,
                       struct measurements *measurements, struct error *error)
{
    *measurements = (struct measurements){0};
    struct measurements_parser parser = {.import = import,
                                         .nodes = nodes,
                                         .measurements = measurements,
                                         .skips_strays = import_skips_strays(import)};
    char *text = text_decode(import->pool, import->source, error);
    bool read = (text && read_text(&parser, text, error)) ||
                explain_refusal(import, text, FILE_OF_READINGS, error);
    pool_free(text);
    return read;
}
