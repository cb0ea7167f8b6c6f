/* Every transceiver in the field, and the air between them. It does no I/O.
 *
 * The owner hands in frames and steps the radio through its events in time order. The radio calls
 * back with what a transceiver would tell its processor; backoffs, acknowledgements, retries and
 * duplicates stay inside.
 */
#pragma once

#include "radio-model/ieee802154.h"
#include "radio-model/propagation.h"

enum radio_mac { MAC_CSMA, MAC_CONTIKIMAC, MAC_IDEAL };

struct radio_config {
    enum radio_mac mac;
    struct terrain terrain;
    uint64_t seed;
    double loss;          /* per frame and receiver */
    double send_loss;     /* per frame: it reaches nobody */
    size_t queue;         /* frames per station, the one being sent included */
    unsigned retries;     /* macMaxFrameRetries */
    time_us check_period; /* this and the next are ContikiMAC's */
    bool phase_lock;
};

struct radio_request {
    node_id to;
    enum purpose purpose;
    unsigned report; /* the owner's, and returned with the outcome */
    struct bytes payload;
};

/* No callback may call back into the radio. */
struct radio_listener {
    void *context;
    void (*received)(void *context, uint32_t station, const struct mac_frame *frame);
    void (*finished)(void *context, uint32_t station, const struct radio_request *request,
                     enum outcome outcome, unsigned transmissions);
    /* Optional: every frame, as it starts. */
    void (*on_air)(void *context, uint32_t station, const struct mac_frame *frame);
};

struct radio_totals {
    uint64_t offered;
    uint64_t acked, broadcast; /* the two kinds of OUTCOME_SENT */
    uint64_t outcomes[OUTCOME_COUNT];
    time_us acked_service_us; /* from the head of the queue to the acknowledgement */
    uint64_t data_frames, ack_frames, bytes;
    uint64_t collided, lost, duplicates; /* at the stations that a frame was meant for */
    uint64_t fizzled;                    /* to `send_loss` */
    uint64_t sends[PURPOSE_COUNT];       /* data frames on the air, retries included */
    uint64_t receives[PURPOSE_COUNT];    /* data frames handed to a node */
};

struct station_totals {
    uint64_t frames_sent, frames_received;
};

/* These add up to the time that a station has lived. Listening counts as receiving. */
struct radio_times {
    time_us transmit_us, receive_us, sleep_us;
};

struct radio;

/* `addresses` has one entry for each station of the topology. */
struct radio *radio_create(struct pool *pool, const struct radio_config *config,
                           const struct topology *topology, const node_id *addresses,
                           struct radio_listener listener);

/* A full queue is reported before this returns. */
void radio_send(struct radio *radio, time_us now, uint32_t station,
                const struct radio_request *request);

/* For good. A frame on the air is cut short, and the queue is dropped without outcomes. */
void radio_switch_off(struct radio *radio, time_us now, uint32_t station);

/* Where the stations are, and the way to move one. */
struct propagation *radio_propagation(const struct radio *radio);

time_us radio_next(const struct radio *radio);
void radio_step(struct radio *radio);

/* Whatever is sent from now on, the station hears nothing and gets no outcome before this time.
 * All events up to `now` must have been stepped through. */
time_us radio_silent_until(const struct radio *radio, time_us now, uint32_t station);

/* The furthest that radio_silent_until ever looks ahead: the airtime of the shortest frame. */
#define RADIO_LOOKAHEAD_US airtime(psdu_size(1))

const struct radio_totals *radio_totals(const struct radio *radio);
const struct station_totals *radio_station_totals(const struct radio *radio, uint32_t station);

/* No event before `now` may be left to step through. */
struct radio_times radio_times(const struct radio *radio, uint32_t station, time_us now);
