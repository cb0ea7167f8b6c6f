/* Places the nodes as `field.layout` says. */
#pragma once

#include "broker/world/field.h"

/* Fills in the field's area and its sites, all but their addresses, in any order. */
bool layout_place(struct pool *pool, const struct scenario *scenario, struct field *field,
                  struct error *error);
