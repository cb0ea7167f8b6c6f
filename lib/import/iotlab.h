/* Reads the nodes of a FIT IoT-LAB site, from the JSON of its tools or its REST interface. */
#pragma once

#include "lib/import/positions.h"

/* Adds to `positions`, for positions_read to check. Each site has its own origin, so a file with
 * several is refused unless the setting `site` picks one. */
bool iotlab_read(const struct import *import, const struct value *root, struct positions *positions,
                 struct error *error);
