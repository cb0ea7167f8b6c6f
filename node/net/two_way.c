#include "node/net/two_way.h"

#include "node/net/link.h"
#include "node/net/retry.h"

enum {
    EARLY_HELLOS = 3,
    LISTED_LIMIT = (MESSAGE_LIMIT - 1) / 2,
    KEPT_EXPIRIES = 2, /* a silent node stays on the list for this many times `network.expiry` */
};

/* A node whose hello has been heard. */
struct sender {
    node_id id;
    bool hears_us;
    struct buffer list; /* from its last hello */
};

struct two_way {
    struct node *node;
    struct map senders; /* by id */
    uint64_t version;
    time_us period, kept_for;
    unsigned hellos_sent;
    struct random random;
    struct timer timer, answer_timer;
};

static time_us early_gap(const struct node *node)
{
    return mac_wait(node, SECOND / 2, 20);
}

time_us two_way_ready_at(const struct node *node)
{
    return node->started_at + (node->two_way ? (EARLY_HELLOS + 1) * early_gap(node) : 0);
}

static bool lists(const struct sender *sender, node_id id)
{
    struct reader reader = {.rest = sender ? buffer_bytes(&sender->list) : (struct bytes){0}};
    while (reader.rest.size >= 2)
        if (get_u16(&reader) == id)
            return true;
    return false;
}

bool two_way_joins(const struct two_way *self, node_id first, node_id second)
{
    return lists(map_get(&self->senders, first), second) &&
           lists(map_get(&self->senders, second), first);
}

uint64_t two_way_version(const struct two_way *self)
{
    return self->version;
}

/* A hello says whether its sender has only just started, and then lists ids. */
static void send_hello(void *context)
{
    const struct two_way *self = context;
    const struct node *node = self->node;
    struct packet hello;
    packet_start(&hello);
    put_u8(&hello, self->hellos_sent < EARLY_HELLOS);
    size_t cursor = 0;
    for (const struct sender *sender; (sender = map_next(&self->senders, &cursor));)
        if (node_now(node) - link_heard_at(node->link, sender->id) <= self->kept_for &&
            hello.size / 2 < LISTED_LIMIT - 1)
            put_u16(&hello, sender->id);
    link_send(node->link, PORT_HELLO, NODE_BROADCAST, packet_bytes(&hello));
}

static void schedule_hello(struct two_way *self)
{
    const struct node *node = self->node;
    time_us gap = early_gap(node);
    time_us delay = self->hellos_sent < EARLY_HELLOS
                        ? node_time_until(node, node->started_at + self->hellos_sent * gap +
                                                    random_time(&self->random, gap))
                        : self->period / 2 + random_time(&self->random, self->period);
    platform_start_timer(node->platform, &self->timer, delay);
}

static void on_due(void *context)
{
    struct two_way *self = context;
    send_hello(self);
    self->hellos_sent++;
    schedule_hello(self);
}

/* A node that is new, or has started afresh, is answered soon, so that it can use the link. */
static void on_hello(void *context, const struct delivery *delivery)
{
    struct two_way *self = context;
    const struct node *node = self->node;
    struct reader reader = {.rest = delivery->body};
    bool is_new = get_u8(&reader);
    struct sender *sender = map_get(&self->senders, delivery->from);
    if (!sender) {
        sender = NEW(node->pool, struct sender);
        *sender = (struct sender){.id = delivery->from, .list.pool = node->pool};
        map_put(&self->senders, sender->id, sender);
        is_new = true;
    }
    struct bytes list = reader.rest;
    if (list.size != sender->list.size ||
        (list.size > 0 && memcmp(list.data, sender->list.data, list.size) != 0)) {
        sender->list.size = 0;
        buffer_append(&sender->list, list.data, list.size);
        sender->hears_us = lists(sender, node->id);
        self->version++;
    }
    if (is_new && !self->answer_timer.running)
        platform_start_timer(node->platform, &self->answer_timer,
                             random_time(&self->random, early_gap(node)));
}

static bool hears_us(void *context, node_id neighbour)
{
    const struct sender *sender = map_get(&((struct two_way *)context)->senders, neighbour);
    return sender && sender->hears_us;
}

struct two_way *two_way_start(struct node *node)
{
    static const struct port hellos = {
        .number = PORT_HELLO, .purpose = PURPOSE_UPKEEP, .received = on_hello, .one_way = true};
    if (!value_find(node->briefing->given, "one_way_links"))
        return NULL;
    struct two_way *self = NEW(node->pool, struct two_way);
    *self =
        (struct two_way){.node = node,
                         .senders.pool = node->pool,
                         .period = value_time(node->settings, "network.beacon"),
                         .kept_for = KEPT_EXPIRIES * value_time(node->settings, "network.expiry"),
                         .random = platform_random(node->platform, "hellos"),
                         .timer = {.fire = on_due, .context = self},
                         .answer_timer = {.fire = send_hello, .context = self}};
    link_open(node->link, &hellos, self);
    link_screen(node->link, hears_us, self);
    schedule_hello(self);
    return self;
}
