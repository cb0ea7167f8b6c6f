#include "node/collect/flooded.h"

#include "node/collect/collector.h"
#include "node/net/courier.h"
#include "node/net/flood.h"

/* The neighbour that a collector's latest query came from. */
struct way {
    node_id parent;
    int64_t request;
};

struct flooded {
    struct node *node;
    struct flood *flood;
    struct map ways; /* by collector */
};

/* Following the latest flood alone leaves no loop: each parent heard that flood before its child,
 * and a node that missed it points along an earlier one. */
static void pass_back(const struct flooded *flooded, node_id collector, struct bytes reply)
{
    struct node *node = flooded->node;
    const struct way *way = map_get(&flooded->ways, collector);
    if (collector == node->id)
        collector_receive(collector_of(node), reply);
    else if (way)
        courier_send(node->courier, PORT_FLOODED_REPLY, way->parent, reply);
}

static void send_reply(void *context, const struct query *query, struct bytes reply)
{
    pass_back(context, query->collector.id, reply);
}

static void on_reply(void *context, const struct delivery *delivery)
{
    struct reader reader = {.rest = delivery->body};
    struct reply_header header = get_reply_header(&reader);
    if (!reader.failed)
        pass_back(context, item_source(header.request), delivery->body);
}

static void answer(struct flooded *flooded, const struct query *query)
{
    replies_start(flooded->node, query, (struct way_back){send_reply, flooded}, ALL_BUCKETS,
                  CLOSING_NONE);
}

static void on_query(void *context, node_id from, struct bytes body)
{
    struct flooded *flooded = context;
    struct reader reader = {.rest = body};
    struct query query = get_query(&reader);
    if (reader.failed)
        return;

    struct way *way = map_get(&flooded->ways, query.collector.id);
    if (!way) {
        way = NEW(flooded->node->pool, struct way);
        map_put(&flooded->ways, query.collector.id, way);
    }
    if (query.request > way->request)
        *way = (struct way){from, query.request};
    answer(flooded, &query);
}

void flooded_ask(struct flooded *flooded, const struct query *query)
{
    struct packet packet;
    packet_start(&packet);
    put_query(&packet, query);
    flood_send(flooded->flood, NULL, packet_bytes(&packet));
    answer(flooded, query);
}

struct flooded *flooded_open(struct node *node)
{
    static const struct flood_port queries = {PORT_FLOODED_QUERY, PURPOSE_RETRIEVE, on_query};
    static const struct port replies = {PORT_FLOODED_REPLY, PURPOSE_RETRIEVE, on_reply};
    struct flooded *flooded = NEW(node->pool, struct flooded);
    *flooded = (struct flooded){node, flood_open(node, &queries, flooded), {.pool = node->pool}};
    courier_open(courier_of(node), &replies, flooded);
    return flooded;
}
