#include "tests/support/program.h"

#include <stdlib.h>

static const char *const schemes[] = {
    "{scheme: greedy, replicas: 3, advertise: 5}",
    "{scheme: neighbourhood, coding: {n: 3, m: 6}}",
};

static const char *run_field(uint64_t seed, const char *more)
{
    return run_inline(text("{seed: %d, duration: 40, radio: {range: 20, model: ideal},"
                           " field: {layout: uniform, width: 60, height: 45, nodes: 18},"
                           " apps: {period: [9, 12], count: 2}, storage: %s%s}",
                           (int)seed, schemes[seed % 2], more));
}

static const struct value *ask(const char *database, const char *side, const char *more)
{
    return parse_json(succeeded(motebed("query", database, "blast", side, more, "--json")));
}

static double number(const struct value *row, const char *column)
{
    return strtod(value_text(row, column), NULL);
}

static const char *bomb_on(const struct value *row, int at, int side)
{
    return text(", faults: {at: %d, bomb: {x: %s, y: %s, side: %d}}", at, value_text(row, "x"),
                value_text(row, "y"), side);
}

/* The most that a bomb of side 25 on any of `places`, a query for x and y, would destroy. */
static double brute_force(const char *database, const char *places)
{
    return sql_number(
        database,
        "WITH judged AS (SELECT p.x, p.y, count(DISTINCT coalesce(fragment, -1)) >= needed AND"
        "  count(DISTINCT iif(max(abs(n.x - p.x), abs(n.y - p.y)) > 12.5 + 1e-9,"
        "                     coalesce(fragment, -1), NULL)) < needed AS lost"
        " FROM (%s) p, copies c JOIN nodes n ON n.id = node JOIN items i ON i.id = item_id"
        " GROUP BY p.x, p.y, item_id) "
        "SELECT sum(lost) FROM judged GROUP BY x, y ORDER BY 1 DESC",
        places);
}

TEST(a_real_bomb_on_the_worst_position_destroys_what_was_foretold)
{
    EACH_SEED (seed, 6) {
        const struct value *worst = value_at(ask(run_field(seed, ""), "side=25", "at=35"), 0);
        const char *bombed = run_field(seed, bomb_on(worst, 35, 25));
        expect(number(worst, "items_lost") > 0);
        expect_equal(metric(bombed, "items.destroyed"), number(worst, "items_lost"));
        expect_near(metric(bombed, "items.recoverable") / number(worst, "items"),
                    number(worst, "survival"), 1e-12);
        expect_text(value_text(value_at(ask(bombed, "side=25", "at=35"), 0), "x"),
                    value_text(worst, "x"));
    }
}

TEST(the_map_and_the_worst_position_agree_with_brute_force)
{
    EACH_SEED (seed, 2) {
        const char *database = run_field(seed, "");
        const struct value *rows = ask(database, "side=25", "cells=4");
        expect_equal(rows->count, 1 + 4 * 3);
        expect_equal(number(value_at(rows, 0), "items_lost"),
                     brute_force(database, "SELECT a.x - 12.5 AS x, b.y - 12.5 AS y "
                                           "FROM nodes a, nodes b"));
        for (size_t i = 0; i < rows->count; i++) {
            const struct value *row = value_at(rows, i);
            expect_equal(number(row, "items_lost"),
                         brute_force(database, text("SELECT %s AS x, %s AS y", value_text(row, "x"),
                                                    value_text(row, "y"))));
        }
    }
}

TEST(the_worst_position_may_lie_between_the_nodes)
{
    const char *database =
        run_inline("{duration: 10, field: {cols: 2, rows: 2}, apps: {period: 1, count: 2}}");
    expect_text(succeeded(motebed("query", database, "blast", "side=10", "cells=0", "--csv")),
                "place,x,y,items,items_lost,survival,availability\nworst,10,10,8,8,0,0\n");
    expect_contains(succeeded(motebed("query", database, "bombs", "side=10", "--csv")),
                    "\n4,15,15,2,0.75,0.75\n");
}

TEST(a_node_that_moves_counts_where_it_is)
{
    write_file("walk.ns_movements", "$node_(0) set X_ 5\n$node_(0) set Y_ 5\n"
                                    "$ns_ at 10 \"$node_(0) setdest 105 5 1\"\n");
    const char *field = "{duration: 100, apps: {period: 1, count: 3},"
                        " field: {cols: 2, rows: 1, spacing: 50,"
                        " movement: {path: walk.ns_movements}}";
    const char *calm = run_inline(text("%s}", field));
    expect_equal(number(value_at(ask(calm, "side=22", "at=20"), 0), "items_lost"), 3);
    const struct value *worst = value_at(ask(calm, "side=22", "at=70"), 0);
    expect_equal(number(worst, "items_lost"), 6);
    expect_equal(
        metric(run_inline(text("%s%s}", field, bomb_on(worst, 70, 22))), "items.destroyed"), 6);
}

TEST(codewords_are_counted_over_time)
{
    const char *database =
        run_inline("{duration: 30, field: {cols: 3, rows: 3}, apps: {count: 1, period: 1},"
                   " storage: {scheme: gossip, rounds: 4, round: 2}, faults: {at: 20, kill: 5}}");
    const char *held = succeeded(motebed("query", database, "codewords", "--csv"));
    expect_contains(held, "\n15,9\n");
    expect_contains(held, "\n30,8\n");
}

TEST(a_bomb_that_makes_no_sense_is_refused)
{
    const char *database = run_field(1, "");
    expect_refusal(motebed("query", database, "blast", "side=-1"), "a bomb's side is from 0");
    expect_refusal(motebed("query", database, "blast", "at=noon"), "a number of seconds");
    expect_refusal(motebed("query", database, "blast", "at=41"), "only to 40 s");
    expect_refusal(motebed("query", database, "blast", "cells=1e6"), "cells wide");
    expect_refusal(motebed("query", database, "SELECT * FROM blasts(1)"), "expected blasts(run");
}
