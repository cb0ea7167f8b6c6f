/* The state that the files of this folder share. */
#pragma once

#include "node/net/rpl/peers.h"
#include "node/net/rpl/trickle.h"

enum {
    PORT_DIO = PORT_RPL,
    PORT_STEADY_DIO, /* a DIO that its sender has repeated often enough to wake nobody */
    PORT_DIS,
    PORT_DAO,
    PORT_PROBE,
};

struct rpl {
    struct node *node;
    node_id root;
    unsigned hysteresis, max_increase; /* in rank */
    time_us repair_every;
    struct random random;
    struct peers peers;
    struct routes *routes;

    uint16_t version; /* 0 until the node has heard of the tree */
    node_id parent;   /* NODE_NONE at the root, and outside the tree */
    uint16_t rank;
    uint16_t announced_rank; /* in the last DIO, or in the one that news has called for */
    uint16_t lowest_rank;    /* L of §8.2.2.4 */
    time_us left_at;         /* 0 if it never has */

    struct trickle trickle;
    unsigned repeats;   /* DIOs since the last inconsistency */
    bool heard_laggard; /* a neighbour is in an older version */
    struct timer solicit_timer, repair_timer;
};

/* §8.3: has the neighbours told again, soon. */
void dodag_inconsistent(struct rpl *rpl);

/* routes.c: DAOs, and the ways down that they build. */

struct routes *routes_start(struct rpl *rpl);

/* The node has a new parent, or none. */
void routes_follow_parent(struct routes *routes, node_id former);

/* Sends a DAO soon, which also tests the link to the parent. */
void routes_announce(struct routes *routes);

/* The child that leads to this node, or NODE_NONE. */
node_id routes_next_hop(const struct routes *routes, node_id target);
bool routes_has_child(const struct routes *routes, node_id id);
