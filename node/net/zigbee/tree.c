#include "node/net/zigbee/tree.h"

#include "node/net/zigbee/count_protocol.h"
#include "node/net/zigbee/joining.h"

unsigned tree_routers(const struct tree *tree)
{
    unsigned routers = tree->slot.is_router;
    for (size_t i = 0; i < tree->child_count; i++)
        routers += tree->children[i].routers;
    return routers;
}

struct child *tree_child(const struct tree *tree, node_id id)
{
    for (size_t i = 0; i < tree->child_count; i++)
        if (tree->children[i].id == id)
            return &tree->children[i];
    return NULL;
}

const struct child *tree_child_toward(const struct tree *tree, tree_address address)
{
    for (size_t i = 0; i < tree->child_count; i++)
        if (tree->children[i].slot.address <= address && address < tree->children[i].slot.end)
            return &tree->children[i];
    return NULL;
}

void tree_attach(struct tree *tree, node_id parent, struct slot slot)
{
    struct platform *platform = tree->node->platform;
    tree->joined = true;
    tree->parent = parent;
    tree->slot = slot;
    tree->changed_at = node_now(tree->node);
    record_address(platform, slot.address);
    record_observed(platform, "ztree.joined", slot.depth > 1 ? slot.parent : -1, slot.address);
    count_protocol_changed(tree->count_protocol);
    joining_advertise(tree->joining);
    if (tree->on_joined)
        tree->on_joined(tree->context);
}

void tree_detach(struct tree *tree)
{
    for (size_t i = 0; i < tree->child_count; i++)
        tree_send_leave(tree, tree->children[i].id, tree->children[i].slot.address);
    tree->child_count = 0;
    tree->joined = false;
    tree->parent = NODE_NONE;
    record_address(tree->node->platform, -1);
    record_count(tree->node->platform, "ztree.orphaned", 1);
    joining_search(tree->joining);
}

void tree_adopt(struct tree *tree, node_id id, struct slot slot)
{
    struct child child = {.id = id, .slot = slot, .heard_at = node_now(tree->node)};
    APPEND(tree->node->pool, tree->children, tree->child_count, child);
    size_t i = tree->child_count - 1;
    for (; i > 0 && tree->children[i - 1].slot.address > slot.address; i--)
        tree->children[i] = tree->children[i - 1];
    tree->children[i] = child;
}

void tree_drop(struct tree *tree, struct child *child)
{
    size_t later = --tree->child_count - (size_t)(child - tree->children);
    memmove(child, child + 1, later * sizeof *child);
    tree->changed_at = node_now(tree->node);
    count_protocol_changed(tree->count_protocol);
    joining_advertise(tree->joining);
}

void tree_note_failure(struct tree *tree, const struct receipt *receipt)
{
    struct child *child = tree_child(tree, receipt->to);
    if (receipt->outcome == OUTCOME_NO_ACK && child)
        tree_drop(tree, child);
    else if (receipt->outcome == OUTCOME_NO_ACK && receipt->to == tree->parent)
        tree_detach(tree);
}

void tree_send_leave(const struct tree *tree, node_id to, tree_address address)
{
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, address);
    unicast_send(tree->node->unicast, PORT_TREE_LEAVE, to, packet_bytes(&packet));
}

static void on_leave(void *context, const struct delivery *delivery)
{
    struct tree *tree = context;
    struct reader reader = {.rest = delivery->body};
    tree_address address = get_u16(&reader);
    struct child *child = tree_child(tree, delivery->from);
    if (reader.failed)
        return;
    if (child && child->slot.address == address)
        tree_drop(tree, child);
    else if (delivery->from == tree->parent && tree->slot.address == address)
        tree_detach(tree);
}

struct tree *tree_open(struct node *node, time_us period)
{
    static const struct port leaves = {
        .number = PORT_TREE_LEAVE, .purpose = PURPOSE_UPKEEP, .received = on_leave};
    struct tree *tree = NEW(node->pool, struct tree);
    *tree = (struct tree){.node = node,
                          .shape = tree_shape_of(node->settings),
                          .parent = NODE_NONE,
                          .random = platform_random(node->platform, "tree")};
    unicast_open(unicast_of(node), &leaves, tree);
    unicast_be_patient(node->unicast);
    tree->count_protocol = count_protocol_open(tree, period);
    tree->joining = joining_open(tree, period);
    bool is_root = node->id == value_whole(node->settings, "network.root");
    if (is_root && node->restarts > 0)
        joining_disown_children(tree->joining);
    if (is_root)
        tree_attach(tree, NODE_NONE, slot_of_root(tree->shape));
    else
        joining_search(tree->joining);
    return tree;
}
