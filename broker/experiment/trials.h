/* Puts a scheme through the trials of trials.yaml, each in both engines, and judges them. */
#pragma once

#include "broker/experiment/sweep.h"

struct trial_options {
    /* Each "a.b=VALUE". They are applied to every trial, and one of them sets `storage`. */
    const char *const *overrides;
    size_t override_count;
    const char *folder; /* optional: where each trial's results are kept */
    size_t jobs;
    time_us watchdog;
    struct progress_callbacks callbacks;
};

/* Returns a list with a map for each trial: its `name` and `what` it tries; the shares `stored`,
 * `survived` and `retrieved`, in per cent, and its `frames`, each of which may be null; a list
 * of `failures`; and its `scenario`, or else the refusal for which it was `skipped`. NULL if no
 * trial can be run. */
struct value *trials_run(struct pool *pool, const struct trial_options *options,
                         struct error *error);
