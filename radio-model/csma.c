/* Unslotted CSMA/CA with acknowledgements and retries: IEEE 802.15.4-2006 §7.5.1.4 and §7.5.6.4. */
#include "radio-model/mac.h"
#include "radio-model/medium.h"

/* A station can owe an acknowledgement while it backs off with a frame of its own. */
enum timer { TIMER_DATA, TIMER_ACK };

/* Steps at one instant happen in this order: signals end, stations decide, signals start. */
enum step {
    STEP_DATA_ENDS,
    STEP_ACK_ENDS,
    STEP_ACK_OVERDUE,
    STEP_CCA_ENDS,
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

struct csma {
    struct radio *radio;
    struct medium *medium;
    struct transceiver *transceivers;
};

static void *create(struct radio *radio)
{
    struct csma *csma = NEW(radio->pool, struct csma);
    csma->radio = radio;
    csma->medium = medium_create(radio->pool, radio->topology);
    csma->transceivers = NEW_ARRAY(radio->pool, struct transceiver, radio->topology->count);
    for (size_t i = 0; i < radio->topology->count; i++) {
        node_id address = radio->stations[i].address;
        csma->transceivers[i].backoff_random =
            random_stream(radio->config.seed, address, "backoff");
        csma->transceivers[i].loss_random = random_stream(radio->config.seed, address, "loss");
    }
    return csma;
}

static void back_off(struct csma *csma, uint32_t station)
{
    struct transceiver *self = &csma->transceivers[station];
    unsigned exponent = MIN(MIN_BACKOFF_EXPONENT + self->backoffs, MAX_BACKOFF_EXPONENT);
    time_us periods = random_time(&self->backoff_random, (time_us)1 << exponent);
    time_us spacing = MAX(self->spaced_until - csma->radio->now, 0);
    radio_schedule(csma->radio, station, TIMER_DATA, spacing + periods * BACKOFF_PERIOD_US + CCA_US,
                   STEP_CCA_ENDS);
}

static void contend(void *state, uint32_t station)
{
    struct csma *csma = state;
    csma->transceivers[station].backoffs = 0;
    back_off(csma, station);
}

static void finish(struct csma *csma, uint32_t station, enum outcome outcome)
{
    struct radio *radio = csma->radio;
    if (outcome == OUTCOME_SENT) {
        size_t size = psdu_size(radio->stations[station].head->request.payload.size);
        csma->transceivers[station].spaced_until =
            radio->now + (size <= SIFS_FRAME_LIMIT ? SIFS_US : LIFS_US);
    }
    agenda_cancel(&radio->agenda, station * STATION_TIMERS + TIMER_DATA);
    radio_finish(radio, station, outcome);
    if (radio->stations[station].head)
        contend(csma, station);
}

static void cca_ends(struct csma *csma, uint32_t station)
{
    struct transceiver *self = &csma->transceivers[station];
    if (!self->owes_ack && !medium_was_busy(csma->medium, station, csma->radio->now - CCA_US))
        radio_schedule(csma->radio, station, TIMER_DATA, TURNAROUND_US, STEP_DATA_STARTS);
    else if (++self->backoffs > MAX_BACKOFFS)
        finish(csma, station, OUTCOME_ACCESS_FAILURE);
    else
        back_off(csma, station);
}

/* Whether a station decodes a frame that is meant for it. */
static bool decodes(struct csma *csma, const struct reception *reception)
{
    struct radio *radio = csma->radio;
    struct random *random = &csma->transceivers[reception->station].loss_random;
    bool lost = reception->clean && random_chance(random, radio->config.loss);
    radio->totals.collided += !reception->clean;
    radio->totals.lost += lost;
    return reception->clean && !lost;
}

static void data_starts(struct csma *csma, uint32_t station)
{
    medium_start(csma->medium, station);
    radio_schedule(csma->radio, station, TIMER_DATA, radio_begin_data(csma->radio, station),
                   STEP_DATA_ENDS);
}

static void data_ends(struct csma *csma, uint32_t station)
{
    struct radio *radio = csma->radio;
    const struct queued_frame *frame = radio->stations[station].head;
    bool unicast = frame->request.to != NODE_BROADCAST;

    size_t count;
    const struct reception *receptions = medium_end(csma->medium, station, radio->now, &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t receiver = receptions[i].station;
        if (!radio_is_addressed(radio, station, receiver) || !decodes(csma, &receptions[i]))
            continue;
        radio_deliver(radio, station, receiver);
        if (unicast) {
            csma->transceivers[receiver].owes_ack = true;
            csma->transceivers[receiver].ack_to = station;
            csma->transceivers[receiver].ack_sequence = frame->sequence;
            radio_schedule(radio, receiver, TIMER_ACK, TURNAROUND_US, STEP_ACK_STARTS);
        }
    }
    if (unicast)
        radio_schedule(radio, station, TIMER_DATA, ACK_WAIT_US, STEP_ACK_OVERDUE);
    else
        finish(csma, station, OUTCOME_SENT);
}

static void ack_starts(struct csma *csma, uint32_t station)
{
    struct radio *radio = csma->radio;
    const struct transceiver *self = &csma->transceivers[station];
    medium_start(csma->medium, station);
    time_us duration =
        radio_begin_ack(radio, station, self->ack_sequence, radio->stations[self->ack_to].address);
    radio_schedule(radio, station, TIMER_ACK, duration, STEP_ACK_ENDS);
}

static void ack_ends(struct csma *csma, uint32_t station)
{
    struct transceiver *self = &csma->transceivers[station];
    self->owes_ack = false;

    size_t count;
    const struct reception *receptions =
        medium_end(csma->medium, station, csma->radio->now, &count);
    if (csma->radio->stations[self->ack_to].off)
        return;
    for (size_t i = 0; i < count; i++)
        if (receptions[i].station == self->ack_to && decodes(csma, &receptions[i]))
            finish(csma, self->ack_to, OUTCOME_SENT);
}

static void ack_overdue(struct csma *csma, uint32_t station)
{
    if (csma->radio->stations[station].head->transmissions > csma->radio->config.retries)
        finish(csma, station, OUTCOME_NO_ACK);
    else
        contend(csma, station);
}

static void step(void *state, uint32_t station, uint32_t kind)
{
    static void (*const steps[])(struct csma *, uint32_t) = {
        [STEP_DATA_ENDS] = data_ends,     [STEP_ACK_ENDS] = ack_ends,
        [STEP_ACK_OVERDUE] = ack_overdue, [STEP_CCA_ENDS] = cca_ends,
        [STEP_ACK_STARTS] = ack_starts,   [STEP_DATA_STARTS] = data_starts,
    };
    steps[kind](state, station);
}

static void switch_off(void *state, uint32_t station)
{
    struct csma *csma = state;
    size_t count;
    if (medium_is_sending(csma->medium, station))
        medium_end(csma->medium, station, csma->radio->now, &count);
}

static bool is_hearing(const void *state, uint32_t station)
{
    const struct csma *csma = state;
    return medium_was_busy(csma->medium, station, TIME_NEVER);
}

const struct mac csma_mac = {
    .create = create,
    .wake = contend,
    .step = step,
    .switch_off = switch_off,
    .is_hearing = is_hearing,
};
