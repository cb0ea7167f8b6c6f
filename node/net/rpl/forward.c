/* Forwarding of messages along the tree, with loop detection on the way: §11 of RFC 6550. */
#include "node/net/rpl/dodag.h"
#include "node/net/unicast.h"
#include "node/platform/records.h"

/* The O and R bits of RFC 6553. */
enum { GOES_DOWN = 1, RANK_ERROR = 2 };

/* Up the deepest tree that ranks allow, and down again. */
enum { HOP_LIMIT = 2 * (RANK_INFINITE / RANK_STEP) };

struct rpl_socket {
    struct port unicast_port;
    struct rpl *rpl;
    const struct rpl_port *port;
    void *context;
    unsigned tries;
};

struct rpl_message {
    node_id to;
    uint8_t flags;
    uint16_t sender_rank;
    unsigned hops;
    struct bytes body;
};

static bool get_message(struct bytes bytes, struct rpl_message *message)
{
    struct reader reader = {.rest = bytes};
    message->to = get_u16(&reader);
    message->flags = get_u8(&reader);
    message->sender_rank = get_u16(&reader);
    message->hops = (unsigned)get_varint(&reader, HOP_LIMIT);
    message->body = reader.rest;
    return !reader.failed;
}

static node_id next_hop(const struct rpl *rpl, struct rpl_message *message)
{
    if (message->to == rpl->root)
        return rpl->parent;
    const struct rpl_neighbour *neighbour = rpl_neighbours_find(&rpl->neighbours, message->to);
    if (neighbour && rpl_neighbour_is_reachable(neighbour))
        return neighbour->id;

    node_id child = routes_next_hop(rpl->routes, message->to);
    if (child == NODE_NONE)
        return message->flags & GOES_DOWN ? NODE_NONE : rpl->parent;
    message->flags |= GOES_DOWN;
    return child;
}

static void forward(const struct rpl_socket *socket, struct rpl_message *message)
{
    const struct rpl *rpl = socket->rpl;
    node_id next = next_hop(rpl, message);
    if (next == NODE_NONE || message->hops >= HOP_LIMIT) {
        record_count(rpl->node->platform, "rpl.no_route", 1);
        return;
    }
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, message->to);
    put_u8(&packet, message->flags);
    put_u16(&packet, rpl->rank);
    put_varint(&packet, message->hops + 1);
    put_bytes(&packet, message->body);
    unicast_send(rpl->node->unicast, socket->port->number, next, packet_bytes(&packet));
}

/* §11.2.2.2: ranks may be out of order once on a message's path. A second time means a loop, and
 * the message is dropped. */
static bool passes_rank_check(struct rpl *rpl, struct rpl_message *message)
{
    unsigned own = rank_level(rpl_update_parent(rpl));
    unsigned senders = rank_level(message->sender_rank);
    if (message->flags & GOES_DOWN ? senders < own : senders > own)
        return true;
    dodag_inconsistent(rpl);
    if (message->flags & RANK_ERROR) {
        record_count(rpl->node->platform, "rpl.loops", 1);
        return false;
    }
    message->flags |= RANK_ERROR;
    return true;
}

static void on_message(void *context, const struct delivery *delivery)
{
    const struct rpl_socket *socket = context;
    struct rpl_message message;
    if (!get_message(delivery->body, &message))
        return;
    if (message.to != socket->rpl->node->id) {
        if (passes_rank_check(socket->rpl, &message))
            forward(socket, &message);
    } else if (socket->port->arrived) {
        socket->port->arrived(socket->context, message.body, message.hops);
    }
}

/* A hop has failed. If the neighbour now counts as unreachable, a message that was not going down
 * is forwarded again, by another parent. */
static void on_failed(void *context, const struct receipt *receipt)
{
    const struct rpl_socket *socket = context;
    struct rpl *rpl = socket->rpl;
    struct rpl_neighbour *neighbour = rpl_neighbours_find(&rpl->neighbours, receipt->to);
    if (!neighbour || receipt->outcome != OUTCOME_NO_ACK)
        return;

    /* Reliable unicast does not report its successes, so counting its failures would bias the ETX.
     * They count only towards unreachability. */
    neighbour->unacknowledged += socket->tries;
    rpl_update_parent(rpl);
    if (receipt->to == rpl->parent)
        routes_announce(rpl->routes);

    struct rpl_message message;
    if (!rpl_neighbour_is_reachable(neighbour) && get_message(receipt->body, &message) &&
        !(message.flags & GOES_DOWN)) {
        message.hops--;
        forward(socket, &message);
    }
}

void rpl_send(struct rpl_socket *socket, node_id to, struct bytes body)
{
    rpl_update_parent(socket->rpl);
    forward(socket, &(struct rpl_message){.to = to, .body = body});
}

struct rpl_socket *rpl_open(struct rpl *rpl, const struct rpl_port *port, void *context)
{
    struct rpl_socket *socket = NEW(rpl->node->pool, struct rpl_socket);
    *socket = (struct rpl_socket){
        .unicast_port = {.number = port->number,
                         .purpose = port->purpose,
                         .received = on_message,
                         .failed = on_failed},
        .rpl = rpl,
        .port = port,
        .context = context,
        .tries = (unsigned)value_whole(rpl->node->settings, "network.tries"),
    };
    unicast_open(unicast_of(rpl->node), &socket->unicast_port, socket);
    return socket;
}
