/* A node that is down or dead makes no requests. So that they do not vanish from the results, the
 * broker records each one that the scenario had planned as failed, at the time when it was due. */
#pragma once

#include "broker/engine/engine.h"

/* The node does not run from now on, until it is started again. */
void schedule_missed_requests(struct engine *engine, uint32_t node);
