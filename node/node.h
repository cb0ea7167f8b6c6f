/* One node: its id, its settings, and the services that its protocols share.
 *
 * This header only declares the services, so that every folder of node/ can include it. Each is
 * defined in its own folder, and node/host/boot.c puts them together.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/map.h"
#include "lib/wire/briefing.h"
#include "lib/wire/roster.h"
#include "node/plane.h"
#include "node/platform/records.h"

struct node {
    node_id id;
    const struct briefing *briefing; /* what the broker told the node at its start */
    const struct value *settings;
    struct pool *pool; /* lasts as long as the node */
    struct platform *platform;
    time_us started_at; /* above 0 if the network was running before this node */
    uint32_t restarts;
    struct plane plane;
    double sensing_rate_hz; /* the mean rate of readings, over all applications */
    time_us check_period;   /* between its neighbours' channel checks; 0 if radios never sleep */
    struct random *backoff_random;
    int64_t *tasks; /* how many it has under way; see deferred.h */

    struct link *link;
    struct hellos *hellos; /* NULL where all links are alike */
    struct memory *memory;
    struct coding *coding; /* NULL without `storage.coding` */
    uint32_t codewords_made;
    const struct scheme *scheme;
    void *scheme_state;

    /* These are made on first use; see neighbours_of and the like. */
    struct neighbours *neighbours;
    struct unicast *unicast;
    const struct shortest_paths *shortest_paths;
    struct answers *answers;
    struct collector *collector;
    struct lookups *lookups;
    struct querying *querying;
};

static inline time_us node_now(const struct node *node)
{
    return platform_now(node->platform);
}

/* How long it is until this time, or 0 if that has passed. */
static inline time_us node_time_until(const struct node *node, time_us at)
{
    return MAX(at - node_now(node), 0);
}

/* Where a 16-bit sequence number begins. Others may still remember the numbers of the node's last
 * life, so each life begins far from those before it. */
static inline uint16_t node_first_sequence(const struct node *node)
{
    enum { GOLDEN_STRIDE = 40504 }; /* 2^16 ÷ the golden ratio, as a multiple of 8 */
    return (uint16_t)(node->restarts * GOLDEN_STRIDE);
}

/* For a sequence number that rises once in each period, and that others compare: a value to resume
 * from that is at least the last which the node can have reached in an earlier life. */
static inline uint16_t node_periods_so_far(const struct node *node, time_us period)
{
    return (uint16_t)((period > 0 ? node->started_at / period : 0) + node->restarts);
}

/* Where the node is now. */
static inline struct place node_place(const struct node *node)
{
    struct point position = node->briefing->position;
    return (struct place){plane_spot(&node->plane, position.x, position.y), node->id};
}

/* Converts a roster entry, which is in metres, to this node's routing coordinates. */
static inline struct place node_place_of(const struct node *node, const struct roster_entry *entry)
{
    REQUIRE(entry);
    return (struct place){plane_spot(&node->plane, entry->x, entry->y), (node_id)entry->id};
}

/* Returns the index in `apps` of the application with this name, or ANY if `name` is NULL. */
int app_index(const struct value *settings, const struct value *name);

/* Whether a number that came by radio is the index of an application. */
bool is_app(const struct node *node, int app);
