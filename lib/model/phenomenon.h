/* The value of one of a scenario's `phenomena` at any place and time. */
#pragma once

#include "lib/base/motion.h"
#include "lib/base/value.h"

struct phenomenon_source {
    struct leg path;
    time_us stop;
    double peak, sigma;
    double spread, radius; /* of the disk that it grows into: in m/s, and the largest */
};

struct phenomenon {
    double base, noise;
    struct phenomenon_source *sources;
    size_t source_count;
};

struct phenomenon phenomenon_read(struct pool *pool, const struct value *settings);

/* Without the noise, which belongs to each sample. Heights do not count. */
double phenomenon_value(const struct phenomenon *phenomenon, struct point place, time_us now);
