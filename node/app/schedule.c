#include "node/app/schedule.h"

#include "lib/base/parse.h"

#include <stdio.h>

static time_us draw_period(const struct value *settings, struct random *random)
{
    const struct value *range = value_find(settings, "period");
    time_us low = value_at(range, 0)->whole;
    time_us high = value_at(range, 1)->whole;
    time_us step = value_time_or(settings, "step", 1);
    int64_t first = (low + step - 1) / step;
    return (first + random_time(random, high / step - first + 1)) * step;
}

static void choose_ticks(struct schedule *self, const struct value *settings, node_id id)
{
    const struct value *chances = value_find(settings, "probability");
    self->poisson = value_find(settings, "mean_period");
    self->probability = chances ? value_at(chances, id % chances->count)->number : 1;
    self->tick = self->poisson ? value_time(settings, "mean_period")
                 : chances     ? value_time(settings, "tick")
                               : draw_period(settings, &self->random);
}

static time_us row_time(const uint8_t *row)
{
    time_us at;
    memcpy(&at, row, sizeof at);
    return at;
}

static void take_rows(struct schedule *self, const struct node *node, const struct value *settings,
                      uint8_t app)
{
    char name[32];
    snprintf(name, sizeof name, READINGS_NAME, app);
    struct bytes rows = value_bytes(node->briefing->given, name);
    self->row = rows.data;
    self->row_size = sizeof(time_us) + (size_t)value_whole(settings, "size");
    int64_t count = (int64_t)(rows.size / self->row_size);
    self->samples_left = MIN(self->samples_left, count);
    self->timed = value_find(settings, "readings.time");
    if (self->timed) { /* the ticks then serve only to compute the mean rate */
        self->tick = MAX(row_time(rows.data + rows.size - self->row_size) / count, MILLISECOND);
        self->probability = 1;
        self->poisson = false;
    }
}

/* Ticks without a sample are skipped here, so that they do not wake the node. */
static void find_sample(struct schedule *self, time_us first_tick)
{
    self->next = TIME_NEVER;
    if (self->samples_left <= 0 || self->probability <= 0)
        return;
    int64_t idle_ticks = random_failures(&self->random, self->probability);
    if (idle_ticks <= TIME_LIMIT / self->tick &&
        first_tick + idle_ticks * self->tick < self->stop_at)
        self->next = first_tick + idle_ticks * self->tick;
}

/* A row's time can have passed, since a node takes only one turn in a microsecond. */
static void find_row(struct schedule *self, time_us now)
{
    find_sample(self, self->samples_left > 0 ? MAX(self->start_at + row_time(self->row), now) : 0);
}

void schedule_advance(struct schedule *schedule, time_us now)
{
    schedule->samples_left--;
    if (schedule->row)
        schedule->row += schedule->row_size;
    if (schedule->row && schedule->timed)
        find_row(schedule, now);
    else if (schedule->poisson)
        find_sample(schedule, now + random_exponential_time(&schedule->random, schedule->tick));
    else
        find_sample(schedule, now + schedule->tick);
}

static void skip_the_past(struct schedule *self, time_us now)
{
    bool is_regular = !self->row && !self->poisson && self->probability >= 1;
    if (is_regular && self->next < now) {
        int64_t missed = (now - self->next + self->tick - 1) / self->tick;
        self->samples_left -= missed;
        find_sample(self, self->next + missed * self->tick);
    }
    while (self->next < now)
        schedule_advance(self, self->next);
}

struct schedule schedule_begin(const struct node *node, uint8_t app)
{
    const struct value *settings = value_at(value_find(node->settings, "apps"), app);
    char stream[32];
    snprintf(stream, sizeof stream, "timing %u", app);
    struct schedule self = {.start_at = value_time(settings, "start"),
                            .stop_at = value_time_or(settings, "stop", TIME_NEVER),
                            .samples_left = value_whole_or(settings, "count", INT64_MAX),
                            .random = platform_lasting_random(node->platform, stream)};
    choose_ticks(&self, settings, node->id);
    if (value_find(settings, "readings"))
        take_rows(&self, node, settings, app);
    self.rate_hz = self.probability / to_seconds(self.tick);

    time_us switched_on = value_time_or(node->briefing->given, "starts_at", 0);
    time_us phase = (self.poisson ? random_exponential_time : random_time)(&self.random, self.tick);
    if (self.timed)
        find_row(&self, 0);
    else
        find_sample(&self, MAX(self.start_at, switched_on) + phase);
    skip_the_past(&self, node_now(node));
    return self;
}
