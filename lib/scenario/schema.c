#include "lib/scenario/schema.h"

const struct key scenario_keys[] = {
    {"name", KEY_TEXT, .help = "The run's name. The default is the file's."},
    {"seed", KEY_WHOLE, .fallback = "1", .help = "Every random draw follows from it."},
    {"duration", KEY_TIME, .fallback = "60s", .positive = true, .help = "Virtual time to run for."},
    {"field", KEY_SECTION, .fallback = "{}", .keys = field_keys, .help = "Where the nodes are."},
    {"radio", KEY_SECTION, .fallback = "{}", .keys = radio_keys, .help = "How frames travel."},
    {"memory", KEY_SECTION, .fallback = "{}", .keys = memory_keys,
     .help = "What a sensor can hold."},
    {"apps", KEY_SECTION, SHAPE_LIST, .keys = app_keys, .help = "What is sensed, and when."},
    {"network", KEY_SECTION, .fallback = "{}", .keys = network_keys,
     .help = "How the schemes that route messages find their way."},
    {"storage", KEY_SECTION, .fallback = "{}", .keys = storage_keys, .help = "Where readings go."},
    {"collect", KEY_SECTION, SHAPE_LIST, .keys = collect_keys,
     .help = "Who comes for the data, and when."},
    {"traffic", KEY_SECTION, .keys = traffic_keys,
     .help = "Acknowledged Poisson unicasts from each node to the next id if that is in range, "
             "and otherwise to the previous id."},
    {"faults", KEY_SECTION, SHAPE_LIST, .keys = fault_keys, .help = "Deaths, each a real SIGKILL."},
    {"results", KEY_SECTION, .fallback = "{}", .keys = results_keys, .help = "What is recorded."},
    {"sweep", KEY_SECTION, .keys = sweep_keys,
     .help = "The runs that `motebed sweep` makes of this scenario. Other commands ignore it."},
    {0},
};

bool schema_apply_rules(const struct resolver *resolver, struct value *scenario,
                        struct error *error)
{
    static section_rules *const rules[] = {
        field_rules, radio_rules,   memory_rules, apps_rules,    network_rules,
        ztree_rules, collect_rules, faults_rules, results_rules,
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (!rules[i](resolver, scenario, error))
            return false;
    return true;
}
