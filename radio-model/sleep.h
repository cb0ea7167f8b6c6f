/* Tracks when a duty-cycled radio is on: during its periodic channel checks, while it listens after
 * a check has detected a signal, and while it is held on to send.
 *
 * The times of the checks are calculated and are not events, so every call takes constant time
 * however long the radio has been idle. `now` must never decrease from one call to the next.
 */
#pragma once

#include "lib/base/units.h"

/* Dunkels, "The ContikiMAC Radio Duty Cycling Protocol", §2.1. */
enum {
    CHECK_CCA_US = 192,   /* t_r: the radio is on this long for each of a check's two CCAs */
    CHECK_PAUSE_US = 500, /* t_c */
    CHECK_US = 2 * CHECK_CCA_US + CHECK_PAUSE_US,
    COPY_GAP_US = 400, /* t_i */
};

/* One radio's sleep schedule. */
struct sleeper {
    time_us period, phase; /* checks start at the phase, and each period after it */
    bool held_on;
    time_us listens_from, listens_until;
    time_us awake_us, counted_until; /* the total time on, up to `counted_until` */
};

/* The first moment at or after `from` that lies in one of the checks' CCAs. */
time_us sleeper_next_cca(const struct sleeper *sleeper, time_us from);

/* Keeps the radio on regardless of its schedule, or stops doing so. */
void sleeper_hold(struct sleeper *sleeper, time_us now, bool on);

/* Sets the interval in which the radio listens. The part of the previous interval that has already
 * passed still counts as time awake. */
void sleeper_listen(struct sleeper *sleeper, time_us now, time_us from, time_us until);

/* How long the radio has been on since time 0. */
time_us sleeper_awake_us(const struct sleeper *sleeper, time_us now);

bool sleeper_is_awake(const struct sleeper *sleeper, time_us now);
