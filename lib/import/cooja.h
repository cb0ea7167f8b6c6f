/* Reads the motes and the radio medium of a Cooja simulation (.csc), from Contiki 2 to Contiki-NG.
 * Firmware, commands and scripts are ignored. */
#pragma once

#include "lib/import/positions.h"

/* Adds to `positions`, for positions_read to check. */
bool cooja_read(const struct import *import, const char *text, struct cooja_radio radio,
                struct positions *positions, struct error *error);
