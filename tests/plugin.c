/* Installation, and schemes from outside the tree. */
#include "tests/support/plugins.h"

#include <stdlib.h>
#include <unistd.h>

static void install(void)
{
    const char *prefix = text("%s/prefix", getcwd((char[4096]){0}, 4096));
    succeeded(shell("cd '%s' && scripts/install.sh install '' '%s' '%s'", source_root, prefix,
                    build_root));
    setenv("PATH", text("%s/bin:%s", prefix, getenv("PATH")), true);
    setenv("PKG_CONFIG_PATH", text("%s/share/pkgconfig", prefix), true);
}

TEST(the_tutorial_runs_as_it_is_written)
{
    install();
    const char *page = text("%s/docs/plugins.md", source_root);
    write_file("faraway.c", code_blocks(page, "c"));
    write_file("faraway.yaml", code_blocks(page, "yaml"));
    write_file("faraway.py", code_blocks(page, "python"));
    expect_text(read_file("faraway.py"),
                read_file("prefix/share/motebed/examples/plugin/faraway.py"));
    expect_text(read_file("faraway.c"),
                read_file("prefix/share/motebed/examples/plugin/faraway.c"));
    expect_text(read_file("faraway.yaml"),
                read_file("prefix/share/motebed/examples/plugin/faraway.yaml"));

    struct result result = job_wait(job_start(WORDS("sh", "-ec", code_blocks(page, "sh"))));
    expect_contains(succeeded(result), "Breakpoint 1, received");
    expect_contains(result.out, "Breakpoint 1, sensed");
    expect_contains(result.err, "node 1: my twin is at (55, 45)");
    expect_equal(metric("faraway.db", "faraway.twins"), metric("faraway.db", "items.sensed"));
    expect_equal(metric("faraway.db", "items.destroyed"), 0);
    expect(metric("faraway.db", "retrieve.share") > 0.95);
    expect_same_results("faraway.db", "live.db");
    expect_text(sql("python.db", "SELECT digest FROM runs"),
                sql("faraway.db", "SELECT digest FROM runs"));
    expect_refusal(motebed("replay", "faraway.db", "-o", "no.db"), "--plugin");
    expect_refusal(motebed("check", "faraway.yaml", "--set", "storage.shift=2"),
                   "storage.shift: expected a number from 0 to 1");
}

TEST(every_service_works_in_both_engines)
{
    build_plugin(
        "static void start(struct motebed_node *n) {"
        "  motebed_start_timer(n, 3, (int64_t)motebed_setting(n, \"hand_over\"));"
        "  motebed_start_timer(n, 4, 1); motebed_stop_timer(n, 4); }"
        "static void sensed(struct motebed_node *n, const struct motebed_item *i) {"
        "  motebed_store(n, i, 1, 0); motebed_send(n, MOTEBED_BROADCAST, &(struct "
        "motebed_message){1, i}); }"
        "static void timer(struct motebed_node *n, int number) {"
        "  struct motebed_place near[8]; struct motebed_item i; int64_t last = 0;"
        "  motebed_observe(n, \"neighbours\", number, motebed_neighbours(n, near, 8));"
        "  if (motebed_self(n).id != 1) return;"
        "  for (; motebed_next(n, last, &i); last = i.id) motebed_count(n, \"walked\", "
        "motebed_find(n, i.id, &i));"
        "  motebed_send(n, 99, &(struct motebed_message){2, &i});"
        "  motebed_flood(n, &(struct motebed_message){3, NULL, motebed_setting_text(n, \"word\"), "
        "3});"
        "  motebed_release(n, last, \"given away\"); }"
        "static void received(struct motebed_node *n, const struct motebed_message *m) {"
        "  if (m->type == 1) motebed_store(n, m->item, 2, m->hops);"
        "  else if (m->origin == 1) motebed_count(n, m->data, 1); }"
        "static void failed(struct motebed_node *n, uint16_t to, const struct motebed_message *m) {"
        "  motebed_count(n, \"failed\", to * m->type); }"
        "static const struct motebed_setting settings[] = {{\"hand_over\", MOTEBED_TIME, \"20s\"}, "
        "{\"word\", MOTEBED_TEXT}, {0}};"
        "const struct motebed_scheme motebed_scheme = {MOTEBED_SCHEME_VERSION, \"mine\", settings, "
        "0, true, true,"
        "  start, sensed, received, failed, timer};");
    const char *database =
        run_in_both_engines("{field: {cols: 4, rows: 1}, radio: {model: ideal}, apps: {nodes: 1, "
                            "count: 5}, collect: {at: 30, from: 4},"
                            " storage: {scheme: mine, plugin: mine.so, word: hi, coding: {n: 2, m: "
                            "2, assign: distinct}}}");
    expect_text(sql(database, "SELECT group_concat(subject || ':' || value) FROM observations "
                              "WHERE name NOT GLOB 'query.*'"),
                "3:1,3:2,3:2,3:1");
    expect_text(
        sql(database,
            "SELECT group_concat(value) FROM metrics WHERE name IN ('failed', 'hi', 'walked')"),
        "198,3,5");
    expect_text(sql(database, "SELECT count(*) FROM copies WHERE cause = 'given away'"), "1");
    expect_equal(metric(database, "items.retrieved"), 4);
}

TEST(a_plugin_that_does_not_fit_is_refused)
{
    write_file("s.yaml", "storage:\n  scheme: mine\n  plugin: mine.so");
    expect_refusal(motebed("check", "s.yaml"), "s.yaml:3: cannot read mine.so");
    write_file("mine.so", "words");
    expect_refusal(motebed("check", "s.yaml"), "s.yaml:3: cannot load the plugin");
    build_plugin("int nothing;");
    expect_refusal(motebed("check", "s.yaml"), "undefined symbol: motebed_scheme");
    build_plugin("const struct motebed_scheme motebed_scheme = {MOTEBED_SCHEME_VERSION + 1};");
    expect_refusal(motebed("check", "s.yaml"), "built for version 3 of the interface");
    build_plugin(
        "const struct motebed_scheme motebed_scheme = {MOTEBED_SCHEME_VERSION, \"mine\"};");
    expect_refusal(motebed("check", "s.yaml"), "needs a `name` and a `sensed`");
}

TEST(a_new_scheme_runs_at_once_and_passes_its_trials)
{
    install();
    succeeded(shell("motebed new first && motebed new second --python"));
    succeeded(shell("motebed run first.yaml -o first.db && "
                    "motebed run second.yaml -o second.db --engine inline"));
    expect(metric("first.db", "retrieve.reachable_share") > 0.99);
    expect_equal(metric("second.db", "frames.sent"), metric("first.db", "frames.sent"));
    expect_contains(succeeded(motebed("try", "first.so")), "power-cuts ok");
    expect_refusal(motebed("new", "first"), "first.c exists");
    expect_refusal(motebed("new", "../first"), "cannot name a scheme");
    expect_refusal(motebed("new", "ght"), "is a scheme of motebed's");
}

TEST(trials_say_what_a_scheme_gets_wrong)
{
    build_plugin(
        "static int shared;"
        "static void sensed(struct motebed_node *n, const struct motebed_item *i) {"
        "  if (motebed_facts(n)->restarts) motebed_stop_timer(n, 8);"
        "  if (++shared % 2) motebed_store(n, i, 1, 0); else motebed_drop(n, i, \"odd\"); }"
        "const struct motebed_scheme motebed_scheme = {MOTEBED_SCHEME_VERSION, \"mine\","
        "  .sensed = sensed};");
    struct result result = motebed("try", "mine.so", "-o", "kept");
    expect_equal(result.status, 1);
    expect_contains(result.out, "grid: the engines differ");
    expect_contains(result.out, "the commonest reason is \"odd\"");
    expect_contains(result.out, "power-cuts: scheme mine, node ");
    expect_contains(motebed("run", "kept/power-cuts.yaml", "-o", "again.db").err, "no timer 8");
    expect(metric("kept/grid-inline.db", "drops.odd") > 0);
}

TEST(installing_brings_help_and_uninstalling_leaves_no_file)
{
    install();
    expect_contains(read_file("prefix/share/man/man1/motebed.1"),
                    ".B \\-\\-engine process|inline\nRun each node as a process");
    const char *complete =
        ". prefix/share/bash-completion/completions/motebed; COMP_WORDS=($1); "
        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
        " _motebed motebed \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo \"${COMPREPLY[*]}\"";
    static const char *const lines[][2] = {{"motebed sum", "summary\n"},
                                           {"motebed run --eng", "--engine\n"},
                                           {"motebed query a.db robu", "robustness\n"},
                                           {"motebed model ep", "epoch\n"}};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        expect_text(
            succeeded(job_wait(job_start(WORDS("bash", "-c", complete, "bash", lines[i][0])))),
            lines[i][1]);
    expect_text(succeeded(shell(
                    "'%s/scripts/install.sh' uninstall '' \"$PWD/prefix\" && find prefix -type f",
                    source_root)),
                "");
}
