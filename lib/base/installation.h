/* Finds motebed's other files from where the running program is. The folder `build` is laid out
 * like an installation's prefix, so this works in both. */
#pragma once

#include "lib/base/pool.h"

/* `name` is relative to the folder of the programs, as in "../lib/motebed". */
const char *beside_program(struct pool *pool, const char *name);
