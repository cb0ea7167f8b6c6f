/* The stations' queues and the counters. The MAC decides when a frame is sent and who gets it. */
#include "radio-model/mac.h"

#include "lib/base/error.h"

#include <string.h>

struct radio *radio_create(struct pool *pool, const struct radio_config *config,
                           const struct topology *topology, const node_id *addresses,
                           struct radio_listener listener)
{
    static const struct mac *const macs[] = {
        [MAC_CSMA] = &csma_mac, [MAC_CONTIKIMAC] = &contikimac_mac, [MAC_IDEAL] = &ideal_mac};
    struct radio *radio = NEW(pool, struct radio);
    *radio = (struct radio){
        .pool = pool,
        .config = *config,
        .topology = topology,
        .propagation = propagation_create(pool, topology, &config->propagation),
        .listener = listener,
        .mac = macs[config->mac],
        .addresses = pool_copy(pool, addresses, topology->count * sizeof *addresses),
        .is_off = NEW_ARRAY(pool, bool, topology->count),
        .stations = NEW_ARRAY(pool, struct station, topology->count),
    };
    event_queue_init(&radio->event_queue, pool, topology->count * STATION_TIMERS);
    radio->mac_state = radio->mac->create(radio);
    return radio;
}

static void enqueue(struct radio *radio, struct station *station,
                    const struct radio_request *request)
{
    struct queued_frame *frame = radio->spare_frames;
    if (frame)
        radio->spare_frames = frame->next;
    else
        frame = NEW(radio->pool, struct queued_frame);

    *frame = (struct queued_frame){.request = *request, .sequence = station->next_sequence++};
    memcpy(frame->payload, request->payload.data, request->payload.size);
    frame->request.payload.data = frame->payload;

    *(station->head ? &station->tail->next : &station->head) = frame;
    station->tail = frame;
    station->queued++;
}

static void dequeue(struct radio *radio, struct station *station)
{
    struct queued_frame *frame = station->head;
    station->head = frame->next;
    station->head_since = radio->now;
    station->queued--;
    frame->next = radio->spare_frames;
    radio->spare_frames = frame;
}

void radio_send(struct radio *radio, time_us now, uint32_t station,
                const struct radio_request *request)
{
    struct station *sender = &radio->stations[station];
    REQUIRE(!radio->is_off[station] && now >= radio->now);
    REQUIRE(request->payload.size >= 1 && request->payload.size <= PAYLOAD_LIMIT);
    radio->now = now;
    radio->totals.offered++;

    if (!radio->mac->unbounded_queue && sender->queued >= radio->config.queue) {
        radio->totals.outcomes[OUTCOME_QUEUE_FULL]++;
        radio->listener.finished(radio->listener.context, station, request, OUTCOME_QUEUE_FULL, 0);
        return;
    }
    enqueue(radio, sender, request);
    if (sender->queued == 1) {
        sender->head_since = now;
        radio->mac->wake(radio->mac_state, station);
    }
}

void radio_switch_off(struct radio *radio, time_us now, uint32_t station)
{
    radio->now = now;
    radio->stations[station].earlier_times = radio_times(radio, station, now);
    if (radio->mac->switch_off)
        radio->mac->switch_off(radio->mac_state, station);
    for (uint32_t timer = 0; timer < STATION_TIMERS; timer++)
        event_queue_cancel(&radio->event_queue, station * STATION_TIMERS + timer);
    while (radio->stations[station].head)
        dequeue(radio, &radio->stations[station]);
    radio->is_off[station] = true;
}

void radio_switch_on(struct radio *radio, time_us now, uint32_t station)
{
    struct station *self = &radio->stations[station];
    REQUIRE(radio->is_off[station]);
    radio->now = now;
    radio->is_off[station] = false;
    self->on_since = now;
    self->transmit_us = self->transmits_until = 0;
    if (radio->mac->switch_on)
        radio->mac->switch_on(radio->mac_state, station);
}

struct propagation *radio_propagation(const struct radio *radio)
{
    return radio->propagation;
}

time_us radio_next(const struct radio *radio)
{
    return event_queue_next(&radio->event_queue);
}

void radio_step(struct radio *radio)
{
    struct queued_event due = event_queue_take(&radio->event_queue);
    radio->now = due.at;
    radio->mac->step(radio->mac_state, due.slot / STATION_TIMERS, due.kind);
}

time_us radio_silent_until(const struct radio *radio, time_us now, uint32_t station)
{
    bool active =
        radio->stations[station].head || radio->mac->is_hearing(radio->mac_state, station);
    return now + (active ? 1 : RADIO_LOOKAHEAD_US);
}

const struct radio_totals *radio_totals(const struct radio *radio)
{
    return &radio->totals;
}

const struct station_totals *radio_station_totals(const struct radio *radio, uint32_t station)
{
    return &radio->stations[station].totals;
}

struct radio_times radio_times(const struct radio *radio, uint32_t station, time_us now)
{
    const struct station *self = &radio->stations[station];
    struct radio_times times = self->earlier_times;
    if (radio->is_off[station])
        return times;
    time_us on = now - self->on_since;
    time_us awake =
        radio->mac->awake_us ? radio->mac->awake_us(radio->mac_state, station, now) : on;
    time_us transmit = self->transmit_us - MAX(self->transmits_until - now, 0);
    times.transmit_us += transmit;
    times.receive_us += awake - transmit;
    times.sleep_us += on - awake;
    return times;
}

void radio_mark_pending(struct radio *radio, uint32_t station)
{
    struct queued_frame *head = radio->stations[station].head;
    const struct queued_frame *later = head->next;
    while (later && later->request.to != head->request.to)
        later = later->next;
    head->pending = later && head->request.to != NODE_BROADCAST;
}

void radio_bring_forward(struct radio *radio, uint32_t station, node_id to)
{
    struct station *sender = &radio->stations[station];
    struct queued_frame *before = NULL;
    struct queued_frame *frame = sender->head;
    for (; frame->request.to != to; frame = frame->next)
        before = frame;
    if (!before)
        return;
    before->next = frame->next;
    if (sender->tail == frame)
        sender->tail = before;
    frame->next = sender->head;
    sender->head = frame;
}

static struct mac_frame head_frame(const struct radio *radio, uint32_t sender)
{
    const struct station *station = &radio->stations[sender];
    size_t size = psdu_size(station->head->request.payload.size);
    return (struct mac_frame){
        .pending = station->head->pending,
        .sequence = station->head->sequence,
        .from = radio->addresses[sender],
        .to = station->head->request.to,
        .payload = station->head->request.payload,
        .padding = MAX(radio->mac->shortest_psdu, size) - size,
    };
}

static time_us begin_frame(struct radio *radio, uint32_t station, const struct mac_frame *frame)
{
    size_t size = frame->is_ack ? ACK_BYTES : psdu_size(frame->payload.size + frame->padding);
    radio->totals.bytes += size;
    radio->stations[station].totals.frames_sent++;
    radio->stations[station].transmit_us += airtime(size);
    radio->stations[station].transmits_until = radio->now + airtime(size);
    if (radio->listener.on_air)
        radio->listener.on_air(radio->listener.context, station, frame);
    return airtime(size);
}

time_us radio_begin_data(struct radio *radio, uint32_t station)
{
    struct station *sender = &radio->stations[station];
    sender->head->transmissions++;
    radio->totals.sends[sender->head->request.purpose]++;
    return radio_repeat_data(radio, station);
}

time_us radio_repeat_data(struct radio *radio, uint32_t station)
{
    radio->totals.data_frames++;
    struct mac_frame frame = head_frame(radio, station);
    return begin_frame(radio, station, &frame);
}

time_us radio_begin_ack(struct radio *radio, uint32_t station, uint8_t sequence, node_id to)
{
    radio->totals.ack_frames++;
    struct mac_frame frame = {
        .is_ack = true, .sequence = sequence, .from = radio->addresses[station], .to = to};
    return begin_frame(radio, station, &frame);
}

bool radio_is_addressed(const struct radio *radio, uint32_t sender, uint32_t receiver)
{
    node_id to = radio->stations[sender].head->request.to;
    return (to == NODE_BROADCAST || to == radio->addresses[receiver]) && !radio->is_off[receiver];
}

void radio_overhear(struct radio *radio, uint32_t sender, uint32_t receiver, double power)
{
    struct mac_frame frame = head_frame(radio, sender);
    frame.rssi_dbm = power > 0 ? (int)round(to_dbm(power)) : RSSI_UNKNOWN;
    radio->listener.received(radio->listener.context, receiver, &frame);
}

void radio_deliver(struct radio *radio, uint32_t sender, uint32_t receiver, double power)
{
    struct queued_frame *queued = radio->stations[sender].head;
    if (queued->delivered && queued->request.to != NODE_BROADCAST) {
        radio->totals.duplicates++;
        return;
    }
    queued->delivered = true;
    radio->totals.receives[queued->request.purpose]++;
    radio->stations[receiver].totals.frames_received++;
    radio_overhear(radio, sender, receiver, power);
}

void radio_finish(struct radio *radio, uint32_t station, enum outcome outcome)
{
    struct station *sender = &radio->stations[station];
    const struct queued_frame *frame = sender->head;
    radio->totals.outcomes[outcome]++;
    if (outcome == OUTCOME_SENT && frame->request.to == NODE_BROADCAST) {
        radio->totals.broadcast++;
    } else if (outcome == OUTCOME_SENT) {
        radio->totals.acked++;
        radio->totals.acked_service_us += radio->now - sender->head_since;
    }
    radio->listener.finished(radio->listener.context, station, &frame->request, outcome,
                             frame->transmissions);
    dequeue(radio, sender);
}
