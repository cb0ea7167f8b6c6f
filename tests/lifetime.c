/* The analysis of lifetimes, losses and recovery. */
#include "tests/support/program.h"

static char *ask(const char *database, const char *query, const char *parameter)
{
    return succeeded(parameter ? motebed("query", database, "--csv", query, parameter)
                               : motebed("query", database, "--csv", query));
}

/* Gives the first row's cells after the header. */
static char *first_row(const char *database, const char *query)
{
    char *row = strchr(ask(database, query, NULL), '\n') + 1;
    row[strcspn(row, "\r\n")] = '\0';
    return row;
}

TEST(censored_lives_count_for_as_long_as_they_were_seen)
{
    /* The shares that survive the three ends are 4/5, 4/5 × 2/3 and 4/5 × 2/3 × 1/2. */
    const char *database = run_inline("duration: 1");
    const char *lives = "FROM (SELECT column1 AS a, column2 AS e FROM (VALUES (4, 1), (1, 1), (2, "
                        "0), (3, 1), (5, 0)))";
    expect_text(
        first_row(
            database,
            text("SELECT round(15 * survival_at(a, e, 3.5), 9) = 8, survival_at(a, e, 6) IS NULL,"
                 " survival_percentile(a, e, 20) = 1, survival_percentile(a, e, 50) = 4,"
                 " survival_percentile(a, e, 75) IS NULL %s",
                 lives)),
        "1,1,1,1,1");
}

TEST(a_local_item_lives_for_one_memory_of_readings)
{
    const char *database = run_inline(
        "{duration: 100, field: {cols: 2, rows: 1}, memory: {items: 30, when_full: overwrite},"
        " apps: {period: 2}}");
    expect_equal(metric(database, "lifetime.median_s"), 60); /* most are still alive, and younger */
    expect_contains(ask(database, "lifetime", "first=50"), "50,50,10,60");
    expect_contains(ask(database, "losses", NULL), "overwritten,40,40");
}

TEST(overwriting_follows_the_model)
{
    const char *database = run_inline("{duration: 6000, field: {cols: 5, rows: 5}, radio: {model: "
                                      "ideal}, network: {neighbours: given},"
                                      " memory: {items: 15, when_full: overwrite}, apps: {nodes: "
                                      "13, period: 1}, storage: {scheme: dynamic-dcs, epoch: 5}}");
    write_file("o.csv", ask(database, "overwritten", "steps=59"));
    expect_text(succeeded(shell("sqlite3 :memory: '.import --csv o.csv o' "
                                "'SELECT max(abs(lost - model)) < 0.04, sum(model + 0 BETWEEN 0.1 "
                                "AND 0.9) >= 4 FROM o'")),
                "1|1\n");
}

TEST(recovery_follows_the_model)
{
    const char *database = run_inline(
        "{duration: 20, field: {layout: uniform, width: 300, density: 12}, radio: {model: ideal},"
        " apps: {count: 1}, storage: {scheme: neighbourhood, coding: {n: 5, m: 15}}}");
    write_file("r.csv", ask(database, "recovery", NULL));
    expect_text(
        succeeded(shell(
            "sqlite3 :memory: '.import --csv r.csv r' "
            "'SELECT count(*), max(abs(recovered - model)) < 0.04, min(model + 0) < 0.8 FROM r'")),
        "7|1|1\n");
    expect_refusal(motebed("query", database, "SELECT model('rrns', 'failure', 'n', 0)"),
                   "n: expected");
}
