/* A priority queue over a fixed set of slots, each with at most one appointment.
 *
 * Appointments come out by (time, kind, slot): a total order that owes nothing to when they were
 * made. Setting and cancelling take logarithmic time.
 */
#pragma once

#include "lib/base/pool.h"

struct appointment {
    time_us at;
    uint32_t kind;
    uint32_t slot;
};

struct agenda {
    struct appointment *heap; /* the children of entry i are 2i + 1 and 2i + 2 */
    uint32_t *places;         /* by slot: its index in the heap plus 1, or 0 */
    size_t count;
};

void agenda_init(struct agenda *agenda, struct pool *pool, size_t slots);

/* Replaces the slot's appointment. TIME_NEVER cancels it. */
void agenda_set(struct agenda *agenda, uint32_t slot, time_us at, uint32_t kind);
void agenda_cancel(struct agenda *agenda, uint32_t slot);

/* Removes the first appointment, which must exist. */
struct appointment agenda_take(struct agenda *agenda);

static inline time_us agenda_next(const struct agenda *agenda)
{
    return agenda->count ? agenda->heap[0].at : TIME_NEVER;
}

static inline time_us agenda_time(const struct agenda *agenda, uint32_t slot)
{
    return agenda->places[slot] ? agenda->heap[agenda->places[slot] - 1].at : TIME_NEVER;
}
