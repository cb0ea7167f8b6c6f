/* Multi-hop routing, to a given node or to whichever node is nearest to a spot.
 *
 * Messages go by GPSR, or along shortest paths if the scenario provides those and their links still
 * work. When a hop fails, the node drops that neighbour and tries another. Delivery is not
 * confirmed, and after such a failure a message may arrive twice. A message that finds no route to
 * its node waits and tries again, twice. After that it is counted in net.undeliverable.
 */
#pragma once

#include "node/net/link.h"
#include "node/node.h"
#include "node/plane.h"

struct arrival {
    struct spot target;
    unsigned hops;
    struct bytes body;
    node_id to; /* the target's id, or NODE_NONE. For `overheard`, it is the next hop's. */
    struct packet *rewritten; /* `passing` may write another body here, for the hops that follow */
};

struct routed_port {
    uint8_t number;
    enum purpose purpose;
    void (*arrived)(void *context, const struct arrival *arrival);

    /* Optional. It is called at each node that is about to forward the message, and stops the
     * message there by returning false. */
    bool (*passing)(void *context, const struct arrival *arrival);

    void (*overheard)(void *context, const struct arrival *arrival); /* optional; as in a port */

    /* Optional, for a port whose messages take a new reading to its first holder: the reading's id.
     * The results can then say why a reading was never stored. */
    item_id (*reading_in)(struct bytes body);

    bool never_waits; /* for a route: its sender will repeat it anyway */
    bool expendable;  /* as in a port */
    bool greedy_only; /* a message for a spot ends at the first node with no nearer neighbour */
};

/* A routed port that has been opened on this node. Messages are sent through it. */
struct router;

/* Every node must open the port, since any may have to forward. `port` must outlive the node. */
struct router *router_open(struct node *node, const struct routed_port *port, void *context);

/* If this node is the destination, `arrived` runs before this returns. Until the first round of
 * beacons is over, messages wait. */
void router_send(struct router *router, struct place to, struct bytes body);

/* A node this near to a spot has every nearer node as a neighbour. */
int64_t router_sure_distance_squared(const struct node *node);

static inline struct place nearest_to(struct spot spot)
{
    return (struct place){spot, NODE_NONE};
}
