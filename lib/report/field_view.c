#include "lib/report/field_view.h"

#include "lib/base/assets.h"
#include "lib/base/json.h"
#include "lib/report/html.h"

enum { STEP_LIMIT = 200, FEWEST_STEPS = 10, LEVEL_LIMIT = 400000 };

static const char run_sql[] =
    "SELECT field_x AS x, field_y AS y, field_width AS width, field_height AS height, now_us,"
    " json_extract(scenario, '$.memory.bytes') NOT NULL AS in_bytes,"
    " coalesce(json_extract(scenario, '$.memory.bytes'), json_extract(scenario, '$.memory.items'))"
    " AS capacity FROM runs WHERE id = :run";

static const char nodes_sql[] =
    "SELECT id, label, x, y, role, died_us, cause, frames_sent, frames_received, class, capacity "
    "FROM nodes WHERE run_id = :run ORDER BY id";

static const char bombs_sql[] =
    "SELECT cause, at_us, ends_us, x, y, side, radius, nodes, items_lost FROM faults "
    "WHERE run_id = :run AND x NOT NULL ORDER BY id";

/* The slider shows only its steps, so an outage that lies between two is left out. */
static const char outages_sql[] =
    "SELECT node, down_us, up_us, cause FROM outages WHERE run_id = :run AND (up_us IS NULL OR"
    " CAST((down_us * 1.0 * :steps + :now_us - 1) / :now_us AS INTEGER) * 1.0 * :now_us / :steps < "
    "up_us)";

/* With more than 20000 legs of movement, the run is cut into slices of time, and only each node's
 * first leg in each slice is kept. */
static const char moves_sql[] =
    "SELECT node, min(at_us) AS at_us, until_us, round(x, 2) AS x, round(y, 2) AS y,"
    " round(to_x, 2) AS to_x, round(to_y, 2) AS to_y FROM moves, ("
    "  SELECT iif(count(*) > 20000, :now_us / max(1, 20000 / count(DISTINCT node)), 0) + 1 AS slice"
    "  FROM legs WHERE run_id = :run) "
    "WHERE run_id = :run GROUP BY node, at_us / slice ORDER BY node, 2";

/* With more than 20000 links none is drawn, since they would only turn the picture grey. */
static const char links_sql[] =
    "SELECT DISTINCT min(sender, receiver) AS a, max(sender, receiver) AS b FROM links"
    " WHERE run_id = :run AND in_range"
    " AND (SELECT count(*) FROM links WHERE run_id = :run AND in_range) <= 20000";

static const char walls_sql[] =
    "SELECT json_extract(value, '$.from.x') AS x, json_extract(value, '$.from.y') AS y,"
    " json_extract(value, '$.to.x') AS to_x, json_extract(value, '$.to.y') AS to_y "
    "FROM runs, json_each(scenario, '$.radio.walls') WHERE runs.id = :run";

static const char holdings_sql[] =
    "SELECT node, iif(:in_bytes, bytes, 1), stored_us, lost_us FROM copies WHERE run_id = :run "
    "UNION ALL SELECT node, iif(:in_bytes, bytes, 1), stored_us, lost_us FROM codewords WHERE "
    "run_id = :run";

/* The first step of the time slider at or after `at`. */
static size_t step_of(time_us at, time_us end, size_t steps)
{
    return at <= 0 ? 0 : (size_t)((MIN(at, end) * (int64_t)steps + end - 1) / end);
}

/* Gives each node `held`, a list of what it holds at each step. */
static void add_levels(struct database *database, const struct value *run, struct value *nodes,
                       size_t steps)
{
    struct pool *pool = database->pool;
    struct map changes_of = {.pool = pool};
    int64_t *changes = NEW_ARRAY(pool, int64_t, nodes->count * (steps + 1));
    for (size_t i = 0; i < nodes->count; i++)
        map_put(&changes_of, (uint64_t)value_whole(value_at(nodes, i), "id"),
                &changes[i * (steps + 1)]);

    time_us end = MAX(value_whole(run, "now_us"), 1);
    const char *sql = holdings_sql;
    sqlite3_stmt *holdings = database_prepare(database, &sql, run);
    while (holdings && database_next_row(database, holdings)) {
        int64_t *change = map_get(&changes_of, (uint64_t)sqlite3_column_int64(holdings, 0));
        int64_t amount = sqlite3_column_int(holdings, 1);
        if (change)
            change[step_of(sqlite3_column_int64(holdings, 2), end, steps)] += amount;
        if (change && sqlite3_column_type(holdings, 3) != SQLITE_NULL)
            change[step_of(sqlite3_column_int64(holdings, 3), end, steps)] -= amount;
    }
    sqlite3_finalize(holdings);

    for (size_t i = 0; i < nodes->count; i++) {
        struct value *held =
            value_set(pool, value_at(nodes, i), "held", value_new(pool, VALUE_LIST));
        int64_t level = 0;
        for (size_t step = 0; step <= steps; step++) {
            level += changes[i * (steps + 1) + step];
            value_append(pool, held, value_new_whole(pool, level));
        }
    }
}

void field_view_write(struct buffer *out, struct database *database, int64_t run_id)
{
    struct pool *pool = database->pool;
    struct value *parameters = run_parameters(pool, run_id);
    struct value *runs = database_query(database, run_sql, parameters);
    struct value *nodes = database_query(database, nodes_sql, parameters);
    if (runs->count == 0 || nodes->count == 0)
        return;
    struct value *field = value_at(runs, 0);
    size_t steps = MAX(FEWEST_STEPS, MIN(STEP_LIMIT, LEVEL_LIMIT / nodes->count));
    value_set(pool, field, "run", value_find(parameters, "run"));
    value_set(pool, field, "steps", value_new_whole(pool, (int64_t)steps));
    add_levels(database, field, nodes, steps);
    value_set(pool, field, "nodes", nodes);
    value_set(pool, field, "bombs", database_query(database, bombs_sql, field));
    value_set(pool, field, "outages", database_query(database, outages_sql, field));
    value_set(pool, field, "moves", database_query(database, moves_sql, field));
    value_set(pool, field, "links", database_query(database, links_sql, field));
    value_set(pool, field, "walls", database_query(database, walls_sql, field));

    buffer_printf(out, "%s", asset_text("lib/report/field.html"));
    html_data(out, "field-data", json_text(pool, field, JSON_COMPACT));
    buffer_printf(out, "<script>\n%s</script>\n", asset_text("lib/report/field.js"));
}
