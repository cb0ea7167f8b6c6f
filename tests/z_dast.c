#include "node/net/zigbee/address.h"
#include "tests/support/program.h"

/* A full tree, numbered depth first with none of the product's arithmetic. */
struct full_tree {
    int lm, rm, dm;
    int count;
    int parent[2000];
    bool is_router[2000];
};

static void grow(struct full_tree *tree, int parent, int depth, bool is_router)
{
    int address = tree->count++;
    tree->parent[address] = parent;
    tree->is_router[address] = is_router;
    for (int i = 0; is_router && depth < tree->lm && i < tree->rm + tree->dm; i++)
        grow(tree, address, depth + 1, i < tree->rm);
}

static struct full_tree *full_tree(int lm, int rm, int dm)
{
    struct full_tree *tree = NEW(test_pool, struct full_tree);
    *tree = (struct full_tree){lm, rm, dm};
    grow(tree, -1, 1, true);
    return tree;
}

static const char *shape_of(const struct full_tree *tree)
{
    return text("ztree: {lm: %d, rm: %d, dm: %d}", tree->lm, tree->rm, tree->dm);
}

/* Adds the view `tree` of the living nodes that have an address. */
static const char *with_tree(const char *database, const struct full_tree *tree)
{
    struct buffer rows = {.pool = test_pool};
    for (int i = 0; i < tree->count; i++)
        buffer_printf(&rows, "%s(%d, %d, %d)", i ? ", " : "", i, tree->parent[i],
                      tree->is_router[i]);
    succeeded(job_wait(
        job_start(WORDS("sqlite3", database,
                        text("CREATE TABLE slots (address PRIMARY KEY, parent, is_router); INSERT "
                             "INTO slots VALUES %s;"
                             "CREATE VIEW tree AS SELECT id, address, parent, is_router FROM nodes"
                             " JOIN slots USING (address) WHERE died_us IS NULL",
                             buffer_text(&rows))))));
    return database;
}

static void expect_sound_tree(const char *database)
{
    expect_equal(sql_number(database, "SELECT count(DISTINCT address) FROM tree"),
                 metric(database, "ztree.joined"));
    expect_no_rows(database, "SELECT * FROM tree AS c WHERE address > 0 AND NOT EXISTS (SELECT 1"
                             " FROM tree AS p JOIN links ON sender = c.id AND receiver = p.id"
                             " WHERE p.address = c.parent)");
}

/* Of every item that the tree still has. */
static void expect_next_routers_hold(const char *database, int q)
{
    expect_no_rows(
        database,
        "WITH held AS (SELECT item_id, address FROM copies JOIN tree ON node = tree.id"
        "  WHERE lost_us IS NULL),"
        " ranks AS (SELECT home, address, row_number() OVER"
        "   (PARTITION BY home ORDER BY address < home, address) AS n"
        "  FROM (SELECT DISTINCT address AS home FROM homes), tree WHERE is_router),"
        " wanted AS (SELECT item_id, ranks.address FROM ranks JOIN homes"
        "  ON home = homes.address WHERE n <= %d AND item_id IN (SELECT item_id FROM held))"
        " SELECT 'missing', * FROM (SELECT * FROM wanted EXCEPT SELECT * FROM held) UNION ALL"
        " SELECT 'surplus', * FROM (SELECT * FROM held EXCEPT SELECT * FROM wanted) LIMIT 5",
        q);
}

TEST(an_address_tells_its_parent_and_its_kind)
{
    EACH_SEED (seed, 60) {
        struct random random = random_stream(seed, 0, "test");
        int lm = 1 + random_below(&random, 5);
        int rm = 1 + random_below(&random, 4);
        const struct full_tree *tree = full_tree(lm, rm, random_below(&random, 4));
        struct tree_shape shape = {tree->lm, tree->rm, tree->dm};
        expect_equal(slot_of_root(shape).end, tree->count);
        for (int i = 1; i < tree->count; i++) {
            expect_equal(slot_at(shape, i).parent, tree->parent[i]);
            expect_equal(slot_at(shape, i).is_router, tree->is_router[i]);
        }
    }
}

/* For each q from 1 to 7, with enough keys to reach every home. Returns the last run. */
static const char *run_every_home(const struct full_tree *tree, const char *more)
{
    const char *database = NULL;
    for (int q = 1; q <= 7; q++) {
        database = run_inline(text(
            "{duration: 30, field: {layout: ztree}, radio: {model: ideal}, memory: {items: 9999},"
            " apps: {start: 10, count: 12, keys: random}, network: {%s},"
            " storage: {scheme: z-dast, replicas: %d, theta: 0}, %s}",
            shape_of(tree), q, more));
        expect_equal(sql_number(database, "SELECT count(DISTINCT address) FROM homes"),
                     tree->count);
        expect_equal(metric(database, "items.recoverable"), 12 * metric(database, "ztree.joined"));
        expect_no_rows(database, "SELECT * FROM nodes WHERE address != id - 1");
        expect_next_routers_hold(with_tree(database, tree), q);
    }
    return database;
}

TEST(in_full_trees_the_holders_are_the_next_q_routers)
{
    static const int shapes[][3] = {{4, 2, 2}, {3, 3, 0}, {5, 1, 1}, {2, 2, 3}, {1, 1, 0}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const struct full_tree *tree = full_tree(shapes[i][0], shapes[i][1], shapes[i][2]);
        expect_equal(metric(run_every_home(tree, ""), "ztree.joined"), tree->count);
    }
}

TEST(in_trees_with_gaps_the_holders_are_the_next_q_routers)
{
    /* A leaf, an end device and the last subtree; then the first subtrees of two levels. */
    const char *database = run_every_home(full_tree(4, 2, 2), "faults: {at: 0, kill: [4, 13, 21]}");
    expect_equal(metric(database, "ztree.unjoined"), 4);
    database = run_every_home(full_tree(4, 3, 0), "faults: {at: 0, kill: [3, 15, 40]}");
    expect_equal(metric(database, "ztree.unjoined"), 12 + 3);
    expect_contains(succeeded(motebed("query", database, "ztree")), "never joined");
}

TEST(figure_3_22_takes_five_sends_from_the_home)
{
    /* Node 15 has the address 14, which is 3 hops from 2. This seed hashes its key to 2. */
    const char *database =
        run_in_both_engines("{seed: 7, duration: 12, field: {layout: ztree}, radio: {model: ideal},"
                            " network: {ztree: {lm: 4, rm: 2, dm: 2}}, apps: {name: events, nodes: "
                            "15, start: 10, count: 1},"
                            " storage: {scheme: z-dast, replicas: 5, theta: 0}}");
    expect_text(sql(database, "SELECT address FROM homes"), "2");
    expect_text(sql(database, "SELECT node - 1 FROM copies ORDER BY ordinal"), "2\n3\n4\n7\n8");
    expect_equal(metric(database, "sends.store"), 3 + 5);
}

/* Eight applications with a key each, so that a query can ask every home. */
static const char *eight_keys(const char *settings)
{
    struct buffer apps = {.pool = test_pool};
    for (int i = 0; i < 8; i++)
        buffer_printf(&apps, "%s{count: 1, %s}", i ? ", " : "", settings);
    return text("apps: [%s]", buffer_text(&apps));
}

TEST(the_tree_heals_and_refresh_brings_the_count_back_to_q)
{
    const struct full_tree *tree = full_tree(6, 3, 2);
    double orphaned = 0;
    double moved = 0;
    EACH_SEED (seed, 6) {
        const char *scenario = text(
            "{seed: %d, duration: 200, field: {layout: grid, cols: 5, rows: 5}, radio: {loss: 0.1},"
            " network: {root: 13, ztree: {lm: 6, rm: 3, dm: 2, end_devices: [1, 25]}},"
            " %s, faults: {at: 40, kill: [7, 8, %d]},"
            " storage: {scheme: z-dast, replicas: 4, tau: 10, theta: 0.5},"
            " collect: {at: 190, from: 13}}",
            (int)seed, eight_keys("period: 20, producers: 3"), 16 + (int)(seed % 5));
        const char *database =
            with_tree(seed == 1 ? run_in_both_engines(scenario) : run_inline(scenario), tree);
        expect_balanced_ledger(database);
        expect_sound_tree(database);
        expect_next_routers_hold(database, 4);
        expect_no_rows(database, "SELECT * FROM tree WHERE id IN (1, 25) AND is_router");
        expect_no_rows(database, /* of nodes that stay out although a neighbour has room */
                       "SELECT n.id FROM nodes AS n JOIN links ON sender = n.id"
                       " JOIN tree ON receiver = tree.id JOIN slots AS s ON s.parent = tree.address"
                       " WHERE n.address IS NULL AND n.died_us IS NULL AND NOT (s.is_router AND"
                       " n.id IN (1, 25)) AND s.address NOT IN (SELECT address FROM tree)");
        expect(metric(database, "z-dast.restored") > 0);
        expect_equal(metric(database, "items.retrieved"),
                     sql_number(database, "SELECT count(DISTINCT item_id) FROM copies"
                                          " JOIN tree ON tree.id = node WHERE lost_us IS NULL"));
        orphaned += sql_number(database, "SELECT count(*) FROM observations WHERE at_us > 40e6");
        moved += sql_number(database, "SELECT count(*) FROM copies WHERE cause = 'moved'");
    }
    expect(orphaned > 0 && moved > 0);
}

static const char *run_with_dead_leaves(const char *storage, const char *more)
{
    return with_tree(
        run_inline(
            text("{duration: 150, field: {layout: ztree}, radio: {model: ideal},"
                 " network: {ztree: {lm: 3, rm: 3, dm: 1}}, memory: {items: 999},"
                 " faults: {at: 30, kill: [3, 9]}, storage: {scheme: z-dast, tau: 5, %s}, %s}",
                 storage, more)),
        full_tree(3, 3, 1));
}

#define EARLY_READINGS "apps: {start: 10, period: 5, count: 2, keys: random},"

TEST(without_refresh_lost_copies_stay_lost)
{
    const char *database = run_with_dead_leaves("replicas: 3, theta: 0", EARLY_READINGS);
    expect(metric(database, "copies.held") < 3 * metric(database, "items.sensed"));
    database = run_with_dead_leaves("replicas: 3, theta: 0.3", EARLY_READINGS);
    expect_equal(metric(database, "copies.held"), 3 * metric(database, "items.sensed"));
}

TEST(a_store_goes_round_a_router_whose_death_nobody_has_noticed)
{
    const char *database = run_with_dead_leaves(
        "replicas: 4, theta: 0", "apps: {start: 30, period: 0.1, count: 3, keys: random}");
    expect(metric(database, "net.failed_hops") > 0);
    expect_equal(metric(database, "copies.held"), 4 * 15 * 3);
    expect_next_routers_hold(database, 4);
}

TEST(a_silent_child_is_dropped_from_the_count_after_two_periods)
{
    const char *database = run_with_dead_leaves(
        "replicas: 4, theta: 0", "apps: {start: 46, period: 1, count: 3, keys: random}");
    expect_equal(metric(database, "mac.no_ack"), 0);
    expect_next_routers_hold(database, 4);
}

TEST(fragments_are_restored_and_decoded)
{
    static const char *const codes[] = {"code: rrns", "code: ida, rebuild: holder"};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        const char *database = run_with_dead_leaves(
            text("replicas: 6, theta: 0.2, coding: {n: 3, m: 6, assign: distinct, %s}", codes[i]),
            text("%s, collect: {at: 130, from: 16}", eight_keys("start: 10, producers: 4")));
        expect_next_routers_hold(database, 6);
        expect_no_rows(database, "SELECT * FROM copies WHERE fragment IS NULL");
        expect(metric(database, "z-dast.restored") > 0);
        expect_equal(metric(database, "items.retrieved"), 8 * 4);
        expect_equal(metric(database, "items.corrupt"), 0);
    }
}

TEST(coded_storage_is_the_same_in_both_engines)
{
    expect_balanced_ledger(run_in_both_engines(
        "{duration: 60, field: {cols: 4, rows: 3}, radio: {loss: 0.2}, faults: {at: 20, kill: 6},"
        " apps: {period: 10, count: 2, size: 300}, collect: {at: 40, from: 12},"
        " storage: {scheme: z-dast, tau: 10, theta: 0.1, coding: {n: 2, m: 9, code: ida}}}"));
}

TEST(a_query_collects_on_its_way_and_gets_each_item_once)
{
    /* In a chain of 6 every router holds every item, so only the asker itself has to answer. */
    const char *database =
        run_inline(text("{duration: 30, field: {layout: ztree}, radio: {model: ideal}, %s,"
                        " network: {ztree: {lm: 6, rm: 1}},"
                        " collect: {at: 20, from: 6, reliable: false},"
                        " storage: {scheme: z-dast, replicas: 6, theta: 0, retrieve: home}}",
                        eight_keys("start: 10, nodes: 1")));
    expect_equal(metric(database, "items.retrieved"), 8);
    expect_equal(metric(database, "sends.retrieve"),
                 sql_number(database, "SELECT sum(5 - address) FROM homes"));
}

TEST(a_holder_refreshes_each_item_with_chance_theta_in_each_period)
{
    const char *database = run_inline(
        "{duration: 410, field: {layout: ztree}, radio: {model: ideal}, network: {ztree: {lm: 3}},"
        " apps: {start: 5, count: 5, keys: random},"
        " storage: {scheme: z-dast, replicas: 3, tau: 20, theta: 0.25}}");
    expect_equal(metric(database, "copies.held"), 13 * 5 * 3);
    double wanted = 13 * 5 * 3 * 0.25 * 400 / 20;
    expect_near(metric(database, "z-dast.refreshes"), wanted, 0.1 * wanted);
}

TEST(refresh_never_overwrites)
{
    const char *database = run_inline(
        "{duration: 100, field: {layout: ztree}, radio: {model: ideal}, network: {ztree: {lm: 3}},"
        " memory: {items: 5, when_full: overwrite}, apps: {start: 5, count: 5, keys: random},"
        " storage: {scheme: z-dast, replicas: 3, tau: 20, theta: 1}}");
    expect(metric(database, "z-dast.refreshes") > 100);
    expect_no_rows(database, "SELECT * FROM copies WHERE lost_us > 11e6");
}

TEST(a_crowded_lossy_channel_does_not_dissolve_the_tree)
{
    const char *database = run_inline(
        "{duration: 200, field: {layout: uniform, width: 70, nodes: 120}, memory: {items: 999},"
        " radio: {loss: 0.25, interference_range: 22}, network: {ztree: {lm: 8, rm: 2, dm: 3}},"
        " apps: {period: 60, keys: random}, storage: {scheme: z-dast, replicas: 5, tau: 20}}");
    expect(metric(database, "mac.no_ack") > 100);
    expect(metric(database, "ztree.joined") > 70 && isnan(metric(database, "ztree.orphaned")));
    expect(sql_number(database, "SELECT count(*) FROM observations WHERE at_us > 100e6") < 10);
}

/* Nodes 1 to 5 form a chain from either end. Then node 6 arrives within range of 2, 3 and 4. */
TEST(a_device_joins_the_shallowest_router_that_it_hears)
{
    write_file("nodes.txt", "1 0 0\n2 10 0\n3 20 0\n4 30 0\n5 40 0\n6 20 100\n");
    write_file("arrival.ns_movements", "$node_(0) set X_ 20\n$node_(0) set Y_ 100\n"
                                       "$ns_ at 20 \"$node_(0) setdest 20 5 100000\"\n");
    for (int root = 1; root <= 5; root += 4) {
        const char *database = run_inline(text(
            "{duration: 120, radio: {model: ideal}, network: {root: %d}, storage: {scheme: z-dast},"
            " field: {layout: file, path: nodes.txt, movement: {path: arrival.ns_movements, nodes: "
            "6}}}",
            root));
        expect_text(sql(database, "SELECT id FROM observations JOIN nodes ON address = subject"
                                  " WHERE name = 'ztree.joined' AND node = 6"),
                    root == 1 ? "2" : "4");
    }
}

TEST(without_the_coordinator_nobody_keeps_an_address)
{
    const char *database =
        run_inline("{duration: 60, field: {cols: 4, rows: 4}, faults: {at: 20, kill: 1},"
                   " storage: {scheme: z-dast, tau: 5}}");
    expect_equal(metric(database, "ztree.joined"), 0);
    expect_equal(metric(database, "ztree.unjoined"), 15);
}

TEST(impossible_trees_are_refused)
{
    static const char *const cases[][2] = {
        {"ztree: {lm: 11, rm: 3}", "bad.yaml:2: network.ztree: lm 11, rm 3 and dm 0 need 88573"},
        {"ztree: {lm: 64, rm: 60000}", "16-bit"},
        {"ztree: {lm: 2, rm: 1, dm: 65527}", "need 65529 addresses"},
        {"ztree: {rm: 0}", "network.ztree.rm"},
        {"root: 2, ztree: {addresses: by-id}", "network.root must be 1"},
        {"ztree: {end_devices: 3}", "set dm above 0"},
        {"ztree: {dm: 1, end_devices: 3, addresses: by-id}", "needs addresses: first-come"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("bad.yaml", text("storage: {scheme: z-dast}\nnetwork: {%s}\n", cases[i][0]));
        expect_refusal(motebed("check", "bad.yaml"), cases[i][1]);
    }
}

TEST(a_device_passes_over_a_parent_with_a_weak_link)
{
    EACH_SEED (seed, 20) {
        const char *database = run_inline(
            text("{seed: %d, duration: 100, field: {layout: links}, storage: {scheme: z-dast},"
                 " radio: {model: links, mac: %s, links: [{from: 1, to: 2}, {from: 2, to: 1},"
                 " {from: 2, to: 3}, {from: 3, to: 2}, {from: 1, to: 3, ratio: 0.3},"
                 " {from: 3, to: 1, ratio: 0.3}]}}",
                 (int)seed, seed % 2 ? "csma" : "contikimac"));
        expect_equal(sql_number(database, "SELECT subject FROM observations WHERE node = 3"),
                     sql_number(database, "SELECT address FROM nodes WHERE id = 2"));
    }
}

TEST(a_device_with_only_weak_links_joins_in_the_end)
{
    const char *database = run_inline("{duration: 300, field: {cols: 2, rows: 1},"
                                      " radio: {loss: 0.5}, seed: 2, storage: {scheme: z-dast}}");
    expect(metric(database, "ztree.weak_links") >= 1);
    expect_equal(metric(database, "ztree.joined"), 2);
}

TEST(a_tree_that_is_too_small_gets_a_warning_and_can_fit_itself)
{
    write_file("s.yaml", "{field: {cols: 12, rows: 2}, storage: {scheme: z-dast}}");
    expect_contains(motebed("check", "s.yaml").err, "10 or more of 24 nodes will probably");
    expect_text(motebed("check", "s.yaml", "--set", "network.ztree.fit=true").err, "");

    const char *format = "{duration: 60, field: {cols: 12, rows: 2}, storage: {scheme: z-dast},"
                         " network: {ztree: {%s}}}";
    expect(metric(run_inline(text(format, "")), "ztree.unjoined") >= 10);
    expect_equal(metric(run_inline(text(format, "fit: true")), "ztree.unjoined"), 0);
    run_inline(text(format, "fit: true, rm: 8"));
    expect_equal(sql_number(run_inline(text(format, "fit: true, rm: 3")),
                            "SELECT json_extract(scenario, '$.network.ztree.lm') FROM runs"),
                 10);
}
