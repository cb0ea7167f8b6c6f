/* The `phenomena` section. */
#include "lib/scenario/schema.h"

static const struct key destination_keys[] = {
    {"x", COORDINATE, .required = true, .help = "The x coordinate of the destination."},
    {"y", COORDINATE, .required = true, .help = "The y coordinate of the destination."},
    {0},
};

static const struct key source_keys[] = {
    {"x", COORDINATE, .required = true, .help = "The x coordinate at which the source starts."},
    {"y", COORDINATE, .required = true, .help = "The y coordinate at which the source starts."},
    {"peak", QUANTITY, .required = true,
     .help = "What the source adds to the value at its own place. At a distance d it adds "
             "peak × exp(−d² ÷ 2 sigma²)."},
    {"sigma", LENGTH, .required = true,
     .help = "The distance at which the source still adds 61 % of its peak."},
    {"start", KEY_TIME, .fallback = "0s", .help = "The time at which the source appears."},
    {"stop", KEY_TIME, .help = "The time at which the source vanishes."},
    {"to", KEY_SECTION, .keys = destination_keys,
     .help = "From its start, the source moves straight to this place, and stays there."},
    {"speed", SPEED, .help = "The speed of that move, in m/s."},
    {"spread", SPEED,
     .help = "Makes the source a disk whose radius grows at this speed, in m/s, as a fire's does. "
             "The distance d is then measured from its edge."},
    {"radius", LENGTH, .help = "The radius at which that disk stops growing."},
    {0},
};

const struct key phenomenon_keys[] = {
    {"name", KEY_TEXT, .required = true, .help = "The name by which applications sense it."},
    {"base", QUANTITY, .fallback = "0", .help = "The value far from every source."},
    {"noise", KEY_NUMBER, .max = 1e30,
     .help = "Adds an error to each sample, drawn from a normal distribution with this standard "
             "deviation."},
    {"sources", KEY_SECTION, SHAPE_LIST, .keys = source_keys,
     .help = "Lists the sources, each of which adds to the value around it."},
    {0},
};

static bool check_source(const struct value *source, const char *path, struct error *error)
{
    return rule_comes_after(source, path, "stop", "start", error) &&
           rule_goes_with(source, path, "to", "speed", error) &&
           rule_goes_with(source, path, "speed", "to", error) &&
           rule_goes_with(source, path, "radius", "spread", error);
}

bool phenomena_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    const struct value *phenomena = value_find(scenario, "phenomena");
    for (size_t i = 0; i < value_count(phenomena); i++) {
        const struct value *sources = value_find(value_at(phenomena, i), "sources");
        for (size_t j = 0; j < value_count(sources); j++)
            if (!check_source(value_at(sources, j),
                              pool_printf(resolver->pool, "phenomena[%zu].sources[%zu]", i, j),
                              error))
                return false;
    }
    return rule_names_differ(phenomena, "phenomena", error);
}
