#include "broker/world/protocols.h"

#include "lib/scenario/resolve.h"
#include "node/storage/coding.h"
#include "node/storage/scheme.h"

static const struct scheme *scheme_of(const struct plan *plan)
{
    return scheme_named(value_text(plan->scenario.settings, "storage.scheme"));
}

unsigned protocols_needs(const struct plan *plan)
{
    return scheme_of(plan)->needs ? scheme_of(plan)->needs(plan->scenario.settings) : 0;
}

static struct value *name_first_node(struct pool *pool, const struct field *field)
{
    const struct site *first = &field->sites[0];
    struct value *name =
        first->label ? value_new_text(pool, first->label) : value_new_whole(pool, first->id);
    name->names_node = true;
    return name;
}

static void name_askers(struct pool *pool, const struct plan *plan)
{
    const struct value *entries = value_find(plan->scenario.settings, "collect");
    for (size_t i = 0; i < value_count(entries); i++) {
        struct value *entry = value_at(entries, i);
        if (value_is(entry, "kind", "query") && !value_find(entry, "from") &&
            !value_find(entry, "own"))
            value_append(pool, value_set(pool, entry, "from", value_new(pool, VALUE_LIST)),
                         name_first_node(pool, &plan->field));
    }
}

bool protocols_prepare(struct pool *pool, struct plan *plan, struct error *error)
{
    struct value *settings = plan->scenario.settings;
    struct field *field = &plan->field;
    const struct scheme *scheme = scheme_of(plan);
    const struct value *coding = value_find(settings, "storage.coding");
    if (coding && !coding_check(pool, settings, error))
        return false;
    if (coding && !scheme->takes_coding) {
        resolver_warn(
            &(struct resolver){pool, .warnings = plan->scenario.warnings}, coding->origin,
            pool_printf(pool, "storage.coding has no effect with scheme: %s", scheme->about.name));
        value_remove(value_find(settings, "storage"), "coding");
    }
    if (scheme->check && !scheme->check(pool, settings, field->area, error))
        return false;

    unsigned needs = protocols_needs(plan);
    struct value *network = value_find(settings, "network");
    if (needs & (NEEDS_ROOT | NEEDS_SINK) && !value_find(network, "root"))
        value_set(pool, network, "root", name_first_node(pool, field));
    if (needs & NEEDS_SINK)
        field->sites[site_index(field, field_find(field, value_find(network, "root")))].role =
            ROLE_SINK;
    name_askers(pool, plan);
    return true;
}
