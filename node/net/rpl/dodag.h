/* A node's RPL state, which is private to the files of this folder. */
#pragma once

#include "node/net/rpl/neighbours.h"
#include "node/net/rpl/trickle.h"

enum {
    PORT_DIO = PORT_RPL,
    PORT_STEADY_DIO, /* a DIO that only repeats earlier ones, and so wakes no receiver */
    PORT_DIS,
    PORT_DAO,
    PORT_PROBE,
};

struct rpl {
    struct node *node;
    node_id root;
    unsigned hysteresis;   /* in rank */
    unsigned max_increase; /* in whole ranks; 0 is no limit */
    time_us repair_every;
    struct random random;
    struct rpl_neighbours neighbours;
    struct routes *routes;

    uint16_t version; /* 0 until the node has heard of the tree */
    node_id parent;   /* NODE_NONE at the root, and outside the tree */
    uint16_t rank;
    uint16_t announced_rank; /* in the last DIO, or in the next if a change has reset Trickle */
    uint16_t lowest_rank;    /* L of §8.2.2.4 */
    time_us left_at;         /* when the node last left the tree, or 0 if it never has */

    struct trickle trickle;
    unsigned repeats;       /* DIOs since the last inconsistency */
    bool heard_old_version; /* a neighbour is in an older version */
    struct timer solicit_timer, repair_timer;
};

/* Handles an inconsistency (§8.3): resets the Trickle timer, so that a DIO goes out soon. */
void dodag_inconsistent(struct rpl *rpl);

/* routes.c: DAOs, and the downward routes that they build. */

struct routes *routes_start(struct rpl *rpl);

/* Call this when the node has changed or lost its parent. It sends a No-Path to the former parent,
 * if that is still usable, and a DAO to the new one. */
void routes_follow_parent(struct routes *routes, node_id former);

/* Sends a DAO soon, which also tests the link to the parent. */
void routes_announce(struct routes *routes);

/* The child that leads to this node, or NODE_NONE. */
node_id routes_next_hop(const struct routes *routes, node_id target);
bool routes_has_child(const struct routes *routes, node_id id);
