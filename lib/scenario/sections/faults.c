/* The `faults` section. */
#include "lib/scenario/schema.h"

static const struct key bomb_keys[] = {
    {"x", COORDINATE, .required = true, .help = "The centre."},
    {"y", COORDINATE, .required = true, .help = "The centre."},
    {"side", KEY_NUMBER, .help = "The side of a square."},
    {"radius", KEY_NUMBER, .help = "Or: the radius of a disk."},
    {0},
};

const struct key fault_keys[] = {
    {"at", KEY_TIME, .required = true, .help = "When. It comes before all else at that instant."},
    {"bomb", KEY_SECTION, .keys = bomb_keys,
     .help = "Kills every node in a region, at any height, edges included."},
    {"kill", KEY_NODE, SHAPE_LIST, .help = "Or: kills these nodes."},
    {"share", SHARE, .help = "Or: kills this share of the living sensors, drawn at random."},
    {"corrupt", SHARE,
     .help = "Or: kills nobody, and spoils the bytes of each stored copy or fragment with this "
             "chance."},
    {0},
};

bool faults_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    const struct value *faults = value_find(scenario, "faults");
    for (size_t i = 0; i < value_count(faults); i++) {
        struct value *fault = value_at(faults, i);
        const char *path = pool_printf(pool, "faults[%zu]", i);
        if (!rule_one_of(fault, path, NAMES("bomb", "kill", "share", "corrupt"), true, error))
            return false;
        struct value *bomb = value_find(fault, "bomb");
        if (bomb && !rule_one_of(bomb, pool_printf(pool, "%s.bomb", path), NAMES("side", "radius"),
                                 true, error))
            return false;
        if (value_time(fault, "at") > value_time(scenario, "duration"))
            resolver_warn(resolver, fault->origin,
                          pool_printf(pool, "%s comes after the end of the run", path));
    }
    return true;
}
