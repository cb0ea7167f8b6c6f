#include "lib/base/timer.h"

void timer_start(struct timer_list *list, struct timer *timer, time_us at)
{
    timer_stop(list, timer);
    struct timer **place = &list->first;
    while (*place && (*place)->at <= at)
        place = &(*place)->next;
    timer->running = true;
    timer->at = at;
    timer->next = *place;
    *place = timer;
}

void timer_stop(struct timer_list *list, struct timer *timer)
{
    if (!timer->running)
        return;
    struct timer **place = &list->first;
    while (*place != timer)
        place = &(*place)->next;
    *place = timer->next;
    timer->running = false;
}

void timers_fire(struct timer_list *list, time_us now)
{
    while (list->first && list->first->at <= now) {
        struct timer *timer = list->first;
        timer_stop(list, timer);
        timer->fire(timer->context);
    }
}
