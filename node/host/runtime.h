/* The interface through which a host (the broker, or a motebed-node process) runs a node. In each
 * turn the host passes in a list of events and gets back a list of actions. */
#pragma once

#include "lib/wire/briefing.h"
#include "lib/wire/flash_file.h"

struct platform;

/* The briefing's values must outlive the node. `flash` is used only if its memory is persistent. */
struct platform *runtime_create(const struct briefing *briefing, struct flash_chip flash);
void runtime_destroy(struct platform *platform);

/* Handles the events in order, and appends the node's actions to `actions`. */
void runtime_take_turn(struct platform *platform, const struct buffer *events,
                       struct buffer *actions);
