/* The root's side of sink.h. */
#include "node/schemes/rpl-greedy/sink.h"

#include "node/collect/collector.h"
#include "node/memory/memory.h"
#include "node/net/flood.h"
#include "node/net/retry.h"
#include "node/net/rpl/runs.h"

enum { PAGE_ROOM = 60 }; /* bytes of ids; with its headers, a page then fits one frame */

struct sink {
    struct node *node;
    struct flood *flood;
    struct sink_collection **collections; /* by index in `collect`; NULL for other kinds */
    size_t count;
};

/* An entry of `collect`, and its latest request. */
struct sink_collection {
    struct sink *sink;
    const struct value *settings;
    struct query query;
    struct timer request_timer;

    /* Only with `others: answer`. `ack_timer` runs until the request is finished. */
    struct timer ack_timer;
    bool overdue;           /* the next request is due, and waits for this one to finish */
    struct id_list acks;    /* the acknowledgement list */
    struct id_list arrived; /* items that are not in the list yet */
    size_t next_ack;        /* the index in the list at which the next page starts */
    bool sending_acks;      /* some pages of the list have still to be sent */
    bool acks_sent;         /* the list has been flooded for this request */
};

static void await_silence(struct sink_collection *collection)
{
    time_us patience =
        mac_wait(collection->sink->node, value_time(collection->settings, "patience"), 160);
    platform_start_timer(collection->sink->node->platform, &collection->ack_timer,
                         collection->query.interval + patience);
}

static void send_request(struct sink_collection *collection)
{
    struct node *node = collection->sink->node;
    collection->query.selection.until = node_now(node);
    collection->query.request =
        collector_begin(collector_of(node), "sink", &collection->query.selection);
    struct packet packet;
    packet_start(&packet);
    put_query(&packet, &collection->query);
    flood_send(collection->sink->flood, NULL, false, packet_bytes(&packet));

    collection->overdue = collection->acks_sent = false;
    id_list_release(&collection->acks);
    if (value_is(collection->settings, "others", "answer"))
        await_silence(collection);
}

static void on_due(void *context)
{
    struct sink_collection *collection = context;
    if (collection->ack_timer.running)
        collection->overdue = true;
    else
        send_request(collection);
    if (value_find(collection->settings, "every"))
        platform_start_timer(collection->sink->node->platform, &collection->request_timer,
                             value_time(collection->settings, "every"));
}

/* Adds the newly arrived items to the acknowledgement list, and returns whether it has grown. */
static bool extend_acks(struct sink_collection *collection)
{
    size_t before = collection->acks.count;
    for (size_t i = 0; i < collection->arrived.count; i++)
        id_list_add(&collection->acks, collection->arrived.ids[i]);
    id_list_release(&collection->arrived);
    id_list_sort(&collection->acks);
    return collection->acks.count > before;
}

/* Floods the next page of the acknowledgement list. The metric `sink.roll_pages` counts them. */
static void send_ack_page(struct sink_collection *collection)
{
    const struct id_list *acks = &collection->acks;
    size_t first = collection->next_ack;
    struct packet runs;
    packet_start(&runs);
    size_t next = put_runs(&runs, acks, first, PAGE_ROOM);
    collection->sending_acks = next < acks->count;
    collection->next_ack = collection->sending_acks ? next : 0;

    struct packet packet;
    packet_start(&packet);
    put_query(&packet, &collection->query);
    put_varint(&packet, first > 0 ? (uint64_t)acks->ids[first] : 0);
    put_varint(&packet, collection->sending_acks ? (uint64_t)acks->ids[next] : INT64_MAX);
    put_bytes(&packet, packet_bytes(&runs));
    flood_send(collection->sink->flood, NULL, true, packet_bytes(&packet));
    record_count(collection->sink->node->platform, "sink.roll_pages", 1);
}

/* The list is flooded whenever no answer has come for a while, until a flood brings no new item. */
static void on_ack_due(void *context)
{
    struct sink_collection *collection = context;
    if (!collection->sending_acks && !extend_acks(collection) && collection->acks_sent) {
        if (collection->overdue)
            send_request(collection);
        return;
    }
    collection->acks_sent = true;
    send_ack_page(collection);
    if (collection->sending_acks)
        platform_start_timer(collection->sink->node->platform, &collection->ack_timer,
                             SECOND + 2 * flood_delay(collection->sink->node));
    else
        await_silence(collection);
}

static void on_answer(void *context, struct bytes body, unsigned hops)
{
    const struct sink *sink = context;
    struct node *node = sink->node;
    struct reader reader = {.rest = body};
    size_t part = get_varint(&reader, UINT16_MAX);
    uint32_t sequence = (uint32_t)get_varint(&reader, ITEMS_PER_SOURCE - 1);
    struct item item = get_item(&reader);
    struct sink_collection *collection = part < sink->count ? sink->collections[part] : NULL;
    if (reader.failed || !collection)
        return;

    if (memory_store(node->memory, &item, 0, hops) == STORE_ALREADY_HELD)
        record_count(node->platform, "sink.repeats", 1);
    collector_take(collector_of(node), item_id_of(node->id, sequence), &item);
    if (collection->ack_timer.running) {
        id_list_add(&collection->arrived, item.id);
        if (!collection->sending_acks)
            await_silence(collection);
    }
}

static struct sink_collection *plan_collection(struct sink *sink, const struct value *settings,
                                               uint16_t part)
{
    const struct node *node = sink->node;
    struct sink_collection *collection = NEW(node->pool, struct sink_collection);
    *collection = (struct sink_collection){
        .sink = sink,
        .settings = settings,
        .query = {.part = part,
                  .collector = node_place(node),
                  .selection = {.app = app_index(node->settings, value_find(settings, "app")),
                                .key = ANY},
                  .interval = value_time(settings, "interval")},
        .request_timer = {.fire = on_due, .context = collection},
        .ack_timer = {.fire = on_ack_due, .context = collection},
        .acks.pool = node->pool,
        .arrived.pool = node->pool,
    };
    time_us at = next_occurrence(value_time(settings, "at"), value_time_or(settings, "every", 0),
                                 node_now(node));
    if (at != TIME_NEVER)
        platform_start_timer(node->platform, &collection->request_timer, at - node_now(node));
    return collection;
}

/* The root sent every request itself, so it has nothing to do when one comes back. */
static void ignore_request(void *context, node_id from, struct bytes body)
{
    (void)context, (void)from, (void)body;
}

void sink_start(struct node *node, struct rpl *rpl)
{
    static const struct flood_port requests = {
        .number = PORT_SINK_REQUEST, .purpose = PURPOSE_RETRIEVE, .reached = ignore_request};
    static const struct rpl_port answers = {
        .number = PORT_SINK_ANSWER, .purpose = PURPOSE_RETRIEVE, .arrived = on_answer};
    static const struct rpl_port notices = {.number = PORT_SINK_NOTICE, .purpose = PURPOSE_STORE};
    const struct value *entries = value_find(node->settings, "collect");
    size_t count = value_count(entries);
    struct sink *sink = NEW(node->pool, struct sink);
    *sink = (struct sink){.node = node,
                          .flood = flood_open(node, &requests, sink),
                          .collections = NEW_ARRAY(node->pool, struct sink_collection *, count),
                          .count = count};
    rpl_open(rpl, &answers, sink);
    rpl_open(rpl, &notices, sink);
    for (size_t i = 0; i < count; i++)
        if (value_is(value_at(entries, i), "kind", "sink"))
            sink->collections[i] = plan_collection(sink, value_at(entries, i), (uint16_t)i);
}
