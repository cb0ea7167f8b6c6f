/* Nodes that go down and return, with and without flash. */
#include "tests/support/random_scenario.h"
#include "tests/support/unreliable.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>

/* Node 1 stores a reading each second, and the faults strike it. */
static const char *run_lone_sensor(const char *memory, const char *faults)
{
    return run_in_both_engines(
        text("{duration: 30, field: {cols: 2, rows: 1}, memory: {%s}, storage: {scheme: local},"
             " apps: {nodes: 1, period: 1}, faults: [%s],"
             " collect: {at: 29, from: 2}, results: {sample: 1}}",
             memory, faults));
}

TEST(a_power_cut_empties_a_memory_and_ids_stay_unique)
{
    const char *database = run_lone_sensor("", "{at: 10, kill: 1, down_for: 5}");
    expect_text(sql(database, "SELECT node, down_us, up_us, cause, fault_id FROM outages"),
                "1|10000000|15000000|fault|1");
    expect_text(sql(database, "SELECT count(died_us) FROM nodes"), "0");
    expect_text(sql(database, "SELECT count(*), max(id) FROM items"), "25|1000000025");
    expect_equal(metric(database, "items.destroyed"), 10);
    expect_equal(metric(database, "items.retrieved"), 14);
    expect_near(metric(database, "nodes.availability"), 55.0 / 60, 1e-9);
}

TEST(flash_is_unavailable_during_a_cut_and_is_served_after_it)
{
    const char *database = run_lone_sensor("persistent: true", "{at: 10, kill: 1, down_for: 5}");
    expect_equal(metric(database, "items.lost"), 0);
    expect_equal(metric(database, "items.retrieved"), 24);
    expect_text(sql(database, "SELECT group_concat(value) FROM series WHERE name = "
                              "'items.unavailable' AND at_us BETWEEN 9e6 AND 16e6"),
                "0,10,10,10,10,10,0,0");
    expect_equal(metric(database, "repairs.done"), 10);
    expect_equal(metric(database, "repairs.mean_s"), 5);
    expect_equal(metric(database, "repairs.by_copy"), 0);
    expect_contains(succeeded(motebed("summary", database)), "1 restart");
}

TEST(a_bomb_or_a_fire_destroys_flash_even_while_the_node_is_down)
{
    for (const char *const *fault =
             WORDS("bomb: {x: 5, y: 5, side: 1}", "fire: {x: 5, y: 5, speed: 1, radius: 1}");
         *fault; fault++) {
        const char *database = run_lone_sensor(
            "persistent: true",
            text("{at: 10, kill: 1, down_for: 5}, {at: 12, %s, down_for: 1}", *fault));
        expect_text(sql(database, "SELECT count(*), max(lost_us) FROM fates WHERE lost_us"),
                    "10|12000000");
        expect_text(sql(database, "SELECT down_us, up_us FROM outages"), "10000000|15000000");
        expect_equal(metric(database, "items.retrieved"), 14);
    }
}

TEST(flash_keeps_damage_and_deletions)
{
    const char *database =
        run_lone_sensor("persistent: true, items: 4, when_full: overwrite",
                        "{at: 9, corrupt: 1}, {at: 10, every: 3, kill: 1, down_for: 1}");
    expect_all_audited(database);
    expect_equal(metric(database, "nodes.audited_restarts"), 7);
    expect_no_rows(database, "SELECT * FROM fates AS a, fates AS b WHERE a.item_id < b.item_id "
                             "AND b.cause = 'overwritten' AND a.lost_us IS NULL");
}

TEST(writing_flash_costs_energy_and_is_counted)
{
    const char *cheap = run_lone_sensor("persistent: true, write_uj: 0", "");
    const char *dear = run_lone_sensor("persistent: true, write_uj: 1000", "");
    double bytes = metric(dear, "flash.bytes");
    expect_equal(metric(dear, "flash.writes"), 30);
    expect(bytes > 30 * 8);
    expect_near(metric(dear, "flash.amplification"), bytes / (30 * 8), 1e-9);
    expect_near(metric(dear, "energy.joules") - metric(cheap, "energy.joules"), bytes / 1000, 1e-6);
}

TEST(a_long_log_is_rewritten_and_still_reads_back)
{
    const char *database =
        run_in_both_engines("{duration: 60, field: {cols: 2, rows: 1}, storage: {scheme: local},"
                            " memory: {persistent: true, items: 5, when_full: overwrite}, apps: "
                            "{period: 20ms, size: 50},"
                            " faults: {at: 0, churn: {mean_up: 2, mean_down: 0.1}}}");
    expect(metric(database, "flash.bytes") > 50 * 4096);
    expect(metric(database, "nodes.restarts") > 30);
    expect_all_audited(database);
    expect_equal(metric(database, "items.destroyed"), 0);
}

static const char *churned_field(const char *scheme, bool has_flash, uint64_t seed)
{
    return text(
        "{seed: %d, duration: 420, field: {layout: uniform, nodes: 24, width: 50, height: 40,"
        " connected: true}, radio: {range: 22, loss: 0.05}, network: {beacon: 10},"
        " memory: {persistent: %s}, storage: {scheme: %s},"
        " apps: {producers: 8, start: 30, period: 60, stop: 300},"
        " faults: {at: 10, until: 150, churn: {mean_up: 40, mean_down: 8}},"
        " collect: {at: 380, from: 1}}",
        (int)seed, has_flash ? "true" : "false",
        strcmp(scheme, "scatter") == 0 ? "scatter, blast: 10" : scheme);
}

TEST(every_scheme_works_again_after_churn_in_both_engines)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, 2 * count) {
        const char *scheme = schemes[seed / 2 % count];
        test_context = churned_field(scheme, seed % 2, seed);
        const char *database = run_in_both_engines(test_context);
        expect_all_audited(database);
        expect(metric(database, "nodes.restarts") > 30);
        if (strcmp(scheme, "none") == 0)
            continue;
        expect_no_rows(database, "SELECT * FROM fates WHERE created_us > 220e6 AND "
                                 "(stored_us IS NULL OR lost_us NOT NULL)");
        expect(metric(database, "retrieve.share") >= 0.95, "%s", scheme);
        expect(seed % 2 == 0 || metric(database, "items.destroyed") == 0, "%s", scheme);
    }
}

/* Each node is up for a share a = 0.75 of the time, independently of the others. */
TEST(availability_follows_the_closed_form)
{
    write_file("s.yaml", "{duration: 3000, field: {cols: 6, rows: 5}, radio: {model: ideal},"
                         " memory: {persistent: true}, apps: {start: 30, count: 1, period: 1},"
                         " faults: {at: 35, churn: {mean_up: 30, mean_down: 10}},"
                         " storage: {scheme: greedy, advertise: 10}}");
    succeeded(motebed("sweep", "s.yaml", "-o", "s.db", "--seeds", "1..10", "--vary",
                      "storage.replicas=1,2,3"));
    for (int copies = 1; copies <= 3; copies++) {
        const char *runs = text("FROM metrics WHERE name = 'items.availability' AND run_id IN "
                                "(SELECT run_id FROM parameters WHERE value = %d)",
                                copies);
        double mean = sql_number("s.db", "SELECT avg(value) %s", runs);
        double variance = sql_number(
            "s.db", "SELECT total((value - %.17g) * (value - %.17g)) / 9 %s", mean, mean, runs);
        double interval = 3.25 * sqrt(variance / 10); /* 99 %, by Student's t */
        expect(interval < 0.02);
        expect_near(mean, 1 - pow(0.25, copies), interval);
    }
}

static struct job start_steered(const char *scenario)
{
    write_file("s.yaml", scenario);
    struct job job = start_motebed("run", "s.yaml", "-o", "a.db", "--paused", "--speed", "20",
                                   "--watchdog", "60");
    await("a.db", "SELECT paused FROM runs");
    return job;
}

static void run_for_two_seconds(void)
{
    double before = sql_number("a.db", "SELECT now_us FROM runs");
    succeeded(motebed("resume", "a.db"));
    await("a.db", text("SELECT now_us > %.0f + 2e6 FROM runs", before));
    succeeded(motebed("pause", "a.db"));
}

TEST(a_run_with_kill_9_and_revive_replays_exactly)
{
    struct job job = start_steered(
        "{duration: 90, field: {cols: 3, rows: 3}, radio: {loss: 0.1}, apps: {period: 1},"
        " memory: {items: 500, persistent: true}, storage: {scheme: greedy, replicas: 2}}");
    run_for_two_seconds();
    pid_t first = (pid_t)sql_number("a.db", "SELECT pid FROM nodes WHERE id = 5");
    kill(first, SIGKILL);
    await("a.db", "SELECT count(*) FROM nodes WHERE cause = 'killed'");
    expect(sql_number("a.db", "SELECT count(*) FROM copies WHERE cause = 'killed'") > 0);
    run_for_two_seconds();

    expect_contains(succeeded(motebed("revive", "a.db", "5")), "5\n");
    pid_t second = (pid_t)sql_number("a.db", "SELECT pid FROM nodes WHERE id = 5");
    expect(second != first && process_is_alive(second));
    succeeded(motebed("kill", "a.db", "2", "--down-for", "3s"));
    expect_contains(succeeded(motebed("ps", "a.db")), "down");
    expect_refusal(motebed("revive", "a.db", "77"), "there is no node 77");
    succeeded(motebed("resume", "a.db"));
    succeeded(job_wait(job));

    expect_text(sql("a.db", "SELECT node, cause FROM outages ORDER BY 1"), "2|fault\n5|killed");
    expect_no_rows("a.db", "SELECT * FROM copies WHERE lost_us NOT NULL");
    expect_all_audited("a.db");
    succeeded(motebed("replay", "a.db", "-o", "b.db", "--engine", "inline"));
    succeeded(motebed("replay", "b.db", "-o", "c.db", "--watchdog", "60"));
    expect_same_results("a.db", "b.db");
    expect_same_results("a.db", "c.db");
}

/* The plugin stores each reading, and in its first life is killed before the third turn ends. */
TEST(a_kill_in_mid_turn_leaves_nothing_of_that_turn_in_flash)
{
    write_file(
        "dies.c",
        "#include <motebed/scheme.h>\n#include <signal.h>\n#include <sys/stat.h>\n"
        "static void sensed(struct motebed_node *node, const struct motebed_item *item) {\n"
        "    motebed_store(node, item, 1, 0);\n"
        "    if (item->id == 1000000003 && mkdir(\"test-once\", 0700) == 0) raise(SIGKILL);\n"
        "}\n"
        "const struct motebed_scheme motebed_scheme = {\n"
        "    MOTEBED_SCHEME_VERSION, .name = \"dies\", .sensed = sensed};\n");
    succeeded(shell("cc -shared -fPIC -I '%s/node/plugin' dies.c -o dies.so", source_root));
    struct job job = start_steered(
        "{duration: 60, field: {cols: 2, rows: 1}, apps: {period: 0.5},"
        " memory: {items: 500, persistent: true}, storage: {scheme: dies, plugin: dies.so}}");
    run_for_two_seconds();
    await("a.db", "SELECT cause IS 'killed' FROM nodes WHERE id = 1");
    succeeded(motebed("revive", "a.db", "1"));
    succeeded(motebed("resume", "a.db"));
    succeeded(job_wait(job));
    expect_all_audited("a.db");
    expect_equal(metric("a.db", "nodes.audited_restarts"), 1);
    expect_text(sql("a.db", "SELECT count(*) FROM copies, outages USING (node) "
                            "WHERE stored_us <= down_us AND lost_us IS NULL"),
                "2");
}

static long open_files(pid_t pid)
{
    return strtol(succeeded(shell("ls /proc/%d/fd | wc -l", pid)), NULL, 10);
}

TEST(two_thousand_restarts_leak_no_process_port_or_file)
{
    write_file("s.yaml", "{duration: 1d, field: {cols: 20, rows: 10}, memory: {persistent: true},"
                         " apps: {period: 5, count: 10}, storage: {scheme: local},"
                         " faults: {at: 0, until: 12, churn: {mean_up: 1, mean_down: 0.1}},"
                         " results: {sample: 1h}}");
    struct job job = start_motebed("run", "s.yaml", "-o", "a.db", "--paused", "--speed", "50",
                                   "--watchdog", "60");
    await("a.db", "SELECT paused FROM runs");
    long broker_files = open_files(job.pid);
    long node_files = open_files((pid_t)sql_number("a.db", "SELECT pid FROM nodes WHERE id = 1"));
    succeeded(motebed("resume", "a.db"));
    await("a.db", "SELECT now_us > 20e6 FROM runs");
    succeeded(motebed("pause", "a.db"));
    expect(sql_number("a.db", "SELECT count(up_us) FROM outages") >= 2000);

    /* Only a process can hold a port, and each holds one. */
    pid_t *children;
    expect_equal(children_of(job, &children), 200);
    expect_near(open_files(job.pid), broker_files, 1); /* the last command may still be connected */
    expect_equal(open_files(children[199]), node_files);
    kill(job.pid, SIGINT);
    expect_equal(job_wait(job).status, 130);
    for (size_t i = 0; i < 200; i++)
        expect(!process_is_alive(children[i]));
    expect_text(succeeded(shell("ls -A | grep -v ^test-")), "a.db\ns.yaml\n");
}

#define SMALL_GRID "field: {cols: 5, rows: 4}\n"

/* The cuts keep step with the samples of `series`. */
TEST(availability_is_a_share_of_time_and_not_of_samples)
{
    const char *scenario = SMALL_GRID "duration: 3000\nmemory: {persistent: true}\n"
                                      "apps: {period: 1, count: 1}\nstorage: {scheme: %s}\n"
                                      "faults: {at: %d, every: 20, share: 1, down_for: 2}\n";
    expect_near(metric(run_inline(text(scenario, "local", 20)), "items.availability"),
                1 - 149 * 2 / 2999.5, 1e-4);
    expect_near(metric(run_inline(text(scenario, "gossip", 100)), "items.availability"), 0.9, 0.03);
}

TEST(what_a_mule_collects_is_no_repair)
{
    const char *database =
        run_inline(SMALL_GRID "duration: 300\napps: {period: 10}\n"
                              "storage: {scheme: greedy, replicas: 2}\nfaults: {at: 100, kill: 7}\n"
                              "collect: {kind: mule, at: 150}\n");
    expect(metric(database, "repairs.open") > 0);
    expect_text(sql(database, "SELECT count(*) FROM metrics WHERE name = 'repairs.done'"), "0");
}

TEST(a_home_that_was_jammed_is_in_doubt)
{
    const char *database = run_inline(
        "duration: 1200\nseed: 2\nradio: {range: 20, loss: 0.05}\nmemory: {bytes: 20000}\n"
        "field: {layout: uniform, nodes: 40, width: 70, height: 50, connected: true}\n"
        "apps: {period: 120, start: 60, stop: 600}\nstorage: {scheme: dynamic-dcs}\n"
        "faults: {at: 150, until: 250, jam: {x: 35, y: 25, radius: 20}}\ncollect: {at: 900}\n");
    expect_equal(metric(database, "retrieve.reachable_share"), 1);
}
