/* Callbacks in virtual time, for an owner that has a handful of them.
 *
 * The caller owns each timer and keeps it in place while it runs. Timers due together fire in the
 * order in which they were started. Starting and stopping are linear in the running timers.
 */
#pragma once

#include "lib/base/units.h"

struct timer {
    void (*fire)(void *context);
    void *context;
    bool running; /* this and the rest belong to the list */
    time_us at;
    struct timer *next;
};

struct timer_list {
    struct timer *first;
};

/* Starting a running timer moves it. */
void timer_start(struct timer_list *list, struct timer *timer, time_us at);
void timer_stop(struct timer_list *list, struct timer *timer);

/* Fires every timer that is due, including those that the callbacks start. */
void timers_fire(struct timer_list *list, time_us now);

static inline time_us timers_next(const struct timer_list *list)
{
    return list->first ? list->first->at : TIME_NEVER;
}
