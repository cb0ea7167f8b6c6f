/* The three schemes that cut the field into zones. The checks work out the zones from the nodes'
 * positions, and do not know the hash. */
#include "tests/support/ground.h"
#include "tests/support/rows.h"

/* About 15 neighbours each, so that every zone of 30 m has nodes, and they hear one another. */
#define DENSE_FIELD "field: {layout: uniform, nodes: 180, width: 90, connected: true}"

/* A table `placed`: each node's column and row among this many zones on a side of 90 m. */
static const char *placed(int side)
{
    return text("WITH placed AS (SELECT id AS node, x, y, CAST(x * %d / 90 AS INT) AS col,"
                " CAST(y * %d / 90 AS INT) AS row FROM nodes)",
                side, side);
}

static const char *run_on_seed(uint64_t seed, const char *scenario)
{
    const char *seeded = text("{seed: %d, memory: {items: 2000}, %s}", (int)seed, scenario);
    return seed == 1 ? run_in_both_engines(seeded) : run_inline(seeded);
}

static void expect_lookups_found_all(const char *database)
{
    expect_equal(metric(database, "items.retrieved"), metric(database, "items.sensed"));
    expect_equal(metric(database, "retrieve.share"), 1);
}

TEST(r_dcs_has_a_monitor_in_each_zone_and_stores_at_the_nearest_replica)
{
    EACH_SEED (seed, 6) {
        int replicas = 1 + (int)(seed % 4);
        const char *database = run_on_seed(
            seed, text(DENSE_FIELD ", radio: {model: ideal, range: 18}, duration: 120,"
                                   " apps: [{count: 1, period: 30}, {count: 1, period: 30}],"
                                   " storage: {scheme: r-dcs, zones: 3, replicas: %d},"
                                   " collect: {at: 80, fallback: none}",
                       replicas));
        const char *routes =
            text("%s, routes AS (SELECT app, s.col + 3 * s.row AS zone, s.col, s.row,"
                 " m.node AS monitor, m.col + 3 * m.row AS monitor_zone,"
                 " h.node AS holder, h.col AS holder_col, h.row AS holder_row FROM items i"
                 " JOIN placed s ON s.node = source"
                 " JOIN observations o ON name = 'r-dcs.monitor' AND subject = i.id"
                 " JOIN placed m ON m.node = o.node"
                 " JOIN copies c ON item_id = i.id JOIN placed h ON h.node = c.node)",
                 placed(3));
        expect_equal(sql_number(database, "%s SELECT count(*) FROM routes", routes),
                     metric(database, "items.sensed"));
        expect_no_rows(database, "%s SELECT * FROM routes WHERE zone <> monitor_zone", routes);
        expect_text(sql(database,
                        "%s SELECT count(DISTINCT monitor), count(DISTINCT holder),"
                        " count(DISTINCT holder_col + 3 * holder_row) FROM routes GROUP BY app",
                        routes),
                    text("9|%d|%d\n9|%d|%d", replicas, replicas, replicas, replicas));
        expect_no_rows(
            database,
            "%s, replicas AS (SELECT DISTINCT app, holder_col AS c, holder_row AS r FROM routes)"
            " SELECT * FROM routes JOIN replicas USING (app)"
            " WHERE (c - col) * (c - col) + (r - row) * (r - row) <"
            " (holder_col - col) * (holder_col - col) + (holder_row - row) * (holder_row - row)",
            routes);
        expect_lookups_found_all(database);
    }
}

TEST(a_bomb_on_one_replica_of_r_dcs_leaves_the_readings_of_the_others)
{
    const char *format = "{" DENSE_FIELD ", radio: {range: 18, loss: 0.05}, duration: 300,"
                         " apps: {count: 1, period: 60}, storage: {scheme: r-dcs}, faults: [%s],"
                         " collect: {at: 200, fallback: none}}";
    const char *calm = run_inline(text(format, ""));
    const char *replica = sql(calm, "SELECT max(node) FROM copies");
    const char *database = run_inline(text(format, text("{at: 100, kill: %s}", replica)));
    expect_equal(metric(database, "items.retrieved"),
                 sql_number(calm, "SELECT count(*) FROM copies WHERE node <> %s", replica));
    expect(metric(database, "items.retrieved") > 20);
}

TEST(rendezvous_stores_on_the_nodes_of_one_region_however_rough_their_positions)
{
    EACH_SEED (seed, 6) {
        int error = seed % 2 ? 0 : 4;
        const char *database = run_on_seed(
            seed, text(DENSE_FIELD ", radio: {model: ideal, range: 18}, duration: 120, apps:"
                                   " [{count: 1, period: 30, producers: 20},"
                                   " {count: 1, period: 30, producers: 20, keys: random}],"
                                   " storage: {scheme: rendezvous, regions: 3, error: %d},"
                                   " collect: {at: 80, fallback: none}",
                       error));
        const char *regions =
            text("%s, regions AS (SELECT item_id, key, col, row, count(DISTINCT col + 3 * row) AS n"
                 " FROM copies JOIN placed USING (node) JOIN items ON items.id = item_id"
                 " GROUP BY item_id)",
                 placed(3));
        expect_no_rows(database, "%s SELECT * FROM regions WHERE n <> 1", regions);
        expect_no_rows(database,
                       "%s SELECT key FROM regions GROUP BY key"
                       " HAVING count(DISTINCT col + 3 * row) > 1",
                       regions);
        expect(sql_number(database, "%s SELECT count(DISTINCT col + 3 * row) FROM regions",
                          regions) >= 5);

        /* However it errs, a node this far inside is sure of its region. */
        const char *left_out =
            text("%s SELECT count(*) FROM regions JOIN placed USING (col, row)"
                 " WHERE (item_id, node) NOT IN (SELECT item_id, node FROM copies)",
                 regions);
        expect_equal(sql_number(database,
                                "%s AND max(abs(x - 30 * col - 15), abs(y - 30 * row - 15)) < %d",
                                left_out, 15 - 2 * error),
                     0);
        expect((sql_number(database, "%s", left_out) > 0) == (error > 0));
        expect_lookups_found_all(database);
    }
}

struct cells {
    const struct ground *ground;
    int columns, rows;
    double width, height; /* of one */
};

static int cell_of(const struct cells *cells, int index)
{
    return (int)(cells->ground->y[index] / cells->height) * cells->columns +
           (int)(cells->ground->x[index] / cells->width);
}

/* The nodes of a cell or, if it has none, of every cell that the face around it touches. */
static const char *keepers_of(const struct cells *cells, int cell, bool *is_empty)
{
    const struct ground *ground = cells->ground;
    bool *keeps = NEW_ARRAY(test_pool, bool, (size_t)(cells->columns * cells->rows));
    keeps[cell] = *is_empty = true;
    for (int i = 0; i < ground->count; i++)
        *is_empty &= cell_of(cells, i) != cell;
    int row = cell / cells->columns;
    const char *face =
        text(",%s,", ground_face(ground, (cell % cells->columns + 0.5) * cells->width,
                                 (row + 0.5) * cells->height));
    for (int i = 0; *is_empty && i < ground->count; i++)
        keeps[cell_of(cells, i)] |= strstr(face, text(",%d,", ground->ids[i])) != NULL;

    struct buffer ids = {.pool = test_pool};
    for (int i = 0; i < ground->count; i++)
        if (keeps[cell_of(cells, i)])
            buffer_printf(&ids, "%s%d", ids.size ? "," : "", ground->ids[i]);
    return buffer_text(&ids);
}

TEST(chr_stores_on_a_cell_or_on_the_cells_around_an_empty_one)
{
    EACH_SEED (seed, 6) {
        const char *database = run_on_seed(
            seed, "field: {layout: uniform, nodes: 100, width: 84, height: 73, connected: true},"
                  " radio: {model: ideal, range: 15}, duration: 150, storage: {scheme: chr},"
                  " apps: {count: 1, period: 30, keys: random},"
                  " collect: {at: 80, own: 1, spread: 20, fallback: none}");
        struct cells cells = {ground_read(database, true), 8, 7, 84.0 / 8, 73.0 / 7};
        struct buffer occupied = {.pool = test_pool}, around_empty = {.pool = test_pool};
        for (int cell = 0; cell < cells.columns * cells.rows; cell++) {
            bool is_empty;
            const char *keepers = keepers_of(&cells, cell, &is_empty);
            buffer_printf(is_empty ? &around_empty : &occupied, "[%s]", keepers);
        }
        int in_cell = 0, around = 0;
        EACH_ROW (item, database, "SELECT id FROM items") {
            const char *holders = text("[%s]", holders_of(database, whole(item, 0)));
            in_cell += strstr(buffer_text(&occupied), holders) != NULL;
            around += strstr(buffer_text(&around_empty), holders) != NULL;
        }
        expect_equal(in_cell + around, metric(database, "items.sensed"));
        expect_equal(around, metric(database, "chr.empty_cells"));
        expect(in_cell > 0 && around > 0);
        expect_lookups_found_all(database);
    }
}
