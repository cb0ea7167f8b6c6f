/* Multicast along the ZigBee tree, for stores and queries alike (Table 3.4 of Albano's thesis). A
 * message goes to the first q routers from its home address onwards, wrapping round after the last
 * address. Those routers have the ordinals 1 to q.
 *
 * The message first follows the tree to its home address, or to the nearest device that exists.
 * From there each router takes one ordinal for itself, gives each child as many as the child's
 * subtree has routers, and sends the rest to its parent. A device without an address queues
 * messages until it has one again.
 */
#pragma once

#include "node/net/zigbee/routing.h"

/* Describes a message's visit to a device. It may visit the same device more than once. */
struct multicast_visit {
    tree_address home;
    unsigned ordinal; /* among the q routers, from 1; 0 if the message is only passing */
    bool past_home;   /* it has already been as near to its home address as it can get */
    bool at_origin;
    unsigned hops;
};

struct multicast_port {
    uint8_t number;
    enum purpose purpose;

    /* Runs on every device that the message reaches, including the sender. It may rewrite the
     * body. */
    void (*visit)(void *context, const struct multicast_visit *visit, struct packet *body);

    item_id (*reading_in)(struct bytes body); /* optional, as in a routed_port */
    bool expendable;                          /* as in a port */
};

struct multicast_backlog;
struct multicast;

/* Creates the queue in which the messages of all ports wait while the device has no address. Create
 * one for each tree: it sets the tree's `on_joined`. */
struct multicast_backlog *multicast_backlog_create(struct tree *tree);

struct multicast *multicast_open(struct multicast_backlog *backlog,
                                 const struct multicast_port *port, void *context);

/* The address that a key hashes to. Keys fall evenly on all the addresses that the tree's shape
 * allows, whether or not a device has them. */
tree_address home_address_of(const struct tree *tree, unsigned app, uint32_t key);

void multicast_send(struct multicast *multicast, tree_address home, unsigned q, struct bytes body);
