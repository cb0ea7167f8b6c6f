/* The planar graph that a node builds from its own neighbours, and walks around its faces. */
#pragma once

#include "node/net/hellos.h"
#include "node/net/neighbours.h"

/* Sets `planar` on the neighbours whose links are in the Gabriel graph or, if `gabriel` is false,
 * in the relative neighbourhood graph. Of several neighbours on one spot, only the one with the
 * lowest id can have a planar link.
 *
 * Where ranges differ, `links` is not NULL. A witness then removes a link only if it is a neighbour
 * of both ends, so that the graph stays connected. It may not be planar. */
void planar_mark(struct spot self, struct neighbour *neighbours, size_t count, bool gabriel,
                 const struct hellos *links);

/* The right-hand rule takes the next link anticlockwise, and so goes clockwise inside a face. The
 * left-hand rule is its mirror image. */
enum hand { RIGHT_HAND, LEFT_HAND };

/* Returns the first planar neighbour found by turning from the direction of `reference`. One that
 * lies exactly in that direction comes last. Returns NULL if the node has no planar link. */
const struct neighbour *planar_next(const struct neighbourhood *around, struct spot reference,
                                    enum hand hand);

/* The state that a message carries to detect that it has gone all the way round a face: it is about
 * to take its first link again.
 *
 * Where neighbour tables disagree, the graph is not planar, and the message can enter a loop that
 * misses its first link. To detect that too, it remembers the link of each step whose number is a
 * power of two, as in Brent's cycle detection.
 */
struct lap {
    uint32_t first_link, marked_link;
    uint16_t steps;
};

enum lap_state { LAP_GOES_ON, LAP_COMPLETE, LAP_LOOPING };

/* Notes the step that the walk is about to take. A lap starts as {0}. */
enum lap_state lap_step(struct lap *lap, node_id from, node_id to);

void put_lap(struct packet *packet, const struct lap *lap);
struct lap get_lap(struct reader *reader);
