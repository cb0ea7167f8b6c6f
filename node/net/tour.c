#include "node/net/tour.h"

#include "node/net/courier.h"
#include "node/net/planar.h"
#include "node/net/recent.h"

enum { REMEMBERED_TOURS = 256 };

struct tour {
    struct port courier_port;
    const struct tour_port *port;
    void *context;
    struct node *node;
    uint16_t started;
    struct recent visited; /* a face passes some nodes twice */
};

struct walk {
    uint32_t name; /* the first node, and its count of tours */
    struct lap lap;
    struct spot reference; /* the last node's, for a receiver that does not know it */
    struct packet body;
};

static void send_walk(const struct tour *tour, struct walk *walk, node_id to)
{
    struct packet packet;
    packet_start(&packet);
    put_u32(&packet, walk->name);
    put_lap(&packet, &walk->lap);
    put_spot(&packet, node_place(tour->node).spot);
    put_bytes(&packet, packet_bytes(&walk->body));
    courier_send(tour->node->courier, tour->port->number, to, packet_bytes(&packet));
}

static bool get_walk(struct bytes bytes, struct walk *walk)
{
    struct reader reader = {.rest = bytes};
    walk->name = get_u32(&reader);
    walk->lap = get_lap(&reader);
    walk->reference = get_spot(&reader);
    packet_start(&walk->body);
    put_bytes(&walk->body, reader.rest);
    return !reader.failed;
}

static void step(struct tour *tour, struct walk *walk)
{
    if (recent_add(&tour->visited, walk->name) &&
        !tour->port->visit(tour->context, &walk->body, walk->lap.steps))
        return;
    struct neighbourhood around = neighbours_now(tour->node->neighbours);
    const struct neighbour *next = planar_next(&around, walk->reference, RIGHT_HAND);
    if (next && lap_step(&walk->lap, around.self.id, next->place.id) == LAP_GOES_ON)
        send_walk(tour, walk, next->place.id);
    else if (tour->port->complete)
        tour->port->complete(tour->context, packet_bytes(&walk->body));
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct walk walk;
    if (get_walk(delivery->body, &walk))
        step(context, &walk);
}

/* The faces around the dead node are one now. The walk goes on into that, turning from where it
 * was. */
static void on_failed(void *context, const struct receipt *receipt)
{
    struct tour *tour = context;
    struct walk walk;
    if (receipt->outcome != OUTCOME_NO_ACK || !get_walk(receipt->body, &walk))
        return;
    struct neighbourhood around = neighbours_now(tour->node->neighbours);
    const struct neighbour *gone = neighbourhood_find(&around, receipt->to);
    if (gone)
        walk.reference = gone->place.spot;
    neighbours_forget(tour->node->neighbours, receipt->to);
    if (walk.lap.steps == 1)
        walk.lap = (struct lap){0};
    step(tour, &walk);
}

static void begin(struct tour *tour, struct walk *walk, struct bytes body)
{
    walk->name = (uint32_t)tour->node->id << 16 | ++tour->started;
    walk->lap = (struct lap){0};
    packet_start(&walk->body);
    put_bytes(&walk->body, body);
}

void tour_around(struct tour *tour, struct spot spot, struct bytes body)
{
    struct walk walk;
    begin(tour, &walk, body);
    walk.reference = spot;
    step(tour, &walk);
}

void tour_along(struct tour *tour, node_id neighbour, struct bytes body)
{
    struct walk walk;
    begin(tour, &walk, body);
    lap_step(&walk.lap, tour->node->id, neighbour);
    send_walk(tour, &walk, neighbour);
}

struct tour *tour_open(struct node *node, const struct tour_port *port, void *context)
{
    struct tour *tour = NEW(node->pool, struct tour);
    *tour = (struct tour){
        .courier_port = {port->number, port->purpose, on_received, on_failed},
        .port = port,
        .context = context,
        .node = node,
        .visited = {.seen.pool = node->pool, .capacity = REMEMBERED_TOURS},
    };
    neighbours_of(node);
    courier_open(courier_of(node), &tour->courier_port, tour);
    return tour;
}
