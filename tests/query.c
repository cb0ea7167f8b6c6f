#include "tests/support/program.h"

#include <math.h>
#include <stdlib.h>

static const char field[] =
    "{duration: 100, field: {cols: 5, rows: 4}, radio: {loss: 0.05},"
    " apps: {period: [5, 10], stop: 90}, storage: {scheme: greedy, advertise: 5}";

static const char *run_field(const char *more)
{
    return run_inline(text("%s%s}", field, more));
}

static double cell(struct result result, size_t row, const char *column)
{
    return strtod(value_text(value_at(parse_json(succeeded(result)), row), column), NULL);
}

TEST(every_named_query_is_listed_and_runs)
{
    const char *database = run_field(", faults: {at: 50, kill: 7}");
    const struct value *queries = parse_json(succeeded(motebed("query", "--json")));
    expect(queries->count >= 9);
    for (size_t i = 0; i < queries->count; i++) {
        const char *name = value_text(value_at(queries, i), "name");
        expect_contains(succeeded(motebed("query", database, name, "--csv")), "\n");
    }
    expect_contains(succeeded(motebed("query", database)), "[side=30]");
    expect_contains(succeeded(motebed("query", "--show", "robustness")), "eq. 10");
    expect_equal(cell(motebed("query", database, "faults", "--json"), 0, "copies_lost"),
                 sql_number(database, "SELECT count(*) FROM copies WHERE node = 7"));
    expect_equal(cell(motebed("query", database, "storage", "--json"), 200, "unique_items"),
                 metric(database, "items.recoverable"));
}

TEST(bombs_and_robustness_foretell_what_a_real_bomb_destroys)
{
    const char *calm = run_field("");
    const char *bombed = run_field(", faults: {at: 100, bomb: {x: 25, y: 15, side: 30}}");
    expect(metric(bombed, "items.destroyed") > 0);
    expect_equal(cell(motebed("query", calm, "bombs", "--json"), 7, "items_lost"),
                 metric(bombed, "items.destroyed"));

    double lost = 0;
    for (int node = 0; node < 20; node++) {
        const char *bomb = text(", faults: {at: 100, bomb: {x: %d, y: %d, side: 20}}",
                                5 + node % 5 * 10, 5 + node / 5 * 10);
        lost += sql_number(run_field(bomb), "SELECT count(lost_us) FROM fates WHERE source = %d",
                           node + 1);
    }
    expect_near(cell(motebed("query", calm, "robustness", "side=20", "--json"), 19, "robustness"),
                1 - lost / metric(calm, "items.recoverable"), 1e-12);
}

TEST(hops_on_a_grid_are_a_kings_moves)
{
    const char *database = run_field("");
    expect_near(cell(motebed("query", database, "hops", "--json"), 2, "hops"),
                sql_number(database, "SELECT avg(max(abs(a.x - b.x), abs(a.y - b.y))) / 10 "
                                     "FROM copies c, items i, nodes a, nodes b WHERE ordinal = 3 "
                                     "AND i.id = item_id AND a.id = source AND b.id = node"),
                1e-12);
}

/* On a ring of one-way links, the way back is not the way there. */
TEST(shortest_paths_follow_the_direction_of_the_links)
{
    const char *database = run_field("");
    succeeded(shell(
        "sqlite3 '%s' 'DELETE FROM links; UPDATE copies SET hops = 15;"
        " INSERT INTO links (run_id, sender, receiver) SELECT 1, id, id %% 20 + 1 FROM nodes'",
        database));
    const char *ahead = "SELECT count(*) n, sum(hops = (node + 13) % 20) same FROM hops_from(1, 7)";
    expect_text(succeeded(motebed("query", database, "--csv", ahead)), "n,same\n20,20\n");

    /* With few holders the search goes backwards, and with few sources forwards. */
    static const char *const cuts[] = {"copies WHERE node > 2", "items WHERE source > 2"};
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        succeeded(shell("cp '%s' cut.db && sqlite3 cut.db 'DELETE FROM %s'", database, cuts[i]));
        const char *wanted =
            sql("cut.db", "SELECT DISTINCT source || ',' || node || ',' || ahead FROM"
                          " (SELECT source, node, (node - source + 20) %% 20 ahead"
                          "  FROM items JOIN copies ON item_id = items.id)"
                          " WHERE ahead <= 15 ORDER BY source, node");
        expect_text(succeeded(motebed("query", "cut.db", "--csv",
                                      "SELECT * FROM hops_to_copies(1) ORDER BY 1, 2")),
                    text("source,node,hops\n%s\n", wanted));
    }
}

static const char *part_at_request(const char *node)
{
    return text("coalesce((SELECT part FROM parts WHERE node = %s AND at_us <= q.at_us"
                " ORDER BY at_us DESC), 1)",
                node);
}

/* The analysis scores similar requests together. Here each is put to every copy, as the field
 * splits, collectors die and memories are overwritten. */
TEST(many_requests_score_as_each_would_alone)
{
    EACH_SEED (seed, 3) {
        const char *database = run_inline(text(
            "{seed: %d, duration: 100, field: {cols: 9, rows: 2}, radio: {loss: 0.1},"
            " memory: {items: 20, when_full: overwrite}, storage: {scheme: greedy, replicas: 2},"
            " apps: [{name: a, period: 10}, {name: b, period: 15, keys: random}],"
            " faults: [{at: 50, bomb: {x: 45, y: 10, side: 25}}, {at: 70, share: 0.2}],"
            " collect: [{every: 3, last: 8, from: [1, 5, 9]}, {every: 10, app: a, from: [14, 18]},"
            "  {every: 7, key: 0, since: 10, until: 40, from: 2}, {at: 60, own: 2}]}",
            (int)seed));
        expect_no_rows(
            database,
            "SELECT * FROM (SELECT q.id, count(DISTINCT c.item_id),"
            "  count(DISTINCT iif(%s = %s AND coalesce(n.died_us > q.at_us, 1), c.item_id, NULL)),"
            "  count(DISTINCT r.item_id)"
            " FROM requests q JOIN nodes n ON n.id = q.collector"
            " LEFT JOIN items i ON created_us >= since_us AND created_us < until_us"
            "  AND i.app = coalesce(q.app, i.app) AND i.key = coalesce(q.key, i.key)"
            " LEFT JOIN copies c ON c.item_id = i.id AND stored_us <= q.at_us"
            "  AND coalesce(lost_us > q.at_us, 1)"
            " LEFT JOIN retrievals r ON r.item_id = c.item_id AND request_id = q.id GROUP BY q.id)"
            " EXCEPT SELECT request_id, available, reachable, found FROM request_scores",
            part_at_request("c.node"), part_at_request("n.id"));
        expect(sql_number(database, "SELECT count(*) FROM request_scores"
                                    " WHERE found > 0 AND reachable < available") > 10);
    }
}

TEST(statistics_agree_with_the_tables)
{
    const char *database = run_field("");
    const char *query = "SELECT median(id) AS m, percentile(id, 25) AS p, stdev(id) AS s,"
                        " ci95(id) / stdev(id) * sqrt(count(*)) AS t FROM nodes WHERE id <= :n";
    static const double student[][2] = {{2, 12.7062}, {3, 4.3027}, {10, 2.2622}, {19, 2.1009}};
    for (size_t i = 0; i < COUNT_OF(student); i++) {
        double n = student[i][0];
        struct result result = motebed("query", database, query, text("n=%g", n), "--json");
        expect_equal(cell(result, 0, "m"), (n + 1) / 2);
        expect_equal(cell(result, 0, "p"), 1 + (n - 1) / 4);
        expect_near(cell(result, 0, "s"), sqrt(n * (n + 1) / 12), 1e-12);
        expect_near(cell(result, 0, "t"), student[i][1], 1e-4);
    }
    expect_text(succeeded(motebed("query", database, query, "n=1", "--csv")), "m,p,s,t\n1,1,,\n");
    expect_text(succeeded(motebed("query", database, query, "n=0", "--csv")), "m,p,s,t\n,,,\n");
}

TEST(csv_keeps_text_as_text)
{
    const char *database = run_field("");
    expect_text(
        succeeded(motebed("query", database, "--csv",
                          "SELECT '=1+1' a, '-2' a, -2 '@b', 'x,\"y\"' c, NULL d, :t e", "t=';--")),
        "a,a:2,\"'@b\",c,d,e\n\"'=1+1\",\"'-2\",-2,\"x,\"\"y\"\"\",,\"';--\"\n");
    expect_text(succeeded(motebed("query", database, "--csv", "SELECT 1 a WHERE 0")), "a\n");
}

TEST(a_query_changes_nothing_and_says_what_is_wrong)
{
    const char *database = run_field("");
    const char *before = succeeded(shell("cksum '%s'", database));
    expect_refusal(motebed("query", database, "DELETE FROM items"), "readonly");
    expect_refusal(motebed("query", database, "COMMIT; VACUUM INTO 'copy.db'"), "attached");
    expect(!file_exists("copy.db"));
    expect_refusal(motebed("query", database, "SELECT nothing FROM"), "syntax error");
    expect_refusal(motebed("query", database, "SELECT :x"), ":x has no value");
    expect_refusal(motebed("query", database, "robustnes"), "did you mean robustness?");
    expect_refusal(motebed("query", database, "robustness", "size=3"), "no parameter size");
    expect_refusal(motebed("query", database, "robustness", "side=big"), "expected a number");
    expect_refusal(motebed("query", database, "load", "--run", "2"), "has no run 2");
    expect_refusal(motebed("query", write_file("notes.db", "notes"), "load"), "not a motebed");
    expect_text(succeeded(shell("cksum '%s'", database)), before);
}
