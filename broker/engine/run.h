/* One run from start to end, in wall time: its processes, its database, its pace and its signals.
 */
#pragma once

#include "broker/engine/interventions.h"

struct run_progress {
    time_us now, duration;
    size_t alive, nodes;
    double wall_s; /* that the clock has run for */
    bool paused;
};

struct run_options {
    const char *path;      /* NULL keeps the results in memory */
    const char *pcap_path; /* or NULL */
    bool replace;
    int64_t run_id;

    bool inline_engine, eager;
    double speed;     /* virtual seconds a wall second; 0 for as fast as it goes */
    time_us watchdog; /* of wall time; 0 for none */
    int core;         /* placement.h */

    bool steerable, paused;      /* it takes commands; it starts with its clock stopped */
    struct intervention *script; /* what a replay does again */
    size_t script_length;

    /* Both are optional. */
    void (*progress)(void *context, const struct run_progress *progress);
    void (*tell)(void *context, const char *message);
    void *context;
};

#define DEFAULT_WATCHDOG (5 * SECOND)

/* Returns the results, for the caller to read and then pass to results_close, whether the run
 * finished, failed or was interrupted: `status` says which. NULL if it could not start or its
 * results could not be written. SIGINT, SIGTERM and SIGHUP interrupt it. */
struct database *run_execute(struct pool *pool, const struct plan *plan,
                             const struct run_options *options, enum status *status,
                             struct error *error);
