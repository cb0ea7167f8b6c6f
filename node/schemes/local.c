/* The two schemes that use no radio: the baselines for all others. */
#include "node/plugin/motebed/scheme.h"

static void keep(struct motebed_node *node, const struct motebed_item *item)
{
    motebed_store(node, item, 1, 0);
}

static void discard(struct motebed_node *node, const struct motebed_item *item)
{
    (void)node;
    (void)item;
}

const struct motebed_scheme local_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "local",
    .help = "Each node keeps its own readings, and sends nothing.",
    .traits = MOTEBED_POOLS_MEMORY | MOTEBED_EVEN_TURNOVER,
    .sensed = keep,
};

const struct motebed_scheme none_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "none",
    .help = "Readings are not stored at all. Use it for experiments on the radio.",
    .sensed = discard,
};
