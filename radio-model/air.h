/* What the MACs that contend for the channel share: the medium, the draws that lose frames, and
 * acknowledgements. */
#pragma once

#include "radio-model/mac.h"
#include "radio-model/medium.h"

/* A station can owe an acknowledgement while it backs off with a frame of its own. */
enum timer { TIMER_DATA, TIMER_ACK };

/* Steps at one instant happen in this order: signals end, stations decide, signals start. */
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

struct transceiver {
    struct random backoff_random, loss_random;
    unsigned backoffs;    /* NB; the exponent BE follows from it */
    time_us spaced_until; /* the end of the gap that follows each frame */
    bool owes_ack;
    uint32_t ack_to;
    uint8_t ack_sequence;
};

/* The state of such a MAC is this, or begins with it. */
struct air {
    struct radio *radio;
    struct medium *medium;
    struct transceiver *transceivers;
};

void air_init(struct air *air, struct radio *radio);

/* Puts the station's signal on the air, and returns whom it reaches. */
const struct link_list *air_start(struct air *air, uint32_t station);

/* Whether a station decodes a frame that is meant for it. */
bool air_decodes(struct air *air, const struct reception *reception);

/* Books the receiver's acknowledgement of the sender's head frame. */
void air_acknowledge(struct air *air, uint32_t sender, uint32_t receiver);
void air_start_ack(struct air *air, uint32_t station);

/* Whether the station that it was for, `ack_to`, got it. */
bool air_end_ack(struct air *air, uint32_t station);

/* For struct mac. */
void air_switch_off(void *state, uint32_t station);
bool air_is_hearing(const void *state, uint32_t station);
