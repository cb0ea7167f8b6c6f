/* Duty cycling and energy, against calculations by hand. */
#include "radio-model/sleep.h"
#include "tests/support/program.h"

#include <math.h>

static const char *run_pair(const char *radio, const char *more)
{
    return run_inline(
        text("{field: {cols: 2, rows: 1}, radio: {%s}, storage: {scheme: none}, %s}", radio, more));
}

static double total_s(const char *database, const char *column)
{
    return sql_number(database, "SELECT sum(%s) / 1e6 FROM energy", column);
}

TEST(an_idle_node_pays_for_its_checks_and_takes_no_turns)
{
    /* Eight checks a second, of two CCAs of 192 µs. A year of them as events would never end. */
    const char *database = run_pair("mac: contikimac", "duration: 365d");
    double duty = 8 * 2 * 192e-6;
    expect_near(metric(database, "energy.duty_cycle"), duty, 1e-10);
    expect_near(metric(database, "energy.most_joules"),
                365 * 86400 * 3 * (duty * 18.8e-3 + (1 - duty) * 20e-6), 1e-4);
    expect_equal(sql_number(database, "SELECT turns FROM runs"), 4);
}

TEST(a_radio_that_is_always_on_listens_whenever_it_does_not_send)
{
    const char *database = run_pair("", "duration: 100, traffic: {payload: 50}");
    double sending =
        metric(database, "frames.data") * 67 * 32e-6 + metric(database, "frames.acks") * 11 * 32e-6;
    expect_near(total_s(database, "transmit_us"), sending, 0.003);
    expect_equal(metric(database, "energy.duty_cycle"), 1);
    expect_near(metric(database, "energy.joules"),
                3 * (sending * 17.4e-3 + (200 - sending) * 18.8e-3), 1e-4);
}

TEST(a_lone_pair_spends_what_its_trains_cost)
{
    /* A copy takes 2.144 ms and its gap 0.4. Without phase lock a train waits half a period for the
     * check, whose second CCA may catch the first copy; the next copy is the one that counts. With
     * it, the train begins 12 ms before the copy that was acknowledged last time. */
    const double copy = 2.144e-3;
    const double gap = 0.4e-3;
    const double copies[] = {(125e-3 / 2 - 0.884e-3) / (copy + gap) + 1.5,
                             1 + (15.9e-3 - 3.7e-3 - 0.192e-3) / (copy + gap)};
    for (int locked = 0; locked < 2; locked++) {
        const char *database =
            run_pair(text("mac: contikimac, phase_lock: %s", locked ? "true" : "false"),
                     "duration: 50000, traffic: {mean_period: 20, payload: 50}");
        double sent = metric(database, "mac.acked");
        expect_near(sent, metric(database, "mac.offered"), 2);
        expect_near(metric(database, "frames.data") / sent, copies[locked], 0.03 * copies[locked]);

        /* The sender looks, turns round, and listens in each gap and for the ACK. The receiver is
         * on for half a copy and gap, a whole copy and its turnaround, in place of one check. */
        double sending = copies[locked] * copy + 0.352e-3;
        double listening = 3.7e-3 + 0.192e-3 + (copies[locked] - 1) * gap + 0.544e-3 +
                           (copy + gap) / 2 + copy + 0.192e-3 - 384e-6;
        double idle = 2 * 50000 * 8 * 384e-6;
        expect_near(total_s(database, "transmit_us") / sent, sending, 0.03 * sending);
        expect_near((total_s(database, "receive_us") - idle) / sent, listening, 0.05 * listening);
        expect_near(metric(database, "mac.service_ms"), 125 / 2.0 + (locked ? 18 : 9), 4);
    }
}

TEST(a_broadcast_reaches_each_sleeping_neighbour_once)
{
    EACH_SEED (seed, 5) {
        const char *database = run_inline(
            text("{seed: %d, duration: 3000, field: {cols: 2, rows: 2}, radio: {mac: contikimac},"
                 " storage: {scheme: greedy, advertise: 100}}",
                 (int)seed));
        double sent = metric(database, "mac.broadcast");
        expect(sent > 100);
        expect_near(metric(database, "receives.upkeep"), 3 * sent, 3);
        expect_near(total_s(database, "transmit_us") + metric(database, "frames.data") * 0.4e-3,
                    sent * 0.1265, sent * 0.001 + 0.125);
    }
}

TEST(a_sleeper_counts_what_a_clock_would)
{
    EACH_SEED (seed, 30) {
        struct random random = random_stream(seed, 0, "test");
        struct sleeper sleeper = {3000, random_time(&random, 3000)};
        time_us awake = 0;
        for (time_us now = 0; now < 30000; now++) {
            if (random_below(&random, 2000) == 0)
                sleeper_hold(&sleeper, now, random_chance(&random, 0.3));
            if (random_below(&random, 2000) == 0)
                sleeper_listen(&sleeper, now, now + random_time(&random, 500),
                               now + random_time(&random, 2000));
            time_us offset = now < sleeper.phase ? 2999 : (now - sleeper.phase) % 3000;
            bool checking = offset < 192 || (offset >= 692 && offset < 884);
            expect((sleeper_next_cca(&sleeper, now) == now) == checking);
            expect(sleeper_awake_us(&sleeper, now) == awake);
            awake += checking || sleeper.held_on ||
                     (now >= sleeper.listens_from && now < sleeper.listens_until);
        }
    }
}

TEST(a_battery_lasts_its_charge_over_the_current)
{
    const char *database = run_pair("energy: {battery_mah: 18.8}", "duration: 2h");
    expect_near(metric(database, "energy.first_death_s"), 3600, 2e-6);
    expect_contains(succeeded(motebed("query", database, "energy")),
                    "203.04     3600  3 V; radio only: 17.4/18.8/0.02 mA tx/rx/sleep\n");
    expect_contains(succeeded(motebed("query", database, "power", "--csv")), "\n100,1,11.28");

    database = run_pair("mac: contikimac, energy: {battery_mah: 2500}", "duration: 2000d");
    double milliamperes = 0.003072 * 18.8 + (1 - 0.003072) * 0.02;
    expect_near(metric(database, "energy.half_dead_s"), 2500 / milliamperes * 3600, 0.125);
    expect(isnan(metric(run_pair("energy: {battery_j: 9}", "duration: 1"), "energy.half_dead_s")));
}

TEST(a_board_sets_the_currents_that_the_user_has_not)
{
    const double duty = 8 * 2 * 192e-6;
    const char *database =
        run_pair("mac: contikimac, energy: {board: tmote-sky}", "duration: 1000");
    expect_near(metric(database, "energy.most_joules"),
                3 * (duty * (18.8 + 1.83) + (1 - duty) * (0.426 + 0.007)), 1e-4);

    /* Beside a radio that is always on, the processor sleeps. */
    database = run_pair("energy: {board: micaz, receive_ma: 10, battery_j: 3}", "duration: 1000");
    expect_near(metric(database, "energy.first_death_s"), 1000 / 10.01, 1e-5);
    expect_contains(succeeded(motebed("summary", database)),
                    "assuming 3 V; radio: 17/10/0.001 mA tx/rx/sleep; processor: 12/0.01 mA");
}

TEST(batteries_die_alike_in_both_engines)
{
    EACH_SEED (seed, 2) {
        const char *database = run_in_both_engines(
            text("{seed: %d, duration: 60, field: {cols: 3, rows: 3}, apps: {period: [1, 4]},"
                 " radio: {mac: contikimac, loss: 0.1, energy: {battery_j: 0.08}},"
                 " storage: {scheme: greedy, replicas: 2, advertise: 5}}",
                 (int)seed));
        expect_no_rows(database,
                       "SELECT * FROM energy JOIN nodes ON id = node WHERE"
                       " (cause IS 'battery') != (joules >= 0.08) OR joules > 0.0800001 OR"
                       " transmit_us + receive_us + sleep_us != coalesce(died_us, 60e6)");
        expect_near(metric(database, "energy.half_dead_s"),
                    sql_number(database, "SELECT died_us / 1e6 FROM nodes WHERE died_us"
                                         " ORDER BY 1 LIMIT 1 OFFSET 4"),
                    1e-9);
        expect(sql_number(database, "SELECT count(*) FROM copies WHERE cause = 'battery'") > 0);
    }
}
