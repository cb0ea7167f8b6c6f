/* Face traversal: a message that travels once around a face of the planar graph, by the right-hand
 * rule. */
#pragma once

#include "node/net/link.h"
#include "node/node.h"
#include "node/plane.h"

struct traversal_port {
    uint8_t number;
    enum purpose purpose;

    /* Called once at each node of the face, including the first. It may rewrite the body, and ends
     * the traversal by returning false. */
    bool (*visit)(void *context, struct packet *body, unsigned hops);

    /* Optional. Called when the message has gone all the way round. That is at the node where it
     * began, unless nodes died on the way. */
    void (*complete)(void *context, struct bytes body);

    bool expendable; /* as in a port */

    /* Optional, as in a routed port. */
    item_id (*reading_in)(struct bytes body);
};

struct traversal;

struct traversal *traversal_open(struct node *node, const struct traversal_port *port,
                                 void *context);

/* Traverses the face that lies in the direction of the spot. If this node is the nearest to the
 * spot, that is the face that encloses it. */
void traversal_around(struct traversal *traversal, struct spot spot, struct bytes body);

/* Traverses the face to the right of the link to this planar neighbour. It starts without calling
 * `visit` at this node. */
void traversal_along(struct traversal *traversal, node_id neighbour, struct bytes body);
