#include "broker/world/faults.h"

#include "broker/world/classes.h"
#include "lib/base/buffer.h"
#include "lib/base/parse.h"
#include "lib/base/random.h"

static double place_along(const struct value *coordinate, double drawn)
{
    return coordinate->kind == VALUE_TEXT ? drawn : coordinate->number;
}

struct region fault_region(const struct plan *plan, const struct value *settings, uint64_t number)
{
    const struct value *shape = value_find(settings, "bomb");
    shape = shape ? shape : value_find(settings, "fire");
    shape = shape ? shape : value_find(settings, "jam");
    struct area field = plan->field.area;
    struct random random = random_stream(plan->seed, number, "fault centre");
    double x = field.x + field.width * random_unit(&random);
    double y = field.y + field.height * random_unit(&random);
    bool square = value_find(settings, "bomb.side");
    return (struct region){.centre = {place_along(value_find(shape, "x"), x),
                                      place_along(value_find(shape, "y"), y), 0},
                           .size = value_number_or(shape, square ? "side" : "radius", INFINITY),
                           .round = !square};
}

static const char *select_in_region(struct pool *pool, const struct field *field,
                                    struct region region, struct propagation *propagation,
                                    time_us now, bool *hit)
{
    for (uint32_t i = 0; i < field->count; i++)
        hit[i] = field->sites[i].arrives_at <= now &&
                 in_region(region, propagation_position(propagation, i, now));
    return pool_printf(pool, "bomb of %s %g m at (%g, %g)", region.round ? "radius" : "side",
                       region.size, region.centre.x, region.centre.y);
}

const char *describe_nodes(struct pool *pool, const struct field *field, const char *verb,
                           const struct value *names)
{
    enum { NAMED_LIMIT = 5 };
    struct buffer description = {.pool = pool};
    buffer_printf(&description, "%s", verb);
    for (size_t i = 0; i < MIN(names->count, NAMED_LIMIT); i++)
        buffer_printf(&description, "%s %lld", i ? "," : "",
                      (long long)field_find(field, value_at(names, i))->id);
    if (names->count > NAMED_LIMIT)
        buffer_printf(&description, " and %zu more", names->count - NAMED_LIMIT);
    return buffer_text(&description);
}

static const char *select_listed(struct pool *pool, const struct field *field,
                                 const struct value *names, bool *hit)
{
    for (size_t i = 0; i < names->count; i++)
        hit[site_index(field, field_find(field, value_at(names, i)))] = true;
    return describe_nodes(pool, field, "kill", names);
}

static const char *select_at_random(struct pool *pool, const struct plan *plan, double share,
                                    uint64_t number, const bool *alive, bool *hit)
{
    uint32_t *living = NEW_ARRAY(pool, uint32_t, plan->field.count);
    size_t count = 0;
    for (uint32_t i = 0; i < plan->field.count; i++)
        if (alive[i] && plan->field.sites[i].role == ROLE_SENSOR)
            living[count++] = i;

    /* Rounding at random makes the mean right, however small the share. */
    double exact = share * (double)count;
    struct random rounding = random_stream(plan->seed, number, "victim count");
    size_t wanted = (size_t)exact + random_chance(&rounding, exact - floor(exact));
    struct random random = random_stream(plan->seed, number, "victims");
    random_pick(&random, living, count, wanted);
    for (size_t i = 0; i < wanted; i++)
        hit[living[i]] = true;
    pool_free(living);
    return pool_printf(pool, "kill %g %% at random", 100 * share);
}

struct fault fault_select_victims(struct pool *pool, const struct plan *plan,
                                  const struct value *settings, uint64_t number, const bool *alive,
                                  struct propagation *propagation, time_us now)
{
    const struct field *field = &plan->field;
    bool *hit = NEW_ARRAY(pool, bool, field->count);
    struct fault fault = {.cause = "fault", .down_for = value_time_or(settings, "down_for", 0)};
    if (value_find(settings, "bomb")) {
        struct region region = fault_region(plan, settings, number);
        fault.cause = "bomb";
        fault.destroys_flash = true;
        fault.region = pool_copy(pool, &region, sizeof region);
        fault.description = select_in_region(pool, field, region, propagation, now, hit);
    } else if (value_find(settings, "kill")) {
        fault.description = select_listed(pool, field, value_find(settings, "kill"), hit);
    } else if (value_find(settings, "corrupt")) {
        fault.cause = "corrupt";
        fault.corrupt = value_number(settings, "corrupt");
        fault.description = pool_printf(pool, "corrupt %g %% of the copies", 100 * fault.corrupt);
    } else {
        fault.description =
            select_at_random(pool, plan, value_number(settings, "share"), number, alive, hit);
    }

    fault.description = describe_power_cut(pool, fault.description, fault.down_for);
    for (uint32_t i = 0; i < field->count; i++)
        if (hit[i])
            APPEND(pool, fault.victims, fault.count, i);
    pool_free(hit);
    return fault;
}

const char *describe_power_cut(struct pool *pool, const char *description, time_us down_for)
{
    return down_for ? pool_printf(pool, "%s, down for %.9g s", description, to_seconds(down_for))
                    : description;
}

bool churn_affects(const struct field *field, const struct value *churn, const struct site *site)
{
    const struct value *spared = value_find(churn, "spare");
    for (size_t i = 0; i < value_count(spared); i++)
        if (field_find(field, value_at(spared, i)) == site)
            return false;
    return site->role == ROLE_SENSOR && site_is_in_class(site, value_find(churn, "class"));
}

time_us fire_reaches(const struct value *settings, double metres)
{
    double travel_us = ceil(metres / value_number(settings, "fire.speed") * (double)SECOND);
    return value_time(settings, "at") + (time_us)fmin(travel_us, (double)TIME_LIMIT);
}

time_us fault_end(const struct plan *plan, const struct value *settings)
{
    time_us end = MIN(value_time_or(settings, "until", TIME_NEVER), plan->duration);
    if (value_find(settings, "fire.radius"))
        end = MIN(end, fire_reaches(settings, value_number(settings, "fire.radius")));
    return end;
}

void jammers_place(struct pool *pool, struct plan *plan)
{
    const struct value *faults = value_find(plan->scenario.settings, "faults");
    struct jammer *jammers = NULL;
    size_t count = 0;
    for (size_t i = 0; i < value_count(faults); i++) {
        const struct value *fault = value_at(faults, i);
        if (value_find(fault, "jam"))
            APPEND(pool, jammers, count,
                   (struct jammer){fault_region(plan, fault, i), value_time(fault, "at"),
                                   value_time_or(fault, "until", TIME_NEVER)});
    }
    plan->field.propagation.jammers = jammers;
    plan->field.propagation.jammer_count = count;
}
