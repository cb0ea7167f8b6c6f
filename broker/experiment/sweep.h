/* Makes the runs of a design that an archive lacks, and adds them to it.
 *
 * Each run happens in a worker's memory, and only the parent writes the file. A run that fails is
 * recorded as failed, and is tried again the next time.
 */
#pragma once

#include "broker/engine/run.h"
#include "broker/experiment/design.h"
#include "lib/results/archive.h"

/* How a long job speaks to its user. All are optional. */
struct watcher {
    void (*progress)(void *context, size_t done, size_t total, double wall_s);
    void (*tell)(void *context, const char *message);
    void *context;
};

struct sweep_options {
    size_t jobs;
    size_t shard, shards; /* the first from 0; the whole sweep is shard 0 of 1 */
    struct run_options run;
    struct watcher watcher;
};

/* Refuses an archive that holds runs of another scenario or build. */
bool sweep_admit(struct archive *archive, const struct design *design, struct error *error);

/* What was done is committed, also after an interruption. */
bool sweep_run(struct archive *archive, const struct design *design,
               const struct sweep_options *options, struct error *error);

/* One run, in memory, whose id is its number plus 1. NULL if it did not start or was interrupted.
 */
struct database *sweep_execute(struct pool *pool, const struct design *design, size_t run,
                               struct run_options options, struct error *error);

/* Why the run that sweep_execute gave did not finish, or NULL. */
const char *sweep_failure(struct database *database);
