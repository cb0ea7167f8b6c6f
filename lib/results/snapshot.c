#include "lib/results/snapshot.h"

#include "lib/base/assets.h"
#include "lib/results/status.h"

/* A snapshot must be quick, so a file of format 1 is read as it is. */
static const char *traits_sql(struct database *database)
{
    if (database_step(database, "PRAGMA user_version", NULL, 0) == 1)
        return "SELECT n.id, NULL, coalesce(json_extract(scenario, '$.memory.items'),"
               " json_extract(scenario, '$.memory.bytes')), NULL "
               "FROM runs AS r, nodes AS n WHERE r.id = :run AND run_id = :run";
    return "SELECT id, class, capacity,"
           " (SELECT down_us FROM outages WHERE run_id = :run AND node = id AND up_us IS NULL) "
           "FROM nodes WHERE run_id = :run";
}

struct value *snapshot_read(struct database *database, int64_t run_id, struct error *error)
{
    struct pool *pool = database->pool;
    struct value *parameters = run_parameters(pool, run_id);
    const struct value *runs = database_query(
        database,
        "BEGIN; SELECT name, status, broker, paused, now_us, duration_us FROM runs WHERE id = :run",
        parameters);
    if (!database_ok(database, error))
        return NULL;

    struct value *run = value_at(runs, 0);
    const char *status = run_status(pool, run);
    bool live = strcmp(status, "running") == 0;
    value_set(pool, run, "status",
              value_new_text(pool, live && value_whole(run, "paused") ? "paused" : status));
    value_set(pool, parameters, "live", value_set(pool, run, "live", value_new_flag(pool, live)));
    const char *sql = pool_printf(pool, "WITH traits(id, class, capacity, down_us) AS (%s),\n%s",
                                  traits_sql(database), asset_text("lib/results/snapshot.sql"));
    value_set(pool, run, "nodes", database_query(database, sql, parameters));
    database_query(database, "COMMIT", NULL);
    return database_ok(database, error) ? run : NULL;
}
