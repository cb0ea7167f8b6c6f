#include "broker/experiment/samples.h"

#include "broker/experiment/workers.h"
#include "lib/base/hash.h"
#include "lib/base/json.h"
#include "lib/base/parse.h"
#include "lib/results/means.h"
#include "lib/results/rows.h"
#include "lib/settings/document.h"

/* One run, and the results of the claims' queries on it. */
struct claim_run {
    const struct design *design;
    size_t run;
    struct value *answers; /* each claim's rows; null if the claim does not use this run */
    const char *failure;
};

size_t reproduction_seeds_of(const struct reproduction *reproduction, const struct claim *claim)
{
    size_t seeds = claim->design ? claim->design->seed_count : 0;
    if (claim->seed_limit && !reproduction->options->seeds)
        seeds = MIN(seeds, claim->seed_limit);
    return reproduction->options->quick ? MIN(seeds, (size_t)value_whole(claim->group, "quick"))
                                        : seeds;
}

static bool covers(const struct reproduction *reproduction, const struct claim *claim,
                   const struct claim_run *claim_run)
{
    size_t combinations = claim_run->design->combination_count;
    return claim->design == claim_run->design && claim->covers[claim_run->run % combinations] &&
           claim_run->run / combinations < reproduction_seeds_of(reproduction, claim);
}

/* Lists the runs that the claims need. A shared run is added only for the first claim that uses
 * it. */
static void list_runs(struct reproduction *reproduction)
{
    for (size_t i = 0; i < reproduction->claim_count; i++) {
        const struct design *design = reproduction->claims[i]->design;
        for (size_t run = 0; design && run < design_runs(design); run++) {
            struct claim_run claim_run = {.design = design, .run = run};
            size_t first = 0;
            while (first <= i && !covers(reproduction, reproduction->claims[first], &claim_run))
                first++;
            if (first == i)
                APPEND(reproduction->pool, reproduction->runs, reproduction->run_count, claim_run);
        }
    }
}

static struct value *select_rows(struct pool *pool, const struct claim *claim,
                                 const struct value *rows)
{
    const struct value *wanted = value_find(claim->settings, "row");
    struct value *selected = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < rows->count; i++) {
        bool matches = true;
        for (size_t j = 0; j < value_count(wanted); j++) {
            const struct value *cell = row_cell(value_at(rows, i), wanted->members[j].name);
            const char *text =
                cell->kind == VALUE_TEXT ? cell->text : json_text(pool, cell, JSON_COMPACT);
            matches = matches && strcmp(text, parameter_text(pool, value_at(wanted, j))) == 0;
        }
        if (matches)
            value_append(pool, selected, value_at(rows, i));
    }
    return selected;
}

/* Returns the claim's rows for one run. `asked` caches the rows of each query, since several claims
 * often share one. */
static struct value *ask(struct database *database, const struct claim *claim, int64_t run_id,
                         struct map *asked, struct error *error)
{
    struct pool *pool = database->pool;
    uint64_t key = hash_text(claim->query.sql,
                             hash_text(json_text(pool, claim->query.parameters, JSON_COMPACT), 0));
    struct query_result answer = {.rows = map_get(asked, key)};
    if (!answer.rows) {
        database_query(database, "SAVEPOINT asking", NULL);
        if (!query_ask(database, &claim->query, run_id, &answer, error))
            return NULL;
        database_query(database, "ROLLBACK TO asking; RELEASE asking", NULL);
        map_put(asked, key, answer.rows);
    }
    return select_rows(pool, claim, answer.rows);
}

/* Runs in a worker. The output is the run's answers, as JSON. */
static bool make_run(void *context, size_t task, struct buffer *output, struct error *error)
{
    const struct reproduction *reproduction = context;
    const struct claim_run *claim_run = &reproduction->runs[task];
    struct pool *pool = output->pool;
    struct database *database = sweep_execute(
        pool, claim_run->design, claim_run->run,
        (struct run_options){.inline_engine = true, .watchdog = DEFAULT_WATCHDOG}, error);
    if (!database)
        return false;
    const char *failure = sweep_failure(database);
    if (failure)
        return fail(error, "%s", failure);

    struct map asked = {.pool = pool};
    struct value *answers = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < reproduction->claim_count; i++) {
        const struct claim *claim = reproduction->claims[i];
        struct value *rows = covers(reproduction, claim, claim_run)
                                 ? ask(database, claim, (int64_t)claim_run->run + 1, &asked, error)
                                 : value_new(pool, VALUE_NULL);
        if (!rows)
            return false;
        value_append(pool, answers, rows);
    }
    json_write(output, answers, JSON_ONE_LINE);
    return true;
}

static bool take_run(void *context, size_t task, struct pool *scratch, struct bytes output,
                     const char *failure, struct error *error)
{
    (void)error;
    const struct reproduction *reproduction = context;
    struct claim_run *claim_run = &reproduction->runs[task];
    struct error unread = {0};
    if (!failure)
        claim_run->answers =
            document_parse(reproduction->pool, pool_copy(scratch, output.data, output.size),
                           (struct origin){"its answers", 0}, &unread);
    if (!claim_run->answers)
        claim_run->failure =
            pool_printf(reproduction->pool, "the run with %s failed: %s",
                        design_run_name(scratch, claim_run->design, claim_run->run),
                        failure ? failure : unread.message);
    return true;
}

static bool tick(void *context, size_t done, double wall_s, struct error *error)
{
    (void)error;
    const struct reproduction *reproduction = context;
    const struct progress_callbacks *callbacks = &reproduction->options->callbacks;
    if (callbacks->progress)
        callbacks->progress(callbacks->context, done, reproduction->run_count, wall_s);
    return true;
}

bool reproduction_run(struct reproduction *reproduction, struct error *error)
{
    list_runs(reproduction);
    struct work work = {.tasks = reproduction->run_count,
                        .jobs = reproduction->options->jobs,
                        .context = reproduction,
                        .make = make_run,
                        .take = take_run,
                        .tick = tick};
    return reproduction->options->dry || work_run(&work, error);
}

size_t reproduction_runs_of(const struct reproduction *reproduction, const struct claim *claim)
{
    size_t runs = 0;
    for (size_t i = 0; i < reproduction->run_count; i++)
        runs += covers(reproduction, claim, &reproduction->runs[i]);
    return runs;
}

/* Builds one row of the table `samples`: the run's parameters and seed, the cells of the query's
 * row, and the measured `value`. If `row` is NULL, the cells and the value are null. */
static struct value *make_sample(struct pool *pool, const struct claim *claim, size_t run,
                                 const struct value *row)
{
    struct value *sample = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < claim->columns->count; i++) {
        const char *name = value_at(claim->columns, i)->text;
        struct value *cell = row_cell(row, name);
        value_set(pool, sample, name, cell ? cell : value_new(pool, VALUE_NULL));
    }
    value_set(pool, sample, "value", row_cell(sample, claim->column));
    const struct value *parameters = design_combination(claim->design, run)->parameters;
    for (size_t i = 0; i < parameters->count; i++)
        value_set(pool, sample, parameters->members[i].name, value_at(parameters, i));
    value_set(pool, sample, "seed", value_new_whole(pool, design_seed(claim->design, run)));
    return sample;
}

static bool gave_value(const struct claim *claim, const struct value *rows)
{
    for (size_t i = 0; i < rows->count; i++) {
        const struct value *cell = row_cell(value_at(rows, i), claim->column);
        if (!cell || cell->kind == VALUE_NULL)
            return false;
    }
    return rows->count > 0;
}

/* Returns the row that stands for a counter which a run never touched, or NULL if the claim
 * measures something else. A metric that none of its runs has is more likely misspelt. */
static struct value *untouched_counter(const struct reproduction *reproduction, size_t index)
{
    const struct claim *claim = reproduction->claims[index];
    const struct value *metric = value_find(claim->settings, "metric");
    bool is_known = false;
    for (size_t i = 0; metric && i < reproduction->run_count; i++) {
        const struct claim_run *run = &reproduction->runs[i];
        if (!covers(reproduction, claim, run) || !run->answers)
            continue;
        const struct value *rows = value_at(run->answers, index);
        int64_t whole;
        if (rows->count && !(gave_value(claim, rows) &&
                             parse_whole(row_cell(value_at(rows, 0), "value")->text, &whole)))
            return NULL;
        is_known = is_known || rows->count;
    }
    if (!is_known || !metric_is_counter(metric->text))
        return NULL;
    struct value *row = value_new(reproduction->pool, VALUE_MAP);
    value_set(reproduction->pool, row, "value", value_new_whole(reproduction->pool, 0));
    return row;
}

struct samples reproduction_samples(const struct reproduction *reproduction, size_t index)
{
    struct pool *pool = reproduction->pool;
    const struct claim *claim = reproduction->claims[index];
    struct value *samples = claim->design ? value_new(pool, VALUE_LIST) : claim->evaluations;
    const char *problem = NULL;

    /* Take the runs in the design's order, so that rounding in the sums does not depend on which
     * other claims were chosen. */
    size_t runs = claim->design ? design_runs(claim->design) : 0;
    const struct claim_run **ordered = NEW_ARRAY(pool, const struct claim_run *, runs);
    for (size_t i = 0; i < reproduction->run_count; i++)
        if (covers(reproduction, claim, &reproduction->runs[i]))
            ordered[reproduction->runs[i].run] = &reproduction->runs[i];
    const struct value *zero = untouched_counter(reproduction, index);
    int64_t counted = 0;
    for (size_t run = 0; run < runs && !problem; run++) {
        problem = ordered[run] ? ordered[run]->failure : NULL;
        const struct value *rows =
            ordered[run] && !problem ? value_at(ordered[run]->answers, index) : NULL;
        for (size_t i = 0; rows && i < MAX(rows->count, 1); i++)
            value_append(pool, samples,
                         make_sample(pool, claim, run, rows->count ? value_at(rows, i) : zero));
        counted += rows && (gave_value(claim, rows) || zero);
    }
    return (struct samples){.rows = samples, .runs_with_value = counted, .failure = problem};
}

struct value *samples_blank(struct pool *pool, const struct claim *claim)
{
    if (!claim->design)
        return claim->evaluations;
    struct value *samples = value_new(pool, VALUE_LIST);
    value_append(pool, samples, make_sample(pool, claim, 0, NULL));
    return samples;
}

bool samples_ask(struct pool *pool, const struct claim *claim, const struct value *samples,
                 const char *over_seeds, const char *otherwise, struct query_result *answer,
                 struct error *error)
{
    const struct value *parameters =
        claim->design ? claim->design->combinations[0].parameters : NULL;
    struct buffer names = {.pool = pool};
    for (size_t i = 0; parameters && i < parameters->count; i++)
        buffer_printf(&names, "%s, ", sql_name(pool, parameters->members[i].name));
    const char *keys = buffer_text(&names);
    const struct value *across = value_find(claim->settings, "across");
    struct sql_query query = {
        .sql = pool_printf(pool,
                           "CREATE TABLE runs AS SELECT %s seed, " STRICT_MEAN
                           " AS value FROM samples GROUP BY %s seed ORDER BY min(rowid);"
                           "CREATE TABLE means AS SELECT %s %s AS value,"
                           " ci95(iif(typeof(value) = 'text', NULL, value)) AS ci95"
                           " FROM runs GROUP BY %s NULL ORDER BY min(rowid); %s",
                           keys, keys, keys, over_seeds, keys, across ? across->text : otherwise)};

    struct database *database = rows_as_table(pool, "samples", samples);
    bool asked = query_ask(database, &query, EVERY_RUN, answer, error);
    database_close(database);
    if (asked)
        return true;
    struct error cause = *error;
    return refuse_at(error, (across ? across : claim->settings)->origin, "%s", cause.message);
}
