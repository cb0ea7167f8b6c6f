#include "broker/engine/interventions.h"

#include "broker/world/fault_checks.h"
#include "lib/base/json.h"
#include "lib/scenario/schema.h"
#include "lib/settings/document.h"

static const struct key command_keys[] = {{"revive", KEY_NODE, SHAPE_LIST}, {.more = fault_keys}};

/* A command can cause only the faults that kill at one instant. Corruption, for one, sends every
 * node an event, which a node that has begun its turn cannot take. */
static bool check_command(struct pool *pool, const struct plan *plan, struct value *fault,
                          struct error *error)
{
    static const char *const others[] = {"corrupt", "fire", "churn", "jam", "every", "until"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        value_remove(fault, others[i]);
    if (!rule_one_of(fault, "the fault", NAMES("bomb", "kill", "share", "revive"), true, error))
        return false;
    return value_find(fault, "revive")
               ? rule_one_of(fault, "the fault", NAMES("revive", "down_for"), true, error)
               : fault_check(pool, plan->scenario.settings, fault, "the fault", error);
}

const struct value *intervention_resolve(struct pool *pool, const struct plan *plan,
                                         struct value *fault, struct error *error)
{
    if (fault->kind != VALUE_MAP) {
        (void)refuse(error, "that is no fault");
        return NULL;
    }
    value_set(pool, fault, "at", value_new_text(pool, "0"));
    struct resolver resolver = {
        .pool = pool, .folder = "", .warnings = value_new(pool, VALUE_LIST)};
    struct value *resolved = resolve_document(&resolver, fault, command_keys, error);
    if (!resolved || !check_command(pool, plan, resolved, error) ||
        !plan_check_node_names(pool, plan, resolved, error))
        return NULL;
    value_remove(resolved, "at");
    const struct value *restarted =
        value_find(resolved, value_find(resolved, "down_for") ? "kill" : "revive");
    return refuse_restart_of_mule(&plan->field, restarted, error) ? resolved : NULL;
}

void intervention_record(struct database *database, int64_t run_id, int64_t fault_id,
                         const struct plan *plan, const struct intervention *intervention)
{
    const char *fault =
        intervention->fault ? json_text(database->pool, intervention->fault, JSON_COMPACT) : NULL;
    DATABASE_RUN(database,
                 "INSERT INTO interventions (run_id, fault_id, at_us, fault, node, cause, how) "
                 "VALUES (?, ?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(run_id), SQL_WHOLE(fault_id), SQL_WHOLE(intervention->at),
                 SQL_TEXT(fault), SQL_WHOLE_IF(!fault, plan->field.sites[intervention->node].id),
                 SQL_TEXT(intervention->failure.cause), SQL_TEXT(intervention->failure.how));
}

static bool read_one(const struct database *database, const struct plan *plan,
                     const struct value *row, struct intervention *intervention,
                     struct error *error)
{
    struct pool *pool = database->pool;
    *intervention = (struct intervention){.at = value_whole(row, "at_us")};
    if (*value_text(row, "fault")) {
        struct value *fault =
            document_parse(pool, value_text(row, "fault"), (struct origin){0}, error);
        intervention->fault = fault ? intervention_resolve(pool, plan, fault, error) : NULL;
        return intervention->fault;
    }
    const struct site *site = field_find(&plan->field, value_find(row, "node"));
    if (!site)
        return refuse(error, "a row names a node that the field lacks");
    intervention->node = site_index(&plan->field, site);
    intervention->failure = (struct node_failure){value_text(row, "cause"), value_text(row, "how")};
    return true;
}

bool interventions_read(struct database *database, int64_t run_id, const struct plan *plan,
                        struct intervention **interventions, size_t *count, struct error *error)
{
    /* A node with a label is looked up by it, because its id could be another node's label. */
    const struct value *rows = database_query(
        database,
        "SELECT max(CAST(at_us AS INTEGER), 0) AS at_us, coalesce(fault, '') AS fault,"
        " coalesce(label, CAST(node AS TEXT), '') AS node, coalesce(i.cause, '') AS cause, "
        "coalesce(how, '') AS how "
        "FROM interventions AS i LEFT JOIN nodes AS n ON n.run_id = :run AND n.id = node "
        "WHERE i.run_id = :run ORDER BY i.fault_id",
        run_parameters(database->pool, run_id));
    *count = rows->count;
    *interventions = NEW_ARRAY(database->pool, struct intervention, rows->count);
    for (size_t i = 0; i < rows->count; i++)
        if (!read_one(database, plan, value_at(rows, i), &(*interventions)[i], error))
            return false;
    return database_ok(database, error);
}
