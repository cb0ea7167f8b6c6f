/* A mistake in a C plugin gets one message in both engines, and never takes the broker down. */
#include "tests/support/plugins.h"

#define SCENARIO                                                                                   \
    "{field: {cols: 2, rows: 1}, apps: {nodes: 2, start: 5, period: 1, count: 2}, collect: {at: "  \
    "20}, storage: {plugin: mine.so}}"

/* `code` is the hook `sensed`, in which `c` is a copy of the item `i`. */
static void build(const char *code, const char *members)
{
    build_plugin(text("#include <stdlib.h>\n#define M(...) &(struct motebed_message){__VA_ARGS__}\n"
                      "typedef struct motebed_node *N; typedef const struct motebed_message *Q;"
                      "static void sensed(N n, const struct motebed_item *i) {"
                      "  struct motebed_item c = *i; %s; }"
                      "static void keep(N n, Q m) { motebed_store(n, m->item, 2, 1); }"
                      "static void again(N n, Q m) { motebed_route(n, motebed_self(n), m); }"
                      "static void spin(N n, int number) { motebed_start_timer(n, 0, 0); }"
                      "static int64_t bad(struct motebed_world *w, Q q) { while (q->type) {} "
                      "return q->item->id; }"
                      "static void told(N n, Q m, int64_t answer) {}"
                      "static void wild(struct motebed_scenario *s) { abort(); }"
                      "static void tick(N n, int number) {}"
                      "static void late(N n) { motebed_flood(n, M(1)); }"
                      "static bool narrow(N n, const struct motebed_query *q) {"
                      "  struct motebed_query c = *q; c.key++; return motebed_answer(n, &c, 0); }"
                      "static const struct motebed_setting s[] = {{\"shift\", MOTEBED_NUMBER, "
                      "\"1\"}, {0}};"
                      "const struct motebed_scheme motebed_scheme = {MOTEBED_SCHEME_VERSION, "
                      "\"mine\", s, .sensed = sensed, %s};",
                      code, members));
}

static void expect_mistakes(const char *const cases[][3], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        test_context = cases[i][0];
        build(cases[i][0], cases[i][1]);
        const char *message = mistake_in(SCENARIO);
        expect_contains(message, "scheme mine, node ");
        expect_contains(message, cases[i][2]);
    }
}

TEST(an_item_that_was_not_sensed_so_is_refused)
{
    static const char *const cases[][3] = {
        {"c.id += 7; motebed_store(n, &c, 1, 0)", "", "motebed_store: item 2000000008 is unknown"},
        {"c.data = (uint8_t *)\"12345678\"; motebed_flood(n, M(0, &c))", "",
         "motebed_flood: item 2000000001 has had its bytes changed"},
        {"*(uint8_t *)i->data ^= 1; motebed_store(n, i, 1, 0)", "", "its bytes changed"},
        {"c.key = 9; motebed_deliver(n, 0, &c)", "", "`key` or `created_us` changed"},
        {"c.fragment = 3; motebed_store(n, &c, 1, 0)", "", "none that motebed has made"},
        {"motebed_send(n, 1, M(1))", ".received = keep", "node 1, at 5."},
        {"c = motebed_encode(n, i, 0); c.size--; motebed_store(n, &c, 1, 0)",
         ".traits = MOTEBED_CODEWORDS", "the codeword has been changed"},
        {"motebed_encode(n, i, 0)", ".traits = MOTEBED_CODEWORDS", "from this source already"},
        {"motebed_encode(n, i, 0); motebed_encode(n, i, 1)", ".traits = MOTEBED_CODEWORDS",
         "in another generation already"},
        {"", ".asked = narrow", "the query is none that `asked` was given"},
    };
    expect_mistakes(cases, COUNT_OF(cases));
    expect_no_rows("apart.db", "SELECT * FROM copies");
}

TEST(a_call_that_breaks_a_rule_says_what_to_change)
{
    static const char *const cases[][3] = {
        {"motebed_setting(n, \"shfit\")", "", "no setting \"shfit\"; did you mean \"shift\"?"},
        {"motebed_setting_text(n, \"shift\")", "", "is no text; use motebed_setting"},
        {"motebed_start_timer(n, 8, 1)", ".timer = tick", "there is no timer 8; use 0 to 7"},
        {"motebed_start_timer(n, 0, -1)", ".timer = tick", "-1 microseconds is out of range"},
        {"motebed_route(n, motebed_self(n), M(1))", "", "set the scheme's `.routes` to true"},
        {"motebed_send(n, 1, M(1, 0, \"\", 2000))", "", "2000 bytes of data; send at most 1024"},
        {"motebed_store(n, i, 0, 0)", "", "`ordinal` counts from 1"},
        {"motebed_count(n, \"items.sensed\", 1)", "", "use \"mine.sensed\""},
        {"motebed_energy(n)", "", "add MOTEBED_ENERGY"},
        {"motebed_roster(n, 0)", "", "say so in the scheme's `knows`"},
        {"motebed_reply(n, M(1))", "", "only from the hook `requested`"},
        {"motebed_send(n, MOTEBED_BROADCAST, M(0, i, .quiet = true))", ".received = keep",
         "the hook for a quiet message may only"},
        {"", ".finish = late", "at 60.000000 s: motebed_flood: the run is over"},
        {"motebed_route(n, motebed_self(n), M(1))", ".routes = true, .received = again",
         "200 hooks have run within one another"},
        {"*(int *)motebed_state(n) = 1", "", "set the scheme's `state_size`"},
        {"motebed_start_timer(n, 0, 0)", ".timer = spin", "without any time passing"},
        {"motebed_fail(n, \"%d is odd\", 3)", "", "s: 3 is odd"},
    };
    expect_mistakes(cases, COUNT_OF(cases));
}

TEST(a_crash_is_reported_with_its_node_and_time_in_both_engines)
{
    static const char *const crashes[] = {"*(volatile int *)0 = 1", "abort()", "sensed(n, i)"};
    write_file("s.yaml", SCENARIO);
    for (size_t i = 0; i < 2 * COUNT_OF(crashes); i++) {
        build(crashes[i / 2], "");
        struct result result = motebed("run", "s.yaml", "-o", "s.db", "--force", "--engine",
                                       i % 2 ? "inline" : "process");
        expect_equal(result.status, 1);
        expect_contains(result.err, "in the scheme mine; rerun");
        expect_text(
            sql("s.db", "SELECT status, message GLOB 'node 2 *crashed * at 5.* s *' FROM runs"),
            "failed|1");
    }
}

TEST(a_crash_or_hang_in_the_brokers_own_hooks_is_reported_too)
{
    write_file("s.yaml", SCENARIO);
    for (int i = 0; i < 4; i++) {
        build(text("motebed_consult(n, M(%d))", i / 2),
              ".knows = \"all\", .oracle = bad, .answered = told");
        struct result result = motebed("run", "s.yaml", "-o", "s.db", "--force", "--watchdog",
                                       "500ms", "--engine", i % 2 ? "inline" : "process");
        expect_equal(result.status, 1);
        expect_contains(result.err, text("the oracle of node 2 %s", i / 2 ? "hung" : "crashed"));
    }
    build("", ".check = wild");
    expect_contains(motebed("check", "s.yaml").err, "`check` crashed with SIGABRT");
}

TEST(what_a_plugin_prints_stays_out_of_the_results)
{
    build("extern int puts(const char *); puts(\"noise\")", "");
    struct result result =
        motebed("run", write_file("s.yaml", SCENARIO), "-o", "s.db", "--engine=inline", "--json");
    expect(!strstr(succeeded(result), "noise") && parse_json(result.out));
    expect_contains(result.err, "noise");
}

TEST(a_scheme_can_refuse_a_scenario)
{
    build_plugin("static void sensed(struct motebed_node *n, const struct motebed_item *i) {}"
                 "static void check(struct motebed_scenario *s) {"
                 "  if (motebed_scenario_number(s, \"apps.0.size\") > 8)"
                 "    motebed_refuse(s, \"apps.0.size\", \"at most %d\", 8);"
                 "  if (motebed_scenario_number(s, \"apps\") > 1)"
                 "    motebed_scenario_text(s, \"radio.modle\"); }"
                 "const struct motebed_scheme motebed_scheme = {MOTEBED_SCHEME_VERSION, \"mine\","
                 "  .sensed = sensed, .check = check, .knows = \"the future\"};");
    write_file("s.yaml", "storage: {plugin: mine.so}\napps:\n  - size: 9");
    expect_refusal(motebed("check", "s.yaml"), "s.yaml:3: scheme mine: apps.0.size: at most 8");
    expect_refusal(motebed("check", "s.yaml", "--set", "apps=[{}, {}]"),
                   "asks for \"radio.modle\", which is no key");
    struct result result = motebed("check", "s.yaml", "--set", "apps={size: 8}");
    expect_contains(succeeded(result), "\"scheme\": \"mine\"");
    expect_contains(result.err, "knowledge that a real sensor would lack: the future");
}
