/* Helpers for checks and defaults that involve several keys of a section. */
#pragma once

#include "lib/base/value.h"

/* Refuses a section that has more than one of these keys, or none when one is `needed`. If `--set`
 * gave one of them, those from the file are removed first. */
bool rule_one_of(struct value *section, const char *path, const char *const names[], bool needed,
                 struct error *error);

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Whether the user set this key. If not, a rule may replace its default. */
bool is_written(const struct value *section, const char *name);

/* Sets the key unless the section has it. */
void set_default(struct pool *pool, struct value *section, const char *name, struct value *value);
