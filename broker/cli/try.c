/* `motebed try` tests a scheme as motebed's own are tested, and says what failed. */
#include "broker/cli/progress.h"
#include "broker/cli/shared.h"
#include "broker/experiment/trials.h"
#include "lib/base/json.h"
#include "lib/base/terminal.h"
#include "node/schemes/scheme.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The `storage` section that the operand stands for. The plugin's path is made absolute, so that a
 * trial's scenario can be run from anywhere. */
static struct value *read_storage(struct pool *pool, const char *operand, struct error *error)
{
    const char *extension = strrchr(operand, '.');
    struct value *storage = value_new(pool, VALUE_MAP);
    const char *plugin = operand;
    if (scheme_named(pool, operand)) {
        value_set(pool, storage, "scheme", value_new_text(pool, operand));
        return storage;
    }
    if (extension && strstr(".yaml .yml .json ", pool_printf(pool, "%s ", extension))) {
        struct sources sources = {.pool = pool};
        struct plan *plan = plan_make(&sources, (struct scenario_request){.path = operand}, error);
        if (!plan)
            return NULL;
        storage = value_find(plan->scenario.settings, "storage");
        if (!value_find(storage, "plugin"))
            return storage;
        plugin = value_text(storage, "plugin");
    }
    char absolute[PATH_MAX];
    if (!realpath(plugin, absolute)) {
        (void)refuse(error, "%s: %s; give a plugin, a scenario or a built-in scheme's name", plugin,
                     strerror(errno));
        return NULL;
    }
    value_set(pool, storage, "plugin", value_new_text(pool, pool_printf(pool, "%s", absolute)));
    return storage;
}

static void write_figure(struct buffer *out, const struct value *verdict, const char *name)
{
    const struct value *figure = value_find(verdict, name);
    if (figure->kind == VALUE_NUMBER)
        buffer_printf(out, " %7.1f %%", figure->number);
    else if (figure->kind == VALUE_WHOLE)
        buffer_printf(out, " %9lld", (long long)figure->whole);
    else
        buffer_printf(out, " %9s", "-");
}

static void write_verdicts(struct buffer *out, const struct value *verdicts)
{
    buffer_printf(out, "%-10s %-7s %9s %9s %9s %9s\n", "trial", "", "stored", "survived",
                  "retrieved", "frames");
    for (size_t i = 0; i < verdicts->count; i++) {
        const struct value *verdict = value_at(verdicts, i);
        buffer_printf(out, "%-10s %-7s", value_text(verdict, "name"),
                      value_find(verdict, "skipped")           ? "skipped"
                      : value_find(verdict, "failures")->count ? "FAILED"
                                                               : "ok");
        write_figure(out, verdict, "stored");
        write_figure(out, verdict, "survived");
        write_figure(out, verdict, "retrieved");
        write_figure(out, verdict, "frames");
        buffer_printf(out, "  %s\n",
                      value_text(verdict, value_find(verdict, "skipped") ? "skipped" : "what"));
    }
    const char *gap = "\n";
    for (size_t i = 0; i < verdicts->count; i++) {
        const struct value *failures = value_find(value_at(verdicts, i), "failures");
        for (size_t j = 0; j < failures->count; j++, gap = "")
            buffer_printf(out, "%s%s: %s\n", gap, value_text(value_at(verdicts, i), "name"),
                          value_at(failures, j)->text);
    }
}

static void show_progress(void *line, size_t done, size_t total, double wall_s)
{
    progress_show(line, (double)done / (double)total, wall_s, "%zu of %zu runs", done, total);
}

static bool try_scheme(struct invocation *invocation, struct error *error)
{
    struct pool *pool = invocation->pool;
    struct progress_line line = progress_start();
    struct trial_options options = {.folder = flag_text(invocation, "output"),
                                    .watchdog = DEFAULT_WATCHDOG,
                                    .callbacks = {.progress = show_progress, .context = &line}};
    struct scenario_request request;
    const struct value *storage = read_storage(pool, invocation->operands[0], error);
    if (!storage || !request_from_flags(invocation, &request, error) ||
        !jobs_from_flags(invocation, &options.jobs, error) ||
        !flag_time(invocation, "watchdog", &options.watchdog, error))
        return false;
    if (options.folder && mkdir(options.folder, 0777) != 0)
        return refuse(error, "cannot make the folder %s: %s", options.folder, strerror(errno));

    const char **overrides = NULL;
    APPEND(pool, overrides, options.override_count,
           pool_printf(pool, "storage=%s", json_text(pool, storage, JSON_COMPACT)));
    for (size_t i = 0; i < request.override_count; i++)
        APPEND(pool, overrides, options.override_count, request.overrides[i]);
    options.overrides = overrides;
    struct value *verdicts = trials_run(pool, &options, error);
    progress_clear(&line);
    if (!verdicts && options.folder)
        rmdir(options.folder);
    if (!verdicts)
        return false;

    size_t failed = 0;
    for (size_t i = 0; i < verdicts->count; i++) {
        struct value *verdict = value_at(verdicts, i);
        const struct value *scenario = value_find(verdict, "scenario");
        failed += value_find(verdict, "failures")->count > 0;
        if (options.folder && scenario &&
            !save_file(pool,
                       pool_printf(pool, "%s/%s.yaml", options.folder, value_text(verdict, "name")),
                       text_bytes(json_text(pool, scenario, JSON_INDENTED)), error))
            return false;
        value_remove(verdict, "scenario");
    }
    if (flag_given(invocation, "json"))
        print_json(invocation, verdicts);
    else
        write_verdicts(&invocation->out, printable_value(pool, verdicts));
    return failed == 0 ||
           fail(error, "%zu of %zu trials failed%s", failed, verdicts->count,
                options.folder ? "" : "; -o FOLDER keeps their scenarios and results");
}

static const struct flag flags[] = {
    {"output", "FOLDER", "Keep each trial's scenario and results in this new folder.", 'o'},
    SEED_FLAG,
    SET_FLAG,
    JOBS_FLAG,
    WATCHDOG_FLAG,
    JSON_FLAG,
    {0},
};

const struct command try_command = {
    .name = "try",
    .operands = "SCHEME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Test a scheme in both engines, with loss, bombs, power cuts and queries.",
    .details = "SCHEME is a plugin, a scenario whose `storage` section is used, or the name of a\n"
               "built-in scheme.",
    .flags = flags,
    .run = try_scheme,
};
