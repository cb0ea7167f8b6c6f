#include "broker/engine/turns.h"

/* Quiet events beyond this many bytes get a turn of their own, to bound the broker's memory. */
enum { HELD_LIMIT = 2048 };

static struct turn_state unbooted(struct pool *pool)
{
    return (struct turn_state){
        .inbox.pool = pool, .wake_at = TIME_NEVER, .requested_at = TIME_NEVER, .last_turn = -1};
}

void turns_init(struct turns *turns, struct pool *pool, size_t count)
{
    turns->states = NEW_ARRAY(pool, struct turn_state, count);
    for (size_t i = 0; i < count; i++)
        turns->states[i] = unbooted(pool);
    event_queue_init(&turns->scheduled, pool, count);
    event_queue_init(&turns->begun, pool, count);
}

static bool is_begun(const struct turns *turns, uint32_t node)
{
    return event_queue_time(&turns->begun, node) != TIME_NEVER;
}

static void schedule_turn(struct turns *turns, uint32_t node)
{
    const struct turn_state *state = &turns->states[node];
    time_us wake_at = state->wake_at < turns->timers_end ? state->wake_at : TIME_NEVER;
    event_queue_set(&turns->scheduled, node, MIN(wake_at, state->requested_at), 0);
}

static void request_turn(struct turns *turns, uint32_t node, time_us at)
{
    struct turn_state *state = &turns->states[node];
    if (at < state->requested_at) {
        state->requested_at = at;
        schedule_turn(turns, node);
    }
}

void turns_add_event(struct turns *turns, uint32_t node, struct entry *event, bool loud)
{
    struct turn_state *state = &turns->states[node];
    REQUIRE(!is_begun(turns, node));
    event->at = MAX(event->at, state->last_turn + 1);
    entries_add(&state->inbox, event);
    if (loud || turns->eager || state->inbox.size > HELD_LIMIT)
        request_turn(turns, node, event->at);
}

void turns_note_gone(struct turns *turns, uint32_t node, time_us now)
{
    turns->states[node].gone = true;
    if (!is_begun(turns, node))
        request_turn(turns, node, now + 1);
}

void turns_remove(struct turns *turns, uint32_t node)
{
    event_queue_cancel(&turns->scheduled, node);
    event_queue_cancel(&turns->begun, node);
    buffer_release(&turns->states[node].inbox);
    turns->states[node] = unbooted(turns->states[node].inbox.pool);
}

static void begin_first_scheduled(struct turns *turns)
{
    struct queued_event turn = event_queue_take(&turns->scheduled);
    struct turn_state *state = &turns->states[turn.slot];
    if (state->wake_at <= turn.at && turn.at < turns->timers_end)
        entries_add(&state->inbox, &(struct entry){EVENT_TIMER, .at = turn.at});
    state->requested_at = TIME_NEVER;
    state->last_turn = turn.at;
    event_queue_set(&turns->begun, turn.slot, turn.at, 0);
    turns->host->operations->begin(turns->host, turn.slot, &state->inbox);
}

/* Whether to begin the first scheduled turn. It must begin if it comes before all that have begun.
 * It may begin early if the host has room, and no fault or radio event can reach its node first. */
static bool should_begin(const struct turns *turns, time_us now, time_us horizon)
{
    if (turns->scheduled.count == 0)
        return false;
    struct queued_event next = turns->scheduled.heap[0];
    if (turns->begun.count == 0)
        return true;
    struct queued_event first = turns->begun.heap[0];
    if (next.at < first.at || (next.at == first.at && next.slot < first.slot))
        return true;
    return turns->begun.count < turns->host->batch_limit && next.at < horizon &&
           next.at < now + RADIO_LOOKAHEAD_US &&
           next.at < radio_silent_until(turns->radio, now, next.slot);
}

uint32_t turns_begin(struct turns *turns, time_us now, time_us horizon)
{
    while (should_begin(turns, now, horizon))
        begin_first_scheduled(turns);
    return turns->begun.heap[0].slot;
}

void turns_close(struct turns *turns, uint32_t node)
{
    event_queue_cancel(&turns->begun, node);
    turns->states[node].inbox.size = 0;
    turns->taken++;
}

void turns_reschedule(struct turns *turns, uint32_t node)
{
    struct turn_state *state = &turns->states[node];
    if (state->gone)
        state->requested_at = state->last_turn + 1;
    schedule_turn(turns, node);
}
