/* What a scheme needs of a scenario: the adapter's own rules, and the hook `check`. */
#include "node/schemes/plugin/adapter.h"

#include <stdarg.h>
#include <stdio.h>

static const struct value *look_up(struct motebed_scenario *scenario, const char *key)
{
    bool is_undeclared = true;
    const struct value *value = key ? value_look_up(scenario->settings, key, &is_undeclared) : NULL;
    if (!value && is_undeclared && !scenario->refusal)
        scenario->refusal = pool_printf(
            scenario->pool,
            "its `check` asks for \"%s\", which is no key of a scenario; `motebed keys` lists them",
            key ? key : "");
    return value;
}

double motebed_scenario_number(struct motebed_scenario *scenario, const char *key)
{
    const struct value *value = look_up(scenario, key);
    switch (value ? value->kind : VALUE_NULL) {
    case VALUE_FLAG:
    case VALUE_WHOLE:
    case VALUE_TIME:
        return (double)value->whole;
    case VALUE_NUMBER:
        return value->number;
    case VALUE_LIST:
    case VALUE_MAP:
        return (double)value->count;
    default:
        return NAN;
    }
}

const char *motebed_scenario_text(struct motebed_scenario *scenario, const char *key)
{
    const struct value *value = look_up(scenario, key);
    return value && value->kind == VALUE_TEXT ? value->text : NULL;
}

void motebed_refuse(struct motebed_scenario *scenario, const char *key, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const struct value *value = look_up(scenario, key);
    if (scenario->refusal)
        return;
    scenario->refusal = pool_printf(scenario->pool, "%s: %s", key, text);
    if (value && value->origin.file)
        scenario->origin = value->origin;
}

static bool check_regions(const struct value *settings, struct error *error)
{
    const struct value *entries = value_find(settings, "collect");
    for (size_t i = 0; i < value_count(entries); i++) {
        const struct value *entry = value_at(entries, i);
        if (value_is(entry, "kind", "query") && value_find(entry, "region"))
            return refuse_at(error, value_find(entry, "region")->origin,
                             "collect[%zu].region: the items of a plugin for version 1 of the "
                             "interface do not say where they were sensed; build it again",
                             i);
    }
    return true;
}

bool adapter_check(struct pool *pool, const struct scheme *scheme, const struct value *settings,
                   struct error *error)
{
    const struct motebed_scheme *description = scheme->description;

    /* Holders would send their fragments to the producer, which need not be their neighbour. */
    if (value_is(settings, "storage.coding.rebuild", "holder"))
        return refuse_at(error, value_find(settings, "storage.coding.rebuild")->origin,
                         "storage.coding.rebuild: with a plugin, only the requester can rebuild");
    const struct value *bits = value_find(settings, "storage.bits");
    if (scheme->traits & TRAIT_CODEWORDS && bits &&
        (bits->kind != VALUE_WHOLE || (bits->whole != 8 && bits->whole != 16)))
        return refuse_at(error, bits->origin,
                         "storage.bits is the size of a codeword's coefficients, so it must be the "
                         "whole number 8 or 16");
    if (description->version == 1)
        return check_regions(settings, error);

    struct motebed_scenario scenario = {pool, scheme, settings,
                                        .origin = value_find(settings, "storage.scheme")->origin};
    if (description->check)
        description->check(&scenario);
    return !scenario.refusal ||
           refuse_at(error, scenario.origin, "scheme %s: %s", description->name, scenario.refusal);
}
