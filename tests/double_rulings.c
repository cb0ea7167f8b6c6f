#include "tests/support/ground.h"
#include "tests/support/rows.h"

TEST(on_a_grid_a_reading_fills_its_row_and_every_column_finds_it)
{
    const char *database = run_in_both_engines(
        "{duration: 200, field: {cols: 7, rows: 5}, radio: {model: ideal},"
        " apps: {count: 1, period: 30, keys: random}, storage: {scheme: double-rulings, curves:"
        " rows}, collect: {at: 60, from: [1, 9, 18, 28, 35], spread: 60, fallback: none}}");
    EACH_ROW (item, database, "SELECT i.id, y FROM items i JOIN nodes n ON n.id = source")
        expect_text(
            holders_of(database, whole(item, 0)),
            sql(database, "SELECT group_concat(id) FROM nodes WHERE y = %g", real(item, 1)));
    expect_text(
        sql(database, "SELECT count(DISTINCT request_id || ' ' || item_id) FROM retrievals"),
        "175");
    expect_equal(metric(database, "requests.complete"), 5);
}

/* The one node that holds all of a key's readings is taken for the hashed point. */
static void expect_lines_through_one_point(const char *database, double range)
{
    const char *hubs = "FROM copies JOIN nodes n ON n.id = node GROUP BY node"
                       " HAVING count(*) = (SELECT count(*) FROM items)";
    expect_equal(sql_number(database, "SELECT count(*) FROM (SELECT 1 %s)", hubs), 1);
    double hub_x = sql_number(database, "SELECT x %s", hubs);
    double hub_y = sql_number(database, "SELECT y %s", hubs);

    double copies = 0, astray = 0, lines = 0, spanning = 0;
    EACH_ROW (item, database, "SELECT i.id, x, y FROM items i JOIN nodes n ON n.id = source") {
        double dx = hub_x - real(item, 1), dy = hub_y - real(item, 2), length = hypot(dx, dy);
        double first = 0, last = 0;
        if (length < 2 * range) /* the line's direction is too uncertain */
            continue;
        EACH_ROW (holder, database,
                  "SELECT x, y FROM copies JOIN nodes n ON n.id = node WHERE item_id = %lld",
                  (long long)whole(item, 0)) {
            double x = real(holder, 0) - real(item, 1), y = real(holder, 1) - real(item, 2);
            copies++;
            astray += fabs(x * dy - y * dx) / length > range;
            first = fmin(first, (x * dx + y * dy) / length);
            last = fmax(last, (x * dx + y * dy) / length);
        }
        lines++;
        spanning += last > length + 1 || first < -1;
    }
    expect(lines > 20 && astray < 0.05 * copies && spanning > 0.7 * lines, "%g of %g, %g of %g",
           astray, copies, spanning, lines);
}

#define DENSE_FIELD "field: {layout: uniform, nodes: 220, width: 100, connected: true}"

TEST(elsewhere_readings_lie_on_lines_through_the_hashed_point_where_a_query_ends)
{
    EACH_SEED (seed, 4) {
        const char *scenario =
            text("{seed: %d, duration: 200, " DENSE_FIELD ", radio: {model: ideal}, apps: {count:"
                 " 1, period: 30, producers: 100}, storage: {scheme: double-rulings}, collect:"
                 " {at: 60, from: [1, 2, 3, 4, 5, 6], spread: 60, fallback: none}}",
                 (int)seed);
        const char *database = seed == 1 ? run_in_both_engines(scenario) : run_inline(scenario);
        expect_lines_through_one_point(database, 15);
        expect_equal(metric(database, "retrieve.share"), 1);
    }
}

/* Every node asks for the one reading. Those that do not hold it are sorted by their distance from
 * its producer. */
TEST(circles_meet_the_line_and_a_near_producer_is_found_at_less_cost)
{
    double cost[2] = {0}, askers[2] = {0}, at_point = 0;
    struct buffer everyone = {.pool = test_pool};
    for (int id = 2; id <= 200; id++)
        buffer_printf(&everyone, "  - {at: %d, from: %d, reliable: false}\n", 60 + 2 * id, id);
    for (int seed = 1; seed <= 6; seed++) {
        const char *database =
            run_inline(text("seed: %d\nduration: 500\n" DENSE_FIELD "\nradio: {model: ideal}\n"
                            "apps: {nodes: 1, count: 1, period: 30}\n"
                            "storage: {scheme: double-rulings, retrieve: first}\ncollect:\n%s",
                            seed, buffer_text(&everyone)));
        expect_equal(metric(database, "retrieve.share"), 1);
        at_point += fmax(metric(database, "double-rulings.queries_at_point"), 0);
        EACH_ROW (query, database,
                  "SELECT a.x - p.x, a.y - p.y, lead(sends_before) OVER (ORDER BY at_us)"
                  " - sends_before, collector IN (SELECT node FROM copies) FROM requests"
                  " JOIN nodes a ON a.id = collector JOIN nodes p ON p.id = 1") {
            double distance = hypot(real(query, 0), real(query, 1));
            if (is_null(query, 2) || whole(query, 3) || (distance > 25 && distance < 50))
                continue;
            cost[distance >= 50] += real(query, 2);
            askers[distance >= 50]++;
        }
    }
    double near = cost[0] / askers[0], far = cost[1] / askers[1];
    expect(near < far, "%g frames from near, and %g from far", near, far);
    expect(at_point < 0.2 * 6 * 199, "%g circles missed the line", at_point);
}
