/* How long to wait, and when to try again. Every protocol that repeats something uses this.
 *
 * A wait has a part that the protocol chooses and a part that follows from the MAC, so that one
 * scenario works on a radio that is always on and on one that sleeps. It doubles with each try, and
 * has a random part that separates nodes which failed together.
 */
#pragma once

#include "node/node.h"

/* `always_on` is the wait on a radio that never sleeps. On a duty-cycled one, a frame must wait for
 * its receiver's next channel check, so the time of this many `checks` is added. */
static inline time_us mac_wait(const struct node *node, time_us always_on, unsigned checks)
{
    return always_on + checks * node->check_period;
}

/* `first_wait`, doubled for each earlier try up to six times, and then up to half as much again. */
time_us backoff(const struct node *node, time_us first_wait, unsigned earlier_tries);

/* The tries of one thing, and the timer for the next. The owner fills in all but `tries`. */
struct retry {
    const struct node *node;
    struct timer timer;
    unsigned limit;       /* of tries */
    time_us longest_wait; /* optional: the doubling stops here */
    unsigned tries;
};

/* Counts a try, and starts the timer for the backoff that follows it. */
void retry_wait(struct retry *retry, time_us first_wait);

/* Stops the timer, and forgets the tries. */
void retry_reset(struct retry *retry);

static inline bool retry_is_spent(const struct retry *retry)
{
    return retry->tries >= retry->limit;
}

/* The measured time from a question to its answer, smoothed as in RFC 6298. It starts as {0}. */
struct round_trip {
    time_us mean, deviation;
};

void round_trip_note(struct round_trip *round_trip, time_us measured);

/* The first wait for an answer: at least `least`, and at most eight times that. */
time_us round_trip_timeout(const struct round_trip *round_trip, time_us least);
