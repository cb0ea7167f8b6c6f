/* Puts claims to the test, with fresh runs.
 *
 * Only the runs that some claim covers are made, each once, however many claims share it. A worker
 * asks the claims' queries while the run is in its memory, so nothing is written to disk.
 */
#pragma once

#include "broker/experiment/claims.h"
#include "broker/experiment/sweep.h"

struct reproduce_options {
    size_t jobs;
    const char *seeds; /* in place of the scenarios', or NULL */
    bool quick;
    bool dry; /* check the claims, and run nothing */
    struct watcher watcher;
};

/* Returns a list of {name, group, about, paper, reference, accept, runs, seeds, mean, ci95,
 * verdict, explanation, note, problem}. A verdict is "reproduces", "differs as explained", "fails",
 * or "reported" for a claim without a band; in a dry run it is null. */
struct value *reproduce(struct claims *claims, struct claim *const *chosen, size_t count,
                        const struct reproduce_options *options, struct error *error);
