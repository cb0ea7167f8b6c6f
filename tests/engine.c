/* One seed, one result, however it is run. */
#include "node/node.h"
#include "tests/support/lone_node.h"
#include "tests/support/program.h"

#include <signal.h>
#include <stdio.h>

static const char busy_field[] =
    "{duration: 20, field: {cols: 6, rows: 5}, radio: {loss: 0.1, interference_range: 20, queue: "
    "2},"
    " memory: {items: 20, when_full: overwrite}, apps: [{period: [0.2s, 2s]}, {mean_period: 9, "
    "size: 400}],"
    " storage: {scheme: greedy, advertise: 2s}, traffic: {mean_period: 0.3}, results: {frames: "
    "true},"
    " faults: [{at: 8, bomb: {x: 25, y: 25, side: 20}}, {at: 12, share: 0.2}]}";

TEST(engine_pace_and_placement_change_nothing)
{
    const char *database = run_in_both_engines(busy_field);
    expect(metric(database, "mac.queue_full") > 0 && metric(database, "items.overwritten") > 0);
    expect_same_results(database, run_with(busy_field, WORDS("--eager")));
    expect_same_results(database, run_with(busy_field, WORDS("--core", "any")));

    const char *paced = run_with(busy_field, WORDS("--speed", "20"));
    expect_same_results(database, paced);
    expect(sql_number(paced, "SELECT wall_s FROM runs") >= 1, "the clock ran ahead of its pace");
}

TEST(load_on_the_host_changes_nothing)
{
    const char *database = run_inline(busy_field);
    struct job hogs[3];
    for (size_t i = 0; i < COUNT_OF(hogs); i++)
        hogs[i] = job_start(WORDS("sh", "-c", "while :; do :; done"));
    const char *loaded = run_with(busy_field, WORDS(NULL));
    for (size_t i = 0; i < COUNT_OF(hogs); i++) {
        kill(hogs[i].pid, SIGKILL);
        job_wait(hogs[i]);
    }
    expect_same_results(database, loaded);
}

TEST(another_seed_gives_another_digest)
{
    const char *digest = "SELECT digest FROM runs";
    expect(strcmp(sql(run_inline(busy_field), "%s", digest),
                  sql(run_with(busy_field, WORDS("--engine=inline", "--seed=2")), "%s", digest)) !=
           0);
}

TEST(quiet_events_cost_no_turns)
{
    const char *scenario = "storage: {scheme: greedy, advertise: 5s}";
    const char *turns = "SELECT turns FROM runs";
    const char *quiet = run_inline(scenario);
    const char *eager = run_with(scenario, WORDS("--engine=inline", "--eager"));
    double own_turns = 80 * (1 + 12 + 1); /* boot, advertisements, audit */
    expect_equal(sql_number(quiet, "%s", turns), own_turns);
    expect_equal(sql_number(eager, "%s", turns), own_turns + metric(eager, "receives.upkeep"));
}

TEST(a_crowd_gets_turns_that_are_longer_than_a_datagram)
{
    /* All hear all, and every advertisement goes out within a millisecond of the others. */
    const char *database = run_in_both_engines(
        "{duration: 20ms, field: {cols: 9, rows: 9, spacing: 1}, radio: {model: ideal}, memory: "
        "{items: 1000},"
        " apps: {nodes: 1, period: 50us, size: 100}, storage: {scheme: greedy, advertise: 1ms}}");
    expect(metric(database, "receives.upkeep") > 100000);
}

static void send_from_handler(void *platform, node_id from, node_id to, int rssi_dbm,
                              struct bytes payload)
{
    (void)to;
    (void)rssi_dbm;
    platform_transmit(platform, from, payload, PURPOSE_UPKEEP, 0);
}

TEST_ENDING_IN(SIGABRT, a_quiet_handler_that_sends_fails_an_assertion)
{
    expect(freopen("/dev/null", "w", stderr));
    struct lone_node *node = lone_node_boot(plan_of("{}"), 0);
    platform_attach_radio(node->platform, (struct radio_handlers){.context = node->platform,
                                                                  .received = send_from_handler});
    lone_node_hear(node, 2, 1, text_bytes("\x3f"));
}
