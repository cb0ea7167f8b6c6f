#include "node/net/gpsr.h"
#include "tests/support/ground.h"
#include "tests/support/lone_node.h"

enum { NODE_COUNT_LIMIT = 128, NEVER_ENDS = 20000 };

/* Every node's table, for following GPSR's decisions without a radio. */
struct tables {
    size_t count;
    struct neighbourhood around[NODE_COUNT_LIMIT]; /* the ids are the indices */
};

/* Each entry is left out with chance `missing`, which makes links one-sided. */
static struct tables *tables_of(const struct plan *plan, bool gabriel, double missing,
                                struct random *random)
{
    const struct field *field = &plan->field;
    struct plane plane = plane_of(field->area);
    struct tables *tables = NEW(test_pool, struct tables);
    tables->count = field->count;
    for (uint32_t i = 0; i < field->count; i++)
        tables->around[i].self = (struct place){
            plane_spot(&plane, field->sites[i].position.x, field->sites[i].position.y), i};
    for (uint32_t i = 0; i < field->count; i++) {
        struct neighbourhood *around = &tables->around[i];
        struct neighbour *neighbours = NEW_ARRAY(test_pool, struct neighbour, field->count);
        for (uint32_t j = 0; j < field->count; j++)
            if (topology_reaches(field->topology, i, j) && !random_chance(random, missing))
                neighbours[around->count++].place = tables->around[j].self;
        planar_mark(around->self.spot, neighbours, around->count, gabriel, NULL);
        around->neighbours = neighbours;
    }
    return tables;
}

/* Where the message ends. The header goes through its form on the air at every hop. */
static node_id follow(const struct tables *tables, node_id at, struct place target,
                      bool shorter_way, int *hops)
{
    struct gpsr_options options = {shorter_way, {50000000, 50000000}};
    struct gpsr_header header = {target};
    node_id previous = NODE_NONE;
    for (*hops = 0; at != target.id; ++*hops) {
        expect(*hops < NEVER_ENDS);
        node_id next = gpsr_forward(&header, &tables->around[at], previous, &options);
        if (next == NODE_NONE)
            break;
        struct packet packet;
        packet_start(&packet);
        put_gpsr_header(&packet, &header);
        header = get_gpsr_header(&(struct reader){.rest = packet_bytes(&packet)});
        previous = at;
        at = next;
    }
    return at;
}

TEST(gpsr_delivers_between_every_connected_pair)
{
    EACH_SEED (seed, 24) {
        struct random random = random_stream(seed, 0, "test");
        const struct plan *plan = plan_of(text("{seed: %d, %s}", (int)seed, some_field(seed)));
        const struct tables *tables = tables_of(plan, seed % 2, 0, &random);
        int hops;
        for (node_id from = 0; from < tables->count; from++)
            for (node_id to = 0; to < tables->count; to++)
                expect(follow(tables, from, tables->around[to].self, seed / 2 % 2, &hops) == to,
                       "%d to %d", from, to);
    }
}

/* Few distinct spots, on three floors, in several islands. */
static const char *awkward_field(struct random *random, int floors)
{
    struct buffer file = {.pool = test_pool};
    for (int id = 1; id <= 70; id++) {
        int x = random_below(random, 10), y = random_below(random, 8);
        buffer_printf(&file, "%d %d %d %d\n", id, 10 * x, 10 * y,
                      9 * (int)random_below(random, floors));
    }
    return text("field: {layout: file, path: %s}", write_file("awkward.txt", buffer_text(&file)));
}

TEST(shared_spots_and_islands_hinder_no_connected_pair)
{
    EACH_SEED (seed, 20) {
        struct random random = random_stream(seed, 0, "test");
        const struct plan *plan = plan_of(awkward_field(&random, 1));
        const struct tables *tables = tables_of(plan, seed % 2, 0, &random);
        uint32_t islands[NODE_COUNT_LIMIT];
        topology_components(plan->field.topology, false, islands);
        int hops;
        for (node_id from = 0; from < tables->count; from++)
            for (node_id to = 0; to < tables->count; to++)
                expect((follow(tables, from, tables->around[to].self, false, &hops) == to) ==
                       (islands[from] == islands[to]));
    }
}

TEST(floors_and_one_sided_tables_never_make_a_message_circle)
{
    EACH_SEED (seed, 40) {
        struct random random = random_stream(seed, 0, "test");
        const struct plan *plan =
            plan_of(seed % 2 ? awkward_field(&random, 3)
                             : text("{seed: %d, %s}", (int)seed, some_field(seed)));
        const struct tables *tables =
            tables_of(plan, seed / 2 % 2, 0.3 * random_unit(&random), &random);
        for (node_id from = 0; from < tables->count; from++) {
            int hops;
            struct spot anywhere = {(int32_t)random_below(&random, 100000000),
                                    (int32_t)random_below(&random, 100000000)};
            follow(tables, from, (struct place){anywhere, NODE_NONE}, false, &hops);
            expect(hops < 20 * (int)tables->count, "%d hops", hops);
        }
    }
}

TEST(every_scheme_falls_silent_on_an_awkward_field)
{
    EACH_SEED (seed, 2) {
        struct random random = random_stream(seed, 0, "test");
        for (const char *const *scheme =
                 WORDS("ght, refresh: 0", "q-night", "dynamic-dcs", "external");
             *scheme; scheme++) {
            const char *database = run_inline(
                text("{seed: %d, duration: 300, %s, radio: {loss: 0.3}, network: {beacon: 1h}, "
                     "results: {frames: true},"
                     " apps: {count: 1, period: 60, keys: random}, storage: {scheme: %s}}",
                     (int)seed, awkward_field(&random, 3), *scheme));
            expect(metric(database, "copies.stored") > 0);
            expect_no_rows(database, "SELECT at_us FROM frames WHERE at_us > 200e6 LIMIT 1");
        }
    }
}

/* The border of a square, with a notch in its top from node 1 to node 2. */
static void write_notched_ring(void)
{
    struct buffer file = {.pool = test_pool};
    buffer_printf(&file, "1 40 100\n2 60 100\n3 40 90\n4 40 80\n5 50 80\n6 60 80\n7 60 90\n");
    for (int i = 0, id = 8; i < 121; i++) {
        int x = i % 11 * 10, y = i / 11 * 10;
        if (x % 100 == 0 || y == 0 || (y == 100 && (x < 40 || x > 60)))
            buffer_printf(&file, "%d %d %d\n", id++, x, y);
    }
    write_file("ring.txt", buffer_text(&file));
}

TEST(the_shorter_turn_spares_the_long_way_round)
{
    write_notched_ring();
    const struct plan *plan =
        plan_of("{field: {layout: file, path: ring.txt}, radio: {range: 10}}");
    const struct tables *tables = tables_of(plan, true, 0, &(struct random){0});
    int right, shorter;
    expect(follow(tables, 0, tables->around[1].self, false, &right) == 1);
    expect(follow(tables, 0, tables->around[1].self, true, &shorter) == 1);
    expect(shorter < 10 && right > 20, "%d against %d", shorter, right);
}

TEST(the_turn_setting_decides_which_way_a_reading_goes_round_a_void)
{
    write_notched_ring();
    const char *format = "{field: {layout: file, path: ring.txt}, radio: {model: ideal, range: 10},"
                         " network: {root: 2, turn: %s}, apps: {nodes: 1, start: 10, count: 1},"
                         " storage: {scheme: external}}";
    /* Through the notch it is 6 hops, and round the rest of the border 38. */
    expect_text(sql(run_inline(text(format, "shorter")), "SELECT hops FROM copies"), "6");
    expect_text(sql(run_inline(text(format, "right-hand")), "SELECT hops FROM copies"), "38");
}

/* Node 1 sends to node 6. No node of the face around it is nearer to 6, so only a change of face at
 * the link from 3 to 4 gets the message out.
 *
 *     5
 *     | `--- 6
 *     3 ----------- 4
 *      \     1     /
 *       \  /   \  /
 *        2       7
 *
 * The links are listed because a unit disk never needs the rule: there, one end of a Gabriel link
 * that crosses the line is nearer to the target, and greedy forwarding takes over first. */
TEST(gpsr_changes_face_at_a_link_that_crosses_the_line_to_the_target)
{
    write_file("nodes.txt", "1 20 15\n2 5 0\n3 0 18\n4 40 18\n5 0 35\n6 20 25\n7 35 0\n");
    write_file("links.txt", "1 2\n2 1\n2 3\n3 2\n3 4\n4 3\n4 7\n7 4\n7 1\n1 7\n"
                            "3 5\n5 3\n5 6\n6 5\n");
    const char *database = run_inline(
        "{field: {layout: file, path: nodes.txt}, radio: {model: links, path: links.txt},"
        " network: {root: 6}, apps: {nodes: 1, start: 10, count: 1}, storage: {scheme: external}}");
    expect_text(sql(database, "SELECT node, hops FROM copies"), "6|4");
}

#define TO_THE_SINK "apps: {period: 20, stop: 100}, duration: 120, storage: {scheme: external}"

TEST(readings_reach_the_sink_by_every_means)
{
    static const char *const networks[] = {"", "planar: rng, turn: shorter", "neighbours: given",
                                           "routing: shortest"};
    EACH_SEED (seed, 8) {
        const char *scenario =
            text("{seed: %d, %s, radio: {model: ideal}, network: {%s}, " TO_THE_SINK "}", (int)seed,
                 some_field(seed), networks[seed % 4]);
        const char *database = seed % 4 == 3 ? run_in_both_engines(scenario) : run_inline(scenario);
        expect_equal(metric(database, "items.retrieved"),
                     5 * (metric(database, "nodes.total") - 1));
        expect_text(sql(database, "SELECT DISTINCT role FROM copies JOIN nodes ON nodes.id = node"),
                    "sink");
        expect((metric(database, "sends.upkeep") == 0) == (seed % 4 == 2));
        if (seed % 4 == 3)
            expect_no_rows(
                database,
                "WITH RECURSIVE far(node, hops) AS (SELECT id, 0 FROM nodes WHERE role = 'sink' "
                "UNION "
                " SELECT receiver, hops + 1 FROM far JOIN links ON sender = node WHERE hops < 40) "
                "SELECT * FROM copies c JOIN items i ON i.id = item_id "
                "WHERE c.hops != (SELECT min(hops) FROM far WHERE node = source)");
    }
}

TEST(messages_find_their_way_round_a_crater_at_once)
{
    for (const char *const *network =
             WORDS("neighbours: beacons", "neighbours: given, routing: shortest");
         *network; network++) {
        const char *database =
            run_in_both_engines(text("{radio: {loss: 0.1}, network: {%s}, faults: {at: 30, bomb: "
                                     "{x: 35, y: 35, side: 40}}, " TO_THE_SINK "}",
                                     *network));
        expect(metric(database, "net.failed_hops") > 0);
        expect(sql_number(database,
                          "SELECT avg(stored_us IS NOT NULL) FROM fates WHERE created_us > 30e6") >
               0.97);
    }
}

/* Node 3 sends to node 1 through node 2, and misses most of that node's acknowledgements. */
TEST(a_relay_forwards_a_message_once_however_often_it_is_repeated)
{
    write_file("links.txt", "1 2 1\n2 1 1\n3 2 1\n2 3 0.3\n");
    const char *database = run_inline(
        "{duration: 300, field: {cols: 3, rows: 1}, radio: {model: links, path: links.txt, "
        "retries: 0},"
        " network: {neighbours: given, tries: 50}, apps: {nodes: 3, period: 5, count: 50},"
        " storage: {scheme: external}, results: {frames: true}}");
    const char *unicasts = "SELECT count(*) FROM frames WHERE type = 'data' AND receiver = %d";
    expect_equal(metric(database, "items.retrieved"), 50);
    expect(sql_number(database, unicasts, 2) > 2 * 50);
    /* The relay has a few retries of its own, after collisions. */
    expect_near(sql_number(database, unicasts, 1), 55, 5);
}

TEST(a_silent_neighbour_expires)
{
    const char *database =
        run_inline("{duration: 200, radio: {model: ideal}, network: {beacon: 10, expiry: 30},"
                   " faults: {at: 30, bomb: {x: 35, y: 35, side: 40}},"
                   " apps: {start: 61, count: 2, period: 20}, storage: {scheme: external}}");
    expect_equal(metric(database, "mac.no_ack"), 0);
    expect_equal(metric(database, "items.retrieved"), 2 * (80 - 25 - 1));
}

/* Node 2 lies at a void and drifts away from the sink, so its beacons place it nearer than it is.
 */
TEST(a_walk_does_not_return_to_an_entry_that_has_moved)
{
    write_file("nodes", "id x y\n1 50 0\n2 20 0\n3 12 8\n4 18 20\n5 31 22\n6 43 12\n");
    write_file("moves", "$ns_ at 5 \"$node_(1) setdest 17 0 0.02\"\n");
    const char *database = run_inline(
        "{duration: 120, field: {layout: file, path: nodes, movement: {path: moves}}, radio: "
        "{range:"
        " 16}, apps: {nodes: 2, start: 20, period: 10, count: 8}, storage: {scheme: external}}");
    expect_equal(metric(database, "items.recoverable"), 8);
    expect_equal(sql_number(database, "SELECT max(hops) FROM copies"), 5);
}

/* Node 2 backs away from the sink and passes node 3, which still takes it for the nearer. */
TEST(a_message_does_not_bounce_off_a_node_that_has_moved)
{
    write_file("nodes", "id x y\n1 50 0\n2 32 -6\n3 22 2\n4 32 11\n5 44 13\n");
    write_file("moves", "$ns_ at 20 \"$node_(1) setdest 18 -6 5\"\n");
    const char *database =
        run_inline("{duration: 60, field: {layout: file, path: nodes, movement: {path: moves}},"
                   " radio: {range: 16}, network: {beacon: 1000}, storage: {scheme: external},"
                   " apps: {nodes: 3, start: 30, period: 5, count: 3}}");
    expect_text(sql(database, "SELECT hops FROM copies ORDER BY item_id"), "5\n3\n3");
}

TEST(a_node_that_moved_long_ago_does_not_keep_announcing_it)
{
    write_file("moves", "$ns_ at 5 \"$node_(1) setdest 15.1 5 1\"\n");
    const char *format =
        "{duration: 200, field: {cols: 40, rows: 1%s}, storage: {scheme: external},"
        " apps: {nodes: 40, start: 60, period: 2}}";
    double still = metric(run_inline(text(format, "")), "sends.upkeep");
    expect_near(metric(run_inline(text(format, ", movement: {path: moves}")), "sends.upkeep"),
                still + 2, 2);
}
