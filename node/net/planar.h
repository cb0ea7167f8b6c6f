/* The planar graph that a node builds from its own neighbours, and walks around its faces. */
#pragma once

#include "node/net/neighbours.h"

/* Marks the links of the Gabriel graph, or else of the relative neighbourhood graph. Of several
 * nodes on one spot, only the one with the lowest id has any. */
void planar_mark(struct spot self, struct neighbour *neighbours, size_t count, bool gabriel);

/* The right hand takes the next link anticlockwise, and so goes clockwise inside a face. */
enum hand { RIGHT_HAND, LEFT_HAND };

/* The first planar neighbour met in turning from the direction of `reference`. One that lies
 * exactly in that direction comes last. NULL when the node has no planar link. */
const struct neighbour *planar_next(const struct neighbourhood *around, struct spot reference,
                                    enum hand hand);

/* What a message carries to know when it has been all the way round.
 *
 * Where tables disagree, the graph is not planar and a walk can fall into a loop that misses its
 * first link. So it also remembers the link of each step that is a power of two, as in Brent's
 * method.
 */
struct lap {
    uint32_t first_link, marked_link;
    uint16_t steps;
};

enum lap_state { LAP_GOES_ON, LAP_COMPLETE, LAP_ASTRAY };

/* Notes the step that the walk is about to take. A lap starts as {0}. */
enum lap_state lap_step(struct lap *lap, node_id from, node_id to);

void put_lap(struct packet *packet, const struct lap *lap);
struct lap get_lap(struct reader *reader);
