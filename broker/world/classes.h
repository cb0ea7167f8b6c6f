/* Puts the sites into the scenario's `classes`. */
#pragma once

#include "broker/world/field.h"

/* The columns of the file of positions that the classes go by, in their order. */
const char **class_columns(struct pool *pool, const struct value *scenario, size_t *count);

/* Classes that name their nodes, by a list or a column, are filled first, and must not overlap. The
 * others then draw from the rest, in their order. */
bool classes_assign(struct pool *pool, const struct scenario *scenario, struct field *field,
                    struct error *error);

/* Whether the site is in the class with this name. If `name` is NULL, every site is. */
bool site_is_in_class(const struct site *site, const struct value *name);
