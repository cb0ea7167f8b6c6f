/* Tests claims by making fresh runs and comparing the results with their bands.
 *
 * Only the runs that some claim needs are made, each once, however many claims share it. A worker
 * process runs the claims' queries while the results are in its memory, so nothing is written to
 * disk.
 */
#pragma once

#include "broker/experiment/claims.h"
#include "broker/experiment/sweep.h"

struct reproduce_options {
    size_t jobs;
    const char *seeds; /* in place of the scenarios', or NULL */
    bool quick;
    bool dry; /* check the claims, and run nothing */
    struct progress_callbacks callbacks;
};

/* Returns a list of {name, group, about, paper, reference, accept, runs, seeds, mean, ci95,
 * verdict, explanation, note, problem, compared_with, method, oracle, analysis, paper_band,
 * agrees_with_paper, cause, own_seeds}. A verdict is "reproduces", "differs as explained", "fails",
 * or "reported" for a claim without a band; in a dry run it is null. The manual describes the other
 * fields. */
struct value *reproduce(struct claims *claims, struct claim *const *chosen, size_t count,
                        const struct reproduce_options *options, struct error *error);
