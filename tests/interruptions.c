/* Signals, hung nodes and a lack of memory end a command wherever it is, and leave sound results.
 *
 * Each command here would go on for ever, so a case fails by its time limit and measures nothing.
 */
#include "tests/support/unreliable.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define AWAIT(condition)                                                                           \
    for (int tries = 0; !(condition); usleep(5000))                                                \
    expect(tries++ < 12000, "gave up waiting")

#define ENDLESS_SQL "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "

static const char endless_scoring[] =
    "{duration: 60s, field: {cols: 3, rows: 3}, apps: [{period: 5}], storage: {scheme: gossip,"
    " rounds: 1000000, round: 100ms, score: {trials: 10000, paths: [random, line, cluster]}}}";

static const char endless_queue[] =
    "{duration: 600s, field: {cols: 3, rows: 3}, radio: {model: ideal},"
    " traffic: {mean_period: 10us}, storage: {scheme: none}}";

/* At 1.5 s, node 2 creates the file "stuck" and runs this code, unless `stick` is 0. */
static void write_stuck_plugin(const char *code)
{
    write_file(
        "stuck.c",
        text("#include <motebed/scheme.h>\n#include <stdio.h>\n#include <signal.h>\n"
             "#include <unistd.h>\n"
             "static void start(struct motebed_node *n) { motebed_start_timer(n, 0, 1500000); }"
             "static void sensed(struct motebed_node *n, const struct motebed_item *i) {"
             "  motebed_store(n, i, 1, 0); }"
             "static void timer(struct motebed_node *n, int number) {"
             "  if (motebed_self(n).id != 2 || !motebed_setting(n, \"stick\")) return;"
             "  fclose(fopen(\"stuck\", \"w\")); %s }"
             "static const struct motebed_setting keys[] ="
             "  {{.name = \"stick\", .type = MOTEBED_WHOLE, .fallback = \"1\"}, {0}};"
             "const struct motebed_scheme motebed_scheme = {MOTEBED_SCHEME_VERSION, .name = "
             "\"stuck\","
             "  .settings = keys, .start = start, .sensed = sensed, .timer = timer};",
             code));
    succeeded(shell("cc -shared -fPIC -I '%s/node/plugin' stuck.c -o stuck.so", source_root));
    write_file("s.yaml", "{duration: 3, field: {cols: 3, rows: 1}, apps: {period: 0.2},"
                         " storage: {plugin: stuck.so, scheme: stuck}}");
}

static void expect_sound(const char *database, const char *status)
{
    expect_text(sql(database, "SELECT status FROM runs"), status);
    expect_text(sql(database, "PRAGMA journal_mode"), "delete");
    expect_balanced_ledger(database);
    expect_text(shell("ls | grep -E '[.]new|[.]db-'").out, "");

    /* The summary must analyse the rows, and not take the missing figures for zeros. */
    const char *summary = succeeded(motebed("summary", database));
    expect_contains(summary, text(": %s ", status));
    expect_contains(summary, text(" %s sensed", sql(database, "SELECT count(*) FROM items")));
}

static struct result interrupt(struct job job, int signal)
{
    pid_t *children;
    size_t count = children_of(job, &children);
    kill(job.pid, signal);
    struct result result = job_wait(job);
    expect(result.status == 130, "exit status %d: %s", result.status, result.err);
    for (size_t i = 0; i < count; i++)
        AWAIT(!process_is_alive(children[i]));
    return result;
}

static bool has_open(struct job job, const char *name)
{
    return shell("ls -l /proc/%d/fd | grep -q '/%s$'", job.pid, name).status == 0;
}

static bool catches_sigterm(struct job job)
{
    const char *status = shell("cat /proc/%d/status", job.pid).out;
    return strstr(status, "motebed") &&
           strtoull(strstr(status, "SigCgt:") + strlen("SigCgt:"), NULL, 16) >> (SIGTERM - 1) & 1;
}

TEST(a_signal_ends_the_scoring_of_gossip)
{
    struct job job =
        start_motebed("run", write_file("s.yaml", endless_scoring), "-o", "a.db", "--watchdog=60");
    await("a.db", "SELECT now_us = duration_us FROM runs");
    expect_contains(interrupt(job, SIGTERM).err, "a.db holds the run up to 60 s");
    expect_sound("a.db", "interrupted");
    expect_no_rows("a.db", "SELECT * FROM trials");
    succeeded(motebed("report", "a.db"));
    expect_contains(read_file("a.html"), "can still be recovered");
}

TEST(a_signal_ends_a_looping_plugin_in_a_run_a_replay_and_a_sweep)
{
    write_stuck_plugin("for (;;) {}");
    const char *const *commands[] = {
        WORDS(motebed_path(), "run", "s.yaml", "-o", "a.db", "--watchdog=0", "--engine=inline"),
        WORDS(motebed_path(), "replay", "a.db", "-o", "b.db", "--watchdog=0", "--engine=inline",
              "--plugin=stuck.so"),
        WORDS(motebed_path(), "run", "s.yaml", "-o", "c.db", "--watchdog=0"),
        WORDS(motebed_path(), "sweep", "s.yaml", "-o", "d.db", "--watchdog=0", "--jobs=1",
              "--vary=storage.stick=0,1")};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        struct job job = job_start(commands[i]);
        AWAIT(unlink("stuck") == 0);
        if (i == 3)
            await("d.db", "SELECT count(*) FROM runs");
        interrupt(job, i % 2 ? SIGINT : SIGTERM);
        expect_sound(commands[i][4], i == 3 ? "finished" : "interrupted");
    }
}

/* The run commits while it is paced, and is stuck by the time that its file is disturbed. */
static struct result disturb_and_interrupt(const char *command)
{
    succeeded(shell("rm -rf in; mkdir in"));
    struct job job = start_motebed("run", "s.yaml", "-o", "in/a.db", "--watchdog=0", "--speed=1",
                                   "--engine=inline");
    AWAIT(unlink("stuck") == 0);
    succeeded(
        shell("sqlite3 in/a.db 'SELECT now_us, count(*) FROM runs, items' >before && %s", command));
    kill(job.pid, SIGTERM);
    return job_wait(job);
}

TEST(a_stuck_run_whose_file_has_gone_saves_it_again_when_it_is_ended)
{
    write_stuck_plugin("for (;;) pause();");
    const char *committed = "SELECT now_us, count(*) FROM runs, items";
    struct result result = disturb_and_interrupt("rm -r in");
    expect_equal(result.status, 130);
    expect_contains(result.err, "the results are saved again as in/a.db");
    expect_sound("in/a.db", "interrupted");
    expect_text(text("%s\n", sql("in/a.db", "%s", committed)), read_file("before"));

    succeeded(shell("mv '%s' other.db", run_inline("{duration: 1}")));
    result = disturb_and_interrupt("cp other.db new.db && mv new.db in/a.db");
    expect_equal(result.status, 1);
    expect_contains(result.err, "the results are in in/a-rescued.db");
    expect_text(shell("LC_ALL=C ls in").out, "a-rescued.db\na.db\n");
    succeeded(shell("cmp other.db in/a.db"));
    expect_sound("in/a-rescued.db", "interrupted");
    expect_text(text("%s\n", sql("in/a-rescued.db", "%s", committed)), read_file("before"));
}

/* The plugin signals itself, so the gap between the signals does not depend on this process. */
TEST(a_second_signal_does_not_wait_but_an_echo_of_the_first_is_not_one)
{
    write_stuck_plugin("raise(SIGINT); for (;;) { usleep(20000); raise(SIGTERM); }");
    struct result result = motebed("run", "s.yaml", "-o", "a.db", "--engine=inline");
    expect_equal(result.status, 130);
    expect_contains(result.err, "interrupted twice");
    expect_sound("a.db", "interrupted");

    write_stuck_plugin("sigset_t all; sigfillset(&all); sigprocmask(SIG_BLOCK, &all, 0);"
                       "raise(SIGINT); raise(SIGTERM); sigprocmask(SIG_UNBLOCK, &all, 0);");
    result = motebed("run", "s.yaml", "-o", "b.db", "--engine=inline");
    expect_equal(result.status, 130);
    expect(!strstr(result.err, "twice"));
    expect_sound("b.db", "interrupted");
}

static bool is_full(int pipe)
{
    int size = 0;
    return ioctl(pipe, FIONREAD, &size) == 0 && size > fcntl(pipe, F_GETPIPE_SZ) - 4096;
}

TEST(a_signal_ends_a_run_whose_capture_nobody_opens_or_reads)
{
    write_file("s.yaml", "{duration: 1000d, field: {cols: 2, rows: 2}, traffic: {}}");
    expect(mkfifo("pipe", 0600) == 0);
    struct job job = start_motebed("run", "s.yaml", "-o", "a.db", "--pcap=pipe", "--force");
    AWAIT(catches_sigterm(job));
    interrupt(job, SIGTERM);
    expect(!file_exists("a.db"));

    int pipe = open("pipe", O_RDWR | O_CLOEXEC);
    fcntl(pipe, F_SETPIPE_SZ, 4096);
    job = start_motebed("run", "s.yaml", "-o", "a.db", "--pcap=pipe", "--force", "--watchdog=60");
    AWAIT(is_full(pipe));
    await("a.db", "SELECT 1");
    interrupt(job, SIGTERM);
    expect_sound("a.db", "interrupted");
}

TEST(a_signal_ends_endless_sql_and_a_wait_for_input)
{
    succeeded(shell("mv '%s' a.db && mkfifo pipe", run_inline("{duration: 1}")));
    struct job job = start_motebed("query", "a.db", text(ENDLESS_SQL "SELECT max(i) FROM n"));
    AWAIT(has_open(job, "a.db"));
    expect_text(interrupt(job, SIGTERM).err, "interrupted\n");

    job = start_motebed("check", "pipe");
    AWAIT(catches_sigterm(job));
    interrupt(job, SIGHUP);

    /* A shell leaves its loop only if the command died of Ctrl-C. */
    job = start_motebed("check", "pipe");
    AWAIT(catches_sigterm(job));
    kill(job.pid, SIGINT);
    int status;
    expect(waitpid(job.pid, &status, 0) == job.pid && WIFSIGNALED(status));
    expect_equal(WTERMSIG(status), SIGINT);
}

TEST(an_interrupted_merge_adds_nothing)
{
    /* The merge copies one run, and hangs in the trigger when it comes to the next. */
    succeeded(shell("cp '%s' a.db && sqlite3 a.db 'CREATE TRIGGER hang AFTER INSERT ON runs"
                    " WHEN new.seed = 3 BEGIN SELECT (" ENDLESS_SQL "SELECT count(*) FROM n); END'",
                    run_inline("{duration: 1}")));
    const char *second = run_inline("{duration: 1, seed: 2}");
    const char *third = run_inline("{duration: 1, seed: 3}");
    struct job job = start_motebed("merge", "-o", "a.db", second, third);
    AWAIT(file_exists("a.db-journal"));
    interrupt(job, SIGTERM);
    expect_text(shell("ls a.db*").out, "a.db\n");
    expect_text(sql("a.db", "SELECT group_concat(seed) FROM runs"), "1");
}

TEST(an_interrupted_report_ends_gnuplot)
{
    const char *database = run_inline("{duration: 1}");
    expect(chmod(write_file("gnuplot", "#!/bin/sh\n: >stuck; exec sleep 1000\n"), 0700) == 0);
    setenv("PATH", text(".:%s", getenv("PATH")), true);
    struct job job = start_motebed("report", database, "-o", "a.html");
    AWAIT(file_exists("stuck"));
    AWAIT(*shell("grep 'State:.S' /proc/%d/status", job.pid).out);
    interrupt(job, SIGTERM);
    expect_text(shell("ls a.html*").out, "");
}

TEST(an_interrupted_reproduce_ends_its_workers)
{
    struct job job = start_motebed("reproduce", "greedy", "--jobs=1", "--seeds=1..500");
    pid_t *workers;
    AWAIT(children_of(job, &workers) > 0);
    interrupt(job, SIGINT);
}

TEST(the_watchdog_names_an_inline_node_that_loops_or_blocks)
{
    static const char *const hangs[] = {"for (;;) {}", "for (;;) pause();"};
    for (size_t i = 0; i < COUNT_OF(hangs); i++) {
        write_stuck_plugin(hangs[i]);
        struct result result =
            motebed("run", "s.yaml", "-o", "a.db", "--force", "--engine=inline", "--watchdog=0.5");
        expect_equal(result.status, 1);
        expect_contains(result.err, "node 2 hung (no answer in 0.5 s) at 1.500 s");
        expect_contains(sql("a.db", "SELECT message FROM runs"), "node 2 hung");
        expect_sound("a.db", "failed");
    }
}

TEST(a_sweep_goes_on_past_a_run_that_hangs)
{
    write_stuck_plugin("for (;;) {}");
    struct result result = motebed("sweep", "s.yaml", "-o", "a.db", "--watchdog=0.5", "--jobs=1",
                                   "--vary=storage.stick=1,0");
    expect_equal(result.status, 1);
    expect_contains(result.err, "failed: node 2 hung (no answer in 0.5 s) at 1.500 s");
    expect_text(sql("a.db", "SELECT status FROM runs ORDER BY id"), "failed\nfinished");
}

TEST(a_suspension_in_the_middle_of_a_turn_does_not_trip_the_watchdog)
{
    write_stuck_plugin("raise(SIGSTOP);");
    struct job job =
        start_motebed("run", "s.yaml", "-o", "a.db", "--engine=inline", "--watchdog=0.5");
    expect(await_stop(job));
    usleep(900000);
    kill(job.pid, SIGCONT);
    succeeded(job_wait(job));
}

TEST(a_debugger_does_not_trip_the_watchdog)
{
    write_stuck_plugin("for (int i = 0; i < 90; i++) usleep(10000);");
    setenv("ASAN_OPTIONS", "detect_leaks=0", true); /* which cannot work under a debugger */
    struct result result = shell("gdb -batch -ex run --args '%s' run s.yaml -o a.db "
                                 "--engine=inline --watchdog=0.3",
                                 motebed_path());
    expect_contains(result.out, "exited normally");

    write_stuck_plugin("");
    struct job job = start_motebed("run", "s.yaml", "-o", "b.db", "--paused", "--watchdog=1");
    await("b.db", "SELECT paused FROM runs");
    pid_t node = (pid_t)sql_number("b.db", "SELECT pid FROM nodes WHERE id = 2");
    /* PTRACE_ATTACH would send a SIGSTOP, which can outlast it in a node that is just starting. */
    expect(ptrace(PTRACE_SEIZE, node, NULL, NULL) == 0 &&
           ptrace(PTRACE_INTERRUPT, node, NULL, NULL) == 0 && waitpid(node, NULL, 0) == node);
    succeeded(motebed("resume", "b.db"));
    usleep(1600000);
    expect(ptrace(PTRACE_DETACH, node, NULL, NULL) == 0);
    succeeded(job_wait(job));
}

static struct result with_little_memory(const char *arguments)
{
#ifdef __SANITIZE_ADDRESS__
    skip_case("AddressSanitizer cannot run under ulimit -v");
#endif
    struct result result = shell("ulimit -v 100000; exec '%s' %s", motebed_path(), arguments);
    expect(result.status == 1, "exit status %d: %s", result.status, result.err);
    expect_contains(result.err, "out of memory");
    return result;
}

TEST(a_run_that_is_out_of_memory_says_so_and_records_it)
{
    write_file("s.yaml", endless_queue);
    with_little_memory("run s.yaml -o a.db --engine=inline");
    expect_sound("a.db", "failed");
    expect_text(sql("a.db", "SELECT message FROM runs"), "out of memory");

    with_little_memory("sweep s.yaml -o b.db --jobs=1 --vary=duration=600s,1ms");
    expect_text(sql("b.db", "SELECT status, message FROM runs ORDER BY id"),
                "failed|out of memory\nfinished|");

    write_stuck_plugin("for (;;) motebed_count(n, \"again\", 1);");
    expect_contains(with_little_memory("run s.yaml -o c.db --watchdog=60").err,
                    "ran out of memory at 1.500 s");
    expect_sound("c.db", "failed");
}

TEST(so_does_a_library_that_is_out_of_memory)
{
    with_little_memory(text("query '%s' 'SELECT length(randomblob(5e8))'", run_inline("{}")));

    /* The file and its decoded text fit. libyaml's copies of the name do not. */
    succeeded(shell("{ printf 'name: '; head -c 15000000 /dev/zero | tr '\\0' a; } >big.yaml"));
    with_little_memory("check big.yaml");
}
