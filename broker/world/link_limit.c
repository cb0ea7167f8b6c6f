#include "broker/world/link_limit.h"

#include "broker/world/coverage.h"
#include "radio-model/pair_count.h"

enum { MOMENTS = 64 };

static bool refuse_links(const struct scenario *scenario, uint64_t links, double reach, time_us at,
                         struct error *error)
{
    const struct value *settings = value_find(scenario->settings, "field");
    struct pool *pool = scenario->sources->pool;
    const char *remedy =
        value_is(scenario->settings, "radio.model", "path-loss")
            ? pool_printf(
                  pool, "lower the power or raise radio.cutoff_dbm, since signals carry for %.4g m",
                  reach)
            : pool_printf(pool, "lower radio.%s from %g m",
                          reach > value_number(scenario->settings, "radio.range")
                              ? "interference_range"
                              : "range",
                          reach);
    return refuse_at(
        error, settings->origin,
        "the field has %llu links%s, and the limit is %d; spread the nodes out, or %s",
        (unsigned long long)links,
        at > 0 ? pool_printf(pool, " when its nodes have moved for %.9g s", to_seconds(at)) : "",
        LINK_LIMIT, remedy);
}

bool link_limit_check(const struct scenario *scenario, const struct field *field,
                      struct error *error)
{
    size_t count = field->count;
    if (field->link_count > 0 || (uint64_t)count * (count - 1) / 2 <= LINK_LIMIT)
        return true;

    struct pool *scratch = pool_create();
    struct motion *motions = NEW_ARRAY(scratch, struct motion, count);
    struct point *positions = NEW_ARRAY(scratch, struct point, count);
    bool moves = false;
    for (size_t i = 0; i < count; i++) {
        motions[i] = motion_start(field->sites[i].position, field->sites[i].route);
        moves |= field->sites[i].route.count > 0;
    }

    struct coverage coverage = field_coverage(scratch, scenario->settings, field);
    double reach = coverage_reach(&coverage, count);
    time_us duration = value_time(scenario->settings, "duration");
    bool fits = true;
    for (int moment = 0; fits && moment <= (moves ? MOMENTS : 0); moment++) {
        time_us at = duration * moment / MOMENTS;
        for (size_t i = 0; i < count; i++)
            positions[i] = motion_position(&motions[i], at);
        if (pair_count_bound(positions, count, reach) <= LINK_LIMIT)
            continue;
        uint64_t links = pair_count(positions, count, reach);
        fits = links <= LINK_LIMIT || refuse_links(scenario, links, reach, at, error);
    }
    pool_destroy(scratch);
    return fits;
}
