/* Turns measurements of links on several channels into one delivery ratio for each link and time.
 *
 * A link's ratio is the mean over all the survey's channels, or its ratio on the chosen one. On a
 * channel where it has not been heard, it delivers nothing.
 *
 * A survey goes over the links in rounds, so they cannot all be measured at time 0. A channel's
 * first round ends when some link is measured on it again. What that round found holds from time 0,
 * and each later measurement from its own time.
 */
#pragma once

#include "lib/base/map.h"
#include "lib/import/links.h"

struct link_measurement {
    time_us at;
    int line;
    int channel; /* or EVERY_CHANNEL */
    double ratio;
    bool is_joint;          /* its row gives one ratio for several channels */
    bool is_summary;        /* set by survey_make_rows: other rows give those channels one by one */
    struct node_pair *pair; /* set by survey_add */
};

/* Start one as `{.pool = pool, .pairs.pool = pool}`. */
struct survey {
    struct pool *pool;
    bool has_channel[CHANNEL_LIMIT + 1]; /* it was measured, or the file says so */
    struct map pairs;
    struct link_measurement *measurements; /* in file order */
    size_t count;
};

/* It copies the names. */
void survey_add(struct survey *survey, const char *from, const char *to,
                struct link_measurement measurement);

size_t survey_channel_count(const struct survey *survey);

/* Each link's rows are in time order, from time 0, which is the earliest measurement's. It refuses
 * a channel with no links. The survey cannot be used again. */
bool survey_make_rows(struct survey *survey, const char *path, int channel, struct link_rows *links,
                      struct error *error);
