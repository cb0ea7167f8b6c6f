#include "node/schemes/z-dast/refresh.h"

#include "node/collect/rebuilder.h"
#include "node/deferred.h"
#include "node/memory/coding.h"
#include "node/schemes/shared/hashing.h"

enum { REPAIR_INTERVAL_US = 50000 };

struct z_dast_refresh {
    struct tree *tree;
    time_us tau;
    double theta;
    struct random random;
    struct timer timer;
    uint32_t period_number; /* counts the periods; it numbers this node's repair queries */

    struct multicast *stores;
    struct tree_router *releases;
    struct retrieval *repairs;
    struct rebuilder *rebuilder;
};

static void store_again(const struct z_dast_refresh *self, const struct item *item)
{
    const struct node *node = self->tree->node;
    if (!is_app(node, item->app)) /* rebuilt from a damaged frame */
        return;
    struct packet packet;
    packet_start(&packet);
    put_device(&packet, tree_self(self->tree));
    put_item(&packet, item);
    record_count(node->platform, "z-dast.refreshes", 1);
    multicast_send(self->stores, home_address_of(self->tree, item->app, item->key),
                   replicas_of(node, item->app), packet_bytes(&packet));
}

static void on_repair_reply(void *context, struct bytes reply)
{
    const struct z_dast_refresh *self = context;
    const struct node *node = self->tree->node;
    struct reader reader = {.rest = reply};
    struct query query = {.request = get_reply_header(&reader).request};
    for (struct item item; next_item(&reader, &item);) {
        if (item.fragment != WHOLE_COPY)
            rebuilder_take(self->rebuilder, &query, &item);
        else if (memory_find(node->memory, item.id))
            store_again(self, &item);
    }
}

static void on_rebuilt(void *context, const struct query *query, struct bytes reply)
{
    (void)query;
    on_repair_reply(context, reply);
}

static void refresh_item(void *context, struct bytes id)
{
    const struct z_dast_refresh *self = context;
    const struct node *node = self->tree->node;
    item_id wanted;
    memcpy(&wanted, id.data, sizeof wanted);
    const struct copy *copy = memory_find(node->memory, wanted);
    if (!copy || !self->tree->joined)
        return;
    if (unicast_is_congested(node->unicast)) { /* a later period will do it */
        record_count(node->platform, "z-dast.skipped", 1);
        return;
    }

    const struct item *item = &copy->item;
    if (item->fragment == WHOLE_COPY) {
        store_again(self, item);
        return;
    }
    struct query query = {
        .request = item_id_of(node->id, self->period_number),
        .collector.id = node->id,
        .selection = {.app = item->app,
                      .key = item->key,
                      .since = item->created_at,
                      .until = item->created_at + 1},
        .interval = REPAIR_INTERVAL_US,
    };
    retrieval_ask(self->repairs, &query);
}

/* Each refresh gets a random time within the period, so that they do not leave in a burst. */
static void on_period(void *context)
{
    struct z_dast_refresh *self = context;
    const struct node *node = self->tree->node;
    self->period_number = (uint32_t)((self->period_number + 1) % ITEMS_PER_SOURCE);
    for (const struct copy *copy = memory_oldest(node->memory); copy; copy = copy->newer)
        if (random_chance(&self->random, self->theta))
            defer_call(node, random_time(&self->random, self->tau), refresh_item, self,
                       (struct bytes){(const uint8_t *)&copy->item.id, sizeof copy->item.id});
    platform_start_timer(node->platform, &self->timer, self->tau);
}

/* Whether the address belongs to a router between the home address and this router, inclusive and
 * wrapping round. */
static bool is_among_holders(const struct tree *tree, tree_address home, tree_address address)
{
    unsigned size = slot_of_root(tree->shape).end;
    return address < size && slot_at(tree->shape, address).is_router &&
           (address + size - home) % size <= (tree->slot.address + size - home) % size;
}

static void on_refresh(void *context, const struct multicast_visit *visit, struct packet *body)
{
    const struct z_dast_refresh *self = context;
    const struct node *node = self->tree->node;
    struct reader reader = {.rest = packet_bytes(body)};
    struct device refresher = get_device(&reader);
    struct item item = get_item(&reader);
    if (visit->ordinal == 0 || reader.failed || !is_app(node, item.app))
        return;

    /* An old item must not overwrite a newer one, which a later refresh would then bring back. */
    if (holder_store_cost(node, item) <= memory_free(node->memory) &&
        holder_store(node, &item, visit->ordinal, visit->hops) == STORE_DONE)
        record_count(node->platform, "z-dast.restored", 1);

    if (visit->ordinal == replicas_of(node, item.app) && memory_find(node->memory, item.id) &&
        !is_among_holders(self->tree, visit->home, refresher.address)) {
        struct packet packet;
        packet_start(&packet);
        put_u16(&packet, refresher.address);
        put_varint(&packet, (uint64_t)item.id);
        tree_router_send(self->releases, refresher, packet_bytes(&packet));
    }
}

static void on_release(void *context, struct bytes body)
{
    const struct tree *tree = ((struct z_dast_refresh *)context)->tree;
    struct reader reader = {.rest = body};
    tree_address address = get_u16(&reader);
    item_id item = (item_id)get_varint(&reader, INT64_MAX);
    if (!reader.failed && address == tree_self(tree).address)
        memory_release(tree->node->memory, item, "moved");
}

void z_dast_refresh_start(struct tree *tree, struct multicast_backlog *backlog)
{
    static const struct multicast_port stores = {
        .number = PORT_REFRESH, .purpose = PURPOSE_UPKEEP, .visit = on_refresh, .expendable = true};
    static const struct tree_port releases = {
        .number = PORT_RELEASE, .purpose = PURPOSE_UPKEEP, .arrived = on_release};
    static const struct retrieval_port repairs = {
        .first_number = PORT_REPAIR, .purpose = PURPOSE_UPKEEP, .replied = on_repair_reply};

    struct node *node = tree->node;
    if (value_number(node->settings, "storage.theta") <= 0)
        return;
    struct z_dast_refresh *self = NEW(node->pool, struct z_dast_refresh);
    *self = (struct z_dast_refresh){
        .tree = tree,
        .period_number = node_first_sequence(node),
        .tau = value_time(node->settings, "storage.tau"),
        .theta = value_number(node->settings, "storage.theta"),
        .random = platform_random(node->platform, "refresh"),
        .timer = {.fire = on_period, .context = self},
        .rebuilder =
            rebuilder_create(node, (struct reply_path){.send = on_rebuilt, .context = self}),
    };
    self->stores = multicast_open(backlog, &stores, self);
    self->releases = tree_router_open(tree, &releases, self);
    self->repairs = retrieval_open(tree, backlog, &repairs, self);
    platform_start_timer(node->platform, &self->timer, random_time(&self->random, self->tau));
}
