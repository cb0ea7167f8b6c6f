/* Switches nodes off and on. A node that starts again is a new one, in a new process. It keeps only
 * its flash, and the counters in `struct past`. */
#pragma once

#include "broker/engine/engine.h"

/* At time 0: boots the node, unless it starts late. */
void power_begin(struct engine *engine, uint32_t node);

/* Kills the fault's victims now, or has the running nodes corrupt their copies if it says so. */
void power_apply_fault(struct engine *engine, const struct fault *fault);

/* Starts a node that is not running. */
void power_start(struct engine *engine, uint32_t node, bool by_hand);

/* Carries out `motebed revive`: starts those of the named nodes that are not running. */
void power_revive(struct engine *engine, const struct value *names);

/* Tells a running node what is left in its battery, with a quiet event, if its scheme asks for it.
 * The broker cannot tell it at each turn, since a turn may begin before its time. */
void power_read_gauge(struct engine *engine, uint32_t node);
