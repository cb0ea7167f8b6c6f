#include "broker/cli/shared.h"
#include "lib/results/file.h"
#include "lib/results/rows.h"
#include "lib/results/status.h"

#include <stdio.h>

/* A pid is shown only while it is the node's: later it could be anyone's. */
static const char nodes_sql[] =
    "SELECT n.id, CASE WHEN :live AND died_us IS NULL THEN pid END AS pid,"
    "  coalesce(n.cause, CASE WHEN :live THEN 'alive' ELSE 'survived' END) AS state, role, x, y, z,"
    "  coalesce(held.copies, 0) AS copies, coalesce(held.bytes, 0) AS bytes, died_us, label "
    "FROM nodes AS n LEFT JOIN ("
    "  SELECT node, count(*) AS copies, sum(bytes) AS bytes FROM copies"
    "  WHERE run_id = :run AND lost_us IS NULL GROUP BY node) AS held ON held.node = n.id "
    "WHERE n.run_id = :run ORDER BY n.id";

static bool list_nodes(struct invocation *invocation, struct database *database,
                       struct error *error)
{
    struct pool *pool = invocation->pool;
    int64_t run_id;
    if (!run_id_from_flags(invocation, database, &run_id, error))
        return false;
    struct value *parameters = run_parameters(pool, run_id);
    const struct value *runs =
        database_query(database, "SELECT status, broker FROM runs WHERE id = :run", parameters);
    if (!database_ok(database, error))
        return false;

    const char *status = run_status(pool, value_at(runs, 0));
    bool live = strcmp(status, "running") == 0;
    value_set(pool, parameters, "live", value_new_flag(pool, live));
    const struct value *nodes = database_query(database, nodes_sql, parameters);
    if (flag_given(invocation, "json"))
        print_json(invocation, nodes);
    else
        rows_write_table(&invocation->out, nodes);
    if (!live)
        fprintf(stderr, "the run is over (%s), so no node has a process\n", status);
    return database_ok(database, error);
}

static bool ps(struct invocation *invocation, struct error *error)
{
    struct database *database =
        results_open(invocation->pool, invocation->operands[0], RESULTS_READ, error);
    bool listed = database && list_nodes(invocation, database, error);
    database_close(database);
    return listed;
}

static const struct flag flags[] = {RUN_FLAG, JSON_FLAG, {0}};

const struct command ps_command = {
    "ps",
    "DB",
    1,
    1,
    .summary = "List the nodes: pid, state, position and what each holds.",
    .details = "`kill -9` on any of these pids is a fault like any other.",
    .flags = flags,
    .run = ps,
};
