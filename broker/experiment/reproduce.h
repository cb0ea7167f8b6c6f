/* Tests claims by making fresh runs and comparing the results with their bands. */
#pragma once

#include "broker/experiment/samples.h"

/* Returns a list of {name, group, about, paper, reference, accept, runs, seeds, mean, ci95,
 * verdict, explanation, note, problem, compared_with, method, oracle, analysis, paper_band,
 * agrees_with_paper, cause, own_seeds}. A verdict is "reproduces", "differs as explained", "fails",
 * or "reported" for a claim without a band; in a dry run it is null. The manual describes the other
 * fields. */
struct value *reproduce(struct claims *claims, struct claim *const *chosen, size_t count,
                        const struct reproduce_options *options, struct error *error);
