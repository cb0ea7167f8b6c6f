#include "broker/experiment/claims.h"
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
    expect_contains(page, "| `t.base` | A |  |  | 10 |  | 4 | reported | nothing | simulation |  "
                          "|\n| `t.x` | a\\|b |");
    expect_contains(page, "- `t.x`: N\n");
    succeeded(judge(claims, "--page=page.md", "t"));
    expect_text(read_file("page.md"), page);
}

static const char *agreement_of(const struct value *outcome)
{
    const char *agrees = value_find(outcome, "agrees_with_paper")->text;
    return text("%s, %s, %s", value_text(outcome, "verdict"), value_text(outcome, "compared_with"),
                !agrees                       ? "not judged"
                : strcmp(agrees, "true") == 0 ? "agrees"
                                              : "disagrees");
}

TEST(agreement_follows_from_the_figure_and_the_paper)
{
    static const char *const cases[][2] = {
        {"paper: 11, accept: {within: 1}", "reproduces, printed, agrees"},
        {"paper: 12, accept: {within: 1}", "fails, printed, disagrees"},
        {"paper: 9, accept: {above: paper}", "reproduces, printed, agrees"},
        {"paper: 11, reference: 10, accept: {within: 1}", "reproduces, reference, agrees"},
        {"paper: 20, reference: 10, accept: {within: 1}", "reproduces, reference, disagrees"},
        {"paper: 10, reference: 20, accept: {within: 1}", "fails, reference, agrees"},
        /* Bands round a corrected value, which exclude the paper's. */
        {"paper: 11, reference: 9, accept: {within: 1}", "reproduces, reference, disagrees"},
        {"paper: 20, accept: {within: 1, of: 10}", "reproduces, printed, disagrees"},
        {"paper: 20, accept: {equals: 10}", "reproduces, printed, disagrees"},
        {"paper: 20, accept: {at_least: 9, at_most: 11}", "reproduces, printed, disagrees"},

        {"paper: many, accept: {above: 5}", "reproduces, statement, agrees"},
        {"paper: few, agrees: {below: 5}", "reported, statement, disagrees"},
        {"paper: 20, reference: 10, agrees: {within: 1}", "reported, reference, disagrees"},
        {"paper: few, reference: 10, accept: {within: 1}", "reproduces, reference, not judged"},
        {"paper: 10, compared_with: target, accept: {within: 1}", "reproduces, target, not judged"},
        {"paper: 10", "reported, printed, not judged"},
        {"paper: 2, accept: {within: 1}, sql: 'SELECT nullif(seed, 3) FROM runs'",
         "fails, printed, not judged"},
    };
    struct buffer claims = {.pool = test_pool};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        buffer_printf(&claims, "- {name: c%zu, like: base, %s}\n", i, cases[i][0]);
    const struct value *outcomes = parse_json(judge(buffer_text(&claims), "--json", "t.c").out);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect(strcmp(agreement_of(value_at(outcomes, i)), cases[i][1]) == 0, "%s: %s", cases[i][0],
               agreement_of(value_at(outcomes, i)));
}

TEST(an_outcome_says_what_it_rests_on_and_why_it_disagrees)
{
    const struct value *miss = outcome_of("paper: 20, agrees: {within: 1}, cause: C, oracle: O");
    expect_text(value_text(miss, "method"), "oracle");
    expect_text(value_text(miss, "oracle"), "O");
    expect_text(value_text(miss, "paper_band"), "20 ± 1");
    expect_text(value_text(miss, "cause"), "C");
    const struct value *hit =
        outcome_of("paper: 10, agrees: {within: 1}, cause: C, oracle: O, analysis: A");
    expect_text(value_text(hit, "method"), "analysis");
    expect(value_find(hit, "cause")->kind == VALUE_NULL);
    expect_text(
        value_text(
            outcome_of(
                "paper: 9, accept: {equals: paper}, differs: {because: B, expect: {above: 9}}"),
            "cause"),
        "B");
}

static const char *const mixed_claims =
    "- {name: hit, like: base, paper: 10, accept: {within: 1}, oracle: A map.}\n"
    "- {name: miss, like: base, about: a|b, paper: 20, reference: 10, accept: {within: 1}, cause: "
    "<C>}\n"
    "- {name: odd, like: base, paper: 30, accept: {within: 1}}\n";

TEST(the_output_opens_with_the_tally_and_the_disagreements)
{
    const char *out = judge(mixed_claims, NULL, NULL).out;
    expect(strstr(out, "Claims: 4. Agree with the paper: 1. Disagree: 2. Not judged against a "
                       "paper: 1. Fail: 1.\n") == out,
           "%s", out);
    expect_contains(out, "- <C>\n  - t.miss: paper 20; motebed 10\n- The cause is not known.\n  - "
                         "t.odd: paper 30; motebed 10\n");
    expect_contains(out, "- t.odd gave 10; its band is 30 ± 1\n");
    expect_contains(out, "- Oracle: A map. (t.hit)\n");
}

TEST(a_page_renewed_in_parts_has_the_tally_of_the_whole)
{
    judge(mixed_claims, "--page=whole.md", NULL);
    judge(mixed_claims, "--page=parts.md", "t.miss");
    expect_contains(read_file("parts.md"), "not in the tally: `t.base`, `t.hit`, `t.odd`.");
    static const char *const rest[] = {"t.odd", "t.hit", "t.base"};
    for (size_t i = 0; i < COUNT_OF(rest); i++)
        judge(mixed_claims, "--page=parts.md", rest[i]);
    const char *page = read_file("parts.md");
    expect_text(page, read_file("whole.md"));
    expect_contains(page, "Claims: 4. Agree with the paper: 1. Disagree: 2.");
    expect_contains(page, "| a reference model | simulation | 1 | 0 | 1 | 0 |\n");
    expect_contains(page, "- \\<C>\n  - `t.miss`: paper 20; motebed 10\n");
}

TEST(rows_without_an_agreement_get_it_from_their_figure)
{
    write_file("page.md", "<!-- `motebed reproduce --page` writes all that follows. -->\n"
                          "| `t.hit` | A | 10 |  | 10.5 ± 0.2 | 10 ± 1 | 4 | reproduces |\n"
                          "| `t.miss` | A | 20 | 10 | 9.5 ± 0.2 | 10 ± 1 | 4 | reproduces |\n");
    succeeded(judge(mixed_claims, "--page=page.md", "t.base"));
    const char *page = read_file("page.md");
    expect_contains(page,
                    "| reproduces | a printed number | simulation with an oracle | yes (10 ± 1) |");
    expect_contains(page, "`t.miss`: paper 20; motebed 9.5 ± 0.2\n");

    write_file("page.md", "<!-- `motebed reproduce --page` writes all that follows. -->\n"
                          "| `t.x` | A | 4/3 |  | 1.33333 | 4/3 ± 1e-9 | 4 | reproduces |\n");
    succeeded(judge("- {name: x, like: base, paper: 4/3, accept: {within: 1e-9}}", "--page=page.md",
                    "t.base"));
    expect_contains(read_file("page.md"), "| yes (4/3 ± 1e-9) |");
}

TEST(a_page_marks_rows_that_ran_on_other_seeds)
{
    succeeded(judge("", "--page=page.md", "--seeds=1..6"));
    expect_contains(read_file("page.md"), "| 6 (not its own) |");
    succeeded(judge("", "--page=page.md", "--quick"));
    expect_contains(read_file("page.md"), "only a trial: 1.");
    succeeded(judge("", "--page=page.md", NULL));
    expect(!strstr(read_file("page.md"), "own"));
}

/* Looks at the last combination that the claim uses. */
static bool gets_an_oracle(const struct claim *claim)
{
    static const char *const oracles[] = {"neighbours", "roster", "links", "oracle"};
    size_t run = claim->design->combination_count - 1;
    while (!claim->covers[run])
        run--;
    struct pool *pool = pool_create();
    struct error error;
    const struct plan *plan = design_plan(pool, claim->design, run, &error);
    expect(plan, "%s", error.message);
    bool given = value_is(plan->scenario.settings, "network.ztree.addresses", "by-id");
    for (size_t i = 0; i < plan->field.count; i++)
        for (size_t j = 0; j < COUNT_OF(oracles); j++)
            given |= value_find(plan->briefings[i].given, oracles[j]) != NULL;
    pool_destroy(pool);
    return given;
}

TEST(every_built_in_claim_declares_its_comparison_and_its_oracles)
{
    struct claims claims = {.pool = test_pool};
    struct error error;
    expect(claims_add_built_in(&claims, &error), "%s", error.message);
    for (struct claim *claim = claims.all; claim < claims.all + claims.count; claim++) {
        expect(claim_prepare(&claims, claim, NULL, &error), "%s", error.message);
        expect(value_find(claim->settings, "compared_with"), "%s", claim->name);
        bool declared = value_find(claim->settings, "oracle");
        expect(declared == (claim->design && gets_an_oracle(claim)), "%s", claim->name);
    }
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
        {"compared_with: printed", "a comparison with the paper needs"},
        {"agrees: {above: 1}", "a comparison with the paper needs"},
        {"paper: lower, agrees: {within: 1}", "the band needs a number"},
        {"paper: 1, compared_with: target, agrees: {above: 1}", "a target has no paper"},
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
