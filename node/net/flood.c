#include "node/net/flood.h"

#include "node/deferred.h"
#include "node/net/hellos.h"
#include "node/net/neighbours.h"
#include "node/net/recent.h"
#include "node/net/retry.h"
#include "node/net/traversal.h"

enum {
    REMEMBERED_FLOODS = 1024,
    BUSY_LIMIT = 3, /* further tries of a broadcast that the MAC could not send */
};

enum { SCOPED = 1, THOROUGH = 2, BUSY_SHIFT = 2, RESTARTED = 0x80 };

struct flood {
    struct port link_port;
    struct traversal_port traversal_port;
    const struct flood_port *port;
    void *context;
    struct node *node;
    struct traversal *detours;
    struct random random;
    uint16_t started;
    struct recent seen;
};

struct flood_message {
    /* The originator's restarts, and 16 bits each for its id and its sequence number. */
    uint64_t id;
    bool scoped, thorough;
    unsigned busy; /* how often its sender found the channel busy */
    unsigned hops; /* from the originator to its sender */
    struct ball ball;
    struct bytes body;
};

time_us flood_delay(const struct node *node)
{
    return mac_wait(node, 60 * MILLISECOND, 16);
}

static void put_message(struct packet *packet, const struct flood_message *message)
{
    packet_start(packet);
    uint64_t restarts = message->id >> 32;
    put_u32(packet, (uint32_t)message->id);
    put_u8(packet, (uint8_t)((message->scoped ? SCOPED : 0U) | (message->thorough ? THOROUGH : 0U) |
                             message->busy << BUSY_SHIFT | (restarts ? RESTARTED : 0U)));
    if (restarts)
        put_varint(packet, restarts);
    put_varint(packet, message->hops);
    if (message->scoped) {
        put_spot(packet, message->ball.centre);
        put_varint(packet, (uint64_t)message->ball.radius_squared);
    }
    put_bytes(packet, message->body);
}

static bool get_message(struct bytes bytes, struct flood_message *message)
{
    struct reader reader = {.rest = bytes};
    *message = (struct flood_message){.id = get_u32(&reader)};
    unsigned flags = get_u8(&reader);
    message->scoped = flags & SCOPED;
    message->thorough = flags & THOROUGH;
    message->busy = (flags & ~(unsigned)RESTARTED) >> BUSY_SHIFT;
    if (flags & RESTARTED)
        message->id |= get_varint(&reader, UINT32_MAX) << 32;
    message->hops = (unsigned)get_varint(&reader, UINT16_MAX);
    if (message->scoped) {
        message->ball.centre = get_spot(&reader);
        message->ball.radius_squared = (int64_t)get_varint(&reader, INT64_MAX);
    }
    message->body = reader.rest;
    return !reader.failed;
}

static bool covers(const struct flood_message *message, struct spot spot)
{
    return !message->scoped ||
           spot_distance_squared(message->ball.centre, spot) <= message->ball.radius_squared;
}

static void broadcast(void *context, struct bytes bytes)
{
    const struct flood *flood = context;
    link_send(flood->node->link, flood->port->number, NODE_BROADCAST, bytes);
}

static void on_busy(void *context, const struct receipt *receipt)
{
    const struct flood *flood = context;
    struct flood_message message;
    if (!get_message(receipt->body, &message) || message.busy >= BUSY_LIMIT)
        return;
    time_us wait = backoff(flood->node, flood_delay(flood->node), message.busy++);
    struct packet packet;
    put_message(&packet, &message);
    defer_call(flood->node, wait, broadcast, context, packet_bytes(&packet));
}

static void spread(void *context, struct bytes bytes)
{
    struct flood *flood = context;
    struct flood_message message;
    if (!get_message(bytes, &message))
        return;
    broadcast(flood, bytes);
    time_us delay = flood_delay(flood->node);
    if (message.thorough)
        defer_call(flood->node, delay + random_time(&flood->random, 2 * delay), broadcast, flood,
                   bytes);
    if (!flood->detours)
        return;
    struct neighbourhood around = neighbours_now(flood->node->neighbours);
    for (size_t i = 0; i < around.count; i++)
        if (around.neighbours[i].planar && !covers(&message, around.neighbours[i].place.spot))
            traversal_along(flood->detours, around.neighbours[i].place.id, bytes);
}

/* Delivers a message and schedules its rebroadcast, if it is new and this node is in scope. Returns
 * true if the node is out of scope, so that a detour continues. */
static bool hear(struct flood *flood, node_id from, struct bytes bytes)
{
    struct flood_message message;
    if (!get_message(bytes, &message))
        return false;
    if (!covers(&message, node_place(flood->node).spot))
        return true;
    bool is_new = recent_add(&flood->seen, message.id);
    if (flood->port->routes && from != NODE_NONE)
        reverse_routes_note(flood->port->routes, message.id, from, message.hops);
    if (is_new) {
        struct packet packet;
        message.hops++;
        message.busy = 0;
        put_message(&packet, &message);
        defer_call(flood->node, random_time(&flood->random, flood_delay(flood->node)), spread,
                   flood, packet_bytes(&packet));
        flood->port->reached(flood->context, from, message.body);
    }
    return false;
}

static void on_broadcast(void *context, const struct delivery *delivery)
{
    hear(context, delivery->from, delivery->body);
}

static bool on_detour(void *context, struct packet *body, unsigned hops)
{
    (void)hops;
    return hear(context, NODE_NONE, packet_bytes(body));
}

void flood_send(struct flood *flood, const struct ball *ball, bool thorough, struct bytes body)
{
    struct flood_message message = {.id = (uint64_t)flood->node->restarts << 32 |
                                          (uint32_t)flood->node->id << 16 | ++flood->started,
                                    .scoped = ball != NULL,
                                    .thorough = thorough,
                                    .ball = ball ? *ball : (struct ball){.radius_squared = 0},
                                    .body = body};
    struct packet packet;
    put_message(&packet, &message);
    recent_add(&flood->seen, message.id);
    spread(flood, packet_bytes(&packet));
}

struct flood *flood_open(struct node *node, const struct flood_port *port, void *context)
{
    hellos_of(node);
    struct flood *flood = NEW(node->pool, struct flood);
    *flood = (struct flood){
        .link_port = {.number = port->number,
                      .purpose = port->purpose,
                      .received = on_broadcast,
                      .failed = on_busy},
        .traversal_port = {.number = port->detour_number,
                           .purpose = port->purpose,
                           .visit = on_detour},
        .port = port,
        .context = context,
        .node = node,
        .random = platform_random(node->platform, "flood"),
        .seen = {.seen.pool = node->pool, .capacity = REMEMBERED_FLOODS},
    };
    link_open(node->link, &flood->link_port, flood);
    if (port->detour_number)
        flood->detours = traversal_open(node, &flood->traversal_port, flood);
    return flood;
}
