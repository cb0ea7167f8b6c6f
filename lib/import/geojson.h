/* Reads the points of a GeoJSON file (RFC 7946) as nodes. */
#pragma once

#include "lib/import/positions.h"

bool is_geojson(const struct value *root);

/* Adds to `positions`, for positions_read to check and project. */
bool geojson_read(const struct import *import, const struct value *root,
                  struct positions *positions, struct error *error);
