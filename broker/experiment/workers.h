/* Does a list of tasks side by side, each in a child process of its own.
 *
 * A fork costs far less than a run, and a task that crashes or leaks then harms no other. No worker
 * outlives its parent, however that ends. A worker must leave its parent's databases alone.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

struct work {
    size_t tasks, jobs;
    void *context;

    /* In the worker: fills in the product, or fails. What it allocates need not be freed. */
    bool (*make)(void *context, size_t task, struct buffer *product, struct error *error);

    /* In the parent, in any order. `failure` is NULL, or why there is no product. The pool lasts
     * for the call. Returning false from either of these ends all the work. */
    bool (*take)(void *context, size_t task, struct pool *scratch, struct bytes product,
                 const char *failure, struct error *error);
    bool (*tick)(void *context, size_t done, double wall_s, struct error *error); /* 4 a second */
};

/* SIGINT, SIGTERM and SIGHUP end it with STATUS_INTERRUPTED. */
bool work_run(const struct work *work, struct error *error);

/* How many cores this process may use. */
size_t work_cores(void);
