/* Finds where two runs part ways. It reads each once, in the order of virtual time. */
#pragma once

#include "lib/results/database.h"

struct recorded_run {
    struct database *database;
    int64_t id;
};

/* Returns a map: `same`; `settings`, a list of the `key`s that differ with their `first` and
 * `second` values; and unless they are the same, `at_us` and what happens then in the `first` and
 * the `second`, one of which may be null. Pids, engines and wall times are no differences. */
struct value *difference_find(struct recorded_run first, struct recorded_run second,
                              struct error *error);
