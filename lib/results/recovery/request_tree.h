/* A run's requests, arranged so that a reading need not be put to each of them in turn.
 *
 * They are sorted so that similar ones are neighbours, under a binary tree in which each branch
 * knows the range of every trait below it. A search can then leave out a branch that cannot select
 * a reading, and treat a branch whose requests would all fare alike as one request.
 */
#pragma once

#include "lib/results/recovery/parts.h"

/* The places in which a request is judged to look for a reading. */
enum reach {
    REACH_NETWORK, /* any running node's memory, less what mules and sinks have collected already */
    REACH_PART,    /* of those, the ones in the collector's part of the field */
    REACH_SENSORS, /* the sensors alone */
    REACH_COUNT,
};

/* All that decides which readings are available to a request, in the order of sorting. It selects
 * those whose application, key and time of sensing lie from a LEAST up to and with a MOST. */
enum request_trait {
    REQUEST_FILTER,    /* a hash of its filter, which a reading must pass too */
    REQUEST_LEAST_APP, /* see app_number */
    REQUEST_MOST_APP,
    REQUEST_LEAST_KEY,
    REQUEST_MOST_KEY,
    REQUEST_PART, /* the collector's part of the field, PART_OF_MULE or PART_OF_DEAD */
    REQUEST_LEAST_CREATED,
    REQUEST_AT,
    REQUEST_MOST_CREATED,
    REQUEST_ASKER, /* the index of the node that sends a query, or -1 for another kind */
    REQUEST_TRAIT_COUNT,
};

enum { PART_OF_DEAD = -1, PART_OF_MULE = 0 };

struct scored_request {
    int64_t id;
    int64_t collector; /* its id */
    int64_t traits[REQUEST_TRAIT_COUNT];
    struct filter filter;
    bool came_to_nothing; /* its mule died before it was home */

    int64_t available[REACH_COUNT], found[REACH_COUNT];
    time_us last_arrival;
    uint64_t last_group; /* the last one whose arrivals were counted */
};

struct request_branch {
    struct scored_request *first;
    struct request_branch *halves; /* two, or NULL if the branch is one request */
    int64_t least[REQUEST_TRAIT_COUNT], most[REQUEST_TRAIT_COUNT];
    int64_t available[REACH_COUNT]; /* to each request below, until request_tree_settle */
};

int64_t app_number(const char *name);

bool request_selects(const struct scored_request *request, const struct sensed_reading *reading);

/* Sorts the requests, of which there must be one at least. Returns the root. */
struct request_branch *request_tree_build(struct pool *pool, struct scored_request *requests,
                                          size_t count);

/* Called for a branch to each of whose requests the same readings of the group are available. */
typedef void branch_visitor(void *context, struct request_branch *branch,
                            const struct group *group);

/* Leaves out only requests to which none is available. */
void request_tree_search(struct request_branch *root, const struct group *group,
                         const struct history *history, const struct parts *parts,
                         branch_visitor *visit, void *context);

/* Adds what is available to each branch to the requests below it. */
void request_tree_settle(struct request_branch *branch);
