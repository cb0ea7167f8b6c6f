#include "node/schemes/z-dast/retrieval.h"

#include "lib/base/hash.h"
#include "node/collect/rebuilder.h"
#include "node/collect/routed.h"
#include "node/net/recent.h"
#include "node/schemes/shared/hashing.h"

enum { REMEMBERED_QUERIES = 64 };

struct retrieval {
    struct tree *tree;
    bool ends_at_home, home_rebuilds;
    struct multicast_port search_port;
    struct tree_port reply_port, fragment_port;
    struct multicast *searches;
    struct tree_router *replies, *fragments;
    struct rebuilder *rebuilder;
    struct recent answered;
};

/* A query identifies nodes by `struct place`. In a tree a device has only an address, which goes in
 * the x coordinate. */
static struct place as_place(struct device device)
{
    return (struct place){{device.address, 0}, device.id};
}

static struct device as_device(struct place place)
{
    return (struct device){(tree_address)place.spot.x, place.id};
}

static void send_reply(void *context, const struct query *query, struct bytes reply)
{
    const struct retrieval *self = context;
    if (!query->has_via) {
        tree_router_send(self->replies, as_device(query->collector), reply);
        return;
    }
    struct packet packet;
    packet_start(&packet);
    put_device(&packet, as_device(query->collector));
    put_bytes(&packet, reply);
    tree_router_send(self->fragments, as_device(query->via), packet_bytes(&packet));
}

static void on_fragments(void *context, struct bytes body)
{
    struct reader reader = {.rest = body};
    struct device collector = get_device(&reader);
    if (!reader.failed)
        rebuilder_receive(((struct retrieval *)context)->rebuilder, as_place(collector),
                          reader.rest);
}

/* The query's tally of answered items does not cover fragments. So a device remembers the queries
 * that it has answered, in case one visits it twice. */
static bool is_new(struct retrieval *self, const struct query *query)
{
    const struct selection *selection = &query->selection;
    uint64_t name = hash_more((uint64_t)query->request, (uint64_t)selection->app);
    name = hash_more(hash_more(name, (uint64_t)selection->key), (uint64_t)selection->since);
    name = hash_bytes(query->checklist, hash_more(name, (uint64_t)query->part << 8 | query->round));
    return recent_add(&self->answered, name);
}

static void on_search(void *context, const struct multicast_visit *visit, struct packet *body)
{
    struct retrieval *self = context;
    struct reader reader = {.rest = packet_bytes(body)};
    struct query query = get_query(&reader);
    struct tally tally = get_tally(&reader);
    if (reader.failed)
        return;

    if (visit->at_origin)
        query.collector = as_place(tree_self(self->tree));
    if (self->home_rebuilds && visit->past_home && !query.has_via) {
        query.via = as_place(tree_self(self->tree));
        query.has_via = true;
    }

    /* Had other routers been the holders, some subtree on the way to them would have changed. */
    const struct tree *tree = self->tree;
    struct reply_path reply_path = {.send = send_reply, .context = self};
    bool raises_doubt =
        visit->past_home && !query.in_doubt &&
        tree->changed_at >= selection_begins(&query.selection, tree->node->settings);
    query.in_doubt |= raises_doubt;

    bool answers = self->home_rebuilds == query.has_via && is_new(self, &query);
    write_search(body, &query, &tally);
    if (answers)
        answer_search(tree->node, reply_path, packet_bytes(body), body);
    if (visit->ordinal == 1 || raises_doubt)
        close_search(reply_path, packet_bytes(body));
}

void retrieval_ask(const struct retrieval *self, const struct query *query)
{
    unsigned app = (unsigned)query->selection.app;
    struct packet search;
    write_search(&search, query, &(struct tally){0});
    multicast_send(self->searches, home_address_of(self->tree, app, (uint32_t)query->selection.key),
                   self->ends_at_home ? 1 : replicas_of(self->tree->node, app),
                   packet_bytes(&search));
}

struct retrieval *retrieval_open(struct tree *tree, struct multicast_backlog *backlog,
                                 const struct retrieval_port *port, void *context)
{
    struct node *node = tree->node;
    struct retrieval *self = NEW(node->pool, struct retrieval);
    *self = (struct retrieval){
        .tree = tree,
        .ends_at_home = value_is(node->settings, "storage.retrieve", "home") && !node->coding,
        .home_rebuilds = holder_rebuilds(node),
        .search_port = {.number = port->first_number, .purpose = port->purpose, .visit = on_search},
        .reply_port = {.number = (uint8_t)(port->first_number + 1),
                       .purpose = port->purpose,
                       .arrived = port->replied},
        .fragment_port = {.number = (uint8_t)(port->first_number + 2),
                          .purpose = port->purpose,
                          .arrived = on_fragments},
        .rebuilder =
            rebuilder_create(node, (struct reply_path){.send = send_reply, .context = self}),
        .answered = {.seen.pool = node->pool, .capacity = REMEMBERED_QUERIES},
    };
    self->searches = multicast_open(backlog, &self->search_port, self);
    self->replies = tree_router_open(tree, &self->reply_port, context);
    self->fragments = tree_router_open(tree, &self->fragment_port, self);
    return self;
}
