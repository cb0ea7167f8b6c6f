#include "lib/results/recovery/requests.h"

#include "lib/base/sort.h"
#include "lib/results/recovery/copies.h"
#include "lib/results/recovery/request_tree.h"

struct retrieval_row {
    item_id item;
    int64_t request, collector;
    time_us at;
};

struct request_scores {
    const struct history *history;
    const struct parts *parts;
    struct scored_request *requests;
    size_t count;
    struct request_branch *tree;
    struct scored_request **by_collector; /* and then by time and id */
    struct retrieval_row *retrievals;     /* the intact ones, by reading, collector and time */
    size_t retrieval_count;
    uint64_t groups; /* that have been added */
    struct buffer usable, recoverable;
};

static int64_t part_of_collector(const struct request_scores *scores, size_t collector, time_us at)
{
    const struct run_node *node = &scores->history->nodes[collector];
    return node->died_at <= at || is_down_at(node, moment_after(at)) ? PART_OF_DEAD
           : node->role == ROLE_MULE                                 ? PART_OF_MULE
                                     : parts_at(scores->parts, collector, at);
}

/* From the columns least_value, most_value and those of the region, which begin at `first`. */
static struct filter read_filter(sqlite3_stmt *row, int first)
{
    enum { LEAST, MOST, X, Y, SIDE, RADIUS };
    struct attributes least = attributes_of(column_number(row, first + LEAST), NAN, NAN);
    struct attributes most = attributes_of(column_number(row, first + MOST), NAN, NAN);
    bool is_round = !isnan(column_number(row, first + RADIUS));
    return (struct filter){
        .by_value = least.has_value,
        .by_place = !isnan(column_number(row, first + X)),
        .least = least.value,
        .most = most.value,
        .region = {
            {sqlite3_column_double(row, first + X), sqlite3_column_double(row, first + Y), 0},
            sqlite3_column_double(row, first + (is_round ? RADIUS : SIDE)),
            is_round}};
}

static int64_t filter_number(const struct filter *filter)
{
    struct entry record = filter_record(0, filter);
    return filter_is_open(filter) ? 0 : (int64_t)(entry_hash(&record, 0) >> 1);
}

static void read_requests(struct request_scores *scores)
{
    enum { ID, IS_QUERY, COLLECTOR, AT, SINCE, LATEST, APP, KEY, CAME_TO_NOTHING, FILTER };
    const struct history *history = scores->history;
    const char *sql =
        "SELECT q.id, kind = 'query', collector, at_us, since_us, until_us - 1, app, key,"
        " kind = 'mule' AND died_us NOT NULL AND collector NOT IN"
        "  (SELECT node FROM observations WHERE run_id = :run AND name = 'mule.home'),"
        " least_value, most_value, region_x, region_y, region_side, region_radius "
        "FROM requests AS q JOIN nodes AS n ON n.run_id = :run AND n.id = collector "
        "WHERE q.run_id = :run";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row)) {
        size_t collector = history_node(history, sqlite3_column_int64(row, COLLECTOR));
        if (collector == history->node_count)
            continue;
        const char *app = (const char *)sqlite3_column_text(row, APP);
        bool has_key = sqlite3_column_type(row, KEY) != SQLITE_NULL;
        int64_t key = sqlite3_column_int64(row, KEY);
        time_us at = sqlite3_column_int64(row, AT);
        struct filter filter = read_filter(row, FILTER);
        struct scored_request request = {
            .id = sqlite3_column_int64(row, ID),
            .collector = history->nodes[collector].id,
            .traits =
                {
                    [REQUEST_FILTER] = filter_number(&filter),
                    [REQUEST_LEAST_APP] = app ? app_number(app) : INT64_MIN,
                    [REQUEST_MOST_APP] = app ? app_number(app) : INT64_MAX,
                    [REQUEST_LEAST_KEY] = has_key ? key : INT64_MIN,
                    [REQUEST_MOST_KEY] = has_key ? key : INT64_MAX,
                    [REQUEST_PART] = part_of_collector(scores, collector, at),
                    [REQUEST_LEAST_CREATED] = sqlite3_column_int64(row, SINCE),
                    [REQUEST_AT] = at,
                    [REQUEST_MOST_CREATED] = sqlite3_column_int64(row, LATEST),
                    [REQUEST_ASKER] = sqlite3_column_int(row, IS_QUERY) ? (int64_t)collector : -1,
                },
            .filter = filter,
            .came_to_nothing = sqlite3_column_int(row, CAME_TO_NOTHING),
            .last_arrival = -1,
        };
        APPEND(history->pool, scores->requests, scores->count, request);
    }
    sqlite3_finalize(row);
}

static void read_retrievals(struct request_scores *scores)
{
    const struct history *history = scores->history;
    const char *sql = "SELECT item_id, request_id, collector, at_us FROM retrievals"
                      " WHERE run_id = :run AND intact AND request_id NOT NULL"
                      " ORDER BY item_id, collector, at_us";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row))
        APPEND(history->pool, scores->retrievals, scores->retrieval_count,
               (struct retrieval_row){.item = sqlite3_column_int64(row, 0),
                                      .request = sqlite3_column_int64(row, 1),
                                      .collector = sqlite3_column_int64(row, 2),
                                      .at = sqlite3_column_int64(row, 3)});
    sqlite3_finalize(row);
}

static int by_collector(const void *a, const void *b)
{
    const struct scored_request *first = *(const struct scored_request *const *)a;
    const struct scored_request *second = *(const struct scored_request *const *)b;
    if (first->collector != second->collector)
        return first->collector < second->collector ? -1 : 1;
    if (first->traits[REQUEST_AT] != second->traits[REQUEST_AT])
        return first->traits[REQUEST_AT] < second->traits[REQUEST_AT] ? -1 : 1;
    return (first->id > second->id) - (first->id < second->id);
}

struct request_scores *request_scores_open(const struct history *history, const struct parts *parts)
{
    struct pool *pool = history->pool;
    struct request_scores *scores = NEW(pool, struct request_scores);
    *scores = (struct request_scores){
        .history = history, .parts = parts, .usable.pool = pool, .recoverable.pool = pool};
    read_requests(scores);
    if (scores->count == 0)
        return scores;
    read_retrievals(scores);
    scores->tree = request_tree_build(pool, scores->requests, scores->count);
    scores->by_collector = NEW_ARRAY(pool, struct scored_request *, scores->count);
    for (size_t i = 0; i < scores->count; i++)
        scores->by_collector[i] = &scores->requests[i];
    stable_sort((void *)scores->by_collector, scores->count, sizeof(struct scored_request *),
                by_collector);
    return scores;
}

static bool is_in_reach(const struct request_scores *scores, const struct scored_request *request,
                        const struct holding *holding, enum reach reach)
{
    const struct run_node *holder = &scores->history->nodes[holding->node];
    if (is_down_at(holder, moment_after(request->traits[REQUEST_AT])))
        return false;
    if (reach == REACH_SENSORS)
        return holder->role == ROLE_SENSOR;
    if (holding->collected && (int64_t)holding->node != request->traits[REQUEST_ASKER])
        return false;
    int64_t part = request->traits[REQUEST_PART];
    return reach == REACH_NETWORK || part == PART_OF_MULE ||
           part == parts_at(scores->parts, holding->node, request->traits[REQUEST_AT]);
}

/* Says which of the group's readings the memories in reach could give when the request was made.
 * Call it for each reach in turn, since the answer for one may serve for the next. */
static const bool *find_recoverable(struct request_scores *scores,
                                    const struct scored_request *request, const struct group *group,
                                    enum reach reach)
{
    bool *usable = (bool *)scores->usable.data;
    bool *recoverable = (bool *)scores->recoverable.data;
    bool changed = reach == 0;
    for (size_t i = 0; i < group->holding_count; i++) {
        bool before = reach > 0 && usable[i];
        usable[i] = is_held_at(&group->holdings[i], moment_after(request->traits[REQUEST_AT])) &&
                    is_in_reach(scores, request, &group->holdings[i], reach);
        changed |= usable[i] != before;
    }
    if (changed)
        group_recover(group, usable, recoverable);
    return recoverable;
}

static void count_available(void *context, struct request_branch *branch, const struct group *group)
{
    for (enum reach reach = 0; reach < REACH_COUNT; reach++) {
        const bool *recoverable = find_recoverable(context, branch->first, group, reach);
        for (size_t i = 0; i < group->reading_count; i++)
            branch->available[reach] +=
                recoverable[i] && request_selects(branch->first, &group->readings[i]);
    }
}

static bool retrieval_is_before(const void *element, const void *key)
{
    const struct retrieval_row *row = element;
    const struct retrieval_row *other = key;
    if (row->item != other->item)
        return row->item < other->item;
    return row->collector != other->collector ? row->collector < other->collector
                                              : row->at < other->at;
}

/* The first of the retrievals that is not before this one in their order. */
static size_t find_retrieval(const struct request_scores *scores, item_id item, int64_t collector,
                             time_us at)
{
    struct retrieval_row key = {.item = item, .collector = collector, .at = at};
    return count_before(scores->retrievals, scores->retrieval_count, sizeof key, &key,
                        retrieval_is_before);
}

/* When the reading first reached the collector after the request was made, or -1. It came for this
 * request, or with `or_earlier` perhaps for one that was still being answered. */
static time_us arrival_of(const struct request_scores *scores, const struct scored_request *request,
                          item_id item, bool or_earlier)
{
    const struct retrieval_row *rows = scores->retrievals;
    size_t next = find_retrieval(scores, item, request->collector, request->traits[REQUEST_AT]);
    for (; next < scores->retrieval_count && rows[next].item == item &&
           rows[next].collector == request->collector;
         next++)
        if (rows[next].request == request->id || (or_earlier && rows[next].request < request->id))
            return request->came_to_nothing ? -1 : rows[next].at;
    return -1;
}

static void count_found(struct request_scores *scores, struct scored_request *request,
                        const struct group *group)
{
    for (enum reach reach = 0; reach < REACH_COUNT; reach++) {
        const bool *recoverable = find_recoverable(scores, request, group, reach);
        for (size_t i = 0; i < group->reading_count; i++) {
            if (!recoverable[i] || !request_selects(request, &group->readings[i]))
                continue;
            time_us at = arrival_of(scores, request, group->readings[i].id, reach == REACH_SENSORS);
            request->found[reach] += at >= 0;
            if (reach == REACH_SENSORS)
                request->last_arrival = MAX(request->last_arrival, at);
        }
    }
}

static bool is_made_by(const void *element, const void *retrieval)
{
    const struct scored_request *request = *(const struct scored_request *const *)element;
    const struct retrieval_row *row = retrieval;
    return request->collector != row->collector ? request->collector < row->collector
                                                : request->traits[REQUEST_AT] <= row->at;
}

/* A retrieval can count for its own request, and for those that its collector had made since. A
 * living collector numbers its requests upwards. */
static void credit_retrieval(struct request_scores *scores, const struct retrieval_row *row,
                             const struct sensed_reading *reading, const struct group *group)
{
    size_t made = count_before((const void *)scores->by_collector, scores->count,
                               sizeof(struct scored_request *), row, is_made_by);
    while (made > 0) {
        struct scored_request *request = scores->by_collector[--made];
        if (request->collector != row->collector || request->id < row->request)
            return;
        if (request->last_group != scores->groups && request_selects(request, reading)) {
            request->last_group = scores->groups;
            count_found(scores, request, group);
        }
    }
}

void request_scores_add(struct request_scores *scores, const struct group *group)
{
    if (scores->count == 0)
        return;
    scores->groups++;
    scores->usable.size = scores->recoverable.size = 0;
    buffer_extend(&scores->usable, group->holding_count + 1);
    buffer_extend(&scores->recoverable, group->reading_count);

    request_tree_search(scores->tree, group, scores->history, scores->parts, count_available,
                        scores);
    for (size_t i = 0; i < group->reading_count; i++) {
        const struct sensed_reading *reading = &group->readings[i];
        for (size_t next = find_retrieval(scores, reading->id, INT64_MIN, INT64_MIN);
             next < scores->retrieval_count && scores->retrievals[next].item == reading->id; next++)
            credit_retrieval(scores, &scores->retrievals[next], reading, group);
    }
}

void request_scores_close(struct request_scores *scores)
{
    if (scores->tree)
        request_tree_settle(scores->tree);
    for (size_t i = 0; i < scores->count; i++) {
        const struct scored_request *request = &scores->requests[i];
        DATABASE_RUN(
            scores->history->database,
            "INSERT INTO found_requests (id, available, found, reachable, reached, held,"
            " arrived, arrived_us, came_to_nothing) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            SQL_WHOLE(request->id), SQL_WHOLE(request->available[REACH_NETWORK]),
            SQL_WHOLE(request->found[REACH_NETWORK]), SQL_WHOLE(request->available[REACH_PART]),
            SQL_WHOLE(request->found[REACH_PART]), SQL_WHOLE(request->available[REACH_SENSORS]),
            SQL_WHOLE(request->found[REACH_SENSORS]),
            SQL_WHOLE_IF(request->last_arrival >= 0, request->last_arrival),
            SQL_WHOLE(request->came_to_nothing));
    }
}
