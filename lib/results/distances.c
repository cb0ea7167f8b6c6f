#include "lib/results/distances.h"

#include "lib/results/recovery/history.h"

/* A node that a search is to find. */
struct target {
    size_t node;
    int64_t most_hops;
};

struct vertex {
    uint32_t *neighbours;
    size_t neighbour_count;
    struct target *targets; /* of the search that starts here */
    size_t target_count;
};

/* Nodes go by their index in the history. */
struct path_search {
    struct history history;
    struct vertex *vertices;
    int32_t *hops;   /* by node, or -1 until it is reached */
    uint32_t *queue; /* the nodes that are reached, the nearest first */
    size_t reached, expanded;
};

static bool search_open(struct path_search *search, struct database *database, sqlite3_value *run)
{
    *search = (struct path_search){0};
    if (!history_open(&search->history, database, database->pool, sqlite3_value_int64(run)))
        return false;
    size_t count = search->history.node_count;
    search->vertices = NEW_ARRAY(database->pool, struct vertex, count);
    search->hops = NEW_ARRAY(database->pool, int32_t, count);
    search->queue = NEW_ARRAY(database->pool, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        search->hops[i] = -1;
    return true;
}

/* Moves to the next row whose first two columns are nodes of the run. */
static bool next_pair(const struct history *history, sqlite3_stmt *row, size_t ends[2])
{
    while (row && database_next_row(history->database, row)) {
        ends[0] = history_node(history, sqlite3_column_int64(row, 0));
        ends[1] = history_node(history, sqlite3_column_int64(row, 1));
        if (MAX(ends[0], ends[1]) < history->node_count)
            return true;
    }
    return false;
}

static void read_links(struct path_search *search, bool backwards)
{
    const struct history *history = &search->history;
    const char *sql = "SELECT sender, receiver FROM links WHERE run_id = :run AND in_range";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    for (size_t ends[2]; next_pair(history, row, ends);) {
        struct vertex *from = &search->vertices[ends[backwards]];
        APPEND(history->pool, from->neighbours, from->neighbour_count, (uint32_t)ends[!backwards]);
    }
    sqlite3_finalize(row);
}

static void search_start(struct path_search *search, size_t origin)
{
    for (size_t i = 0; i < search->reached; i++)
        search->hops[search->queue[i]] = -1;
    search->hops[origin] = 0;
    search->queue[0] = (uint32_t)origin;
    search->reached = 1;
    search->expanded = 0;
}

/* Goes on with the search only as far as it must. Gives -1 if the target is too far. */
static int32_t search_for(struct path_search *search, struct target target)
{
    int32_t *hops = search->hops;
    while (hops[target.node] < 0 && search->expanded < search->reached &&
           hops[search->queue[search->expanded]] < target.most_hops) {
        uint32_t node = search->queue[search->expanded++];
        const struct vertex *vertex = &search->vertices[node];
        for (size_t i = 0; i < vertex->neighbour_count; i++) {
            uint32_t next = vertex->neighbours[i];
            if (hops[next] < 0) {
                hops[next] = hops[node] + 1;
                search->queue[search->reached++] = next;
            }
        }
    }
    return hops[target.node] <= target.most_hops ? hops[target.node] : -1;
}

static bool fill_hops_from(struct database *database, sqlite3_value **arguments,
                           struct buffer *rows, struct error *error)
{
    (void)error;
    struct path_search search;
    if (!search_open(&search, database, arguments[0]) || !argument_is_given(arguments[1]))
        return true;
    size_t origin = history_node(&search.history, sqlite3_value_int64(arguments[1]));
    if (origin == search.history.node_count)
        return true;
    read_links(&search, false);
    search_start(&search, origin);
    for (size_t node = 0; node < search.history.node_count; node++) {
        int32_t hops = search_for(&search, (struct target){node, INT32_MAX});
        if (hops >= 0)
            TABLE_ROW(rows, SQL_WHOLE(search.history.nodes[node].id), SQL_WHOLE(hops));
    }
    return true;
}

struct node_pair {
    size_t ends[2]; /* the source and the holder */
};

/* Gives the targets to the sources, or to the holders if those are fewer. Returns which it was. */
static bool read_targets(struct path_search *search)
{
    const struct history *history = &search->history;
    struct node_pair *pairs = NULL;
    size_t count = 0;
    int64_t *longest = NEW_ARRAY(history->pool, int64_t, history->node_count);
    bool *is_end = NEW_ARRAY(history->pool, bool, 2 * history->node_count);
    size_t distinct[2] = {0};

    const char *sql = "SELECT source, node, max(hops) FROM items AS i CROSS JOIN copies AS c"
                      " ON c.run_id = :run AND item_id = i.id WHERE i.run_id = :run GROUP BY 1, 2";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    for (struct node_pair pair = {0}; next_pair(history, row, pair.ends);) {
        APPEND(history->pool, pairs, count, pair);
        longest[pair.ends[0]] = MAX(longest[pair.ends[0]], sqlite3_column_int64(row, 2));
        for (size_t end = 0; end < 2; end++) {
            distinct[end] += !is_end[2 * pair.ends[end] + end];
            is_end[2 * pair.ends[end] + end] = true;
        }
    }
    sqlite3_finalize(row);

    bool backwards = distinct[1] < distinct[0];
    for (size_t i = 0; i < count; i++) {
        struct vertex *origin = &search->vertices[pairs[i].ends[backwards]];
        APPEND(history->pool, origin->targets, origin->target_count,
               (struct target){pairs[i].ends[!backwards], longest[pairs[i].ends[0]]});
    }
    return backwards;
}

static bool fill_hops_to_copies(struct database *database, sqlite3_value **arguments,
                                struct buffer *rows, struct error *error)
{
    (void)error;
    struct path_search search;
    if (!search_open(&search, database, arguments[0]))
        return true;
    bool backwards = read_targets(&search);
    read_links(&search, backwards);
    const struct run_node *nodes = search.history.nodes;
    for (size_t origin = 0; origin < search.history.node_count; origin++) {
        const struct vertex *vertex = &search.vertices[origin];
        search_start(&search, origin);
        for (size_t i = 0; i < vertex->target_count; i++) {
            int64_t ids[] = {nodes[origin].id, nodes[vertex->targets[i].node].id};
            int32_t hops = search_for(&search, vertex->targets[i]);
            if (hops >= 0)
                TABLE_ROW(rows, SQL_WHOLE(ids[backwards]), SQL_WHOLE(ids[!backwards]),
                          SQL_WHOLE(hops));
        }
    }
    return true;
}

const struct table_function hops_from_function = {
    .name = "hops_from",
    .usage = "hops_from(run, node)",
    .columns = "node, hops",
    .arguments = "run HIDDEN, origin HIDDEN",
    .column_count = 2,
    .required_arguments = 2,
    .fill = fill_hops_from,
};

const struct table_function hops_to_copies_function = {
    .name = "hops_to_copies",
    .usage = "hops_to_copies(run)",
    .columns = "source, node, hops",
    .arguments = "run HIDDEN",
    .column_count = 3,
    .required_arguments = 1,
    .fill = fill_hops_to_copies,
};
