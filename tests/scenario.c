#include "tests/support/program.h"

static struct value *settings_of(struct result result)
{
    return value_find(parse_json(succeeded(result)), "settings");
}

TEST(mistakes_name_their_line_and_cause_and_spare_the_output)
{
    static const char *const mistakes[][2] = {
        {"radio:\n  rnage: 5", "s.yaml:2: radio.rnage: unknown key; did you mean radio.range?"},
        {"zzzzzz: 1", "s.yaml:1: zzzzzz: unknown key; the keys here include name, seed"},
        {"seed: 1\nname: a\nseed: 2", "s.yaml:3: seed: duplicate key; line 1 has it too"},
        {"\nradio: {loss: 1.5}", "s.yaml:2: radio.loss: expected a number from 0 to 1"},
        {"radio: {range: 0}", "radio.range: expected a number above 0"},
        {"radio: {range: .nan}", "but found \".nan\""},
        {"radio: [1]", "radio: expected a map of keys, but found a list"},
        {"radio: {interference_range: 3}", "less than radio.range"},
        {"duration: 5m", "the units are us, ms, s, min, h and d"},
        {"seed: -1", "seed: expected a whole number of at least 0"},
        {"field: {cols: 2.5}", "field.cols: expected a whole number"},
        {"field: {cols: 300, rows: 300}", "limit of 65533 nodes"},
        {"field: {layout: uniform, nodes: 5, density: 5}", "has both nodes and density"},
        {"field: {layout: uniform, density: 1e9}", "field.density gives"},
        {"field: {layout: file}", "field.path is missing"},
        {"\nfield: {layout: file, path: nope.csv}", "s.yaml:2: cannot read nope.csv: No such file"},
        {"storage: {scheme: gredy}", "did you mean greedy?"},
        {"storage: {scheme: greedy, replicas: 0}",
         "storage.replicas: expected a whole number from 1"},
        {"storage: {scheme: local, replicas: many}", "storage.replicas: expected"},
        {"memory: {items: 1, bytes: 1}", "memory has both items and bytes"},
        {"apps:\n- {}\n- {period: [4s, 1s]}",
         "s.yaml:3: apps[1].period: the lower end must come first"},
        {"apps: [{period: 1s, mean_period: 1s}]", "has both period and mean_period"},
        {"apps: [{period: [1.1, 1.9], step: 1}]", "no multiple of step"},
        {"apps: [{tick: 1s}]", "apps[0].tick goes with probability"},
        {"apps: [{name: a}, {name: a}]", "apps[0] is called \"a\" too"},
        {"apps: [{producers: 81}]", "the field has only 80 sensors"},
        {"apps: [{nodes: [0]}]", "apps[0].nodes[0]: there is no node 0"},
        {"faults:\n- at: 1\n  kill:\n  - 81", "s.yaml:4: faults[0].kill[0]: there is no node 81"},
        {"faults: [{at: 1}]",
         "faults[0] needs one of bomb, kill, share, fire, churn, jam or corrupt"},
        {"faults: [{kill: 1}]", "faults[0].at is missing"},
        {"faults: [{at: 1, bomb: {x: 1, y: 1}}]", "needs one of side or radius"},
        {"radio:\n\trange: 5", "s.yaml:2: YAML is indented with spaces"},
        {"radio: {range: 5\nseed: 1", "not valid YAML"},
        {"seed: 1\n---\nseed: 2", "a second YAML document"},
        {"seed: *a", "*a has no &a before it"},
        {"a: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nested deeper than the limit"},
        {"", "the file is empty"},
        {"just words", "this is no scenario"},
    };
    write_file("old.db", "precious");
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        write_file("s.yaml", mistakes[i][0]);
        expect_refusal(motebed("run", "s.yaml", "-o", "old.db", "--force"), mistakes[i][1]);
    }
    expect_text(read_file("old.db"), "precious");
    expect_refusal(motebed("run", "missing.yaml"), "cannot read missing.yaml");
    expect(!file_exists("results"));
}

TEST(set_reaches_every_kind_of_place)
{
    write_file("s.yaml", "memory: {items: 5}\nradio: {loss: 0.5}\n"
                         "apps: [&a {name: a, period: 2s, step: 1s}, *a]");
    struct value *settings = settings_of(motebed(
        "check", "s.yaml", "--json", "--seed", "7", "--set", "radio.loss=null", "--set",
        "apps[1].name=b", "--set", "apps.b.mean_period=3s", "--set", "apps.2.size=9", "--set",
        "memory.bytes=64", "--set=faults=[{at: 1, kill: 3}]", "--set", "traffic.payload=9"));
    const struct value *apps = value_find(settings, "apps");
    expect_text(value_text(settings, "seed"), "7");
    expect_text(value_text(settings, "radio.loss"), "0");
    expect(value_is(value_at(apps, 0), "name", "a") && value_find(value_at(apps, 0), "period"));
    expect(value_is(value_at(apps, 1), "mean_period", "3") &&
           !value_find(value_at(apps, 1), "period"));
    expect(value_is(value_at(apps, 2), "size", "9"));
    expect(value_is(settings, "memory.bytes", "64") && !value_find(settings, "memory.items"));
    expect(value_count(value_find(settings, "faults")) == 1);
    expect_text(value_text(settings, "traffic.payload"), "9");

    expect_refusal(motebed("check", "s.yaml", "--set", "radio.rnage=5"),
                   "--set radio.rnage=5: radio.rnage: unknown key; did you mean radio.range?");
    expect_refusal(motebed("check", "s.yaml", "--set", "radio"), "expected KEY=VALUE");
    expect_refusal(motebed("check", "s.yaml", "--set", "apps.5.size=1"), "no element \"5\"");
    expect_refusal(motebed("check", "s.yaml", "--set", "radio.loss.x=1"), "has no keys");
}

TEST(a_key_of_another_choice_is_a_warning)
{
    struct result result =
        motebed("check", write_file("s.yaml", "storage: {scheme: greedy, replicas: 2}"), "--set",
                "storage.scheme=local");
    expect(!strstr(succeeded(result), "replicas"));
    expect_contains(result.err, "s.yaml:1: storage.replicas has no effect with scheme: local");
}

TEST(the_resolved_scenario_runs_again_to_the_same_results)
{
    const char *first =
        run_inline(read_file(text("%s/configs/examples/greedy-bomb.yaml", source_root)));
    expect_same_results(first, run_inline(sql(first, "SELECT scenario FROM runs")));
}

TEST(paths_start_at_the_scenario)
{
    succeeded(shell("mkdir 'a b'"));
    write_file("a b/p.txt", "1 0 0\n2 1 0\n");
    write_file("a b/s.json",
               "\xef\xbb\xbf{\"field\":\r\n{\"layout\": \"file\", \"path\": \"p.txt\"}}\r\n");
    expect_text(
        value_text(parse_json(succeeded(motebed("check", "a b/s.json", "--json"))), "links"), "1");
}

TEST(every_scenario_in_configs_is_valid)
{
    expect_contains(
        succeeded(shell("for file in '%s'/configs/examples/*.yaml '%s'/configs/bench/*.yaml; do "
                        "'%s' check \"$file\" || exit 1; done",
                        source_root, source_root, motebed_path())),
        "\"demo\"");
}

TEST(the_reference_page_is_what_the_program_prints)
{
    expect(strcmp(succeeded(motebed("keys")),
                  read_file(text("%s/docs/scenario-keys.md", source_root))) == 0,
           "run `make docs`");
}

TEST(a_merge_key_adds_the_keys_that_a_map_lacks)
{
    write_file("s.yaml",
               "apps:\n - &a {name: a, size: 3, count: 4}\n - &b {size: 5, <<: *a, name: b}\n"
               " - {<<: [{count: 6}, *b], name: c}\n");
    const struct value *apps = value_find(
        parse_json(succeeded(motebed("check", "s.yaml", "--json", "--set", "apps.a.count=9"))),
        "settings.apps");
    struct buffer found = {test_pool};
    for (size_t i = 0; i < apps->count; i++)
        buffer_printf(&found, "%s%s%s ", value_text(value_at(apps, i), "name"),
                      value_text(value_at(apps, i), "size"),
                      value_text(value_at(apps, i), "count"));
    expect_text(buffer_text(&found), "a39 b54 c56 ");
    expect_refusal(motebed("check", write_file("s.yaml", "seed: 1\n<<: 2\n")),
                   "s.yaml:2: << merges a map");
    expect_refusal(motebed("check", write_file("s.yaml", "'<<': {seed: 1}")), "<<: unknown key");
}
