/* Links beyond the plain disk, and the capture of what crosses them. */
#include "tests/support/program.h"

#include <math.h>
#include <stdio.h>

static const char *run_links(const char *field, const char *radio, int duration)
{
    return run_inline(text("{field: {%s}, radio: {retries: 0, %s}, duration: %d, traffic: "
                           "{mean_period: 1, payload: 1}}",
                           field, radio, duration));
}

static double share(const char *database, const char *name)
{
    return metric(database, name) / metric(database, "mac.offered");
}

TEST(cooja_ratios_follow_its_formula)
{
    /* At half the range, 1 − (1/2)² × (1 − 0.2) of the frames that leave their sender arrive. */
    const char *database =
        run_links("cols: 2, rows: 1", "range: 20, success_rx: 0.2, success_tx: 0.5", 10000);
    expect_near(share(database, "receives.traffic"), 0.5 * 0.8, 0.012);
    expect_near(share(database, "mac.acked"), pow(0.5 * 0.8, 2), 0.012);
    expect_equal(metric(run_links("cols: 2, rows: 1", "range: 10, success_rx: 0", 60), "mac.acked"),
                 0);
}

TEST(interference_that_is_not_sensed_causes_no_deferral)
{
    const char *format = "{field: {cols: 2, rows: 1}, duration: 20, traffic: {mean_period: 1ms},"
                         " radio: {range: 5, interference_range: 20, interference_sensed: %s}}";
    expect(metric(run_inline(text(format, "true")), "mac.access_failure") > 0);
    expect_equal(metric(run_inline(text(format, "false")), "mac.access_failure"), 0);
}

TEST(each_direction_has_its_own_ratio)
{
    write_file("l.csv", "To;From;PRR\n2;1;0,9\n1;2;0,3\n");
    const char *database =
        run_links("cols: 2, rows: 1", "model: links, path: l.csv, range: 1", 8000);
    expect_near(share(database, "receives.traffic"), (0.9 + 0.3) / 2, 0.015);
    expect_near(share(database, "mac.acked"), 0.9 * 0.3, 0.015);

    database = run_links("layout: links", "model: links, links: {from: a, to: b}", 100);
    expect_text(sql(database, "SELECT label FROM nodes WHERE frames_received > 0"), "b");
    expect_equal(metric(database, "mac.acked"), 0);
}

TEST(a_k7_trace_changes_links_in_time_in_either_dialect)
{
    write_file("new.k7",
               "{\"channels\": [11, 12]}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\n"
               "2020-01-01T23:59:30.0,0,1,11,,0.0,9\n2020-01-02T00:00:30.0,0,1,11,-80,1,9\n"
               "2020-01-01T23:59:40.0,1,0,,-80,1.0,9\n2020-01-01T23:59:30.0,0,1,12,,1,9\n"
               "2020-01-01T23:59:30.0,0,,11,,0.5,9\n");
    write_file("old.k7",
               "{\"channels\": [11, 12]}\ndatetime,src,dst,channels,mean_rssi,pdr,id\n"
               "2017-06-20 16:22:15,0,1,[11;12],,0.0,0\n2017-06-20 16:22:20,1,0,[11],,1,0\n"
               "2017-06-20 16:23:15,0,1,[11;12],-60.5,1.0,1\n");
    succeeded(shell("gzip old.k7"));
    for (const char *const *path = WORDS("new.k7", "old.k7.gz"); *path; path++) {
        const char *database = run_in_both_engines(
            text("{field: {layout: links}, radio: {model: links, path: %s, channel: 11}, duration:"
                 " 70, traffic: {mean_period: 0.5}, results: {frames: true}}",
                 *path));
        expect_text(sql(database, "SELECT sender, min(at_us) / 5000000 FROM frames"
                                  " WHERE type = 'ack' GROUP BY sender"),
                    "0|0\n1|12");
    }
    expect_contains(motebed("check", "scenario.yaml", "--set", "radio.path=new.k7").err,
                    "1 rows without src or dst");
}

TEST(one_way_links_agree_between_engines)
{
    EACH_SEED (seed, 2) {
        struct random random = random_stream(seed, 0, "test");
        struct buffer links = {.pool = test_pool};
        for (int i = 0; i < 100; i++)
            if (i / 10 != i % 10 && random_chance(&random, 0.6))
                buffer_printf(&links, "%d %d %g\n", i / 10, i % 10, random_unit(&random));
        write_file("l", buffer_text(&links));
        const char *database = run_in_both_engines(
            text("{field: {layout: links}, radio: {model: links, path: l, mac: %s}, duration: 20,"
                 " apps: {period: 0.5}, storage: {scheme: greedy, replicas: 2, advertise: 5}}",
                 seed % 2 ? "csma" : "contikimac"));
        expect(metric(database, "receives.store") > 0);
    }
}

TEST(a_bad_link_is_named)
{
    static const char *const mistakes[][2] = {
        {"1 2 0.5\n2 1 85\n", "l:2: pdr is 85"},
        {"1 2 0.5\n1 2 0.6\n", "l:2: duplicate link from 1 to 2; line 1"},
        {"1 2 1\n0 1 1\n", "l:2: the field has no node \"0\""},
        {"1 1 1\n", "l:1: a link leads from 1 to itself"},
        {"{}\ndatetime,src,dst,pdr\n01/02/2020,1,2,1\n", "l:3: datetime is \"01/02/2020\""},
        {"\x1f\x8b\x08", "damaged or cut short"},
    };
    write_file("s.yaml", "radio: {model: links, path: l}");
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        write_file("l", mistakes[i][0]);
        expect_refusal(motebed("check", "s.yaml"), mistakes[i][1]);
    }
    succeeded(shell("head -c 1M /dev/zero | gzip > m; for i in $(seq 257); do cat m; done > l"));
    expect_refusal(motebed("check", "s.yaml"), "unpacks to more than the limit of 256 MiB");
}

/* The division of §7.2.1.9, a bit at a time in the order of the air. A good frame leaves 0. */
static unsigned crc_remainder(const uint8_t *frame, size_t size)
{
    unsigned remainder = 0;
    for (size_t bit = 0; bit < 8 * size; bit++) {
        remainder = remainder << 1 | (frame[bit / 8] >> bit % 8 & 1);
        remainder ^= remainder >> 16 ? 0x11021 : 0;
    }
    return remainder;
}

TEST(a_capture_holds_every_frame_with_a_good_fcs)
{
    const char *scenario = "{field: {cols: 3, rows: 2}, radio: {mac: contikimac}, duration: 10,"
                           " traffic: {}, storage: {scheme: greedy}, results: {frames: true}}";
    write_file("c.pcap", "old");
    const char *database = run_with(scenario, WORDS("--pcap", "c.pcap", "--force"));
    FILE *file = fopen("c.pcap", "rb");
    uint32_t header[6];
    expect(file && fread(header, 4, 6, file) == 6 && header[0] == 0xa1b2c3d4 && header[5] == 195);
    int frames = 0;
    int acks = 0;
    double times = 0;
    for (uint8_t frame[127]; fread(header, 4, 4, file) == 4; frames++) {
        expect(header[2] == header[3] && header[2] <= 127 && fread(frame, header[2], 1, file) == 1);
        expect(crc_remainder(frame, header[2]) == 0);
        acks += (frame[0] & 7) == 2;
        times += header[0] * 1e6 + header[1];
    }
    fclose(file);
    expect(acks > 0);
    expect_equal(frames, metric(database, "frames.sent"));
    expect_equal(acks, metric(database, "frames.acks"));
    expect_equal(times, sql_number(database, "SELECT sum(at_us) FROM frames"));
}

TEST(a_capture_harms_no_file)
{
    write_file("s.yaml", "traffic: {}");
    write_file("c", "mine");
    expect_refusal(motebed("run", "s.yaml", "-o", "a.db", "--pcap", "c"), "give --force");
    expect_refusal(motebed("run", "s.yaml", "-o", "a.db", "--pcap", "./s.yaml", "--force"),
                   "is an input");
    expect_refusal(motebed("run", "s.yaml", "-o", "a.db", "--pcap", "./a.db"), "cannot be both");
    expect(!file_exists("a.db"));
    expect_text(read_file("c"), "mine");
}
