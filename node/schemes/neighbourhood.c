/* What §4.1.2 of Albano's thesis calls local storage: a producer broadcasts its reading, and it and
 * all its neighbours keep it. */
#include "node/net/neighbours.h"
#include "node/schemes/scheme.h"

struct neighbourhood_storage {
    struct node *node;
    bool numbers_holders; /* for `coding.assign: distinct`, which needs beacons */
};

/* The broadcast holds the item. If each holder is to keep a different fragment, it also lists the
 * neighbours, and a neighbour's place in the list gives its fragment. */
static void store(void *state, const struct item *item)
{
    enum { LISTED_LIMIT = 255 };
    const struct neighbourhood_storage *self = state;
    holder_store(self->node, item, 1, 0);

    struct packet packet;
    packet_start(&packet);
    put_item(&packet, item);
    if (self->numbers_holders) {
        struct neighbourhood around = neighbours_now(self->node->neighbours);
        for (size_t i = 0; i < MIN(around.count, LISTED_LIMIT); i++)
            put_u16(&packet, around.neighbours[i].place.id);
    }
    link_send(self->node->link, PORT_SCHEME, NODE_BROADCAST, packet_bytes(&packet));
}

static void on_item(void *context, const struct delivery *delivery)
{
    const struct neighbourhood_storage *self = context;
    struct reader reader = {.rest = delivery->body};
    struct item item = get_item(&reader);
    if (reader.failed)
        return;

    unsigned ordinal = 2;
    bool listed = false;
    for (; !listed && reader.rest.size >= 2; ordinal += !listed)
        listed = get_u16(&reader) == self->node->id;
    /* Several nodes may be missing from the list, so each picks an ordinal by its id. */
    if (self->numbers_holders && !listed)
        ordinal += self->node->id % UINT8_MAX;
    holder_store(self->node, &item, ordinal, 1);
}

static void *start(struct node *node)
{
    static const struct port items = {
        .number = PORT_SCHEME, .purpose = PURPOSE_STORE, .received = on_item, .one_way = true};
    struct neighbourhood_storage *self = NEW(node->pool, struct neighbourhood_storage);
    *self = (struct neighbourhood_storage){
        node, value_is(node->settings, "storage.coding.assign", "distinct")};
    if (self->numbers_holders)
        neighbours_of(node);
    link_open(node->link, &items, self);
    return self;
}

const struct scheme neighbourhood_scheme = {
    .about = {"neighbourhood", "A node broadcasts each reading once, and it and all its neighbours "
                               "keep a copy. It supports `storage.coding`."},
    .traits = TRAIT_FRAGMENTS,
    .start = start,
    .store = store,
};
