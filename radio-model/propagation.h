/* Whom a frame reaches, given the moment at which it starts.
 *
 * In a field that stands still this is a look-up in the topology. Once anything moves, each frame
 * searches the cells around its sender; where measured links change, it filters the sender's list.
 * Neither movement nor a change is an event: both are caught up with when a frame asks.
 */
#pragma once

#include "lib/base/motion.h"
#include "radio-model/topology.h"

struct disk {
    double range, interference_range;
    double edge_loss; /* at a distance d, a frame is lost with chance edge_loss × (d ÷ range)² */
    bool faint_ring;  /* beyond the range a signal destroys frames, but is not sensed */
};

struct terrain {
    const struct motion *motions; /* by station, at time 0 */
    struct disk disk;
    const struct link_change *changes; /* in time order; with any, the disk plays no part */
    size_t change_count;
};

struct propagation;

/* The topology is that of the terrain: of its disk at time 0, or else of its changes. */
struct propagation *propagation_create(struct pool *pool, const struct topology *topology,
                                       const struct terrain *terrain);

/* In all that follows, `now` must not go back. This list lasts until the sender's next. */
const struct link_list *propagation_links(struct propagation *propagation, uint32_t sender,
                                          time_us now);

/* Whether the links are, so far, those of the topology, and each has its reverse. */
bool propagation_is_still(const struct propagation *propagation);

struct point propagation_position(struct propagation *propagation, uint32_t station, time_us now);
const struct leg *propagation_set_off(struct propagation *propagation, uint32_t station,
                                      time_us now, struct point to, double speed);
