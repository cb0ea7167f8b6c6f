/* Logs of readings as loggers and spreadsheets save them. */
#include "tests/support/program.h"

#include "lib/import/dates.h"

TEST(one_moment_is_read_in_every_form)
{
    const time_us moment = (time_us)1709219109 * SECOND; /* 2024-02-29 15:05:09 UTC */
    const char *const *forms = WORDS(
        "2024-02-29 15:05:09", "2024-2-29T15:5:9Z", "2024/02/29 15:05:09.000",
        "2024.02.29_15.05.09", "2024-02-29 17:35:09 +02:30", "2024-02-29T10:05:09-0500",
        "29/02/2024 15:05:09", "2/29/24 3:05:09 PM", "29.02.2024, 15:05:09", "29-02-2024 15:05:09",
        "29 Feb 2024 15:05:09", "29-FEB-24 15:05:09", "February 29, 2024 3:05:09\xe2\x80\xafpm",
        "Thu, 29 Feb 2024 15:05:09 GMT", "1 Mar 2024 12:05:09 AM +09");
    for (struct date date; *forms; forms++) {
        expect(date_parse(*forms, &date), "%s", *forms);
        expect(MIN(date.since_1970[DAY_FIRST], date.since_1970[MONTH_FIRST]) == moment, "%s",
               *forms);
    }
    const char *const *wrong =
        WORDS("2023-02-29", "13/13/2024", "24-02-29", "2024-02-29 24:00", "2024-02-29 13:00 PM",
              "2024-02-29 10:00 CET", "29 Fob 2024", "1.5", "2024", "10:00", "1/2-2024", "");
    for (struct date date; *wrong; wrong++)
        expect(!date_parse(*wrong, &date), "%s", *wrong);
}

static const char *scenario_for(const char *file, const char *keys)
{
    write_file("r", file);
    return text("{field: {cols: 2, rows: 1}, duration: 40d, results: {sample: 20d},"
                " storage: {scheme: local}, apps: {readings: {path: r, %s}}}",
                keys);
}

static struct result check(const char *file, const char *keys)
{
    return motebed("check", write_file("s.yaml", scenario_for(file, keys)));
}

static double last_second(const char *file, const char *keys)
{
    return sql_number(run_inline(scenario_for(file, keys)),
                      "SELECT max(created_us) / 1e6 FROM items");
}

TEST(the_order_of_day_and_month_is_never_guessed)
{
    const char *file = "node,t\n1,03/04/2021\n2,04/04/2021\n";
    expect_refusal(check(file, "time: t"), "r:2: t is \"03/04/2021\", in which day and month are");
    expect_refusal(check(file, "time: t"), "set readings.date_order");
    expect_equal(last_second(file, "time: t, date_order: day-first"), 86400);
    expect_equal(last_second(file, "time: t, date_order: month-first"), 31 * 86400);
    expect_equal(last_second(text("%s1,13/04/2021\n", file), "time: t"), 10 * 86400);
    expect_equal(last_second(text("%s1,03/13/2021\n", file), "time: t"), 31 * 86400);
    expect_equal(last_second("node,t\n1,03.04.2021\n2,04.04.2021\n", "time: t"), 86400);
    expect_equal(last_second("t,node\n3 Apr 2021 00:00,1\n4 Apr 2021 00:00,2\n", "time: t"), 86400);
    expect_refusal(check("node,t\n1,13/04/2021\n1,04/14/2021\n", "time: t"),
                   "r:3: t is \"04/14/2021\", but line 2 puts the day first");
}

TEST(numbers_count_in_the_unit_that_they_show_or_are_given)
{
    expect_equal(last_second("node,t\n1,1700000000000\n1,1700000002500\n", "time: t"), 2.5);
    expect_equal(last_second("node,t\n1,1700000000000000\n1,1700000002500000\n", "time: t"), 2.5);
    expect_equal(last_second("node,t (ms)\n1,100\n1,2600\n", "time: t (ms)"), 2.5);
    expect_equal(last_second("node,t\n1,45000\n1,45000.5\n", "time: t, time_unit: d"), 43200);
    expect_refusal(check("node,t\n1,1700000000000\n1,1700000002\n", "time: t"), "unit of line 2");
    expect_refusal(check("node,t\n1,1.7E+12\n", "time: t"), "a spreadsheet has rounded");
    expect_refusal(check("node,t\n1,202401311200\n", "time: t"), "beyond the limit");
}

TEST(a_heading_may_spell_its_unit_in_many_ways)
{
    static const struct {
        const char *heading;
        double seconds;
    } units[] = {{"t (milliseconds)", 0.02},
                 {"timeMs", 0.02},
                 {"millis", 0.02},
                 {"t [µs]", 2e-5},
                 {"t/min", 1200},
                 {"Time (minutes)", 1200},
                 {"hour", 72000},
                 {"t_min", 20},
                 {"status", 20},
                 {"t (mS)", 0.02},
                 {"second of day", 20},
                 {"t (s)", 20}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        test_context = units[i].heading;
        expect_near(last_second(text("node,%s\n1,10\n1,30\n", units[i].heading),
                                text("time: '%s'", units[i].heading)),
                    units[i].seconds, 1e-9);
    }
}

TEST(times_that_look_misunderstood_get_a_warning)
{
    const char *days = "date,time,node\n2021-03-04,1200,1\n2021-03-05,1300,1\n";
    expect_contains(check(days, "time: time").err, "if it is the time of day on the row's date");
    expect_text(check(days, "time: time, time_unit: s").err, "");
    expect_contains(check(days, "time: date").err, "the column called time is not used");
    expect_contains(check("node,t\n1,20210131\n1,20210201\n", "time: t").err, "if it is a date");
    expect_contains(check("node,t\n1,1700000000\n1,0\n", "time: t").err,
                    "r:3: this row is time 0, and the last comes 53 years later");
    expect_text(check("node,t\n1,1700000000\n1,1700000030\n", "time: t").err, "");
}

TEST(a_date_and_a_time_may_have_a_column_each)
{
    const char *rows = "2021-12-31 23:59:50 1\n2022-01-01 00:00:10.5 2\n";
    expect_equal(last_second(text("date time node\n%s", rows), "time: time"), 20.5);
    expect_equal(last_second(text("day at node\n%s", rows), "time: at, date: day"), 20.5);
    expect_equal(last_second("date,t,node\n44561,23:59,1\n44562,0:01,1\n", "time: t"), 120);
    expect_equal(
        last_second("date;t;node\n13/03/2021;23.59.00;1\n14/03/2021;00.01.00;1\n", "time: t"), 120);
    expect_refusal(check(text("day at node\n%s", rows), "time: at"), "in readings.date");
    expect_refusal(check(text("day at node\n%s", rows), "date: day"), "goes with readings.time");
}

/* The files are small ones of our own, with the faults that those of the Intel Berkeley Lab have.
 */
TEST(the_recipe_for_the_intel_lab_runs)
{
    write_file("mote_locs.txt", "1 3.5 2\n2 8 2\n3 8 9\n");
    write_file("connectivity.txt",
               " 0 1 0.1\n 1 1 0.0\n 1 2 0.9\n 2 1 0.8\n 2 3 0.7\n 3 2 0.6\n 3 1 \n");
    write_file("data.txt", "2004-03-02 09:00:40.5 8 1 18.5 40.25 97.5 2.75\r\n"
                           "2004-03-02 09:00:09.25 7 1 18.25 40.5  2.5\r\n"
                           "2004-03-02 09:00:12 7 3 17.75\r\n"
                           "2004-03-01 00:00:00.5 1 6485 1 2 3 4\r\n"
                           "2004-03-01 00:00:01.5 2     \r\n");
    const char *recipe = code_blocks(text("%s/docs/intel-lab.md", source_root), "yaml");
    const char *database = run_inline(recipe);
    expect_text(sql(database, "SELECT line FROM headers"),
                "date,time,epoch,mote,celsius,humidity,lux,volts");
    expect_text(sql(database, "SELECT source, created_us / 1000, line FROM readings ORDER BY 2"),
                "1|0|2004-03-02,09:00:09.25,7,1,18.25,40.5,,2.5\n"
                "3|2750|2004-03-02,09:00:12,7,3,17.75,,,\n"
                "1|31250|2004-03-02,09:00:40.5,8,1,18.5,40.25,97.5,2.75");
    expect_equal(sql_number(database, "SELECT count(*) FROM links"), 4);

    const char *scenario = write_file("s.yaml", recipe);
    expect_contains(motebed("check", scenario).err,
                    "data.txt:4: passed over 2 rows (1 of nodes that the field lacks, 1 without");
    expect_refusal(motebed("check", scenario, "--set", "apps.0.readings.skip_strays=false"),
                   "data.txt:3: the row has 5 cells");
    expect_refusal(motebed("check", scenario, "--set", "apps.0.readings.columns=null"),
                   "in readings.columns");
}
