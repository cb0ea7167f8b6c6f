/* Loads a user's scheme from a shared object or a Python file, in the broker and in each node's
 * process. Loading a plugin runs its code. */
#pragma once

#include "lib/base/value.h"

struct plugin {
    const struct scheme *scheme;
    const char *const *imported; /* optional: other files of the user's, ended by NULL */
};

/* `origin` is the file and line that gave the path, for error messages. The plugin stays loaded
 * until the process ends. */
bool plugin_load(struct pool *pool, const char *path, bool in_broker, struct origin origin,
                 struct plugin *plugin, struct error *error);
