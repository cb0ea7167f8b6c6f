#include "lib/results/recovery/history.h"

#include "lib/base/sort.h"
#include "lib/results/recovery/copies.h"
#include "lib/results/recovery/generations.h"

static void read_nodes(struct history *history)
{
    const char *sql = "SELECT id, role = 'sink', role = 'mule', x, y, died_us FROM nodes"
                      " WHERE run_id = :run ORDER BY id";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row)) {
        struct run_node node = {
            .id = sqlite3_column_int64(row, 0),
            .role = sqlite3_column_int(row, 1)   ? ROLE_SINK
                    : sqlite3_column_int(row, 2) ? ROLE_MULE
                                                 : ROLE_SENSOR,
            .position = {sqlite3_column_double(row, 3), sqlite3_column_double(row, 4), 0},
            .died_at = column_time(row, 5),
        };
        APPEND(history->pool, history->nodes, history->node_count, node);
    }
    sqlite3_finalize(row);
    for (size_t i = 0; i < history->node_count; i++)
        map_put(&history->nodes_by_id, (uint64_t)history->nodes[i].id, &history->nodes[i]);
}

/* A node starts after the faults of its instant, and before the turns. */
static void read_outages(struct history *history)
{
    const char *sql = "SELECT node, down_us, fault_id, up_us FROM outages WHERE run_id = :run"
                      " ORDER BY node, down_us";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row)) {
        size_t index = history_node(history, sqlite3_column_int64(row, 0));
        if (index == history->node_count)
            continue;
        struct run_node *node = &history->nodes[index];
        time_us up_at = column_time(row, 3);
        struct outage outage = {
            {MAX(sqlite3_column_int64(row, 1), 0), sqlite3_column_int64(row, 2)},
            up_at == TIME_NEVER ? MOMENT_NEVER
                                : (struct moment){MAX(up_at, 0), FIRST_TURN_ORDER - 1}};
        APPEND(history->pool, node->outages, node->outage_count, outage);
        history->has_outages = true;
    }
    sqlite3_finalize(row);
}

static bool has_ended_by(const void *outage, const void *moment)
{
    return !is_earlier(*(const struct moment *)moment, ((const struct outage *)outage)->until);
}

size_t next_outage(const struct run_node *node, struct moment moment)
{
    return count_before(node->outages, node->outage_count, sizeof *node->outages, &moment,
                        has_ended_by);
}

bool is_down_at(const struct run_node *node, struct moment moment)
{
    size_t next = node->outage_count > 0 ? next_outage(node, moment) : 0;
    return next < node->outage_count && !is_earlier(moment, node->outages[next].from);
}

static void read_corruptions(struct history *history)
{
    const char *sql =
        "SELECT at_us, id FROM faults WHERE run_id = :run AND cause = 'corrupt' ORDER BY id";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row))
        APPEND(history->pool, history->corruptions, history->corruption_count,
               (struct corruption){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1)});
    sqlite3_finalize(row);
}

bool history_open(struct history *history, struct database *database, struct pool *pool,
                  int64_t run_id)
{
    *history = (struct history){.database = database,
                                .pool = pool,
                                .parameters = run_parameters(pool, run_id),
                                .run_id = run_id,
                                .nodes_by_id.pool = pool};
    const char *sql = "SELECT now_us, max(sample_us, 1) FROM runs WHERE id = :run";
    sqlite3_stmt *row = database_prepare(database, &sql, history->parameters);
    bool found = row && database_next_row(database, row);
    history->now = found ? sqlite3_column_int64(row, 0) : 0;
    history->sample_period = found ? sqlite3_column_int64(row, 1) : 1;
    sqlite3_finalize(row);
    read_nodes(history);
    read_outages(history);
    read_corruptions(history);
    return found;
}

size_t history_node(const struct history *history, int64_t id)
{
    const struct run_node *node = map_get(&history->nodes_by_id, (uint64_t)id);
    return node ? (size_t)(node - history->nodes) : history->node_count;
}

void history_move_nodes(struct history *history, time_us at)
{
    const char *sql =
        "SELECT id, coalesce(leg_x + share * (to_x - leg_x), x),"
        " coalesce(leg_y + share * (to_y - leg_y), y) FROM ("
        "  SELECT id, n.x, n.y, l.x AS leg_x, l.y AS leg_y, to_x, to_y,"
        "   iif(:at < arrives_us, 1.0 * (:at - at_us) / (arrives_us - at_us), 1) AS share"
        "  FROM nodes AS n LEFT JOIN legs AS l ON l.run_id = :run AND node = id AND at_us = ("
        "   SELECT max(at_us) FROM legs WHERE run_id = :run AND node = id AND at_us <= :at)"
        "  WHERE n.run_id = :run)";
    struct value *parameters = run_parameters(history->pool, history->run_id);
    value_set(history->pool, parameters, "at", value_new_whole(history->pool, at));
    sqlite3_stmt *row = database_prepare(history->database, &sql, parameters);
    while (row && database_next_row(history->database, row)) {
        size_t node = history_node(history, sqlite3_column_int64(row, 0));
        if (node < history->node_count)
            history->nodes[node].position =
                (struct point){sqlite3_column_double(row, 1), sqlite3_column_double(row, 2), 0};
    }
    sqlite3_finalize(row);
}

void history_walk(const struct history *history, group_visitor *visit, void *context)
{
    struct pool *pool = pool_create();
    struct generations *generations = generations_open(history, pool);
    struct copy_reader *copies = copy_reader_open(history, pool);
    struct group group;
    for (struct bytes data; copy_reader_next(copies, &group, &data);)
        if (!generations_take(generations, &group, data))
            visit(context, &group);
    copy_reader_close(copies);
    generations_walk(generations, visit, context);
    pool_destroy(pool);
}

struct group group_copy(struct pool *pool, const struct group *group, const bool *kept)
{
    struct group copy = {
        .readings =
            pool_copy(pool, group->readings, group->reading_count * sizeof *group->readings),
        .reading_count = group->reading_count,
        .needed = group->needed,
        .code = group->code,
    };
    for (size_t i = 0; i < group->holding_count; i++) {
        struct holding holding = group->holdings[i];
        if (!kept[i])
            continue;
        if (holding.coefficients)
            holding.coefficients =
                pool_copy(pool, holding.coefficients, codeword_size(&group->code));
        APPEND(pool, copy.holdings, copy.holding_count, holding);
    }
    if (group->decoder) {
        copy.decoder = linear_decoder_create(pool, &copy.code);
        copy.scratch_word = codeword_create(pool, &copy.code);
    }
    return copy;
}
