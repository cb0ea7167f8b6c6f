/* Ideal round robin: §4.2 of Cuevas et al., "Dynamic Data-Centric Storage for long-term storage in
 * Wireless Sensor and Actor Networks".
 *
 * One node takes every reading until its memory is full, and then the next. No real sensor could
 * know which node is next, so an oracle tells it; the readings still travel by radio.
 */
#include "node/net/router.h"
#include "node/schemes/scheme.h"

struct round_robin {
    struct node *node;
    struct router *router;
    struct buffer waiting; /* the items that wait for the oracle's answer, in order */
};

static void on_item(void *context, const struct arrival *arrival)
{
    const struct round_robin *self = context;
    struct reader reader = {.rest = arrival->body};
    struct item item = get_item(&reader);
    if (!reader.failed)
        memory_store(self->node->memory, &item, 1, arrival->hops);
}

static void on_answer(void *context, int64_t holder)
{
    struct round_robin *self = context;
    struct reader reader = {.rest = buffer_bytes(&self->waiting)};
    get_item(&reader);
    struct bytes first = {self->waiting.data, self->waiting.size - reader.rest.size};

    struct roster roster = roster_given(self->node->briefing->given, "roster");
    size_t index = roster_find(roster, (node_id)holder);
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
    platform_ask_oracle(self->node->platform, (struct bytes){0}, on_answer, self);
}

static void *start(struct node *node)
{
    static const struct routed_port items = {.number = PORT_SCHEME,
                                             .purpose = PURPOSE_STORE,
                                             .arrived = on_item,
                                             .reading_in = item_id_in};
    struct round_robin *self = NEW(node->pool, struct round_robin);
    *self = (struct round_robin){node, router_open(node, &items, self), {.pool = node->pool}};
    return self;
}

/* The node that is being filled, and how many items it has been given. */
struct fill_cursor {
    size_t node, items;
};

static size_t memory_items(const struct field_view *field, size_t node)
{
    const struct value *memory = value_find(field->nodes[node].settings, "memory");
    return (size_t)value_whole(memory, value_find(memory, "bytes") ? "bytes" : "items") /
           field->item_cost;
}

/* The oracle. It names the same living sensor until that has been sent enough items to fill its
 * memory, and then the next sensor. */
static int64_t choose_holder(const struct field_view *field, void *state, struct bytes question)
{
    (void)question;
    struct fill_cursor *cursor = state;
    for (size_t tried = 0; tried < field->count; tried++) {
        if (cursor->items < memory_items(field, cursor->node) && field->alive[cursor->node] &&
            field->nodes[cursor->node].role == ROLE_SENSOR)
            break;
        *cursor = (struct fill_cursor){.node = (cursor->node + 1) % field->count};
    }
    cursor->items++;
    return field->nodes[cursor->node].id;
}

static unsigned grants(const struct value *scenario)
{
    (void)scenario;
    return GRANT_ROSTER;
}

const struct scheme round_robin_scheme = {
    .about = {"round-robin", "An ideal baseline: all readings go to one node until its memory is "
                             "full, and then to the next. Uses knowledge that a real sensor would "
                             "lack: which node is being filled, and where it is."},
    .traits = TRAIT_EVEN_TURNOVER,
    .oracle = {.grants = grants, .answer = choose_holder, .state_size = sizeof(struct fill_cursor)},
    .start = start,
    .store = store,
};
