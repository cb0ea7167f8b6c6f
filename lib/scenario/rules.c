#include "lib/scenario/rules.h"

#include "lib/scenario/override.h"
#include "lib/wire/briefing.h"

#include <stdio.h>
#include <string.h>

bool rule_one_of(struct value *section, const char *path, const char *const names[], bool needed,
                 struct error *error)
{
    char listed[128] = "";
    bool overridden = false;
    for (size_t i = 0; names[i]; i++) {
        const struct value *value = value_find(section, names[i]);
        overridden |= value && is_override(value);
        size_t used = strlen(listed);
        snprintf(listed + used, sizeof listed - used, "%s%s",
                 i == 0         ? ""
                 : names[i + 1] ? ", "
                                : " or ",
                 names[i]);
    }

    const char *found = NULL;
    for (size_t i = 0; names[i]; i++) {
        const struct value *value = value_find(section, names[i]);
        if (value && overridden && !is_override(value))
            value_remove(section, names[i]);
        else if (value && found)
            return refuse_at(error, value->origin, "%s has both %s and %s; give only one of %s",
                             path, found, names[i], listed);
        else if (value)
            found = names[i];
    }
    if (!found && needed)
        return refuse_at(error, section->origin, "%s needs one of %s", path, listed);
    return true;
}

static void set_default(struct pool *pool, struct value *section, const char *name,
                        struct value *value)
{
    if (!value_find(section, name))
        value_set(pool, section, name, value)->origin = section->origin;
}

static bool check_field(struct pool *pool, struct value *field, struct error *error)
{
    if (value_is(field, "layout", "grid") &&
        value_whole(field, "cols") * value_whole(field, "rows") > NODE_LIMIT)
        return refuse_at(error, value_find(field, "cols")->origin,
                         "field: cols × rows is more than the limit of %d nodes", NODE_LIMIT);
    if (!value_find(field, "width"))
        return true;

    double width = value_number(field, "width");
    set_default(pool, field, "height", value_new_number(pool, width));
    if (!value_find(field, "density"))
        set_default(pool, field, "nodes", value_new_whole(pool, 100));
    if (value_number_or(field, "sigma", 0) > 100 * fmin(width, value_number(field, "height")))
        return refuse_at(error, value_find(field, "sigma")->origin,
                         "field.sigma is over 100 times the field; use the uniform layout");
    return rule_one_of(field, "field", NAMES("nodes", "density"), true, error);
}

static bool check_radio(struct pool *pool, struct value *radio, struct error *error)
{
    if (value_is(radio, "model", "ideal"))
        return true;
    double range = value_number(radio, "range");
    set_default(pool, radio, "interference_range", value_new_number(pool, range));
    const struct value *interference = value_find(radio, "interference_range");
    if (interference->number < range)
        return refuse_at(error, interference->origin,
                         "radio.interference_range is %g, less than radio.range, which is %g",
                         interference->number, range);
    return true;
}

static bool check_memory(struct pool *pool, struct value *memory, struct error *error)
{
    if (!value_find(memory, "bytes"))
        set_default(pool, memory, "items", value_new_whole(pool, 100));
    return rule_one_of(memory, "memory", NAMES("items", "bytes"), true, error);
}

/* Refuses `name` in an application that lacks the key that it qualifies. */
static bool goes_with(struct value *app, const char *path, const char *name, const char *with,
                      bool displaced, struct error *error)
{
    const struct value *value = value_find(app, name);
    if (!value || value_find(app, with))
        return true;
    value_remove(app, name);
    return displaced || refuse_at(error, value->origin, "%s.%s goes with %s", path, name, with);
}

static bool check_rhythm(struct pool *pool, struct value *app, const char *path,
                         struct error *error)
{
    size_t keys = app->count;
    if (!rule_one_of(app, path, NAMES("period", "mean_period", "probability"), false, error))
        return false;
    bool displaced = app->count < keys;

    if (value_find(app, "probability")) {
        set_default(pool, app, "tick", value_new_time(pool, SECOND));
    } else if (!value_find(app, "mean_period")) {
        struct value *range = value_new(pool, VALUE_LIST);
        value_append(pool, range, value_append(pool, range, value_new_time(pool, SECOND)));
        set_default(pool, app, "period", range);
    }
    if (!goes_with(app, path, "tick", "probability", displaced, error) ||
        !goes_with(app, path, "step", "period", displaced, error))
        return false;

    const struct value *step = value_find(app, "step");
    const struct value *range = value_find(app, "period");
    if (step && value_at(range, 1)->whole / step->whole * step->whole < value_at(range, 0)->whole)
        return refuse_at(error, step->origin, "%s: no multiple of step lies within period", path);
    return true;
}

static bool check_apps(struct pool *pool, const struct value *apps, struct error *error)
{
    if (value_count(apps) > APP_LIMIT)
        return refuse_at(error, apps->origin, "apps: there can be at most %d", APP_LIMIT);
    for (size_t i = 0; i < value_count(apps); i++) {
        struct value *app = value_at(apps, i);
        const char *path = pool_printf(pool, "apps[%zu]", i);
        set_default(pool, app, "name", value_new_text(pool, pool_printf(pool, "app%zu", i + 1)));
        const struct value *name = value_find(app, "name");
        for (size_t j = 0; j < i; j++)
            if (value_is(value_at(apps, j), "name", name->text))
                return refuse_at(error, name->origin, "%s.name: apps[%zu] is called \"%s\" too",
                                 path, j, name->text);
        if (value_time_or(app, "stop", TIME_NEVER) <= value_time(app, "start"))
            return refuse_at(error, value_find(app, "stop")->origin,
                             "%s.stop must come after its start", path);
        if (!rule_one_of(app, path, NAMES("nodes", "producers"), false, error) ||
            !check_rhythm(pool, app, path, error))
            return false;
    }
    return true;
}

static bool check_faults(const struct resolver *resolver, const struct value *scenario,
                         struct error *error)
{
    struct pool *pool = resolver->pool;
    const struct value *faults = value_find(scenario, "faults");
    for (size_t i = 0; i < value_count(faults); i++) {
        struct value *fault = value_at(faults, i);
        const char *path = pool_printf(pool, "faults[%zu]", i);
        if (!rule_one_of(fault, path, NAMES("bomb", "kill", "share"), true, error))
            return false;
        struct value *bomb = value_find(fault, "bomb");
        if (bomb && !rule_one_of(bomb, pool_printf(pool, "%s.bomb", path), NAMES("side", "radius"),
                                 true, error))
            return false;
        if (value_time(fault, "at") > value_time(scenario, "duration"))
            resolver_warn(resolver, fault->origin,
                          pool_printf(pool, "%s comes after the end of the run", path));
    }
    return true;
}

/* The least of 1, 2, 5, 10, 20, ... ms that gives at most 200 points. */
static time_us default_sample(time_us duration)
{
    for (time_us decade = MILLISECOND;; decade *= 10)
        for (time_us factor = 1; factor <= 5; factor += factor * 3 / 2)
            if (200 * factor * decade >= duration)
                return factor * decade;
}

static bool check_results(struct pool *pool, struct value *results, time_us duration,
                          struct error *error)
{
    enum { POINT_LIMIT = 1000000 };
    set_default(pool, results, "sample", value_new_time(pool, default_sample(duration)));
    const struct value *sample = value_find(results, "sample");
    if (duration / sample->whole > POINT_LIMIT)
        return refuse_at(error, sample->origin, "results.sample gives more than %d points",
                         POINT_LIMIT);
    return true;
}

bool rules_apply(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    return check_field(pool, value_find(scenario, "field"), error) &&
           check_radio(pool, value_find(scenario, "radio"), error) &&
           check_memory(pool, value_find(scenario, "memory"), error) &&
           check_apps(pool, value_find(scenario, "apps"), error) &&
           check_faults(resolver, scenario, error) &&
           check_results(pool, value_find(scenario, "results"), value_time(scenario, "duration"),
                         error);
}
