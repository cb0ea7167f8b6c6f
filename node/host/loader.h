/* Loads a user's scheme, for the broker and for each node's process. To load one is to run its
 * code. */
#pragma once

#include "lib/base/value.h"

struct scheme;

/* `origin` is where the path was written. The plugin stays loaded for as long as the process lives.
 */
const struct scheme *plugin_load(struct pool *pool, const char *path, struct origin origin,
                                 struct error *error);
