/* Turns a crash in a plugin's code, inside the broker, into an ending with a message (ending.h). */
#pragma once

#include "lib/base/units.h"

/* Runs in the signal's handler, so it may not allocate. It writes the message, or returns false if
 * the crash is not the plugin's. `signal` is a name such as "SIGSEGV". */
typedef bool crash_describer(const char *signal, char *message, size_t size);

/* NULL stops catching them. */
void crashes_catch(crash_describer *describe);
