#include "lib/import/gains.h"

#include "lib/import/kinds.h"
#include "lib/import/table.h"
#include "lib/import/text.h"
#include "lib/wire/frame.h"

#include <string.h>
#include <strings.h>

enum { FROM, TO, GAIN, COLUMNS };

struct gains_parser {
    const struct import *import;
    struct table_reader table;
    struct table_column columns[COLUMNS];
    struct link_rows *links;
    struct row_tally blank, zero, to_itself;
};

static bool add_link(struct gains_parser *parser, struct link_row link, struct error *error)
{
    struct pool *pool = parser->import->pool;
    if (strcmp(link.from, link.to) == 0) {
        tally_row(&parser->to_itself, link.origin.line);
        return true;
    }
    if (link.gain_db == 0) {
        tally_row(&parser->zero, link.origin.line);
        return true;
    }
    if (link.gain_db > 0)
        return refuse_at(error, link.origin, "the gain is %g; it is in dB, and not above 0%s",
                         link.gain_db,
                         link.gain_db <= 1 ? ". Delivery ratios are for `radio.model: links`" : "");
    link.from = pool_printf(pool, "%s", link.from);
    link.to = pool_printf(pool, "%s", link.to);
    APPEND(pool, parser->links->rows, parser->links->count, link);
    return true;
}

/* TOSSIM's lines are `gain SRC DST DB` and `noise NODE DBM SPREAD`. */
static bool is_word(const struct row *row, const char *word)
{
    return strcasecmp(row_cell(row, 0), word) == 0;
}

static bool read_tossim_row(struct gains_parser *parser, const struct row *row, struct error *error)
{
    struct origin origin = import_origin(parser->import, row->line);
    double number;
    if (is_word(row, "gain") && row->count == 4 && *row->cells[1] && *row->cells[2] &&
        cell_number(row->cells[3], &number))
        return add_link(
            parser,
            (struct link_row){
                .from = row->cells[1], .to = row->cells[2], .origin = origin, .gain_db = number},
            error);
    if (!is_word(row, "noise") || row->count > 4 || !cell_number(row_cell(row, 2), &number))
        return refuse_at(error, origin,
                         "a line of TOSSIM's file is `gain SRC DST DB` or `noise NODE DBM SPREAD`");
    if (number < LOWEST_NOISE_DBM || number > HIGHEST_NOISE_DBM)
        return refuse_at(error, origin, "the noise floor is %g; it is from %d to %d dBm", number,
                         LOWEST_NOISE_DBM, HIGHEST_NOISE_DBM);
    APPEND(parser->import->pool, parser->links->noises, parser->links->noise_count,
           (struct noise_row){row->cells[1], number, origin});
    return true;
}

static struct cell_cursor start_of_words(const struct import *import, const char *text)
{
    struct cell_cursor cursor = cells_start(text, import->source->path);
    if (cursor.separator == '\t')
        cursor.separator = ' '; /* TOSSIM's scripts take either */
    return cursor;
}

static bool is_tossim(const struct import *import, const char *text)
{
    struct cell_cursor cursor = start_of_words(import, text);
    struct row row;
    struct error ignored;
    while (cells_next_row(&cursor, import->pool, &row, &ignored) && row.count > 0)
        if (!row.comment)
            return (is_word(&row, "gain") || is_word(&row, "noise")) && row_numbers(&row) > 0;
    return false;
}

static bool read_tossim(struct gains_parser *parser, const char *text, struct error *error)
{
    import_warn_unused(parser->import, "columns", "a file of TOSSIM");
    struct cell_cursor cursor = start_of_words(parser->import, text);
    struct row row;
    while (cells_next_row(&cursor, parser->import->pool, &row, error)) {
        if (row.count == 0)
            return true;
        if (!row.comment && !read_tossim_row(parser, &row, error))
            return false;
    }
    return false;
}

static bool read_table_row(void *context, struct error *error)
{
    struct gains_parser *parser = context;
    struct table_reader *table = &parser->table;
    struct link_row link = {.origin = table_origin(table)};
    if (!*table_cell(table, &parser->columns[GAIN])) {
        tally_row(&parser->blank, link.origin.line);
        return true;
    }
    return table_text(table, &parser->columns[FROM], &link.from, error) &&
           table_text(table, &parser->columns[TO], &link.to, error) &&
           table_number(table, &parser->columns[GAIN], &link.gain_db, error) &&
           add_link(parser, link, error);
}

static bool read_table(struct gains_parser *parser, const char *text, struct error *error)
{
    struct table_reader *table = &parser->table;
    if (!table_open(table, parser->import, text, parser->columns, COLUMNS, error))
        return false;
    double number;
    if (table->header.count == 0 &&
        (table->first.count != COLUMNS || !cell_number(row_cell(&table->first, GAIN), &number)))
        return table_refuse_layout(table, "src dst gain", formats_read(FILE_OF_GAINS), error);
    if (table->header.count == 0)
        table_assume_order(table, FROM, COLUMNS);
    table_warn_of_doubtful_header(table);
    if (!table_each_row(table, read_table_row, parser, error))
        return false;
    table_describe(table, "ignored");
    return true;
}

static bool read_text(const struct import *import, const char *text, struct link_rows *links,
                      struct error *error)
{
    struct gains_parser parser = {
        .import = import,
        .columns = {[FROM] = {SENDER_COLUMN},
                    [TO] = {RECEIVER_COLUMN},
                    [GAIN] = {.name = "gain", .aliases = "gaindb|db|rssi|rssidbm|meanrssi|dbm"}},
        .links = links,
    };
    if (!(is_tossim(import, text) ? read_tossim : read_table)(&parser, text, error))
        return false;
    import_warn_passed_over(import, parser.blank, "with no gain");
    import_warn_passed_over(import, parser.zero, "with a gain of 0, as logs give for a dead link");
    import_warn_passed_over(import, parser.to_itself, "from a node to itself");
    return links->count > 0 || refuse_at(error, import_origin(import, 0), "there are no links");
}

bool gains_read(const struct import *import, struct link_rows *links, struct error *error)
{
    *links = (struct link_rows){0};
    const char *text = text_decode(import->pool, import->source, error);
    return (text && read_text(import, text, links, error)) ||
           explain_refusal(import, text, FILE_OF_GAINS, error);
}
