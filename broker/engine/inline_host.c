/* Runs the nodes' own code inside the broker: a turn is a function call. */
#include "broker/engine/host.h"
#include "broker/engine/watchdog.h"
#include "lib/base/terminal.h"
#include "node/host/runtime.h"
#include "node/schemes/scheme.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

struct inline_host {
    struct engine_host host;
    struct platform **nodes;
    const struct plan *plan;
    int flash;
    int output; /* the real standard output, while a plugin prints to standard error; or -1 */
    const struct buffer *events; /* of the one turn that is begun */
};

static void begin(struct engine_host *host, uint32_t node, const struct buffer *events)
{
    (void)node;
    ((struct inline_host *)host)->events = events;
}

static enum turn_result finish(struct engine_host *host, uint32_t node, struct buffer *actions,
                               struct node_failure *failure)
{
    (void)failure;
    struct inline_host *self = (struct inline_host *)host;
    watchdog_enter_turn(&self->host.watchdog, self->plan->field.sites[node].id, *host->now);
    runtime_take_turn(self->nodes[node], self->events, actions);
    watchdog_leave_turn(&self->host.watchdog);
    return TURN_ANSWERED;
}

static void start(struct engine_host *host, uint32_t node)
{
    struct inline_host *self = (struct inline_host *)host;
    self->nodes[node] =
        runtime_create(&self->plan->briefings[node], (struct flash_chip){self->flash, node});
}

static void kill_node(struct engine_host *host, uint32_t node)
{
    struct inline_host *self = (struct inline_host *)host;
    runtime_destroy(self->nodes[node]);
    self->nodes[node] = NULL;
}

static int pid(const struct engine_host *host, uint32_t node)
{
    (void)host;
    (void)node;
    return 0;
}

static void stop(struct engine_host *host)
{
    struct inline_host *self = (struct inline_host *)host;
    watchdog_stop(&self->host.watchdog);
    for (uint32_t i = 0; i < self->plan->field.count; i++)
        kill_node(host, i);
    if (self->output >= 0) {
        fflush(stdout);
        dup2(self->output, STDOUT_FILENO);
        close(self->output);
    }
}

bool host_watch(struct engine_host *host, struct pool *pool, const struct plan *plan, time_us limit,
                struct error *error)
{
    const char *plugin =
        plan->scheme->is_plugin ? printable_text(pool, plan->scheme->about.name) : NULL;
    return watchdog_start(&host->watchdog, limit, plugin, error);
}

struct engine_host *inline_host_start(struct pool *pool, const struct plan *plan, int flash,
                                      time_us watchdog, struct error *error)
{
    static const struct host_operations operations = {.begin = begin,
                                                      .finish = finish,
                                                      .start = start,
                                                      .kill = kill_node,
                                                      .pid = pid,
                                                      .stop = stop};
    struct inline_host *self = NEW(pool, struct inline_host);
    if (!host_watch(&self->host, pool, plan, watchdog, error))
        return NULL;
    self->output = plan->scheme->is_plugin ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : -1;
    if (self->output >= 0)
        dup2(STDERR_FILENO, STDOUT_FILENO);
    self->host.operations = &operations;
    self->plan = plan;
    self->flash = flash;
    self->nodes = NEW_ARRAY(pool, struct platform *, plan->field.count);
    for (uint32_t node = 0; node < plan->field.count; node++)
        if (plan->field.sites[node].starts_at == 0)
            start(&self->host, node);
    return &self->host;
}
