/* Real processes: killed, stopped, starved of resources, and orphaned. */
#include "tests/support/program.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NODES = 12 };

struct live_run {
    struct job job;
    pid_t pids[NODES + 1];
};

/* Starts a run that will not end by itself in any test's time, and waits until it holds data. */
static struct live_run start_live(const char *watchdog)
{
    write_file("s.yaml",
               "{duration: 1h, field: {cols: 4, rows: 3}, apps: {period: 1s},"
               " storage: {scheme: greedy, advertise: 1s}, memory: {when_full: overwrite}}");
    struct live_run run = {
        start_motebed("run", "s.yaml", "-o", "live.db", "--speed", "10", "--watchdog", watchdog)};
    await("live.db", "SELECT count(DISTINCT node) = 12 FROM copies");
    const struct value *nodes = parse_json(succeeded(motebed("ps", "live.db", "--json")));
    expect(nodes->count == NODES);
    for (int id = 1; id <= NODES; id++) {
        run.pids[id] = (pid_t)strtol(value_text(value_at(nodes, id - 1), "pid"), NULL, 10);
        expect(process_is_alive(run.pids[id]));
        expect_contains(read_file(text("/proc/%d/comm", run.pids[id])), "motebed-node");
    }
    return run;
}

static int count_alive(const struct live_run *run)
{
    int alive = 0;
    for (int id = 1; id <= NODES; id++)
        alive += process_is_alive(run->pids[id]);
    return alive;
}

static struct result interrupt(const struct live_run *run)
{
    kill(run->job.pid, SIGINT);
    struct result result = job_wait(run->job);
    expect_equal(count_alive(run), 0);
    expect_balanced_ledger("live.db");
    return result;
}

TEST(ctrl_c_leaves_one_consistent_file_marked_interrupted)
{
    struct live_run run = start_live("60s");
    expect_contains(succeeded(motebed("summary", "live.db")), "s: running at");
    expect_refusal(motebed("run", "s.yaml", "-o", "live.db", "--force"), "a run is still writing");

    struct result result = interrupt(&run);
    expect_equal(result.status, 130);
    expect_contains(result.out, "s: interrupted at");
    expect_text(sql("live.db", "SELECT status, digest IS NULL FROM runs"), "interrupted|1");
    expect_no_rows("live.db", "SELECT * FROM nodes WHERE cause IS NOT NULL");
    expect_text(sql("live.db", "PRAGMA journal_mode"), "delete");
    expect_equal(metric("live.db", "items.sensed"),
                 sql_number("live.db", "SELECT count(*) FROM items"));
}

TEST(each_unplanned_death_is_named_with_its_cause)
{
    struct live_run run = start_live("2s");
    kill(run.pids[1], SIGKILL);
    kill(run.pids[2], SIGTERM);
    kill(run.pids[3], SIGABRT);
    kill(run.pids[4], SIGSTOP);
    await("live.db",
          "SELECT count(*) = 4 AND (SELECT max(created_us) FROM items) > max(died_us) + 2e6 "
          "FROM nodes WHERE died_us");
    struct result result = interrupt(&run);
    expect_text(sql("live.db", "SELECT group_concat(cause) FROM nodes"),
                "killed,killed,crashed,hung");
    expect_contains(result.err, text("node 3 (pid %d) crashed with SIGABRT at", run.pids[3]));
    expect_contains(result.err, text("node 4 (pid %d) hung", run.pids[4]));
    expect_contains(result.out, "node 1 was killed from outside by SIGKILL: lost 1 node");
    expect_text(sql("live.db", "SELECT DISTINCT c.cause, c.lost_us = n.died_us FROM copies c "
                               "JOIN nodes n ON n.id = node WHERE node = 1 AND c.fault_id"),
                "killed|1");
}

/* The first node gets the signal while the second holds the run back, so the run cannot end first.
 */
static struct result run_with_signal(int signal, const char *database)
{
    write_file("s.yaml", "{duration: 3, field: {cols: 3, rows: 1}, apps: {period: 0.1}}");
    struct job job =
        start_motebed("run", "s.yaml", "-o", database, "--speed", "1", "--watchdog", "0");
    await(database, "SELECT 1");
    pid_t brake = (pid_t)sql_number(database, "SELECT pid FROM nodes WHERE id = 2");
    kill(brake, SIGSTOP);
    kill((pid_t)sql_number(database, "SELECT pid FROM nodes WHERE id = 1"), signal);
    kill(brake, SIGCONT);
    return job_wait(job);
}

TEST(a_kill_is_a_fault_but_a_crash_fails_the_run)
{
    expect_equal(run_with_signal(SIGKILL, "killed.db").status, 0);
    expect_text(sql("killed.db", "SELECT status, now_us FROM runs"), "finished|3000000");
    expect_equal(run_with_signal(SIGABRT, "crashed.db").status, 1);
    expect_text(sql("crashed.db", "SELECT status, now_us FROM runs"), "failed|3000000");
    expect_equal(metric("crashed.db", "nodes.audited"), 2);
}

TEST(a_planned_fault_ends_a_real_process)
{
    write_file("s.yaml", "{duration: 1h, field: {cols: 2, rows: 1}, faults: {at: 0.1, kill: 1}}");
    struct job job = start_motebed("run", "s.yaml", "-o", "live.db", "--speed", "1");
    await("live.db", "SELECT count(*) FROM faults");
    pid_t victim = (pid_t)sql_number("live.db", "SELECT pid FROM nodes WHERE id = 1");
    while (process_is_alive(victim))
        usleep(10000);
    expect(process_is_alive((pid_t)sql_number("live.db", "SELECT pid FROM nodes WHERE id = 2")));
    kill(job.pid, SIGTERM);
    expect_equal(job_wait(job).status, 130);
}

TEST(no_node_outlives_a_killed_broker)
{
    struct live_run run = start_live("60s");
    kill(run.pids[5], SIGSTOP);
    kill(run.job.pid, SIGKILL);
    job_wait(run.job);
    for (int waited_ms = 0; count_alive(&run) > 0 && waited_ms < 2000; waited_ms += 10)
        usleep(10000);
    expect_equal(count_alive(&run), 0);
    expect_balanced_ledger("live.db");
    expect_contains(succeeded(motebed("summary", "live.db")), "s: abandoned at");
    expect(!strstr(succeeded(motebed("ps", "live.db")), text(" %d ", run.pids[1])));
    succeeded(motebed("run", "s.yaml", "--set", "duration=1", "-o", "live.db", "--force"));
    expect_balanced_ledger("live.db");
}

TEST(a_run_keeps_its_processes_on_one_core)
{
    struct live_run run = start_live("60s");
    expect_text(succeeded(shell(
                    "cat /proc/%d/status /proc/%d/status /proc/%d/status | grep Cpus_allowed_list"
                    " | sort -u | grep -vc '[-,]'",
                    run.job.pid, run.pids[1], run.pids[NODES])),
                "1\n");
    interrupt(&run);
}

TEST(a_low_soft_limit_is_raised_and_a_low_hard_limit_is_named)
{
    write_file("s.yaml", "duration: 1s");
    succeeded(shell("ulimit -Sn 12 && exec '%s' run s.yaml -o soft.db", motebed_path()));
    struct result result = shell("ulimit -n 12 && exec '%s' run s.yaml -o hard.db", motebed_path());
    expect_equal(result.status, 1);
    expect_contains(result.err, "ulimit -n");
    expect(!file_exists("hard.db"));
}

TEST(too_few_processes_leave_nothing_behind)
{
    /* The limit does not bind root, so root hands the run to an id that nobody uses. */
    expect(chmod(".", 0777) == 0);
    succeeded(shell("cp '%s'/bin/motebed '%s'/bin/motebed-node . && chmod a+rx motebed*",
                    build_root, build_root));
    expect(chmod(write_file("s.yaml", "duration: 1s"), 0644) == 0);
    write_file("old.db", "precious");
    struct result result =
        shell("ASAN_OPTIONS=detect_leaks=0 exec %s prlimit --nproc=10 ./motebed run s.yaml -o "
              "old.db --force",
              geteuid() == 0 ? "setpriv --reuid=54321 --regid=54321 --clear-groups" : "");
    expect_equal(result.status, 1);
    expect_contains(result.err, "ulimit -u");
    expect_text(read_file("old.db"), "precious");
    expect_text(shell("ls | grep '^old'").out, "old.db\n");
    expect_text(shell("ls -l /proc/[0-9]*/exe 2>&1 | grep \"$PWD/motebed-node\"").out, "");
}
