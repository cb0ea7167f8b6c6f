#include "node/net/zigbee/count_protocol.h"

#include "node/net/retry.h"

enum { GATHER_US = 40000 }; /* changes this close together are reported in one message */

/* A device that sent its count here but is not a child at that address. It will be told to
 * leave. */
struct unknown_child {
    node_id id;
    tree_address address;
};

struct count_protocol {
    struct tree *tree;
    time_us period;
    struct timer tick, soon;
    unsigned reported;
    struct unknown_child *unknown_children;
    size_t unknown_count;
};

/* Sends the count to the parent. A changed count goes by reliable unicast. An unchanged one is sent
 * without its retries, and does not wake the parent. */
static void report(struct count_protocol *count_protocol, bool changed)
{
    const struct tree *tree = count_protocol->tree;
    if (tree->parent == NODE_NONE)
        return;
    count_protocol->reported = tree_routers(tree);
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, tree->slot.address);
    put_varint(&packet, count_protocol->reported);
    if (changed)
        unicast_send(tree->node->unicast, PORT_TREE_COUNT, tree->parent, packet_bytes(&packet));
    else
        link_send(tree->node->link, PORT_TREE_SAME_COUNT, tree->parent, packet_bytes(&packet));
}

static void report_change(void *count_protocol)
{
    report(count_protocol, true);
}

void count_protocol_changed(struct count_protocol *count_protocol)
{
    const struct node *node = count_protocol->tree->node;
    if (!count_protocol->soon.running)
        platform_start_timer(node->platform, &count_protocol->soon,
                             backoff(node, mac_wait(node, GATHER_US, 8), 0));
}

static void dismiss_unknown_children(struct count_protocol *count_protocol)
{
    for (size_t i = 0; i < count_protocol->unknown_count; i++) {
        struct unknown_child unknown = count_protocol->unknown_children[i];
        const struct child *child = tree_child(count_protocol->tree, unknown.id);
        if (!child || child->slot.address != unknown.address) /* it may have joined since */
            tree_send_leave(count_protocol->tree, unknown.id, unknown.address);
    }
    count_protocol->unknown_count = 0;
}

/* A child that is heard, though its counts are not, may have them stuck in a long queue. It may
 * also have left, so it gets only three times as long. */
static bool has_vanished(const struct count_protocol *count_protocol, const struct child *child)
{
    const struct node *node = count_protocol->tree->node;
    time_us limit = 2 * count_protocol->period;
    return node_now(node) - link_heard_at(node->link, child->id) > limit ||
           node_now(node) - child->heard_at > 3 * limit;
}

static void on_tick(void *context)
{
    struct count_protocol *count_protocol = context;
    struct tree *tree = count_protocol->tree;
    for (size_t i = tree->child_count; i-- > 0;)
        if (has_vanished(count_protocol, &tree->children[i]))
            tree_drop(tree, &tree->children[i]);
    dismiss_unknown_children(count_protocol);
    report(count_protocol, tree_routers(tree) != count_protocol->reported);
    platform_start_timer(tree->node->platform, &count_protocol->tick, count_protocol->period);
}

static void note_count(void *context, const struct delivery *delivery)
{
    struct count_protocol *count_protocol = context;
    const struct node *node = count_protocol->tree->node;
    struct reader reader = {.rest = delivery->body};
    tree_address address = get_u16(&reader);
    unsigned routers = (unsigned)get_varint(&reader, NO_ADDRESS);
    struct child *child = tree_child(count_protocol->tree, delivery->from);
    if (reader.failed)
        return;
    if (child && child->slot.address == address) {
        if (child->routers != routers)
            count_protocol->tree->changed_at = node_now(node);
        child->routers = routers;
        child->heard_at = node_now(node);
    } else {
        APPEND(node->pool, count_protocol->unknown_children, count_protocol->unknown_count,
               (struct unknown_child){delivery->from, address});
    }
}

static void on_change(void *context, const struct delivery *delivery)
{
    struct count_protocol *count_protocol = context;
    note_count(count_protocol, delivery);
    dismiss_unknown_children(count_protocol);
    if (tree_routers(count_protocol->tree) != count_protocol->reported)
        count_protocol_changed(count_protocol);
}

/* One lost frame does not show that the parent is gone, so the count is sent again by reliable
 * unicast. */
static void on_repeat_failed(void *count_protocol, const struct receipt *receipt)
{
    (void)receipt;
    count_protocol_changed(count_protocol);
}

static void on_change_failed(void *context, const struct receipt *receipt)
{
    struct count_protocol *count_protocol = context;
    tree_note_failure(count_protocol->tree, receipt);
    if (receipt->to == count_protocol->tree->parent)
        count_protocol_changed(count_protocol);
}

struct count_protocol *count_protocol_open(struct tree *tree, time_us period)
{
    static const struct port changes = {.number = PORT_TREE_COUNT,
                                        .purpose = PURPOSE_UPKEEP,
                                        .received = on_change,
                                        .failed = on_change_failed};
    static const struct port repeats = {.number = PORT_TREE_SAME_COUNT,
                                        .purpose = PURPOSE_UPKEEP,
                                        .received = note_count,
                                        .failed = on_repeat_failed,
                                        .quiet = true};
    struct node *node = tree->node;
    struct count_protocol *count_protocol = NEW(node->pool, struct count_protocol);
    *count_protocol =
        (struct count_protocol){.tree = tree,
                                .period = period,
                                .tick = {.fire = on_tick, .context = count_protocol},
                                .soon = {.fire = report_change, .context = count_protocol}};
    unicast_open(node->unicast, &changes, count_protocol);
    link_open(node->link, &repeats, count_protocol);
    platform_start_timer(node->platform, &count_protocol->tick, random_time(&tree->random, period));
    return count_protocol;
}
