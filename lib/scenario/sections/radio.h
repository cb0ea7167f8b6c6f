/* The part of the `radio` section's rules that must wait until the field's file has been read,
 * because a Cooja file holds radio settings too. */
#pragma once

#include "lib/base/value.h"

/* Completes `radio` with the settings that the field's file gave. `found` is a map of the section's
 * keys, or NULL. Each replaces a default, but not a value that the scenario sets. */
bool radio_apply_file_settings(struct pool *pool, struct value *scenario, const struct value *found,
                               struct value *warnings, struct error *error);
