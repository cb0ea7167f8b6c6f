/* Schedules the nodes' turns. In a turn, a node is given a list of events and replies with a list
 * of actions.
 *
 * Events collect in a node's inbox. A loud event schedules a turn; a quiet one waits for the next
 * turn that the node has anyway. A node has at most one turn at any instant, and turns are finished
 * in the order (time, node). A turn may be *begun*, that is sent to the node, ahead of that order
 * once nothing can add to its events.
 */
#pragma once

#include "broker/engine/host.h"
#include "lib/base/event_queue.h"
#include "lib/wire/turn.h"

/* What the scheduler knows about one node. */
struct turn_state {
    struct buffer inbox;
    time_us wake_at;      /* the node's next timer */
    time_us requested_at; /* the turn that a loud event or a failure has asked for */
    time_us last_turn;
    uint64_t loud_ports; /* bit n is set if a frame for port n needs a turn at once */
    bool gone;           /* the node's process has ended, which its next turn will report */
};

struct turns {
    struct engine_host *host;
    const struct radio *radio;
    bool eager;
    time_us timers_end; /* no timer of a node fires at this time or later */
    struct turn_state *states;
    struct event_queue scheduled, begun;
    uint64_t taken;
};

void turns_init(struct turns *turns, struct pool *pool, size_t count);

/* Adds an event to the node's inbox. If the node has already had its turn at this instant, the
 * event is delayed by a microsecond. */
void turns_add_event(struct turns *turns, uint32_t node, struct entry *event, bool loud);

/* Gives a node whose process has ended one more turn, in which the engine records its death. */
void turns_note_gone(struct turns *turns, uint32_t node, time_us now);

/* Drops the node's turns and events. Its next event, if any, must be a boot. */
void turns_remove(struct turns *turns, uint32_t node);

static inline time_us turns_next(const struct turns *turns)
{
    return MIN(event_queue_next(&turns->scheduled), event_queue_next(&turns->begun));
}

/* Begins the next turn, and as many later ones before `horizon` as is safe. Returns the node of the
 * next turn. The caller then has the host finish that turn, calls turns_close, applies the reply,
 * and calls turns_reschedule. */
uint32_t turns_begin(struct turns *turns, time_us now, time_us horizon);
void turns_close(struct turns *turns, uint32_t node);
void turns_reschedule(struct turns *turns, uint32_t node);
