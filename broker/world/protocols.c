#include "broker/world/protocols.h"

#include "broker/world/tree_survey.h"
#include "lib/base/crashes.h"
#include "lib/base/json.h"
#include "lib/scenario/schema.h"
#include "lib/settings/override.h"
#include "lib/settings/resolve.h"
#include "node/host/loader.h"
#include "node/memory/coding.h"
#include "node/schemes/plugin/adapter.h"

#include <stdio.h>

/* The plugin must be loaded before the scenario is checked, because it defines scenario keys. */
static bool load_plugin(struct sources *sources, const struct scenario_request *request,
                        const struct scheme **plugin, struct error *error)
{
    struct pool *pool = sources->pool;
    const struct value *document = scenario_document(sources, request, error);
    const struct value *named = value_find(document, "storage.plugin");
    if (!named || named->kind != VALUE_TEXT)
        return document;
    const char *path = pool_printf(
        pool, "%s%s", *named->text == '/' ? "" : folder_of(pool, request->path), named->text);

    if (sources->sealed && !is_override(named))
        return refuse(
            error,
            "this run used the plugin %s. To load one is to run its code, so if you trust it, "
            "name it with --plugin",
            json_text(pool, named, JSON_COMPACT));
    /* Read it as an input file, so that the results keep it and a sweep notices when it changes. */
    if (!sources->sealed && !sources_read(sources, path, named->origin, error))
        return false;
    struct plugin loaded;
    if (!plugin_load(pool, path, true, named->origin, &loaded, error))
        return false;
    for (const char *const *file = loaded.imported; !sources->sealed && file && *file; file++)
        if (!sources_read(sources, *file, named->origin, error))
            return false;
    *plugin = loaded.scheme;
    if (scheme_named(pool, (*plugin)->about.name))
        return refuse_at(error, named->origin,
                         "the plugin calls itself %s, like a scheme of motebed's",
                         (*plugin)->about.name);
    return true;
}

static bool check_collectors(struct pool *pool, const struct plan *plan, struct error *error)
{
    const struct value *entries = value_find(plan->scenario.settings, "collect");
    for (size_t i = 0; i < value_count(entries); i++) {
        const struct value *entry = value_at(entries, i);
        if (value_is(entry, "kind", "sink") && !(plan->scheme->traits & TRAIT_SINK_COLLECTS))
            return refuse_at(error, value_find(entry, "kind")->origin,
                             "collect[%zu].kind: sink needs the tree of storage.scheme: %s; with "
                             "%s, use kind: query",
                             i, schemes_with(pool, TRAIT_SINK_COLLECTS), plan->scheme->about.name);
    }
    return true;
}

bool protocols_load(struct sources *sources, struct scenario_request request, struct plan *plan,
                    struct error *error)
{
    const struct scheme *plugin = NULL;
    if (!load_plugin(sources, &request, &plugin, error))
        return false;
    request.schemes = scheme_choices(sources->pool, plugin);
    request.default_scheme = plugin ? plugin->about.name : NULL;
    if (!scenario_load(sources, &request, &plan->scenario, error))
        return false;
    plan->scheme =
        scheme_named(sources->pool, value_text(plan->scenario.settings, "storage.scheme"));
    plan->scheme = plan->scheme ? plan->scheme : plugin;
    REQUIRE(plan->scheme); /* the scenario was checked against these choices */
    if (plan->scheme->traits & TRAIT_ZIGBEE_TREE &&
        !zigbee_tree_complete(sources->pool, plan->scenario.settings, error))
        return false;
    return check_collectors(sources->pool, plan, error);
}

static struct value *name_first_node(struct pool *pool, const struct field *field)
{
    const struct site *first = &field->sites[0];
    struct value *name =
        first->label ? value_new_text(pool, first->label) : value_new_whole(pool, first->id);
    name->names_node = true;
    return name;
}

static void default_query_sources(struct pool *pool, const struct plan *plan)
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

static bool describe_crash(const char *signal, char *message, size_t size)
{
    snprintf(message, size,
             "the plugin's `check` crashed with %s; rerun under gdb to stop there. "
             "motebed_scenario_text gives NULL for a key that is not set.",
             signal);
    return true;
}

static bool check_scenario(struct pool *pool, const struct scheme *scheme,
                           const struct value *settings, struct error *error)
{
    if (scheme->is_plugin)
        crashes_catch(describe_crash);
    bool is_fit = adapter_check(pool, scheme, settings, error);
    if (scheme->is_plugin)
        crashes_catch(NULL);
    return is_fit;
}

bool protocols_prepare(struct pool *pool, struct plan *plan, struct error *error)
{
    struct value *settings = plan->scenario.settings;
    struct field *field = &plan->field;
    const struct scheme *scheme = plan->scheme;
    const struct value *coding = value_find(settings, "storage.coding");
    if (coding && !coding_check(pool, settings, error))
        return false;
    if (coding && !(scheme->traits & TRAIT_FRAGMENTS)) {
        resolver_warn(
            &(struct resolver){.pool = pool, .warnings = plan->scenario.warnings}, coding->origin,
            pool_printf(pool, "storage.coding has no effect with scheme: %s", scheme->about.name));
        value_remove(value_find(settings, "storage"), "coding");
    }
    if (scheme->check && !scheme->check(pool, settings, field->area, error))
        return false;
    if (scheme->description && !check_scenario(pool, scheme, settings, error))
        return false;
    if (scheme->description && scheme->description->knows && scheme->is_plugin)
        append_warning(pool, plan->scenario.warnings,
                       "the scheme %s uses knowledge that a real sensor would lack: %s",
                       scheme->about.name, scheme->description->knows);

    struct value *network = value_find(settings, "network");
    if (scheme->traits & (TRAIT_ROOT | TRAIT_SINK) && !value_find(network, "root"))
        value_set(pool, network, "root", name_first_node(pool, field));
    if (scheme->traits & TRAIT_SINK)
        field->sites[site_index(field, field_find(field, value_find(network, "root")))].role =
            ROLE_SINK;
    if (scheme->traits & TRAIT_ZIGBEE_TREE)
        tree_survey(pool, plan);
    default_query_sources(pool, plan);
    return true;
}
