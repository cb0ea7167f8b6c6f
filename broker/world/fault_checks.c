#include "broker/world/fault_checks.h"

#include "broker/world/faults.h"
#include "lib/settings/resolve.h"

bool refuse_restart_of_mule(const struct field *field, const struct value *names,
                            struct error *error)
{
    for (size_t i = 0; i < value_count(names); i++) {
        const struct site *site = field_find(field, value_at(names, i));
        if (site->role == ROLE_MULE)
            return refuse_at(error, value_at(names, i)->origin,
                             "node %lld is a mule, and a mule cannot start again",
                             (long long)site->id);
    }
    return true;
}

static bool is_drawn(const struct value *shape, const char *coordinate)
{
    return value_find(shape, coordinate)->kind == VALUE_TEXT;
}

/* A node that moves while the fault lasts might come into it, and a mule might be anywhere. A
 * coordinate that is drawn might be the node's own. */
static bool could_be_hit(const struct site *site, const struct value *shape, struct region region,
                         time_us from, time_us until)
{
    if (site->role == ROLE_MULE || (site->route.count > 0 && until > from))
        return true;
    struct motion motion = motion_start(site->position, site->route);
    struct point position = motion_position(&motion, from);
    region.centre.x = is_drawn(shape, "x") ? position.x : region.centre.x;
    region.centre.y = is_drawn(shape, "y") ? position.y : region.centre.y;
    return site->arrives_at <= until && from < site->leaves_at && in_region(region, position);
}

static bool has_node_in_region(const struct plan *plan, const struct value *fault,
                               const struct value *shape)
{
    time_us at = value_time(fault, "at");
    bool lasts = value_find(fault, "every") || !value_find(fault, "bomb");
    time_us until = lasts ? fault_end(plan, fault) : at;
    struct region region = fault_region(plan, fault, 0);
    if (value_find(fault, "fire"))
        region.size = fmin(region.size, value_number(shape, "speed") * to_seconds(until - at));
    for (size_t i = 0; i < plan->field.count; i++)
        if (could_be_hit(&plan->field.sites[i], shape, region, at, until))
            return true;
    return false;
}

/* Why the fault can hit nobody, or NULL. A size or a share of 0 is taken to be meant, as the first
 * step of a sweep. */
static const char *why_harmless(struct pool *pool, const struct plan *plan,
                                const struct value *fault)
{
    const struct field *field = &plan->field;
    const struct value *churn = value_find(fault, "churn");
    for (size_t i = 0; churn && i < field->count; i++)
        if (churn_affects(field, churn, &field->sites[i]) &&
            field->sites[i].starts_at < fault_end(plan, fault))
            return NULL;
    if (churn)
        return "every sensor of its class is spared, or starts after it ends";
    if (value_find(fault, "kill") && value_count(value_find(fault, "kill")) == 0)
        return "its list is empty";

    static const char *const shapes[] = {"bomb", "fire", "jam"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const struct value *shape = value_find(fault, shapes[i]);
        if (shape && fault_region(plan, fault, 0).size > 0 &&
            !has_node_in_region(plan, fault, shape))
            return pool_printf(pool, "it reaches no node. The field is %g m by %g m, from (%g, %g)",
                               field->area.width, field->area.height, field->area.x, field->area.y);
    }
    return NULL;
}

bool faults_check_victims(struct pool *pool, const struct plan *plan, struct error *error)
{
    const struct value *faults = value_find(plan->scenario.settings, "faults");
    for (size_t i = 0; i < value_count(faults); i++) {
        const struct value *fault = value_at(faults, i);
        if (value_find(fault, "down_for") &&
            !refuse_restart_of_mule(&plan->field, value_find(fault, "kill"), error))
            return false;
        const char *why =
            value_time(fault, "at") <= plan->duration ? why_harmless(pool, plan, fault) : NULL;
        if (why)
            resolver_warn(&(struct resolver){.pool = pool, .warnings = plan->scenario.warnings},
                          fault->origin,
                          pool_printf(pool, "faults[%zu] can hit nobody: %s", i, why));
    }
    return true;
}
