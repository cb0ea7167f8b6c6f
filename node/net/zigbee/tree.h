/* A device's state in a ZigBee tree: its address, its parent and its children.
 *
 * The tree forms by association (joining.c) and is maintained by the timed count protocol
 * (count_protocol.c). An address is valid only as long as the parent's is, so a device that loses
 * its parent tells its children to leave, and each of them joins again on its own. Finding a child
 * is linear in the number of children.
 */
#pragma once

#include "node/net/unicast.h"
#include "node/net/zigbee/address.h"

enum {
    PORT_TREE_SCAN = PORT_SCHEME,
    PORT_TREE_BEACON,
    PORT_TREE_REQUEST,
    PORT_TREE_RESPONSE,
    PORT_TREE_PROBE,
    PORT_TREE_LEAVE,
    PORT_TREE_COUNT,
    PORT_TREE_SAME_COUNT,
    PORT_AFTER_TREE,
};

struct child {
    node_id id;
    struct slot slot;
    unsigned routers; /* in its subtree, itself included; 0 until it has reported */
    time_us heard_at; /* when its last count arrived */
};

/* Only the files of this folder change it. */
struct tree {
    struct node *node;
    struct tree_shape shape;
    bool joined;
    struct slot slot;       /* while `joined` */
    node_id parent;         /* or NODE_NONE */
    struct child *children; /* by address */
    size_t child_count;
    time_us changed_at; /* when its address, or the routers below it, last changed */

    struct random random;
    struct joining *joining;
    struct count_protocol *count_protocol;
    void (*on_joined)(void *context); /* optional */
    void *context;
};

/* `network.root` starts the tree, and every other node looks for it. `period` is the count
 * protocol's τ. */
struct tree *tree_open(struct node *node, time_us period);

/* Returns the number of routers in this device's subtree, itself included. */
unsigned tree_routers(const struct tree *tree);

/* These return NULL if there is no such child. */
struct child *tree_child(const struct tree *tree, node_id id);
const struct child *tree_child_toward(const struct tree *tree, tree_address address);

/* Call this when a reliable unicast to a neighbour has failed. A parent or child that did not
 * answer is dropped. */
void tree_note_failure(struct tree *tree, const struct receipt *receipt);

static inline bool tree_has_link(const struct tree *tree, node_id id)
{
    return id == tree->parent || tree_child(tree, id);
}

/* For the other files of this folder. */

void tree_attach(struct tree *tree, node_id parent, struct slot slot);
void tree_detach(struct tree *tree);
void tree_adopt(struct tree *tree, node_id id, struct slot slot);
void tree_drop(struct tree *tree, struct child *child);

/* Tells a parent or child that their association has ended. `address` is the address that the child
 * had in it. */
void tree_send_leave(const struct tree *tree, node_id to, tree_address address);
