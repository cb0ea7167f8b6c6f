/* Dynamic DCS: §3.2 of Cuevas et al., "Dynamic Data-Centric Storage for long-term storage in
 * Wireless Sensor and Actor Networks".
 *
 * Time is divided into epochs, and in each an application has r new homes: the nodes that store its
 * items. A producer sends an item to the nearest home, and it is forwarded from there along the
 * minimum spanning tree of the homes. Nothing moves when an epoch ends, so over time the memory of
 * the whole field is used.
 */
#include "node/net/router.h"
#include "node/schemes/dynamic-dcs/homes.h"
#include "node/schemes/dynamic-dcs/retrieval.h"
#include "node/schemes/scheme.h"
#include "node/schemes/shared/hashing.h"

struct dynamic_dcs {
    struct node *node;
    struct router *stores;
    struct epoch_retrievals *retrievals;
};

/* One routed part of an item's journey: from its producer to a home, or from one home to the
 * next. */
struct stage {
    uint8_t from, to; /* indices of homes; equal on the stage from the producer */
    unsigned hops;    /* of the stages before */
};

static void send_stage(const struct dynamic_dcs *self, const struct item *item,
                       const struct homes *homes, struct stage stage)
{
    struct packet packet;
    packet_start(&packet);
    put_u8(&packet, stage.from);
    put_u8(&packet, stage.to);
    put_varint(&packet, stage.hops);
    put_item(&packet, item);
    router_send(self->stores, nearest_to(homes->spots[stage.to]), packet_bytes(&packet));
}

static item_id reading_in_store(struct bytes body)
{
    struct reader reader = {.rest = body};
    get_bytes(&reader, 2);
    get_varint(&reader, INT32_MAX);
    return item_id_in(reader.rest);
}

static void store(void *state, const struct item *item)
{
    const struct dynamic_dcs *self = state;
    const struct node *node = self->node;
    struct homes homes;
    homes_find(node, item->app, epoch_at(node, item->created_at), &homes);
    for (size_t i = 0; i < homes.count; i++)
        record_home(node->platform, item->id, plane_point(&node->plane, homes.spots[i]));
    uint8_t nearest = (uint8_t)homes_nearest(&homes, node_place(node).spot, 0);
    send_stage(self, item, &homes, (struct stage){nearest, nearest, 0});
}

static void on_store(void *context, const struct arrival *arrival)
{
    const struct dynamic_dcs *self = context;
    const struct node *node = self->node;
    struct reader reader = {.rest = arrival->body};
    uint8_t from = get_u8(&reader);
    uint8_t here = get_u8(&reader);
    unsigned hops = (unsigned)get_varint(&reader, INT32_MAX) + arrival->hops;
    struct item item = get_item(&reader);
    if (reader.failed || !is_app(node, item.app))
        return;
    memory_store(node->memory, &item, here + 1U, hops);

    struct homes homes;
    homes_find(node, item.app, epoch_at(node, item.created_at), &homes);
    uint32_t branches = homes_branches(&homes, here);
    for (size_t next = 0; next < homes.count; next++)
        if (branches >> next & 1 && next != from)
            send_stage(self, &item, &homes, (struct stage){here, (uint8_t)next, hops});
}

static bool ask(void *state, const struct query *query)
{
    epoch_retrieval_begin(((struct dynamic_dcs *)state)->retrievals, query);
    return true;
}

static void *start(struct node *node)
{
    static const struct routed_port stores = {.number = PORT_STORE,
                                              .purpose = PURPOSE_STORE,
                                              .arrived = on_store,
                                              .reading_in = reading_in_store};
    struct dynamic_dcs *self = NEW(node->pool, struct dynamic_dcs);
    self->node = node;
    self->stores = router_open(node, &stores, self);
    self->retrievals = epoch_retrievals_open(node);
    return self;
}

static unsigned grants(const struct value *scenario)
{
    return value_is(scenario, "storage.rotation", "permutation") ? GRANT_ROSTER : 0;
}

static const struct choice rotations[] = {
    {"random",
     "The storing nodes are those nearest to hashed points, as in the paper by Cuevas et al."},
    {"permutation", "Every node stores for one epoch before any does so again. Uses knowledge that "
                    "a real sensor would lack: the position of every node."},
    {0},
};

static const struct key keys[] = {
    {"replicas", KEY_WHOLE, .fallback = "1", .min = 1, .max = HOME_LIMIT,
     .help = "How many nodes store an application's readings in each epoch (r in the paper). An "
             "application may set its own number."},
    {"epoch", KEY_TIME, .min = 0.001,
     .help = "The length of an epoch, after which other nodes take over the storing. Without it "
             "they never change, which is static data-centric storage."},
    {"rotation", KEY_CHOICE, .fallback = "random", .choices = rotations,
     .help = "How the nodes that store the readings of each epoch are chosen."},
    {"timeout", KEY_TIME, .fallback = "5s", .min = 0.001, .max = 3600,
     .help =
         "The shortest time that a query waits for a storing node to reply before it tries again. "
         "It waits longer on a duty-cycled radio, and when round trips are slow."},
    {0},
};

const struct scheme dynamic_dcs_scheme = {
    .about = {"dynamic-dcs",
              "Data-centric storage in which the nodes that store an application's readings change "
              "with every epoch.",
              keys},
    .when_crowded = "Home nodes fill up before they change: set a shorter storage.epoch.",
    .oracle = {.grants = grants},
    .start = start,
    .store = store,
    .query = ask,
};
