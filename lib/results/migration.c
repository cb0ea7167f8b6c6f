#include "lib/results/migration.h"

#include "lib/base/assets.h"
#include "lib/results/analysis.h"
#include "lib/results/file.h"
#include "lib/results/naming.h"
#include "lib/results/recovery/parts.h"

static int64_t format_of(struct database *database)
{
    return database_step(database, "PRAGMA user_version", NULL, 0);
}

/* Format 1 has only the links that the field began with. */
static void survey_parts(const struct history *history, struct parts_writer *writer, time_us at)
{
    bool *alive = NEW_ARRAY(history->pool, bool, history->node_count + 1);
    for (size_t i = 0; i < history->node_count; i++)
        alive[i] = history->nodes[i].role != ROLE_MULE && history->nodes[i].died_at > at;
    const char *sql = "SELECT a.sender, a.receiver FROM links AS a JOIN links AS b"
                      " ON b.run_id = :run AND b.sender = a.receiver AND b.receiver = a.sender"
                      " WHERE a.run_id = :run AND a.sender < a.receiver";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row)) {
        size_t first = history_node(history, sqlite3_column_int64(row, 0));
        size_t second = history_node(history, sqlite3_column_int64(row, 1));
        if (alive[first] && alive[second])
            parts_link(writer, first, second);
    }
    sqlite3_finalize(row);
    parts_write(writer, history->database, alive, at);
    pool_free(alive);
}

/* The parts matter at the start, at each request and at the end, if anyone has died since. */
static void find_parts(struct database *database, int64_t run_id)
{
    struct pool *pool = pool_create();
    struct history history;
    history_open(&history, database, pool, run_id);
    int64_t *ids = NEW_ARRAY(pool, int64_t, history.node_count);
    for (size_t i = 0; i < history.node_count; i++)
        ids[i] = history.nodes[i].id;
    struct parts_writer *writer = parts_writer_create(pool, run_id, ids, history.node_count);

    const char *sql =
        "WITH asked(at_us) AS (SELECT at_us FROM requests WHERE run_id = :run"
        "  UNION ALL SELECT now_us FROM runs WHERE id = :run) "
        "SELECT 0 UNION SELECT DISTINCT (SELECT max(at_us) FROM faults WHERE run_id = :run"
        "  AND nodes > 0 AND at_us <= asked.at_us) AS last_us FROM asked WHERE last_us ORDER BY 1";
    sqlite3_stmt *row = database_prepare(database, &sql, history.parameters);
    while (row && database_next_row(database, row))
        survey_parts(&history, writer, sqlite3_column_int64(row, 0));
    sqlite3_finalize(row);
    pool_destroy(pool);
}

static void migrate_from_1(struct database *database)
{
    database_query(database, asset_text("lib/results/migrations/1-before.sql"), NULL);
    database_query(database, asset_text("lib/results/schema/50-outcomes.sql"), NULL);
    database_query(database, asset_text("lib/results/schema/60-energy.sql"), NULL);
    database_query(database, asset_text("lib/results/schema/90-planning.sql"), NULL);
    database_query(database, asset_text("lib/results/migrations/1-after.sql"), NULL);

    const struct value *runs = database_query(
        database,
        "SELECT CAST(id AS INTEGER) AS id, status IS NOT 'running' AS ended FROM runs"
        " LEFT JOIN sweep_runs ON run_id = id WHERE coalesce(detail NOT IN ('metrics', 'series'), "
        "1)",
        NULL);
    for (size_t i = 0; i < runs->count; i++) {
        int64_t run_id = value_whole(value_at(runs, i), "id");
        find_parts(database, run_id);
        if (value_whole(value_at(runs, i), "ended"))
            analysis_save(database, run_id);
    }
    combinations_label_single_runs(database);
}

void migrate(struct database *database)
{
    if (format_of(database) >= RESULTS_FORMAT)
        return;
    migrate_from_1(database);
    database_query(database,
                   pool_printf(database->pool, "PRAGMA user_version = %d", RESULTS_FORMAT), NULL);
}

static int refuse_writes(void *context, int action, const char *table, const char *column,
                         const char *schema, const char *trigger)
{
    (void)context, (void)table, (void)column, (void)trigger;
    bool writes = action == SQLITE_INSERT || action == SQLITE_UPDATE || action == SQLITE_DELETE;
    /* SQLite asks for the right to update its own table whenever it connects a table function. */
    bool is_internal = action == SQLITE_UPDATE && strcmp(table, "sqlite_master") == 0;
    return writes && !is_internal && strcmp(schema, "main") == 0 ? SQLITE_DENY : SQLITE_OK;
}

struct database *migrate_for_reading(struct database *database)
{
    if (format_of(database) >= RESULTS_FORMAT || database->failed)
        return database;
    struct database *copy =
        database_connect(database->pool, NULL, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    copy->path = database->path;
    database_query(copy, "PRAGMA journal_mode = OFF; PRAGMA cache_size = -32768", NULL);
    int result = database_copy(copy, database);
    if (result != SQLITE_OK)
        copy->failed = !fail(&copy->error,
                             "%s is of an earlier format, and cannot be copied to "
                             "the temporary folder to be read: %s",
                             database->path, sqlite3_errstr(result));
    database_close(database);
    database_query(copy, "BEGIN", NULL);
    migrate(copy);
    database_query(copy, "COMMIT", NULL);
    if (!copy->failed)
        sqlite3_set_authorizer(copy->handle, refuse_writes, NULL);
    return copy;
}
