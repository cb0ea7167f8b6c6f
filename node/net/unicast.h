/* Reliable one-hop unicast, with a queue for each neighbour, retries and duplicate suppression.
 *
 * The neighbours take turns, with one burst of messages in flight at a time. When the MAC gives up
 * on a message, its neighbour's queue backs off, and the node slows all its sending until sends
 * succeed again. The receiver drops duplicates.
 *
 * Congestion is not death. A neighbour is given up only after `network.tries` sends in a row went
 * unacknowledged, with no frame heard from it meanwhile; or twice as many, after a sign of
 * congestion. A channel that stays busy, or a neighbour that is heard but does not answer, gets
 * four times as many. So a call of a port's `failed` means that the neighbour is gone, or that its
 * link is useless. All the messages that wait for it fail together.
 */
#pragma once

#include "node/net/link.h"
#include "node/node.h"

enum {
    UNICAST_HEADER = 3,
    UNICAST_ONE_FRAME = ONE_FRAME - UNICAST_HEADER,
};

struct unicast;

/* Returns the node's unicast service, which is made on first use. */
struct unicast *unicast_of(struct node *node);

/* Doubles the tries, for a protocol in which a false alarm is costly. */
void unicast_be_patient(struct unicast *unicast);

/* Like link_open, but the port must not be quiet. A `sent` handler costs a turn for each message.
 */
void unicast_open(struct unicast *unicast, const struct port *port, void *context);

/* Sends or queues a message. If `network.buffer` messages are already waiting, it drops this one,
 * counts it in net.overflow, and returns false. The message of an `expendable` port is dropped as
 * soon as the queue is long, and counted in net.shed. */
bool unicast_send(struct unicast *unicast, uint8_t port, node_id to, struct bytes body);

/* Whether less than one burst is waiting or in flight. Work that can wait should do so until
 * then. */
bool unicast_has_room(const struct unicast *unicast);

/* Whether the queue is long, or messages wait while the node has slowed down. Work that can be left
 * out should be. */
bool unicast_is_congested(const struct unicast *unicast);
