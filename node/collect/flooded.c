#include "node/collect/flooded.h"

#include "node/collect/answers.h"
#include "node/collect/collector.h"
#include "node/collect/rebuilder.h"
#include "node/net/flood.h"
#include "node/net/unicast.h"

enum { TO_SIBLING = 1, FROM_SIBLING = 2 };

struct flooded {
    struct node *node;
    struct flood *flood;
    struct rebuilder *rebuilder; /* NULL unless producers rebuild their own readings */
    struct flood_port queries;
    struct reverse_routes routes;
};

/* Sends a reply one hop towards its collector. On the air, a byte before it says whether that hop,
 * and the last, are between siblings. */
static void pass_back(const struct flooded *flooded, node_id collector, struct bytes reply,
                      bool from_sibling)
{
    struct node *node = flooded->node;
    bool to_sibling;
    node_id next = reverse_routes_next_hop(&flooded->routes, collector, from_sibling, &to_sibling);
    if (collector == node->id) {
        collector_receive(collector_of(node), reply);
    } else if (next == NODE_NONE) {
        record_count(node->platform, "net.undeliverable", 1);
    } else {
        struct packet packet;
        packet_start(&packet);
        put_u8(&packet,
               (uint8_t)((to_sibling ? TO_SIBLING : 0) | (from_sibling ? FROM_SIBLING : 0)));
        put_bytes(&packet, reply);
        unicast_send(node->unicast, PORT_FLOODED_REPLY, next, packet_bytes(&packet));
    }
}

static void send_reply(void *context, const struct query *query, struct bytes reply)
{
    pass_back(context, query->collector.id, reply, false);
}

/* Sends each fragment to the node that sensed its reading, for decoding. The holders must be that
 * node's neighbours. */
static void send_to_producers(void *context, const struct query *query, struct bytes reply)
{
    const struct flooded *flooded = context;
    const struct node *node = flooded->node;
    struct reader reader = {.rest = reply};
    struct reply_header header = get_reply_header(&reader);
    for (struct item item; next_item(&reader, &item);) {
        struct packet packet;
        packet_start(&packet);
        put_reply_header(&packet, &header);
        put_item(&packet, &item);
        if (item_source(item.id) == node->id)
            rebuilder_take(flooded->rebuilder, query, &item);
        else
            unicast_send(node->unicast, PORT_FLOODED_FRAGMENTS, item_source(item.id),
                         packet_bytes(&packet));
    }
}

static node_id collector_in(struct bytes reply)
{
    struct reader reader = {.rest = reply};
    struct reply_header header = get_reply_header(&reader);
    return reader.failed ? NODE_NONE : item_source(header.request);
}

static void on_fragments(void *context, const struct delivery *delivery)
{
    struct place collector = {.id = collector_in(delivery->body)};
    rebuilder_receive(((struct flooded *)context)->rebuilder, collector, delivery->body);
}

/* The producer cannot be reached, so the fragments go to the collector, which decodes them
 * itself. */
static void on_producer_gone(void *context, const struct receipt *receipt)
{
    pass_back(context, collector_in(receipt->body), receipt->body, false);
}

static void on_reply(void *context, const struct delivery *delivery)
{
    struct reader reader = {.rest = delivery->body};
    bool from_sibling = get_u8(&reader) & TO_SIBLING;
    pass_back(context, collector_in(reader.rest), reader.rest, from_sibling);
}

static void on_parent_gone(void *context, const struct receipt *receipt)
{
    struct flooded *flooded = context;
    struct reader reader = {.rest = receipt->body};
    bool from_sibling = get_u8(&reader) & FROM_SIBLING;
    reverse_routes_avoid(&flooded->routes, collector_in(reader.rest), receipt->to);
    pass_back(flooded, collector_in(reader.rest), reader.rest, from_sibling);
}

/* Replies to a reliable query wait for the flood to pass, which they would otherwise drown. */
static void answer(struct flooded *flooded, const struct query *query)
{
    struct reply_path reply_path = {.send = flooded->rebuilder ? send_to_producers : send_reply,
                                    .context = flooded,
                                    .via_decoder = flooded->rebuilder};
    answer_query(
        flooded->node, query, reply_path,
        (struct answer_options){.buckets = ALL_BUCKETS,
                                .keeps_buckets = true,
                                .delay = query->reliable ? 3 * flood_delay(flooded->node) : 0});
}

static void on_query(void *context, node_id from, struct bytes body)
{
    (void)from;
    struct reader reader = {.rest = body};
    struct query query = get_query(&reader);
    if (!reader.failed)
        answer(context, &query);
}

void flooded_ask(struct flooded *flooded, const struct query *query)
{
    struct packet packet;
    packet_start(&packet);
    put_query(&packet, query);
    flood_send(flooded->flood, NULL, query->reliable, packet_bytes(&packet));
    answer(flooded, query);
}

struct flooded *flooded_open(struct node *node, bool via_producers)
{
    static const struct port replies = {.number = PORT_FLOODED_REPLY,
                                        .purpose = PURPOSE_RETRIEVE,
                                        .received = on_reply,
                                        .failed = on_parent_gone};
    static const struct port fragments = {.number = PORT_FLOODED_FRAGMENTS,
                                          .purpose = PURPOSE_RETRIEVE,
                                          .received = on_fragments,
                                          .failed = on_producer_gone};
    struct flooded *flooded = NEW(node->pool, struct flooded);
    *flooded = (struct flooded){.node = node,
                                .queries = {.number = PORT_FLOODED_QUERY,
                                            .purpose = PURPOSE_RETRIEVE,
                                            .reached = on_query,
                                            .routes = &flooded->routes},
                                .routes.by_originator.pool = node->pool};
    flooded->flood = flood_open(node, &flooded->queries, flooded);
    unicast_open(unicast_of(node), &replies, flooded);
    if (via_producers) {
        flooded->rebuilder =
            rebuilder_create(node, (struct reply_path){.send = send_reply, .context = flooded});
        unicast_open(node->unicast, &fragments, flooded);
    }
    return flooded;
}
