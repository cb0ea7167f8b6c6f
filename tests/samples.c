/* Public files as their authors saved them. Each case is skipped where its file is absent. */
#include "tests/support/lone_node.h"
#include "tests/support/program.h"

#include "broker/world/plan.h"
#include "lib/import/links.h"

#include <stdlib.h>

/* Runs a scenario in which %s is the sample's path. */
static const char *run_sample(const char *name, const char *scenario)
{
    return run_inline(text(scenario, sample_file(name)));
}

#define GREEDY "apps: {period: 20}, storage: {scheme: greedy, replicas: 2}"

static const char extent[] =
    "SELECT count(*), round(min(x), 3), round(max(x), 3), round(min(y), 3),"
    " round(max(y), 3), max(z) FROM nodes";

TEST(the_lille_testbed)
{
    const char *database =
        run_sample("iotlab_lille_m3.json",
                   "{field: {layout: file, path: '%s'}, radio: {range: 2}, " GREEDY "}");
    expect_text(sql(database, "%s", extent), "232|0.1|16.1|0.1|15.9|2.6");
    expect_text(sql(database, "SELECT count(DISTINCT x || ' ' || y) FROM nodes"), "198");
    expect_text(sql(database, "SELECT x, y, z FROM nodes WHERE id = 6"), "3.22|0.1|0.6");
}

TEST(a_simulation_of_contiki_2)
{
    const char *database = run_sample("cooja_2.7_collect_sparse_lossy.csc",
                                      "{field: {layout: file, path: '%s'}, " GREEDY "}");
    expect_text(sql(database, "%s", extent), "25|89.084|370.396|-88.934|106.188|0.0");
    expect_text(sql(database, "SELECT json_extract(scenario, '$.radio.range',"
                              " '$.radio.interference_range', '$.radio.success_tx',"
                              " '$.radio.success_rx') FROM runs"),
                "[70,90,1,0]");
    expect_equal(sql_number(database, "SELECT count(*) FROM links"), 2 * 62);
    expect_contains(motebed("check", "scenario.yaml").out, "\"seed\": \"123456\"");
}

TEST(a_simulation_of_contiki_ng_with_its_movement)
{
    const char *moves = sample_file("cooja_mobility_rank_error.dat");
    const char *database = run_sample(
        "cooja_ng_pos_rank_error.csc",
        text("{field: {layout: file, path: '%%s', movement: {path: '%s'}}, duration: 3601, " GREEDY
             "}",
             moves));
    expect_text(sql(database, "%s", extent), "4|0.0|90.0|0.0|0.0|0.0");
    expect_equal(sql_number(database, "SELECT count(*) FROM links"), 2 * 3);
    expect_text(sql(database, "SELECT node, at_us, x, y FROM moves WHERE y > 0"),
                "4|180000000|30.0|20.0");
}

TEST(a_bonnmotion_export)
{
    const char *database =
        run_sample("bonnmotion.ns_movements",
                   "{field: {cols: 1, rows: 1, movement: {path: '%s'}}, duration: 1000}");
    expect_text(sql(database, "SELECT round(x, 3), round(y, 2) FROM nodes"), "329.824|66.06");
    /* The file's comments give the times of arrival. */
    expect_text(sql(database, "SELECT group_concat(until_us / 1000) FROM moves"),
                "91877,219471,352528,579188,874880,1000000");
}

TEST(k7_traces_of_both_dialects)
{
    static const char *const traces[][3] = {{"tschsim_trace.k7", "7|10", "12 60"},
                                            {"grenoble_2017.k7.gz", "50|2094", "2450 6180"}};
    for (size_t i = 0; i < COUNT_OF(traces); i++) {
        const char *database = run_sample(
            traces[i][0],
            "{field: {layout: links}, radio: {model: links, path: '%s'}, duration: 120, " GREEDY
            "}");
        expect_text(sql(database, "SELECT (SELECT count(*) FROM nodes), count(*) FROM links"),
                    traces[i][1]);
        expect(metric(database, "receives.store") > 0);

        struct error error;
        struct link_rows links;
        const struct source *source = sources_read(
            &(struct sources){test_pool}, sample_file(traces[i][0]), (struct origin){0}, &error);
        struct value *notes = value_new(test_pool, VALUE_LIST);
        struct import import = {test_pool, source, "radio", value_new(test_pool, VALUE_MAP),
                                notes,     notes};
        expect(links_read(&import, &links, &error));
        int pairs = 0;
        time_us last = 0;
        for (size_t j = 0; j < links.count; j++) {
            pairs += links.rows[j].at == 0;
            last = MAX(last, links.rows[j].at);
        }
        expect_text(text("%d %g", pairs, to_seconds(last)), traces[i][2]);
    }
}

/* Its first round has a row for each of the 16 channels of every link that was heard at all. */
TEST(the_links_of_grenoble_start_at_the_mean_of_their_first_round)
{
    const char *path = sample_file("grenoble_2017.k7.gz");
    const struct field *field =
        &plan_of(text("{field: {layout: links}, radio: {model: links, path: '%s'}}", path))->field;
    double means[50][50] = {{0}};
    char *rows = succeeded(
        shell("gunzip -c '%s' | awk -F, '$7 == \"0\" && $4 !~ /;/ { print $2, $3, $6 }'", path));
    while (*rows) {
        long from = strtol(rows, &rows, 10);
        long to = strtol(rows, &rows, 10);
        means[from][to] += strtod(rows, &rows) / 16;
        rows++;
    }
    size_t count = 0;
    for (; field->links[count].at == 0; count++)
        expect_near(field->links[count].ratio,
                    means[field->links[count].from][field->links[count].to], 1e-12);
    expect_equal(count, 2450);
}

TEST(real_readings_come_back_byte_for_byte)
{
    const char *name = "suthaharan_multihop_readings.csv";
    const char *database =
        run_sample(name, "{field: {cols: 5, rows: 1}, duration: 4690, memory: {items: 5000},"
                         " storage: {scheme: local}, apps: {readings: {path: '%s'}}}");
    expect_text(text("%s\n%s\n", sql(database, "SELECT line FROM headers"),
                     sql(database, "SELECT line FROM readings WHERE survives ORDER BY item_id")),
                read_file(sample_file(name)));
}
