/* Z-DaSt: §3.2.2 of Albano's thesis.
 *
 * A key hashes to an address of a ZigBee tree, its home, and its items are kept by the first q
 * routers from that address onwards. No node needs to know its position.
 */
#include "node/collect/collector.h"
#include "node/collect/lookup.h"
#include "node/schemes/scheme.h"
#include "node/schemes/shared/hashing.h"
#include "node/schemes/z-dast/refresh.h"

enum { PORT_STORE = PORT_AFTER_REFRESH, PORT_RETRIEVE };

struct z_dast {
    struct tree *tree;
    struct multicast *stores;
    struct retrieval *retrieval;
};

static void store(void *state, const struct item *item)
{
    const struct z_dast *self = state;
    const struct node *node = self->tree->node;
    tree_address home = home_address_of(self->tree, item->app, item->key);
    record_home_address(node->platform, item->id, home);

    struct packet packet;
    packet_start(&packet);
    put_item(&packet, item);
    multicast_send(self->stores, home, replicas_of(node, item->app), packet_bytes(&packet));
}

static void on_store(void *node, const struct multicast_visit *visit, struct packet *body)
{
    struct reader reader = {.rest = packet_bytes(body)};
    struct item item = get_item(&reader);
    if (visit->ordinal > 0 && !reader.failed && is_app(node, item.app))
        holder_store(node, &item, visit->ordinal, visit->hops);
}

static void send_search(void *retrieval, const struct query *query)
{
    retrieval_ask(retrieval, query);
}

static bool ask(void *state, const struct query *query)
{
    static const struct lookup_method searches = {.send = send_search};
    const struct z_dast *self = state;
    if (query->selection.key == ANY)
        return false;
    if (query->reliable && !self->tree->joined)
        lookup_fall_back(self->tree->node, query);
    else
        lookup_start(self->tree->node, query, &searches, self->retrieval);
    return true;
}

static void on_reply(void *node, struct bytes reply)
{
    collector_receive(collector_of(node), reply);
}

static void *start(struct node *node)
{
    static const struct multicast_port stores = {.number = PORT_STORE,
                                                 .purpose = PURPOSE_STORE,
                                                 .visit = on_store,
                                                 .reading_in = item_id_in};
    static const struct retrieval_port retrieves = {
        .first_number = PORT_RETRIEVE, .purpose = PURPOSE_RETRIEVE, .replied = on_reply};

    struct z_dast *self = NEW(node->pool, struct z_dast);
    self->tree = tree_open(node, value_time(node->settings, "storage.tau"));
    struct multicast_backlog *backlog = multicast_backlog_create(self->tree);
    self->stores = multicast_open(backlog, &stores, node);
    self->retrieval = retrieval_open(self->tree, backlog, &retrieves, node);
    z_dast_refresh_start(self->tree, backlog);
    return self;
}

static const struct choice retrievals[] = {
    {"all", "The query visits all the routers that hold the key's readings, and each leaves out "
            "what an earlier device has sent."},
    {"home", "The query ends at the key's first router, as in Albano's thesis. With "
             "`storage.coding` it still visits them all."},
    {0},
};

static const struct key keys[] = {
    {"replicas", KEY_WHOLE, .fallback = "7", .min = 1, .max = 255,
     .help = "How many routers hold each reading (q in Albano's thesis), including the first one "
             "at or after its key's address. An application may set its own number."},
    {"tau", KEY_TIME, .fallback = "30s", .min = 0.5,
     .help = "The period of refresh, and of the protocol that counts the routers in each subtree "
             "(τ in Albano's thesis)."},
    {"theta", KEY_NUMBER, .fallback = "0.05", .max = 1,
     .help = "The probability that a holder refreshes a reading, by storing it again, in each "
             "period `tau` (θ in Albano's thesis). 0 turns refresh off."},
    {"retrieve", KEY_CHOICE, .fallback = "all", .choices = retrievals,
     .help = "Which of a key's holders a query visits."},
    {0},
};

const struct scheme z_dast_scheme = {
    .about = {"z-dast",
              "A reading's key hashes to an address in the ZigBee tree that `network.ztree` "
              "describes, and the first `replicas` routers from that address onwards hold the "
              "copies. It supports `storage.coding`.",
              keys},
    .traits = TRAIT_FRAGMENTS | TRAIT_ROOT | TRAIT_ZIGBEE_TREE | TRAIT_PERMANENT_HOMES,
    .start = start,
    .store = store,
    .query = ask,
};
