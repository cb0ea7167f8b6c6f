/* The `memory` section. */
#include "lib/scenario/schema.h"

static const struct choice full_policies[] = {
    {"drop", "Refuse the new copy."},
    {"overwrite", "Make room, oldest copy first."},
    {0},
};

const struct key memory_keys[] = {
    {"items", KEY_WHOLE, .max = 1e9,
     .help = "Copies that a node holds. The default is 100, unless `bytes` is given."},
    {"bytes", KEY_WHOLE, .max = 4e9, .help = "Bytes of readings that a node holds."},
    {"when_full", KEY_CHOICE, .fallback = "drop", .choices = full_policies,
     .help = "What a full memory does."},
    {0},
};

bool memory_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    struct value *memory = value_find(scenario, "memory");
    if (!value_find(memory, "bytes"))
        set_default(pool, memory, "items", value_new_whole(pool, 100));
    return rule_one_of(memory, "memory", NAMES("items", "bytes"), true, error);
}
