/* The `classes` section. */
#include "lib/model/link_budget.h"
#include "lib/scenario/schema.h"

static const struct key class_memory_keys[] = {
    {"items", KEY_WHOLE, .max = 1e9, .help = "Replaces `memory.items` for these nodes."},
    {"bytes", KEY_WHOLE, .max = 4e9, .help = "Replaces `memory.bytes` for these nodes."},
    {"when_full", KEY_CHOICE, .choices = full_policies,
     .help = "Replaces `memory.when_full` for these nodes."},
    {"persistent", KEY_FLAG, .help = "Replaces `memory.persistent` for these nodes."},
    {0},
};

static const struct key class_energy_keys[] = {
    {"battery_j", KEY_NUMBER, .positive = true,
     .help = "The energy in these nodes' batteries, in joules."},
    {"battery_mah", KEY_NUMBER, .positive = true, .max = 1e9,
     .help = "Instead of `battery_j`, gives the battery's charge in mAh."},
    {"transmit_ma", KEY_NUMBER, .max = 1e4,
     .help = "The current of these nodes while they send, in mA."},
    {0},
};

static const struct key class_radio_keys[] = {
    {"range", LENGTH,
     .help = "How far the frames of these nodes carry. Their interference range changes in "
             "proportion. They hear no further than before, so some links work one way only."},
    {"power_dbm", POWER_DBM,
     .help = "Instead of `range`, gives the transmit power of these nodes, with `path-loss`."},
    {"energy", KEY_SECTION, .keys = class_energy_keys,
     .help = "Replaces settings of `radio.energy` for these nodes."},
    {0},
};

const struct key class_keys[] = {
    {"name", KEY_TEXT, .required = true, .help = "The class's name in the results."},
    {"nodes", KEY_NODE, SHAPE_LIST, .help = "The nodes that are in the class."},
    {"column", KEY_TEXT,
     .help = "Instead of `nodes`, names a column of the field's table, or a property in its "
             "GeoJSON. The class has the nodes for which that holds the class's name."},
    {"values", KEY_TEXT, SHAPE_LIST,
     .help = "What `column` holds for the nodes of the class, where that is not its name."},
    {"share", SHARE,
     .help = "Instead of `nodes`, puts this share of all the nodes in the class, to the nearest "
             "whole number. They are drawn at random from those that no other class has."},
    {"count", KEY_WHOLE, .max = NODE_LIMIT, .help = "Instead of `share`, draws this many nodes."},
    {"memory", KEY_SECTION, .keys = class_memory_keys,
     .help = "Gives these nodes another memory, in the same unit as the others'."},
    {"radio", KEY_SECTION, .keys = class_radio_keys,
     .help = "Gives these nodes another range, power or battery."},
    {"start", KEY_TIME,
     .help = "The time at which these nodes are switched on. Until then they use no energy."},
    {0},
};

/* Nodes tell each other how much room they have, so all must count it alike. */
static bool check_memory(const struct value *scenario, const struct value *class, const char *path,
                         struct error *error)
{
    bool counts_bytes = value_find(scenario, "memory.bytes");
    const char *unit = counts_bytes ? "bytes" : "items";
    const struct value *other = value_find(class, counts_bytes ? "memory.items" : "memory.bytes");
    return !other || refuse_at(error, other->origin,
                               "%s.memory must be given in %s, as `memory` is", path, unit);
}

static bool check_class(const struct resolver *resolver, const struct value *scenario,
                        struct value *class, const char *path, struct error *error)
{
    const struct value *column = value_find(class, "column");
    const struct value *range = value_find(class, "radio.range");
    const struct value *power = value_find(class, "radio.power_dbm");
    struct value *energy = value_find(class, "radio.energy");
    if (!rule_one_of(class, path, NAMES("nodes", "column", "share", "count"), true, error) ||
        !rule_goes_with(class, path, "values", "column", error) ||
        !check_memory(scenario, class, path, error) ||
        (energy && !rule_one_of(energy, pool_printf(resolver->pool, "%s.radio.energy", path),
                                NAMES("battery_j", "battery_mah"), false, error)))
        return false;
    if (column && value_find(class, "column") && !value_is(scenario, "field.layout", "file"))
        return refuse_at(error, column->origin, "%s.column needs field.layout: file", path);
    if (range && value_is(scenario, "radio.model", "links"))
        return refuse_at(error, range->origin,
                         "%s.radio.range means nothing with radio.model: links", path);
    if (power && !value_is(scenario, "radio.model", "path-loss"))
        return refuse_at(error, power->origin,
                         "%s.radio.power_dbm needs radio.model: path-loss; or give a range", path);
    if (value_time_or(class, "start", 0) >= value_time(scenario, "duration"))
        resolver_warn(resolver, value_find(class, "start")->origin,
                      pool_printf(resolver->pool, "%s starts after the end of the run", path));
    return true;
}

/* The cost of a write is filled in only where there is flash. */
static void complete_flash(const struct resolver *resolver, struct value *scenario)
{
    struct value *memory = value_find(scenario, "memory");
    const struct value *classes = value_find(scenario, "classes");
    bool has_flash = value_flag_or(memory, "persistent", false);
    for (size_t i = 0; i < value_count(classes); i++)
        has_flash |= value_flag_or(value_at(classes, i), "memory.persistent", false);
    if (has_flash)
        set_default(resolver->pool, memory, "write_uj", value_new_number(resolver->pool, 0.312));
    else if (value_find(memory, "write_uj"))
        resolver_warn(resolver, value_find(memory, "write_uj")->origin,
                      "memory.write_uj has no effect without memory.persistent");
}

bool classes_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    const struct value *classes = value_find(scenario, "classes");
    for (size_t i = 0; i < value_count(classes); i++)
        if (!check_class(resolver, scenario, value_at(classes, i),
                         pool_printf(resolver->pool, "classes[%zu]", i), error))
            return false;
    complete_flash(resolver, scenario);
    return rule_names_differ(classes, "classes", error);
}
