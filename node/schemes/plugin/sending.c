/* The public functions that send a message. */
#include "node/deferred.h"
#include "node/net/unicast.h"
#include "node/schemes/plugin/ports.h"

/* Encodes a message that is not broadcast, and returns the ports for its purpose, or NULL. */
static const struct outlet *prepare(const struct motebed_node *self, const char *function,
                                    const struct motebed_message *message,
                                    struct outgoing *outgoing)
{
    if (!envelope_write(self, function, message, outgoing))
        return NULL;
    if (!outgoing->is_quiet)
        return &self->outlets[outgoing->purpose];
    note_mistake(self, function, "only a message that is sent to MOTEBED_BROADCAST can be `quiet`");
    return NULL;
}

static const struct outlet *prepare_for(const struct motebed_node *self, const char *function,
                                        struct motebed_place to, struct place *place,
                                        const struct motebed_message *message,
                                        struct outgoing *outgoing)
{
    return has_routes(self, function) && place_from_public(self, function, to, place)
               ? prepare(self, function, message, outgoing)
               : NULL;
}

static void broadcast(const struct motebed_node *self, const struct motebed_message *message)
{
    struct outgoing outgoing;
    if (!envelope_write(self, "motebed_send", message, &outgoing))
        return;
    const struct outlet *outlet = &self->outlets[outgoing.purpose];
    link_send(self->node->link,
              outgoing.is_quiet ? outlet->quiet_port.number : outlet->broadcast_port.number,
              NODE_BROADCAST, packet_bytes(&outgoing.packet));
}

void motebed_send(struct motebed_node *node, uint16_t to, const struct motebed_message *message)
{
    if (to == MOTEBED_BROADCAST) {
        broadcast(node, message);
        return;
    }
    if (node->scheme->version > 1 && (to == MOTEBED_NOBODY || to == node->node->id))
        note_mistake(node, __func__, "give a neighbour's id, and not %s",
                     to == MOTEBED_NOBODY ? "MOTEBED_NOBODY or MOTEBED_NEAREST" : "the node's own");
    struct outgoing outgoing;
    const struct outlet *outlet = prepare(node, __func__, message, &outgoing);
    if (!outlet)
        return;
    record_carrying(node->node->platform, outgoing.reading);
    if (!unicast_send(node->node->unicast, outlet->unicast_port.number, to,
                      packet_bytes(&outgoing.packet)))
        record_dropped(node->node->platform, outgoing.reading, DROP_FULL_QUEUE);
}

void motebed_route(struct motebed_node *node, struct motebed_place to,
                   const struct motebed_message *message)
{
    struct outgoing outgoing;
    struct place place;
    const struct outlet *outlet = prepare_for(node, __func__, to, &place, message, &outgoing);
    if (outlet)
        router_send(outlet->router, place, packet_bytes(&outgoing.packet));
}

void motebed_traverse(struct motebed_node *node, struct motebed_place around,
                      const struct motebed_message *message)
{
    struct outgoing outgoing;
    struct place place;
    const struct outlet *outlet = prepare_for(node, __func__, around, &place, message, &outgoing);
    if (outlet)
        traversal_around(outlet->traversal, place.spot, packet_bytes(&outgoing.packet));
}

/* For the functions that hand a message back to the hook's caller, in `slot`. */
static void hand_back(const struct motebed_node *self, const char *function, const char *hook,
                      struct packet *slot, const struct motebed_message *message)
{
    struct outgoing outgoing;
    if (!slot) {
        note_mistake(self, function, "call it only from the hook `%s`", hook);
    } else if (prepare(self, function, message, &outgoing)) {
        packet_start(slot);
        put_bytes(slot, packet_bytes(&outgoing.packet));
    }
}

void motebed_rewrite(struct motebed_node *node, const struct motebed_message *message)
{
    hand_back(node, __func__, "passing", node->rewritten, message);
}

void motebed_reply(struct motebed_node *node, const struct motebed_message *message)
{
    hand_back(node, __func__, "requested", node->reply, message);
}

void motebed_flood(struct motebed_node *node, const struct motebed_message *message)
{
    struct outgoing outgoing;
    const struct outlet *outlet = prepare(node, __func__, message, &outgoing);
    if (outlet)
        flood_send(outlet->flood, NULL, false, packet_bytes(&outgoing.packet));
}

void motebed_flood_within(struct motebed_node *node, struct motebed_place centre, double radius,
                          const struct motebed_message *message)
{
    if (!(radius >= 0))
        note_mistake(node, __func__, "the radius is %g; give 0 or more metres", radius);
    struct outgoing outgoing;
    struct place place;
    const struct outlet *outlet = prepare_for(node, __func__, centre, &place, message, &outgoing);
    if (!outlet)
        return;
    double units = radius * node->node->plane.units_per_metre;
    struct ball ball = {place.spot, (int64_t)fmin(ceil(units * units), 0x1p62)};
    flood_send(outlet->flood, &ball, false, packet_bytes(&outgoing.packet));
}

/* A message that its node keeps until an answer comes. */
struct kept_message {
    struct queue_entry entry;
    struct motebed_node *owner;
    struct motebed_place to; /* of a request */
    size_t size;
    uint8_t bytes[];
};

/* NULL if the node has too much to do. */
static struct kept_message *keep(struct motebed_node *self, const struct outgoing *outgoing)
{
    record_carrying(self->node->platform, outgoing->reading);
    if (!task_begin(self->node)) {
        record_dropped(self->node->platform, outgoing->reading, DROP_FULL_QUEUE);
        return NULL;
    }
    struct kept_message *kept =
        pool_array(self->node->pool, 1, sizeof *kept + outgoing->packet.size);
    kept->owner = self;
    kept->size = outgoing->packet.size;
    memcpy(kept->bytes, outgoing->packet.data, kept->size);
    return kept;
}

static void on_response(void *context, const struct response *response)
{
    struct kept_message *kept = context;
    struct motebed_node *self = kept->owner;
    struct bytes sent = {kept->bytes, kept->size};
    struct incoming request;
    struct incoming reply;
    task_end(self->node);
    bool has_reply =
        response->received && ports_unwrap(self, response->body, response->hops, &reply);
    if (!has_reply)
        record_dropped(self->node->platform, envelope_reading(sent), DROP_NO_ACKNOWLEDGEMENT);
    if (self->scheme->replied && envelope_read(self, sent, &request) &&
        hook_enter(self, HOOK_ORDINARY)) {
        request.message.target = kept->to;
        self->scheme->replied(self, &request.message, has_reply ? &reply.message : NULL);
        hook_leave(self);
    }
    pool_free(kept);
}

void motebed_request(struct motebed_node *node, struct motebed_place to,
                     const struct motebed_message *message)
{
    if (has_routes(node, __func__) && !node->scheme->requested)
        note_mistake(node, __func__, "give the scheme a `requested` hook, to serve it");
    struct outgoing outgoing;
    struct place place;
    const struct outlet *outlet = prepare_for(node, __func__, to, &place, message, &outgoing);
    struct kept_message *kept = outlet ? keep(node, &outgoing) : NULL;
    if (!kept)
        return;
    kept->to = to;
    request_send(outlet->endpoint, place, packet_bytes(&outgoing.packet), on_response, kept);
}

void motebed_defer(struct motebed_node *node, int64_t delay_us,
                   const struct motebed_message *message)
{
    struct outgoing outgoing;
    if (!is_sound_delay(node, __func__, delay_us) || !prepare(node, __func__, message, &outgoing))
        return;
    record_carrying(node->node->platform, outgoing.reading);
    if (!defer_call(node->node, delay_us, ports_receive_own, node, packet_bytes(&outgoing.packet)))
        record_dropped(node->node->platform, outgoing.reading, DROP_FULL_QUEUE);
}

static void on_answer(void *context, int64_t answer)
{
    struct motebed_node *self = context;
    struct kept_message *kept = queue_take(&self->consultations);
    struct incoming incoming;
    task_end(self->node);
    if (envelope_read(self, (struct bytes){kept->bytes, kept->size}, &incoming) &&
        hook_enter(self, HOOK_ORDINARY)) {
        take_custody(self, incoming.message.item ? incoming.item.id : 0);
        self->scheme->answered(self, &incoming.message, answer);
        hook_leave(self);
    }
    pool_free(kept);
}

void motebed_consult(struct motebed_node *node, const struct motebed_message *message)
{
    if (!node->scheme->oracle)
        note_mistake(node, __func__, "give the scheme an `oracle`, `answered` and `knows`");
    struct outgoing outgoing;
    struct kept_message *kept =
        prepare(node, __func__, message, &outgoing) ? keep(node, &outgoing) : NULL;
    if (!kept)
        return;
    queue_append(&node->consultations, &kept->entry);
    struct packet question;
    packet_start(&question);
    put_u8(&question, message->type);
    put_u8(&question, message->mark);
    put_u16(&question, node->node->id);
    put_bytes(&question, (struct bytes){message->data, message->size});
    platform_ask_oracle(node->node->platform, packet_bytes(&question), on_answer, node);
}
