/* A host runs the nodes' code for the engine. The process host gives each node a process of its
 * own, and the inline host runs them all inside the broker. To the engine they differ only in
 * speed, and in that a process can die unplanned. */
#pragma once

#include "broker/engine/watchdog.h"
#include "broker/world/plan.h"
#include "lib/base/buffer.h"

#include <uv.h>

/* The reason for a death that neither the scenario nor a command asked for. */
struct node_failure {
    const char *cause; /* killed, crashed or hung */
    const char *how;   /* such as "crashed with SIGSEGV" */
};

enum turn_result { TURN_ANSWERED, TURN_NODE_GONE, TURN_STOPPED };

struct engine_host {
    const struct host_operations *operations;
    size_t batch_limit; /* how many turns may be in progress besides the one being awaited */

    struct watchdog watchdog; /* for the code that runs inside the broker */
    const time_us *now;       /* the engine's clock; set by the engine */

    /* Set by the engine. The host calls it once for each node whose process has ended. */
    void (*lost)(void *context, uint32_t node);
    void *context;
};

struct host_operations {
    /* Starts a turn. The caller must leave `events` unchanged until the turn is finished. */
    void (*begin)(struct engine_host *host, uint32_t node, const struct buffer *events);
    /* Waits for the node's reply, and appends it to `actions`. Fills in `failure` if it returns
     * TURN_NODE_GONE. */
    enum turn_result (*finish)(struct engine_host *host, uint32_t node, struct buffer *actions,
                               struct node_failure *failure);
    /* Makes a node that is not running anew. If that fails, its first turn says so. */
    void (*start)(struct engine_host *host, uint32_t node);
    /* Ends the node at once, and any turn that it has begun. */
    void (*kill)(struct engine_host *host, uint32_t node);
    int (*pid)(const struct engine_host *host, uint32_t node); /* 0 for none */
    /* Ends every node, and returns when they are gone. */
    void (*stop)(struct engine_host *host);
};

/* Starts the host's watchdog. It is stopped with watchdog_stop. */
bool host_watch(struct engine_host *host, struct pool *pool, const struct plan *plan, time_us limit,
                struct error *error);

/* A host begins with the nodes that start at time 0. `flash` is the file of flash_file.h, or -1. */

/* A turn that takes longer than `watchdog` in wall time ends the process. 0 sets no limit. */
struct engine_host *inline_host_start(struct pool *pool, const struct plan *plan, int flash,
                                      time_us watchdog, struct error *error);

struct process_options {
    uv_loop_t *loop;
    int flash;
    const volatile sig_atomic_t *stop; /* waiting ends when this turns true */
    time_us watchdog; /* the wall time that a node may take to reply; 0 for no limit */
    int core;         /* a core's number, CORE_AUTO or CORE_ANY */
};

/* On failure no process is left. The loop's owner must close the libuv handles that this adds. */
struct engine_host *process_host_start(struct pool *pool, const struct plan *plan,
                                       const struct process_options *options, struct error *error);
