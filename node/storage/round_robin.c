/* Ideal round robin: §4.2 of Cuevas et al., "Dynamic Data-Centric Storage for long-term storage in
 * Wireless Sensor and Actor Networks".
 *
 * One node takes every reading until its memory is full, and then the next. No real sensor could
 * know whose turn it is, so the broker tells it; the readings still travel by radio.
 */
#include "node/net/router.h"
#include "node/storage/scheme.h"

struct round_robin {
    struct node *node;
    struct router *router;
    struct buffer waiting; /* the items that have been asked about, in order */
};

static void on_item(void *context, const struct arrival *arrival)
{
    const struct round_robin *self = context;
    struct reader reader = {.rest = arrival->body};
    struct item item = get_item(&reader);
    if (!reader.failed)
        memory_store(self->node->memory, &item, 1, arrival->hops);
}

static void on_answer(void *context, node_id keeper)
{
    struct round_robin *self = context;
    struct reader reader = {.rest = buffer_bytes(&self->waiting)};
    get_item(&reader);
    struct bytes first = {self->waiting.data, self->waiting.size - reader.rest.size};

    struct roster roster = roster_given(self->node->briefing->given, "roster");
    size_t index = roster_find(roster, keeper);
    if (index < roster.count)
        router_send(self->router, node_place_of(self->node, &roster.entries[index]), first);
    self->waiting.size -= first.size;
    memmove(self->waiting.data, self->waiting.data + first.size, self->waiting.size);
}

static void store(void *state, const struct item *item)
{
    struct round_robin *self = state;
    struct packet packet;
    packet_start(&packet);
    put_item(&packet, item);
    buffer_append(&self->waiting, packet.data, packet.size);
    platform_ask_turn(self->node->platform, on_answer, self);
}

static void *start(struct node *node)
{
    static const struct routed_port items = {PORT_SCHEME, PURPOSE_STORE, on_item};
    struct round_robin *self = NEW(node->pool, struct round_robin);
    *self = (struct round_robin){node, router_open(node, &items, self), {.pool = node->pool}};
    return self;
}

static unsigned needs(const struct value *scenario)
{
    (void)scenario;
    return NEEDS_ROSTER;
}

const struct scheme round_robin_scheme = {
    .about = {"round-robin",
              "An ideal: the nodes take turns to fill their memories, as the broker directs."},
    .needs = needs,
    .start = start,
    .store = store,
};
