#include "node/net/zigbee/census.h"

enum { GATHER_US = 40000 }; /* changes this close together go up as one */

/* A device that takes this one for its parent, and is wrong. */
struct stranger {
    node_id id;
    tree_address address;
};

struct census {
    struct tree *tree;
    time_us period;
    struct timer tick, soon;
    unsigned reported;
    struct stranger *strangers;
    size_t stranger_count;
};

/* A count that repeats the last one is quiet, and gets no second try. */
static void report(struct census *census, bool is_news)
{
    const struct tree *tree = census->tree;
    if (tree->parent == NODE_NONE)
        return;
    census->reported = tree_routers(tree);
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, tree->slot.address);
    put_varint(&packet, census->reported);
    if (is_news)
        courier_send(tree->node->courier, PORT_TREE_COUNT, tree->parent, packet_bytes(&packet));
    else
        link_send(tree->node->link, PORT_TREE_SAME_COUNT, tree->parent, packet_bytes(&packet));
}

static void report_news(void *census)
{
    report(census, true);
}

void census_changed(struct census *census)
{
    if (!census->soon.running)
        platform_start_timer(census->tree->node->platform, &census->soon,
                             GATHER_US + random_time(&census->tree->random, GATHER_US));
}

static void dismiss_strangers(struct census *census)
{
    for (size_t i = 0; i < census->stranger_count; i++) {
        struct stranger stranger = census->strangers[i];
        const struct child *child = tree_child(census->tree, stranger.id);
        if (!child || child->slot.address != stranger.address) /* it may have joined since */
            tree_send_leave(census->tree, stranger.id, stranger.address);
    }
    census->stranger_count = 0;
}

static void on_tick(void *context)
{
    struct census *census = context;
    struct tree *tree = census->tree;
    for (size_t i = tree->child_count; i-- > 0;)
        if (tree->children[i].heard_at < node_now(tree->node) - 2 * census->period)
            tree_drop(tree, &tree->children[i]);
    dismiss_strangers(census);
    report(census, tree_routers(tree) != census->reported);
    platform_start_timer(tree->node->platform, &census->tick, census->period);
}

static void note_count(void *context, const struct delivery *delivery)
{
    struct census *census = context;
    const struct node *node = census->tree->node;
    struct reader reader = {.rest = delivery->body};
    tree_address address = get_u16(&reader);
    unsigned routers = (unsigned)get_varint(&reader, NO_ADDRESS);
    struct child *child = tree_child(census->tree, delivery->from);
    if (reader.failed)
        return;
    if (child && child->slot.address == address) {
        child->routers = routers;
        child->heard_at = node_now(node);
        tree_note_heard(census->tree, child->id);
    } else {
        APPEND(node->pool, census->strangers, census->stranger_count,
               (struct stranger){delivery->from, address});
    }
}

static void on_news(void *context, const struct delivery *delivery)
{
    struct census *census = context;
    note_count(census, delivery);
    dismiss_strangers(census);
    if (tree_routers(census->tree) != census->reported)
        census_changed(census);
}

/* One lost frame proves nothing, so the courier gets to try. */
static void on_repeat_failed(void *census, const struct receipt *receipt)
{
    (void)receipt;
    census_changed(census);
}

static void on_news_failed(void *context, const struct receipt *receipt)
{
    struct census *census = context;
    time_us pause = tree_note_failure(census->tree, receipt);
    if (receipt->to == census->tree->parent)
        platform_start_timer(census->tree->node->platform, &census->soon, pause);
}

struct census *census_open(struct tree *tree, time_us period)
{
    static const struct port news = {PORT_TREE_COUNT, PURPOSE_UPKEEP, on_news, on_news_failed};
    static const struct port repeats = {PORT_TREE_SAME_COUNT, PURPOSE_UPKEEP, note_count,
                                        on_repeat_failed, .quiet = true};
    struct node *node = tree->node;
    struct census *census = NEW(node->pool, struct census);
    *census =
        (struct census){tree, period, .tick = {on_tick, census}, .soon = {report_news, census}};
    courier_open(node->courier, &news, census);
    link_open(node->link, &repeats, census);
    platform_start_timer(node->platform, &census->tick, random_time(&tree->random, period));
    return census;
}
