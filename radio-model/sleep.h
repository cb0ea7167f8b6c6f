/* When a duty-cycled radio is on: for its periodic channel checks, while it listens to what a check
 * has found, and while it has business of its own.
 *
 * The checks are arithmetic and never events, so every call takes constant time however long the
 * radio has been idle. From one call to the next, `now` must not go back.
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

struct sleeper {
    time_us period, phase; /* checks start at the phase, and each period after it */
    bool held_on;
    time_us listens_from, listens_until;
    time_us awake_us, counted_until;
};

/* The first moment from `from` on that lies in one of the CCAs. */
time_us sleeper_next_cca(const struct sleeper *sleeper, time_us from);

void sleeper_hold(struct sleeper *sleeper, time_us now, bool on);

/* Replaces the span of listening. What has passed of the old one still counts. */
void sleeper_listen(struct sleeper *sleeper, time_us now, time_us from, time_us until);

/* How long the radio has been on since time 0. */
time_us sleeper_awake_us(const struct sleeper *sleeper, time_us now);
