#include "tests/support/ground.h"

static void expect_faces(const char *database, bool gabriel, const char *homes)
{
    const struct ground *ground = ground_read(database, gabriel);
    char *rows = sql(database, "SELECT item_id, x, y FROM homes WHERE %s", homes);
    expect(*rows);
    long long item;
    for (double x, y; next_home(&rows, &item, &x, &y);)
        expect_text(holders_of(database, item), ground_face(ground, x, y));
}

TEST(the_holders_are_the_face_around_the_hashed_point)
{
    EACH_SEED (seed, 12) {
        const char *scenario =
            text("{seed: %d, %s, radio: {model: ideal}, memory: {items: 1000}, apps: {count: 1, "
                 "period: 30, keys: random},"
                 " network: {planar: %s, routing: %s}, storage: {scheme: ght, depth: %d}}",
                 (int)seed, some_field(seed), seed % 2 ? "gabriel" : "rng",
                 seed % 4 ? "gpsr" : "shortest", seed % 5 == 0);
        const char *database = seed <= 2 ? run_in_both_engines(scenario) : run_inline(scenario);
        expect_faces(database, seed % 2, "1");
        expect_no_rows(database,
                       "SELECT * FROM items LEFT JOIN observations ON subject = id WHERE "
                       "observations.value IS NOT "
                       "(SELECT count(*) FROM copies WHERE run_id = 1 AND item_id = items.id)");
    }
}

TEST(depth_and_margin_move_the_points)
{
    const char *format =
        "{radio: {model: ideal}, apps: {count: 1, keys: %s}, storage: {scheme: ght, %s}}";
    const char *mirrored = run_inline(text(format, "app", "depth: 1"));
    expect_text(sql(mirrored, "SELECT count(DISTINCT x || ' ' || y), round(max(x) - min(x)), "
                              "round(max(y) - min(y)) FROM homes"),
                "4|50.0|40.0");
    expect_no_rows(
        mirrored,
        "SELECT * FROM homes h JOIN items i ON i.id = h.item_id JOIN nodes n ON n.id = source, "
        "homes "
        "other "
        "WHERE abs(other.x - n.x) < abs(h.x - n.x) OR abs(other.y - n.y) < abs(h.y - n.y) LIMIT 1");
    expect_text(sql(run_inline(text(format, "random", "margin: 0.25")),
                    "SELECT min(x) BETWEEN 25 AND 30, max(y) BETWEEN 55 AND 60 FROM homes"),
                "1|1");
}

TEST(refresh_restores_the_perimeter_after_the_home_dies)
{
    EACH_SEED (seed, 6) {
        const char *format = "{seed: %d, duration: 400, field: {cols: 9, rows: 8}, radio: {model: "
                             "ideal}, network: {beacon: 5},"
                             " apps: {producers: 10, count: 2, period: 10}, storage: {scheme: ght, "
                             "margin: 0.25, refresh: %d}, %s}";
        const char *undisturbed = run_inline(text(format, (int)seed, 30, ""));
        expect_no_rows(undisturbed, "SELECT * FROM metrics WHERE name = 'ght.restored'");
        const char *fault = text(
            "faults: {at: 40, kill: [%s]}",
            sql(undisturbed, "SELECT group_concat(DISTINCT node) FROM copies WHERE ordinal <= %d",
                1 + (int)seed % 3));
        const char *scenario = text(format, (int)seed, 30, fault);
        expect_faces(seed == 1 ? run_in_both_engines(scenario) : run_inline(scenario), true, "1");
        expect_equal(metric(run_inline(text(format, (int)seed, 0, fault)), "copies.held"),
                     20 * (3 - seed % 3));
    }
}

TEST(refresh_restores_copies_only_into_free_memory)
{
    const char *database = run_inline(
        "{duration: 200, field: {cols: 6, rows: 5}, radio: {model: ideal}, network: {beacon: 5},"
        " memory: {items: 14, when_full: overwrite}, apps: {period: 10, count: 2, keys: random},"
        " storage: {scheme: ght, margin: 0.2, refresh: 20}, faults: {at: 40, kill: 9}}");
    expect(metric(database, "ght.restored") > 0 && metric(database, "nodes.full") > 0);
    expect_no_rows(database,
                   "SELECT * FROM copies WHERE cause = 'overwritten' AND lost_us > 40e6 LIMIT 5");
}

TEST(refresh_restores_fragments_around_the_new_perimeter)
{
    const char *format =
        "{duration: 700, field: {cols: 7, rows: 7}, radio: {loss: 0.05},"
        " apps: {producers: 10, count: 2, period: 10}, faults: [%s],"
        " storage: {scheme: ght, margin: 0.3, coding: {n: 2, m: 4, assign: distinct}}}";
    const char *database = run_inline(text(format, ""));
    expect(isnan(metric(database, "ght.restored")));
    const char *holders = "SELECT group_concat(DISTINCT node) FROM copies WHERE ordinal %s";
    const char *first = sql(database, holders, "<= 2"), *others = sql(database, holders, "> 2");

    /* Two of the four holders die, and much later the other two. */
    database = run_inline(
        text(format, text("{at: 50, kill: [%s]}, {at: 650, kill: [%s]}", first, others)));
    expect_no_rows(database, "SELECT * FROM copies WHERE fragment IS NULL");
    expect(metric(database, "ght.restored") >= 2 * 20);
    expect_equal(metric(database, "items.recoverable"), 20);
}
