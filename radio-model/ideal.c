/* The radio of the papers' models: frames take their airtime, one after another from each sender,
 * and always arrive. No acknowledgement is sent, yet a sender learns when nobody was there. */
#include "radio-model/mac.h"

static void *create(struct radio *radio)
{
    return radio;
}

static void start_frame(void *state, uint32_t station)
{
    struct radio *radio = state;
    radio_schedule(radio, station, 0, radio_begin_data(radio, station), 0);
}

static void end_frame(void *state, uint32_t station, uint32_t kind)
{
    (void)kind;
    struct radio *radio = state;
    const struct link_list *list = &radio->topology->from[station];
    for (size_t i = 0; i < list->count; i++)
        if (list->links[i].in_range && radio_is_addressed(radio, station, list->links[i].to))
            radio_deliver(radio, station, list->links[i].to);

    const struct queued_frame *frame = radio->stations[station].head;
    bool sent = frame->delivered || frame->request.to == NODE_BROADCAST;
    radio_finish(radio, station, sent ? OUTCOME_SENT : OUTCOME_NO_ACK);
    if (radio->stations[station].head)
        start_frame(radio, station);
}

static bool is_hearing(const void *state, uint32_t station)
{
    const struct radio *radio = state;
    const struct link_list *list = &radio->topology->from[station];
    for (size_t i = 0; i < list->count; i++)
        if (radio->stations[list->links[i].to].head)
            return true;
    return false;
}

const struct mac ideal_mac = {
    .create = create,
    .wake = start_frame,
    .step = end_frame,
    .is_hearing = is_hearing,
    .unbounded_queue = true,
};
