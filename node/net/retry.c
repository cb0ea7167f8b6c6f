#include "node/net/retry.h"

enum { DOUBLINGS = 6, LONGEST_TIMEOUT = 8 };

static time_us doubled(time_us wait, unsigned times)
{
    return wait << MIN(times, DOUBLINGS);
}

time_us backoff(const struct node *node, time_us first_wait, unsigned earlier_tries)
{
    time_us wait = doubled(first_wait, earlier_tries);
    return wait + random_time(node->backoff_random, wait / 2 + 1);
}

void retry_wait(struct retry *retry, time_us first_wait)
{
    time_us wait = doubled(first_wait, retry->tries++);
    if (retry->longest_wait > 0)
        wait = MIN(wait, MAX(retry->longest_wait, first_wait));
    platform_start_timer(retry->node->platform, &retry->timer, backoff(retry->node, wait, 0));
}

void retry_reset(struct retry *retry)
{
    platform_stop_timer(retry->node->platform, &retry->timer);
    retry->tries = 0;
}

void round_trip_note(struct round_trip *round_trip, time_us measured)
{
    if (round_trip->mean == 0) {
        *round_trip = (struct round_trip){measured, measured / 2};
        return;
    }
    time_us error = measured - round_trip->mean;
    round_trip->deviation += (MAX(error, -error) - round_trip->deviation) / 4;
    round_trip->mean += error / 8;
}

time_us round_trip_timeout(const struct round_trip *round_trip, time_us least)
{
    time_us measured = round_trip->mean + 4 * round_trip->deviation;
    return MIN(MAX(measured, least), LONGEST_TIMEOUT * least);
}
