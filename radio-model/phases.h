/* ContikiMAC's phase lock: what a sender has learnt about when its receivers check the channel. */
#pragma once

#include "lib/base/map.h"
#include "lib/base/units.h"

/* Initialise it as `{.by_receiver.pool = pool}`. */
struct phases {
    struct map by_receiver;
};

/* The start of the last copy that the receiver acknowledged, or -1 if its phase is not known. */
time_us phases_find(const struct phases *phases, node_id receiver);

void phases_note_answer(struct phases *phases, node_id receiver, time_us copy_started);

/* Notes a train that got no answer. After too many, or too long, the phase is dropped. */
void phases_note_miss(struct phases *phases, node_id receiver, time_us now);

void phases_release(struct phases *phases);
