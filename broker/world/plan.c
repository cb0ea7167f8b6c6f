#include "broker/world/plan.h"

#include "broker/world/briefings.h"
#include "broker/world/fault_checks.h"
#include "broker/world/faults.h"
#include "broker/world/oracle.h"
#include "broker/world/protocols.h"
#include "broker/world/readings.h"
#include "lib/base/json.h"
#include "lib/import/text.h"
#include "node/schemes/scheme.h"

static bool check_node_names(struct pool *pool, const struct plan *plan, const struct value *value,
                             const char *path, struct error *error)
{
    if (strcmp(path, "classes") == 0) /* checked before field.connected left any node out */
        return true;
    if (value->names_node && !field_find(&plan->field, value))
        return field_refuse_name(&plan->scenario, &plan->field, value, path, error);
    if (value->names_node && field_find(&plan->field, value)->role == ROLE_MULE &&
        strncmp(path, "faults", strlen("faults")) != 0)
        return refuse_at(error, value->origin, "%s: node %s is a mule, which only faults can name",
                         path, json_text(pool, value, JSON_COMPACT));
    for (size_t i = 0; i < value->count; i++) {
        const struct member *member = &value->members[i];
        const char *inner = member->name
                                ? pool_printf(pool, "%s%s%s", path, *path ? "." : "", member->name)
                                : pool_printf(pool, "%s[%zu]", path, i);
        if (!check_node_names(pool, plan, member->value, inner, error))
            return false;
    }
    return true;
}

bool plan_check_node_names(struct pool *pool, const struct plan *plan, const struct value *settings,
                           struct error *error)
{
    return check_node_names(pool, plan, settings, "", error);
}

static void warn_of_components(struct pool *pool, const struct plan *plan, const char *path)
{
    const struct field *field = &plan->field;
    if (field->components == 1)
        return;
    append_warning(
        pool, plan->scenario.warnings,
        "%s: the field is in %zu pieces (components) that cannot hear each other, the largest with "
        "%zu of %zu nodes; %sset field.connected",
        path, field->components, field->largest_component, field->deployed,
        field->link_count ? "add links, or " : "raise radio.range, or ");
}

static void warn_of_encodings(struct pool *pool, const struct plan *plan)
{
    for (const struct source *file = plan->scenario.sources->first; file; file = file->next) {
        const char *doubt = text_encoding_warning(pool, file);
        if (doubt)
            append_warning(pool, plan->scenario.warnings, "%s", doubt);
    }
}

static struct radio_config configure_radio(const struct plan *plan)
{
    const struct value *radio = value_find(plan->scenario.settings, "radio");
    struct radio_config config = {
        .mac = value_is(radio, "model", "ideal") ? MAC_IDEAL : MAC_CSMA,
        .propagation = plan->field.propagation,
        .seed = plan->seed,
        .loss = value_number_or(radio, "loss", 0),
        .send_loss = 1 - value_number_or(radio, "success_tx", 1),
        .queue = (size_t)value_whole_or(radio, "queue", 0),
        .retries = (unsigned)value_whole_or(radio, "retries", 0),
        .overheard_ports = plan->scheme->traits & TRAIT_OVERHEARS ? UINT64_MAX << PORT_SCHEME : 0,
    };
    if (value_is(radio, "mac", "contikimac")) {
        config.mac = MAC_CONTIKIMAC;
        config.check_period = llround((double)SECOND / value_number(radio, "check_rate"));
        config.phase_lock = value_flag(radio, "phase_lock");
    }
    return config;
}

struct plan *plan_make(struct sources *sources, struct scenario_request request,
                       struct error *error)
{
    struct pool *pool = sources->pool;
    struct plan *plan = NEW(pool, struct plan);
    if (!protocols_load(sources, request, plan, error))
        return NULL;

    const struct value *settings = plan->scenario.settings;
    plan->seed = (uint64_t)value_whole(settings, "seed");
    plan->duration = value_time(settings, "duration");
    if (!field_deploy(pool, &plan->scenario, &plan->field, error))
        return NULL;
    jammers_place(pool, plan);
    plan->radio = configure_radio(plan);
    if (!check_node_names(pool, plan, settings, "", error) || !readings_load(plan, error) ||
        !protocols_prepare(pool, plan, error) || !faults_check_victims(pool, plan, error) ||
        !briefings_write(pool, plan, error))
        return NULL;
    readings_hand_over(pool, plan);
    if (!oracle_list_producers(pool, plan, error))
        return NULL;
    warn_of_components(pool, plan, request.path);
    warn_of_encodings(pool, plan);
    return plan;
}
