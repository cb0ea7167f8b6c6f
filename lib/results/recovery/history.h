/* Reads all that a run ever stored, one group of readings at a time (rule.h), and works out which
 * bytes were right. Memory follows the largest group, plus the readings that went into codewords.
 */
#pragma once

#include "lib/results/database.h"
#include "lib/results/recovery/rule.h"

/* A node is off from the first moment until the second, which may be MOMENT_NEVER. */
struct outage {
    struct moment from, until;
};

struct run_node {
    int64_t id;
    enum role role;
    struct point position;  /* at time 0, until history_move_nodes */
    time_us died_at;        /* or TIME_NEVER */
    struct outage *outages; /* in order */
    size_t outage_count;
};

/* A fault that corrupted memories. */
struct corruption {
    time_us at;
    int64_t fault_id;
};

struct history {
    struct database *database;
    struct pool *pool;
    const struct value *parameters; /* {run} */
    int64_t run_id;
    time_us now, sample_period;
    bool has_outages;

    struct run_node *nodes; /* by id */
    size_t node_count;
    struct map nodes_by_id;
    struct corruption *corruptions; /* in order */
    size_t corruption_count;
};

/* False if there is no such run. Errors stick to the database, and all else is in the pool. */
bool history_open(struct history *history, struct database *database, struct pool *pool,
                  int64_t run_id);

/* The node's index, or the count of nodes if the run has no such node. */
size_t history_node(const struct history *history, int64_t id);

/* The node's first outage that has not ended by this moment, or the count of its outages. */
size_t next_outage(const struct run_node *node, struct moment moment);

/* Whether it is in an outage. A node that is dead is not, but then it holds nothing. */
bool is_down_at(const struct run_node *node, struct moment moment);

/* Sets each node's position to where it was at this time. */
void history_move_nodes(struct history *history, time_us at);

/* Single readings come in the order of their ids, and then the generations. A group lasts until
 * `visit` returns, but for its texts, which last as long as the history's pool. */
typedef void group_visitor(void *context, const struct group *group);
void history_walk(const struct history *history, group_visitor *visit, void *context);

/* A copy of the group in the pool, with only the holdings that are marked. */
struct group group_copy(struct pool *pool, const struct group *group, const bool *kept);
