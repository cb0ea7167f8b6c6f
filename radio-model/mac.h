/* The interface between radio.c, which keeps the queues and counters, and the MAC protocols. It is
 * private to radio-model/. */
#pragma once

#include "lib/base/event_queue.h"
#include "lib/base/random.h"
#include "radio-model/radio.h"

struct queued_frame {
    struct queued_frame *next;
    struct radio_request request;
    uint8_t sequence;
    unsigned transmissions;
    bool delivered; /* a receiver has it, so a retry of a unicast is a duplicate */
    bool pending;   /* it announces that another frame for its receiver follows */
    uint8_t payload[PAYLOAD_LIMIT];
};

/* One node's radio: its queue of frames to send, and its counters. */
struct station {
    time_us on_since;
    uint8_t next_sequence;
    struct queued_frame *head, *tail;
    size_t queued;
    time_us head_since;                   /* when the first frame reached the head of the queue */
    time_us transmit_us, transmits_until; /* these include all of a frame still on the air */
    struct radio_times earlier_times;     /* until it was last switched off */
    struct station_totals totals;
};

/* Each station has this many slots in the event queue, at station × STATION_TIMERS + timer. */
enum { STATION_TIMERS = 2 };

/* A MAC protocol. What `create` returns is passed to the other callbacks as `state`. */
struct mac {
    void *(*create)(struct radio *radio);
    /* Called when a frame is added to the station's empty queue. */
    void (*wake)(void *state, uint32_t station);
    /* Called when an event set with radio_schedule is due. */
    void (*step)(void *state, uint32_t station, uint32_t kind);
    /* Optional: called when the station dies. radio.c cancels the station's timers itself. */
    void (*switch_off)(void *state, uint32_t station);
    /* Optional: called when it is switched on again, to reset its state. */
    void (*switch_on)(void *state, uint32_t station);
    /* Whether a frame that may reach the station is on the air. */
    bool (*is_hearing)(const void *state, uint32_t station);
    /* Optional: whether the radio is awake now, and how long it has been since `on_since`. Without
     * them, it never sleeps. */
    bool (*is_awake)(const void *state, uint32_t station);
    time_us (*awake_us)(const void *state, uint32_t station, time_us now);
    bool unbounded_queue;
    size_t shortest_psdu; /* shorter data frames are padded to this many bytes */
};

extern const struct mac csma_mac, contikimac_mac, ideal_mac;

struct radio {
    struct pool *pool;
    struct radio_config config;
    const struct topology *topology;
    struct propagation *propagation;
    struct radio_listener listener;
    const struct mac *mac;
    void *mac_state;
    time_us now;
    struct event_queue event_queue;
    struct station *stations;
    /* By station too. Every frame looks at these for all who hear it, so they are kept compact. */
    node_id *addresses;
    bool *is_off;
    struct queued_frame *spare_frames;
    struct radio_totals totals;
};

/* Sets one of the station's timers. Events at the same instant happen in the order of `kind`. */
static inline void radio_schedule(struct radio *radio, uint32_t station, uint32_t timer,
                                  time_us delay, uint32_t kind)
{
    event_queue_set(&radio->event_queue, station * STATION_TIMERS + timer, radio->now + delay,
                    kind);
}

/* Counts a transmission of the frame at the head of the station's queue, and returns its
 * airtime. */
time_us radio_begin_data(struct radio *radio, uint32_t station);
/* The same for a further copy in one ContikiMAC train, which does not count as a retry. */
time_us radio_repeat_data(struct radio *radio, uint32_t station);
time_us radio_begin_ack(struct radio *radio, uint32_t station, uint8_t sequence, node_id to);

/* Sets the pending bit of the station's head frame if it is a unicast, and another frame for the
 * same receiver is queued. radio_bring_forward later moves that one to the head. */
void radio_mark_pending(struct radio *radio, uint32_t station);
void radio_bring_forward(struct radio *radio, uint32_t station, node_id to);

/* Whether a jammer has been on at the station at any time from `since` to now. */
static inline bool radio_is_jammed(const struct radio *radio, uint32_t station, time_us since)
{
    return radio->config.propagation.jammer_count > 0 &&
           propagation_is_jammed(radio->propagation, station, since, radio->now);
}

/* Whether the receiver is alive and the sender's head frame is meant for it. */
bool radio_is_addressed(const struct radio *radio, uint32_t sender, uint32_t receiver);

/* Delivers the sender's head frame to the receiver's node, unless it is a repeated unicast. `power`
 * is as in struct radio_link. */
void radio_deliver(struct radio *radio, uint32_t sender, uint32_t receiver, double power);

/* Whether the sender's head frame is a unicast for another, which the receiver's node wants to
 * hear all the same; and its delivery, which is neither counted nor acknowledged. */
static inline bool radio_would_overhear(const struct radio *radio, uint32_t sender,
                                        uint32_t receiver)
{
    const struct queued_frame *frame = radio->stations[sender].head;
    return radio->config.overheard_ports >> frame->payload[0] % PORT_COUNT & 1 &&
           !radio->is_off[receiver] && !radio_is_addressed(radio, sender, receiver);
}

void radio_overhear(struct radio *radio, uint32_t sender, uint32_t receiver, double power);

/* Reports the outcome of the station's head frame, and removes it. */
void radio_finish(struct radio *radio, uint32_t station, enum outcome outcome);
