/* Duty cycling after Dunkels, "The ContikiMAC Radio Duty Cycling Protocol" (SICS T2011:13), with
 * the timing of Contiki's own implementation.
 *
 * A sender repeats its frame, in a *train* of copies, until the receiver's next channel check
 * detects it. Each copy is an ordinary frame on the medium. When a copy starts, it wakes the
 * stations whose checks fall within its airtime. So a check that detects nothing needs no event,
 * and costs no simulation time.
 */
#include "radio-model/air.h"
#include "radio-model/phases.h"
#include "radio-model/sleep.h"

enum {
    /* A station that a check has woken goes back to sleep after this much silence. */
    SILENCE_US = CHECK_PAUSE_US,
    /* It also gives up after this long without receiving a frame: enough for the rest of one copy
     * of the greatest length, and the whole of the next. */
    LISTEN_LIMIT_US = 2 * (PHY_OVERHEAD_BYTES + PSDU_LIMIT) * BYTE_US + SILENCE_US,

    /* Six CCAs come before a train, so that they cannot all fit in the gaps of another. */
    LISTEN_FIRST_US = 3700,
    GUARD_US = 15900,         /* they begin this long before a receiver's known phase */
    SHORT_TRAIN_US = 16700,   /* the longest train to a receiver that should be awake by then */
    BURST_WAIT_US = 31250,    /* a receiver waits this long for the next frame of a burst */
    COLLISIONS_PER_RETRY = 6, /* only so many collisions use up one of a frame's retries */
    LARGEST_BACKOFF_EXPONENT = 4,
    SHORTEST_PSDU = 43, /* so that no copy fits between the two CCAs of a check */
};

struct contikimac_station {
    struct sleeper sleeper;
    struct phases phases;
    time_us expects_burst_until;

    /* About the frame at the head of its queue. */
    unsigned collisions, failed_tries;
    bool in_train;
    bool in_burst; /* the receiver has stayed awake for it */
    time_us train_started, copy_started, copy_ended;
    uint32_t *reached; /* the stations that have received it, if it is a broadcast */
    size_t reached_count;
};

struct contikimac {
    struct air air;
    struct contikimac_station *stations;
};

/* A station's checks begin within a period of its start, so a restart gives it a new phase, which
 * its neighbours must learn again. */
static void reset(struct contikimac *mac, uint32_t station)
{
    const struct radio *radio = mac->air.radio;
    time_us period = radio->config.check_period;
    uint64_t owner = (uint64_t)radio->now << 16 | radio->addresses[station];
    struct random random = random_stream(radio->config.seed, owner, "check phase");
    struct sleeper sleeper = {.period = period,
                              .phase = radio->now + random_time(&random, period),
                              .counted_until = radio->now};
    mac->stations[station] =
        (struct contikimac_station){.sleeper = sleeper, .phases.by_receiver.pool = radio->pool};
}

static void *create(struct radio *radio)
{
    struct contikimac *mac = NEW(radio->pool, struct contikimac);
    air_init(&mac->air, radio);
    mac->stations = NEW_ARRAY(radio->pool, struct contikimac_station, radio->topology->count);
    for (uint32_t station = 0; station < radio->topology->count; station++)
        reset(mac, station);
    return mac;
}

static void switch_on(void *state, uint32_t station)
{
    struct contikimac *mac = state;
    air_switch_on(state, station);
    phases_release(&mac->stations[station].phases);
    pool_free(mac->stations[station].reached);
    reset(mac, station);
}

static node_id addressee(const struct contikimac *mac, uint32_t station)
{
    return mac->air.radio->stations[station].head->request.to;
}

static time_us known_phase(const struct contikimac *mac, uint32_t station)
{
    return phases_find(&mac->stations[station].phases, addressee(mac, station));
}

/* Schedules the clear channel assessments (CCAs) that come before a train, at least `wait` from
 * now. If the receiver's phase is known, they are timed by it. Otherwise a short random delay
 * stands in for the processors, which would never start two trains at the same instant. */
static void schedule_cca(struct contikimac *mac, uint32_t station, time_us wait)
{
    struct radio *radio = mac->air.radio;
    time_us phase = known_phase(mac, station);
    if (phase >= 0) {
        time_us period = radio->config.check_period;
        wait += period - 1 - (radio->now + wait + GUARD_US - phase - 1) % period;
    } else {
        struct random *random = &mac->air.transceivers[station].backoff_random;
        wait += random_time(random, 1 << MIN_BACKOFF_EXPONENT) * BACKOFF_PERIOD_US;
    }
    radio_schedule(radio, station, TIMER_DATA, wait, STEP_CCA_STARTS);
}

static void contend(void *state, uint32_t station)
{
    schedule_cca(state, station, 0);
}

static void start_train(struct contikimac *mac, uint32_t station, bool in_burst)
{
    struct radio *radio = mac->air.radio;
    struct contikimac_station *self = &mac->stations[station];
    self->in_train = true;
    self->in_burst = in_burst;
    self->train_started = radio->now + TURNAROUND_US;
    self->reached_count = 0;
    sleeper_hold(&self->sleeper, radio->now, true);
    sleeper_listen(&self->sleeper, radio->now, 0, 0);
    radio_mark_pending(radio, station);
    radio_schedule(radio, station, TIMER_DATA, TURNAROUND_US, STEP_DATA_STARTS);
}

static void end_attempt(struct contikimac *mac, uint32_t station)
{
    mac->stations[station].in_train = false;
    sleeper_hold(&mac->stations[station].sleeper, mac->air.radio->now, false);
}

/* After an acknowledged frame with the pending bit, the next one for that receiver follows at once,
 * in a *burst*. */
static void finish(struct contikimac *mac, uint32_t station, enum outcome outcome)
{
    struct radio *radio = mac->air.radio;
    node_id receiver = addressee(mac, station);
    bool bursts = outcome == OUTCOME_SENT && radio->stations[station].head->pending;
    end_attempt(mac, station);
    mac->stations[station].collisions = mac->stations[station].failed_tries = 0;
    event_queue_cancel(&radio->event_queue, station * STATION_TIMERS + TIMER_DATA);
    radio_finish(radio, station, outcome);
    if (bursts) {
        radio_bring_forward(radio, station, receiver);
        start_train(mac, station, true);
    } else if (radio->stations[station].head) {
        contend(mac, station);
    }
}

/* Backs off, or gives the frame up if its retries are spent. A train takes up to a check period, so
 * that is the unit of a backoff. */
static void try_later(struct contikimac *mac, uint32_t station, unsigned exponent,
                      enum outcome if_spent)
{
    const struct radio_config *config = &mac->air.radio->config;
    if (mac->stations[station].failed_tries > config->retries) {
        finish(mac, station, if_spent);
        return;
    }
    end_attempt(mac, station);
    time_us periods = (1 << MIN(exponent, LARGEST_BACKOFF_EXPONENT)) - 1;
    struct random *random = &mac->air.transceivers[station].backoff_random;
    schedule_cca(mac, station, random_time(random, periods * config->check_period));
}

/* The channel was busy before a train, or something other than its acknowledgement came in a
 * gap. */
static void collide(struct contikimac *mac, uint32_t station)
{
    struct contikimac_station *self = &mac->stations[station];
    if (++self->collisions == COLLISIONS_PER_RETRY) {
        self->collisions = 0;
        self->failed_tries++;
    }
    try_later(mac, station, MAX(self->collisions, 1), OUTCOME_ACCESS_FAILURE);
}

/* Contiki tries again at the receiver's next check. On a disk there is no capture effect, so two
 * hidden senders would then collide every time. They back off instead. */
static void train_unanswered(struct contikimac *mac, uint32_t station)
{
    struct contikimac_station *self = &mac->stations[station];
    if (!self->in_burst)
        phases_note_miss(&self->phases, addressee(mac, station), mac->air.radio->now);
    self->collisions = 0;
    self->failed_tries++;
    try_later(mac, station, self->failed_tries, OUTCOME_NO_ACK);
}

static bool is_occupied(const struct contikimac *mac, uint32_t station, time_us since)
{
    return mac->air.transceivers[station].owes_ack ||
           mac->stations[station].expects_burst_until > mac->air.radio->now ||
           air_was_busy(&mac->air, station, since);
}

static void cca_starts(struct contikimac *mac, uint32_t station)
{
    struct radio *radio = mac->air.radio;
    if (is_occupied(mac, station, radio->now)) {
        collide(mac, station);
        return;
    }
    sleeper_hold(&mac->stations[station].sleeper, radio->now, true);
    radio_schedule(radio, station, TIMER_DATA, LISTEN_FIRST_US, STEP_CCA_ENDS);
}

static void cca_ends(struct contikimac *mac, uint32_t station)
{
    if (is_occupied(mac, station, mac->air.radio->now - LISTEN_FIRST_US))
        collide(mac, station);
    else
        start_train(mac, station, false);
}

/* A copy reaches the station from now until `end`. Makes the station listen if it is already awake,
 * or if one of its CCAs falls in that time. */
static void wake_for_copy(struct sleeper *sleeper, time_us now, time_us end)
{
    bool listening = now < sleeper->listens_until;
    time_us from = listening ? sleeper->listens_from : sleeper_next_cca(sleeper, now);
    time_us until = MIN(end + SILENCE_US, from + LISTEN_LIMIT_US);
    if (from < end)
        sleeper_listen(sleeper, now, from, MAX(until, sleeper->listens_until));
}

static void data_starts(struct contikimac *mac, uint32_t station)
{
    struct radio *radio = mac->air.radio;
    struct contikimac_station *self = &mac->stations[station];
    self->copy_started = radio->now;
    const struct link_list *audience = air_start(&mac->air, station);
    time_us duration =
        (radio->now == self->train_started ? radio_begin_data : radio_repeat_data)(radio, station);
    for (size_t i = 0; i < audience->count; i++) {
        const struct radio_link *link = &audience->links[i];
        struct contikimac_station *other = &mac->stations[link->to];
        if (!link->faint && !other->in_train && !radio->is_off[link->to])
            wake_for_copy(&other->sleeper, radio->now, radio->now + duration);
    }
    radio_schedule(radio, station, TIMER_DATA, duration, STEP_DATA_ENDS);
}

/* A broadcast's train is longer than a check period, so some stations receive it twice. Only the
 * first is delivered. */
static void deliver_broadcast(struct contikimac *mac, uint32_t sender,
                              const struct reception *reception)
{
    uint32_t receiver = reception->station;
    struct radio *radio = mac->air.radio;
    struct contikimac_station *self = &mac->stations[sender];
    for (size_t i = 0; i < self->reached_count; i++) {
        if (self->reached[i] == receiver) {
            radio->totals.duplicates++;
            return;
        }
    }
    APPEND(radio->pool, self->reached, self->reached_count, receiver);
    radio_deliver(radio, sender, receiver, reception->power);
}

/* Whether a station can read that a frame is for another. Only its energy depends on that, so the
 * likelier outcome is taken. */
static bool is_overheard(const struct reception *reception)
{
    return reception->clean && reception->in_range && reception->withstood > 0.5;
}

/* Handles the end of a copy at one station, which must have listened to all of it. The station then
 * goes back to sleep, after acknowledging if need be, unless it is receiving a burst. If the copy
 * was garbled, it keeps listening. */
static void receive(struct contikimac *mac, uint32_t sender, const struct reception *reception)
{
    struct radio *radio = mac->air.radio;
    uint32_t receiver = reception->station;
    struct contikimac_station *self = &mac->stations[receiver];
    struct sleeper *sleeper = &self->sleeper;
    if (radio->is_off[receiver] || sleeper->listens_until < radio->now ||
        sleeper->listens_from > mac->stations[sender].copy_started)
        return;
    bool addressed = radio_is_addressed(radio, sender, receiver);
    bool unicast = addressee(mac, sender) != NODE_BROADCAST;
    if (radio->config.overheard_ports)
        air_overhear(&mac->air, sender, reception);
    if (addressed ? !air_decodes(&mac->air, sender, reception, unicast) : !is_overheard(reception))
        return;

    time_us until = radio->now;
    if (!unicast) {
        deliver_broadcast(mac, sender, reception);
    } else if (addressed) {
        radio_deliver(radio, sender, receiver, reception->power);
        air_acknowledge(&mac->air, sender, receiver);
        until += TURNAROUND_US + airtime(ACK_BYTES);
        self->expects_burst_until =
            radio->stations[sender].head->pending ? radio->now + BURST_WAIT_US : 0;
    }
    sleeper_listen(sleeper, radio->now, radio->now, MAX(until, self->expects_burst_until));
}

static void data_ends(struct contikimac *mac, uint32_t station)
{
    struct radio *radio = mac->air.radio;
    size_t count;
    const struct reception *receptions = air_end(&mac->air, station, &count);
    for (size_t i = 0; i < count; i++)
        receive(mac, station, &receptions[i]);
    mac->stations[station].copy_ended = radio->now;
    radio_schedule(radio, station, TIMER_DATA, COPY_GAP_US, STEP_GAP_ENDS);
}

/* A whole train goes on until a copy has started a period after the first, so that it also reaches
 * a receiver whose check came just before the train. */
static bool train_goes_on(const struct contikimac *mac, uint32_t station)
{
    const struct radio *radio = mac->air.radio;
    const struct contikimac_station *self = &mac->stations[station];
    if (self->in_burst || known_phase(mac, station) >= 0)
        return radio->now < self->train_started + SHORT_TRAIN_US;
    return self->copy_started < self->train_started + radio->config.check_period;
}

/* Decides what follows the gap after a copy. A signal in the gap is the start of an
 * acknowledgement, or else a collision. */
static void gap_ends(struct contikimac *mac, uint32_t station)
{
    struct radio *radio = mac->air.radio;
    const struct contikimac_station *self = &mac->stations[station];
    bool unicast = addressee(mac, station) != NODE_BROADCAST;
    if (unicast && air_was_busy(&mac->air, station, self->copy_ended))
        radio_schedule(radio, station, TIMER_DATA, ACK_WAIT_US - COPY_GAP_US, STEP_ACK_OVERDUE);
    else if (train_goes_on(mac, station))
        radio_schedule(radio, station, TIMER_DATA, 0, STEP_DATA_STARTS);
    else if (unicast)
        train_unanswered(mac, station);
    else
        finish(mac, station, OUTCOME_SENT);
}

static void ack_starts(struct contikimac *mac, uint32_t station)
{
    air_start_ack(&mac->air, station);
}

static void ack_ends(struct contikimac *mac, uint32_t station)
{
    uint32_t sender = mac->air.transceivers[station].ack_to;
    if (!air_end_ack(&mac->air, station))
        return;
    /* Like Contiki, it does without phases if a period is no longer than a short train. */
    const struct radio_config *config = &mac->air.radio->config;
    struct contikimac_station *other = &mac->stations[sender];
    if (config->phase_lock && config->check_period > SHORT_TRAIN_US && !other->in_burst)
        phases_note_answer(&other->phases, addressee(mac, sender), other->copy_started);
    finish(mac, sender, OUTCOME_SENT);
}

static void step(void *state, uint32_t station, uint32_t kind)
{
    static void (*const steps[])(struct contikimac *, uint32_t) = {
        [STEP_DATA_ENDS] = data_ends,   [STEP_ACK_ENDS] = ack_ends,
        [STEP_ACK_OVERDUE] = collide,   [STEP_GAP_ENDS] = gap_ends,
        [STEP_CCA_ENDS] = cca_ends,     [STEP_CCA_STARTS] = cca_starts,
        [STEP_ACK_STARTS] = ack_starts, [STEP_DATA_STARTS] = data_starts,
    };
    steps[kind](state, station);
}

static time_us awake_us(const void *state, uint32_t station, time_us now)
{
    const struct contikimac *mac = state;
    return sleeper_awake_us(&mac->stations[station].sleeper, now);
}

static bool is_awake(const void *state, uint32_t station)
{
    const struct contikimac *mac = state;
    return sleeper_is_awake(&mac->stations[station].sleeper, mac->air.radio->now);
}

const struct mac contikimac_mac = {
    .create = create,
    .wake = contend,
    .step = step,
    .switch_off = air_switch_off,
    .switch_on = switch_on,
    .is_hearing = air_is_hearing,
    .awake_us = awake_us,
    .is_awake = is_awake,
    .shortest_psdu = SHORTEST_PSDU,
};
