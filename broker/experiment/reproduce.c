#include "broker/experiment/reproduce.h"

#include "broker/experiment/agreement.h"
#include "lib/results/rows.h"

/* Averages the samples within each run and then over the seeds, applies the claim's `across` query
 * if it has one, and sets the outcome's mean and ci95. `over_seeds` is MEAN or STRICT_MEAN. */
static bool average_samples(struct pool *pool, const struct claim *claim,
                            const struct value *samples, const char *over_seeds,
                            struct value *outcome, struct error *error)
{
    struct query_result answer;
    if (!samples_ask(pool, claim, samples, over_seeds, "SELECT value, ci95 FROM means", &answer,
                     error))
        return false;
    if (answer.rows->count > 1)
        value_set(pool, outcome, "problem",
                  value_new_text(pool, "`across` gave several rows, and must give one"));
    if (answer.rows->count == 1) {
        const struct value *row = value_at(answer.rows, 0);
        value_set(pool, outcome, "mean", value_at(row, 0));
        if (row_cell(row, "ci95"))
            value_set(pool, outcome, "ci95", row_cell(row, "ci95"));
    }
    return true;
}

static struct value *describe(const struct reproduction *reproduction, const struct claim *claim)
{
    static const char *const keys[] = {"about", "paper",   "reference", "accept",  "runs",
                                       "seeds", "mean",    "ci95",      "verdict", "explanation",
                                       "note",  "problem", "oracle",    "analysis"};
    struct pool *pool = reproduction->pool;
    struct value *outcome = value_new(pool, VALUE_MAP);
    value_set(pool, outcome, "name", value_new_text(pool, claim->name));
    value_set(pool, outcome, "group", value_find(claim->group, "name"));
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        struct value *given = row_cell(claim->settings, keys[i]);
        value_set(pool, outcome, keys[i], given ? given : value_new(pool, VALUE_NULL));
    }
    value_set(pool, outcome, "accept",
              value_new_text(pool, claim->accept ? claim->accept->text : NULL));
    value_set(pool, outcome, "runs",
              value_new_whole(pool, (int64_t)reproduction_runs_of(reproduction, claim)));
    value_set(pool, outcome, "seeds",
              value_new_whole(pool, (int64_t)reproduction_seeds_of(reproduction, claim)));
    agreement_describe(pool, claim, outcome);
    bool own_seeds =
        !claim->design || (!reproduction->options->seeds &&
                           reproduction_seeds_of(reproduction, claim) == claim->design->seed_count);
    value_set(pool, outcome, "own_seeds", value_new_flag(pool, own_seeds));
    return outcome;
}

static const char *verdict_of(struct pool *pool, const struct claim *claim, struct value *outcome)
{
    const struct value *mean = value_find(outcome, "mean");
    if (mean->kind == VALUE_NULL && value_find(outcome, "problem")->kind == VALUE_NULL)
        value_set(pool, outcome, "problem",
                  value_new_text(pool, "there is no value: a run gave none"));
    if (value_find(outcome, "problem")->kind != VALUE_NULL)
        return "fails";
    if (!claim->accept)
        return "reported";
    if (band_holds(claim->accept, mean))
        return "reproduces";
    if (!claim->expected_instead || !band_holds(claim->expected_instead, mean))
        return "fails";
    value_set(pool, outcome, "explanation", value_find(claim->settings, "differs.because"));
    return "differs as explained";
}

/* If runs without a value leave the claim without a figure, this shows the figure of the others.
 * The claim still fails. */
static bool average_the_rest(struct pool *pool, const struct claim *claim,
                             const struct value *samples, struct value *outcome,
                             struct error *error)
{
    int64_t counted = value_whole(outcome, "runs_with_value");
    int64_t runs = value_whole(outcome, "runs");
    if (value_find(outcome, "mean")->kind != VALUE_NULL || counted == 0 || counted == runs)
        return true;
    value_set(pool, outcome, "problem",
              value_new_text(pool, pool_printf(pool, "only %lld of %lld runs gave a value",
                                               (long long)counted, (long long)runs)));
    return average_samples(pool, claim, samples, MEAN, outcome, error);
}

static void judge(const struct reproduction *reproduction, size_t index, struct value *outcome)
{
    struct pool *pool = reproduction->pool;
    const struct claim *claim = reproduction->claims[index];
    struct samples samples = reproduction_samples(reproduction, index);
    const char *problem = samples.failure;
    value_set(pool, outcome, "runs_with_value", value_new_whole(pool, samples.runs_with_value));

    struct error error;
    if (!problem && !(average_samples(pool, claim, samples.rows, STRICT_MEAN, outcome, &error) &&
                      average_the_rest(pool, claim, samples.rows, outcome, &error)))
        problem = pool_printf(pool, "%s", error.message);
    if (problem)
        value_set(pool, outcome, "problem", value_new_text(pool, problem));
    value_set(pool, outcome, "verdict", value_new_text(pool, verdict_of(pool, claim, outcome)));
    agreement_record(pool, claim, outcome);
}

/* Tries the `across` query on an empty sample, so that an error in it is reported before any
 * run. */
static bool try_across(struct pool *pool, const struct claim *claim, struct error *error)
{
    return average_samples(pool, claim, samples_blank(pool, claim), STRICT_MEAN,
                           value_new(pool, VALUE_MAP), error);
}

struct value *reproduce(struct claims *claims, struct claim *const *chosen, size_t count,
                        const struct reproduce_options *options, struct error *error)
{
    struct pool *pool = claims->pool;
    for (size_t i = 0; i < count; i++)
        if (!claim_prepare(claims, chosen[i], options->seeds, error) ||
            !try_across(pool, chosen[i], error))
            return NULL;
    struct reproduction reproduction = {
        .pool = pool, .claims = chosen, .claim_count = count, .options = options};
    if (!reproduction_run(&reproduction, error))
        return NULL;

    struct value *outcomes = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < count; i++) {
        struct value *outcome = value_append(pool, outcomes, describe(&reproduction, chosen[i]));
        if (!options->dry)
            judge(&reproduction, i, outcome);
    }
    return outcomes;
}
