/* The simulated radios of all the nodes, and the channel between them. A node's radio is called a
 * station. This code does no I/O.
 *
 * The caller submits frames and steps the radio through its events in time order. The radio calls
 * back with what a transceiver would tell its processor: a frame received, or the outcome of a
 * send. Backoffs, acknowledgements, retries and duplicates are handled inside.
 */
#pragma once

#include "radio-model/ieee802154.h"
#include "radio-model/propagation.h"

enum radio_mac { MAC_CSMA, MAC_CONTIKIMAC, MAC_IDEAL };

struct radio_config {
    enum radio_mac mac;
    struct propagation_config propagation;
    uint64_t seed;
    double loss;          /* the chance that one receiver loses a frame */
    double send_loss;     /* the chance that a frame reaches nobody */
    size_t queue;         /* frames per station, the one being sent included */
    unsigned retries;     /* macMaxFrameRetries */
    time_us check_period; /* ContikiMAC only, as is phase_lock */
    bool phase_lock;
    uint64_t overheard_ports; /* bit n: a unicast for port n goes to all who receive it */
};

struct radio_request {
    node_id to;
    enum purpose purpose;
    unsigned report; /* the caller's flags, returned unchanged with the outcome */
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

/* Counters over all stations, since the start of the run. */
struct radio_totals {
    uint64_t offered;          /* calls of radio_send */
    uint64_t acked, broadcast; /* the two kinds of OUTCOME_SENT */
    uint64_t outcomes[OUTCOME_COUNT];
    time_us acked_service_us; /* from the head of the queue to the acknowledgement */
    uint64_t data_frames, ack_frames, bytes;
    uint64_t collided, lost, duplicates; /* at the stations that a frame was meant for */
    uint64_t jammed;                     /* likewise */
    uint64_t lost_at_sender;             /* frames lost to `send_loss` */
    uint64_t sends[PURPOSE_COUNT];       /* data frames on the air, retries included */
    uint64_t receives[PURPOSE_COUNT];    /* data frames handed to a node */
};

struct station_totals {
    uint64_t frames_sent, frames_received;
};

/* These add up to the time for which a station has been on. Listening counts as receiving. */
struct radio_times {
    time_us transmit_us, receive_us, sleep_us;
};

struct radio;

/* `addresses` has one entry for each station of the topology. */
struct radio *radio_create(struct pool *pool, const struct radio_config *config,
                           const struct topology *topology, const node_id *addresses,
                           struct radio_listener listener);

/* Queues a frame. If the queue is full, `finished` is called before this returns. */
void radio_send(struct radio *radio, time_us now, uint32_t station,
                const struct radio_request *request);

/* Switches the station off. A frame on the air is cut short, and the queued frames are dropped
 * without reporting their outcomes. */
void radio_switch_off(struct radio *radio, time_us now, uint32_t station);

/* Switches it on again, with a MAC that remembers nothing. */
void radio_switch_on(struct radio *radio, time_us now, uint32_t station);

/* Gives access to the stations' positions and movement. */
struct propagation *radio_propagation(const struct radio *radio);

/* radio_next returns the time of the next event, or TIME_NEVER. radio_step carries it out. */
time_us radio_next(const struct radio *radio);
void radio_step(struct radio *radio);

/* Returns a time before which the station can get no frame and no outcome, whatever is sent from
 * now on. All events up to `now` must have been stepped through. */
time_us radio_silent_until(const struct radio *radio, time_us now, uint32_t station);

/* The furthest that radio_silent_until ever looks ahead: the airtime of the shortest frame. */
#define RADIO_LOOKAHEAD_US airtime(psdu_size(1))

const struct radio_totals *radio_totals(const struct radio *radio);
const struct station_totals *radio_station_totals(const struct radio *radio, uint32_t station);

/* The station's time in each state so far. All events before `now` must have been stepped
 * through. */
struct radio_times radio_times(const struct radio *radio, uint32_t station, time_us now);
