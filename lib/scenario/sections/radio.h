/* The part of the `radio` section's rules that must wait for the field's file. */
#pragma once

#include "lib/base/value.h"

/* `found` is a map of the section's keys. Each replaces a default, and yields to the scenario. */
bool radio_adopt(struct pool *pool, struct value *radio, const struct value *found,
                 struct error *error);
