#include "node/net/rpl/trickle.h"

/* §4.2, step 2: the transmission time lies in the second half of the interval. */
static void plan_interval(struct trickle *trickle, time_us begins_at, time_us interval)
{
    trickle->begins_at = begins_at;
    trickle->previous = trickle->interval;
    trickle->interval = interval;
    trickle->heard = 0;
    time_us at = begins_at + interval / 2 + random_time(&trickle->random, interval / 2);
    platform_start_timer(trickle->platform, &trickle->timer, at - platform_now(trickle->platform));
}

static void on_timer(void *context)
{
    struct trickle *trickle = context;
    bool suppressed = trickle->redundancy > 0 && trickle->heard >= trickle->redundancy;
    plan_interval(trickle, trickle->begins_at + trickle->interval,
                  MIN(2 * trickle->interval, trickle->longest));
    trickle->due(trickle->context, suppressed);
}

void trickle_init(struct trickle *trickle)
{
    trickle->random = platform_random(trickle->platform, "trickle");
    trickle->timer = (struct timer){.fire = on_timer, .context = trickle};
}

/* §4.2, step 6: nothing happens during an interval of Imin, even after its transmission time. */
void trickle_reset(struct trickle *trickle)
{
    time_us now = platform_now(trickle->platform);
    time_us current = now < trickle->begins_at ? trickle->previous : trickle->interval;
    if (current != trickle->shortest)
        plan_interval(trickle, now, trickle->shortest);
}

void trickle_hear(struct trickle *trickle)
{
    trickle->heard += platform_now(trickle->platform) >= trickle->begins_at;
}
