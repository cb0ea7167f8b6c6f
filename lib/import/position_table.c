#include "lib/import/position_table.h"

#include "lib/import/bare_positions.h"
#include "lib/import/table.h"

#include <string.h>
#include <strings.h>

enum { ID, X, Y, Z, COLUMN_COUNT };

/* The headings that people give to an axis, such as x_m, PosX, x_location and locationX. */
#define AXIS(a)                                                                                    \
    a "m|pos" a "|" a "pos|" a "coord|" a "coordinate|coord" a "|coordinate" a "|" a "position|"   \
      "position" a "|" a "loc|loc" a "|" a "location|location" a "|" a "posm|pos" a "m|" a         \
      "metres|" a "meters|" a "axis|"
#define ANGLE(short, long)                                                                         \
    long "|" short "|" long "deg|" short "deg|" long "degrees|" long "°|" short "°|" long "dd"     \
                                                                                          "|" short "dd|decimal" long "|gps" long "|gps" short "|"
#define LONGITUDE ANGLE("lon", "longitude") "lng|long|xdeg|x°|longitude°e|lon°e"
#define LATITUDE ANGLE("lat", "latitude") "ydeg|y°|latitude°n|lat°n"

struct positions_parser {
    struct table_reader table;
    struct table_column *columns; /* the import's extra ones come last */
    struct positions *positions;
};

static bool read_coordinate(struct table_reader *table, const struct table_column *column,
                            double *metres, struct error *error)
{
    if (column->index < 0)
        return true;
    if (!table_number(table, column, metres, error))
        return false;
    if (fabs(*metres) > COORDINATE_LIMIT_M)
        return refuse_at(error, table_origin(table), "%s is %g, beyond the limit of %g m",
                         column->name, *metres, COORDINATE_LIMIT_M);
    return true;
}

/* Whether the cell is one of the words, ignoring case, brackets and a closing colon. Each of the
 * words ends in '|'. */
static bool is_one_of(const char *cell, const char *words)
{
    cell += strspn(cell, "([");
    size_t length = strcspn(cell, ")]:");
    if (cell[length] && cell[length + 1])
        return false;
    for (; *words; words += strcspn(words, "|") + 1)
        if (strncasecmp(words, cell, length) == 0 && words[length] == '|')
            return true;
    return false;
}

/* Whether the current row comes before any node, and gives one of these units for x and y. */
static bool has_units(const struct positions_parser *parser, const char *units)
{
    return parser->positions->count == 0 &&
           is_one_of(table_cell(&parser->table, &parser->columns[X]), units) &&
           is_one_of(table_cell(&parser->table, &parser->columns[Y]), units);
}

static const char **read_extras(const struct table_reader *table)
{
    const struct import *import = table->import;
    if (import->extra_column_count == 0)
        return NULL;
    const char **extras = NEW_ARRAY(import->pool, const char *, import->extra_column_count);
    for (size_t i = 0; i < import->extra_column_count; i++)
        if (table->columns[COLUMN_COUNT + i].index >= 0)
            extras[i] = pool_printf(import->pool, "%s",
                                    table_cell(table, &table->columns[COLUMN_COUNT + i]));
    return extras;
}

static bool read_row(void *context, struct error *error)
{
    struct positions_parser *parser = context;
    struct table_reader *table = &parser->table;
    const struct table_column *columns = parser->columns;
    struct positions *positions = parser->positions;
    static const char others[] = "mm|cm|km|in|ft|feet|yd|px|";
    if (positions->count == 0 && is_one_of(table_cell(table, &columns[Z]), others))
        return refuse_at(error, table_origin(table), "the unit is %s, and z must be in metres",
                         table_cell(table, &columns[Z]));
    if (has_units(parser, "m|metre|metres|meter|meters|"))
        return true;
    if (has_units(parser, "deg|degree|degrees|°|")) {
        positions->in_degrees = true;
        return true;
    }
    if (has_units(parser, others))
        return refuse_at(error, table_origin(table),
                         "the unit is %s, and coordinates must be metres or degrees",
                         table_cell(table, &columns[X]));

    const char *name = table_cell(table, &columns[ID]);
    if (is_one_of(name, "total|totals|grand total|subtotal|sum|mean|average|"))
        return refuse_at(error, table_origin(table),
                         "\"%s\" looks like a summary of the rows; remove it, or rename the node",
                         name);
    if (is_spreadsheet_error(name))
        return refuse_at(error, table_origin(table), "the id is \"%.80s\", a spreadsheet's error",
                         name);
    if (positions->count > 0 && !*name != !positions->nodes[0].label)
        return refuse_at(error, table_origin(table),
                         "the row has %s id, but line %d has %s; give every node one, or none",
                         *name ? "an" : "no", positions->nodes[0].line, *name ? "none" : "one");

    struct position node = {.line = table->row.line, .extras = read_extras(table)};
    if (*name)
        node.label = pool_copy(table->import->pool, name, strlen(name));
    return read_coordinate(table, &columns[X], &node.point.x, error) &&
           read_coordinate(table, &columns[Y], &node.point.y, error) &&
           read_coordinate(table, &columns[Z], &node.point.z, error) &&
           positions_add(table->import->pool, positions, node, table_origin(table), error);
}

static bool heading_is(const struct table_reader *table, int place, const char *aliases)
{
    struct row heading = {.cells = &table->header.cells[place], .count = 1};
    return header_place(&heading, &(struct table_column){"degrees", aliases}) == 0;
}

/* A column of heights that was never filled in is as good as none. */
struct height_search {
    int place;
    bool found;
};

static bool look_for_height(void *context, const struct row *row)
{
    struct height_search *search = context;
    search->found = *row_cell(row, search->place);
    return !search->found;
}

static bool use_header(struct positions_parser *parser, struct error *error)
{
    const struct table_reader *table = &parser->table;
    struct table_column *columns = parser->columns;
    table_warn_of_doubtful_header(table);
    bool in_degrees = heading_is(table, columns[X].index, LONGITUDE);
    if (in_degrees != heading_is(table, columns[Y].index, LATITUDE))
        return refuse_at(error, import_origin(table->import, table->header.line),
                         "this is neither a row of `id x y [z]` nor a header that names them: of "
                         "%.80s and %.80s, one is in metres and the other in degrees",
                         table_heading(table, columns[X].index),
                         table_heading(table, columns[Y].index));
    if (in_degrees) {
        parser->positions->in_degrees = true;
        columns[X].name = "longitude";
        columns[Y].name = "latitude";
        if (columns[Z].index < 0) /* as GPS receivers head it */
            columns[Z].index = header_place(
                &table->header, &(struct table_column){"alt", "altm|altitudem|ele|elevationm"});
    }

    /* Under any heading, a first column that is for nothing else holds the ids. */
    bool is_taken = false;
    for (size_t i = 0; i < table->column_count; i++)
        is_taken |= columns[i].index == 0;
    if (!table->is_named_by_setting && columns[ID].index < 0 && !is_taken)
        columns[ID].index = 0;

    struct height_search heights = {columns[Z].index};
    if (heights.place >= 0)
        table_look_ahead(table, look_for_height, &heights);
    columns[Z].index = heights.found ? heights.place : COLUMN_ABSENT;
    return true;
}

/* No header was found. One such as `x (cm) y (cm)` must not pass for a mere comment. */
static bool check_for_other_units(const struct table_reader *table, struct error *error)
{
    static const struct table_column y = {"ycm", "ymm|ykm|yin|yft|yfeet|yyd|ypx"};
    struct cell_cursor cursor = table->cursor;
    struct row header;
    struct row first;
    if (!header_find(&cursor, table->import->pool, &y, 1, &header, &first, error))
        return false;
    return header.count == 0 ||
           refuse_at(error, import_origin(table->import, header.line),
                     "this is neither a row of `id x y [z]` nor a header in metres or degrees: "
                     "convert \"%.80s\", or read it as metres with field.columns",
                     row_cell(&header, header_place(&header, &y)));
}

static bool use_order(struct table_reader *table, struct error *error)
{
    bool has_ids;
    if (!check_for_other_units(table, error) || !bare_positions_have_ids(table, &has_ids, error))
        return false;
    table_assume_order(table, has_ids ? ID : X, table->first.count);
    return true;
}

bool position_table_read(const struct import *import, const char *text, struct positions *positions,
                         struct error *error)
{
    static const struct table_column usual[COLUMN_COUNT] = {
        [ID] = {.name = "id",
                .aliases = "nodeid|moteid|sensorid|node|mote|sensor|mac|uid|address|name|label",
                .optional = true},
        [X] = {.name = "x", .aliases = AXIS("x") "east|easting|eastm|eastingm|" LONGITUDE},
        [Y] = {.name = "y", .aliases = AXIS("y") "north|northing|northm|northingm|" LATITUDE},
        [Z] = {.name = "z", .aliases = AXIS("z") "height|altitude|elevation", .optional = true},
    };
    size_t count = COLUMN_COUNT + import->extra_column_count;
    struct positions_parser parser = {
        .columns = NEW_ARRAY(import->pool, struct table_column, count), .positions = positions};
    memcpy(parser.columns, usual, sizeof usual);
    for (size_t i = 0; i < import->extra_column_count; i++)
        parser.columns[COLUMN_COUNT + i] =
            (struct table_column){import->extra_columns[i], .optional = true};

    struct table_reader *table = &parser.table;
    if (!table_open(table, import, text, parser.columns, count, error) ||
        !(table->header.count > 0 ? use_header(&parser, error) : use_order(table, error)) ||
        !table_each_row(table, read_row, &parser, error))
        return false;
    table_describe(table, "ignored");
    return positions->count > 0 || refuse_at(error, import_origin(import, table->header.line),
                                             "there are no nodes below the header");
}
