#include "node/schemes/plugin/ports.h"

#include "node/net/neighbours.h"
#include "node/net/unicast.h"

enum { PUBLIC_PURPOSES = PURPOSE_RETRIEVE + 1, LEAST_TIMEOUT_US = 1000000 };

bool ports_unwrap(struct motebed_node *self, struct bytes bytes, unsigned hops,
                  struct incoming *incoming)
{
    if (!envelope_read(self, bytes, incoming))
        return false;
    struct motebed_message *message = &incoming->message;
    struct last_hop hop = link_last_hop(self->node->link);
    message->hops = hops;
    if (self->hooks->depth == 0) {
        message->previous = hop.from;
        message->rssi_dbm = hop.rssi_dbm == RSSI_UNKNOWN ? (double)NAN : hop.rssi_dbm;
    }
    return true;
}

/* How a message has come. The sender of a broadcast or a flood still answers for its reading, so
 * that a node which ignores it does not hide why another refused it. */
enum coming { FOR_THIS_NODE, FOR_MANY, QUIETLY };

/* Whether the hook may run. */
static bool hand_over(struct motebed_node *self, const struct motebed_message *message,
                      enum coming coming)
{
    if (message->item && coming == FOR_THIS_NODE)
        take_custody(self, message->item->id);
    if (message->query)
        query_note_way_back(self, message->query, message->previous);
    return hook_enter(self, coming == QUIETLY ? HOOK_QUIET : HOOK_ORDINARY);
}

static void receive(struct motebed_node *self, struct bytes bytes, unsigned hops,
                    const struct motebed_place *target, enum coming coming)
{
    struct incoming incoming;
    if (!ports_unwrap(self, bytes, hops, &incoming) || !hand_over(self, &incoming.message, coming))
        return;
    if (target)
        incoming.message.target = *target;
    if (self->scheme->received)
        self->scheme->received(self, &incoming.message);
    hook_leave(self);
}

void ports_receive_own(void *self, struct bytes bytes)
{
    receive(self, bytes, 0, NULL, FOR_THIS_NODE);
}

static void on_delivery(void *context, const struct delivery *delivery)
{
    struct motebed_node *self = context;
    struct motebed_place target = {NAN, NAN,
                                   delivery->broadcast ? MOTEBED_BROADCAST : self->node->id};
    receive(self, delivery->body, 1, &target, delivery->broadcast ? FOR_MANY : FOR_THIS_NODE);
}

static void on_quiet_delivery(void *self, const struct delivery *delivery)
{
    receive(self, delivery->body, 1, &(struct motebed_place){NAN, NAN, MOTEBED_BROADCAST}, QUIETLY);
}

static struct motebed_place target_of(const struct motebed_node *self,
                                      const struct arrival *arrival)
{
    return place_to_public(self->node, (struct place){arrival->target, arrival->to});
}

static void on_arrival(void *self, const struct arrival *arrival)
{
    struct motebed_place target = target_of(self, arrival);
    receive(self, arrival->body, arrival->hops, &target, FOR_THIS_NODE);
}

static void on_flood(void *self, node_id from, struct bytes body)
{
    (void)from;
    receive(self, body, 0, NULL, FOR_MANY);
}

/* Returns whether the message goes on. `rewritten` stays empty unless the hook rewrites it. */
static bool call_passing(struct motebed_node *self, const struct motebed_message *message,
                         struct packet *rewritten)
{
    packet_start(rewritten);
    if (!hand_over(self, message, FOR_THIS_NODE))
        return false;
    struct packet *outer = self->rewritten;
    self->rewritten = rewritten;
    bool goes_on = self->scheme->passing(self, message);
    self->rewritten = outer;
    hook_leave(self);
    if (rewritten->size > 0)
        envelope_set_origin(rewritten, message->origin);
    if (goes_on && message->item)
        record_carrying(self->node->platform, message->item->id);
    return goes_on;
}

static bool on_passing(void *self, const struct arrival *arrival)
{
    struct incoming incoming;
    if (!ports_unwrap(self, arrival->body, arrival->hops, &incoming))
        return false;
    incoming.message.target = target_of(self, arrival);
    return call_passing(self, &incoming.message, arrival->rewritten);
}

static bool on_visit(void *context, struct packet *body, unsigned hops)
{
    struct motebed_node *self = context;
    struct incoming incoming;
    struct packet rewritten;
    if (!self->scheme->passing)
        return true;
    if (!ports_unwrap(self, packet_bytes(body), hops, &incoming) ||
        !call_passing(self, &incoming.message, &rewritten))
        return false;
    if (rewritten.size > 0) {
        packet_start(body);
        put_bytes(body, packet_bytes(&rewritten));
    }
    return true;
}

static void overhear(struct motebed_node *self, struct bytes bytes, unsigned hops,
                     struct motebed_place target)
{
    struct incoming incoming;
    if (!ports_unwrap(self, bytes, hops, &incoming) || !hook_enter(self, HOOK_ORDINARY))
        return;
    if (incoming.message.query)
        query_note_way_back(self, &incoming.query, incoming.message.previous);
    incoming.message.target = target;
    self->scheme->overheard(self, &incoming.message);
    hook_leave(self);
}

static void on_overheard(void *self, node_id to, struct bytes body)
{
    overhear(self, body, 1, (struct motebed_place){NAN, NAN, to});
}

static void on_routed_overheard(void *self, const struct arrival *arrival)
{
    overhear(self, arrival->body, arrival->hops, target_of(self, arrival));
}

static void on_outcome(void *context, const struct receipt *receipt)
{
    struct motebed_node *self = context;
    bool has_failed = receipt->outcome != OUTCOME_SENT;
    if (has_failed)
        record_dropped(self->node->platform, envelope_reading(receipt->body),
                       drop_reason_of(receipt->outcome));
    if (receipt->outcome == OUTCOME_NO_ACK && self->scheme->routes && self->scheme->version > 1)
        neighbours_forget(self->node->neighbours, receipt->to);

    void (*hook)(struct motebed_node *, uint16_t, const struct motebed_message *) =
        has_failed ? self->scheme->failed : self->scheme->sent;
    struct incoming incoming;
    if (hook && envelope_read(self, receipt->body, &incoming) && hook_enter(self, HOOK_ORDINARY)) {
        hook(self, receipt->to, &incoming.message);
        hook_leave(self);
    }
}

static bool on_request(void *context, const struct request *request, struct packet *response)
{
    struct motebed_node *self = context;
    struct incoming incoming;
    struct packet reply;
    if (!ports_unwrap(self, request->body, request->hops, &incoming) ||
        !hand_over(self, &incoming.message, FOR_THIS_NODE))
        return false;
    incoming.message.target = place_to_public(self->node, request->to);
    packet_start(&reply);
    self->reply = &reply;
    self->scheme->requested(self, &incoming.message);
    self->reply = NULL;
    if (reply.size == 0) {
        struct outgoing empty;
        if (envelope_write(self, "motebed_reply", &(struct motebed_message){0}, &empty))
            put_bytes(&reply, packet_bytes(&empty.packet));
    }
    hook_leave(self);
    put_bytes(response, packet_bytes(&reply));
    return true;
}

/* Version 1 had four ways of sending and two purposes, and their eight numbers are part of its
 * digests. The later ports follow them. */
static void describe_ports(const struct motebed_scheme *scheme, enum purpose purpose,
                           struct outlet *outlet)
{
    enum { UNICAST, BROADCAST, ROUTED, FLOOD, OLD_WAYS };
    enum { QUIET, DETOUR, TRAVERSAL, REQUEST, RESPONSE, NEW_WAYS };
    uint8_t old[OLD_WAYS];
    for (unsigned way = 0; way < OLD_WAYS; way++)
        old[way] = (uint8_t)(PORT_SCHEME + (purpose == PURPOSE_RETRIEVE ? 2 * OLD_WAYS + way
                                                                        : 2 * way + purpose));
    uint8_t first = (uint8_t)(PORT_SCHEME + PUBLIC_PURPOSES * OLD_WAYS + purpose * NEW_WAYS);
    bool has_detours = scheme->routes && scheme->version > 1;
    *outlet = (struct outlet){
        .unicast_port = {old[UNICAST], purpose, .received = on_delivery, .failed = on_outcome,
                         .sent = scheme->sent ? on_outcome : NULL,
                         .overheard = scheme->overheard ? on_overheard : NULL},
        .broadcast_port = {old[BROADCAST], purpose, .received = on_delivery},
        .quiet_port = {first + QUIET, purpose, .received = on_quiet_delivery, .quiet = true},
        .routed_port = {old[ROUTED], purpose, .arrived = on_arrival,
                        .passing = scheme->passing ? on_passing : NULL,
                        .overheard = scheme->overheard ? on_routed_overheard : NULL,
                        .reading_in = envelope_reading},
        .flood_port = {old[FLOOD], purpose, .reached = on_flood,
                       .detour_number = has_detours ? first + DETOUR : 0},
        .traversal_port = {first + TRAVERSAL, purpose, .visit = on_visit,
                           .complete = ports_receive_own, .reading_in = envelope_reading},
        .service = {first + REQUEST, purpose, .serve = on_request},
    };
}

void ports_open(struct motebed_node *self)
{
    struct node *node = self->node;
    const struct motebed_scheme *scheme = self->scheme;
    struct requester *requester =
        scheme->requested ? requester_create(node, LEAST_TIMEOUT_US, "net.request_retries") : NULL;
    unsigned purposes = scheme->version == 1 ? PURPOSE_RETRIEVE : PUBLIC_PURPOSES;
    self->outlets = NEW_ARRAY(node->pool, struct outlet, purposes);
    for (unsigned purpose = 0; purpose < purposes; purpose++) {
        struct outlet *outlet = &self->outlets[purpose];
        describe_ports(scheme, (enum purpose)purpose, outlet);
        unicast_open(unicast_of(node), &outlet->unicast_port, self);
        link_open(node->link, &outlet->broadcast_port, self);
        outlet->flood = flood_open(node, &outlet->flood_port, self);
        if (scheme->routes)
            outlet->router = router_open(node, &outlet->routed_port, self);
        if (scheme->version == 1)
            continue;
        link_open(node->link, &outlet->quiet_port, self);
        if (scheme->routes)
            outlet->traversal = traversal_open(node, &outlet->traversal_port, self);
        if (requester)
            outlet->endpoint = endpoint_open(requester, &outlet->service, self);
    }
}
