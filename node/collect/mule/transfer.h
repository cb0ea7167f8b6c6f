/* The transfer protocol, by which a mule copies the memory of a node in range (the holder).
 *
 * The mule requests the copies that were stored after a given serial number, and the reply has a
 * few frames' worth of them. The holder keeps no state, so after a loss the mule simply repeats its
 * request. Each request acknowledges the copies up to its serial number, and a holder frees only
 * copies that have been acknowledged.
 */
#pragma once

#include "node/memory/item.h"
#include "node/node.h"

/* Makes a sensor reply to mules, if the scenario has any. A mule does not need this:
 * transfer_create lets it reply to other mules. */
void transfer_serve(struct node *node);

struct transfer_handlers {
    void *context;
    void (*take)(void *context, const struct item *item);

    /* The transfer is over. `answered` is false if the holder never replied. */
    void (*done)(void *context, node_id holder, bool answered);

    /* A sensor has replied to transfer_discover. */
    void (*discovered)(void *context, node_id sensor);
};

struct transfer;

/* `app` may be ANY. */
struct transfer *transfer_create(struct node *node, int app, struct transfer_handlers handlers);

/* Fetches what the holder has stored since this mule last read it. With `frees`, the holder then
 * releases those copies. Only one transfer may run at a time. */
void transfer_begin(struct transfer *transfer, node_id holder, bool frees);

/* Sensors reply to a discovery within about this time. */
time_us discovery_time(const struct node *node);

/* Broadcasts a request for the sensors in range to identify themselves. */
void transfer_discover(const struct transfer *transfer);
