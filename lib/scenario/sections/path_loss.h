/* The rules of `radio.model: path-loss`. For radio.c. */
#pragma once

#include "lib/scenario/schema.h"

/* What can be checked before the field's file is read. */
section_rules path_loss_check;

/* Gives the radio and its classes both a power and a range, and the current that goes with that
 * power. `found` is as for radio_apply_file_settings. */
bool path_loss_complete(struct pool *pool, struct value *scenario, const struct value *found,
                        struct value *warnings, struct error *error);
