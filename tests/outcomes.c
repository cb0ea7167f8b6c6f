/* What the results say became of readings and requests, in cases whose answer is known. */
#include "tests/support/program.h"

#include <signal.h>
#include <stdlib.h>

#define LOSSY_FIELD                                                                                \
    "field: {layout: uniform, nodes: 150, width: 100, connected: true},"                           \
    " radio: {range: 15, loss: 0.075},"

static const char *csv(const char *database, const char *query)
{
    return succeeded(motebed("query", database, query, "--csv"));
}

static const char *summary(const char *database)
{
    return succeeded(motebed("summary", database));
}

TEST(with_every_copy_corrupted_nothing_is_recoverable)
{
    const char *database = run_inline(
        "{duration: 400, " LOSSY_FIELD " apps: {producers: 30, period: 30, start: 60, count: 1},"
        " storage: {scheme: greedy}, faults: {at: 200, corrupt: 1}, collect: {at: 250}}");
    expect_equal(metric(database, "items.recoverable"), 0);
    expect_text(sql(database, "SELECT lost_us, cause, fault_id, count(*) FROM fates GROUP BY 1, 2"),
                "200000000|corrupt|1|30");
    expect_text(sql(database, "SELECT items_lost FROM faults"), "30");
    expect_text(sql(database, "SELECT available FROM request_outcomes"), "0");
    expect(metric(database, "lifetime.median_s") < 140);
    expect_contains(csv(database, "robustness"), "\n400,0,0,\n");
    expect_contains(csv(database, "SELECT items FROM blasts(1, 30, NULL, 0)"), "\n0\n");
    expect_contains(csv(database, "SELECT items FROM blasts(1, 30, 200, 0)"), "\n30\n");
    expect_contains(csv(database, "losses"), "\ncorrupt,90,30\n");
}

/* Every node of the 3 x 2 grid hears every other, and holds a fragment of its own number. */
static const char *run_coded(int seed, const char *faults)
{
    return run_inline(text(
        "{seed: %d, duration: 60, field: {cols: 3, rows: 2, spacing: 1}, radio: {model: ideal},"
        " apps: {period: 1, start: 5, count: 5}, collect: {at: 40}, faults: %s,"
        " storage: {scheme: neighbourhood, coding: {code: ida, n: 2, m: 6, assign: distinct}}}",
        seed, faults));
}

TEST(a_coded_reading_is_recoverable_within_the_codes_correction)
{
    EACH_SEED (seed, 3) {
        const char *database = run_coded((int)seed, "{at: 30, corrupt: 0.4}");
        double correctable =
            sql_number(database, "SELECT count(*) FROM (SELECT 1 FROM copies GROUP "
                                 "BY item_id HAVING count(damaged_us) <= 2)");
        expect(correctable > 0 && correctable < 30);
        expect_equal(metric(database, "items.recoverable"), correctable);
        expect_equal(metric(database, "items.retrieved"), correctable);
    }
}

TEST(losing_a_wrong_fragment_can_bring_a_reading_back)
{
    double brought_back = 0;
    for (int seed = 1; seed <= 4; seed++) {
        const char *database = run_coded(seed, "[{at: 30, corrupt: 0.4}, {at: 35, kill: [5, 6]}]");
        brought_back +=
            sql_number(database, "SELECT count(*) FROM fates f WHERE lost_us IS NULL AND (SELECT "
                                 "count(damaged_us) FROM copies WHERE item_id = f.item_id) = 3");
        expect_equal(metric(database, "items.recoverable"), metric(database, "items.retrieved"));
    }
    expect(brought_back > 0);
}

/* A codeword that is damaged once is unreadable, and so harmless. A second corruption makes about
 * one in 255 readable again, and gossip then mixes its wrong bytes into all the others. */
TEST(codewords_that_mixed_in_damage_are_of_no_use)
{
    int polluted_runs = 0;
    for (int seed = 1; seed <= 6; seed++) {
        const char *database = run_inline(
            text("{seed: %d, duration: 200, field: {cols: 15, rows: 15}, radio: {model: ideal},"
                 " apps: {producers: 2, count: 1, period: 1}, network: {neighbours: given},"
                 " faults: [{at: 45, corrupt: 0.8}, {at: 45, corrupt: 0.8}], collect: {at: 150},"
                 " storage: {scheme: gossip, rounds: 60, partners: uniform}}",
                 seed));
        bool polluted = metric(database, "gossip.garbled") > 0;
        polluted_runs += polluted;
        expect_equal(metric(database, "items.recoverable"), polluted ? 0 : 2);
    }
    expect(polluted_runs > 0 && polluted_runs < 6);
}

TEST(scored_collections_get_nothing_from_damaged_codewords)
{
    const char *database = run_inline(
        "{duration: 50, field: {cols: 3, rows: 3}, apps: {count: 1, period: 1}, faults: {at: 36.9, "
        "corrupt: 1}, storage: {scheme: gossip, rounds: 16, score: {trials: 2}}}");
    expect_text(sql(database, "SELECT round, max(rank) FROM trials WHERE round > 14 GROUP BY 1"),
                "15|9\n16|0");
}

TEST(a_real_measurement_survives_in_codewords)
{
    write_file("soil.csv", "mote,moisture\n1,0.31\n2,0.27\n");
    const char *database = run_inline(
        "{field: {cols: 3, rows: 3}, storage: {scheme: gossip, rounds: 12}, faults: {at: "
        "50, kill: [1, 2]}, apps: {period: 1, readings: {path: soil.csv, node: mote}}}");
    expect_text(sql(database, "SELECT line, survives FROM readings"), "1,0.31|1\n2,0.27|1");
}

/* Each bomb that the map predicts is then really dropped. */
static void expect_true_blast_map(const char *scenario, const char *size, const char *arguments)
{
    const char *calm = run_inline(text("{%s}", scenario));
    struct value *rows = parse_json(succeeded(motebed(
        "query", calm, text("SELECT x, y, items_lost FROM blasts(1, %s)", arguments), "--json")));
    double worst = strtod(value_text(value_at(rows, 0), "items_lost"), NULL);
    expect(worst > 0 && rows->count == 10);
    for (size_t i = 0; i < rows->count; i++) {
        const struct value *row = value_at(rows, i);
        const char *bombed =
            run_inline(text("{%s, faults: {at: 60, bomb: {x: %s, y: %s, %s}}}", scenario,
                            value_text(row, "x"), value_text(row, "y"), size));
        expect_text(sql(bombed, "SELECT items_lost FROM faults"), value_text(row, "items_lost"));
        expect(sql_number(bombed, "SELECT items_lost FROM faults") <= worst);
    }
}

#define SMALL_FIELD "duration: 60, field: {layout: uniform, nodes: 40, width: 45, connected: true},"

TEST(the_blast_map_works_for_codewords)
{
    expect_true_blast_map(SMALL_FIELD "apps: {producers: 12, count: 1, period: 1},"
                                      " storage: {scheme: gossip, rounds: 2}",
                          "side: 25", "25, 60, 3");
}

TEST(the_blast_map_works_for_round_bombs)
{
    expect_true_blast_map(SMALL_FIELD "apps: {count: 1, period: 5, start: 30},"
                                      " storage: {scheme: greedy, replicas: 2}",
                          "radius: 12", "NULL, 60, 3, 12");
}

TEST(data_beyond_a_gap_is_recoverable_but_not_reachable)
{
    const char *database = run_inline(
        "{duration: 700, field: {layout: uniform, nodes: 150, width: 200, height: 40, connected: "
        "true}, radio: {range: 15, loss: 0.075}, apps: {period: 60, start: 60, count: 2},"
        " storage: {scheme: greedy}, faults: {at: 300, bomb: {x: 100, y: 20, side: 40}},"
        " collect: {at: 500, from: 3}}");
    expect_equal(metric(database, "items.recoverable"), 257);
    expect_equal(metric(database, "items.reachable"), 138);
    expect_text(sql(database, "SELECT available, reachable FROM request_outcomes"), "257|138");
    expect_contains(summary(database), "in 2 parts");
}

TEST(the_parts_follow_nodes_that_move_and_links_that_work_one_way)
{
    write_file("walk.tcl", "$ns_ at 10 \"$node_(0) setdest 500 5 50\"\n");
    const char *moved = run_inline(
        "{duration: 40, field: {cols: 3, rows: 1, movement: {path: walk.tcl, nodes: [3]}},"
        " apps: {count: 1, period: 1}, collect: [{at: 5}, {at: 30}]}");
    expect_text(sql(moved, "SELECT reachable FROM request_outcomes ORDER BY at_us"), "3\n2");
    expect_equal(metric(moved, "items.reachable"), 2);

    const char *one_way =
        run_inline("{field: {layout: links}, apps: {count: 1, period: 1}, radio: {model: links, "
                   "links: [{from: 1, to: 2}, {from: 2, to: 1}, {from: 3, to: 1}]}}");
    expect_equal(metric(one_way, "field.parts"), 2);
}

TEST(a_reading_whose_fragments_were_never_held_together_was_dropped)
{
    const char *database = run_inline(
        "{duration: 20, field: {cols: 2, rows: 1}, memory: {items: 1, when_full: overwrite},"
        " network: {neighbours: given},"
        " apps: {period: 1}, radio: {loss: 0.5}, storage: {scheme: q-night, replicas: 2,"
        " coding: {code: ida, n: 2, m: 2, assign: distinct}}}");
    expect_no_rows(database, "SELECT * FROM fates WHERE lost_us < stored_us");
    expect(sql_number(database, "SELECT count(*) FROM fates f WHERE drop_reason = 'too few "
                                "fragments' AND (SELECT count(DISTINCT fragment) FROM copies "
                                "WHERE item_id = f.item_id) = 2") > 0);
}

TEST(each_dropped_reading_has_its_reason)
{
    static const struct {
        const char *reason, *scenario;
    } cases[] = {
        {"full memory", "memory: {items: 1}, apps: {period: 5}"},
        {"full memory", "memory: {items: 1}, apps: {period: 9, stop: 30}, duration: 600, storage: "
                        "{scheme: scatter}"},
        {"full memory", "memory: {items: 1}, apps: {period: 30, stop: 50}, storage: {scheme: ght}"},
        {"not kept by the scheme", "apps: {period: 5}, storage: {scheme: none}"},
        {"no route",
         "apps: {nodes: 80, period: 20, start: 9, count: 1}, storage: {scheme: external},"
         " faults: {at: 0, kill: 1}"},
        {"full queue",
         "apps: {nodes: 80, period: 100us, start: 5, count: 50}, network: {buffer: 2},"
         " storage: {scheme: external}"},
        {"no acknowledgement",
         "apps: {nodes: 1, period: 1, start: 30, count: 2}, memory: {items: 1},"
         " storage: {scheme: greedy, replicas: 1},"
         " faults: {at: 29, kill: [2, 11, 12]}"},
        {"no place in the tree", "apps: {nodes: 80, count: 1}, storage: {scheme: z-dast},"
                                 " network: {ztree: {lm: 2}}"},
        {"node died", "apps: {nodes: 9, period: 1, count: 1}, faults: {at: 5, kill: 9},"
                      " storage: {scheme: scatter, linger: 20}"},
        {"still on its way", "apps: {nodes: 9, count: 1}, storage: {scheme: scatter, linger: 99}"},
        {"too few fragments", "apps: {nodes: 1, count: 1},"
                              " storage: {scheme: neighbourhood, coding: {n: 8, m: 9}}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *database = run_inline(text("{%s}", cases[i].scenario));
        expect_text(sql(database, "SELECT DISTINCT drop_reason FROM fates WHERE stored_us IS NULL"),
                    cases[i].reason);
        expect_no_rows(database, "SELECT * FROM fates WHERE stored_us AND drop_reason NOT NULL");
        expect_contains(summary(database),
                        text(" %.0f: %s\n", metric(database, "items.dropped"), cases[i].reason));
    }
}

TEST(a_dead_nodes_queries_are_failed_requests)
{
    const char *database = run_in_both_engines(
        "{field: {cols: 3, rows: 3}, apps: {count: 1, period: 1}, faults: {at: 25, kill: 1},"
        " collect: [{every: 10, spread: 2}, {at: 50, own: 1, from: [1, 2]}]}");
    expect_text(
        sql(database, "SELECT at_us / 10000000, collector, available, found, failure "
                      "FROM request_outcomes ORDER BY 1, 2, 3"),
        "1|1|9|9.0|\n2|1|9|9.0|\n3|1|8|0.0|collector was dead\n4|1|8|0.0|collector was dead\n"
        "5|1|0|0.0|collector was dead\n5|1|8|0.0|collector was dead\n5|2|1|1.0|");
    expect_text(sql(database, "SELECT count(DISTINCT at_us %% 10000000) FROM requests "
                              "WHERE until_us - since_us > 1"),
                "1");
    expect_near(metric(database, "retrieve.share"), 19.0 / 43, 1e-9);
    expect_contains(summary(database), "4 failed, because the collector died");
}

TEST(a_collector_that_dies_with_work_left_is_counted)
{
    const char *format = "{duration: 100, field: {cols: 3, rows: 3}, apps: {count: 1, period: 1},"
                         " faults: {at: %g, kill: %s}, collect: %s}";
    const char *mules = "[{kind: mule, at: 10, speed: 50, mules: 2}, {at: 5},"
                        " {kind: mule, at: 10, speed: 50, every: 30}]";
    const char *said = "1 had not got everything when the collector died";
    expect_contains(summary(run_inline(text(format, 50.01, "1", "{at: 50}"))), said);
    expect(!strstr(summary(run_inline(text(format, 90.0, "1", "{at: 50}"))), "collector died"));
    expect_contains(summary(run_inline(text(format, 35.0, "mule3", mules))), said);
    expect(!strstr(summary(run_inline(text(format, 35.0, "mule2", mules))), "collector died"));
}

TEST(a_mule_that_dies_brings_nothing_home)
{
    const char *format = "{duration: 200, field: {cols: 3, rows: 3}, apps: {count: 1, period: 1},"
                         " collect: {kind: mule, at: 10, speed: 2}, faults: {at: %d, kill: mule1}}";
    const char *outcome = "SELECT available, found, failure FROM request_outcomes";
    expect_text(sql(run_inline(text(format, 5)), "%s", outcome), "9|0.0|collector was dead");
    expect_text(sql(run_inline(text(format, 30)), "%s", outcome), "9|0.0|mule died on its way");
    expect_text(sql(run_inline(text(format, 199)), "%s", outcome), "9|9.0|");
}

TEST(a_round_bomb_is_compared_at_its_own_time)
{
    write_file("round.yaml", "{duration: 100, apps: {period: 10}, memory: {items: 50},"
                             " faults: {at: 20, bomb: {x: 45, y: 35, radius: 10}}}");
    succeeded(motebed("sweep", "round.yaml", "--seeds", "1", "-o", "round.db"));
    struct value *row =
        value_at(parse_json(succeeded(motebed("query", "round.db", "compare", "--json"))), 0);
    expect_text(value_text(row, "fullest"), "16");
    expect_near(strtod(value_text(row, "worst"), NULL), 100.0 * 75 / 80, 0.051);
}

TEST(the_report_studies_the_largest_bomb_and_says_so)
{
    const char *database =
        run_inline("{apps: {period: 5}, faults: [{at: 20, bomb: {x: 5, y: 5, side: 5}},"
                   " {at: 40, bomb: {x: 60, y: 40, radius: 20}}]}");
    succeeded(motebed("report", database, "-o", "report.html"));
    expect_contains(read_file("report.html"), "round bomb of radius 20 m, at 40 s");
    expect_contains(read_file("report.html"), "the largest of the 2 bombs");
}

TEST(a_run_that_is_going_on_is_judged_by_the_same_rule)
{
    write_file("slow.yaml", "{duration: 1h, field: {cols: 2, rows: 2}, apps: {count: 1, period: 1},"
                            " faults: {at: 2, corrupt: 1}}");
    struct job job = start_motebed("run", "slow.yaml", "-o", "slow.db", "--speed", "20");
    await("slow.db", "SELECT now_us > 3e6 FROM runs");
    expect_contains(csv("slow.db", "SELECT count(lost_us) AS lost FROM fates"), "\n4\n");
    expect_contains(summary("slow.db"), " 0 recoverable");
    expect_text(sql("slow.db", "SELECT count(*) FROM fates"), "4");
    kill(job.pid, SIGINT);
    job_wait(job);
}

/* A mule takes the right bytes, and then the producer's copy is corrupted before it is coded. */
TEST(a_reading_that_is_damaged_before_it_is_coded_lives_on_in_its_plain_copies)
{
    const char *scenario =
        "{duration: 60, field: {cols: 2, rows: 1}, radio: {model: ideal},"
        " apps: {period: 1, count: 1}, storage: {scheme: gossip, start: 40, rounds: 4},"
        " collect: [{at: 5}, {kind: mule, at: 10}], faults: {at: 30, corrupt: 0.5},"
        " seed: %d}";
    int saved = 0;
    EACH_SEED (seed, 6) {
        const char *database = run_inline(text(scenario, (int)seed));
        expect_text(sql(database, "SELECT available FROM request_outcomes ORDER BY at_us"), "2\n2");
        const char *spoilt = "SELECT item_id FROM copies WHERE cause = 'coded' AND damaged_us";
        const char *on_mule = "SELECT item_id FROM copies WHERE ordinal = 0 AND damaged_us IS NULL";
        expect_no_rows(database,
                       "SELECT * FROM fates WHERE item_id IN (%s) AND lost_us IS NOT "
                       "iif(item_id IN (%s), NULL, 30000000)",
                       spoilt, on_mule);
        saved += sql_number(database, "SELECT count(*) FROM (%s INTERSECT %s)", spoilt, on_mule);
    }
    expect(saved > 0 || is_single_seed());
}

TEST(the_series_shows_at_once_what_a_fault_gives_back)
{
    const char *database = run_coded(1, "[{at: 30, corrupt: 0.4}, {at: 36, kill: [1, 2]}]");
    const char *counts =
        "SELECT value FROM series WHERE name = 'items.recoverable' AND at_us %s LIMIT 1";
    expect_no_rows(database, "SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM copies AS c JOIN fates AS f "
                             "USING (item_id) WHERE f.lost_us IS NULL GROUP BY item_id "
                             "HAVING count(damaged_us) > 2)");
    expect_text(sql(database, counts, "= 36000000"), sql(database, counts, "> 36000000"));
}
