/* The `memory` section. */
#include "lib/scenario/schema.h"

const struct choice full_policies[] = {
    {"drop", "The node refuses the new copy."},
    {"overwrite", "The node deletes its oldest copies to make room."},
    {0},
};

const struct key memory_keys[] = {
    {"items", KEY_WHOLE, .max = 1e9,
     .help = "The number of copies of readings that a node can hold. The default is 100, unless "
             "`bytes` is given."},
    {"bytes", KEY_WHOLE, .max = 4e9,
     .help = "Instead of `items`, limits the bytes of readings that a node can hold."},
    {"when_full", KEY_CHOICE, .fallback = "drop", .choices = full_policies,
     .help = "Chooses what a node does with a new copy when its memory is full."},
    {"persistent", KEY_FLAG,
     .help = "Makes the memory flash, whose contents outlive a power cut, though not a bomb or a "
             "fire. The default is false."},
    {"write_uj", KEY_NUMBER, .max = 1e6,
     .help = "The energy that it takes to erase and write a byte of flash, in microjoules. The "
             "default is 0.312, that of a TelosB."},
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
