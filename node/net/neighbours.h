/* The neighbour table: which nodes are in range, and where. It is learnt from beacons, or given by
 * the scenario.
 *
 * A neighbour is dropped when nothing has been heard from it for a while, or when reliable unicast
 * gives it up. The sender then broadcasts that the neighbour is missing, because other nodes may be
 * using it as the witness that removes one of their links from the planar graph. It also tells the
 * neighbour itself, a few times. A node that hears itself reported missing sends a beacon at once,
 * and any frame from a dropped neighbour brings it back.
 *
 * A node that starts after the others reports all of them missing, and so need not wait for their
 * next beacons.
 */
#pragma once

#include "node/net/link.h"
#include "node/node.h"
#include "node/plane.h"

struct neighbour {
    struct place place;
    bool planar; /* its link is in the Gabriel graph, or the RNG */

    /* For neighbours.c. */
    bool listed;  /* among the usable ones */
    bool is_weak; /* hellos.h rejects its link */
    time_us usable_from, usable_until;
    time_us lost_at;   /* when it was last dropped, or -1 */
    unsigned give_ups; /* since it was last heard */
};

/* The neighbours that are usable now. It is valid until the current handler returns or
 * neighbours_forget is called. */
struct neighbourhood {
    struct place self;
    const struct neighbour *neighbours;
    size_t count;
};

struct neighbours;

/* Returns the node's table. The first call creates it and starts the beacons. */
struct neighbours *neighbours_of(struct node *node);

/* Takes constant time, unless the table has changed; then it is quadratic in the table's size. */
struct neighbourhood neighbours_now(struct neighbours *table);

/* Drops a neighbour that did not acknowledge a unicast, and reports it missing to the others. */
void neighbours_forget(struct neighbours *table, node_id id);

/* Sets `spot` to where a neighbour was last known to be, even if it has been dropped since. It is
 * left as it is for an unknown node. */
void neighbours_locate(const struct neighbours *table, node_id id, struct spot *spot);

/* For a sign that the neighbours have this node's position wrong. If it has moved, it sends a
 * beacon, unless it has just done so, or has done so a few times since. */
void neighbours_correct_position(struct neighbours *table);

/* When the first round of beacons is over, and tables can be trusted. */
time_us neighbours_ready_at(const struct neighbours *table);

/* For a node that started after the others, how long it is until then. Otherwise 0. */
time_us neighbours_time_to_rejoin(const struct neighbours *table);

/* Whether another node may have been taken for the nearest to this spot, at some time since then:
 * a nearer neighbour has been dropped, this node has started, been cut off or been reported
 * missing, or it or a neighbour has moved. */
bool neighbours_had_nearer(struct neighbours *table, struct spot spot, time_us since);

/* Returns NULL if that node is not a usable neighbour. */
const struct neighbour *neighbourhood_find(const struct neighbourhood *around, node_id id);
