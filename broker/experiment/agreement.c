#include "broker/experiment/agreement.h"

const struct choice comparisons[] = {
    {"printed", .help = "a printed number"},
    {"statement", .help = "a statement"},
    {"formula", .help = "a formula"},
    {"reference", .help = "a reference model"},
    {"target", .help = "our own target"},
    {"nothing", .help = "nothing"},
    {0},
};

const struct choice methods[] = {
    {"simulation", .help = "simulation"},
    {"oracle", .help = "simulation with an oracle"},
    {"analysis", .help = "analysis of a simulation"},
    {"calculator", .help = "calculator"},
    {0},
};

static bool has(const struct claim *claim, const char *key)
{
    return value_find(claim->settings, key);
}

static bool is_compared_with(const struct claim *claim, const char *comparison)
{
    return strcmp(claim->compared_with, comparison) == 0;
}

static bool paper_gives_number(const struct claim *claim)
{
    double number;
    return has(claim, "paper") && band_parse_figure(value_text(claim->settings, "paper"), &number);
}

/* For a claim that does not declare `compared_with`. */
static const char *infer_comparison(const struct claim *claim)
{
    const struct value *accept = value_find(claim->settings, "accept");
    bool names_paper = false;
    for (size_t i = 0; i < value_count(accept); i++)
        names_paper |= value_is(value_at(accept, i), "", "paper");
    if (has(claim, "reference") && !names_paper)
        return has(claim, "model") && has(claim, "scenario") ? "formula" : "reference";
    if (has(claim, "paper"))
        return paper_gives_number(claim) ? "printed" : "statement";
    return accept ? "target" : "nothing";
}

static const char *method_of(const struct claim *claim)
{
    if (!has(claim, "scenario"))
        return "calculator";
    if (has(claim, "analysis"))
        return "analysis";
    return has(claim, "oracle") ? "oracle" : "simulation";
}

/* Returns the band as written that stands for the paper, or NULL. If the claim's own band has a
 * margin round some other figure, the paper's number gets the same margin. */
static const struct value *written_paper_band(struct pool *pool, const struct claim *claim)
{
    if (has(claim, "agrees"))
        return value_find(claim->settings, "agrees");
    if (is_compared_with(claim, "target") || !paper_gives_number(claim))
        return NULL;
    struct value *band = value_new(pool, VALUE_MAP);
    if (has(claim, "accept.within"))
        value_set(pool, band, "within", value_find(claim->settings, "accept.within"));
    if (has(claim, "accept.equals"))
        value_set(pool, band, "equals", value_new_text(pool, "paper"));
    return band->count ? band : NULL;
}

bool agreement_prepare(struct pool *pool, struct claim *claim, struct error *error)
{
    const struct value *settings = claim->settings;
    claim->compared_with = has(claim, "compared_with") ? value_text(settings, "compared_with")
                                                       : infer_comparison(claim);
    claim->method = method_of(claim);
    bool with_paper = is_compared_with(claim, "printed") || is_compared_with(claim, "statement");
    if ((with_paper || has(claim, "agrees")) && !has(claim, "paper"))
        return refuse_at(error, settings->origin,
                         "a comparison with the paper needs its figure or words, in `paper`");
    if (is_compared_with(claim, "target") && has(claim, "agrees"))
        return refuse_at(error, settings->origin, "a target has no paper, so leave out `agrees`");

    const struct value *written = written_paper_band(pool, claim);
    claim->paper_band = written      ? band_read(pool, written, settings, "paper", error)
                        : with_paper ? claim->accept
                                     : NULL;
    return claim->paper_band || !written;
}

/* Whether the result confirms a corrected value: it is in a band that excludes the paper's
 * number. */
static bool confirms_correction(struct pool *pool, const struct claim *claim,
                                const struct value *measured)
{
    double printed;
    return !has(claim, "agrees") &&
           band_parse_figure(value_text(claim->settings, "paper"), &printed) &&
           band_holds(claim->accept, measured) && printed != claim->accept->low &&
           printed != claim->accept->high &&
           !band_holds(claim->accept, value_new_number(pool, printed));
}

struct value *agreement_judge(struct pool *pool, const struct claim *claim,
                              const struct value *measured)
{
    if (!claim->paper_band || measured->kind == VALUE_NULL)
        return value_new(pool, VALUE_NULL);
    return value_new_flag(pool, band_holds(claim->paper_band, measured) &&
                                    !confirms_correction(pool, claim, measured));
}

const char *agreement_cause(const struct claim *claim, const char *verdict)
{
    if (has(claim, "cause"))
        return value_text(claim->settings, "cause");
    return has(claim, "differs") && strcmp(verdict, "differs as explained") == 0
               ? value_text(claim->settings, "differs.because")
               : NULL;
}

void agreement_describe(struct pool *pool, const struct claim *claim, struct value *outcome)
{
    value_set(pool, outcome, "compared_with", value_new_text(pool, claim->compared_with));
    value_set(pool, outcome, "method", value_new_text(pool, claim->method));
    value_set(pool, outcome, "paper_band",
              value_new_text(pool, claim->paper_band ? claim->paper_band->text : NULL));
    value_set(pool, outcome, "agrees_with_paper", value_new(pool, VALUE_NULL));
    value_set(pool, outcome, "cause", value_new(pool, VALUE_NULL));
}

/* A figure with a problem, such as runs that gave no value, says nothing about the paper. */
void agreement_record(struct pool *pool, const struct claim *claim, struct value *outcome)
{
    if (value_find(outcome, "problem")->kind != VALUE_NULL)
        return;
    struct value *agrees = agreement_judge(pool, claim, value_find(outcome, "mean"));
    value_set(pool, outcome, "agrees_with_paper", agrees);
    if (agrees->kind == VALUE_FLAG && !agrees->whole)
        value_set(pool, outcome, "cause",
                  value_new_text(pool, agreement_cause(claim, value_text(outcome, "verdict"))));
}
