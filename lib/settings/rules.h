/* Helpers for checks and defaults that involve several keys of a section. */
#pragma once

#include "lib/base/value.h"

/* Refuses a section that has more than one of these keys, or none when one is `needed`. If `--set`
 * gave one of them, those from the file are removed first. */
bool rule_one_of(struct value *section, const char *path, const char *const names[], bool needed,
                 struct error *error);

/* Refuses a section that has the key `name` and lacks the key `with`. */
bool rule_goes_with(const struct value *section, const char *path, const char *name,
                    const char *with, struct error *error);

/* Refuses a section in which the time `later`, if it is given, is not after the time `earlier`. */
bool rule_comes_after(const struct value *section, const char *path, const char *later,
                      const char *earlier, struct error *error);

/* These are for a list of sections that each have a `name`. `list_path` is the list's key. The
 * first refuses a name that comes twice. The second refuses `name`, the value of the key at
 * `path`, unless an entry has it; `noun` says what an entry is. */
bool rule_names_differ(const struct value *list, const char *list_path, struct error *error);
bool rule_names_entry(const struct value *name, const char *path, const struct value *list,
                      const char *list_path, const char *noun, struct error *error);

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Whether the user set this key. If not, a rule may replace its default. */
bool is_written(const struct value *section, const char *name);

/* Sets the key unless the section has it. */
void set_default(struct pool *pool, struct value *section, const char *name, struct value *value);

/* Sets the key unless the user has. */
void set_unless_written(struct pool *pool, struct value *section, const char *name,
                        struct value *value);
