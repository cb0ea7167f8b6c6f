#include "lib/results/summary.h"

#include "lib/results/advice.h"
#include "lib/results/analysis.h"
#include "lib/results/status.h"

static struct value *read_metrics(struct database *database, const struct value *parameters,
                                  bool analysed)
{
    const struct value *rows = database_query(
        database,
        pool_printf(database->pool,
                    "SELECT printf('%%s', name) AS name, value FROM metrics"
                    " WHERE run_id = :run %s ORDER BY name",
                    analysed ? "" : "UNION ALL SELECT name, value FROM found_metrics"),
        parameters);
    struct value *metrics = value_new(database->pool, VALUE_MAP);
    for (size_t i = 0; i < rows->count; i++)
        value_set(database->pool, metrics, value_text(value_at(rows, i), "name"),
                  value_find(value_at(rows, i), "value"));
    return metrics;
}

static struct value *read_faults(struct database *database, const struct value *parameters,
                                 bool analysed)
{
    const char *items_lost =
        analysed ? "coalesce(items_lost, 0)"
                 : "coalesce((SELECT items FROM found_losses WHERE fault_id = id), 0)";
    return database_query(
        database,
        pool_printf(database->pool,
                    "SELECT id, at_us, cause, description, nodes, copies_lost,"
                    " %s AS items_lost FROM faults WHERE run_id = :run ORDER BY id",
                    items_lost),
        parameters);
}

struct value *summary_read(struct database *database, int64_t run_id, struct error *error)
{
    struct pool *pool = database->pool;
    const struct value *parameters = run_parameters(pool, run_id);
    const struct value *runs = database_query(
        database,
        "BEGIN;" /* a consistent view of a run that is still writing */
        "SELECT id AS run_id, name, seed, engine, version, status, digest, message, broker, paused,"
        " json_extract(scenario, '$.storage.scheme') AS scheme, duration_us, now_us, wall_s, turns,"
        " (SELECT assumes FROM energy_assumptions WHERE run_id = id) AS energy_assumes "
        "FROM runs WHERE id = :run",
        parameters);
    if (runs->count == 0) {
        if (database_ok(database, error))
            error_set(error, STATUS_BAD_INPUT, (struct origin){database->path, 0},
                      "there is no run %lld", (long long)run_id);
        return NULL;
    }

    struct value *summary = value_at(runs, 0);
    bool analysed = !value_is(summary, "status", "running") &&
                    value_find(summary, "broker")->kind == VALUE_NULL;
    if (!analysed)
        analysis_run(database, run_id);
    value_set(pool, summary, "status", value_new_text(pool, run_status(pool, summary)));
    value_set(pool, summary, "paused",
              value_new_flag(pool, value_is(summary, "status", "running") &&
                                       value_whole(summary, "paused")));
    value_remove(summary, "broker");
    value_set(pool, summary, "database", value_new_text(pool, database->path));
    value_set(pool, summary, "metrics", read_metrics(database, parameters, analysed));
    value_set(pool, summary, "faults", read_faults(database, parameters, analysed));
    value_set(pool, summary, "advice",
              value_new_text(pool, loss_advice(database, run_id, value_find(summary, "metrics"))));
    database_query(database, "COMMIT", NULL);
    return database_ok(database, error) ? summary : NULL;
}
