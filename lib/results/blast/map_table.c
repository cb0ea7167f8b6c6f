/* The SQL function `blasts`. */
#include "lib/results/blast/blast.h"
#include "lib/results/blast/tables.h"

enum { CELL_LIMIT = 1000 };
enum { RUN, SIDE, AT, PLACES, RADIUS };

struct blast_list {
    struct blast *all;
    size_t count;
};

/* The field's rectangle, widened to take in any node that has left it. */
static struct box box_of_field(const struct history *history)
{
    struct box box = EMPTY_BOX;
    const char *sql =
        "SELECT field_x, field_y FROM runs WHERE id = :run UNION ALL "
        "SELECT field_x + field_width, field_y + field_height FROM runs WHERE id = :run";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row))
        box_widen(&box,
                  (struct point){sqlite3_column_double(row, 0), sqlite3_column_double(row, 1), 0});
    sqlite3_finalize(row);
    for (size_t i = 0; i < history->node_count; i++)
        box_widen(&box, history->nodes[i].position);
    return box;
}

/* Square cells, row by row. */
static void add_cells(const struct history *history, struct bomb_shape shape, int cells,
                      struct blast_list *list)
{
    struct box field = box_of_field(history);
    struct point middle = box_middle(field);
    double least = shape.size > 0 ? shape.size * (shape.round ? 2 : 1) : 1;
    double width = fmax(field.high.x - field.low.x, least);
    double height = fmax(field.high.y - field.low.y, least);
    double step = fmax(width, height) / cells;
    int columns = MAX(MIN(cells, 2), (int)fmin(round(width / step), cells));
    int rows = MAX(MIN(cells, 2), (int)fmin(round(height / step), cells));
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            APPEND(history->pool, list->all, list->count,
                   (struct blast){{middle.x + (column - (columns - 1) / 2.0) * step,
                                   middle.y + (row - (rows - 1) / 2.0) * step}});
}

static bool read_shape(sqlite3_value **arguments, struct bomb_shape *shape, struct error *error)
{
    shape->round = argument_is_given(arguments[RADIUS]);
    return argument_in_range(arguments[shape->round ? RADIUS : SIDE], COORDINATE_LIMIT_M,
                             &shape->size) ||
           refuse(error, "a bomb's %s is from 0 to %g metres", shape->round ? "radius" : "side",
                  COORDINATE_LIMIT_M);
}

/* A fault comes before all else at its instant, but the end of a run comes after everything. */
static bool read_moment(const struct history *history, sqlite3_value *argument,
                        struct moment *moment, struct error *error)
{
    double at_s;
    *moment = moment_after(history->now);
    if (!argument_is_given(argument))
        return true;
    if (!argument_in_range(argument, INFINITY, &at_s))
        return refuse(error, "a bomb's time is a number of seconds, such as at=120");
    if (round(at_s * (double)SECOND) > (double)history->now)
        return refuse(error, "the run has not come to %.9g s, only to %.9g s", at_s,
                      to_seconds(history->now));
    *moment = moment_before(llround(at_s * (double)SECOND));
    return true;
}

static bool fill(struct database *database, sqlite3_value **arguments, struct buffer *rows,
                 struct error *error)
{
    struct bomb_shape shape;
    double cells = 0;
    bool on_nodes = sqlite3_value_type(arguments[PLACES]) == SQLITE_TEXT &&
                    strcmp((const char *)sqlite3_value_text(arguments[PLACES]), "nodes") == 0;
    if (!read_shape(arguments, &shape, error))
        return false;
    if (!on_nodes && !argument_in_range(arguments[PLACES], CELL_LIMIT, &cells))
        return refuse(error, "a blast map is from 0 to %d cells wide", CELL_LIMIT);

    struct history history;
    struct moment moment;
    if (!history_open(&history, database, database->pool, sqlite3_value_int64(arguments[RUN])))
        return true;
    if (!read_moment(&history, arguments[AT], &moment, error))
        return false;
    struct stored_data data = stored_data_read(&history, moment, false);

    struct blast_list list = {0};
    for (size_t i = 0; on_nodes && i < data.node_count; i++)
        APPEND(data.pool, list.all, list.count, (struct blast){data.nodes[i].position});
    if (!on_nodes && data.node_count > 0) {
        APPEND(data.pool, list.all, list.count, (struct blast){blast_worst(&data, shape)});
        if (cells >= 1)
            add_cells(&history, shape, (int)cells, &list);
    }
    blasts_score(&data, shape, list.all, list.count);

    struct stored_data running = data;
    struct blast *on_running = list.all;
    if (history.has_outages && list.count > 0) {
        running = stored_data_read(&history, moment, true);
        on_running = pool_copy(data.pool, list.all, list.count * sizeof *list.all);
        for (size_t i = 0; i < list.count; i++)
            on_running[i].lost = 0;
        blasts_score(&running, shape, on_running, list.count);
    }

    for (size_t i = 0; i < list.count; i++)
        TABLE_ROW(rows,
                  SQL_TEXT(on_nodes ? "node"
                           : i == 0 ? "worst"
                                    : "cell"),
                  SQL_WHOLE_IF(on_nodes, on_nodes ? data.nodes[i].id : 0),
                  SQL_NUMBER(list.all[i].centre.x), SQL_NUMBER(list.all[i].centre.y),
                  SQL_WHOLE(data.readings), SQL_WHOLE(list.all[i].lost),
                  SQL_WHOLE(running.readings - on_running[i].lost));
    return true;
}

const struct table_function blasts_function = {
    .name = "blasts",
    .usage = "blasts(run, side, at, places)",
    .columns = "place, node, x, y, items, items_lost, items_available",
    .arguments = "run HIDDEN, side HIDDEN, at HIDDEN, places HIDDEN, radius HIDDEN",
    .column_count = 7,
    .required_arguments = 4,
    .fill = fill,
};
