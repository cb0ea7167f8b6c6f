#include "node/collect/way_back.h"

#include "lib/base/hash.h"
#include "lib/base/queue.h"
#include "node/collect/collector.h"
#include "node/net/unicast.h"

/* A node that has restarted, or forgotten a query, can close a loop after all. */
enum { REMEMBERED_QUERIES = 1024, HOP_LIMIT = 1000 };

struct step_back {
    struct queue_entry entry;
    uint64_t key;
    uint8_t round;
    node_id to;
};

struct way_back {
    struct node *node;
    struct map steps; /* by request and part */
    struct queue by_age;
};

void way_back_note(struct way_back *self, const struct query *query, node_id previous)
{
    uint64_t key = hash_more((uint64_t)query->request, query->part);
    struct step_back *step = map_get(&self->steps, key);
    if (step && step->round >= query->round)
        return;
    if (!step) {
        step = NEW(self->node->pool, struct step_back);
        step->key = key;
        map_put(&self->steps, key, step);
        queue_append(&self->by_age, &step->entry);
    }
    step->round = query->round;
    step->to = previous;
    if (self->by_age.count > REMEMBERED_QUERIES)
        pool_free(map_remove(&self->steps, ((struct step_back *)queue_take(&self->by_age))->key));
}

bool way_back_is_unknown(const struct way_back *self, const struct query *query)
{
    return query->collector.id != self->node->id && self->by_age.count < REMEMBERED_QUERIES &&
           !map_get(&self->steps, hash_more((uint64_t)query->request, query->part));
}

static void pass_back(const struct way_back *self, struct bytes reply, uint64_t hops)
{
    struct node *node = self->node;
    struct reader reader = {.rest = reply};
    struct reply_header header = get_reply_header(&reader);
    const struct step_back *step =
        map_get(&self->steps, hash_more((uint64_t)header.request, header.part));
    if (!reader.failed && item_source(header.request) == node->id) {
        collector_receive(collector_of(node), reply);
    } else if (reader.failed || !step || hops >= HOP_LIMIT) {
        record_count(node->platform, "net.undeliverable", 1);
    } else {
        struct packet packet;
        packet_start(&packet);
        put_varint(&packet, hops + 1);
        put_bytes(&packet, reply);
        unicast_send(node->unicast, PORT_REPLY_BACK, step->to, packet_bytes(&packet));
    }
}

static void on_reply(void *context, const struct delivery *delivery)
{
    struct reader reader = {.rest = delivery->body};
    uint64_t hops = get_varint(&reader, HOP_LIMIT);
    if (!reader.failed)
        pass_back(context, reader.rest, hops);
}

static void send_reply(void *context, const struct query *query, struct bytes reply)
{
    (void)query;
    pass_back(context, reply, 0);
}

struct reply_path way_back_reply_path(struct way_back *self)
{
    return (struct reply_path){.send = send_reply, .context = self};
}

struct way_back *way_back_open(struct node *node)
{
    static const struct port replies = {
        .number = PORT_REPLY_BACK, .purpose = PURPOSE_RETRIEVE, .received = on_reply};
    struct way_back *self = NEW(node->pool, struct way_back);
    *self = (struct way_back){.node = node, .steps.pool = node->pool};
    unicast_open(unicast_of(node), &replies, self);
    return self;
}
