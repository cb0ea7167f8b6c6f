/* The one function of python.so that motebed calls. That library embeds CPython. It is opened only
 * for a plugin whose name ends in .py, so that neither program needs Python otherwise. */
#pragma once

#include "node/plugin/motebed/scheme.h"

/* All of it lasts until the process ends. */
struct python_plugin {
    const struct motebed_scheme *scheme; /* NULL if it cannot be loaded */
    const char *const *imported;         /* the user's other files, ended by NULL */
    const char *failure;                 /* a line that says why, and perhaps a traceback */
};

/* `folder` holds the package `motebed`. */
struct python_plugin motebed_python_load(const char *folder, const char *path, bool in_broker);
