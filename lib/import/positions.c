#include "lib/import/positions.h"

#include "lib/base/hash.h"
#include "lib/base/map.h"
#include "lib/base/parse.h"
#include "lib/import/table.h"

#include <string.h>

enum { ID, X, Y, Z, COLUMN_COUNT };

static bool read_coordinate(struct table *table, const struct column *column, double *metres,
                            struct error *error)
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

static bool read_rows(struct pool *pool, struct table *table, const struct column *columns,
                      struct positions *positions, struct error *error)
{
    for (;;) {
        if (!table_next(table, error))
            return false;
        if (table->row.count == 0)
            return true;
        if (positions->count == NODE_LIMIT)
            return refuse_at(error, table_origin(table), "a field has at most %d nodes",
                             NODE_LIMIT);

        struct position node = {.line = table->row.line};
        if ((columns[ID].index >= 0 && !table_text(table, &columns[ID], &node.label, error)) ||
            !read_coordinate(table, &columns[X], &node.point.x, error) ||
            !read_coordinate(table, &columns[Y], &node.point.y, error) ||
            !read_coordinate(table, &columns[Z], &node.point.z, error))
            return false;
        if (node.label)
            node.label = pool_copy(pool, node.label, strlen(node.label));
        APPEND(pool, positions->nodes, positions->count, node);
    }
}

/* Digits, and perhaps the ".0" that a data frame adds. A name like 1e5 is not an id. */
static bool is_whole_id(const char *label, int64_t *id)
{
    return label && !strpbrk(label, "eE+-") && parse_whole(label, id) && *id <= (int64_t)1 << 53;
}

static void assign_ids(struct positions *positions)
{
    bool all_whole = true;
    for (size_t i = 0; i < positions->count; i++)
        all_whole = all_whole && is_whole_id(positions->nodes[i].label, &positions->nodes[i].id);
    for (size_t i = 0; i < positions->count; i++) {
        if (all_whole)
            positions->nodes[i].label = NULL;
        else
            positions->nodes[i].id = (int64_t)i + 1;
    }
}

static bool check_unique(struct pool *pool, const char *path, const struct positions *positions,
                         struct error *error)
{
    struct map seen = {.pool = pool};
    for (size_t i = 0; i < positions->count; i++) {
        struct position *node = &positions->nodes[i];
        uint64_t key = node->label ? hash_text(node->label, 0) : (uint64_t)node->id;
        const struct position *twin = map_get(&seen, key);
        if (twin)
            return refuse_at(
                error, ((struct origin){path, node->line}), "duplicate id %s; line %d has it too",
                node->label ? node->label : pool_printf(pool, "%lld", (long long)key), twin->line);
        map_put(&seen, key, node);
    }
    map_release(&seen);
    return true;
}

bool positions_read(struct pool *pool, const struct source *source, struct positions *positions,
                    struct error *error)
{
    struct column columns[COLUMN_COUNT] = {
        [ID] = {"id", "nodeid|moteid|sensorid|node|mote|sensor|mac|uid|address|name|label", true},
        [X] = {"x", "xm|posx|xpos|xcoord|xcoordinate|east|easting"},
        [Y] = {"y", "ym|posy|ypos|ycoord|ycoordinate|north|northing"},
        [Z] = {"z", "zm|posz|zpos|zcoord|zcoordinate|height|altitude|elevation", true},
    };
    *positions = (struct positions){0};
    struct table table;
    if (!table_open(&table, pool, source, columns, COLUMN_COUNT, error))
        return false;

    /* Under any heading, a first column that is no coordinate holds the ids. */
    if (columns[ID].index < 0 && columns[X].index && columns[Y].index && columns[Z].index)
        columns[ID].index = 0;

    bool read = read_rows(pool, &table, columns, positions, error);
    table_close(&table);
    if (!read)
        return false;
    if (positions->count == 0)
        return refuse_at(error, ((struct origin){source->path, table.header.line}),
                         "there are no nodes below the header");
    assign_ids(positions);
    return check_unique(pool, source->path, positions, error);
}
