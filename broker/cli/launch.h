/* What `run` and `replay` have in common: their options, the progress line, and the summary. */
#pragma once

#include "broker/cli/shared.h"

/* clang-format off */
#define LAUNCH_FLAGS                                                                              \
    FORCE_FLAG,                                                                                   \
    {"engine", "process|inline", "a process for each node (the default), or all in this one"},    \
    {"speed", "X", "run at most X times as fast as real time"},                                   \
    {"paused", NULL, "start with the clock stopped, until `motebed resume`"},                     \
    {"eager", NULL, "give quiet events a turn at once; slower, with the same results"},           \
    WATCHDOG_FLAG,                                                                                \
    {"core", "auto|any|N", "the core for the run's processes (default auto)"},                    \
    {"pcap", "FILE", "also write every frame to a packet capture"},                               \
    JSON_FLAG
/* clang-format on */

/* The path is that of -o, or NULL. */
bool launch_options(const struct invocation *invocation, struct run_options *options,
                    struct error *error);

/* Runs the plan and prints its summary. Returns that, or NULL unless the run finished. */
const struct value *launch(struct invocation *invocation, const struct plan *plan,
                           struct run_options *options, struct error *error);
