/* The links among the deployed nodes at time 0, as the results and `motebed check` give them. */
#pragma once

#include "broker/world/plan.h"

struct surveyed_link {
    const struct site *sender, *receiver;
    bool in_range;
    double delivery; /* the share of frames that arrive on a quiet channel */
    double snr_db;   /* NaN without path loss */
};

/* Visits the links that are in range, and with path loss also the others that deliver at least one
 * frame in a hundred. They come in the order of their senders, and then of their receivers. */
void link_survey(const struct plan *plan,
                 void (*visit)(void *context, const struct surveyed_link *link), void *context);
