/* GEM and pathDCS, which route by trees and use no positions. */
#include "tests/support/ground.h"
#include "tests/support/rows.h"

static const char *run_on_field(uint64_t seed, const char *apps, const char *storage)
{
    const char *scenario =
        text("{seed: %d, duration: 300, %s, radio: {model: ideal}, memory: {items: 2000},"
             " apps: %s, storage: {%s}, collect: {at: 200, own: 1, spread: 30, fallback: none}}",
             (int)seed, some_field(seed), apps, storage);
    const char *database = seed == 1 ? run_in_both_engines(scenario) : run_inline(scenario);
    expect_equal(metric(database, "copies.held"), metric(database, "items.sensed"));
    expect_equal(metric(database, "retrieve.share"), 1);
    return database;
}

/* A breadth-first search. The result is indexed by id. */
static int *hops_from(const char *database, int origin)
{
    int *hops = NEW_ARRAY(test_pool, int, GROUND_LIMIT);
    for (int id = 0; id < GROUND_LIMIT; id++)
        hops[id] = id == origin ? 0 : GROUND_LIMIT;
    for (int reach = 0, found = 1; found; reach++) {
        found = 0;
        EACH_ROW (link, database, "SELECT sender, receiver FROM links")
            if (hops[whole(link, 0)] == reach && hops[whole(link, 1)] > reach)
                found = hops[whole(link, 1)] = reach + 1;
    }
    return hops;
}

/* The same links, with every node somewhere else. */
TEST(positions_make_no_difference)
{
    const char *links = sql(run_inline("{duration: 1, field: {cols: 7, rows: 6}}"),
                            "SELECT sender || ' ' || receiver || ' 0.9' FROM links");
    write_file("links", links);
    for (const char *const *scheme = WORDS("gem", "path-dcs", "ght"); *scheme; scheme++) {
        const char *format =
            "{duration: 200, field: %s, radio: {model: links, path: links}, storage: {scheme: %s},"
            " apps: {count: 1, period: 60, keys: random}}";
        const char *copies = "SELECT item_id, node, hops, stored_us FROM copies";
        const char *there =
            sql(run_inline(text(format, "{cols: 7, rows: 6}", *scheme)), "%s", copies);
        const char *elsewhere =
            sql(run_inline(text(format, "{layout: uniform, nodes: 42, width: 500}", *scheme)), "%s",
                copies);
        expect(*there && (strcmp(there, elsewhere) == 0) == (strcmp(*scheme, "ght") != 0), "%s",
               *scheme);
    }
}

/* GEM's tree, as the nesting of the ranges gives it. It is indexed by id. */
struct tree {
    int parent[GROUND_LIMIT], depth[GROUND_LIMIT];
};

#define RANGES                                                                                     \
    "WITH ranges AS (SELECT node, subject AS first, value AS width FROM observations"              \
    " WHERE name = 'gem.range'), within AS (SELECT a.node AS above, a.width AS above_width,"       \
    " b.node, b.width FROM ranges a, ranges b"                                                     \
    " WHERE b.first >= a.first AND b.first + b.width <= a.first + a.width) "

static int hops_by_tree(const struct tree *tree, int a, int b)
{
    int hops = 0;
    for (; a != b; hops++)
        if (tree->depth[a] > tree->depth[b])
            a = tree->parent[a];
        else
            b = tree->parent[b];
    return hops;
}

TEST(gems_ranges_follow_the_subtrees_and_no_route_is_longer_than_the_trees)
{
    EACH_SEED (seed, 6) {
        const char *database =
            run_on_field(seed, "{count: 2, period: 30, keys: random}", "scheme: gem");
        double nodes = sql_number(database, "SELECT count(*) FROM nodes");
        expect_equal(sql_number(database, RANGES "SELECT count(*) FROM ranges"), nodes);
        EACH_ROW (range, database, RANGES "SELECT above_width, count(*) FROM within GROUP BY above")
            expect_near(real(range, 0), 0x1p31 * real(range, 1) / nodes, 30);

        struct tree tree = {0};
        const int *shortest =
            hops_from(database, (int)sql_number(database, "SELECT min(id) FROM nodes"));
        EACH_ROW (row, database,
                  RANGES "SELECT node, above, min(above_width), count(*), (above, node) IN"
                         " (SELECT sender, receiver FROM links) FROM within WHERE above <> node"
                         " GROUP BY node") {
            tree.parent[whole(row, 0)] = (int)whole(row, 1);
            tree.depth[whole(row, 0)] = (int)whole(row, 3);
            expect(whole(row, 4) && whole(row, 3) == shortest[whole(row, 0)]);
        }
        int saved = 0;
        EACH_ROW (copy, database,
                  "SELECT source, node, hops FROM copies JOIN items i ON i.id = item_id") {
            int by_tree = hops_by_tree(&tree, (int)whole(copy, 0), (int)whole(copy, 1));
            expect(whole(copy, 2) <= by_tree);
            saved += by_tree - (int)whole(copy, 2);
        }
        expect(saved > 0);
        expect(sql_number(database, "SELECT count(DISTINCT node) FROM copies") > 0.7 * nodes);
    }
}

#define EIGHT_APPS "[&app {count: 1, period: 30}, *app, *app, *app, *app, *app, *app, *app]"

TEST(a_key_has_one_holder_from_wherever_it_is_sent)
{
    EACH_SEED (seed, 6) {
        const char *database =
            run_on_field(seed, EIGHT_APPS, seed % 3 ? "scheme: path-dcs" : "scheme: gem");
        expect_text(sql(database, "SELECT DISTINCT count(DISTINCT node) FROM copies"
                                  " JOIN items i ON i.id = item_id GROUP BY app"),
                    "1");
        expect(sql_number(database, "SELECT count(DISTINCT node) FROM copies") >= 3);
    }
}

#define LANDMARKS "SELECT node FROM observations WHERE name = 'path-dcs.hops' AND value = 0"

TEST(a_path_follows_shortest_ways_and_its_directions_lead_away_from_the_landmarks)
{
    EACH_SEED (seed, 4) {
        const char *apps = "{count: 2, period: 30, keys: random}";
        const char *database = run_on_field(seed, apps, "scheme: path-dcs, directions: 0");
        expect_no_rows(database, "SELECT node FROM copies EXCEPT " LANDMARKS);
        expect_equal(sql_number(database, "SELECT count(*) FROM (" LANDMARKS ")"), 6);
        EACH_ROW (landmark, database, LANDMARKS) {
            const int *hops = hops_from(database, (int)whole(landmark, 0));
            EACH_ROW (copy, database,
                      "SELECT source, hops FROM copies JOIN items i ON i.id = item_id"
                      " WHERE node = %d",
                      (int)whole(landmark, 0))
                expect_equal(whole(copy, 1), hops[whole(copy, 0)]);
        }
        database = run_on_field(seed, apps, "scheme: path-dcs, directions: 2");
        expect(sql_number(database, "SELECT count(DISTINCT node) FROM copies") > 12);
    }
}

/* Node 2 is a parent of many. Readings that are taken after its death must find another way. */
TEST(readings_go_round_a_dead_parent)
{
    for (const char *const *scheme = WORDS("gem", "path-dcs"); *scheme; scheme++) {
        const char *database = run_inline(
            text("{duration: 500, field: {cols: 7, rows: 6}, radio: {loss: 0.05}, storage: {scheme:"
                 " %s}, apps: {start: 120, count: 2, period: 60, keys: random},"
                 " faults: {at: 100, kill: [2, 9, 17]}, collect: {at: 400}}",
                 *scheme));
        expect_equal(metric(database, "items.retrieved"), 2 * 39);
    }
}
