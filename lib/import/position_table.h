/* Reads a table of positions, with a header or without. */
#pragma once

#include "lib/import/positions.h"

/* Adds to `positions`, for positions_read to check. */
bool position_table_read(const struct import *import, const char *text, struct positions *positions,
                         struct error *error);
