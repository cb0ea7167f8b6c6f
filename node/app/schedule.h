/* When one application takes its samples on one node.
 *
 * A schedule is the same in each of the node's lives. A node that starts again resumes it, and has
 * missed the samples in between.
 */
#pragma once

#include "node/node.h"

struct schedule {
    time_us next; /* the time of the next sample, or TIME_NEVER */
    double rate_hz;

    /* The row of imported measurements for that sample, or NULL: a time, and a reading's bytes. */
    const uint8_t *row;

    /* The rest is for schedule.c. At every tick there is a sample with some probability. This
     * covers the scenario's `period` (a probability of 1), `probability`, and `mean_period`
     * (Poisson). */
    time_us tick;
    double probability;
    bool poisson; /* ticks are exponentially distributed, and `tick` is their mean */
    bool timed;   /* the rows' own times, counted from `start_at`, replace the ticks */
    time_us start_at, stop_at;
    int64_t samples_left;
    size_t row_size;
    struct random random;
};

/* For the application with this index. Its next sample is the first that is not in the past. */
struct schedule schedule_begin(const struct node *node, uint8_t app);

/* Moves on from a sample that was taken at this time. */
void schedule_advance(struct schedule *schedule, time_us now);
