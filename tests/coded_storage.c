/* `storage.coding` in the schemes that take it. */
#include "tests/support/ground.h"

static const char *const schemes[] = {"neighbourhood", "ght", "q-night, replicas: 8"};

TEST(what_the_fragments_can_rebuild_comes_back_byte_for_byte)
{
    EACH_SEED (seed, 12) {
        const char *scenario =
            text("{seed: %d, duration: 240, radio: {model: ideal}, memory: {bytes: 20000}, "
                 "network: {beacon: 5},"
                 " apps: [{producers: 10, count: 2, period: 10, size: %d}, {producers: 3, count: "
                 "1, size: 1}],"
                 " storage: {scheme: %s, coding: {code: %s, n: 3, m: 6, rebuild: %s}},"
                 " faults: {at: 60, share: 0.15}, collect: {at: 100, from: [12, 69], spread: 20}}",
                 (int)seed, seed % 5 ? 4 : 300, schemes[seed % 3], seed % 2 ? "rrns" : "ida",
                 seed / 2 % 2 ? "holder" : "requester");
        const char *database = seed <= 3 ? run_in_both_engines(scenario) : run_inline(scenario);
        expect_no_rows(database, "SELECT * FROM copies WHERE fragment IS NULL");
        expect_no_rows(database,
                       "SELECT node FROM copies GROUP BY 1 HAVING count(DISTINCT fragment) > 1");
        expect_equal(share_retrieved(database), 1);
        expect_equal(metric(database, "items.corrupt"), 0);
        expect_equal(metric(database, "items.recoverable"),
                     sql_number(database,
                                "SELECT count(*) FROM (SELECT 1 FROM copies WHERE lost_us IS NULL "
                                "GROUP BY item_id HAVING count(DISTINCT fragment) >= 3)"));
        expect(metric(database, "items.retrieved") <= metric(database, "items.recoverable"));
    }
}

TEST(a_home_can_hand_out_distinct_fragments)
{
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const char *database = run_inline(
            text("{radio: {model: ideal}, apps: {start: 5, count: 1, period: 30, keys: random},"
                 " storage: {scheme: %s, coding: {n: 2, m: 7, assign: distinct}}}",
                 schemes[i]));
        expect_equal(metric(database, "items.recoverable"), 80);
        expect_no_rows(database, "SELECT item_id FROM copies GROUP BY 1 HAVING count(DISTINCT "
                                 "fragment) != min(count(*), 7)");
    }
}

TEST(an_item_is_lost_with_the_fault_that_leaves_too_few_fragments)
{
    const char *database =
        run_inline("{field: {cols: 4, rows: 1, spacing: 1}, radio: {model: ideal}, apps: {nodes: "
                   "1, start: 5, count: 1, size: 4},"
                   " storage: {scheme: neighbourhood, coding: {n: 2, m: 4, assign: distinct, "
                   "moduli: [65536, 65533, 65531, 65529]}},"
                   " faults: [{at: 10, kill: 1}, {at: 20, kill: 2}, {at: 30, kill: 3}]}");
    expect_text(sql(database, "SELECT stored_us > created_us, lost_us, fault_id FROM fates"),
                "1|30000000|3");
    expect_equal(metric(database, "memory.tagged_bytes"), metric(database, "memory.bytes") + 0.25);
}

TEST(corrupt_fragments_are_corrected_up_to_the_bound)
{
    for (const char *const *code = WORDS("rrns", "ida"); *code; code++) {
        const char *database = run_inline(text(
            "{duration: 200, radio: {model: ideal}, apps: {producers: 20, count: 3, period: 5},"
            " storage: {scheme: q-night, replicas: 7, coding: {code: %s, n: 3, m: 7, assign: "
            "distinct}},"
            " faults: {at: 50, corrupt: 0.2}, collect: {at: 60}}",
            *code));
        expect(metric(database, "coding.corrected") > 20);
        expect_no_rows(database,
                       "SELECT item_id FROM copies GROUP BY 1 HAVING count(damaged_us) <= 2 "
                       "EXCEPT SELECT item_id FROM retrievals WHERE intact");
        expect(metric(database, "items.retrieved") < 60);
    }
}

TEST(rebuilding_at_a_holder_spares_the_long_way)
{
    const char *format =
        "{duration: 200, field: {cols: 30, rows: 3}, radio: {model: ideal}, apps: {nodes: 60, "
        "count: 20, size: 32},"
        " storage: {scheme: neighbourhood, coding: {n: 2, m: 20, rebuild: %s}}, collect: {at: 60}}";
    const char *at_holder = run_inline(text(format, "holder"));
    expect_equal(metric(at_holder, "items.retrieved"), 20);
    expect(metric(at_holder, "sends.retrieve") <
           0.7 * metric(run_inline(text(format, "requester")), "sends.retrieve"));
}

TEST(a_code_that_cannot_work_is_refused)
{
    write_file("s.yaml", "apps: {}\nstorage:\n  scheme: ght\n  coding: {n: 2, m: 3}");
    expect_refusal(motebed("check", "s.yaml", "--set", "storage.coding.n=4"),
                   "s.yaml:4: storage.coding: ");
    expect_refusal(motebed("check", "s.yaml", "--set", "storage.coding.moduli=[7, 9]"),
                   "has 2 numbers, but m is 3");
    expect_refusal(motebed("check", "s.yaml", "--set", "storage.coding.moduli=[7, 9, 21]"), "21");
    expect_contains(motebed("check", "s.yaml", "--set", "storage.scheme=local").err,
                    "storage.coding has no effect");
}

TEST(a_memory_is_full_when_no_fragment_fits)
{
    const char *database =
        run_inline("{field: {cols: 1, rows: 1}, memory: {bytes: 20}, apps: {size: 16, count: 3},"
                   " storage: {scheme: neighbourhood, coding: {code: ida, n: 4, m: 8}}}");
    expect_equal(metric(database, "memory.bytes"), 12);
    expect_equal(metric(database, "nodes.full"), 0);
}
