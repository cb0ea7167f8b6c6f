/* What a table of keys cannot say: keys that exclude or need each other, and defaults that follow
 * from other values. */
#pragma once

#include "lib/scenario/resolve.h"

/* Checks and completes a resolved scenario in place. */
bool rules_apply(const struct resolver *resolver, struct value *scenario, struct error *error);

/* Refuses a section that has more than one of the names, or none when one is `needed`. A name that
 * `--set` gave displaces those from the file. */
bool rule_one_of(struct value *section, const char *path, const char *const names[], bool needed,
                 struct error *error);

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
