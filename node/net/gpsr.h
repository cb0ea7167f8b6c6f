/* One forwarding decision of Karp and Kung's Greedy Perimeter Stateless Routing (GPSR).
 *
 * In greedy mode, a message goes to the neighbour nearest to its target. Where no neighbour is
 * nearer than the node itself, it enters perimeter mode: it follows the face of the planar graph
 * that lies towards the target, until it finds a node nearer than the one where it entered. If it
 * goes all the way round the face, there is no nearer node.
 */
#pragma once

#include "node/net/planar.h"

struct gpsr_options {
    bool shorter_way; /* choose the hand by the field's centre, as Q-NiGHT does */
    struct spot centre;
    /* A node this near to a target spot has every nearer node as a neighbour. If it has no nearer
     * neighbour, it is the destination, and no perimeter needs to be walked. */
    int64_t sure_distance_squared;
    /* Where links are not those of a disk, a walk to a spot can end further from it than it began.
     * It may then start afresh, once, and stops if it comes to the node where it first began. */
    bool walks_twice;
};

struct gpsr_header {
    struct place target;
    bool on_perimeter;
    enum hand hand;
    struct place entry; /* where greedy forwarding failed */
    /* Where the current face was entered on the line from `entry` to the target, from 0 at the
     * entry to 65,535 at the target. */
    uint16_t crossed;
    struct lap lap;
    bool is_second_walk;
    node_id first_entry;
};

/* Returns the next hop, or NODE_NONE when the message can get no nearer. `previous` is the node
 * that it came from, or NODE_NONE. */
node_id gpsr_forward(struct gpsr_header *header, const struct neighbourhood *around,
                     node_id previous, const struct gpsr_options *options);

void put_gpsr_header(struct packet *packet, const struct gpsr_header *header);
struct gpsr_header get_gpsr_header(struct reader *reader);
