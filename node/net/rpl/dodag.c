/* Joining the tree, choosing a parent, and repair: §8 of RFC 6550, with the hysteresis of RFC 6719.
 *
 * Handlers only note what they hear. Every decision is taken in rpl_update_parent.
 */
#include "node/net/rpl/dodag.h"

#include "node/net/hellos.h"
#include "node/platform/records.h"

enum {
    LOUD_DIOS = 3, /* this many DIOs after an inconsistency wake their receivers */

    /* Times after a node has left the tree, in multiples of Trickle's Imin. */
    POISON_WAIT = 2,        /* it takes no parent until its descendants have heard that it left */
    SOLICIT_EVERY = 16,     /* the mean time between its DIS messages */
    RANK_LIMIT_EXPIRY = 32, /* §8.2.2.1: it forgets its lowest rank, and may join at any depth */
};

static void record_rank(const struct rpl *rpl)
{
    record_observed(rpl->node->platform, "rpl.rank", rpl->parent == NODE_NONE ? -1 : rpl->parent,
                    rpl->rank == RANK_INFINITE ? 0 : (double)rpl->rank / RANK_STEP);
}

static void send_dio(struct rpl *rpl)
{
    if (rpl->rank != rpl->announced_rank)
        record_rank(rpl);
    rpl->announced_rank = rpl->rank;

    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, rpl->version);
    put_u16(&packet, rpl->rank);
    uint8_t port = rpl->repeats++ < LOUD_DIOS ? PORT_DIO : PORT_STEADY_DIO;
    link_send(rpl->node->link, port, NODE_BROADCAST, packet_bytes(&packet));
    record_count(rpl->node->platform, "rpl.dios", 1);
}

void dodag_inconsistent(struct rpl *rpl)
{
    rpl->repeats = 0;
    trickle_reset(&rpl->trickle);
}

/* Versions wrap round, as in RFC 1982. */
static bool is_later(uint16_t version, uint16_t than)
{
    return than == 0 ? version != 0 : (int16_t)(version - than) > 0;
}

/* Global repair: moves to the newest version that a usable neighbour has, and returns whether that
 * is a change. In a new version, the ranks that the node advertised before no longer limit it. */
static bool adopt_latest_version(struct rpl *rpl)
{
    uint16_t before = rpl->version;
    for (size_t i = 0; i < rpl->neighbours.count; i++) {
        const struct rpl_neighbour *neighbour = &rpl->neighbours.entries[i];
        if (is_later(neighbour->version, rpl->version) &&
            rpl_neighbours_rank_through(&rpl->neighbours, neighbour) != RANK_INFINITE)
            rpl->version = neighbour->version;
    }
    return rpl->version != before;
}

/* Returns the rank that this neighbour would give as a parent, or RANK_INFINITE if the rules of
 * §8.2.2.4 forbid choosing it. */
static uint16_t allowed_rank_through(const struct rpl *rpl, const struct rpl_neighbour *neighbour,
                                     bool new_version)
{
    uint16_t rank = rpl_neighbours_rank_through(&rpl->neighbours, neighbour);
    bool may_descend_from_us = !new_version && neighbour->id != rpl->parent &&
                               (neighbour->rank >= rpl->announced_rank + RANK_STEP ||
                                routes_has_child(rpl->routes, neighbour->id));
    bool too_deep = rpl->max_increase > 0 &&
                    rank_level(rank) > rank_level(rpl->lowest_rank) + rpl->max_increase;
    return neighbour->version != rpl->version || may_descend_from_us || too_deep ? RANK_INFINITE
                                                                                 : rank;
}

static const struct rpl_neighbour *best_parent(const struct rpl *rpl, bool new_version)
{
    const struct rpl_neighbour *best = NULL;
    unsigned best_cost = 0;
    for (size_t i = 0; i < rpl->neighbours.count; i++) {
        const struct rpl_neighbour *neighbour = &rpl->neighbours.entries[i];
        uint16_t offer = allowed_rank_through(rpl, neighbour, new_version);
        unsigned cost = offer + (neighbour->id == rpl->parent ? 0 : rpl->hysteresis + 1);
        if (offer != RANK_INFINITE && (!best || cost < best_cost)) {
            best = neighbour;
            best_cost = cost;
        }
    }
    return best;
}

/* Local repair (§8.2.2.5): poisons the routes through this node at once, by advertising an infinite
 * rank, and later solicits DIOs with a DIS. */
static void leave(struct rpl *rpl)
{
    for (size_t i = 0; i < rpl->neighbours.count; i++)
        rpl->neighbours.entries[i].rank = RANK_INFINITE;
    rpl->left_at = node_now(rpl->node);
    rpl->repeats = 0;
    send_dio(rpl);
    time_us shortest = rpl->trickle.shortest;
    platform_start_timer(rpl->node->platform, &rpl->solicit_timer,
                         POISON_WAIT * shortest + random_time(&rpl->random, shortest));
    record_count(rpl->node->platform, "rpl.local_repairs", 1);
}

static void set_parent(struct rpl *rpl, const struct rpl_neighbour *parent, bool new_version)
{
    node_id former = rpl->parent;
    rpl->parent = parent ? parent->id : NODE_NONE;
    rpl->rank = parent ? rpl_neighbours_rank_through(&rpl->neighbours, parent) : RANK_INFINITE;
    rpl->lowest_rank = MIN(rpl->lowest_rank, rpl->rank);

    /* A change of less than RANK_STEP leaves every child's rank above this node's, so it need not
     * be announced at once. */
    int drift = rpl->rank - rpl->announced_rank;
    bool must_announce = new_version || drift >= RANK_STEP || drift <= -RANK_STEP;
    if (must_announce) {
        rpl->announced_rank = rpl->rank;
        dodag_inconsistent(rpl);
    }
    if (must_announce || rpl->parent != former)
        record_rank(rpl);
    if (rpl->parent == former)
        return;

    routes_follow_parent(rpl->routes, former);
    if (!parent)
        leave(rpl);
    else if (former != NODE_NONE)
        record_count(rpl->node->platform, "rpl.parent_changes", 1);
    else if (rpl->left_at == 0)
        platform_stop_timer(rpl->node->platform, &rpl->solicit_timer);
}

uint16_t rpl_update_parent(struct rpl *rpl)
{
    if (rpl->heard_old_version)
        dodag_inconsistent(rpl);
    rpl->heard_old_version = false;
    if (rpl->node->id == rpl->root)
        return rpl->rank;

    bool new_version = adopt_latest_version(rpl);
    time_us outside = rpl->parent == NODE_NONE ? node_now(rpl->node) - rpl->left_at : -1;
    if (new_version || outside >= RANK_LIMIT_EXPIRY * rpl->trickle.shortest)
        rpl->lowest_rank = RANK_INFINITE;
    if (new_version || outside < 0 || outside >= POISON_WAIT * rpl->trickle.shortest)
        set_parent(rpl, best_parent(rpl, new_version), new_version);
    return rpl->rank;
}

void rpl_note_receipt(struct rpl *rpl, const struct receipt *receipt)
{
    struct rpl_neighbour *neighbour = rpl_neighbours_find(&rpl->neighbours, receipt->to);
    if (neighbour)
        rpl_neighbour_measure(neighbour, receipt, node_now(rpl->node));
    if (receipt->outcome == OUTCOME_NO_ACK && receipt->to == rpl->parent) {
        rpl_update_parent(rpl);
        routes_announce(rpl->routes);
    }
}

/* §8.3: a DIO is consistent if it comes from a lesser DAGRank, and changes neither this node's
 * possible parents nor its own rank. */
static bool is_consistent(const struct rpl *rpl, node_id from, uint16_t version, uint16_t rank)
{
    const struct rpl_neighbour *known = rpl_neighbours_find(&rpl->neighbours, from);
    if (!known || !rpl_neighbour_is_reachable(known) || version != rpl->version ||
        known->version != version || rank_level(rank) >= rank_level(rpl->rank))
        return false;
    return from == rpl->parent ? known->rank == rank : rank_level(known->rank) == rank_level(rank);
}

static void on_steady_dio(void *context, const struct delivery *delivery)
{
    struct rpl *rpl = context;
    struct reader reader = {.rest = delivery->body};
    uint16_t version = get_u16(&reader);
    uint16_t rank = get_u16(&reader);
    if (reader.failed)
        return;
    if (is_consistent(rpl, delivery->from, version, rank))
        trickle_hear(&rpl->trickle);
    rpl->heard_old_version |= rpl->rank != RANK_INFINITE && is_later(rpl->version, version);
    rpl_neighbours_hear(&rpl->neighbours, delivery->from, version, rank);
}

static void on_dio(void *context, const struct delivery *delivery)
{
    on_steady_dio(context, delivery);
    rpl_update_parent(context);
}

static void on_dis(void *context, const struct delivery *delivery)
{
    (void)delivery;
    if (rpl_update_parent(context) != RANK_INFINITE)
        dodag_inconsistent(context);
}

static void on_trickle(void *context, bool suppressed)
{
    rpl_update_parent(context);
    if (!suppressed)
        send_dio(context);
}

static void plan_solicitation(struct rpl *rpl)
{
    time_us mean = SOLICIT_EVERY * rpl->trickle.shortest;
    platform_start_timer(rpl->node->platform, &rpl->solicit_timer,
                         mean / 2 + random_time(&rpl->random, mean));
}

/* Sends a DIS. A node that has just rejoined sends one too, because on leaving it discarded its
 * neighbours' ranks, and some of them have sent no DIO since. */
static void solicit(void *context)
{
    struct rpl *rpl = context;
    if (rpl->version == 0 && rpl->node->restarts > 0)
        send_dio(rpl); /* poisons the routes of the children that it had in its last life */
    link_send(rpl->node->link, PORT_DIS, NODE_BROADCAST, text_bytes(""));
    record_count(rpl->node->platform, "rpl.solicitations", 1);
    if (rpl_update_parent(rpl) == RANK_INFINITE)
        plan_solicitation(rpl);
}

static void begin_version(void *context)
{
    struct rpl *rpl = context;
    if (rpl->version != 0)
        record_count(rpl->node->platform, "rpl.global_repairs", 1);
    rpl->version = rpl->version == UINT16_MAX ? 1 : rpl->version + 1;
    dodag_inconsistent(rpl);
    if (rpl->repair_every > 0)
        platform_start_timer(rpl->node->platform, &rpl->repair_timer, rpl->repair_every);
}

static struct rpl *configure(struct node *node)
{
    const struct value *settings = value_find(node->settings, "network.rpl");
    bool counts_hops = value_is(settings, "objective", "hops");
    time_us shortest = value_time(settings, "interval");
    struct rpl *rpl = NEW(node->pool, struct rpl);
    *rpl = (struct rpl){
        .node = node,
        .root = (node_id)value_whole(node->settings, "network.root"),
        .hysteresis = (unsigned)(value_number_or(settings, "hysteresis", 0) * RANK_STEP),
        .max_increase = (unsigned)value_whole(settings, "max_increase"),
        .repair_every = value_time_or(settings, "repair", 0),
        .random = platform_random(node->platform, "rpl"),
        .neighbours = {.pool = node->pool, .counts_hops = counts_hops},
        .parent = NODE_NONE,
        .rank = RANK_INFINITE,
        .announced_rank = RANK_INFINITE,
        .lowest_rank = RANK_INFINITE,
        .trickle = {.platform = node->platform,
                    .shortest = shortest,
                    .longest = shortest << value_whole(settings, "doublings"),
                    .redundancy = (unsigned)value_whole(settings, "redundancy"),
                    .due = on_trickle,
                    .context = rpl},
        .solicit_timer = {.fire = solicit, .context = rpl},
        .repair_timer = {.fire = begin_version, .context = rpl},
    };
    return rpl;
}

struct rpl *rpl_start(struct node *node)
{
    hellos_of(node);
    static const struct port ports[] = {
        {.number = PORT_DIO, .purpose = PURPOSE_UPKEEP, .received = on_dio},
        {.number = PORT_STEADY_DIO,
         .purpose = PURPOSE_UPKEEP,
         .received = on_steady_dio,
         .quiet = true},
        {.number = PORT_DIS, .purpose = PURPOSE_UPKEEP, .received = on_dis},
    };
    struct rpl *rpl = configure(node);
    for (size_t i = 0; i < COUNT_OF(ports); i++)
        link_open(node->link, &ports[i], rpl);
    trickle_init(&rpl->trickle);
    rpl->routes = routes_start(rpl);

    if (node->id == rpl->root) {
        rpl->rank = rpl->announced_rank = RANK_STEP;
        record_rank(rpl);
        rpl->version = node_periods_so_far(node, rpl->repair_every);
        begin_version(rpl);
    } else if (node->started_at > 0) {
        /* Its neighbours' Trickle timers have long intervals by now. */
        platform_start_timer(node->platform, &rpl->solicit_timer,
                             node_time_until(node, hellos_ready_at(node)) +
                                 random_time(&rpl->random, rpl->trickle.shortest / 4 + 1));
    } else {
        plan_solicitation(rpl);
    }
    return rpl;
}
