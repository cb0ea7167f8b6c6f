/* The ideal radio that the papers' models assume. Each sender's frames go out one after another,
 * take their airtime, and never collide or get lost. No acknowledgement is sent, but the sender of
 * a unicast still learns if its addressee was dead or out of range. Nothing is sent or received
 * where a jammer is on. */
#include "radio-model/mac.h"

struct ideal {
    struct radio *radio;
    const struct link_list **audiences; /* by sender: the stations that its frame reaches */
    time_us *began_at;                  /* by sender */
    /* By station: when the frames that reach it end; kept only if links change. */
    time_us *hears_until;
};

static void *create(struct radio *radio)
{
    size_t count = radio->topology->count;
    struct ideal *ideal = NEW(radio->pool, struct ideal);
    *ideal = (struct ideal){radio, NEW_ARRAY(radio->pool, const struct link_list *, count),
                            NEW_ARRAY(radio->pool, time_us, count),
                            NEW_ARRAY(radio->pool, time_us, count)};
    return ideal;
}

static void start_frame(void *state, uint32_t station)
{
    struct ideal *ideal = state;
    struct radio *radio = ideal->radio;
    const struct link_list *list = propagation_links(radio->propagation, station, radio->now);
    time_us duration = radio_begin_data(radio, station);
    ideal->audiences[station] = list;
    ideal->began_at[station] = radio->now;
    radio_schedule(radio, station, 0, duration, 0);
    if (propagation_is_static(radio->propagation))
        return;
    for (size_t i = 0; i < list->count; i++) {
        time_us *until = &ideal->hears_until[list->links[i].to];
        *until = MAX(*until, radio->now + duration);
    }
}

static void end_frame(void *state, uint32_t station, uint32_t kind)
{
    (void)kind;
    struct ideal *ideal = state;
    struct radio *radio = ideal->radio;
    const struct link_list *list = ideal->audiences[station];
    time_us began_at = ideal->began_at[station];
    bool is_jammed = radio_is_jammed(radio, station, began_at);
    for (size_t i = 0; !is_jammed && i < list->count; i++) {
        uint32_t receiver = list->links[i].to;
        if (!list->links[i].in_range || radio->stations[receiver].on_since > began_at)
            continue;
        if (radio_would_overhear(radio, station, receiver) &&
            !radio_is_jammed(radio, receiver, began_at))
            radio_overhear(radio, station, receiver, 0);
        if (!radio_is_addressed(radio, station, receiver))
            continue;
        if (radio_is_jammed(radio, receiver, began_at))
            radio->totals.jammed++;
        else
            radio_deliver(radio, station, receiver, 0);
    }

    const struct queued_frame *frame = radio->stations[station].head;
    bool sent = frame->delivered || frame->request.to == NODE_BROADCAST;
    radio_finish(radio, station,
                 is_jammed ? OUTCOME_ACCESS_FAILURE
                 : sent    ? OUTCOME_SENT
                           : OUTCOME_NO_ACK);
    if (radio->stations[station].head)
        start_frame(ideal, station);
}

static bool is_hearing(const void *state, uint32_t station)
{
    const struct ideal *ideal = state;
    const struct radio *radio = ideal->radio;
    const struct link_list *list = &radio->topology->from[station];
    for (size_t i = 0; i < list->count; i++)
        if (radio->stations[list->links[i].to].head)
            return true;
    return ideal->hears_until[station] > radio->now;
}

const struct mac ideal_mac = {
    .create = create,
    .wake = start_frame,
    .step = end_frame,
    .is_hearing = is_hearing,
    .unbounded_queue = true,
};
