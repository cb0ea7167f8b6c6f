#include "node/net/router.h"

#include "node/deferred.h"
#include "node/net/gpsr.h"
#include "node/net/hellos.h"
#include "node/net/retry.h"
#include "node/net/shortest.h"
#include "node/net/unicast.h"

/* Far longer than any real route. It stops a message that keeps circling because the neighbour
 * tables keep changing. */
enum { HOP_LIMIT = 16000 };

/* A message that has come this far may be circling. */
enum { SUSPICIOUS_HOPS = 32 };

enum { WAIT_LIMIT = 2 }; /* for a route */

struct router {
    struct port unicast_port;
    const struct routed_port *port;
    void *context;
    struct node *node;
    struct gpsr_options options;
};

struct routed_message {
    unsigned hops, waits;
    node_id path_end; /* where its shortest path ends, or NODE_NONE if it goes by GPSR */
    struct gpsr_header gpsr;
    struct bytes body;
};

static void put_message(struct packet *packet, const struct routed_message *message)
{
    bool on_path = message->path_end != NODE_NONE;
    packet_start(packet);
    put_varint(packet, 8 * message->hops + 2 * message->waits + on_path);
    if (on_path)
        put_u16(packet, message->path_end);
    put_gpsr_header(packet, &message->gpsr);
    put_bytes(packet, message->body);
}

static bool get_message(struct bytes bytes, struct routed_message *message)
{
    struct reader reader = {.rest = bytes};
    unsigned word = (unsigned)get_varint(&reader, 8 * HOP_LIMIT + 7);
    message->hops = word / 8;
    message->waits = word / 2 % 4;
    message->path_end = word % 2 ? get_u16(&reader) : NODE_NONE;
    message->gpsr = get_gpsr_header(&reader);
    message->body = reader.rest;
    return !reader.failed;
}

/* Returns the next hop on the shortest path. Returns NODE_NONE if there is no such path or that hop
 * is no longer a neighbour, and the message then continues by GPSR. */
static node_id next_on_path(struct node *node, const struct neighbourhood *around,
                            node_id destination)
{
    const struct shortest_paths *paths = shortest_paths_of(node);
    size_t index = paths ? roster_find(paths->roster, destination) : 0;
    if (!paths || index == paths->roster.count ||
        !neighbourhood_find(around, paths->to[index].first_hop))
        return NODE_NONE;
    return paths->to[index].first_hop;
}

/* Returns the next hop, or NODE_NONE if the message goes no further. */
static node_id choose_hop(const struct router *router, struct routed_message *message,
                          node_id previous)
{
    struct node *node = router->node;
    if (message->gpsr.target.id == node->id || message->path_end == node->id)
        return NODE_NONE;
    struct neighbourhood around = neighbours_now(node->neighbours);
    if (message->path_end != NODE_NONE) {
        node_id next = next_on_path(node, &around, message->path_end);
        if (next != NODE_NONE)
            return next;
        message->path_end = NODE_NONE;
    }

    /* If a node has moved since its last beacon, it and a neighbour can each take the other for the
     * nearer. */
    node_id next = gpsr_forward(&message->gpsr, &around, previous, &router->options);
    if (next != NODE_NONE && (next == previous || message->hops >= SUSPICIOUS_HOPS))
        neighbours_correct_position(node->neighbours);
    return next;
}

static void note_custody(const struct router *router, struct bytes body, enum drop_reason reason)
{
    if (router->port->reading_in)
        record_dropped(router->node->platform, router->port->reading_in(body), reason);
}

static void resume(void *context, struct bytes bytes);

static bool hold(struct router *router, struct routed_message *message, time_us wait,
                 enum drop_reason reason)
{
    message->gpsr.on_perimeter = false;
    struct packet packet;
    put_message(&packet, message);
    put_u8(&packet, (uint8_t)reason);
    return defer_call(router->node, wait, resume, router, packet_bytes(&packet));
}

/* Keeps a message until a neighbour that was wrongly given up has had time to come back. Returns
 * false if it may not wait. */
static bool wait_for_route(struct router *router, struct routed_message *message,
                           enum drop_reason reason)
{
    const struct node *node = router->node;
    if (router->port->never_waits || message->waits >= WAIT_LIMIT || message->hops >= HOP_LIMIT)
        return false;
    time_us wait = backoff(node, mac_wait(node, 2 * SECOND, 120), message->waits++);
    return hold(router, message, wait, reason);
}

/* `if_stuck` is the reason to record if there is no next hop. */
static void forward(struct router *router, struct routed_message *message, node_id previous,
                    enum drop_reason if_stuck)
{
    const struct node *node = router->node;
    node_id wanted = message->gpsr.target.id;
    struct packet rewritten;
    packet_start(&rewritten);
    struct arrival arrival = {message->gpsr.target.spot, message->hops, message->body, wanted,
                              &rewritten};
    node_id next = message->hops < HOP_LIMIT ? choose_hop(router, message, previous) : NODE_NONE;
    if (message->hops >= HOP_LIMIT)
        record_count(node->platform, "net.hop_limit", 1);
    bool has_walked = message->gpsr.on_perimeter || message->gpsr.is_second_walk;
    if (next == NODE_NONE && wanted != node->id && has_walked && node->hellos)
        record_walk_ended(node->platform, plane_point(&node->plane, arrival.target));

    if (next == NODE_NONE && (wanted == NODE_NONE || wanted == node->id)) {
        router->port->arrived(router->context, &arrival);
    } else if (next == NODE_NONE) {
        if (!wait_for_route(router, message, if_stuck))
            record_count(node->platform, "net.undeliverable", 1);
        note_custody(router, message->body, if_stuck);
    } else if (!router->port->passing || router->port->passing(router->context, &arrival)) {
        struct packet packet;
        struct routed_message onward = *message;
        onward.hops++;
        if (rewritten.size > 0)
            onward.body = packet_bytes(&rewritten);
        put_message(&packet, &onward);
        if (!unicast_send(node->unicast, router->port->number, next, packet_bytes(&packet)))
            note_custody(router, message->body, DROP_FULL_QUEUE);
    }
}

static void take_over(struct router *router, struct bytes bytes, node_id previous,
                      enum drop_reason if_stuck)
{
    struct routed_message message;
    if (!get_message(bytes, &message))
        return;
    note_custody(router, message.body, DROP_NONE);
    forward(router, &message, previous, if_stuck);
}

/* The last byte is the reason why the message first got stuck. */
static void resume(void *context, struct bytes bytes)
{
    bytes.size--;
    take_over(context, bytes, NODE_NONE, (enum drop_reason)bytes.data[bytes.size]);
}

/* A node that has only just started would take itself for the nearest to any target. So it keeps
 * what it is sent until it knows its neighbours. */
static void on_received(void *context, const struct delivery *delivery)
{
    struct router *router = context;
    time_us wait = neighbours_time_to_rejoin(router->node->neighbours);
    struct routed_message message;
    if (wait == 0 || !get_message(delivery->body, &message) ||
        message.gpsr.target.id == router->node->id) {
        take_over(context, delivery->body, delivery->from, DROP_NO_ROUTE);
        return;
    }
    note_custody(router, message.body, DROP_NONE);
    if (!hold(router, &message, wait, DROP_NO_ROUTE))
        note_custody(router, message.body, DROP_FULL_QUEUE);
}

static void on_overheard(void *context, node_id to, struct bytes body)
{
    const struct router *router = context;
    struct routed_message message;
    if (router->port->overheard && get_message(body, &message))
        router->port->overheard(router->context, &(struct arrival){message.gpsr.target.spot,
                                                                   message.hops, message.body, to});
}

static void on_failed(void *context, const struct receipt *receipt)
{
    struct router *router = context;
    struct routed_message message;
    if (!get_message(receipt->body, &message))
        return;
    if (receipt->outcome != OUTCOME_NO_ACK) {
        note_custody(router, message.body, drop_reason_of(receipt->outcome));
        return;
    }
    neighbours_forget(router->node->neighbours, receipt->to);
    message.gpsr.on_perimeter = false; /* the face has just changed */
    forward(router, &message, NODE_NONE, DROP_NO_ACKNOWLEDGEMENT);
}

static void send_held(void *context, struct bytes bytes)
{
    struct routed_message message;
    if (get_message(bytes, &message))
        router_send(context, message.gpsr.target, message.body);
}

void router_send(struct router *router, struct place to, struct bytes body)
{
    struct node *node = router->node;
    struct routed_message message = {.path_end = NODE_NONE, .gpsr.target = to, .body = body};
    note_custody(router, body, DROP_NONE);
    time_us ready_at = neighbours_ready_at(node->neighbours);
    if (node_now(node) < ready_at) {
        /* The neighbour tables are not ready yet. Every message is delayed by the whole start-up
         * time, not just by what remains of it, so that they do not all leave at once. */
        struct packet packet;
        put_message(&packet, &message);
        if (!defer_call(node, ready_at - node->started_at, send_held, router,
                        packet_bytes(&packet)))
            note_custody(router, body, DROP_FULL_QUEUE);
        return;
    }

    const struct shortest_paths *paths = shortest_paths_of(node);
    if (paths)
        message.path_end = to.id != NODE_NONE ? to.id : shortest_nearest(node, paths, to.spot);
    forward(router, &message, NODE_NONE, DROP_NO_ROUTE);
}

int64_t router_sure_distance_squared(const struct node *node)
{
    double distance =
        value_number_or(node->briefing->given, "range", 0) / 2 * node->plane.units_per_metre;
    return (int64_t)fmin(distance * distance, 0x1p62);
}

struct router *router_open(struct node *node, const struct routed_port *port, void *context)
{
    struct router *router = NEW(node->pool, struct router);
    *router = (struct router){
        .unicast_port = {.number = port->number,
                         .purpose = port->purpose,
                         .received = on_received,
                         .failed = on_failed,
                         .overheard = on_overheard,
                         .expendable = port->expendable},
        .port = port,
        .context = context,
        .node = node,
        .options = {value_is(node->settings, "network.turn", "shorter"),
                    plane_spot_at(&node->plane, 0.5, 0.5),
                    port->greedy_only ? INT64_MAX : router_sure_distance_squared(node),
                    .walks_twice = hellos_of(node)},
    };
    neighbours_of(node);
    unicast_open(unicast_of(node), &router->unicast_port, router);
    return router;
}
