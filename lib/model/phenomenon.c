#include "lib/model/phenomenon.h"

#include "lib/base/portable_math.h"

static struct phenomenon_source read_source(const struct value *settings)
{
    struct point from = {value_number(settings, "x"), value_number(settings, "y"), 0};
    struct point to = {value_number_or(settings, "to.x", from.x),
                       value_number_or(settings, "to.y", from.y), 0};
    return (struct phenomenon_source){.path = leg_towards(value_time(settings, "start"), from, to,
                                                          value_number_or(settings, "speed", 0)),
                                      .stop = value_time_or(settings, "stop", TIME_NEVER),
                                      .peak = value_number(settings, "peak"),
                                      .sigma = value_number(settings, "sigma"),
                                      .spread = value_number_or(settings, "spread", 0),
                                      .radius = value_number_or(settings, "radius", INFINITY)};
}

struct phenomenon phenomenon_read(struct pool *pool, const struct value *settings)
{
    const struct value *sources = value_find(settings, "sources");
    struct phenomenon phenomenon = {.base = value_number(settings, "base"),
                                    .noise = value_number_or(settings, "noise", 0)};
    for (size_t i = 0; i < value_count(sources); i++)
        APPEND(pool, phenomenon.sources, phenomenon.source_count,
               read_source(value_at(sources, i)));
    return phenomenon;
}

double phenomenon_value(const struct phenomenon *phenomenon, struct point place, time_us now)
{
    double value = phenomenon->base;
    for (size_t i = 0; i < phenomenon->source_count; i++) {
        const struct phenomenon_source *source = &phenomenon->sources[i];
        if (now < source->path.at || now >= source->stop)
            continue;
        double edge = fmin(source->spread * to_seconds(now - source->path.at), source->radius);
        double sigmas = fmax(ground_distance(place, leg_position(&source->path, now)) - edge, 0) /
                        source->sigma;
        value += source->peak * portable_exp(-sigmas * sigmas / 2);
    }
    return value;
}
