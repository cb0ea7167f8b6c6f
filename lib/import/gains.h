/* Reads the gains of directed links, in dB: TOSSIM's files, and tables of `src dst gain`. */
#pragma once

#include "lib/import/links.h"

/* The settings are the `radio` section. There is at least one link. */
bool gains_read(const struct import *import, struct link_rows *links, struct error *error);
