#include "lib/scenario/schema.h"

const struct key scenario_keys[] = {
    {"name", KEY_TEXT,
     .help = "The name of the run in the results. The default is the scenario file's name, without "
             "its extension."},
    {"seed", KEY_WHOLE, .fallback = "1",
     .help = "The seed of every random draw. The same scenario and seed give the same results."},
    {"duration", KEY_TIME, .fallback = "60s", .positive = true,
     .help = "The length of the run, in simulated time."},
    {"field", KEY_SECTION, .fallback = "{}", .keys = field_keys,
     .help = "Sets how many nodes there are, where they stand and how they move."},
    {"radio", KEY_SECTION, .fallback = "{}", .keys = radio_keys,
     .help = "Sets the radio medium, the MAC and the energy that the radio uses."},
    {"memory", KEY_SECTION, .fallback = "{}", .keys = memory_keys,
     .help = "Sets how much each sensor can store."},
    {"classes", KEY_SECTION, SHAPE_LIST, .keys = class_keys,
     .help = "Lists the classes of nodes that differ from the rest in their memory, range, battery "
             "or start. A node is in one class at most."},
    {"phenomena", KEY_SECTION, SHAPE_LIST, .keys = phenomenon_keys,
     .help = "Lists the things that applications can sense. Each has a value at every place and "
             "time."},
    {"apps", KEY_SECTION, SHAPE_LIST, .keys = app_keys,
     .help = "Lists the applications. Each makes some of the nodes take readings on a schedule."},
    {"network", KEY_SECTION, .fallback = "{}", .keys = network_keys,
     .help = "Sets neighbour discovery and routing, for the storage schemes that send messages "
             "across the field."},
    {"storage", KEY_SECTION, .fallback = "{}", .keys = storage_keys,
     .help = "Chooses the storage scheme, which decides the nodes on which each reading is kept."},
    {"collect", KEY_SECTION, SHAPE_LIST, .keys = collect_keys,
     .help = "Lists the attempts to get stored readings back, by a query, a sink or a mobile "
             "collector."},
    {"traffic", KEY_SECTION, .keys = traffic_keys,
     .help = "Adds background traffic. At Poisson times, each node sends an acknowledged unicast "
             "to the node with the next id if that is in range, and otherwise to the one with the "
             "previous id. With path loss, it also takes that one if its link is twice as strong."},
    {"faults", KEY_SECTION, SHAPE_LIST, .keys = fault_keys,
     .help = "Lists the faults to inject. Each kills nodes, cuts their power, jams their radios or "
             "corrupts stored data. A node that "
             "runs as a process is killed with a real SIGKILL."},
    {"results", KEY_SECTION, .fallback = "{}", .keys = results_keys,
     .help = "Sets how much detail goes into the results database."},
    {"sweep", KEY_SECTION, .keys = sweep_keys,
     .help = "Describes the runs that `motebed sweep` makes of this scenario. Other commands "
             "ignore it."},
    {0},
};

bool schema_apply_rules(const struct resolver *resolver, struct value *scenario,
                        struct error *error)
{
    static section_rules *const rules[] = {
        field_rules,   radio_rules, memory_rules,  classes_rules, phenomena_rules, apps_rules,
        network_rules, ztree_rules, collect_rules, faults_rules,  results_rules,
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (!rules[i](resolver, scenario, error))
            return false;
    return true;
}
