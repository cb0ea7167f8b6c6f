#include "tests/support/ground.h"

#define TWO_OF_THREE "coding: {code: ida, n: 2, m: 3}"

/* The items that are never stored, or that some square would ruin at the end of the run. It tries
 * the squares whose left and lower edges each touch a holder, and counts the pieces outside. */
static double exposed(const char *database, double side)
{
    return sql_number(
        database,
        "WITH held AS (SELECT item_id, coalesce(fragment, -node) AS piece, x, y"
        "  FROM copies JOIN nodes ON nodes.id = node WHERE lost_us IS NULL AND role = 'sensor'"
        "  LIMIT -1)"
        " SELECT count(*) FROM items WHERE id NOT IN (SELECT item_id FROM held) OR id IN ("
        "  SELECT a.item_id FROM held AS a JOIN held AS b USING (item_id)"
        "  JOIN held AS c USING (item_id) JOIN items ON id = a.item_id GROUP BY a.item_id, a.x, b.y"
        "  HAVING count(DISTINCT c.piece) FILTER (WHERE c.x NOT BETWEEN a.x AND a.x + %.9g"
        "                                         OR c.y NOT BETWEEN b.y AND b.y + %.9g) < needed)",
        side, side);
}

TEST(the_checker_sees_holders_that_are_too_close)
{
    const char *database = run_inline("{duration: 40, apps: {count: 1, period: 10},"
                                      " storage: {scheme: scatter, blast: 25}}");
    expect_equal(exposed(database, 29.9), 0);
    expect(exposed(database, 30) > 70, "routes are longer than they need be");
    expect_equal(exposed(database, 100), 80);
}

TEST(no_square_holds_more_than_can_be_spared)
{
    static const struct {
        const char *storage;
        int pieces;
    } kinds[] = {
        {TWO_OF_THREE, 3}, {"replicas: 2", 2}, {"coding: {n: 3, m: 5}", 5}, {"replicas: 4", 4}};
    EACH_SEED (seed, 12) {
        double blast = (double[]){25, 30, 10, 0.5, 33.3}[seed % 5];
        const char *scenario =
            text("{seed: %d, duration: 150, %s, radio: {loss: 0.1}, apps: {producers: 12, count: 3,"
                 " period: 20}, storage: {scheme: scatter, blast: %g, %s}}",
                 (int)seed, some_field(seed), blast, kinds[seed % 4].storage);
        const char *database = run_inline(scenario);
        expect_equal(exposed(database, blast), 0);
        expect_equal(metric(database, "copies.held"), 36 * kinds[seed % 4].pieces);
        expect_equal(metric(database, "scatter.placed"), 36);
    }
}

TEST(a_source_in_the_middle_of_a_tight_field_gives_up_its_seat)
{
    EACH_SEED (seed, 4) {
        const char *database =
            run_inline(text("{seed: %d, duration: 60, apps: {nodes: 35, count: 3},"
                            " storage: {scheme: scatter, blast: 62, " TWO_OF_THREE "}}",
                            (int)seed));
        expect_equal(exposed(database, 62), 0);
        expect_no_rows(database, "SELECT * FROM copies WHERE node = 35");
    }
}

TEST(full_holders_are_replaced)
{
    const char *database =
        run_inline("{duration: 400, memory: {items: 10}, apps: {nodes: [1, 45], count: 90,"
                   " period: 3}, storage: {scheme: scatter, " TWO_OF_THREE "}}");
    expect_equal(exposed(database, 25), 0);
    expect(metric(database, "nodes.full") > 40);
    expect_balanced_ledger(database);
}

TEST(one_busy_source_spreads_its_load_before_anyone_is_full)
{
    const char *database = run_inline("{duration: 320, memory: {items: 200}, apps: {nodes: 45,"
                                      " count: 300}, storage: {scheme: scatter}}");
    expect_equal(exposed(database, 25), 0);
    expect(sql_number(database, "SELECT max(n) FROM (SELECT count(*) AS n FROM copies"
                                " WHERE node != 45 GROUP BY node)") <= 105);
}

TEST(a_full_network_is_not_searched_for_every_reading)
{
    const char *database =
        run_inline("{duration: 600, field: {cols: 5, rows: 4}, memory: {items: 5},"
                   " apps: {period: 2}, storage: {scheme: scatter, blast: 15}}");
    expect_equal(metric(database, "memory.used"), 1);
    expect(metric(database, "scatter.scouts") < metric(database, "items.sensed"));
    expect(metric(database, "scatter.short") > 5000);
}

TEST(a_node_that_is_alone_keeps_whole_readings)
{
    write_file("p.txt", "1 0 0\n2 50 0\n3 0 50\n");
    const char *database = run_inline("{field: {layout: file, path: p.txt}, apps: {count: 2},"
                                      " storage: {scheme: scatter, " TWO_OF_THREE "}}");
    expect_equal(metric(database, "items.recoverable"), 6);
    expect_equal(metric(database, "scatter.short"), 6);
}

TEST(real_bombs_take_nothing_and_their_sources_items_are_mended)
{
    const char *database = run_in_both_engines(
        "{duration: 330, field: {cols: 6, rows: 5}, radio: {loss: 0.05},"
        " apps: {count: 2, period: 10}, storage: {scheme: scatter, blast: 15, check: 30,"
        " " TWO_OF_THREE "}, collect: {at: 320}, faults: [{at: 40, bomb: {x: 20, y: 20, side: 15}},"
        " {at: 180, bomb: {x: 40, y: 40, side: 15}}]}");
    expect_text(sql(database, "SELECT nodes, items_lost FROM faults"), "4|0\n4|0");
    expect_equal(exposed(database, 15), 0);
    expect_equal(metric(database, "items.retrieved"), 60);
    expect_equal(metric(database, "items.corrupt"), 0);
    expect_balanced_ledger(database);
}

TEST(redundancy_comes_back_wherever_the_bomb_falls)
{
    const char *kinds[] = {TWO_OF_THREE, "replicas: 3", "coding: {n: 2, m: 4}"};
    EACH_SEED (seed, 6) {
        struct random random = random_stream(seed, 0, "bomb");
        double x = 100 * random_unit(&random);
        const char *database =
            run_inline(text("{seed: %d, duration: 400, radio: {loss: 0.05}, apps: {period: 30,"
                            " stop: 70}, storage: {scheme: scatter, check: 40, %s},"
                            " faults: {at: 50, bomb: {x: %g, y: %g, side: 25}}}",
                            (int)seed, kinds[seed % 3], x, 80 * random_unit(&random)));
        expect(metric(database, "scatter.restored") > 0);
        expect_equal(exposed(database, 25), 0);
        expect_equal(metric(database, "copies.damaged"), 0);
    }
}

TEST(without_checks_nothing_is_mended)
{
    const char *database = run_inline(
        "{duration: 400, apps: {count: 1, period: 20}, storage: {scheme: scatter, check: 0},"
        " faults: {at: 50, bomb: {x: 45, y: 35, side: 25}}}");
    expect_equal(metric(database, "items.lost"), 0);
    expect_equal(exposed(database, 25), sql_number(database, "SELECT copies_lost FROM faults"));
}

TEST(upkeep_does_not_grow_with_the_items)
{
    const char *format = "{duration: 1500, field: {cols: 6, rows: 5}, memory: {items: 1000},"
                         " network: {neighbours: given}, apps: {count: %d, period: 2},"
                         " storage: {scheme: scatter}}";
    double few = metric(run_inline(text(format, 1)), "sends.upkeep");
    expect(few > 0);
    expect_near(metric(run_inline(text(format, 40)), "sends.upkeep"), few, few / 4);
}

TEST(overwritten_copies_stay_gone)
{
    const char *database = run_inline(
        "{duration: 500, field: {cols: 6, rows: 5}, memory: {items: 12, when_full: overwrite},"
        " apps: {period: 10, stop: 100}, storage: {scheme: scatter, replicas: 3, blast: 15,"
        " check: 30}, faults: {at: 110, bomb: {x: 20, y: 20, side: 15}}}");
    expect(metric(database, "scatter.restored") > 0 && metric(database, "items.overwritten") > 0);
    expect_no_rows(database,
                   "SELECT item_id, node FROM copies GROUP BY 1, 2, ordinal HAVING count(*) > 1");
}

TEST(what_a_mule_has_freed_is_not_restored)
{
    const char *database =
        run_inline("{duration: 500, field: {cols: 6, rows: 5}, apps: {count: 3, period: 10},"
                   " storage: {scheme: scatter, blast: 15, check: 20, " TWO_OF_THREE "},"
                   " collect: {kind: mule, at: 60, speed: 2, free: true},"
                   " faults: {at: 100, bomb: {x: 40, y: 30, side: 15}}}");
    expect_equal(metric(database, "items.retrieved"), 90);
    expect(metric(database, "scatter.restored") > 0);
    expect_no_rows(database, "SELECT a.item_id FROM copies AS a JOIN copies AS b"
                             " USING (item_id, ordinal) WHERE a.cause = 'collected'"
                             " AND b.ordinal > 0 AND b.stored_us > a.lost_us");
}

TEST(readings_that_linger_share_their_frames)
{
    const char *format = "{duration: 200, apps: {producers: 10, count: 30, period: 5},"
                         " storage: {scheme: scatter, linger: %d}}";
    const char *database = run_inline(text(format, 20));
    expect_equal(exposed(database, 25), 0);
    expect(metric(database, "sends.store") <
           metric(run_inline(text(format, 0)), "sends.store") / 2);
}

TEST(a_sleeping_radio_is_not_choked_by_retries)
{
    const char *database = run_inline(
        "{duration: 240, field: {cols: 6, rows: 5}, radio: {mac: contikimac, loss: 0.05},"
        " apps: {count: 4, period: 10}, storage: {scheme: scatter, blast: 15, " TWO_OF_THREE "}}");
    expect_equal(exposed(database, 15), 0);
}

TEST(the_longest_readings_are_placed_and_mended)
{
    const char *database = run_inline(
        "{duration: 200, apps: {nodes: 35, size: 1024, count: 2}, storage: {scheme: scatter,"
        " check: 20, " TWO_OF_THREE "}, faults: {at: 30, kill: 35}, collect: {at: 180}}");
    expect_equal(exposed(database, 25), 0);
    expect_equal(metric(database, "items.retrieved"), 2);
}

TEST(a_promise_that_cannot_be_kept_is_refused)
{
    static const char *const cases[][2] = {
        {"storage: {scheme: scatter, blast: 90}",
         "s.yaml:1: storage.blast: the field is too small"},
        {"storage: {scheme: scatter, blast: 70, " TWO_OF_THREE "}",
         "2 squares of 70 m can cover all its nodes, and each may hold only 1 of an item's 3"},
        {"{field: {layout: uniform, width: 20}, storage: {scheme: scatter}}", "1 square of 25 m"},
        {"{field: {cols: 4, rows: 1}, storage: {scheme: scatter, replicas: 5}}", "and it has 4"},
        {"storage: {scheme: scatter, coding: {n: 3, m: 3}}", "must be above n"},
        {"storage: {scheme: scatter, coding: {code: ida, n: 3, m: 33}}", "at most 32 fragments"},
        {"storage: {scheme: scatter, coding: {n: 2, m: 3, rebuild: holder}}", "use requester"},
        {"storage: {scheme: scatter, check: 1ms}", "at least 1 s"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(motebed("check", write_file("s.yaml", cases[i][0])), cases[i][1]);
    succeeded(motebed("check", write_file("s.yaml", "storage: {scheme: scatter, blast: 89}")));
}

TEST(posting_halves_the_frames_of_confirming_every_batch)
{
    const char *format = "{duration: 600, apps: {period: 15}, memory: {items: 999},"
                         " storage: {scheme: scatter, confirm: %d, " TWO_OF_THREE "}}";
    const char *posted = run_inline(text(format, 120));
    expect(metric(posted, "sends.store") <
           0.6 * metric(run_inline(text(format, 0)), "sends.store"));
    expect(isnan(metric(posted, "scatter.repeated")));
}

/* With no checks, only the source's own confirmations can notice the death. */
TEST(posts_to_a_dead_member_are_placed_again)
{
    const char *format = "{duration: 400, apps: {nodes: 45, period: 5, count: 20}, faults: [%s],"
                         " storage: {scheme: scatter, check: 0, " TWO_OF_THREE "}}";
    const char *member =
        sql(run_inline(text(format, "")), "SELECT node FROM copies WHERE ordinal = 3 LIMIT 1");
    const char *database = run_inline(text(format, text("{at: 40, kill: %s}", member)));
    expect(metric(database, "scatter.repeated") > 10);
    expect_no_rows(database, "SELECT item_id FROM copies JOIN items AS i ON i.id = item_id"
                             " WHERE created_us > 40e6 AND lost_us IS NULL"
                             " GROUP BY 1 HAVING count(DISTINCT fragment) < 3");
}
