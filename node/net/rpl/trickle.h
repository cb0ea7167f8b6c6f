/* The Trickle timer of RFC 6206: it transmits often after an inconsistency, and ever more rarely
 * while all is consistent.
 *
 * It wakes the node only once in each interval, at the transmission time t. The end of an interval
 * has no timer: the next interval is planned when this one's t is reached.
 */
#pragma once

#include "node/platform/platform.h"

/* The owner fills in the first six fields. */
struct trickle {
    struct platform *platform;
    time_us shortest, longest; /* Imin and Imax */
    unsigned redundancy;       /* k; with 0 it is never suppressed */
    void (*due)(void *context, bool suppressed);
    void *context;

    struct random random;
    struct timer timer;
    time_us interval, begins_at; /* of the interval that the timer runs in */
    time_us previous;            /* the length of the interval that ends at `begins_at` */
    unsigned heard;
};

void trickle_init(struct trickle *trickle);

/* Call this on an inconsistency. The first call starts the timer. */
void trickle_reset(struct trickle *trickle);

/* Counts a consistent message. A quiet handler may call this. */
void trickle_hear(struct trickle *trickle);
