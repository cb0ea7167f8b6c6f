/* Chooses the links that protocols may use, in a field whose links are not all alike.
 *
 * Each node broadcasts *hellos* that list the nodes that it hears, as in RFC 6130. With path loss
 * they also say how well, so both ends of a link know its weaker direction. A link is *usable* if
 * it works both ways and is good. One that delivers only part of its frames is usable too, unless a
 * third node that has not moved has better links to both ends. That rule, from Wattenhofer and
 * Zollinger's XTC, keeps a way between any two nodes that had one.
 *
 * A node ignores the broadcasts that come over any other link. So no protocol above takes their
 * sender for a next hop, a parent or a donor.
 */
#pragma once

#include "node/node.h"

/* Every protocol that learns its neighbours from broadcasts calls this. The first call starts the
 * hellos. On a disk of one range it sends nothing, and returns NULL. */
struct hellos *hellos_of(struct node *node);

/* When the node's first hellos have been answered, and it begins to hear broadcasts. */
time_us hellos_ready_at(const struct node *node);

/* Whether the link to this node is known to be too weak. */
bool hellos_reject(struct hellos *self, node_id id);

/* Whether the links from `bridge` to this node and to `other` are both as good as the direct one.
 */
bool hellos_show_bridge(const struct hellos *self, node_id bridge, node_id other);

/* It changes when one of those answers may. */
uint64_t hellos_version(const struct hellos *self);
