/* The ports on which a scheme's messages travel, and the hooks that their arrival calls.
 *
 * A port has one purpose, so each way of sending has a port for each. Every node opens them all,
 * because any may have to forward.
 */
#pragma once

#include "node/net/flood.h"
#include "node/net/requests.h"
#include "node/net/router.h"
#include "node/net/traversal.h"
#include "node/schemes/plugin/envelope.h"

/* The ways of sending for one purpose. Those that need `routes` are NULL without it. */
struct outlet {
    struct port unicast_port, broadcast_port, quiet_port;
    struct routed_port routed_port;
    struct flood_port flood_port;
    struct traversal_port traversal_port;
    struct service service;

    struct router *router;
    struct flood *flood;
    struct traversal *traversal;
    struct endpoint *endpoint; /* NULL unless the scheme has `requested` */
};

void ports_open(struct motebed_node *self);

/* Calls `received` for a message that has not come by radio just now. */
void ports_receive_own(void *self, struct bytes bytes);

/* Decodes a message, and fills in the hop by which it came. A message that a hook has just sent to
 * its own node came by none. */
bool ports_unwrap(struct motebed_node *self, struct bytes bytes, unsigned hops,
                  struct incoming *incoming);
