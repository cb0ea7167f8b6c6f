/* ContikiMAC's timing against Contiki's, read from the frames on the air. */
#include "tests/support/program.h"

static const char *run_pair(const char *traffic, const char *more)
{
    return run_inline(text("{field: {cols: 2, rows: 1}, radio: {mac: contikimac}, traffic: {%s},"
                           " storage: {scheme: none}, results: {frames: true}, %s}",
                           traffic, more));
}

/* Node 1's trains: runs of copies with no long gap between them. */
#define TRAINS                                                                                     \
    "WITH copies AS (SELECT at_us, coalesce(at_us - lag(at_us) OVER (ORDER BY at_us), 1e9) > 6000" \
    " AS first FROM frames WHERE sender = 1 AND type = 'data'),"                                   \
    " trains AS (SELECT min(at_us) AS at_us, max(at_us) - min(at_us) AS length_us FROM"            \
    " (SELECT at_us, sum(first) OVER (ORDER BY at_us) AS train FROM copies) GROUP BY train) "

TEST(short_frames_are_padded_to_43_bytes)
{
    const char *lengths = "SELECT DISTINCT length(psdu) FROM frames WHERE type = 'data'";
    expect_text(sql(run_pair("payload: 1", "duration: 5"), "%s", lengths), "43");
    expect_text(sql(run_pair("payload: 33", "duration: 5"), "%s", lengths), "44");
}

TEST(a_train_to_a_known_receiver_begins_12_ms_early)
{
    const char *database = run_pair("mean_period: 20, payload: 50", "duration: 4000");
    expect_near(
        sql_number(database, TRAINS "SELECT avg(length_us) FROM trains WHERE at_us > 100e6"),
        15900 - 3700, 700);
}

TEST(a_silent_receiver_gets_short_trains_until_its_phase_is_dropped)
{
    const char *database = run_pair("mean_period: 1", "duration: 90, faults: {at: 30, kill: 2}");
    const char *after = TRAINS "SELECT %s FROM trains WHERE at_us > 30e6 AND length_us %s";
    expect_equal(sql_number(database, after, "count(*)", "BETWEEN 12000 AND 16700"), 16);
    expect(sql_number(database, after, "max(at_us)", "< 16700") <
           sql_number(database, after, "min(at_us)", ">= 125000"));
}

TEST(a_phase_is_also_dropped_after_30_s_without_an_answer)
{
    const char *database =
        run_pair("mean_period: 200", "duration: 9000, faults: {at: 3000, kill: 2}");
    double short_trains = sql_number(
        database, TRAINS "SELECT count(*) FROM trains WHERE at_us > 3000e6 AND length_us < 16700");
    expect(short_trains >= 5 && short_trains < 16, "%g", short_trains);
}

TEST(queued_frames_for_one_receiver_go_in_a_burst)
{
    const char *database = run_pair("mean_period: 0.05, payload: 50", "duration: 60");
    expect(metric(database, "mac.acked") > 1.25 * (2 * 8 * 60), "more than one for each check");
    /* The frame control field's low byte is 0x71 with the pending bit, and 0x61 without. */
    expect_text(sql(database, "SELECT DISTINCT hex(substr(psdu, 1, 1)) FROM frames"
                              " WHERE type = 'data' ORDER BY 1"),
                "61\n71");
    expect_no_rows(database,
                   "SELECT * FROM (SELECT type, lag(hex(substr(psdu, 1, 1))) OVER w AS control,"
                   " lead(at_us) OVER w - at_us AS gap_us FROM frames WINDOW w AS (ORDER BY at_us))"
                   " WHERE type = 'ack' AND control = '71' AND gap_us != 352 + 192");
}

/* A lost acknowledgement is noise in the gap. With no retry to spend, the frame is sent again all
 * the same. */
TEST(one_collision_does_not_use_up_a_retry)
{
    const char *database =
        run_inline("{duration: 2000, field: {layout: links}, storage: {scheme: none}, traffic: "
                   "{mean_period: 9},"
                   " radio: {model: links, mac: contikimac, retries: 0, loss: 0.2,"
                   " links: [{from: 1, to: 2}, {from: 2, to: 1}]}}");
    expect(metric(database, "frames.duplicates") > 50);
    expect(metric(database, "mac.acked") > 0.9 * metric(database, "mac.offered"));
}
