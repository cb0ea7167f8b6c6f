/* The code that CSMA and ContikiMAC share: the medium, random frame loss, and acknowledgements. */
#pragma once

#include "radio-model/mac.h"
#include "radio-model/medium.h"

/* A station has two timers, because it may have to acknowledge a frame while it is backing off with
 * one of its own. */
enum timer { TIMER_DATA, TIMER_ACK };

/* The kinds of MAC event. At one instant they happen in this order: signals end, stations decide
 * what to do, and signals start. */
enum step {
    STEP_DATA_ENDS,
    STEP_ACK_ENDS,
    STEP_ACK_OVERDUE,
    STEP_GAP_ENDS,
    STEP_CCA_ENDS,
    STEP_CCA_STARTS,
    STEP_ACK_STARTS,
    STEP_DATA_STARTS,
};

/* One station's MAC state. */
struct transceiver {
    struct random backoff_random, loss_random, overhearing_random;
    unsigned backoffs;    /* the standard's NB, from which the exponent BE follows */
    time_us spaced_until; /* the end of the interframe space after its last frame */
    time_us began_at;     /* its latest signal */
    bool is_backing_off, restarts_after_ack;
    bool owes_ack;
    uint32_t ack_to;
    time_us acks_frame_of; /* when the frame began that it acknowledges */
    uint8_t ack_sequence;
};

/* The state of a MAC that uses this file must be this struct, or have it as its first member. */
struct air {
    struct radio *radio;
    struct medium *medium;
    struct transceiver *transceivers;
};

void air_init(struct air *air, struct radio *radio);

/* Says that the station is about to send. In a large field, its links have left the processor's
 * cache since it last did, and waiting for them would take a tenth of the run. */
void air_prefetch(const struct air *air, uint32_t station);

/* Puts the station's signal on the air, and returns the links to the stations that it reaches. */
const struct link_list *air_start(struct air *air, uint32_t station);

/* Ends the station's signal, and returns what became of it at the others. */
static inline const struct reception *air_end(struct air *air, uint32_t station, size_t *count)
{
    return air->medium->operations->end(air->medium, station, air->radio->now, count);
}

/* Decides whether a station decodes the sender's frame, which is addressed to it and has just
 * ended. If it does not, this counts a collision, a loss or jamming, for a broadcast only in range.
 */
bool air_decodes(struct air *air, uint32_t sender, const struct reception *reception, bool unicast);

/* Whether the station could have sensed a signal or a jammer after `since`. */
static inline bool air_was_busy(const struct air *air, uint32_t station, time_us since)
{
    return air->medium->operations->was_busy(air->medium, station, since) ||
           radio_is_jammed(air->radio, station, since);
}

/* Schedules the receiver's acknowledgement of the frame at the head of the sender's queue. */
void air_acknowledge(struct air *air, uint32_t sender, uint32_t receiver);
void air_start_ack(struct air *air, uint32_t station);

/* Ends the station's acknowledgement. Returns whether its addressee, `ack_to`, received it. */
bool air_end_ack(struct air *air, uint32_t station);

/* These implement the callbacks of the same names in struct mac. */
void air_switch_off(void *state, uint32_t station);
void air_switch_on(void *state, uint32_t station);
bool air_is_hearing(const void *state, uint32_t station);

/* Delivers a unicast for another station, if this one wants it and decodes it. That has a random
 * stream of its own, so that listening changes no other frame's fate. */
void air_overhear(struct air *air, uint32_t sender, const struct reception *reception);
