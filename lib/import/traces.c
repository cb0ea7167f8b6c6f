#include "lib/import/traces.h"

#include "lib/base/parse.h"
#include "lib/base/sort.h"
#include "lib/import/degrees.h"
#include "lib/import/kinds.h"
#include "lib/import/table.h"
#include "lib/import/text.h"

#include <stdlib.h>
#include <string.h>

struct trace_parser {
    const struct import *import;
    struct pool *pool;
    struct trace *trace;
    struct origin origin;
    char **words; /* of the line */
    size_t count;
    int status_line; /* the first setdest that is X Y SPEED STATUS, or 0 if none is */
    struct error *error;
};

static bool add_order(const struct trace_parser *parser, double node, double seconds,
                      struct trace_move order)
{
    const char *fault = NULL;
    if (node < 0 || node >= NODE_LIMIT || node != floor(node))
        fault = "a node's number is whole, from 0 to 65532";
    else if (seconds < 0 || seconds > to_seconds(TIME_LIMIT))
        fault = "the time is negative, or more than a hundred years";
    else if (!is_within_coordinate_limit(order.point))
        fault = "a coordinate is beyond the limit of 1e9 m";
    else if (order.speed < 0 || order.speed > SPEED_LIMIT_M_S)
        fault = "the speed is negative, or beyond the limit of 1e9 m/s";
    if (fault)
        return refuse_at(parser->error, parser->origin, "%s", fault);

    struct trace *trace = parser->trace;
    order.at = llround(seconds * (double)SECOND);
    order.node = (uint32_t)node;
    order.line = parser->origin.line;
    order.serial = trace->count;
    trace->last_at = MAX(trace->last_at, order.at);
    APPEND(parser->pool, trace->moves, trace->count, order);
    return true;
}

/* Splits the next line that has words and is no comment, in place. False at the end. */
static bool next_line(struct trace_parser *parser, char **text)
{
    static const char marks[] = " \t\";{}()\\";
    parser->count = 0;
    while (*text && parser->count == 0) {
        char *line = strsep(text, "\n");
        char *rest;
        parser->origin.line++;
        line[strcspn(line, "#")] = '\0';
        for (char *word = strtok_r(line, marks, &rest); word; word = strtok_r(NULL, marks, &rest))
            APPEND(parser->pool, parser->words, parser->count, word);
    }
    return parser->count > 0;
}

static bool read_numbers(const struct trace_parser *parser, size_t first, size_t count,
                         double *numbers)
{
    for (size_t i = 0; i < count; i++)
        if (!parse_number(parser->words[first + i], &numbers[i]))
            return refuse_at(parser->error, parser->origin, "\"%.80s\" is not a number",
                             parser->words[first + i]);
    return true;
}

static bool word_is(const struct trace_parser *parser, size_t place, const char *word)
{
    return place < parser->count && strcmp(parser->words[place], word) == 0;
}

static bool is_zero(const char *word)
{
    double number;
    return parse_number(word, &number) && number == 0;
}

/* A setdest with four numbers is X Y Z SPEED, or BonnMotion's X Y SPEED STATUS. If every speed
 * would be 0 in only one of the two, it is the other. Otherwise it is BonnMotion's if the trace
 * never sets a Z_, and every fourth number is whole. Returns its first line then, or 0. */
static int find_status_column(struct trace_parser scan, const char *text)
{
    enum { VERB = 5, THIRD = 8, FOURTH, WORDS_WITH_FOUR };
    char *copy = pool_copy(scan.pool, text, strlen(text));
    int first_line = 0;
    bool could_be_status = true;
    bool has_third = false;
    bool has_fourth = false;
    scan.origin.line = 0;
    scan.words = NULL;
    for (char *rest = copy; next_line(&scan, &rest);) {
        int64_t status;
        if (scan.count > 1 && word_is(&scan, scan.count - 2, "Z_"))
            could_be_status = false;
        if (!word_is(&scan, VERB, "setdest") || scan.count != WORDS_WITH_FOUR)
            continue;
        could_be_status &= parse_whole(scan.words[FOURTH], &status);
        has_third |= !is_zero(scan.words[THIRD]);
        has_fourth |= !is_zero(scan.words[FOURTH]);
        first_line = first_line ? first_line : scan.origin.line;
    }
    pool_free(copy);
    return (has_third != has_fourth ? has_third : could_be_status) ? first_line : 0;
}

/* [$ns_ at TIME] $node_(N) set X_ METRES, or
 * $ns_ at TIME $node_(N) setdest X Y [Z] SPEED [STATUS]. */
static bool read_command(const struct trace_parser *parser)
{
    double seconds = 0;
    size_t first = word_is(parser, 1, "at") && parser->count > 3 ? 3 : 0;
    if (first > 0 && !read_numbers(parser, 2, 1, &seconds))
        return false;
    /* Skip the hop counts that ns-2's generator adds, and its `random-motion` switch. */
    if (word_is(parser, first, "$god_") || word_is(parser, first + 1, "god_") ||
        word_is(parser, first + 2, "random-motion"))
        return true;

    size_t left = parser->count - first;
    bool of_node = word_is(parser, first, "$node_") || word_is(parser, first, "$node");
    unsigned axis = word_is(parser, first + 3, "X_") * AXIS_X |
                    word_is(parser, first + 3, "Y_") * AXIS_Y |
                    word_is(parser, first + 3, "Z_") * AXIS_Z;
    double node;
    double n[5] = {0};
    if (of_node && word_is(parser, first + 2, "set") && axis && left == 5)
        return read_numbers(parser, first + 1, 1, &node) && read_numbers(parser, first + 4, 1, n) &&
               add_order(
                   parser, node, seconds,
                   (struct trace_move){.axes = axis, .point = {n[0], n[0], n[0]}, .jump = true});
    bool has_z = left == 8 || (left == 7 && !parser->status_line);
    if (of_node && word_is(parser, first + 2, "setdest") && left >= 6 && left <= 8)
        return read_numbers(parser, first + 1, 1, &node) &&
               read_numbers(parser, first + 3, left - 3, n) &&
               add_order(parser, node, seconds,
                         (struct trace_move){.axes = AXIS_X | AXIS_Y | (has_z ? AXIS_Z : 0),
                                             .point = {n[0], n[1], has_z ? n[2] : 0},
                                             .speed = n[has_z ? 3 : 2]});
    return refuse_at(parser->error, parser->origin,
                     "expected `$node_(0) set X_ 1` or `$ns_ at 2 \"$node_(0) setdest 3 4 5\"`");
}

/* Reads a line of BonnMotion, which holds all the waypoints of one node, each as TIME X Y [Z]. */
static bool read_waypoints(const struct trace_parser *parser, double node, size_t width)
{
    if (parser->count % width != 0)
        return refuse_at(parser->error, parser->origin,
                         "%zu numbers are neither Cooja's `index time x y` nor BonnMotion's "
                         "waypoints of %zu each",
                         parser->count, width);
    unsigned axes = AXIS_X | AXIS_Y | (width == 4 ? AXIS_Z : 0);
    struct point last = {0};
    double last_s = 0;
    for (size_t i = 0; i < parser->count; i += width) {
        double n[4] = {0};
        if (!read_numbers(parser, i, width, n))
            return false;
        if (n[0] < last_s)
            return refuse_at(parser->error, parser->origin, "time %g comes after %g", n[0], last_s);
        struct point point = {n[1], n[2], n[3]};
        bool jump = i == 0 || n[0] == last_s;
        double speed = jump ? 0 : distance(last, point) / (n[0] - last_s);
        if (!add_order(
                parser, node, last_s,
                (struct trace_move){.axes = axes, .point = point, .jump = jump, .speed = speed}))
            return false;
        last = point;
        last_s = n[0];
    }
    return true;
}

enum { INDEX, TIME, X, Y, Z, COLUMN_COUNT };

/* The state of reading Cooja's format, a table of `index time x y [z]`. */
struct position_table {
    struct trace_parser *parser;
    struct table_reader table;
    struct table_column columns[COLUMN_COUNT];
};

static bool read_position(void *context, struct error *error)
{
    struct position_table *self = context;
    double n[COLUMN_COUNT] = {0};
    for (size_t i = 0; i < COLUMN_COUNT; i++)
        if (self->columns[i].index >= 0 &&
            !table_number(&self->table, &self->columns[i], &n[i], error))
            return false;
    self->parser->origin = table_origin(&self->table);
    unsigned axes = AXIS_X | AXIS_Y | (self->columns[Z].index >= 0 ? AXIS_Z : 0);
    return add_order(self->parser, n[INDEX], n[TIME],
                     (struct trace_move){.axes = axes, .point = {n[X], n[Y], n[Z]}, .jump = true});
}

static bool read_positions(struct trace_parser *parser, const char *text)
{
    struct position_table self = {
        parser, .columns = {{.name = "index", .aliases = "node|mote|nodeid|moteid|id"},
                            {.name = "time", .aliases = "t|times|seconds"},
                            {.name = "x", .aliases = "xm|xpos"},
                            {.name = "y", .aliases = "ym|ypos"},
                            {.name = "z", .aliases = "zm|zpos", .optional = true}}};
    parser->trace->repeats = !value_find(parser->import->settings, "columns");
    struct table_reader *table = &self.table;
    if (!table_open(table, parser->import, text, self.columns, COLUMN_COUNT, parser->error))
        return false;
    table_warn_of_doubtful_header(table);
    if (table->header.count == 0) {
        double index;
        if (table->first.count < Z || table->first.count > COLUMN_COUNT ||
            !cell_number(table->first.cells[INDEX], &index))
            return table_refuse_layout(table, "index time x y [z]", formats_read(FILE_OF_MOVEMENT),
                                       parser->error);
        table_assume_order(table, INDEX, table->first.count);
    }
    if (!table_each_row(table, read_position, &self, parser->error))
        return false;
    table_describe(table, "ignored");
    return true;
}

static bool read_any(struct trace_parser *parser, const char *text)
{
    char *rest = pool_copy(parser->pool, text, strlen(text));
    bool commands = strstr(text, "$node");
    bool in_3d = strncmp(text, "#3D", 3) == 0;
    double first;
    if (!next_line(parser, &rest))
        return true;
    if (value_find(parser->import->settings, "columns") ||
        (!commands && !in_3d && (parser->count % 3 || !parse_number(parser->words[0], &first))))
        return read_positions(parser, text);

    parser->status_line = commands ? find_status_column(*parser, text) : 0;
    if (parser->status_line)
        append_warning(parser->pool, parser->import->warnings,
                       "%s:%d: the fourth number of a setdest is taken for BonnMotion's status, "
                       "and not for a speed",
                       parser->origin.file, parser->status_line);

    size_t node = 0;
    do {
        if (!(commands ? read_command(parser)
                       : read_waypoints(parser, (double)node++, in_3d ? 4 : 3)))
            return false;
    } while (next_line(parser, &rest));
    return true;
}

/* A file may give a node's starting position after its first move, so at equal times jumps come
 * first. */
static int by_node_and_time(const void *a, const void *b)
{
    const struct trace_move *first = a;
    const struct trace_move *second = b;
    if (first->node != second->node)
        return first->node < second->node ? -1 : 1;
    if (first->at != second->at)
        return first->at < second->at ? -1 : 1;
    if (first->jump != second->jump)
        return first->jump ? -1 : 1;
    return first->serial < second->serial ? -1 : 1;
}

static void warn_of_degrees(const struct import *import, const struct trace *trace)
{
    struct positions places = {0};
    for (size_t i = 0; i < trace->count && places.count < NODE_LIMIT; i++) {
        const struct trace_move *move = &trace->moves[i];
        if (move->axes & AXIS_X && move->axes & AXIS_Y)
            APPEND(import->pool, places.nodes, places.count,
                   (struct position){.point = move->point});
    }
    if (places.count > 0 && degrees_are_likely(&places))
        append_warning(import->pool, import->warnings,
                       "%s: the coordinates look like degrees, but a trace is read as metres",
                       import->source->path);
    pool_free(places.nodes);
}

bool trace_read(const struct import *import, struct trace *trace, struct error *error)
{
    *trace = (struct trace){0};
    struct trace_parser parser = {.import = import,
                                  .pool = import->pool,
                                  .trace = trace,
                                  .origin = import_origin(import, 0),
                                  .error = error};
    const char *text = text_decode(import->pool, import->source, error);
    if (!text || !read_any(&parser, text))
        return explain_refusal(import, text, FILE_OF_MOVEMENT, error);
    if (trace->count == 0)
        return refuse_at(error, import_origin(import, 0), "the file has no movement in it");
    stable_sort(trace->moves, trace->count, sizeof *trace->moves, by_node_and_time);
    warn_of_degrees(import, trace);
    return true;
}

struct leg trace_move_leg(const struct trace_move *order, time_us at, const struct leg *before)
{
    struct point here = leg_position(before, at);
    struct point there = {order->axes & AXIS_X ? order->point.x : here.x,
                          order->axes & AXIS_Y ? order->point.y : here.y,
                          order->axes & AXIS_Z ? order->point.z : here.z};
    return leg_towards(at, order->jump ? there : here, there, order->speed);
}
