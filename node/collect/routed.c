#include "node/collect/routed.h"

#include "node/collect/collector.h"
#include "node/collect/rebuilder.h"
#include "node/net/neighbours.h"
#include "node/net/router.h"

struct routed_replies {
    struct node *node;
    struct router *replies, *fragments;
    struct rebuilder *rebuilder;
};

static void on_reply(void *context, const struct arrival *arrival)
{
    collector_receive(collector_of(((struct routed_replies *)context)->node), arrival->body);
}

static void on_fragments(void *context, const struct arrival *arrival)
{
    struct reader reader = {.rest = arrival->body};
    struct place collector = get_place(&reader);
    if (!reader.failed)
        rebuilder_receive(((struct routed_replies *)context)->rebuilder, collector, reader.rest);
}

static void send_reply(void *context, const struct query *query, struct bytes reply)
{
    const struct routed_replies *self = context;
    if (!query->has_via || !self->fragments) {
        router_send(self->replies, query->collector, reply);
        return;
    }
    struct packet packet;
    packet_start(&packet);
    put_place(&packet, query->collector);
    put_bytes(&packet, reply);
    router_send(self->fragments, query->via, packet_bytes(&packet));
}

struct reply_path routed_reply_path(struct node *node)
{
    static const struct routed_port replies = {
        .number = PORT_ROUTED_REPLY, .purpose = PURPOSE_RETRIEVE, .arrived = on_reply};
    static const struct routed_port fragments = {
        .number = PORT_ROUTED_FRAGMENTS, .purpose = PURPOSE_RETRIEVE, .arrived = on_fragments};
    struct routed_replies *self = NEW(node->pool, struct routed_replies);
    struct reply_path reply_path = {.send = send_reply, .context = self};
    *self = (struct routed_replies){.node = node, .replies = router_open(node, &replies, self)};
    if (holder_rebuilds(node)) {
        self->fragments = router_open(node, &fragments, self);
        self->rebuilder = rebuilder_create(node, reply_path);
    }
    return reply_path;
}

void write_search(struct packet *packet, const struct query *query, const struct tally *tally)
{
    struct packet written; /* the query's checklist may lie in the packet that it replaces */
    packet_start(&written);
    put_query(&written, query);
    put_tally(&written, tally);
    packet_start(packet);
    put_bytes(packet, packet_bytes(&written));
}

bool answer_search(struct node *node, struct reply_path reply_path, struct bytes search,
                   struct packet *onward)
{
    struct reader reader = {.rest = search};
    struct query query = get_query(&reader);
    struct tally tally = get_tally(&reader);
    /* The first node to get a search is the key's home node, and it will do the decoding. */
    if (holder_rebuilds(node) && !query.has_via) {
        query.via = node_place(node);
        query.has_via = true;
    }
    uint8_t buckets = reader.failed ? 0 : tally_claim(&tally, node->memory, &query);
    if (buckets || (query.reliable && !reader.failed))
        answer_query(node, &query, reply_path, (struct answer_options){.buckets = buckets});
    query.answered |= buckets != 0;
    write_search(onward, &query, &tally);
    return buckets != 0;
}

/* Readings that a filter rejects still show that their key is stored here. */
static bool holds_any(const struct node *node, struct selection selection)
{
    selection.filter = (struct filter){0};
    for (const struct copy *copy = memory_oldest(node->memory); copy; copy = copy->newer)
        if (selection_matches(&selection, &copy->item))
            return true;
    return false;
}

bool home_is_in_doubt(struct node *node, const struct query *query, struct spot point)
{
    bool knows_all_nearer =
        spot_distance_squared(node_place(node).spot, point) <= router_sure_distance_squared(node);
    return neighbours_had_nearer(node->neighbours, point,
                                 selection_begins(&query->selection, node->settings)) ||
           (!knows_all_nearer && !holds_any(node, query->selection));
}

void note_search_at_home(struct node *node, struct spot point, struct bytes search,
                         struct packet *onward)
{
    struct reader reader = {.rest = search};
    struct query query = get_query(&reader);
    query.in_doubt |= query.reliable && home_is_in_doubt(node, &query, point);
    packet_start(onward);
    if (reader.failed)
        return;
    put_query(onward, &query);
    put_bytes(onward, reader.rest);
}

void close_search(struct reply_path reply_path, struct bytes search)
{
    struct reader reader = {.rest = search};
    struct query query = get_query(&reader);
    if (!reader.failed && query.reliable)
        reply_close(&query, reply_path, 0);
}

bool first_holder_answers(const struct node *node)
{
    return value_is(node->settings, "storage.retrieve", "first") && !node->coding;
}

static const struct choice retrievals[] = {
    {"all", "The query visits every node that holds its key, and each sends the readings that no "
            "earlier one has sent."},
    {"first", "The query stops at the first node that has a matching reading, as in Albano's "
              "thesis. With storage.coding, every holder still replies."},
    {0},
};

const struct key retrieve_keys[] = {
    {"retrieve", KEY_CHOICE, .fallback = "all", .choices = retrievals,
     .help = "Chooses which of the nodes that hold a key's readings reply to a query for them."},
    {0},
};
