#include "broker/engine/missed_requests.h"

#include "broker/world/lives.h"
#include "broker/world/plain_records.h"
#include "node/app/querying.h"

/* One entry of `collect`, at one node. */
struct missed_series {
    struct engine *engine;
    uint32_t node;
    const struct value *settings;
    time_us first_at, every; /* or TIME_NEVER, and 0 */
    struct timer timer;
};

struct missed_requests {
    uint32_t recorded;
    size_t count;
    struct missed_series series[];
};

/* The node numbered its own requests upwards, so these count down from the top. */
static void record_failure(const struct missed_series *series, struct selection selection)
{
    const struct engine *engine = series->engine;
    const struct site *site = &engine->plan->field.sites[series->node];
    struct entry record = {
        .kind = RECORD_REQUEST,
        .request = {item_id_of(site->address,
                               (uint32_t)ITEMS_PER_SOURCE -
                                   ++engine->missed_requests[series->node]->recorded),
                    selection.app, selection.key, selection.since, selection.until},
        .data = text_bytes(value_text(series->settings, "kind"))};
    write_request(engine->ledger, engine->now, site->id, &record,
                  engine->ledger->lives[series->node].is_dead ? "collector was dead"
                                                              : "collector was down");
    if (!filter_is_open(&selection.filter)) {
        record = filter_record(record.request.id, &selection.filter);
        write_filter(engine->ledger, &record);
    }
}

/* With `own`, there is a request for each of the node's latest readings. */
static void record_own_failures(const struct missed_series *series, struct selection selection)
{
    const struct ledger *ledger = series->engine->ledger;
    const struct briefing *briefing = &ledger->plan->briefings[series->node];
    struct pool *pool = pool_create();
    struct value *parameters = run_parameters(pool, ledger->run_id);
    const struct member wanted[] = {
        {"first", value_new_whole(pool, item_id_of(briefing->id, 0))},
        {"app", value_find(series->settings, "app")},
        {"key", value_find(series->settings, "key")},
        {"since", value_new_whole(pool, value_time_or(series->settings, "since", 0))},
        {"until", value_new_whole(pool, selection.until)},
        {"own", value_find(series->settings, "own")},
    };
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        if (wanted[i].value)
            value_set(pool, parameters, wanted[i].name, wanted[i].value);

    const char *sql = "SELECT app, key, created_us FROM items WHERE run_id = :run"
                      " AND id BETWEEN :first AND :first + 999999999 AND app = coalesce(:app, app)"
                      " AND key = coalesce(:key, key) AND created_us >= :since"
                      " AND created_us < :until ORDER BY id DESC LIMIT :own";
    sqlite3_stmt *row = database_prepare(ledger->database, &sql, parameters);
    while (row && database_next_row(ledger->database, row)) {
        time_us created_at = sqlite3_column_int64(row, 2);
        record_failure(series, (struct selection){.app = app_index(briefing->settings,
                                                                   database_column(pool, row, 0)),
                                                  .key = sqlite3_column_int64(row, 1),
                                                  .since = created_at,
                                                  .until = created_at + 1});
    }
    sqlite3_finalize(row);
    pool_destroy(pool);
}

static void schedule_next(struct missed_series *series, time_us at)
{
    if (at < series->engine->plan->duration)
        timer_start(&series->engine->world_timers, &series->timer, at);
}

static void on_due(void *context)
{
    struct missed_series *series = context;
    const struct engine *engine = series->engine;
    if (engine->ledger->alive[series->node])
        return;
    const struct value *settings = engine->plan->briefings[series->node].settings;
    struct selection selection = collect_selection(settings, series->settings, engine->now);
    if (value_find(series->settings, "own"))
        record_own_failures(series, selection);
    else
        record_failure(series, selection);
    if (series->every > 0)
        schedule_next(series, engine->now + series->every);
}

/* When the entry first asks at this node, or TIME_NEVER. */
static time_us first_request(const struct briefing *briefing, size_t index,
                             const struct value *entry, struct random *random)
{
    if (briefing->role == ROLE_MULE)
        return value_whole(briefing->given, "mule.entry") == (int64_t)index
                   ? value_time(entry, "at")
                   : TIME_NEVER;
    if (value_is(entry, "kind", "sink") && briefing->role == ROLE_SINK)
        return value_time(entry, "at");
    return query_first_time(briefing, entry, random);
}

static struct missed_requests *list_series(struct engine *engine, uint32_t node)
{
    const struct briefing *briefing = &engine->plan->briefings[node];
    const struct value *entries = value_find(briefing->settings, "collect");
    size_t count = value_count(entries);
    struct missed_requests *list =
        pool_array(engine->pool, 1, sizeof *list + count * sizeof *list->series);
    list->count = count;
    struct random random = query_random(briefing);
    for (size_t i = 0; i < count; i++) {
        const struct value *entry = value_at(entries, i);
        list->series[i] = (struct missed_series){
            .engine = engine,
            .node = node,
            .settings = entry,
            .first_at = first_request(briefing, i, entry, &random),
            /* A mule makes one request for all its journeys. */
            .every = briefing->role == ROLE_MULE ? 0 : value_time_or(entry, "every", 0),
            .timer = {.fire = on_due, .context = &list->series[i]}};
    }
    return list;
}

void schedule_missed_requests(struct engine *engine, uint32_t node)
{
    if (!engine->missed_requests[node])
        engine->missed_requests[node] = list_series(engine, node);
    struct missed_requests *list = engine->missed_requests[node];
    for (size_t i = 0; i < list->count; i++) {
        struct missed_series *series = &list->series[i];
        schedule_next(series, next_occurrence(series->first_at, series->every, engine->now));
    }
}
