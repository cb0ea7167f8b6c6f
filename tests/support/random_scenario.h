/* Small scenarios, drawn at random from all that a user can combine. */
#pragma once

#include "tests/support/program.h"

/* The names that `motebed keys` lists. */
const char **every_scheme(size_t *count);

/* Readings and faults come in the first 20 to 50 s, and the run then goes on for `quiet_s`. */
const char *random_scenario(uint64_t seed, const char *scheme, int quiet_s);

/* The same, with power cuts, flash, churn, classes, fire, jamming and phenomena. */
const char *random_living_scenario(uint64_t seed, const char *scheme, int quiet_s);

/* One of either kind, on a radio with path loss. */
const char *random_physical_scenario(uint64_t seed, const char *scheme, int quiet_s);
