#include "radio-model/sleep.h"

enum { SECOND_CCA_US = CHECK_CCA_US + CHECK_PAUSE_US };

time_us sleeper_next_cca(const struct sleeper *sleeper, time_us from)
{
    if (from < sleeper->phase)
        return sleeper->phase;
    time_us offset = (from - sleeper->phase) % sleeper->period;
    if (offset >= CHECK_US)
        return from - offset + sleeper->period;
    return offset < CHECK_CCA_US ? from : from - offset + MAX(offset, SECOND_CCA_US);
}

bool sleeper_is_awake(const struct sleeper *sleeper, time_us now)
{
    return sleeper->held_on || (sleeper->listens_from <= now && now < sleeper->listens_until) ||
           sleeper_next_cca(sleeper, now) == now;
}

/* The total time spent in CCAs from time 0 to `until`. */
static time_us checking_us(const struct sleeper *sleeper, time_us until)
{
    time_us elapsed = MAX(until - sleeper->phase, 0);
    time_us offset = MIN(elapsed % sleeper->period, CHECK_US);
    return elapsed / sleeper->period * 2 * CHECK_CCA_US + MIN(offset, CHECK_CCA_US) +
           MAX(offset - SECOND_CCA_US, 0);
}

time_us sleeper_awake_us(const struct sleeper *sleeper, time_us now)
{
    time_us since = sleeper->counted_until;
    if (sleeper->held_on)
        return sleeper->awake_us + now - since;
    time_us awake = sleeper->awake_us + checking_us(sleeper, now) - checking_us(sleeper, since);
    time_us from = MAX(sleeper->listens_from, since);
    time_us until = MIN(sleeper->listens_until, now);
    if (from < until)
        awake += until - from - (checking_us(sleeper, until) - checking_us(sleeper, from));
    return awake;
}

static void count_up_to(struct sleeper *sleeper, time_us now)
{
    sleeper->awake_us = sleeper_awake_us(sleeper, now);
    sleeper->counted_until = now;
}

void sleeper_hold(struct sleeper *sleeper, time_us now, bool on)
{
    count_up_to(sleeper, now);
    sleeper->held_on = on;
}

void sleeper_listen(struct sleeper *sleeper, time_us now, time_us from, time_us until)
{
    count_up_to(sleeper, now);
    sleeper->listens_from = from;
    sleeper->listens_until = until;
}
