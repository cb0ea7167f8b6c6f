/* DIM and KDDCS. The checks work from the nodes' positions, and the zones that they report. */
#include "tests/support/ground.h"
#include "tests/support/rows.h"

/* Values spread over most of the index, which runs from 0 to 100. */
#define READINGS                                                                                   \
    "phenomena: {name: level, base: 50, noise: 22}, memory: {items: 5000},"                        \
    " apps: {senses: level, start: 60, period: 20, count: 3}"

/* The tables `zones` and `coded`. */
#define INDEX                                                                                      \
    "WITH zones AS (SELECT node, subject AS first, value AS last FROM observations"                \
    " WHERE name GLOB '*.zone'), coded AS (SELECT id AS item_id,"                                  \
    " CAST(min(max(value / 100 * 4294967296, 0), 4294967295) AS INT) AS code FROM items) "

struct zone {
    double along[2], first, last;
};

static size_t read_zones(const char *database, struct zone *zones)
{
    size_t count = 0;
    EACH_ROW (row, database,
              INDEX "SELECT x - field_x, y - field_y, first, last"
                    " FROM zones JOIN nodes n ON n.id = node, runs ORDER BY first")
        zones[count++] = (struct zone){{real(row, 0), real(row, 1)}, real(row, 2), real(row, 3)};
    expect_equal(count, sql_number(database, "SELECT count(*) FROM nodes"));
    double next = 0;
    for (size_t i = 0; i < count; i++) {
        expect_equal(zones[i].first, next);
        next = zones[i].last + 1;
    }
    expect_equal(next, 0x1p32);
    return count;
}

/* DIM's code of a place has the bits of x and of y in turn. */
static void expect_halved_field(const char *database, const struct zone *zones, size_t count)
{
    double sides[2] = {sql_number(database, "SELECT field_width FROM runs"),
                       sql_number(database, "SELECT field_height FROM runs")};
    for (size_t i = 0; i < count; i++) {
        double code = 0;
        for (int bit = 0; bit < 32; bit++) {
            double share = fmin(zones[i].along[bit % 2] / sides[bit % 2], 1 - 1e-9);
            code = 2 * code + fmod(floor(ldexp(share, bit / 2 + 1)), 2);
        }
        expect(code >= zones[i].first && code <= zones[i].last, "zone %zu", i);
    }
}

/* Half of a region's codes belong to half of its nodes, and a line parts those from the others. */
static void expect_median_splits(const struct zone *zones, size_t count, int axis)
{
    if (count < 2)
        return;
    size_t half = count / 2;
    expect_equal(zones[half].first, (zones[0].first + zones[count - 1].last + 1) / 2);
    for (size_t lower = 0; lower < half; lower++)
        for (size_t upper = half; upper < count; upper++)
            expect(zones[lower].along[axis] <= zones[upper].along[axis] + 1e-4);
    expect_median_splits(zones, half, !axis);
    expect_median_splits(zones + half, count - half, !axis);
}

static void expect_visits_to_overlapping_zones(const char *database)
{
    const char *overlapping =
        "SELECT id, node FROM requests, zones WHERE last + 1 > least_value / 100 * 4294967296"
        " AND first <= most_value / 100 * 4294967296";
    const char *visited = "SELECT subject, node FROM observations WHERE name GLOB '*.visit'";
    expect_no_rows(database, INDEX "%s EXCEPT %s", overlapping, visited);
    expect_no_rows(database, INDEX "%s EXCEPT %s", visited, overlapping);
    expect_no_rows(database,
                   "SELECT q.id, i.id FROM requests q, items i WHERE value BETWEEN least_value AND"
                   " most_value EXCEPT SELECT request_id, item_id FROM retrievals WHERE intact");
    expect(metric(database, "items.retrieved") > 20);
}

TEST(zones_tile_the_values_and_a_query_visits_only_those_that_overlap_it)
{
    EACH_SEED (seed, 12) {
        bool is_dim = seed % 2;
        int least = (int)(seed * 37 % 90);
        const char *scenario =
            text("{seed: %d, duration: 200, %s, radio: {model: ideal}, " READINGS
                 ", storage: {scheme: %s, backup: none}, collect: [{at: 150, values: [%d, %d.5],"
                 " fallback: none}, {at: 170, values: [30, 70], fallback: none}]}",
                 (int)seed, some_field(seed), is_dim ? "dim" : "kddcs", least, least + 2);
        const char *database = seed <= 2 ? run_in_both_engines(scenario) : run_inline(scenario);
        struct zone zones[GROUND_LIMIT];
        size_t count = read_zones(database, zones);
        if (is_dim)
            expect_halved_field(database, zones, count);
        else
            expect_median_splits(zones, count, 0);
        expect_no_rows(database, INDEX "SELECT item_id, node FROM coded JOIN zones ON code BETWEEN"
                                       " first AND last EXCEPT SELECT item_id, node FROM copies");
        expect_equal(metric(database, "copies.held"), metric(database, "items.sensed"));
        expect_visits_to_overlapping_zones(database);
    }
}

static void expect_backup(const char *backup, const char *wanted_holders)
{
    const char *format =
        "{duration: 400, field: {layout: uniform, nodes: 70, width: 70, connected: true},"
        " radio: {range: 18, loss: 0.05}, " READINGS ", storage: {scheme: dim, backup: %s},"
        " faults: [%s], collect: {at: 300, values: [40, 60], fallback: none}}";
    const char *calm = run_inline(text(format, backup, ""));
    expect_no_rows(calm, INDEX "SELECT item_id, node FROM copies WHERE ordinal = 2 EXCEPT %s",
                   wanted_holders);
    expect(metric(calm, "copies.held") > 1.9 * metric(calm, "items.sensed"));

    const char *owner =
        sql(calm, "SELECT node FROM copies JOIN items i ON i.id = item_id WHERE value"
                  " BETWEEN 42 AND 47 AND ordinal = 1 AND node <> 1 LIMIT 1");
    const char *fault = text("{at: 200, kill: %s}", owner);
    double all = metric(calm, "items.retrieved");
    expect_equal(metric(run_inline(text(format, backup, fault)), "items.retrieved"), all);
    expect(metric(run_inline(text(format, "none", fault)), "items.retrieved") < all);
}

TEST(the_nearest_neighbour_answers_for_a_dead_owner)
{
    expect_backup("neighbour",
                  "SELECT item_id, (SELECT id FROM (SELECT b.id, (a.x - b.x) * (a.x - b.x)"
                  " + (a.y - b.y) * (a.y - b.y) AS gap FROM nodes a, nodes b WHERE a.id = node"
                  " AND b.id <> node) ORDER BY gap LIMIT 1) FROM copies WHERE ordinal = 1");
}

TEST(the_mirror_zone_answers_for_a_dead_owner)
{
    expect_backup("mirror", "SELECT item_id, node FROM coded"
                            " JOIN zones ON 4294967295 - code BETWEEN first AND last");
}

/* A reading without a value has a random code, so only the field is uneven. */
TEST(kddcs_loads_an_uneven_field_more_evenly_than_dim)
{
    EACH_SEED (seed, 3) {
        const char *format =
            "{seed: %d, duration: 300, field: {layout: gaussian, nodes: 100, width: 100, connected:"
            " true}, radio: {model: ideal, range: 22}, memory: {items: 5000},"
            " apps: {start: 60, period: 10, count: 20}, storage: {scheme: %s, backup: none}}";
        const char *fullest = "SELECT max(n) FROM (SELECT count(*) AS n FROM copies GROUP BY node)";
        double dim = sql_number(run_inline(text(format, (int)seed, "dim")), "%s", fullest);
        double kddcs = sql_number(run_inline(text(format, (int)seed, "kddcs")), "%s", fullest);
        expect(kddcs < 2.6 * 20 && dim > 1.5 * kddcs, "%g against %g", kddcs, dim);
    }
}

TEST(a_narrow_range_costs_dim_fewer_frames_than_a_flood)
{
    EACH_SEED (seed, 3) {
        const char *format =
            "{seed: %d, duration: 300, field: {layout: uniform, nodes: 150, width: 100, connected:"
            " true}, radio: {loss: 0.05}, " READINGS ", storage: {scheme: %s},"
            " collect: {at: 200, values: [60, 61]}}";
        const char *dim = run_inline(text(format, (int)seed, "dim"));
        const char *flood = run_inline(text(format, (int)seed, "local"));
        expect_equal(metric(dim, "items.retrieved"), metric(flood, "items.retrieved"));
        expect(metric(dim, "sends.retrieve") < metric(flood, "sends.retrieve") / 2, "%g and %g",
               metric(dim, "sends.retrieve"), metric(flood, "sends.retrieve"));
    }
}

/* Geographic routes are long on so sparse a field, and the setup must not depend on them. */
TEST(on_a_sparse_lossy_field_every_node_gets_a_zone_for_a_few_routes_each)
{
    EACH_SEED (seed, 4) {
        const char *format =
            "{seed: %d, duration: 100, field: {layout: uniform, nodes: 200, width: 140, connected:"
            " true}, radio: {loss: 0.05}, classes: {name: late, share: 1, start: %d}, storage:"
            " {scheme: kddcs}}";
        const char *database = run_inline(text(format, (int)seed, (int)seed % 2));
        struct zone zones[GROUND_LIMIT];
        size_t count = read_zones(database, zones);
        expect(metric(database, "sends.upkeep") < 100.0 * count);
    }
}

TEST(the_index_is_built_although_its_first_builder_dies)
{
    const char *format = "{duration: 300, field: {cols: 8, rows: 7}, radio: {loss: 0.05}, " READINGS
                         ", storage: {scheme: dim}, faults: {at: 7, kill: [%s]},"
                         " collect: {at: 200, from: 1, fallback: none}}";
    /* It is elected as the first landmark of pathDCS is. */
    const char *builder =
        sql(run_inline("{duration: 30, field: {cols: 8, rows: 7}, storage: {scheme: path-dcs}}"),
            "SELECT node FROM observations WHERE subject = 0 AND value = 0");
    const char *database = run_inline(text(format, builder));
    expect_equal(sql_number(database, INDEX "SELECT total(last - first + 1) FROM zones"), 0x1p32);
    expect_equal(metric(database, "items.retrieved"), 3 * 55);
    expect_equal(
        metric(database, "dim.beyond_index"),
        sql_number(database, "SELECT count(*) FROM items WHERE value NOT BETWEEN 0 AND 100"));
}

/* Until the middle column starts, each side has a tree of its own. */
TEST(two_parts_that_meet_agree_on_one_tree_and_lose_no_reading)
{
    EACH_SEED (seed, 3) {
        const char *database = run_inline(text(
            "{seed: %d, duration: 500, field: {cols: 9, rows: 4}, radio: {loss: 0.05}, " READINGS
            ", classes: {name: bridge, nodes: [5, 14, 23, 32], start: 200},"
            " storage: {scheme: dim}, collect: {at: 400}}",
            (int)seed));
        struct zone zones[GROUND_LIMIT];
        read_zones(database, zones);
        expect_equal(metric(database, "items.retrieved"), metric(database, "items.sensed"));
    }
}

TEST(nodes_that_come_late_in_numbers_get_zones_in_a_new_tree)
{
    EACH_SEED (seed, 3) {
        const char *database = run_inline(text(
            "{seed: %d, duration: 500, field: {cols: 7, rows: 6}, radio: {range: 25}, " READINGS
            ", classes: {name: late, share: 0.5, start: 150}, storage: {scheme: kddcs},"
            " collect: {at: 400}}",
            (int)seed));
        struct zone zones[GROUND_LIMIT];
        read_zones(database, zones);
        expect_equal(metric(database, "items.retrieved"), metric(database, "items.sensed"));
    }
}

TEST(an_index_that_ends_before_it_begins_is_refused)
{
    expect_refusal(
        motebed("check", write_file("s.yaml", "storage:\n  scheme: kddcs\n  high: -5\n")),
        "s.yaml:3");
}
