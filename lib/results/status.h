/* Tells a run that is going on from one whose broker was killed before it could say so. */
#pragma once

#include "lib/base/value.h"

/* This process, in a form that no later one will share: "PID START BOOT". It goes in runs.broker.
 */
const char *broker_identity(struct pool *pool);

/* `run` is a row of `runs`, with its status and broker. */
bool run_is_live(struct pool *pool, const struct value *run);

/* Its status, or "abandoned" if that is "running" and the broker is gone or on another machine. */
const char *run_status(struct pool *pool, const struct value *run);
