#include "radio-model/air.h"

static bool is_receiver_on(const void *context, uint32_t station)
{
    const struct radio *radio = context;
    return !radio->is_off[station] &&
           (!radio->mac->is_awake || radio->mac->is_awake(radio->mac_state, station));
}

void air_init(struct air *air, struct radio *radio)
{
    size_t count = radio->topology->count;
    const struct path_loss *path_loss = radio->config.propagation.coverage.path_loss;
    struct medium *medium = path_loss
                                ? sinr_medium_create(radio->pool, count, path_loss,
                                                     (struct receiver_check){is_receiver_on, radio})
                                : collision_medium_create(radio->pool, count);
    *air = (struct air){radio, medium, NEW_ARRAY(radio->pool, struct transceiver, count)};
    for (size_t i = 0; i < count; i++) {
        node_id address = radio->addresses[i];
        air->transceivers[i].backoff_random = random_stream(radio->config.seed, address, "backoff");
        air->transceivers[i].loss_random = random_stream(radio->config.seed, address, "loss");
        air->transceivers[i].overhearing_random =
            random_stream(radio->config.seed, address, "overhearing");
    }
}

void air_prefetch(const struct air *air, uint32_t station)
{
    enum { CACHE_LINE = 64 };
    const struct link_list *list = &air->radio->topology->from[station];
    for (size_t i = 0; i < list->count; i += CACHE_LINE / sizeof *list->links)
        __builtin_prefetch(&list->links[i]);
}

const struct link_list *air_start(struct air *air, uint32_t station)
{
    static const struct link_list nobody = {0};
    struct radio *radio = air->radio;
    double send_loss = radio->config.send_loss;
    bool lost_at_sender =
        send_loss > 0 && random_chance(&air->transceivers[station].loss_random, send_loss);
    const struct link_list *audience =
        lost_at_sender ? &nobody : propagation_links(radio->propagation, station, radio->now);
    radio->totals.lost_at_sender += lost_at_sender;
    air->transceivers[station].began_at = radio->now;
    return air->medium->operations->start(air->medium, station, audience, radio->now);
}

/* It draws no random number for what is certain. */
static bool happens(struct random *random, double chance)
{
    return chance >= 1 || random_chance(random, chance);
}

bool air_decodes(struct air *air, uint32_t sender, const struct reception *reception, bool unicast)
{
    struct radio *radio = air->radio;
    bool was_meant = unicast || reception->in_range;
    time_us began_at = air->transceivers[sender].began_at;
    if (radio->stations[reception->station].on_since > began_at)
        return false;
    if (radio_is_jammed(radio, reception->station, began_at)) {
        radio->totals.jammed += was_meant;
        return false;
    }
    struct random *random = &air->transceivers[reception->station].loss_random;
    bool collided = !reception->clean || !happens(random, reception->withstood);
    bool lost = !collided &&
                (random_chance(random, radio->config.loss) || !happens(random, reception->ratio));
    radio->totals.collided += collided && was_meant;
    radio->totals.lost += lost && was_meant;
    return !collided && !lost;
}

void air_overhear(struct air *air, uint32_t sender, const struct reception *reception)
{
    struct radio *radio = air->radio;
    uint32_t receiver = reception->station;
    time_us began_at = air->transceivers[sender].began_at;
    double chance = (1 - radio->config.loss) * reception->withstood * reception->ratio;
    if (radio_would_overhear(radio, sender, receiver) && reception->clean &&
        radio->stations[receiver].on_since <= began_at &&
        !radio_is_jammed(radio, receiver, began_at) &&
        random_chance(&air->transceivers[receiver].overhearing_random, chance))
        radio_overhear(radio, sender, receiver, reception->power);
}

void air_acknowledge(struct air *air, uint32_t sender, uint32_t receiver)
{
    struct transceiver *self = &air->transceivers[receiver];
    air_prefetch(air, receiver);
    self->owes_ack = true;
    self->ack_to = sender;
    self->acks_frame_of = air->transceivers[sender].began_at;
    self->ack_sequence = air->radio->stations[sender].head->sequence;
    radio_schedule(air->radio, receiver, TIMER_ACK, TURNAROUND_US, STEP_ACK_STARTS);
}

void air_start_ack(struct air *air, uint32_t station)
{
    struct radio *radio = air->radio;
    const struct transceiver *self = &air->transceivers[station];
    air_start(air, station);
    time_us duration =
        radio_begin_ack(radio, station, self->ack_sequence, radio->addresses[self->ack_to]);
    radio_schedule(radio, station, TIMER_ACK, duration, STEP_ACK_ENDS);
}

bool air_end_ack(struct air *air, uint32_t station)
{
    struct transceiver *self = &air->transceivers[station];
    self->owes_ack = false;

    size_t count;
    const struct reception *receptions = air_end(air, station, &count);
    const struct station *addressee = &air->radio->stations[self->ack_to];
    bool still_waits =
        !air->radio->is_off[self->ack_to] && addressee->on_since <= self->acks_frame_of;
    for (size_t i = 0; still_waits && i < count; i++)
        if (receptions[i].station == self->ack_to)
            return air_decodes(air, station, &receptions[i], true);
    return false;
}

void air_switch_off(void *state, uint32_t station)
{
    struct air *air = state;
    size_t count;
    if (air->medium->operations->is_sending(air->medium, station))
        air_end(air, station, &count);
}

void air_switch_on(void *state, uint32_t station)
{
    struct transceiver *self = &((struct air *)state)->transceivers[station];
    *self = (struct transceiver){.backoff_random = self->backoff_random,
                                 .loss_random = self->loss_random};
}

bool air_is_hearing(const void *state, uint32_t station)
{
    const struct air *air = state;
    return air->medium->operations->was_busy(air->medium, station, TIME_NEVER);
}
