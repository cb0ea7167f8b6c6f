/* Runs each named query, analysis step and simple join on a results database, and has callgrind
 * write the count of each one's instructions under its name. growth.sh runs it.
 * usage: valgrind --tool=callgrind growth DB
 */
#include "lib/base/assets.h"
#include "lib/results/file.h"
#include "lib/results/queries.h"
#include "lib/results/recovery/fates.h"
#include "node/schemes/analyses.h"
#include "node/schemes/scheme.h"

#include <stdio.h>
#include <valgrind/callgrind.h>

/* Joins that leave out run_id. In a sweep they would pair the rows of different runs. */
static const char *const joins[] = {
    "items JOIN copies ON item_id = items.id",
    "items LEFT JOIN copies ON item_id = items.id",
    "copies LEFT JOIN items ON item_id = items.id",
    "items JOIN fates ON item_id = items.id",
    "items LEFT JOIN fates ON item_id = items.id",
    "fates JOIN copies USING (item_id)",
    "fates JOIN nodes ON source = nodes.id",
    "items JOIN retrievals ON item_id = items.id",
    "items LEFT JOIN retrievals ON item_id = items.id",
    "retrievals JOIN requests ON request_id = requests.id",
    "copies JOIN nodes ON node = nodes.id",
    "nodes JOIN items ON source = nodes.id",
    "nodes JOIN retrievals ON collector = nodes.id",
    "faults JOIN nodes ON fault_id = faults.id",
    "faults LEFT JOIN copies ON fault_id = faults.id",
    "fates JOIN faults ON fault_id = faults.id",
};

/* Ends one step and starts the next. */
static void end_step(const char *kind, const char *name)
{
    char label[200];
    snprintf(label, sizeof label, "%s %s", kind, name);
    CALLGRIND_DUMP_STATS_AT(label);
}

/* The steps of analysis_save, and the scheme's own. What they write is rolled back. */
static void count_analysis(struct database *database)
{
    const struct value *parameters = run_parameters(database->pool, 1);
    const struct value *runs =
        database_query(database,
                       "BEGIN; DELETE FROM trials;"
                       "SELECT json_extract(scenario, '$.storage.scheme') AS scheme FROM runs",
                       NULL);
    CALLGRIND_ZERO_STATS;
    for (const struct asset *script = NULL; (script = asset_next_in(script, "analysis"));) {
        database_query(database, script->text, parameters);
        end_step("analysis", asset_name(script));
        if (script == asset_next_in(NULL, "analysis")) {
            fates_find(database, 1);
            end_step("analysis", "fates.c");
        }
    }
    database_query(database, asset_text("lib/results/save.sql"), parameters);
    end_step("analysis", "save.sql");
    scheme_analyse(scheme_named(database->pool, value_text(value_at(runs, 0), "scheme")), database,
                   1);
    end_step("analysis", "of the scheme");
    database_query(database, "ROLLBACK", NULL);
}

static bool count_queries(struct database *database, struct error *error)
{
    const struct value *list = queries_list(database->pool);
    for (size_t i = 0; i < list->count; i++) {
        const char *name = value_text(value_at(list, i), "name");
        struct sql_query query;
        struct query_result answer;
        if (!query_find(database->pool, name, &query, error))
            return false;
        CALLGRIND_ZERO_STATS;
        if (!query_ask(database, &query, EVERY_RUN, &answer, error))
            return false;
        end_step("query", name);
    }
    return true;
}

static bool count_steps(struct database *database, struct error *error)
{
    if (!count_queries(database, error))
        return false;
    if (database_step(database, "SELECT count(*) FROM runs", NULL, 0) == 1) {
        count_analysis(database);
        for (size_t i = 0; i < COUNT_OF(joins); i++) {
            const char *sql = pool_printf(database->pool, "SELECT count(*) FROM %s", joins[i]);
            CALLGRIND_ZERO_STATS;
            database_query(database, sql, NULL);
            end_step("join", joins[i]);
        }
    }
    return database_ok(database, error);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: valgrind --tool=callgrind growth DB\n", stderr);
        return STATUS_BAD_INPUT;
    }
    sqlite3_config(SQLITE_CONFIG_SINGLETHREAD);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    schemes_register_sql();

    struct pool *pool = pool_create();
    struct error error;
    struct database *database = results_open(pool, argv[1], RESULTS_WRITE, &error);
    bool counted = database && count_steps(database, &error);
    if (!counted)
        fprintf(stderr, "%s\n", error.message);
    database_close(database);
    pool_destroy(pool);
    return counted ? STATUS_OK : STATUS_FAILED;
}
