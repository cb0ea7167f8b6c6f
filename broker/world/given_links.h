/* Links that are listed one by one, by a layout or by the `radio` section, and do not depend on
 * distance. */
#pragma once

#include "broker/world/field.h"

/* Reads the links of `radio.model: links`, from its file or its list, or the gains of `path-loss`.
 */
bool given_links_read(struct pool *pool, const struct scenario *scenario, struct link_rows *links,
                      struct error *error);

/* If `radio.skip_strays` is set, removes the file's links whose nodes are not in the field. */
bool given_links_drop_strays(const struct scenario *scenario, const struct field *field,
                             struct link_rows *links, struct error *error);

/* Replaces the field's links with these. The field's sites must already be sorted by id. */
bool given_links_apply(struct pool *pool, const struct link_rows *links, struct field *field,
                       struct error *error);
