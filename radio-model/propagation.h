/* Works out which stations a frame reaches, at the moment when it starts.
 *
 * In a static field this is a look-up in the topology. Links to or from a station that has moved
 * are worked out for each frame, from the grid cells around its sender. With links given one by
 * one, it filters the sender's list by their current delivery ratios. Movement and link changes
 * need no events: both are brought up to date when a frame is sent.
 */
#pragma once

#include "lib/base/motion.h"
#include "radio-model/topology.h"

/* From one time until before another, a station in the region receives nothing and finds the
 * channel busy. */
struct jammer {
    struct region region;
    time_us from, until;
};

/* Where the stations are, and what decides their links. */
struct propagation_config {
    const struct motion *motions; /* by station, at time 0 */
    struct coverage coverage;
    const struct link_change *changes; /* in time order; they replace `coverage` */
    size_t change_count;
    const struct jammer *jammers;
    size_t jammer_count;
};

struct propagation;

/* The topology must match the configuration: built from its coverage and the positions at time 0,
 * or from its link changes or gains if it has any. */
struct propagation *propagation_create(struct pool *pool, const struct topology *topology,
                                       const struct propagation_config *config);

/* Returns the links of a frame that starts now. The list is valid until the next call for this
 * sender. Here and in the functions below, `now` must never decrease. */
const struct link_list *propagation_links(struct propagation *propagation, uint32_t sender,
                                          time_us now);

/* Whether the station, where it is now, lies within reach of a jammer that has been on at any time
 * from `since` to now. */
bool propagation_is_jammed(struct propagation *propagation, uint32_t station, time_us since,
                           time_us now);

/* True if nothing has moved, all ranges are equal, and no links were given one by one. The links
 * are then those of the topology, and all are symmetric. */
bool propagation_is_static(const struct propagation *propagation);

struct point propagation_position(struct propagation *propagation, uint32_t station, time_us now);
/* Starts the station moving in a straight line, at `speed` m/s, and returns that leg. */
const struct leg *propagation_start_move(struct propagation *propagation, uint32_t station,
                                         time_us now, struct point to, double speed);
