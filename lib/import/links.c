#include "lib/import/links.h"

#include "lib/base/parse.h"
#include "lib/import/channels.h"
#include "lib/import/kinds.h"
#include "lib/import/text.h"
#include "lib/import/times.h"
#include "lib/import/topo.h"
#include "lib/settings/document.h"

#include <stdlib.h>
#include <string.h>

enum { FROM, TO, RATIO, LIST_COLUMNS, TIME = LIST_COLUMNS, CHANNELS, TRACE_COLUMNS };

struct links_parser {
    const struct import *import;
    struct table_reader table;
    struct table_column columns[TRACE_COLUMNS];
    struct link_rows *links;
    struct row_tally blank, to_itself;
    const char *first_to_itself;

    /* For a K7 trace. */
    bool is_trace;
    struct time_reader times;
    struct survey survey;
    size_t summaries;
};

/* The cell is 11, 11.0 or, in the older dialect, [11;12]. A blank one stands for all. */
static bool add_measurements(struct links_parser *parser, const struct link_row *link,
                             struct error *error)
{
    static const char marks[] = "[];, ";
    struct link_measurement measurement = {
        .line = link->origin.line, .channel = EVERY_CHANNEL, .ratio = link->ratio};
    if (!time_reader_read(&parser->times, &measurement.at, error))
        return false;
    const char *rest = table_cell(&parser->table, &parser->columns[CHANNELS]);
    rest += strspn(rest, marks);
    if (!*rest)
        survey_add(&parser->survey, link->from, link->to, measurement);
    while (*rest) {
        char *end;
        double channel = strtod(rest, &end);
        if (end == rest || !(channel >= 0 && channel <= CHANNEL_LIMIT))
            return refuse_at(error, link->origin, "\"%.80s\" is not a channel or a list of them",
                             rest);
        rest = end + strspn(end, marks);
        measurement.channel = (int)channel;
        measurement.is_joint |= *rest != '\0';
        survey_add(&parser->survey, link->from, link->to, measurement);
    }
    return true;
}

static bool read_row(void *context, struct error *error)
{
    struct links_parser *parser = context;
    struct pool *pool = parser->import->pool;
    struct table_reader *table = &parser->table;
    const struct table_column *columns = parser->columns;
    struct link_row link = {.ratio = 1, .origin = table_origin(table)};
    if (parser->is_trace &&
        !(*table_cell(table, &columns[FROM]) && *table_cell(table, &columns[TO]))) {
        parser->summaries++;
        return true;
    }
    if (columns[RATIO].index >= 0 && !*table_cell(table, &columns[RATIO])) {
        tally_row(&parser->blank, link.origin.line);
        return true;
    }
    if (!table_text(table, &columns[FROM], &link.from, error) ||
        !table_text(table, &columns[TO], &link.to, error) ||
        (columns[RATIO].index >= 0 && !table_number(table, &columns[RATIO], &link.ratio, error)))
        return false;
    if (link.ratio < 0 || link.ratio > 1)
        return refuse_at(error, link.origin, "pdr is %g; it is a share, from 0 to 1%s", link.ratio,
                         link.ratio < -1 ? ", and not a gain or a signal strength in dB, which are "
                                           "for `radio.model: path-loss`"
                                         : "");

    /* A matrix that is written out has a diagonal. Where that is 0, nothing is left out. */
    if (strcmp(link.from, link.to) == 0) {
        if (link.ratio > 0 && parser->to_itself.count == 0)
            parser->first_to_itself = pool_printf(pool, "%s", link.from);
        if (link.ratio > 0)
            tally_row(&parser->to_itself, link.origin.line);
        return true;
    }
    if (parser->is_trace)
        return add_measurements(parser, &link, error);
    link.from = pool_printf(pool, "%s", link.from);
    link.to = pool_printf(pool, "%s", link.to);
    APPEND(pool, parser->links->rows, parser->links->count, link);
    return true;
}

/* Reads the JSON on a K7 trace's first line, and blanks that line so that the table reader skips
 * it. */
static bool read_preamble(struct links_parser *parser, char *text, struct error *error)
{
    struct pool *pool = parser->import->pool;
    char *start = text + strspn(text, "\n");
    size_t length = strcspn(start, "\n");
    const struct value *header =
        document_parse(pool, pool_copy(pool, start, length),
                       import_origin(parser->import, 1 + (int)(start - text)), error);
    if (!header)
        return false;
    memset(start, ' ', length);

    const struct value *channels = value_find(header, "channels");
    for (size_t i = 0; i < value_count(channels); i++) {
        const struct value *listed = value_at(channels, i);
        int64_t channel;
        if (listed->kind != VALUE_TEXT || !parse_whole(listed->text, &channel) || channel < 0 ||
            channel > CHANNEL_LIMIT)
            return refuse_at(error, listed->origin, "entry %zu of \"channels\" is not a channel",
                             i + 1);
        parser->survey.has_channel[channel] = true;
    }
    return true;
}

/* What the rows of a list without a header show about its first row and its width. */
struct list_shape {
    const struct row *first;
    size_t rows;
    bool has_ratios, first_names_recur;
};

static bool note_shape(void *context, const struct row *row)
{
    struct list_shape *shape = context;
    shape->has_ratios |= row->count > RATIO;
    for (int i = 0; shape->rows > 0 && i < 4; i++)
        shape->first_names_recur |=
            strcmp(row_cell(row, i / 2), row_cell(shape->first, i % 2)) == 0;
    shape->rows++;
    return !(shape->has_ratios && shape->first_names_recur);
}

/* A first row of two words could be a link or a header of unknown words. It is a link if another
 * row names one of its nodes. */
static bool assume_order(struct links_parser *parser, struct error *error)
{
    struct table_reader *table = &parser->table;
    const struct row *first = &table->first;
    struct list_shape shape = {.first = first};
    table_look_ahead(table, note_shape, &shape);
    double number;
    bool is_link = cell_number(row_cell(first, FROM), &number) ||
                   cell_number(row_cell(first, RATIO), &number) ||
                   (first->count == 2 && (shape.first_names_recur || shape.rows == 1));
    if (parser->is_trace || first->count < 2 || first->count > LIST_COLUMNS || !is_link)
        return table_refuse_layout(table,
                                   parser->is_trace ? "src dst pdr datetime" : "src dst [pdr]",
                                   formats_read(FILE_OF_LINKS), error);
    table_assume_order(table, FROM, shape.has_ratios ? 3 : 2);
    return true;
}

/* A comment such as "# from to quality" only describes the usual `src dst pdr`. */
static bool has_unnamed_ratio(const struct links_parser *parser)
{
    const struct table_reader *table = &parser->table;
    double ratio;
    return table->header.comment && table->header.count == LIST_COLUMNS &&
           parser->columns[FROM].index == FROM && parser->columns[TO].index == TO &&
           cell_number(row_cell(&table->first, RATIO), &ratio) && ratio >= 0 && ratio <= 1;
}

static bool read_table(struct links_parser *parser, int channel, struct error *error)
{
    const struct import *import = parser->import;
    struct table_reader *table = &parser->table;
    if (table->header.count == 0 && !assume_order(parser, error))
        return false;
    table_warn_of_doubtful_header(table);
    if (has_unnamed_ratio(parser))
        parser->columns[RATIO].index = RATIO;
    parser->times = (struct time_reader){.table = table, .time = &parser->columns[TIME]};
    if (parser->is_trace)
        time_reader_start(&parser->times);
    if (!table_each_row(table, read_row, parser, error))
        return false;
    if (parser->links->count + parser->survey.count == 0 && parser->to_itself.count > 0)
        return refuse_at(error, import_origin(import, parser->to_itself.first_line),
                         "a link leads from %s to itself, and none joins two nodes",
                         parser->first_to_itself);

    if (parser->links->count + parser->survey.count == 0 && parser->blank.count > 0)
        return refuse_at(error, import_origin(import, parser->blank.first_line),
                         "the row has no pdr, and neither has any other link");

    table_describe(table, "ignored");
    import_warn_passed_over(import, parser->blank, "with no ratio");
    import_warn_passed_over(import, parser->to_itself, "from a node to itself");
    if (parser->columns[RATIO].index < 0 && table->header.count > 2)
        append_warning(import->pool, import->warnings,
                       "%s: no column is called pdr, so every link is perfect",
                       import->source->path);
    if (parser->summaries > 0)
        append_warning(import->pool, import->warnings,
                       "%s: %zu rows without src or dst are summaries, and not used",
                       import->source->path, parser->summaries);
    return !parser->is_trace ||
           survey_make_rows(&parser->survey, import->source->path, channel, parser->links, error);
}

static bool read_text(const struct import *import, char *text, struct link_rows *links,
                      struct error *error)
{
    bool is_trace = text[strspn(text, "\n")] == '{';
    struct links_parser parser = {
        .import = import,
        .columns = {[FROM] = {SENDER_COLUMN},
                    [TO] = {RECEIVER_COLUMN},
                    [RATIO] = {.name = "pdr",
                               .aliases = "prr|ratio|deliveryratio|delivery|success|probability|"
                                          "pdr01|prr01",
                               .optional = !is_trace},
                    [TIME] = {.name = "datetime", .aliases = "timestamp|time"},
                    [CHANNELS] = {.name = "channel", .aliases = "channels", .optional = true}},
        .links = links,
        .is_trace = is_trace,
        .survey = {.pool = import->pool, .pairs.pool = import->pool},
    };
    if ((is_trace && !read_preamble(&parser, text, error)) ||
        !table_open(&parser.table, import, text, parser.columns,
                    is_trace ? TRACE_COLUMNS : LIST_COLUMNS, error))
        return false;
    if (!is_trace)
        import_warn_unused(import, "channel", "a list of links, which has no channels");
    int channel = (int)value_whole_or(import->settings, "channel", EVERY_CHANNEL);
    bool has_header = parser.table.header.count > 0 && !parser.table.header.comment;
    bool read = !is_trace && !has_header && is_topo(import, text)
                    ? topo_read(import, text, links, error)
                    : read_table(&parser, channel, error);
    return read &&
           (links->count > 0 || refuse_at(error, import_origin(import, 0), "there are no links"));
}

bool links_read(const struct import *import, struct link_rows *links, struct error *error)
{
    *links = (struct link_rows){0};
    const char *text = text_decode(import->pool, import->source, error);
    char *copy = text ? pool_copy(import->pool, text, strlen(text)) : NULL;
    bool read = (copy && read_text(import, copy, links, error)) ||
                explain_refusal(import, text, FILE_OF_LINKS, error);
    pool_free(copy);
    return read;
}
