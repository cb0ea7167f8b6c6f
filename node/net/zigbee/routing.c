#include "node/net/zigbee/routing.h"

struct tree_router {
    struct port link_port;
    struct tree *tree;
    const struct tree_port *port;
    void *context;
};

void put_device(struct packet *packet, struct device device)
{
    put_u16(packet, device.address);
    put_u16(packet, device.id);
}

struct device get_device(struct reader *reader)
{
    tree_address address = get_u16(reader);
    return (struct device){address, get_u16(reader)};
}

node_id tree_next_hop(const struct tree *tree, tree_address address)
{
    if (address != tree->slot.address && !slot_is_above(tree->slot, address))
        return tree->parent;
    const struct child *child = tree_child_toward(tree, address);
    return child ? child->id : NODE_NONE;
}

/* `radius` is the number of hops that the message may still take, as in ZigBee. */
static void forward(const struct tree_router *router, struct device to, unsigned radius,
                    struct bytes body)
{
    const struct node *node = router->tree->node;
    if (to.id == node->id) {
        router->port->arrived(router->context, body);
        return;
    }
    node_id next = tree_next_hop(router->tree, to.address);
    if (next == NODE_NONE || radius == 0) {
        record_count(node->platform, "ztree.undelivered", 1);
        return;
    }
    struct packet packet;
    packet_start(&packet);
    put_device(&packet, to);
    put_u8(&packet, (uint8_t)(radius - 1));
    put_bytes(&packet, body);
    unicast_send(node->unicast, router->port->number, next, packet_bytes(&packet));
}

void tree_router_send(const struct tree_router *router, struct device to, struct bytes body)
{
    forward(router, to, 2 * router->tree->shape.lm, body);
}

static void on_received(void *context, const struct delivery *delivery)
{
    const struct tree_router *router = context;
    struct reader reader = {.rest = delivery->body};
    struct device to = get_device(&reader);
    unsigned radius = get_u8(&reader);
    if (!reader.failed)
        forward(router, to, radius, reader.rest);
}

static void on_failed(void *context, const struct receipt *receipt)
{
    struct tree *tree = ((struct tree_router *)context)->tree;
    record_count(tree->node->platform, "ztree.undelivered", 1);
    tree_note_failure(tree, receipt);
}

struct tree_router *tree_router_open(struct tree *tree, const struct tree_port *port, void *context)
{
    struct tree_router *router = NEW(tree->node->pool, struct tree_router);
    *router = (struct tree_router){.link_port = {.number = port->number,
                                                 .purpose = port->purpose,
                                                 .received = on_received,
                                                 .failed = on_failed},
                                   .tree = tree,
                                   .port = port,
                                   .context = context};
    unicast_open(tree->node->unicast, &router->link_port, router);
    return router;
}
