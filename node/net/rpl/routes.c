/* Downward routes, built from DAOs in storing mode: §9 of RFC 6550.
 *
 * A DAO names its sender and every node below it, and replaces that child's previous DAO. An empty
 * one is a No-Path. The link-layer acknowledgement stands in for the DAO-ACK, so DAOs also measure
 * the link to the parent and detect its death. Looking up a route scans the children's DAOs.
 */
#include "node/net/rpl/dodag.h"

#include "node/net/retry.h"
#include "node/net/rpl/runs.h"
#include "node/platform/records.h"

enum {
    DAO_DELAY_US = 1000000, /* DEFAULT_DAO_DELAY, §17 */
    LIFETIME = 4,           /* of a route, in refresh periods */
    DAO_ROOM = MESSAGE_LIMIT - 64,
};

struct dao_child {
    node_id id;
    time_us expires_at;
    struct buffer targets; /* encoded as in runs.h; empty after a No-Path */
};

struct routes {
    struct rpl *rpl;
    time_us refresh;
    struct dao_child *children;
    size_t count;
    struct retry announcement; /* counts the DAOs since one was acknowledged */
    struct timer refresh_timer;
};

static struct dao_child *find_child(const struct routes *routes, node_id id)
{
    for (size_t i = 0; i < routes->count; i++)
        if (routes->children[i].id == id)
            return &routes->children[i];
    return NULL;
}

static bool is_current(const struct routes *routes, const struct dao_child *child)
{
    return child && child->targets.size > 0 && child->expires_at > node_now(routes->rpl->node);
}

bool routes_has_child(const struct routes *routes, node_id id)
{
    return is_current(routes, find_child(routes, id));
}

node_id routes_next_hop(const struct routes *routes, node_id target)
{
    const struct dao_child *latest = NULL;
    for (size_t i = 0; i < routes->count; i++) {
        const struct dao_child *child = &routes->children[i];
        if (is_current(routes, child) && (!latest || child->expires_at > latest->expires_at) &&
            runs_contain(buffer_bytes(&child->targets), target))
            latest = child;
    }
    return latest ? latest->id : NODE_NONE;
}

static void send_dao(void *context)
{
    struct routes *routes = context;
    const struct node *node = routes->rpl->node;
    rpl_update_parent(routes->rpl);
    platform_stop_timer(node->platform, &routes->announcement.timer);
    if (routes->rpl->parent == NODE_NONE)
        return;

    struct id_list targets = {node->pool};
    id_list_add(&targets, node->id);
    for (size_t i = 0; i < routes->count; i++)
        if (is_current(routes, &routes->children[i]))
            id_list_add_runs(&targets, buffer_bytes(&routes->children[i].targets), NODE_NONE);
    id_list_sort(&targets);

    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, routes->rpl->rank);
    if (put_runs(&packet, &targets, 0, DAO_ROOM) < targets.count)
        record_count(node->platform, "rpl.cut_daos", 1);
    id_list_release(&targets);
    link_send(node->link, PORT_DAO, routes->rpl->parent, packet_bytes(&packet));
    record_count(node->platform, "rpl.daos", 1);
}

void routes_announce(struct routes *routes)
{
    const struct rpl *rpl = routes->rpl;
    if (rpl->parent != NODE_NONE && !routes->announcement.timer.running)
        retry_wait(&routes->announcement, mac_wait(rpl->node, DAO_DELAY_US * 3 / 4, 16));
}

void routes_follow_parent(struct routes *routes, node_id former)
{
    const struct rpl *rpl = routes->rpl;
    const struct rpl_neighbour *neighbour = rpl_neighbours_find(&rpl->neighbours, former);
    if (neighbour && rpl_neighbour_is_reachable(neighbour) && neighbour->rank != RANK_INFINITE) {
        struct packet no_path;
        packet_start(&no_path);
        put_u16(&no_path, RANK_INFINITE);
        link_send(rpl->node->link, PORT_DAO, former, packet_bytes(&no_path));
    }
    for (size_t i = 0; rpl->parent == NODE_NONE && i < routes->count; i++)
        buffer_release(&routes->children[i].targets);
    retry_reset(&routes->announcement);
    routes_announce(routes);
}

static void on_dao(void *context, const struct delivery *delivery)
{
    struct routes *routes = context;
    struct rpl *rpl = routes->rpl;
    struct reader reader = {.rest = delivery->body};
    uint16_t rank = get_u16(&reader);
    if (reader.failed)
        return;
    struct bytes targets = reader.rest;
    if (targets.size > 0 && rank <= rpl_update_parent(rpl))
        dodag_inconsistent(rpl); /* the child has missed a change of our rank */

    struct dao_child *child = find_child(routes, delivery->from);
    if (!child) {
        APPEND(rpl->node->pool, routes->children, routes->count,
               (struct dao_child){delivery->from, .targets.pool = rpl->node->pool});
        child = &routes->children[routes->count - 1];
    }
    if (!is_current(routes, child) || child->targets.size != targets.size ||
        memcmp(child->targets.data, targets.data, targets.size) != 0)
        routes_announce(routes);
    child->expires_at = node_now(rpl->node) + LIFETIME * routes->refresh;
    child->targets.size = 0;
    buffer_append(&child->targets, targets.data, targets.size);
}

static void on_receipt(void *context, const struct receipt *receipt)
{
    struct routes *routes = context;
    rpl_note_receipt(routes->rpl, receipt);
    if (receipt->to != routes->rpl->parent)
        return;
    if (receipt->outcome == OUTCOME_SENT)
        routes->announcement.tries = 0;
    else
        routes_announce(routes);
}

static void plan_refresh(struct routes *routes)
{
    platform_start_timer(routes->rpl->node->platform, &routes->refresh_timer,
                         routes->refresh * 3 / 4 +
                             random_time(&routes->rpl->random, routes->refresh / 2));
}

/* Sends the periodic DAO. It also probes one other possible parent with an empty frame, so that no
 * link's ETX stays out of date for ever. */
static void refresh(void *context)
{
    struct routes *routes = context;
    const struct rpl *rpl = routes->rpl;
    send_dao(routes);
    const struct rpl_neighbour *other =
        rpl_neighbours_stalest(&rpl->neighbours, rpl->rank, rpl->parent);
    if (other && node_now(rpl->node) - other->tried_at >= routes->refresh)
        link_send(rpl->node->link, PORT_PROBE, other->id, text_bytes(""));
    plan_refresh(routes);
}

struct routes *routes_start(struct rpl *rpl)
{
    static const struct port daos = {.number = PORT_DAO,
                                     .purpose = PURPOSE_UPKEEP,
                                     .received = on_dao,
                                     .failed = on_receipt,
                                     .sent = on_receipt,
                                     .quiet_sent = true};
    static const struct port probes = {.number = PORT_PROBE,
                                       .purpose = PURPOSE_UPKEEP,
                                       .received = NULL,
                                       .failed = on_receipt,
                                       .sent = on_receipt,
                                       .quiet_sent = true};
    const struct node *node = rpl->node;
    struct routes *routes = NEW(node->pool, struct routes);
    *routes = (struct routes){
        .rpl = rpl,
        .refresh = value_time(node->settings, "network.rpl.refresh"),
        .announcement = {.node = node,
                         .timer = {.fire = send_dao, .context = routes},
                         .longest_wait = mac_wait(node, 3 * DAO_DELAY_US, 64)},
        .refresh_timer = {.fire = refresh, .context = routes},
    };
    link_open(node->link, &daos, routes);
    link_open(node->link, &probes, routes);
    if (node->id != rpl->root)
        plan_refresh(routes);
    return routes;
}
