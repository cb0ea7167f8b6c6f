#include "node/net/traversal.h"

#include "node/deferred.h"
#include "node/net/planar.h"
#include "node/net/recent.h"
#include "node/net/unicast.h"
#include "node/platform/records.h"

enum { REMEMBERED_TRAVERSALS = 256 };

struct traversal {
    struct port unicast_port;
    const struct traversal_port *port;
    void *context;
    struct node *node;
    uint16_t started;
    struct recent visited; /* a face passes some nodes twice */
};

struct traversal_message {
    uint32_t id; /* the originator's id and its sequence number */
    struct lap lap;
    struct spot reference; /* the previous hop's position, in case the receiver does not know it */
    struct packet body;
};

static void note_custody(const struct traversal *traversal, const struct traversal_message *message,
                         enum drop_reason reason)
{
    if (traversal->port->reading_in)
        record_dropped(traversal->node->platform,
                       traversal->port->reading_in(packet_bytes(&message->body)), reason);
}

static void send_message(const struct traversal *traversal, struct traversal_message *message,
                         node_id to)
{
    struct packet packet;
    packet_start(&packet);
    put_u32(&packet, message->id);
    put_lap(&packet, &message->lap);
    put_spot(&packet, node_place(traversal->node).spot);
    put_bytes(&packet, packet_bytes(&message->body));
    bool is_queued =
        unicast_send(traversal->node->unicast, traversal->port->number, to, packet_bytes(&packet));
    note_custody(traversal, message, is_queued ? DROP_NONE : DROP_FULL_QUEUE);
}

static bool get_message(struct bytes bytes, struct traversal_message *message)
{
    struct reader reader = {.rest = bytes};
    message->id = get_u32(&reader);
    message->lap = get_lap(&reader);
    message->reference = get_spot(&reader);
    packet_start(&message->body);
    put_bytes(&message->body, reader.rest);
    return !reader.failed;
}

static void step(struct traversal *traversal, struct traversal_message *message)
{
    note_custody(traversal, message, DROP_NONE);
    if (recent_add(&traversal->visited, message->id) &&
        !traversal->port->visit(traversal->context, &message->body, message->lap.steps))
        return;
    struct neighbourhood around = neighbours_now(traversal->node->neighbours);
    const struct neighbour *next = planar_next(&around, message->reference, RIGHT_HAND);
    enum lap_state lap =
        next ? lap_step(&message->lap, around.self.id, next->place.id) : LAP_COMPLETE;
    if (lap == LAP_LOOPING && traversal->node->hellos)
        record_count(traversal->node->platform, "net.looping_traversals", 1);
    if (lap == LAP_GOES_ON)
        send_message(traversal, message, next->place.id);
    else if (traversal->port->complete)
        traversal->port->complete(traversal->context, packet_bytes(&message->body));
}

static void take_over(void *context, struct bytes bytes)
{
    struct traversal_message message;
    if (get_message(bytes, &message))
        step(context, &message);
}

static void on_received(void *context, const struct delivery *delivery)
{
    const struct node *node = ((struct traversal *)context)->node;
    time_us wait = neighbours_time_to_rejoin(node->neighbours);
    if (wait > 0)
        defer_call(node, wait, take_over, context, delivery->body);
    else
        take_over(context, delivery->body);
}

/* The next hop is dead, so the faces around it have merged into one. The traversal continues in
 * that face, with the next link after the dead one. */
static void on_failed(void *context, const struct receipt *receipt)
{
    struct traversal *traversal = context;
    struct traversal_message message;
    if (!get_message(receipt->body, &message))
        return;
    if (receipt->outcome != OUTCOME_NO_ACK) {
        note_custody(traversal, &message, drop_reason_of(receipt->outcome));
        return;
    }
    neighbours_locate(traversal->node->neighbours, receipt->to, &message.reference);
    neighbours_forget(traversal->node->neighbours, receipt->to);
    if (message.lap.steps == 1)
        message.lap = (struct lap){0};
    step(traversal, &message);
}

static void begin(struct traversal *traversal, struct traversal_message *message, struct bytes body)
{
    message->id = (uint32_t)traversal->node->id << 16 | ++traversal->started;
    message->lap = (struct lap){0};
    packet_start(&message->body);
    put_bytes(&message->body, body);
}

void traversal_around(struct traversal *traversal, struct spot spot, struct bytes body)
{
    struct traversal_message message;
    begin(traversal, &message, body);
    message.reference = spot;
    step(traversal, &message);
}

void traversal_along(struct traversal *traversal, node_id neighbour, struct bytes body)
{
    struct traversal_message message;
    begin(traversal, &message, body);
    lap_step(&message.lap, traversal->node->id, neighbour);
    send_message(traversal, &message, neighbour);
}

struct traversal *traversal_open(struct node *node, const struct traversal_port *port,
                                 void *context)
{
    struct traversal *traversal = NEW(node->pool, struct traversal);
    *traversal = (struct traversal){
        .unicast_port = {.number = port->number,
                         .purpose = port->purpose,
                         .received = on_received,
                         .failed = on_failed,
                         .expendable = port->expendable},
        .port = port,
        .context = context,
        .node = node,
        .started = node_first_sequence(node),
        .visited = {.seen.pool = node->pool, .capacity = REMEMBERED_TRAVERSALS},
    };
    neighbours_of(node);
    unicast_open(unicast_of(node), &traversal->unicast_port, traversal);
    return traversal;
}
