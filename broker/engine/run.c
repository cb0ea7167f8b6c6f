#include "broker/engine/run.h"

#include "broker/engine/interruption.h"
#include "broker/engine/run_output.h"
#include "broker/engine/run_rows.h"
#include "broker/engine/scheduled_events.h"
#include "broker/engine/spawn.h"
#include "broker/engine/steering.h"
#include "lib/base/ending.h"
#include "lib/base/files.h"
#include "lib/results/file.h"
#include "lib/wire/flash_file.h"

#include <unistd.h>

enum {
    HEARTBEAT_MS = 100,
    COMMIT_MS = 500,       /* how often the results are committed, for live readers */
    STEPS_PER_POLL = 4096, /* events between polls of the libuv loop */
};

struct run {
    struct pool *pool;
    const struct plan *plan;
    const struct run_options *options;
    uv_loop_t loop;
    uv_timer_t heartbeat, alarm;
    volatile sig_atomic_t stop;

    struct database *database;
    struct run_output output;
    struct capture *capture;
    struct engine *engine;
    struct pace pace;
    struct steering steering;
    uint64_t created_ns, committed_ns;
};

/* The libuv loop never runs while a node's reply is being applied, so every commit holds a
 * consistent state. */
static void commit(struct run *run)
{
    run_rows_update(run->engine, seconds_since(run->created_ns), run->pace.paused);
    database_step(run->database, "COMMIT", NULL, 0);
    database_step(run->database, "BEGIN IMMEDIATE", NULL, 0);
    run->committed_ns = uv_hrtime();
}

/* Commits before answering, so that a client can read the effect of its command in the database. */
static void answer_requests(struct run *run)
{
    if (!steering_has_answers(&run->steering))
        return;
    commit(run);
    steering_answer(&run->steering);
}

static void on_heartbeat(uv_timer_t *timer)
{
    struct run *run = timer->loop->data;
    answer_requests(run); /* the engine may be blocked on a node stopped in a debugger */
    if (run->options->path && seconds_since(run->committed_ns) * 1000 >= COMMIT_MS)
        commit(run);
    if (run->database->failed || (run->capture && !capture_flush(run->capture)))
        run->stop = true;
    if (run->options->progress)
        run->options->progress(run->options->context,
                               &(struct run_progress){.now = run->engine->now,
                                                      .duration = run->plan->duration,
                                                      .alive = run->engine->ledger->living,
                                                      .nodes = run->plan->field.count,
                                                      .wall_s = pace_spent_s(&run->pace),
                                                      .paused = run->pace.paused});
}

static void on_alarm(uv_timer_t *timer)
{
    uv_stop(timer->loop);
}

static bool open_loop(struct run *run, struct error *error)
{
    int status = uv_loop_init(&run->loop);
    if (status)
        return fail(error, "cannot start an event loop: %s%s", uv_strerror(status),
                    spawn_advice(-status));
    run->loop.data = run;
    uv_timer_init(&run->loop, &run->heartbeat);
    uv_timer_init(&run->loop, &run->alarm);
    return true;
}

static void close_handle(uv_handle_t *handle, void *context)
{
    (void)context;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

static void close_loop(struct run *run)
{
    uv_walk(&run->loop, close_handle, NULL);
    uv_run(&run->loop, UV_RUN_DEFAULT);
    uv_loop_close(&run->loop);
}

/* Creates the results file. This happens only after the nodes have started, and the file appears
 * with the rows of the run and its nodes already in it. */
static bool open_results(struct run *run, struct error *error)
{
    const struct run_options *options = run->options;
    database_step(run->database, "BEGIN", NULL, 0);
    run_rows_begin(run->engine, options->inline_engine ? "inline" : "process");
    run_rows_update(run->engine, 0, options->paused);
    if (!options->path)
        return database_ok(run->database, error);

    database_step(run->database, "COMMIT", NULL, 0);
    unsigned flags = PUBLISH_LIVE | (options->replace ? PUBLISH_REPLACE : 0);
    bool published = results_publish(run->database, options->path, flags, error);
    unfinished_work.database = published ? options->path : NULL;
    database_close(run->database);
    run->database = published ? results_open(run->pool, options->path, RESULTS_WRITE, error) : NULL;
    if (published && !run->database)
        error->status = STATUS_FAILED; /* we wrote the file, so this is not bad input */
    if (!run->database)
        return false;
    run->engine->ledger->database = run->database;
    run_output_start(&run->output, run->database, options);

    /* Skip fsync: a run can be repeated after a power cut. Committed rows still survive a
     * SIGKILL. */
    database_query(run->database, "PRAGMA synchronous = OFF; BEGIN IMMEDIATE", NULL);
    return database_ok(run->database, error);
}

static bool open_capture(struct run *run, struct error *error)
{
    const struct run_options *options = run->options;
    if (!options->pcap_path)
        return true;
    run->capture = capture_open(run->pool, options->pcap_path, options->replace, error);
    if (run->capture && options->path && is_same_file(options->path, options->pcap_path))
        return refuse(error, "%s cannot be both the results and the capture", options->path);
    return run->capture;
}

static bool open_flash(const struct plan *plan, int *file, struct error *error)
{
    for (size_t i = 0; i < plan->field.count; i++)
        if (site_has_flash(plan->scenario.settings, &plan->field.sites[i]))
            return (*file = flash_file_create(plan->field.count, error)) >= 0;
    return true;
}

static void sleep_until_next_event(struct run *run)
{
    time_us next = MIN(engine_next(run->engine), run->plan->duration);
    uv_update_time(&run->loop);
    uv_timer_start(&run->alarm, on_alarm, pace_sleep_ms(&run->pace, next - run->engine->now), 0);
    uv_run(&run->loop, UV_RUN_ONCE);
    uv_timer_stop(&run->alarm);
}

static bool run_clock(struct run *run)
{
    time_us duration = run->plan->duration;
    run->committed_ns = uv_hrtime();
    if (!run->pace.paused)
        pace_start(&run->pace, 0);
    uv_timer_start(&run->heartbeat, on_heartbeat, HEARTBEAT_MS, HEARTBEAT_MS);
    while (!run->stop && !run->engine->is_halted) {
        time_us limit = pace_limit(&run->pace, duration);
        limit = MAX(limit, MIN(run->engine->urgent_until, duration));
        bool caught_up = engine_advance(run->engine, limit, STEPS_PER_POLL);
        answer_requests(run);
        if (!caught_up)
            uv_run(&run->loop, UV_RUN_NOWAIT);
        else if (limit < duration)
            sleep_until_next_event(run);
        else
            return engine_conclude(run->engine);
    }
    return false;
}

static bool run_on(struct run *run, struct engine_host *host, enum status *status,
                   struct error *error)
{
    const struct run_options *options = run->options;
    run->database = results_draft(run->pool);
    struct ledger *ledger = ledger_create(run->pool, run->plan, run->database, options->run_id);
    run->engine = engine_create(run->pool, ledger, host,
                                (struct engine_options){.eager = options->eager,
                                                        .stop = &run->stop,
                                                        .notify = options->notify,
                                                        .context = options->context,
                                                        .capture = run->capture});

    for (size_t i = 0; i < options->script_length; i++)
        schedule_intervention(run->engine, options->script[i]);
    run->pace = (struct pace){.speed = options->speed, .paused = options->paused};
    run->steering = (struct steering){.engine = run->engine, .pace = &run->pace};

    bool opened = (!options->steerable || steering_start(&run->steering, &run->loop, error)) &&
                  open_results(run, error);
    if (opened && run->capture)
        capture_begin(run->capture);
    bool reached_end = opened && run_clock(run);
    if (opened) { /* ending the nodes and the analysis take a while, and may be cut short */
        run->pace.paused = false;
        run_rows_write_totals(run->engine);
        commit(run);
    }
    host->operations->stop(host);
    if (!opened)
        return false;

    run_rows_finish(run->engine, reached_end);
    commit(run);
    database_step(run->database, "COMMIT", NULL, 0);
    bool is_interrupted = !reached_end && !run->engine->is_halted;
    *status = is_interrupted         ? STATUS_INTERRUPTED
              : run->engine->failure ? STATUS_FAILED
                                     : STATUS_OK;
    return database_ok(run->database, error);
}

struct database *run_execute(struct pool *pool, const struct plan *plan,
                             const struct run_options *options, enum status *status,
                             struct error *error)
{
    struct run *run = NEW(pool, struct run);
    *run = (struct run){.pool = pool, .plan = plan, .options = options, .created_ns = uv_hrtime()};
    if (!spawn_raise_limits(error) ||
        (options->path && !results_check_target(pool, options->path, options->replace, error)) ||
        !open_loop(run, error))
        return NULL;

    struct process_options processes = {.loop = &run->loop,
                                        .flash = -1,
                                        .stop = &run->stop,
                                        .watchdog = options->watchdog,
                                        .core = options->core};
    struct engine_host *host = NULL;
    if (open_capture(run, error) && open_flash(plan, &processes.flash, error)) {
        interruption_set_flag(&run->stop);
        host = options->inline_engine
                   ? inline_host_start(pool, plan, processes.flash, options->watchdog, error)
                   : process_host_start(pool, plan, &processes, error);
    }
    bool recorded = host && run_on(run, host, status, error);
    if (processes.flash >= 0)
        close(processes.flash);
    if (run->capture && !capture_close(run->capture, error))
        recorded = false;
    recorded = run_output_finish(&run->output, recorded, error);
    close_loop(run);
    interruption_set_flag(NULL);
    if (recorded)
        return run->database;
    database_close(run->database);
    return NULL;
}
