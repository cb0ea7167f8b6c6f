#include "broker/world/mules.h"

#include "lib/base/hash.h"
#include "lib/settings/rules.h"
#include "node/collect/mule/mule.h"

bool mules_next(const struct value *scenario, struct mule_iterator *iterator)
{
    if (iterator->settings && (int64_t)++iterator->share < value_whole(iterator->settings, "mules"))
        return true;
    const struct value *entries = value_find(scenario, "collect");
    for (size_t i = iterator->settings ? iterator->entry + 1 : 0; i < value_count(entries); i++) {
        if (value_is(value_at(entries, i), "kind", "mule")) {
            *iterator = (struct mule_iterator){i, 0, value_at(entries, i)};
            return true;
        }
    }
    return false;
}

static bool check_entry(struct pool *pool, const struct field *field,
                        const struct mule_iterator *iterator, struct error *error)
{
    struct value *entry = (struct value *)iterator->settings;
    bool has_waypoints = value_count(value_find(entry, "waypoints")) > 0;
    set_default(pool, entry, "path", value_new_text(pool, has_waypoints ? "waypoints" : "tour"));
    if (has_waypoints != value_is(entry, "path", "waypoints"))
        return refuse_at(error, value_find(entry, "path")->origin,
                         "collect[%zu]: `path: waypoints` and a list of `waypoints` go together",
                         iterator->entry);
    if (field->link_count > 0)
        return refuse_at(error, entry->origin,
                         "collect[%zu]: a mule reaches sensors by coming near them, which means "
                         "nothing where links are listed one by one; give the nodes positions, and "
                         "use radio.model: unit-disk, or path-loss without a `path`",
                         iterator->entry);
    if (field->count >= NODE_LIMIT)
        return refuse_at(error, entry->origin,
                         "collect[%zu]: there can be at most %d nodes, mules included",
                         iterator->entry, NODE_LIMIT);
    return true;
}

bool mules_place(struct pool *pool, const struct scenario *scenario, struct field *field,
                 int64_t last_id, struct error *error)
{
    for (struct mule_iterator iterator = {0}; mules_next(scenario->settings, &iterator);) {
        if (!check_entry(pool, field, &iterator, error))
            return false;
        if (last_id == INT64_MAX)
            return refuse_at(error, iterator.settings->origin,
                             "collect[%zu]: no id is left for a mule above the sensors'",
                             iterator.entry);
        const struct value *base = value_find(iterator.settings, "base");
        struct site site = {
            .id = ++last_id,
            .label = pool_printf(pool, "mule%zu", field->count - field->deployed + 1),
            .position = base ? point_of(base) : (struct point){field->area.x, field->area.y, 0},
            .role = ROLE_MULE,
            .leaves_at = TIME_NEVER,
        };
        uint64_t name = hash_text(site.label, 0);
        if (map_get(&field->by_label, name))
            site.label = NULL; /* a sensor already has that label */
        else
            map_put(&field->by_label, name, pool_copy(pool, &site.id, sizeof site.id));
        field->sites = pool_resize(pool, field->sites, (field->count + 1) * sizeof site);
        field->sites[field->count++] = site;
    }
    return true;
}
