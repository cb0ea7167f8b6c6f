/* Links that are given one by one, by a layout or by `radio.model: links`, and owe nothing to
 * distance. */
#pragma once

#include "broker/world/field.h"

/* Reads the links of `radio.model: links`, from its file or its list. */
bool wiring_read(struct pool *pool, const struct scenario *scenario, struct link_rows *links,
                 struct error *error);

/* Replaces the field's links with these. Its sites must be in order. */
bool wiring_connect(struct pool *pool, const struct link_rows *links, struct field *field,
                    struct error *error);
