/* The `collect` section. */
#include "lib/scenario/schema.h"
#include "lib/wire/values.h"

static const struct choice fallbacks[] = {
    {"flood", "The collector floods the query."},
    {"none", "The collector records the request as incomplete."},
    {0},
};

static const struct key region_keys[] = {
    {"x", COORDINATE, .required = true, .help = "The x coordinate of the region's centre."},
    {"y", COORDINATE, .required = true, .help = "The y coordinate of the region's centre."},
    {"side", LENGTH, .help = "Makes the region a square with sides of this length."},
    {"radius", LENGTH, .help = "Instead of `side`, makes the region a disk with this radius."},
    {0},
};

static const struct key query_keys[] = {
    {"from", KEY_NODE, SHAPE_LIST,
     .help = "The nodes that send the query. The default is the node with the lowest id, or every "
             "node if `own` is set."},
    {"spread", KEY_TIME, .fallback = "0s",
     .help = "Each node delays its query by a random time of up to this long."},
    {"key", KEY_WHOLE, .max = UINT32_MAX,
     .help = "Asks only for the readings with this key, as the results give it in `items.key`. "
             "Without it, a query for an application with random keys is flooded."},
    {"since", KEY_TIME, .help = "Asks only for readings taken at this time or later."},
    {"last", KEY_TIME, .positive = true,
     .help = "Instead of `since`, asks only for readings taken within this long before the query."},
    {"until", KEY_TIME,
     .help =
         "Asks only for readings taken before this time. The default is the time of the query."},
    {"values", QUANTITY, .shape = SHAPE_RANGE,
     .help = "Asks only for readings whose value lies in this range, its ends included."},
    {"region", KEY_SECTION, .keys = region_keys,
     .help = "Asks only for readings that were taken in this region, its edge included."},
    {"own", KEY_WHOLE, .min = 1, .max = 10000,
     .help =
         "Each node asks for this many of its own latest readings, with one request for each key."},
    {"interval", KEY_TIME, .fallback = "50ms", .max = 3600,
     .help = "The time that a node with matching readings waits between its replies."},
    {"reliable", KEY_FLAG, .fallback = "true",
     .help = "The collector asks again for the replies that it lacks, and records whether it got "
             "them all. With false it sends each query once, as the papers do."},
    {"fallback", KEY_CHOICE, .fallback = "flood", .choices = fallbacks,
     .help = "Chooses what a reliable query does if a scheme's home node does not answer, or may "
             "not have been the home when the readings were stored."},
    {0},
};

static const struct choice kinds[] = {
    {"mule",
     "A mule, which is an extra, mobile node, travels through the field and reads the sensors by "
     "radio.",
     mule_keys},
    {"query",
     "A node sends a query through the network, and the nodes that hold matching readings reply.",
     query_keys},
    {"sink",
     "The root of an RPL tree floods a request, and the copy of each reading that is nearest to "
     "the root is sent up to it.",
     sink_keys},
    {0},
};

const struct key collect_keys[] = {
    {"kind", KEY_CHOICE, .fallback = "query", .choices = kinds,
     .help = "Chooses how the readings are collected."},
    {"at", KEY_TIME,
     .help = "The time of the first collection. The default is the value of `every`."},
    {"every", KEY_TIME, .min = 0.01, .help = "Repeats the collection with this period."},
    {"app", KEY_TEXT,
     .help = "Collects only the readings of the application with this name. The default is every "
             "application."},
    {0},
};

/* Whether any application that the entry collects has values. */
static bool collects_values(const struct value *scenario, const struct value *entry)
{
    const struct value *apps = value_find(scenario, "apps");
    for (size_t i = 0; i < value_count(apps); i++)
        if (app_has_values(value_at(apps, i)) &&
            (!value_find(entry, "app") ||
             value_is(entry, "app", value_text(value_at(apps, i), "name"))))
            return true;
    return false;
}

static bool check_selection(struct pool *pool, const struct value *scenario, struct value *entry,
                            const char *path, struct error *error)
{
    if (!rule_comes_after(entry, path, "until", "since", error) ||
        !rule_one_of(entry, path, NAMES("since", "last"), false, error) ||
        !rule_names_entry(value_find(entry, "app"), pool_printf(pool, "%s.app", path),
                          value_find(scenario, "apps"), "apps", "application", error))
        return false;
    const struct value *values = value_find(entry, "values");
    if (values && !collects_values(scenario, entry))
        return refuse_at(error, values->origin,
                         "%s.values: the readings have no values; give their application `senses`, "
                         "or readings.value",
                         path);
    struct value *region = value_find(entry, "region");
    return !region || rule_one_of(region, pool_printf(pool, "%s.region", path),
                                  NAMES("side", "radius"), true, error);
}

static bool check_entry(const struct resolver *resolver, const struct value *scenario,
                        struct value *entry, const char *path, struct error *error)
{
    if (value_find(entry, "every"))
        set_default(resolver->pool, entry, "at",
                    value_new_time(resolver->pool, value_time(entry, "every")));
    if (!value_find(entry, "at"))
        return refuse_at(error, entry->origin, "%s needs at or every", path);
    if (value_time(entry, "at") >= value_time(scenario, "duration"))
        resolver_warn(resolver, entry->origin,
                      pool_printf(resolver->pool, "%s comes after the end of the run", path));
    return check_selection(resolver->pool, scenario, entry, path, error);
}

bool collect_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    const struct value *entries = value_find(scenario, "collect");
    for (size_t i = 0; i < value_count(entries); i++)
        if (!check_entry(resolver, scenario, value_at(entries, i),
                         pool_printf(resolver->pool, "collect[%zu]", i), error))
            return false;
    return true;
}
