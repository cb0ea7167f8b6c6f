/* Unslotted CSMA/CA with acknowledgements and retries: IEEE 802.15.4-2006 §7.5.1.4 and §7.5.6.4. */
#include "radio-model/air.h"

static void *create(struct radio *radio)
{
    struct air *air = NEW(radio->pool, struct air);
    air_init(air, radio);
    return air;
}

/* With path loss, two points that the standard leaves open are settled as in ns-3. A CCA does not
 * count a signal that ends during it. And a station that has to acknowledge a frame while it backs
 * off begins its backoffs afresh afterwards. */
static bool follows_ns3(const struct air *air)
{
    return air->radio->config.propagation.coverage.path_loss;
}

static void back_off(struct air *air, uint32_t station)
{
    struct transceiver *self = &air->transceivers[station];
    unsigned exponent = MIN(MIN_BACKOFF_EXPONENT + self->backoffs, MAX_BACKOFF_EXPONENT);
    time_us periods = random_time(&self->backoff_random, (time_us)1 << exponent);
    time_us spacing = MAX(self->spaced_until - air->radio->now, 0);
    self->is_backing_off = true;
    radio_schedule(air->radio, station, TIMER_DATA, spacing + periods * BACKOFF_PERIOD_US + CCA_US,
                   STEP_CCA_ENDS);
}

static void contend(void *state, uint32_t station)
{
    struct air *air = state;
    air->transceivers[station].backoffs = 0;
    back_off(air, station);
}

static void finish(struct air *air, uint32_t station, enum outcome outcome)
{
    struct radio *radio = air->radio;
    if (outcome == OUTCOME_SENT) {
        size_t size = psdu_size(radio->stations[station].head->request.payload.size);
        air->transceivers[station].spaced_until =
            radio->now + (size <= SIFS_FRAME_LIMIT ? SIFS_US : LIFS_US);
    }
    event_queue_cancel(&radio->event_queue, station * STATION_TIMERS + TIMER_DATA);
    radio_finish(radio, station, outcome);
    if (radio->stations[station].head)
        contend(air, station);
}

static void cca_ends(struct air *air, uint32_t station)
{
    struct transceiver *self = &air->transceivers[station];
    time_us since = air->radio->now - (follows_ns3(air) ? 0 : CCA_US);
    air_prefetch(air, station);
    self->is_backing_off = false;
    if (!self->owes_ack && !air_was_busy(air, station, since))
        radio_schedule(air->radio, station, TIMER_DATA, TURNAROUND_US, STEP_DATA_STARTS);
    else if (++self->backoffs > MAX_BACKOFFS)
        finish(air, station, OUTCOME_ACCESS_FAILURE);
    else
        back_off(air, station);
}

static void data_starts(struct air *air, uint32_t station)
{
    air_start(air, station);
    radio_schedule(air->radio, station, TIMER_DATA, radio_begin_data(air->radio, station),
                   STEP_DATA_ENDS);
}

static void acknowledge(struct air *air, uint32_t sender, uint32_t receiver)
{
    air_acknowledge(air, sender, receiver);
    if (follows_ns3(air) && air->transceivers[receiver].is_backing_off) {
        event_queue_cancel(&air->radio->event_queue, receiver * STATION_TIMERS + TIMER_DATA);
        air->transceivers[receiver].restarts_after_ack = true;
    }
}

static void data_ends(struct air *air, uint32_t station)
{
    struct radio *radio = air->radio;
    const struct queued_frame *frame = radio->stations[station].head;
    bool unicast = frame->request.to != NODE_BROADCAST;

    size_t count;
    const struct reception *receptions = air_end(air, station, &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t receiver = receptions[i].station;
        if (radio->config.overheard_ports)
            air_overhear(air, station, &receptions[i]);
        if (!radio_is_addressed(radio, station, receiver) ||
            !air_decodes(air, station, &receptions[i], unicast))
            continue;
        radio_deliver(radio, station, receiver, receptions[i].power);
        if (unicast)
            acknowledge(air, station, receiver);
    }
    if (unicast)
        radio_schedule(radio, station, TIMER_DATA, ACK_WAIT_US, STEP_ACK_OVERDUE);
    else
        finish(air, station, OUTCOME_SENT);
}

static void ack_ends(struct air *air, uint32_t station)
{
    struct transceiver *self = &air->transceivers[station];
    if (air_end_ack(air, station))
        finish(air, self->ack_to, OUTCOME_SENT);
    if (self->restarts_after_ack)
        contend(air, station);
    self->restarts_after_ack = false;
}

static void ack_overdue(struct air *air, uint32_t station)
{
    if (air->radio->stations[station].head->transmissions > air->radio->config.retries)
        finish(air, station, OUTCOME_NO_ACK);
    else
        contend(air, station);
}

static void step(void *state, uint32_t station, uint32_t kind)
{
    static void (*const steps[])(struct air *, uint32_t) = {
        [STEP_DATA_ENDS] = data_ends,      [STEP_ACK_ENDS] = ack_ends,
        [STEP_ACK_OVERDUE] = ack_overdue,  [STEP_CCA_ENDS] = cca_ends,
        [STEP_ACK_STARTS] = air_start_ack, [STEP_DATA_STARTS] = data_starts,
    };
    steps[kind](state, station);
}

const struct mac csma_mac = {
    .create = create,
    .wake = contend,
    .step = step,
    .switch_off = air_switch_off,
    .switch_on = air_switch_on,
    .is_hearing = air_is_hearing,
};
