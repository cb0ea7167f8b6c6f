/* Reception: what becomes of signals that share the air.
 *
 * A station gets a frame only if, for the whole of it, no other signal reached the station and it
 * sent nothing itself. Calls come in time order, and at one instant ends come before starts, so
 * frames that merely touch do not collide. Each call is linear in the sender's links.
 */
#pragma once

#include "radio-model/topology.h"

struct medium;

struct reception {
    uint32_t station;
    bool clean;
    float ratio; /* the link's */
};

struct medium *medium_create(struct pool *pool, size_t stations);

/* The sender must not be sending already. The list of whom it reaches must last until the end. */
void medium_start(struct medium *medium, uint32_t sender, const struct link_list *audience);

/* Says how the frame fared at each station in range. The list lasts until the next end. */
const struct reception *medium_end(struct medium *medium, uint32_t sender, time_us now,
                                   size_t *count);

bool medium_is_sending(const struct medium *medium, uint32_t station);

/* Whether any signal that it can sense, its own included, has been at the station after `since`. */
bool medium_was_busy(const struct medium *medium, uint32_t station, time_us since);
