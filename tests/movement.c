#include "tests/support/lone_node.h"
#include "tests/support/program.h"

#include "broker/engine/engine.h"
#include "lib/results/file.h"
#include "node/platform/platform.h"

enum { STATIONS = 20 };

static struct point random_point(struct random *random)
{
    return (struct point){100 * random_unit(random) - 50, 100 * random_unit(random) - 50, 0};
}

/* The checker moves everything a second at a time, and compares all pairs. */
struct walker {
    struct point at, to;
    double speed;
};

static void walk_a_second(struct walker *walker)
{
    double left = hypot(walker->to.x - walker->at.x, walker->to.y - walker->at.y);
    double share = left > walker->speed ? walker->speed / left : 1;
    walker->at.x += share * (walker->to.x - walker->at.x);
    walker->at.y += share * (walker->to.y - walker->at.y);
}

TEST(a_frame_reaches_those_who_are_near_as_it_starts)
{
    EACH_SEED (seed, 50) {
        struct random random = random_stream(seed, 0, "test");
        struct walker walkers[STATIONS];
        struct point starts[STATIONS];
        struct motion motions[STATIONS];
        for (int i = 0; i < STATIONS; i++) {
            starts[i] = random_point(&random);
            walkers[i] = (struct walker){starts[i], starts[i], 0};
            motions[i] = motion_start(starts[i], (struct route){0});
        }
        struct propagation *propagation = propagation_create(
            test_pool, topology_create(test_pool, starts, STATIONS, &(struct coverage){{15, 25}}),
            &(struct propagation_config){motions, {{15, 25}}});
        for (time_us now = 0; now < 300 * SECOND; now += SECOND) {
            uint32_t one = random_below(&random, STATIONS);
            const struct link_list *list = propagation_links(propagation, one, now);
            for (uint32_t i = 0; i < STATIONS; i++) {
                double apart = distance(walkers[i].at, walkers[one].at);
                const struct radio_link *link = links_find(list, i);
                expect(!!link == (i != one && apart <= 25));
                expect(!link || link->in_range == (apart <= 15));
            }
            walkers[one].to = random_point(&random);
            walkers[one].speed = 0.1 + 5 * random_unit(&random);
            propagation_start_move(propagation, one, now, walkers[one].to, walkers[one].speed);
            for (int i = 0; i < STATIONS; i++)
                walk_a_second(&walkers[i]);
        }
    }
}

static const char *moved_by(const char *trace, const char *more)
{
    write_file("t", trace);
    return text("{field: {cols: 2, rows: 1, movement: {path: t}}, duration: 100, %s}", more);
}

static const char away[] = "$node_(1) set X_ 5\n$node_(1) set Y_ 5\n"
                           "$ns_ at 10 \"$node_(1) setdest 105 5 1\"\n";

TEST(a_node_knows_where_a_trace_or_its_own_will_has_taken_it)
{
    struct lone_node *node = lone_node_boot(plan_of(moved_by(away, "seed: 1")), 1);
    node->now = 30 * SECOND;
    lone_node_turn(node, (struct entry){EVENT_TIMER});
    expect_near(platform_position(node->platform).x, 25, 1e-9);

    struct entry move;
    expect_equal(platform_move_to(node->platform, (struct point){55, 45, 0}, 10), 5 * SECOND);
    expect(lone_node_did(node, ACTION_MOVE, &move) && move.move.x == 55 && move.move.speed == 10);
    node->now = 31 * SECOND;
    lone_node_turn(node, (struct entry){EVENT_TIMER});
    expect_near(platform_position(node->platform).y, 13, 1e-9);
}

/* A host of silent nodes, of which the second sets off as it boots. */
static void begin_nothing(struct engine_host *host, uint32_t node, const struct buffer *events)
{
    (void)host, (void)node, (void)events;
}

static enum turn_result set_off_second(struct engine_host *host, uint32_t node,
                                       struct buffer *actions, struct node_failure *node_failure)
{
    (void)host, (void)node_failure;
    if (node == 1)
        entries_add(actions, &(struct entry){ACTION_MOVE, .move = {115, 5, 0, 2}});
    return TURN_ANSWERED;
}

static void kill_nothing(struct engine_host *host, uint32_t node)
{
    (void)host, (void)node;
}

TEST(the_broker_follows_a_node_that_sets_off)
{
    const struct plan *plan =
        plan_of("{field: {cols: 2, rows: 1}, faults: {at: 20, bomb: {x: 55, y: 5, side: 1}}}");
    struct engine_host host = {.operations = &(struct host_operations){.begin = begin_nothing,
                                                                       .finish = set_off_second,
                                                                       .kill = kill_nothing}};
    struct database *database = results_draft(test_pool);
    struct ledger *ledger = ledger_create(test_pool, plan, database, 1);
    struct engine *engine = engine_create(test_pool, ledger, &host,
                                          (struct engine_options){.stop = &(sig_atomic_t){0}});
    expect(engine_advance(engine, 30 * SECOND, 1000));
    expect(ledger->alive[0] && !ledger->alive[1]);
    expect_equal(database_step(database, "SELECT arrives_us FROM legs WHERE node = 2", NULL, 0),
                 50 * SECOND);
    database_close(database);
}

TEST(a_link_breaks_at_the_range_and_a_bomb_finds_the_node_where_it_is)
{
    for (const char *const *radio = WORDS("model: ideal", "mac: csma", "mac: contikimac"); *radio;
         radio++) {
        const char *database = run_inline(moved_by(
            away, text("radio: {%s}, traffic: {mean_period: 0.5}, faults: {at: 60, bomb: {x: 55, y:"
                       " 5, radius: 1}}",
                       *radio)));
        expect_near(metric(database, "mac.acked"), 2 * 25 / 0.5, 25);
        expect_text(sql(database, "SELECT id FROM nodes WHERE cause = 'bomb'"), "2");
        expect_text(sql(database, "SELECT max(until_us), max(to_x), sum(metres) FROM moves"),
                    "60000000|55.0|50.0");
        expect_contains(succeeded(motebed("query", database, "travel", "--csv")), "2,2,50,50\n");
    }
}

TEST(every_format_gives_the_same_journey)
{
    const char *const *forms =
        WORDS("$ns_ at 0 \"$node_(0) setdest 30 40 5\"\n$node_(0) set X_ 0\n$node_(0) set Y_ 0\n"
              "set god_ [God instance]\n$god_ set-dist 0 1 1\n$ns_ at 3 \"$god_ set-dist 0 1 2\"\n",
              "0.0 0 0 10.0 30 40\r\n", "#3D\n0 0 0 0 10 30 40 0\n");
    for (; *forms; forms++)
        expect_text(sql(run_inline(moved_by(*forms, "seed: 1")),
                        "SELECT node, at_us, until_us, x, y, to_x, to_y FROM moves"),
                    "1|0|10000000|0.0|0.0|30.0|40.0");
}

TEST(cooja_counts_motes_in_file_order_and_starts_again)
{
    write_file("p", "9 0 0\n4 10 0\n");
    write_file("t", "# index time x y\n0 0.0 1 1\n0 15 2 2\n1 40 7 7\n");
    const char *scenario = "{field: {layout: file, path: p, movement: {path: t}}, duration: 60}";
    const char *query = "SELECT group_concat(node || '@' || (at_us / 1000000), ' ') FROM moves";
    const char *database = run_inline(scenario);
    expect_text(sql(database, "%s", query), "4@40 9@0 9@15 9@40 9@55");
    expect_equal(sql_number(database, "SELECT turns FROM runs"), 4);
    database = run_with(scenario,
                        WORDS("--set", "field.movement={path: t, repeat: false, nodes: [4, 9]}"));
    expect_text(sql(database, "%s", query), "4@0 4@15 9@40");
}

TEST(moving_fields_agree_between_engines)
{
    struct random random = random_stream(1, 0, "test");
    struct buffer trace = {.pool = test_pool};
    for (int i = 0; i < 200; i++)
        buffer_printf(&trace, "$ns_ at %g \"$node_(%d) setdest %g %g 40\"\n",
                      5 * random_unit(&random), i % 12, 60 * random_unit(&random),
                      60 * random_unit(&random));
    write_file("t", buffer_text(&trace));
    for (const char *const *radio = WORDS("model: ideal", "success_rx: 0.5", "mac: contikimac");
         *radio; radio++)
        expect(metric(run_in_both_engines(text(
                          "{field: {cols: 4, rows: 3, movement: {path: t}}, radio: {%s}, duration: "
                          "5, apps: {period: 0.05}, memory: {items: 900},"
                          " storage: {scheme: greedy, replicas: 3, advertise: 0.5}}",
                          *radio)),
                      "receives.store") > 0);
}

TEST(a_fourth_number_is_a_status_unless_the_trace_has_heights)
{
    static const char *const traces[][2] = {
        {"$ns_ at 0 \"$node_(0) setdest 8 9 0.5 2.0\"\n", "10000000|0.0"},
        {"$node_(0) set Z_ 7\n$ns_ at 0 \"$node_(0) setdest 8 9 7 2.0\"\n", "2500000|7.0"},
        {"$node_(0) set Z_ 7\n$ns_ at 0 \"$node_(0) setdest 8 9 7 2.0 1\"\n", "2500000|7.0"},
        {"$ns_ at 0 \"$node_(0) setdest 5 5 6 1.5\"\n", "4000000|6.0"},
        {"$ns_ at 0 \"$node_(0) setdest 8 9 0 2\"\n", "2500000|0.0"},
        {"$node_(0) set Z_ 0\n$ns_ at 0 \"$node_(0) setdest 8 9 0.5 0.0\"\n", "10000000|0.0"},
        {"# no Z_\n$ns_ at 0 \"$node_(0) setdest 8 9 0.5 2\"\n", "10000000|0.0"},
    };
    for (size_t i = 0; i < COUNT_OF(traces); i++)
        expect_text(
            sql(run_inline(moved_by(traces[i][0], "seed: 1")), "SELECT until_us, to_z FROM moves"),
            traces[i][1]);
}

TEST(a_trace_in_degrees_gets_a_warning)
{
    const char *scenario = moved_by("0 0 8.5401 47.3701\n0 50 8.5411 47.3711\n", "seed: 1");
    expect_contains(motebed("check", write_file("s.yaml", scenario)).err, "look like degrees");
}

TEST(columns_names_a_table_of_moves)
{
    write_file("t", "7 1 bus 3 4\n");
    expect_text(sql(run_inline("field: {movement: {path: t, columns: [time, index, kind, x, y]}}"),
                    "SELECT node, at_us, x, y FROM moves"),
                "2|7000000|3.0|4.0");
}

TEST(a_field_without_a_size_lies_where_its_trace_does)
{
    const char *format = "{field: {layout: uniform, movement: {path: t}, %s}, duration: 1}";
    const char *area = "SELECT field_x, field_y, field_width, field_height FROM runs";
    write_file("t", "0 500 -70 9 520 -40\n0 505 -60\n");
    expect_text(sql(run_inline(text(format, "nodes: 2")), "%s", area), "500.0|-70.0|20.0|30.0");
    const char *database = run_inline(text(format, "nodes: 9"));
    expect_no_rows(database, "SELECT id FROM nodes WHERE x < 500 OR x > 520 OR y < -70 OR y > -40");
    succeeded(motebed("replay", database, "-o", "again.db", "--engine", "inline"));
    expect_text(sql("again.db", "%s", area), "500.0|-70.0|20.0|30.0");

    for (const char *const *size = WORDS("width: 100", "height: 100"); *size; size++)
        expect_contains(motebed("check", write_file("s.yaml", text(format, *size))).err,
                        "t: nodes leave the field, which is 100 m by 100 m");
    write_file("t", "0 5 5 9 90 90\n");
    expect_text(sql(run_inline(text(format, "nodes: 1")), "%s", area), "0.0|0.0|100.0|100.0");
    write_file("t", "0 5 5 9 190 90\n");
    expect_text(sql(run_inline(text(format, "nodes: 1")), "%s", area), "5.0|5.0|185.0|85.0");
    expect(!strstr(motebed("check", write_file("s.yaml", text(format, "nodes: 3"))).err, "leave"));
    write_file("t", "0 5 5 9 10 10\n");
    expect_contains(motebed("check", write_file("s.yaml", text(format, "nodes: 1"))).err,
                    "keep to a small part of the field");
}

TEST(a_bad_trace_is_named)
{
    static const char *const mistakes[][2] = {
        {"$node_(0) set X_ 1\nexec ls\n", "t:2: expected `$node_(0) set X_ 1`"},
        {"$node_(0) set X_ nan\n", "t:1: \"nan\" is not a number"},
        {"$ns_ at 1 \"$node_(0) setdest 1 1 -2\"\n", "t:1: the speed is negative"},
        {"0 0 1 1\n2 1 1 1\n", "t:2: the trace counts from 0 and moves node 2"},
        {"0 0 1 1\n1 1 1\n", "t:2: the row has no y"},
        {"5 0 0 4 1 1\n", "t:1: time 4 comes after 5"},
        {"0 0 1 1\n0 0.000001 1 1\n", "more than the limit of 10000000 moves"},
        {"# nothing\n", "has no movement"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        expect_refusal(motebed("check", write_file("s.yaml", moved_by(mistakes[i][0], "seed: 1"))),
                       mistakes[i][1]);
}
