#include "broker/experiment/trials.h"

#include "broker/engine/placement.h"
#include "broker/experiment/workers.h"
#include "lib/base/assets.h"
#include "lib/base/json.h"
#include "lib/base/parse.h"
#include "lib/results/file.h"
#include "lib/results/image.h"
#include "lib/settings/document.h"

#include <fcntl.h>
#include <unistd.h>

enum { ENGINES = 2, INLINE = 0 };

struct trials {
    struct pool *pool;
    const struct trial_options *options;
    const struct value *list;
    struct plan **plans;     /* NULL where the scheme refuses the scenario */
    const char **refusals;   /* and why */
    struct value **outcomes; /* by trial and engine: a row of `outcome_query` */
};

static const char outcome_query[] =
    "WITH m(name, value) AS (SELECT name, value FROM metrics),"
    " counts(sensed, dropped, kept) AS (SELECT (SELECT value FROM m WHERE name = 'items.sensed'),"
    "  (SELECT value FROM m WHERE name = 'items.dropped'),"
    "  (SELECT value FROM m WHERE name = 'items.recoverable')) "
    "SELECT iif(status = 'finished', NULL, coalesce(message, status)) AS failure, digest,"
    " 100.0 * (sensed - dropped) / sensed AS stored, 100.0 * kept / sensed AS survived,"
    " (SELECT 100.0 * value FROM m WHERE name = 'retrieve.reachable_share') AS retrieved,"
    " (SELECT value FROM m WHERE name = 'frames.sent') AS frames,"
    " (SELECT drop_reason FROM fates WHERE drop_reason NOT NULL GROUP BY 1"
    "  ORDER BY count(*) DESC, 1 LIMIT 1) AS commonest_drop FROM runs, counts";

static const char *path_in_folder(const struct trials *trials, size_t trial, const char *ending)
{
    return pool_printf(trials->pool, "%s/%s%s", trials->options->folder,
                       value_text(value_at(trials->list, trial), "name"), ending);
}

static struct plan *make_plan(const struct trials *trials, const struct value *base,
                              const struct value *trial, struct error *error)
{
    struct pool *pool = trials->pool;
    struct value *scenario = value_new(pool, VALUE_MAP);
    const struct value *parts[] = {base, value_find(trial, "changes")};
    for (size_t part = 0; part < COUNT_OF(parts); part++)
        for (size_t i = 0; i < value_count(parts[part]); i++)
            value_set(pool, scenario, parts[part]->members[i].name, value_at(parts[part], i));

    struct source *source = NEW(pool, struct source);
    *source = (struct source){.path = pool_printf(pool, "the trial %s", value_text(trial, "name")),
                              .contents = text_bytes(json_text(pool, scenario, JSON_COMPACT))};
    struct sources *sources = NEW(pool, struct sources);
    *sources = (struct sources){.pool = pool, .first = source};
    return plan_make(sources,
                     (struct scenario_request){.path = source->path,
                                               .overrides = trials->options->overrides,
                                               .override_count = trials->options->override_count},
                     error);
}

/* Runs in a worker. What the scheme prints would bury the verdicts. */
static bool make_run(void *context, size_t task, struct buffer *output, struct error *error)
{
    const struct trials *trials = context;
    const struct plan *plan = trials->plans[task / ENGINES];
    if (!plan)
        return fail(error, "%s", trials->refusals[task / ENGINES]);
    int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int stream = STDIN_FILENO; nowhere >= 0 && stream <= STDERR_FILENO; stream++)
        dup2(nowhere, stream);
    struct run_options options = {.run_id = 1,
                                  .inline_engine = task % ENGINES == INLINE,
                                  .watchdog = trials->options->watchdog,
                                  .core = CORE_AUTO};
    enum status status;
    struct database *database = run_execute(output->pool, plan, &options, &status, error);
    return database && image_write(database, output, error);
}

static bool take_run(void *context, size_t task, struct pool *scratch, struct bytes output,
                     const char *failure, struct error *error)
{
    (void)scratch;
    struct trials *trials = context;
    struct pool *pool = trials->pool;
    if (failure) {
        trials->outcomes[task] = value_new(pool, VALUE_MAP);
        value_set(pool, trials->outcomes[task], "failure",
                  value_new_text(pool, pool_printf(pool, "%s", failure)));
        return true;
    }
    struct database *database = image_open(pool, "a trial", output);
    const struct value *rows = database_query(database, outcome_query, NULL);
    bool is_kept = database_ok(database, error);
    if (is_kept && trials->options->folder)
        is_kept =
            results_publish(database,
                            path_in_folder(trials, task / ENGINES,
                                           task % ENGINES == INLINE ? "-inline.db" : "-process.db"),
                            PUBLISH_REPLACE, error);
    trials->outcomes[task] = is_kept ? value_at(rows, 0) : NULL;
    database_close(database);
    return is_kept;
}

static bool tick(void *context, size_t done, double wall_s, struct error *error)
{
    (void)error;
    const struct trials *trials = context;
    const struct progress_callbacks *callbacks = &trials->options->callbacks;
    if (callbacks->progress)
        callbacks->progress(callbacks->context, done, ENGINES * trials->list->count, wall_s);
    return true;
}

static const char *text_in(const struct value *outcome, const char *name)
{
    const struct value *cell = value_find(outcome, name);
    return cell && cell->kind == VALUE_TEXT ? cell->text : NULL;
}

static void judge_shares(struct pool *pool, const struct value *floors, const struct value *outcome,
                         struct value *failures)
{
    for (size_t i = 0; i < value_count(floors); i++) {
        const char *name = floors->members[i].name;
        const struct value *share = value_find(outcome, name);
        double floor = 0;
        REQUIRE(parse_number(value_at(floors, i)->text, &floor));
        if (share->kind != VALUE_NUMBER || share->number >= floor)
            continue;
        if (strcmp(name, "stored") == 0)
            append_warning(pool, failures,
                           "it stored %.1f %% of the readings, and %g %% are expected; the "
                           "commonest reason is \"%s\"",
                           share->number, floor, text_in(outcome, "commonest_drop"));
        else
            append_warning(pool, failures,
                           "queries got %.1f %% of the readings within their reach, and %g %% are "
                           "expected; the query `requests` shows each",
                           share->number, floor);
    }
}

static struct value *judge(struct pool *pool, const struct value *trial,
                           struct value *const *outcomes)
{
    static const char *const figures[] = {"stored", "survived", "retrieved", "frames"};
    const char *inline_failure = text_in(outcomes[INLINE], "failure");
    const char *process_failure = text_in(outcomes[!INLINE], "failure");
    struct value *verdict = value_new(pool, VALUE_MAP);
    value_set(pool, verdict, "name", value_find(trial, "name"));
    value_set(pool, verdict, "what", value_find(trial, "what"));
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        value_set(pool, verdict, figures[i],
                  process_failure ? value_new(pool, VALUE_NULL)
                                  : value_find(outcomes[!INLINE], figures[i]));

    struct value *failures = value_set(pool, verdict, "failures", value_new(pool, VALUE_LIST));
    if (inline_failure && process_failure)
        append_warning(pool, failures, "%s", inline_failure);
    else if (inline_failure || process_failure)
        append_warning(pool, failures, "only %s: %s", inline_failure ? "inline" : "as processes",
                       inline_failure ? inline_failure : process_failure);
    else if (strcmp(text_in(outcomes[0], "digest"), text_in(outcomes[1], "digest")) != 0)
        append_warning(pool, failures,
                       "the engines differ; look for state that nodes share, such as a global "
                       "variable, and for anything that does not follow from the seed, such as an "
                       "address, a clock or padding that is sent");
    if (!process_failure)
        judge_shares(pool, value_find(trial, "floors"), outcomes[!INLINE], failures);
    return verdict;
}

struct value *trials_run(struct pool *pool, const struct trial_options *options,
                         struct error *error)
{
    const char *path = "broker/experiment/trials.yaml";
    const struct value *document =
        document_parse(pool, asset_text(path), (struct origin){path, 1}, error);
    const struct value *list = value_find(document, "trials");
    REQUIRE(list);
    struct trials trials = {pool,
                            options,
                            list,
                            NEW_ARRAY(pool, struct plan *, list->count),
                            NEW_ARRAY(pool, const char *, list->count),
                            NEW_ARRAY(pool, struct value *, ENGINES * list->count)};
    bool has_any = false;
    for (size_t i = 0; i < list->count; i++) {
        trials.plans[i] =
            make_plan(&trials, value_find(document, "base"), value_at(list, i), error);
        if (!trials.plans[i])
            trials.refusals[i] = pool_printf(pool, "%s", error->message);
        has_any |= trials.plans[i] != NULL;
    }
    if (!has_any || !work_run(&(struct work){.tasks = ENGINES * list->count,
                                             .jobs = options->jobs,
                                             .context = &trials,
                                             .make = make_run,
                                             .take = take_run,
                                             .tick = tick},
                              error))
        return NULL;

    struct value *verdicts = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < list->count; i++) {
        struct value *verdict = judge(pool, value_at(list, i), &trials.outcomes[ENGINES * i]);
        if (trials.plans[i]) {
            value_set(pool, verdict, "scenario", trials.plans[i]->scenario.settings);
        } else {
            value_set(pool, verdict, "skipped", value_new_text(pool, trials.refusals[i]));
            value_find(verdict, "failures")->count = 0;
        }
        value_append(pool, verdicts, verdict);
    }
    return verdicts;
}
