/* Sensing, and the memory that readings go into. */
#include "tests/support/program.h"

#define GAPS                                                                                       \
    "(SELECT source, created_us - lag(created_us) OVER (PARTITION BY source ORDER BY id) AS gap "  \
    "FROM items)"

TEST(each_node_draws_one_period_and_a_phase)
{
    const char *database = run_inline("apps: {period: [1s, 4s], step: 1s}");
    expect_no_rows(database,
                   "SELECT source FROM " GAPS " GROUP BY 1 HAVING count(DISTINCT gap) != 1");
    expect_text(sql(database, "SELECT DISTINCT gap / 1e6 FROM " GAPS " WHERE gap ORDER BY 1"),
                "1.0\n2.0\n3.0\n4.0");
    expect_equal(sql_number(database, "SELECT count(DISTINCT created_us %% 1000000) FROM items"),
                 80);
}

TEST(poisson_readings_have_exponential_gaps)
{
    const char *database = run_inline("{duration: 500, apps: {mean_period: 2s}}");
    expect_near(metric(database, "items.sensed"), 20000, 500);
    expect_near(sql_number(database, "SELECT avg(gap > 2e6) FROM " GAPS), 0.368, 0.015);
}

TEST(a_probability_is_drawn_for_each_tick)
{
    const char *database =
        run_inline("{duration: 1000, apps: [{probability: 0.1, tick: 500ms}, {probability: 0}]}");
    expect_near(metric(database, "items.sensed"), 16000, 450);
    expect_no_rows(database, "SELECT * FROM " GAPS " WHERE gap %% 500000 != 0");
    expect_near(sql_number(database, "SELECT avg(gap = 500000) FROM " GAPS), 0.1, 0.01);
}

TEST(applications_keep_to_their_nodes_times_counts_and_keys)
{
    const char *database =
        run_inline("apps:\n"
                   "- {name: a, nodes: [3, 9], start: 10s, stop: 20s, size: 5}\n"
                   "- {name: b, producers: 7, count: 4, keys: random, size: 40}\n");
    expect_text(sql(database, "SELECT app, count(*), count(DISTINCT source), count(DISTINCT key),"
                              " count(DISTINCT data), avg(length(data)) FROM items GROUP BY app"),
                "a|20|2|1|20|5.0\nb|28|7|28|28|40.0");
    expect_no_rows(database, "SELECT * FROM items WHERE app = 'a' AND "
                             "(source NOT IN (3, 9) OR created_us NOT BETWEEN 10e6 AND 20e6)");
}

static const char *fill(const char *memory)
{
    return run_in_both_engines(
        text("{field: {cols: 1, rows: 1}, apps: {count: 10}, memory: {%s}}", memory));
}

static char *readings_held(const char *database)
{
    return sql(database, "SELECT group_concat(item_id %% 1000) FROM copies WHERE lost_us IS NULL");
}

TEST(a_full_memory_drops_the_new_or_overwrites_the_old)
{
    const char *dropping = fill("items: 3");
    expect_text(readings_held(dropping), "1,2,3");
    expect_equal(metric(dropping, "items.dropped"), 7);
    expect_equal(metric(dropping, "copies.refused"), 7);
    expect_equal(metric(dropping, "memory.filled_s"),
                 sql_number(dropping, "SELECT max(stored_us) / 1e6 FROM copies"));

    const char *overwriting = fill("bytes: 31, when_full: overwrite");
    expect_text(readings_held(overwriting), "8,9,10");
    expect_equal(metric(overwriting, "items.overwritten"), 7);
    expect_equal(metric(overwriting, "nodes.full"), 1);
    expect_equal(metric(fill("bytes: 7, when_full: overwrite"), "items.dropped"), 10);
}

TEST(several_probabilities_are_dealt_out_by_id)
{
    const char *database = run_inline("{field: {cols: 4, rows: 1}, apps: {probability: [0, 1]}}");
    expect_text(sql(database, "SELECT source, count(*) FROM items GROUP BY 1"), "1|60\n3|60");
}
