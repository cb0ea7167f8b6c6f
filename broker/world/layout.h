/* Places the nodes as `field.layout` says. */
#pragma once

#include "broker/world/field.h"

/* Fills in the field's area and its sites, all but their addresses, in any order.
 *
 * `links` are those of the radio, if any. A layout with links of its own supplies them in their
 * absence: here by name, or by id in the field's `links`. */
bool layout_place(struct pool *pool, const struct scenario *scenario, struct field *field,
                  struct link_rows *links, struct error *error);
