#include "tests/support/program.h"

#include <math.h>
#include <stdlib.h>

/* Two nodes sense once a second, so a run senses twice its duration whatever its seed. */
static struct result judge(const char *claims, const char *option, const char *argument)
{
    write_file("s.yaml", "field: {cols: 2, rows: 1}\napps: {period: 1}\nsweep: {seeds: 1..4, vary: "
                         "{duration: [5, 10, 20]}}");
    write_file("c.yaml", text("name: t\ntitle: T\nsource: S\nquick: 2\nclaims:\n"
                              "- {name: base, about: A, scenario: s.yaml, where: {duration: 5}, "
                              "metric: items.sensed}\n%s",
                              claims));
    return motebed("reproduce", "--claims", "c.yaml", option, argument);
}

static const struct value *outcome_of(const char *keys)
{
    struct result result = judge(text("- {name: x, like: base, %s}", keys), "--json", "t.x");
    expect(result.status < 2, "%s", result.err);
    const struct value *outcome = value_at(parse_json(result.out), 0);
    expect_equal(result.status, value_is(outcome, "verdict", "fails"));
    return outcome;
}

static double number(const struct value *outcome, const char *key)
{
    return strtod(value_text(outcome, key), NULL);
}

TEST(each_kind_of_band_can_hold_and_can_fail)
{
    static const char *const cases[][2] = {
        {"paper: 11", "reported"},
        {"paper: 11, accept: {within: 1}", "reproduces"},
        {"paper: 11, accept: {within: 0.9}", "fails"},
        {"paper: 20, reference: 11, accept: {within: 10%}", "reproduces"},
        {"paper: 20, reference: 11, accept: {within: 10%, of: paper}", "fails"},
        {"paper: 10, accept: {at_least: paper, at_most: 20/2}", "reproduces"},
        {"accept: {above: 10}", "fails"},
        {"accept: {below: 10}", "fails"},
        {"accept: {at_least: 11}", "fails"},
        {"accept: {at_most: 9}", "fails"},
        {"accept: {equals: 10}", "reproduces"},
        {"accept: {equals: 9}, differs: {because: B, expect: {above: 9}}", "differs as explained"},
        {"accept: {equals: 9}, differs: {because: B, expect: {below: 9}}", "fails"},
        {"sql: SELECT 'a b', accept: {equals: a b}", "reproduces"},
        {"sql: SELECT 'a' || seed FROM runs, accept: {equals: a1}", "fails"},
        {"metric: no.such.metric", "fails"},
        {"sql: 'SELECT nullif(seed, 3) FROM runs', accept: {above: 0}", "fails"},
    };
    struct buffer claims = {.pool = test_pool};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        buffer_printf(&claims, "- {name: c%zu, like: base, %s}\n", i, cases[i][0]);
    struct result result = judge(buffer_text(&claims), "--json", "t.c");
    expect_equal(result.status, 1);
    const struct value *outcomes = parse_json(result.out);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect(value_is(value_at(outcomes, i), "verdict", cases[i][1]), "%s", cases[i][0]);
}

TEST(figures_are_means_over_rows_then_seeds_or_what_across_makes)
{
    const struct value *seeds = outcome_of("sql: SELECT seed FROM runs");
    expect_equal(number(seeds, "mean"), 2.5);
    expect_near(number(seeds, "ci95"), 3.18245 * sqrt(5.0 / 3) / 2, 1e-4);
    expect_equal(
        number(outcome_of("sql: 'SELECT nodes.id < 2 OR seed = 1 FROM nodes, runs'"), "mean"),
        5.0 / 8);
    expect_equal(number(outcome_of("query: load, row: {node: 2}, column: x"), "mean"), 15);

    const struct value *ratio =
        outcome_of("where: {duration: [5, 20]}, across: SELECT max(value) / min(value) FROM means");
    expect_equal(number(ratio, "mean"), 4);
    expect_equal(number(ratio, "runs"), 8);
    expect_contains(
        succeeded(judge("- {name: x, like: base, sql: SELECT seed FROM runs}", "--quick", "t.x")),
        " 1.5 ± 6.4 ");
}

TEST(a_model_is_a_figure_or_a_reference)
{
    const char *model = "model: epoch nodes=100 replicas=1 slots=1 epochs=20, result: overwritten";
    const struct value *alone =
        outcome_of(text("scenario: null, where: null, metric: null, %s", model));
    expect_near(number(alone, "mean"), 1 - pow(0.99, 20), 1e-12);
    expect_equal(number(alone, "runs"), 0);
    expect_text(value_text(outcome_of(text("%s, sql: SELECT 0.18, accept: {within: 0.01}", model)),
                           "verdict"),
                "reproduces");
}

TEST(a_page_keeps_the_rows_that_were_not_rerun)
{
    const char *claims = "- {name: x, like: base, about: a|b, note: N}";
    write_file("page.md", "# Mine\n");
    succeeded(judge(claims, "--page=page.md", "t.x"));
    succeeded(judge(claims, "--page=page.md", "t.base"));
    const char *page = read_file("page.md");
    expect_contains(page, "# Mine\n\n<!--");
    expect_contains(page, "| `t.base` | A |  |  | 10 |  | 4 | reported |\n| `t.x` | a\\|b |");
    expect_contains(page, "- `t.x`: N\n");
    succeeded(judge(claims, "--page=page.md", "t"));
    expect_text(read_file("page.md"), page);
}

TEST(mistakes_in_claims_name_their_line)
{
    static const char *const cases[][2] = {
        {"where: null", "the claim covers 3 combinations"},
        {"where: {duration: [5, 6]}", "where: in the scenario's sweep, duration is never 6"},
        {"where: {loss: 1}", "where: the scenario's sweep does not vary loss"},
        {"sql: SELECT absent", "SQL: no such column"},
        {"across: SELECT absent", "samples: no such column"},
        {"query: hops, column: hop", "the query has no column hop"},
        {"scenario: gone.yaml", "cannot read gone.yaml"},
        {"paper: lower, accept: {within: 1}", "the band needs a number"},
        {"accept: {}", "a band is"},
        {"acept: {}", "claims[1].acept: unknown key"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(judge(text("- {name: x, like: base, %s}", cases[i][0]), NULL, NULL),
                       text("c.yaml:7: %s", cases[i][1]));
    expect_refusal(motebed("reproduce", "gredy"), "did you mean greedy?");
}

TEST(the_built_in_claims_are_sound_and_quick_ones_hold)
{
    expect_contains(succeeded(motebed("reproduce", "--list")), "greedy.hops.last");
    expect_contains(succeeded(motebed("reproduce", "--quick", "greedy.robustness.c1.r3",
                                      "greedy.robustness.c3.r3")),
                    "reproduces: 2,");
}
