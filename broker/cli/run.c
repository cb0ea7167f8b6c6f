#include "broker/cli/progress.h"
#include "broker/cli/shared.h"
#include "lib/base/files.h"
#include "lib/results/file.h"

#include <ctype.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

/* results/NAME.db, or without --force the first of NAME-2.db, NAME-3.db, ... that is free. */
static const char *default_path(struct pool *pool, const struct plan *plan, bool replace,
                                struct error *error)
{
    if (mkdir("results", 0777) != 0 && errno != EEXIST) {
        (void)refuse(error, "cannot make the folder results: %s; name a file with -o",
                     strerror(errno));
        return NULL;
    }
    char *name = pool_printf(pool, "%.100s", value_text(plan->scenario.settings, "name"));
    for (char *c = name; *c; c++)
        *c = isalnum((unsigned char)*c) || *c == '-' ? *c : (char)'_';

    const char *path = pool_printf(pool, "results/%s.db", name);
    for (int number = 2; !replace && access(path, F_OK) == 0; number++)
        path = pool_printf(pool, "results/%s-%d.db", name, number);
    return path;
}

static bool spares_inputs(const struct plan *plan, const char *path, const char *flag,
                          struct error *error)
{
    for (const struct source *file = plan->scenario.sources->first; file; file = file->next)
        if (is_same_file(file->path, path))
            return refuse(error, "%s is an input of this run; give another name with %s", path,
                          flag);
    return true;
}

static void show_progress(void *context, const struct run_progress *progress)
{
    double now = to_seconds(progress->now);
    double duration = to_seconds(progress->duration);
    progress_show(context, now / duration, progress->wall_s,
                  "%.1f of %.9g s, %.1fx real time, %zu of %zu nodes alive", now, duration,
                  now / progress->wall_s, progress->alive, progress->nodes);
}

static bool run(struct invocation *invocation, struct error *error)
{
    struct pool *pool = invocation->pool;
    struct progress_line line = progress_start();
    struct run_options options = {
        .run_id = 1, .progress = show_progress, .tell = progress_tell, .context = &line};
    if (!run_options_from_flags(invocation, &options, error))
        return false;
    const struct plan *plan = plan_from_flags(invocation, error);
    if (!plan)
        return false;
    options.path = flag_text(invocation, "output");
    if (!options.path)
        options.path = default_path(pool, plan, options.replace, error);
    options.pcap_path = flag_text(invocation, "pcap");
    if (!options.path || !spares_inputs(plan, options.path, "-o", error) ||
        (options.pcap_path && !spares_inputs(plan, options.pcap_path, "--pcap", error)))
        return false;

    enum status status;
    struct database *database = run_execute(pool, plan, &options, &status, error);
    progress_clear(&line);
    bool printed = database && print_summary(invocation, database, options.run_id, error);
    results_close(database);
    return printed && exit_with(status, error);
}

static const struct flag flags[] = {
    {"output", "DB", "where the results go (default results/NAME.db)", 'o'},
    {"pcap", "FILE", "also write every frame to a packet capture"},
    FORCE_FLAG,
    SEED_FLAG,
    SET_FLAG,
    {"engine", "process|inline", "a process for each node (the default), or all in this one"},
    {"speed", "X", "run at most X times as fast as real time"},
    {"eager", NULL, "give quiet events a turn at once; slower, with the same results"},
    WATCHDOG_FLAG,
    {"core", "auto|any|N", "the core for the run's processes (default auto)"},
    JSON_FLAG,
    {0},
};

const struct command run_command = {
    "run",
    "SCENARIO",
    1,
    1,
    .summary = "Run a scenario, and print what survived.",
    .details =
        "The database can be queried during the run. Ctrl-C ends it early and keeps the results.",
    .flags = flags,
    .run = run,
};
