#include "radio-model/phases.h"

enum { MISS_LIMIT = 16 };
#define LONGEST_SILENCE (30 * SECOND) /* counted from the first miss */

struct phase {
    time_us answered_at, first_miss_at;
    unsigned misses;
};

time_us phases_find(const struct phases *phases, node_id receiver)
{
    const struct phase *phase = map_get(&phases->by_receiver, receiver);
    return phase ? phase->answered_at : -1;
}

void phases_note_answer(struct phases *phases, node_id receiver, time_us copy_started)
{
    struct phase *phase = map_get(&phases->by_receiver, receiver);
    if (!phase) {
        phase = NEW(phases->by_receiver.pool, struct phase);
        map_put(&phases->by_receiver, receiver, phase);
    }
    *phase = (struct phase){.answered_at = copy_started};
}

void phases_note_miss(struct phases *phases, node_id receiver, time_us now)
{
    struct phase *phase = map_get(&phases->by_receiver, receiver);
    if (!phase)
        return;
    if (phase->misses++ == 0)
        phase->first_miss_at = now;
    if (phase->misses >= MISS_LIMIT || now - phase->first_miss_at >= LONGEST_SILENCE)
        pool_free(map_remove(&phases->by_receiver, receiver));
}

void phases_release(struct phases *phases)
{
    size_t cursor = 0;
    for (void *phase; (phase = map_next(&phases->by_receiver, &cursor));)
        pool_free(phase);
    map_release(&phases->by_receiver);
}
