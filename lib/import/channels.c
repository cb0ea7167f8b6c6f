#include "lib/import/channels.h"

#include "lib/base/hash.h"
#include "lib/base/sort.h"

struct channel_state {
    double ratio;
    bool is_measured;
    time_us first_at;
};

/* A sender and a receiver, with the latest ratio on each channel between them. */
struct node_pair {
    const char *from, *to;
    uint64_t key;
    struct channel_state *channels; /* NULL until it has a link_row */
    size_t last_row;                /* the index of its latest link_row */
};

/* The channels over which the mean is taken. Each has a slot in a pair's `channels`. */
struct slots {
    size_t count;
    size_t of_channel[CHANNEL_LIMIT + 1];
    time_us first_round_ends[CHANNEL_LIMIT + 1];
};

void survey_add(struct survey *survey, const char *from, const char *to,
                struct link_measurement measurement)
{
    uint64_t key = hash_text(to, hash_text(from, 0));
    measurement.pair = map_get(&survey->pairs, key);
    if (!measurement.pair) {
        measurement.pair = NEW(survey->pool, struct node_pair);
        *measurement.pair = (struct node_pair){.from = pool_printf(survey->pool, "%s", from),
                                               .to = pool_printf(survey->pool, "%s", to),
                                               .key = key};
        map_put(&survey->pairs, key, measurement.pair);
    }
    if (measurement.channel != EVERY_CHANNEL)
        survey->has_channel[measurement.channel] = true;
    APPEND(survey->pool, survey->measurements, survey->count, measurement);
}

size_t survey_channel_count(const struct survey *survey)
{
    size_t count = 0;
    for (int channel = 0; channel <= CHANNEL_LIMIT; channel++)
        count += survey->has_channel[channel];
    return count;
}

static uint64_t occasion_of(const struct link_measurement *measurement)
{
    return hash_more(hash_more(measurement->pair->key, (uint64_t)measurement->at),
                     (uint64_t)measurement->channel);
}

/* The older dialect of K7 adds a row with the mean of a link's round, at the time of that round's
 * first row. Taken for a measurement, it would hide the differences between the channels. */
static void mark_summaries(struct survey *survey)
{
    struct link_measurement *all = survey->measurements;
    struct map joint = {.pool = survey->pool};
    for (size_t i = 0, row_start = 0; i < survey->count; i++) {
        row_start = all[i].line == all[row_start].line ? row_start : i;
        if (all[i].is_joint)
            map_put(&joint, occasion_of(&all[i]), &all[row_start]);
    }
    for (size_t i = 0; joint.count > 0 && i < survey->count; i++) {
        struct link_measurement *start = map_get(&joint, occasion_of(&all[i]));
        if (!start || all[i].is_joint || start->is_summary)
            continue;
        for (size_t j = (size_t)(start - all); j < survey->count && all[j].line == start->line; j++)
            all[j].is_summary = true;
    }
    map_release(&joint);
}

static void keep_channel(struct survey *survey, int channel)
{
    bool exists = survey->has_channel[channel] || survey_channel_count(survey) == 0;
    size_t kept = 0;
    for (size_t i = 0; exists && i < survey->count; i++)
        if (survey->measurements[i].channel == channel ||
            survey->measurements[i].channel == EVERY_CHANNEL)
            survey->measurements[kept++] = survey->measurements[i];
    survey->count = kept;
    for (int other = 0; other <= CHANNEL_LIMIT; other++)
        survey->has_channel[other] = other == channel;
}

static int by_time(const void *a, const void *b)
{
    time_us first = ((const struct link_measurement *)a)->at;
    time_us second = ((const struct link_measurement *)b)->at;
    return (first > second) - (first < second);
}

static void assign_slots(const struct survey *survey, struct slots *slots)
{
    slots->count = 0;
    for (int channel = 0; channel <= CHANNEL_LIMIT; channel++) {
        slots->of_channel[channel] = slots->count;
        slots->count += survey->has_channel[channel];
        slots->first_round_ends[channel] = TIME_NEVER;
    }
    slots->count = MAX(slots->count, 1);
}

static bool concerns(const struct link_measurement *measurement, const struct slots *slots,
                     size_t slot)
{
    return !measurement->is_summary && (measurement->channel == EVERY_CHANNEL ||
                                        slots->of_channel[measurement->channel] == slot);
}

static void note_rounds(const struct link_measurement *measurement, struct slots *slots)
{
    for (size_t slot = 0; slot < slots->count; slot++) {
        struct channel_state *state = &measurement->pair->channels[slot];
        if (!concerns(measurement, slots, slot))
            continue;
        if (!state->is_measured)
            *state = (struct channel_state){.is_measured = true, .first_at = measurement->at};
        if (measurement->at > state->first_at)
            slots->first_round_ends[slot] = MIN(slots->first_round_ends[slot], measurement->at);
    }
}

/* Records the measurement on those of its channels for which it is, or is not, of the first round.
 * Returns whether there were any. */
static bool record(const struct link_measurement *measurement, const struct slots *slots,
                   bool first_round)
{
    bool any = false;
    for (size_t slot = 0; slot < slots->count; slot++) {
        if (concerns(measurement, slots, slot) &&
            (measurement->at < slots->first_round_ends[slot]) == first_round) {
            measurement->pair->channels[slot].ratio = measurement->ratio;
            any = true;
        }
    }
    return any;
}

static void update_row(struct link_rows *links, const struct node_pair *pair, size_t channels)
{
    double sum = 0;
    for (size_t slot = 0; slot < channels; slot++)
        sum += pair->channels[slot].ratio;
    links->rows[pair->last_row].ratio = sum / (double)channels;
}

static void add_row(struct pool *pool, struct link_rows *links, struct node_pair *pair, time_us at,
                    struct origin origin)
{
    pair->last_row = links->count;
    APPEND(pool, links->rows, links->count, (struct link_row){at, pair->from, pair->to, 0, origin});
}

bool survey_make_rows(struct survey *survey, const char *path, int channel, struct link_rows *links,
                      struct error *error)
{
    mark_summaries(survey);
    if (channel != EVERY_CHANNEL)
        keep_channel(survey, channel);
    if (survey->count == 0)
        return refuse_at(error, ((struct origin){path}), "there are no links%s",
                         channel == EVERY_CHANNEL ? "" : " on that radio.channel");
    struct link_measurement *all = survey->measurements;
    stable_sort(all, survey->count, sizeof *all, by_time);
    struct slots slots;
    assign_slots(survey, &slots);

    for (size_t i = 0; i < survey->count; i++) {
        if (!all[i].pair->channels) {
            all[i].pair->channels = NEW_ARRAY(survey->pool, struct channel_state, slots.count);
            add_row(survey->pool, links, all[i].pair, 0, (struct origin){path, all[i].line});
        }
        note_rounds(&all[i], &slots);
    }
    for (size_t i = 0; i < survey->count; i++)
        if (record(&all[i], &slots, true))
            update_row(links, all[i].pair, slots.count);
    for (size_t i = 0; i < survey->count; i++) {
        time_us at = all[i].at - all[0].at;
        if (!record(&all[i], &slots, false))
            continue;
        if (links->rows[all[i].pair->last_row].at != at)
            add_row(survey->pool, links, all[i].pair, at, (struct origin){path, all[i].line});
        update_row(links, all[i].pair, slots.count);
    }
    pool_free(all);
    return true;
}
