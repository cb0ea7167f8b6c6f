/* Wraps a plugin, which is written against the installed header motebed/scheme.h, as a `struct
 * scheme`. The installed header stays compatible from release to release, so that the internal ones
 * are free to change. */
#pragma once

#include "node/net/flood.h"
#include "node/net/router.h"
#include "node/plugin/motebed/scheme.h"
#include "node/schemes/scheme.h"

/* Returns NULL and sets the error if the plugin cannot be used. `origin` is the place in the
 * scenario that the error points to. */
const struct scheme *adapter_create(struct pool *pool, const struct motebed_scheme *plugin,
                                    struct origin origin, struct error *error);

/* The rest is for services.c. */

struct plugin_timer {
    struct timer timer;
    struct motebed_node *owner;
};

/* Each way of sending has two ports. Messages with an item use the second, and count as the cost of
 * storing; the others count as upkeep. */
enum {
    PORT_UNICAST = PORT_SCHEME,
    PORT_BROADCAST = PORT_UNICAST + 2,
    PORT_ROUTED = PORT_BROADCAST + 2,
    PORT_FLOOD = PORT_ROUTED + 2,
};

/* What lies behind the opaque node that a plugin gets. `routers` and `floods` are indexed by
 * whether the message has an item. */
struct motebed_node {
    struct node *node;
    const struct motebed_scheme *scheme;
    void *state;
    struct random random;
    struct filter filters_in_use;
    struct plugin_timer timers[MOTEBED_TIMERS];
    struct router *routers[2];
    struct flood *floods[2];
};

struct motebed_item item_to_plugin(const struct item *item);
struct item item_from_plugin(const struct motebed_item *item);

void write_message(struct packet *packet, node_id origin, const struct motebed_message *message);
