/* How far virtual time may have come by now: the speed that the user asked for, and pauses. */
#pragma once

#include "lib/base/units.h"

struct pace {
    double speed; /* virtual seconds a wall second; 0 for no limit */
    bool paused;
    time_us since;     /* the virtual time when it was last started or paused, */
    uint64_t since_ns; /* and the wall time */
    double spent_s;    /* of wall time before that, pauses left out */
};

void pace_start(struct pace *pace, time_us now);
void pace_pause(struct pace *pace, time_us now);

/* The clock may take every step before this. */
time_us pace_limit(const struct pace *pace, time_us duration);

/* How long to sleep for a stretch of virtual time, in whole milliseconds, and never for long. */
uint64_t pace_doze_ms(const struct pace *pace, time_us stretch);

double pace_spent_s(const struct pace *pace);

double seconds_since(uint64_t nanoseconds);
