/* The shared channel, which decides what frames that overlap do to each other. There are two models
 * of it, behind one table of operations, and each MAC works on both.
 *
 * Calls must come in time order, with ends before starts at one instant, so that back-to-back
 * frames do not collide. Each call is at most linear in the sender's links.
 */
#pragma once

#include "radio-model/topology.h"

#define NOBODY UINT32_MAX /* in place of a station */

/* What happened to a frame at one station that has a link from its sender, or that tried to receive
 * it. It arrives if it is `clean`, with the chance `withstood` × `ratio`. */
struct reception {
    uint32_t station;
    bool in_range;
    bool clean;      /* the station was free to receive it from its start to its end */
    float withstood; /* the chance that other signals did it no harm */
    float ratio;     /* the chance that it would have arrived without them */
    float power;     /* as in struct radio_link */
};

/* The state of each model begins with this. */
struct medium {
    const struct medium_operations *operations;
};

struct medium_operations {
    /* Starts a signal. `audience` lists the stations that it reaches, and must stay valid until the
     * signal ends. The sender must not be sending already. Returns the links as they are for this
     * one frame. */
    const struct link_list *(*start)(struct medium *medium, uint32_t sender,
                                     const struct link_list *audience, time_us now);
    /* Ends the sender's signal, and returns its receptions. They are valid until the next call. */
    const struct reception *(*end)(struct medium *medium, uint32_t sender, time_us now,
                                   size_t *count);
    bool (*is_sending)(const struct medium *medium, uint32_t station);
    /* Whether the station has sensed a signal, its own included, at any time after `since`. It
     * senses every frame that it can receive. */
    bool (*was_busy)(const struct medium *medium, uint32_t station, time_us since);
};

/* A station receives a frame only if, for all of its airtime, no other signal reached the station
 * and it sent nothing itself. */
struct medium *collision_medium_create(struct pool *pool, size_t stations);

/* Says whether a station's receiver is switched on at present. */
struct receiver_check {
    bool (*is_on)(const void *context, uint32_t station);
    const void *context;
};

/* A station locks on a frame, whose bits then have errors according to the ratio of its signal to
 * noise and interference (SINR). */
struct medium *sinr_medium_create(struct pool *pool, size_t stations, const struct path_loss *model,
                                  struct receiver_check receivers);
