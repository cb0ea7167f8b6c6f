/* Flooding, to every node or to every node in a ball (a disc around a spot).
 *
 * Each node in scope rebroadcasts the message once, after a random delay. A broadcast is not
 * acknowledged, so a *thorough* flood is rebroadcast twice. A hole in the field can
 * cut a ball in two. So the nodes at its edge also send the message on a detour: a traversal of
 * each face of the planar graph that leaves the ball, until it comes back in.
 */
#pragma once

#include "node/net/link.h"
#include "node/net/reverse_routes.h"
#include "node/node.h"
#include "node/plane.h"

struct ball {
    struct spot centre;
    int64_t radius_squared; /* the square of its radius */
};

struct flood_port {
    uint8_t number;
    enum purpose purpose;

    /* Called once at each node in scope, except the originator. `from` is the neighbour that the
     * message was first heard from, or NODE_NONE after a detour. */
    void (*reached)(void *context, node_id from, struct bytes body);

    /* A second port, for the detours of floods that are limited to a ball. If it is 0 there are no
     * detours, and the flood needs no beacons. */
    uint8_t detour_number;

    struct reverse_routes *routes; /* optional: learns the way back to each originator */
};

struct flood;

struct flood *flood_open(struct node *node, const struct flood_port *port, void *context);

/* `ball` is NULL for the whole field. */
void flood_send(struct flood *flood, const struct ball *ball, bool thorough, struct bytes body);

/* The longest that a node waits before it rebroadcasts. */
time_us flood_delay(const struct node *node);
