#include "lib/base/agenda.h"

#include "lib/base/error.h"

static bool before(struct appointment a, struct appointment b)
{
    if (a.at != b.at)
        return a.at < b.at;
    return a.kind != b.kind ? a.kind < b.kind : a.slot < b.slot;
}

static void place(struct agenda *agenda, size_t index, struct appointment appointment)
{
    agenda->heap[index] = appointment;
    agenda->places[appointment.slot] = (uint32_t)index + 1;
}

/* Moves a hole up or down from `index` until the appointment fits in it. */
static void settle(struct agenda *agenda, size_t index, struct appointment appointment)
{
    const struct appointment *heap = agenda->heap;
    while (index > 0 && before(appointment, heap[(index - 1) / 2])) {
        place(agenda, index, heap[(index - 1) / 2]);
        index = (index - 1) / 2;
    }
    for (size_t child; (child = 2 * index + 1) < agenda->count; index = child) {
        if (child + 1 < agenda->count && before(heap[child + 1], heap[child]))
            child++;
        if (!before(heap[child], appointment))
            break;
        place(agenda, index, heap[child]);
    }
    place(agenda, index, appointment);
}

void agenda_init(struct agenda *agenda, struct pool *pool, size_t slots)
{
    *agenda = (struct agenda){
        .heap = NEW_ARRAY(pool, struct appointment, slots),
        .places = NEW_ARRAY(pool, uint32_t, slots),
    };
}

void agenda_set(struct agenda *agenda, uint32_t slot, time_us at, uint32_t kind)
{
    if (at == TIME_NEVER) {
        agenda_cancel(agenda, slot);
        return;
    }
    size_t index = agenda->places[slot] ? agenda->places[slot] - 1 : agenda->count++;
    settle(agenda, index, (struct appointment){at, kind, slot});
}

void agenda_cancel(struct agenda *agenda, uint32_t slot)
{
    if (!agenda->places[slot])
        return;
    size_t index = agenda->places[slot] - 1;
    agenda->places[slot] = 0;
    if (index != --agenda->count)
        settle(agenda, index, agenda->heap[agenda->count]);
}

struct appointment agenda_take(struct agenda *agenda)
{
    REQUIRE(agenda->count > 0);
    struct appointment first = agenda->heap[0];
    agenda_cancel(agenda, first.slot);
    return first;
}
