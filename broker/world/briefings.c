#include "broker/world/briefings.h"

#include "broker/world/classes.h"
#include "broker/world/oracle.h"
#include "lib/base/random.h"

/* Copies the settings, replacing each reference to a node, by id or label, with its address. */
static struct value *with_addresses(struct pool *pool, const struct field *field,
                                    const struct value *value)
{
    if (value->names_node)
        return value_new_whole(pool, field_find(field, value)->address);
    if (value->count == 0)
        return (struct value *)value;
    struct value *copy = value_new(pool, value->kind);
    copy->vocabulary = value->vocabulary;
    for (size_t i = 0; i < value->count; i++)
        APPEND(pool, copy->members, copy->count,
               (struct member){value->members[i].name,
                               with_addresses(pool, field, value_at(value, i))});
    return copy;
}

static const struct value *shared_settings(struct pool *pool, const struct plan *plan)
{
    static const char *const sections[] = {"memory",  "phenomena", "apps",   "network",
                                           "storage", "collect",   "traffic"};
    struct value *shared = value_new(pool, VALUE_MAP);
    struct buffer vocabulary = {.pool = pool};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        buffer_printf(&vocabulary, " %s ", sections[i]);
        const struct value *section = value_find(plan->scenario.settings, sections[i]);
        if (section)
            value_set(pool, shared, sections[i], with_addresses(pool, &plan->field, section));
    }
    shared->vocabulary = buffer_text(&vocabulary);

    /* A node is told whether it is a producer, but not which other nodes are. */
    const struct value *apps = value_find(shared, "apps");
    for (size_t i = 0; i < value_count(apps); i++)
        value_remove(value_at(apps, i), "nodes");
    return shared;
}

static struct value *copy_map(struct pool *pool, const struct value *map)
{
    struct value *copy = value_new(pool, VALUE_MAP);
    copy->vocabulary = map->vocabulary;
    for (size_t i = 0; i < map->count; i++)
        APPEND(pool, copy->members, copy->count, map->members[i]);
    return copy;
}

/* The nodes of a class find its memory in place of the scenario's. */
static void give_class_memory(struct pool *pool, struct plan *plan, const struct value *shared,
                              const struct value *class)
{
    const struct value *own = value_find(class, "memory");
    struct value *settings = copy_map(pool, shared);
    struct value *memory =
        value_set(pool, settings, "memory", copy_map(pool, value_find(shared, "memory")));
    for (size_t i = 0; i < value_count(own); i++)
        value_set(pool, memory, own->members[i].name, value_at(own, i));
    for (size_t i = 0; i < plan->field.count; i++)
        if (plan->field.sites[i].class == class)
            plan->briefings[i].settings = settings;
}

static bool choose_producers(struct pool *pool, struct plan *plan, size_t index,
                             struct error *error)
{
    const struct field *field = &plan->field;
    const struct value *app = value_at(value_find(plan->scenario.settings, "apps"), index);
    uint32_t bit = (uint32_t)1 << index;

    const struct value *listed = value_find(app, "nodes");
    for (size_t i = 0; i < value_count(listed); i++)
        plan->briefings[site_index(field, field_find(field, value_at(listed, i)))].produces |= bit;
    if (listed)
        return true;

    uint32_t *candidates = NEW_ARRAY(pool, uint32_t, field->count);
    size_t sensors = 0;
    for (uint32_t i = 0; i < field->count; i++)
        if (field->sites[i].role == ROLE_SENSOR &&
            site_is_in_class(&field->sites[i], value_find(app, "class")))
            candidates[sensors++] = i;
    size_t wanted = (size_t)value_whole_or(app, "producers", (int64_t)sensors);
    if (wanted > sensors)
        return refuse_at(error, value_find(app, "producers")->origin,
                         "apps[%zu].producers is %zu, but the %s has only %zu sensors", index,
                         wanted, value_find(app, "class") ? "class" : "field", sensors);
    struct random random = random_stream(plan->seed, index, "producers");
    random_pick(&random, candidates, sensors, wanted);
    for (size_t i = 0; i < wanted; i++)
        plan->briefings[candidates[i]].produces |= bit;
    pool_free(candidates);
    return true;
}

bool briefings_write(struct pool *pool, struct plan *plan, struct error *error)
{
    const struct field *field = &plan->field;
    const struct value *settings = shared_settings(pool, plan);
    plan->briefings = NEW_ARRAY(pool, struct briefing, field->count);
    for (size_t i = 0; i < field->count; i++)
        plan->briefings[i] = (struct briefing){
            .id = field->sites[i].address,
            .role = field->sites[i].role,
            .seed = plan->seed,
            .position = field->sites[i].position,
            .route = field->sites[i].route,
            .field = field->area,
            .settings = settings,
            .scheme = plan->scheme,
        };
    const struct value *classes = value_find(plan->scenario.settings, "classes");
    for (size_t i = 0; i < value_count(classes); i++)
        give_class_memory(pool, plan, settings, value_at(classes, i));

    for (size_t i = 0; i < value_count(value_find(settings, "apps")); i++)
        if (!choose_producers(pool, plan, i, error))
            return false;
    oracle_brief(pool, plan);
    return true;
}
