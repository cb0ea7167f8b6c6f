#include "broker/world/protocols.h"

#include "node/storage/scheme.h"

bool protocols_prepare(struct pool *pool, struct plan *plan, struct error *error)
{
    struct value *settings = plan->scenario.settings;
    const struct scheme *scheme = scheme_named(value_text(settings, "storage.scheme"));
    return !scheme->check || scheme->check(pool, settings, plan->field.area, error);
}
