/* `collect: {kind: query}`, with every scheme that it serves. */
#include "tests/support/ground.h"

static const char *const schemes[] = {"local",
                                      "greedy",
                                      "round-robin",
                                      "ght",
                                      "ght, depth: 1",
                                      "q-night",
                                      "dynamic-dcs, epoch: 30s, replicas: 2"};

TEST(a_query_gets_all_that_it_selects_and_nothing_else)
{
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const char *database = run_inline(text(
            "{duration: 200, %s, radio: {model: ideal}, memory: {items: 400}, storage: {scheme: "
            "%s},"
            " apps: [{name: a, period: 40, stop: 90}, {name: b, producers: 5, period: 30, stop: "
            "90, size: 200},"
            "        {name: c, producers: 5, count: 2, keys: random}],"
            " collect: [{at: 110, app: a, since: 20, until: 70}, {at: 140, app: b}, {at: 170}]}",
            some_field(i), schemes[i]));
        expect(share_retrieved(database) == 1, "%s: %g", schemes[i], share_retrieved(database));
        expect_equal(metric(database, "items.retrieved"), metric(database, "items.recoverable"));
        expect_no_rows(database, "SELECT * FROM retrievals r JOIN requests q ON q.id = request_id "
                                 "JOIN items i ON i.id = item_id "
                                 "WHERE i.app != q.app OR created_us < since_us OR created_us >= "
                                 "until_us OR r.collector != q.collector");
        expect_no_rows(
            database,
            "SELECT request_id, item_id FROM retrievals GROUP BY 1, 2 HAVING count(*) > 1");
    }
}

TEST(with_loss_and_a_bomb_on_the_home_schemes_go_on_storing_and_answering)
{
    const char *format =
        "{duration: 420, radio: {loss: 0.1}, memory: {items: 400}, storage: {scheme: %s},"
        " apps: {producers: 20, period: 30, stop: 280}, collect: {at: 300, from: [1, 80], spread: "
        "30}, %s}";
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const char *home =
            sql(run_inline(text(format, schemes[i], "")),
                "SELECT printf('x: %%g, y: %%g', x, y) FROM copies JOIN nodes ON nodes.id = node "
                "WHERE ordinal = 1 AND stored_us < 140e6 ORDER BY stored_us DESC LIMIT 1");
        const char *database = run_in_both_engines(
            text(format, schemes[i], text("faults: {at: 140, bomb: {%s, radius: 10}}", home)));
        double stored = sql_number(
            database, "SELECT avg(stored_us IS NOT NULL) FROM fates WHERE created_us > 140e6");
        expect(stored >= 0.95 && share_retrieved(database) >= 0.95, "%s stored %g and returned %g",
               schemes[i], stored, share_retrieved(database));
        expect_equal(metric(database, "items.corrupt"), 0);
    }
}

TEST(a_damaged_copy_is_seen_for_what_it_is)
{
    const char *database = run_inline("{radio: {model: ideal}, apps: {count: 2}, faults: {at: 5, "
                                      "corrupt: 0.5}, collect: {at: 10}}");
    expect(metric(database, "items.corrupt") > 0);
    expect_equal(metric(database, "items.corrupt"), metric(database, "copies.damaged"));
    expect_equal(metric(database, "items.corrupt") + metric(database, "items.retrieved"), 160);
}

TEST(a_periodic_query_asks_for_the_latest)
{
    const char *database =
        run_inline("{duration: 100, field: {cols: 3, rows: 3}, apps: {period: 10},"
                   " collect: {every: 30, last: 20, from: 5}}");
    expect_text(sql(database,
                    "SELECT since_us / 1000000, until_us / 1000000, count(*) FROM requests q "
                    "JOIN retrievals ON request_id = q.id GROUP BY q.id"),
                "10|30|18\n40|60|18\n70|90|18");
}

TEST(every_node_broadcasts_a_plain_flooded_query_once)
{
    const char *database = run_inline(
        "{field: {cols: 5, rows: 4}, radio: {model: ideal}, network: {neighbours: given},"
        " apps: {count: 1}, collect: {at: 10, from: 8, reliable: false},"
        " results: {frames: true}}");
    expect_text(sql(database, "SELECT count(*), count(DISTINCT sender) FROM frames"
                              " WHERE receiver IS NULL"),
                "20|20");
}

TEST(a_mistaken_query_is_refused)
{
    write_file("s.yaml", "apps: {name: light}");
    expect_refusal(motebed("check", "s.yaml", "--set", "collect={at: 1, app: lihgt}"),
                   "did you mean light?");
    expect_refusal(motebed("check", "s.yaml", "--set", "collect={from: 1}"), "needs at or every");
    expect_refusal(motebed("check", "s.yaml", "--set", "collect={at: 1, from: 99}"),
                   "there is no node 99");
    expect_refusal(motebed("check", "s.yaml", "--set", "network.expiry=1s"), "at least 1.5");
}
