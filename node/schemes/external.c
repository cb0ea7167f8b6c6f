/* External storage: every reading goes straight to the sink. */
#include "node/plugin/motebed/scheme.h"

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    motebed_route(node, motebed_facts(node)->root, &(struct motebed_message){.item = item});
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    if (message->item && motebed_store(node, message->item, 1, message->hops))
        motebed_deliver(node, NULL, message->item);
}

const struct motebed_scheme external_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "external",
    .help = "Every reading is routed to the sink, the node `network.root`, whose memory has no "
            "limit.",
    .traits = MOTEBED_ROOT | MOTEBED_SINK,
    .routes = true,
    .sensed = on_sensed,
    .received = on_received,
};
