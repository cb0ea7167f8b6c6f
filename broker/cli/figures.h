/* `motebed reproduce --figures DIR` redraws the papers' figures and tables into a folder. */
#pragma once

#include "broker/cli/command.h"
#include "broker/experiment/samples.h"

/* Marks the names that are `word`, or continue it after a dot. If there are none, it marks every
 * name that begins with `word`. Returns whether it marked any. */
bool mark_names(const char *const *names, size_t count, const char *word, bool *marks);

/* The options must have no callbacks. */
bool draw_paper_figures(struct invocation *invocation, struct reproduce_options options,
                        struct error *error);
