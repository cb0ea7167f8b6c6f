/* Turns the scenario's `radio` and the classes of nodes into the radio model's terms. */
#pragma once

#include "broker/world/field.h"

/* For the sites that the field has now. */
struct coverage field_coverage(struct pool *pool, const struct value *scenario,
                               const struct field *field);
