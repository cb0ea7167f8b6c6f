/* Q-NiGHT's dispersal (§3.1.2 of Albano's thesis): a home node stores an item on itself and on the
 * q − 1 nodes nearest to it.
 *
 * It sends a request to all nodes in a ball (a disk) around itself, and they acknowledge. If too
 * few have done so by the timeout, the ball's radius doubles. The home node then sends the nearest
 * ones a confirmation, which carries the item.
 *
 * A near request is one broadcast to the neighbours. A far request is flooded through the ball.
 * Items that arrive while a request is open share it, so a slow channel gets fewer requests.
 */
#pragma once

#include "node/memory/coding.h"
#include "node/net/flood.h"

enum {
    PORT_NEAR_REQUEST = PORT_SCHEME,
    PORT_FAR_REQUEST,
    PORT_FAR_REQUEST_DETOUR,
    PORT_ACKNOWLEDGEMENT,
    PORT_CONFIRMATION,
    PORT_AFTER_DISPERSAL,
};

struct dispersal;

struct dispersal *dispersal_open(struct node *node);

/* Runs at the home node. `copies` is q, and `hops` is how far the item has travelled. */
void dispersal_begin(struct dispersal *dispersal, const struct item *item, unsigned copies,
                     unsigned hops);

/* The squared radius of the first ball to try, when it should contain this many other nodes. */
int64_t dispersal_first_radius_squared(struct dispersal *dispersal, size_t others);
