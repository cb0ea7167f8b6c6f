/* The table of every key of a scenario, and the rules that a table cannot express: keys that
 * exclude or need each other, and defaults that follow from other values. Each section has a file
 * in sections/. */
#pragma once

#include "lib/base/geometry.h"
#include "lib/settings/resolve.h"
#include "lib/settings/rules.h"

extern const struct key scenario_keys[];

/* Checks and completes a resolved scenario in place. */
bool schema_apply_rules(const struct resolver *resolver, struct value *scenario,
                        struct error *error);

/* Gives a scenario a `network.ztree` if it has none, and checks that. */
bool zigbee_tree_complete(struct pool *pool, struct value *scenario, struct error *error);

/* Checks one entry of `faults`, or the same from a command. `path` is what messages call it. */
bool fault_check(struct pool *pool, const struct value *scenario, struct value *fault,
                 const char *path, struct error *error);

/* The rest is for the files of sections/. */

extern const struct key field_keys[], radio_keys[], memory_keys[], app_keys[], traffic_keys[],
    network_keys[], rpl_keys[], ztree_keys[], storage_keys[], collect_keys[], mule_keys[],
    sink_keys[], class_keys[], phenomenon_keys[], fault_keys[], results_keys[], sweep_keys[];
extern const struct choice full_policies[];

typedef bool section_rules(const struct resolver *resolver, struct value *scenario,
                           struct error *error);

section_rules field_rules, radio_rules, memory_rules, apps_rules, network_rules, ztree_rules,
    classes_rules, phenomena_rules, collect_rules, faults_rules, results_rules;

/* Kinds of value that several sections use. */
#define LENGTH .type = KEY_NUMBER, .positive = true, .max = 1e6
#define COORDINATE .type = KEY_NUMBER, .min = -COORDINATE_LIMIT_M, .max = COORDINATE_LIMIT_M
#define SPEED .type = KEY_NUMBER, .positive = true, .max = 1e6
#define QUANTITY .type = KEY_NUMBER, .min = -1e30, .max = 1e30
#define SHARE .type = KEY_NUMBER, .max = 1
#define COLUMN_NAMES .type = KEY_TEXT, .shape = SHAPE_LIST
#define NODE_COUNT .type = KEY_WHOLE, .min = 1, .max = NODE_LIMIT
