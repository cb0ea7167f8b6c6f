/* The `faults` section. */
#include "lib/scenario/schema.h"

/* Each time that a fault strikes adds a row to the results. */
enum { STRIKE_LIMIT = 1000000 };

/* clang-format off */
#define CENTRE_KEYS                                                                                \
    {"x", COORDINATE, .word = "random", .required = true,                                          \
     .help = "The x coordinate of the centre. With `random` it is drawn within the field, by the " \
             "seed, and anew for each repeat."},                                                   \
    {"y", COORDINATE, .word = "random", .required = true, .help = "The y coordinate of the centre."}
/* clang-format on */

static const struct key bomb_keys[] = {
    CENTRE_KEYS,
    {"side", KEY_NUMBER, .help = "Makes the region a square with sides of this length."},
    {"radius", KEY_NUMBER, .help = "Instead of `side`, makes the region a disk with this radius."},
    {0},
};

static const struct key fire_keys[] = {
    CENTRE_KEYS,
    {"speed", SPEED, .required = true, .help = "The speed of the front, in m/s."},
    {"radius", LENGTH,
     .help = "The fire goes out when it has this radius. By default it burns on."},
    {0},
};

static const struct key jam_keys[] = {
    CENTRE_KEYS,
    {"radius", LENGTH, .required = true, .help = "The radius of the jammed disk."},
    {0},
};

static const struct key churn_keys[] = {
    {"mean_up", KEY_TIME, .required = true, .min = 0.001,
     .help = "The mean time for which a sensor runs before it fails. The times are exponential."},
    {"mean_down", KEY_TIME, .min = 0.001,
     .help = "The mean time for which it then stays off. Without this key it fails for good."},
    {"class", KEY_TEXT, .help = "Only the sensors of the class with this name fail."},
    {"spare", KEY_NODE, SHAPE_LIST, .help = "These nodes, such as a collector, do not fail."},
    {0},
};

const struct key fault_keys[] = {
    {"at", KEY_TIME, .required = true,
     .help =
         "The time of the fault. It happens before any radio or node event at the same instant."},
    {"bomb", KEY_SECTION, .keys = bomb_keys,
     .help = "Kills every node in a region, at any height, including those on its edge. It "
             "destroys their flash."},
    {"kill", KEY_NODE, SHAPE_LIST, .help = "Instead of `bomb`, kills the nodes in this list."},
    {"share", SHARE,
     .help = "Instead of `bomb`, kills this share of the running sensors, chosen at random. The "
             "number is rounded up or down at random, so that its mean is exact."},
    {"fire", KEY_SECTION, .keys = fire_keys,
     .help = "Instead of `bomb`, starts a fire that spreads in a circle. It kills each node that "
             "it reaches, and destroys its flash."},
    {"churn", KEY_SECTION, .keys = churn_keys,
     .help = "Instead of `bomb`, makes each sensor fail and return at random."},
    {"jam", KEY_SECTION, .keys = jam_keys,
     .help =
         "Instead of killing nodes, jams a disk. Inside it nothing is received, and the channel "
         "is busy."},
    {"corrupt", SHARE,
     .help = "Instead of killing nodes, corrupts the bytes of each copy or fragment on a running "
             "node with this probability."},
    {"down_for", KEY_TIME, .positive = true,
     .help = "Makes the fault a power cut: its victims start afresh after this long."},
    {"every", KEY_TIME, .positive = true,
     .help = "Repeats a `bomb`, `kill`, `share` or `corrupt` with this period."},
    {"until", KEY_TIME,
     .help = "Ends a fire, churn or jamming at this time. With `every`, no repeat comes later."},
    {0},
};

static bool check_timing(const struct value *scenario, const struct value *fault, const char *path,
                         struct error *error)
{
    const struct value *every = value_find(fault, "every");
    const struct value *until = value_find(fault, "until");
    const struct value *down_for = value_find(fault, "down_for");
    bool lasts =
        value_find(fault, "fire") || value_find(fault, "churn") || value_find(fault, "jam");
    if (every && lasts)
        return refuse_at(error, every->origin,
                         "%s.every goes with bomb, kill, share or corrupt; list the fault again to "
                         "repeat it",
                         path);
    if (until && !every && !lasts)
        return refuse_at(error, until->origin,
                         "%s.until goes with every, fire, churn or jam; for a power cut, give "
                         "down_for",
                         path);
    if (down_for && value_find(fault, "churn"))
        return refuse_at(error, down_for->origin,
                         "%s.down_for does not go with churn; give churn.mean_down", path);
    if (down_for && (value_find(fault, "jam") || value_find(fault, "corrupt")))
        return refuse_at(error, down_for->origin,
                         "%s.down_for goes with a fault that kills nodes%s", path,
                         value_find(fault, "jam") ? "; jamming ends at `until`" : "");
    time_us end = MIN(value_time_or(fault, "until", TIME_NEVER), value_time(scenario, "duration"));
    if (every && (end - value_time(fault, "at")) / every->whole > STRIKE_LIMIT)
        return refuse_at(error, every->origin, "%s.every gives more than %d repeats", path,
                         STRIKE_LIMIT);
    return rule_comes_after(fault, path, "until", "at", error);
}

bool fault_check(struct pool *pool, const struct value *scenario, struct value *fault,
                 const char *path, struct error *error)
{
    if (!rule_one_of(fault, path, NAMES("bomb", "kill", "share", "fire", "churn", "jam", "corrupt"),
                     true, error))
        return false;
    struct value *bomb = value_find(fault, "bomb");
    return (!bomb || rule_one_of(bomb, pool_printf(pool, "%s.bomb", path), NAMES("side", "radius"),
                                 true, error)) &&
           check_timing(scenario, fault, path, error) &&
           rule_names_entry(value_find(fault, "churn.class"),
                            pool_printf(pool, "%s.churn.class", path),
                            value_find(scenario, "classes"), "classes", "class", error);
}

bool faults_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    const struct value *faults = value_find(scenario, "faults");
    for (size_t i = 0; i < value_count(faults); i++) {
        struct value *fault = value_at(faults, i);
        const char *path = pool_printf(pool, "faults[%zu]", i);
        if (!fault_check(pool, scenario, fault, path, error))
            return false;
        if (value_time(fault, "at") > value_time(scenario, "duration"))
            resolver_warn(resolver, fault->origin,
                          pool_printf(pool, "%s comes after the end of the run", path));
    }
    return true;
}
