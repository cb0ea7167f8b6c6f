#include "node/collect/routed.h"

#include "node/collect/collector.h"
#include "node/net/router.h"

static void on_reply(void *node, const struct arrival *arrival)
{
    collector_receive(collector_of(node), arrival->body);
}

static void send_reply(void *router, const struct query *query, struct bytes reply)
{
    router_send(router, query->collector, reply);
}

struct way_back routed_way_back(struct node *node)
{
    static const struct routed_port replies = {PORT_ROUTED_REPLY, PURPOSE_RETRIEVE, on_reply};
    return (struct way_back){send_reply, router_open(node, &replies, node)};
}

void write_search(struct packet *packet, const struct query *query, const struct tally *tally)
{
    packet_start(packet);
    put_query(packet, query);
    put_tally(packet, tally);
}

bool answer_search(struct node *node, struct way_back way_back, struct bytes search,
                   struct packet *onward)
{
    struct reader reader = {.rest = search};
    struct query query = get_query(&reader);
    struct tally tally = get_tally(&reader);
    uint8_t buckets = reader.failed ? 0 : tally_claim(&tally, node->memory, &query.selection);
    if (buckets)
        replies_start(node, &query, way_back, buckets, CLOSING_NONE);
    write_search(onward, &query, &tally);
    return buckets != 0;
}

bool first_holder_answers(const struct node *node)
{
    return value_is(node->settings, "storage.retrieve", "first") &&
           !value_find(node->settings, "storage.coding");
}

static const struct choice retrievals[] = {
    {"all", "Ask every holder, and leave out what an earlier one has sent."},
    {"first", "Stop at the first node that has anything to send, as in the thesis."},
    {0},
};

const struct key retrieve_keys[] = {
    {"retrieve", KEY_CHOICE, .fallback = "all", .choices = retrievals,
     .help = "Who answers a query."},
    {0},
};
