/* The host that runs each node as a motebed-node process, and detects crashes and hangs. */
#include "broker/engine/exchange.h"
#include "broker/engine/host.h"
#include "broker/engine/placement.h"
#include "broker/engine/spawn.h"
#include "broker/engine/watchdog.h"
#include "lib/wire/codec.h"
#include "node/schemes/scheme.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOADING_LIMIT = 16, LOADING_WAIT_MS = 2000 };

struct child_process {
    pid_t pid;
    bool exists; /* until it is reaped the pid cannot be reused, so it is safe to signal */
    int status;
    int spawn_failure; /* an errno, or 0 */
};

struct process_host {
    struct engine_host host;
    struct pool *pool;
    const struct plan *plan;
    const char *program;
    struct process_options options;
    struct exchange exchange;
    struct placement placement;
    uv_signal_t child_signal;
    struct child_process *children;
    size_t count;
    struct map by_pid;
    pid_t latest[LOADING_LIMIT]; /* a ring */
    size_t spawned;
};

static void on_child_signal(uv_signal_t *handle, int signal)
{
    (void)signal;
    struct process_host *self = handle->data;
    int status;
    for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG | WUNTRACED | WCONTINUED)) > 0;) {
        struct child_process *child = map_get(&self->by_pid, (uint64_t)pid);
        if (!child)
            continue;
        self->exchange.connections[child - self->children].stopped_at =
            WIFSTOPPED(status) ? self->exchange.ticks : 0;
        if (WIFSTOPPED(status) || WIFCONTINUED(status))
            continue;
        map_remove(&self->by_pid, (uint64_t)pid);
        child->exists = false;
        child->status = status;
        if (self->host.lost)
            self->host.lost(self->host.context, (uint32_t)(child - self->children));
    }
}

static const char *signal_name(struct pool *pool, int signal)
{
#define NAMED(name) [name] = #name
    static const char *const names[] = {
        NAMED(SIGHUP),  NAMED(SIGINT),  NAMED(SIGQUIT),   NAMED(SIGILL),  NAMED(SIGTRAP),
        NAMED(SIGABRT), NAMED(SIGBUS),  NAMED(SIGFPE),    NAMED(SIGKILL), NAMED(SIGUSR1),
        NAMED(SIGSEGV), NAMED(SIGUSR2), NAMED(SIGPIPE),   NAMED(SIGALRM), NAMED(SIGTERM),
        NAMED(SIGXCPU), NAMED(SIGXFSZ), NAMED(SIGVTALRM), NAMED(SIGPROF), NAMED(SIGPOLL),
        NAMED(SIGPWR),  NAMED(SIGSYS)};
#undef NAMED
    bool named = (size_t)signal < COUNT_OF(names) && names[signal];
    return named ? names[signal] : pool_printf(pool, "signal %d", signal);
}

static struct node_failure explain_exit(struct pool *pool, int status)
{
    if (WIFEXITED(status) && WEXITSTATUS(status) == NODE_EXIT_OUT_OF_MEMORY)
        return (struct node_failure){"crashed", "ran out of memory"};
    if (WIFEXITED(status))
        return (struct node_failure){
            "crashed", pool_printf(pool, "crashed with exit status %d", WEXITSTATUS(status))};
    int signal = WTERMSIG(status);
    const char *name = signal_name(pool, signal);
    if (signal == SIGKILL || signal == SIGTERM)
        return (struct node_failure){"killed",
                                     pool_printf(pool, "was killed from outside by %s", name)};
    return (struct node_failure){"crashed", pool_printf(pool, "crashed with %s", name)};
}

static void begin(struct engine_host *host, uint32_t node, const struct buffer *events)
{
    struct process_host *self = (struct process_host *)host;
    struct node_connection *connection = &self->exchange.connections[node];
    if (!self->children[node].exists)
        return;
    encode_entries(channel_compose(&connection->channel), events);
    exchange_send(&self->exchange, connection);
}

static enum turn_result finish(struct engine_host *host, uint32_t node, struct buffer *actions,
                               struct node_failure *failure)
{
    struct process_host *self = (struct process_host *)host;
    struct node_connection *connection = &self->exchange.connections[node];
    const struct child_process *child = &self->children[node];
    while (connection->state == CONNECTION_AWAITED && child->exists) {
        if (*self->options.stop)
            return TURN_STOPPED;
        exchange_wait(&self->exchange, connection);
    }

    if (connection->state == CONNECTION_ANSWERED) {
        connection->state = CONNECTION_IDLE;
        if (decode_entries(&self->exchange.zone, buffer_bytes(&connection->channel.incoming),
                           actions))
            return TURN_ANSWERED;
        *failure = (struct node_failure){"crashed", "sent a reply that makes no sense"};
    } else if (connection->state == CONNECTION_TIMED_OUT) {
        *failure = (struct node_failure){"hung", pool_printf(self->pool, "hung (no answer in %g s)",
                                                             to_seconds(self->options.watchdog))};
    } else if (child->spawn_failure) {
        *failure =
            (struct node_failure){"crashed", pool_printf(self->pool, "could not be started (%s%s)",
                                                         strerror(child->spawn_failure),
                                                         spawn_advice(child->spawn_failure))};
    } else {
        *failure = explain_exit(self->pool, child->status);
    }
    return TURN_NODE_GONE;
}

static void kill_node(struct engine_host *host, uint32_t node)
{
    struct process_host *self = (struct process_host *)host;
    exchange_stop_waiting(&self->exchange, &self->exchange.connections[node], CONNECTION_IDLE);
    if (self->children[node].exists)
        kill(self->children[node].pid, SIGKILL);
}

static int pid_of(const struct engine_host *host, uint32_t node)
{
    return ((const struct process_host *)host)->children[node].pid;
}

/* Waits for a process that has been killed. */
static void reap(struct process_host *self, struct child_process *child)
{
    if (child->exists)
        map_remove(&self->by_pid, (uint64_t)child->pid);
    while (child->exists)
        child->exists = waitpid(child->pid, NULL, 0) < 0 && errno == EINTR;
}

static void stop(struct engine_host *host)
{
    struct process_host *self = (struct process_host *)host;
    watchdog_stop(&host->watchdog);
    uv_signal_stop(&self->child_signal);
    placement_release(&self->placement);
    for (uint32_t i = 0; i < self->count; i++)
        if (self->children[i].exists)
            kill_node(host, i);
    for (size_t i = 0; i < self->count; i++)
        reap(self, &self->children[i]);
    exchange_close(&self->exchange);
}

/* A plugin may be slow to load, as one in Python is. If hundreds loaded at once, none would answer
 * its first turn in time. */
static void wait_for_loading(struct process_host *self, pid_t pid)
{
    pid_t *oldest = &self->latest[self->spawned++ % LOADING_LIMIT];
    for (int waited_ms = 0;
         *oldest && waited_ms < LOADING_WAIT_MS && !*self->options.stop && is_busy(*oldest);
         waited_ms++)
        usleep(1000);
    *oldest = pid;
}

static void spawn_child(struct process_host *self, uint32_t node)
{
    const struct plan *plan = self->plan;
    const struct site *site = &plan->field.sites[node];
    struct buffer briefing = {.pool = self->pool};
    encode_briefing(&briefing, &(struct credentials){self->exchange.secret, node, getpid()},
                    &plan->briefings[node]);
    char name[24];
    snprintf(name, sizeof name, "%lld", (long long)site->id);

    struct spawn_request request = {
        .program = self->program,
        .name = name,
        .briefing = buffer_bytes(&briefing),
        .flash = site_has_flash(plan->scenario.settings, site) ? self->options.flash : -1,
        .broker = self->exchange.address};
    struct child_process *child = &self->children[node];
    struct node_connection *connection = &self->exchange.connections[node];
    *child = (struct child_process){0};
    child->spawn_failure = spawn_node(&request, &child->pid, &connection->address);
    buffer_release(&briefing);
    if (child->spawn_failure)
        return;
    child->exists = true;
    connection->pid = child->pid;
    map_put(&self->by_pid, (uint64_t)child->pid, child);
    if (plan->scheme->is_plugin)
        wait_for_loading(self, child->pid);
}

/* The new process inherits the broker's core. */
static void start(struct engine_host *host, uint32_t node)
{
    struct process_host *self = (struct process_host *)host;
    reap(self, &self->children[node]);
    exchange_reset(&self->exchange, &self->exchange.connections[node]);
    spawn_child(self, node);
}

static bool start_children(struct process_host *self, struct error *error)
{
    self->program = spawn_find_program(self->pool, error);
    if (!self->program)
        return false;
    setenv("UV_USE_IO_URING", "0", true); /* some versions of libuv start a thread for it */
    for (uint32_t node = 0; node < self->count; node++) {
        if (self->plan->field.sites[node].starts_at == 0)
            spawn_child(self, node);
        int failure = self->children[node].spawn_failure;
        if (failure)
            return fail(error, "cannot start node process %u of %zu: %s%s", node + 1, self->count,
                        strerror(failure), spawn_advice(failure));
        uv_run(self->options.loop, UV_RUN_NOWAIT);
        if (*self->options.stop) {
            error_set(error, STATUS_INTERRUPTED, (struct origin){0}, "interrupted while starting");
            return false;
        }
    }

    /* Pin the processes only now, so that they could use every core while starting. */
    placement_pin(&self->placement, 0);
    for (size_t i = 0; i < self->count; i++)
        if (self->children[i].exists)
            placement_pin(&self->placement, self->children[i].pid);
    return true;
}

struct engine_host *process_host_start(struct pool *pool, const struct plan *plan,
                                       const struct process_options *options, struct error *error)
{
    static const struct host_operations operations = {.begin = begin,
                                                      .finish = finish,
                                                      .start = start,
                                                      .kill = kill_node,
                                                      .pid = pid_of,
                                                      .stop = stop};
    struct process_host *self = NEW(pool, struct process_host);
    self->host =
        (struct engine_host){.operations = &operations, .batch_limit = OUTSTANDING_LIMIT - 1};
    self->pool = pool;
    self->plan = plan;
    self->count = plan->field.count;
    self->options = *options;
    self->children = NEW_ARRAY(pool, struct child_process, plan->field.count);
    self->by_pid.pool = pool;
    if (!placement_reserve(&self->placement, options->core, error))
        return NULL;

    uv_signal_init(options->loop, &self->child_signal);
    self->child_signal.data = self;
    uv_signal_start(&self->child_signal, on_child_signal, SIGCHLD);
    bool has_oracle = plan->scheme->is_plugin && plan->scheme->oracle.answer;
    if (exchange_open(&self->exchange, pool, options->loop, plan->field.count, options->watchdog,
                      error) &&
        start_children(self, error) &&
        (!has_oracle || host_watch(&self->host, pool, plan, options->watchdog, error)))
        return &self->host;
    stop(&self->host);
    return NULL;
}
