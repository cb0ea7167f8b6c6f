#include "node/node.h"

#include "node/app/sensing.h"
#include "node/app/traffic.h"
#include "node/storage/scheme.h"

struct node *node_boot(struct platform *platform, const struct briefing *briefing,
                       struct pool *pool)
{
    const struct value *settings = briefing->settings;
    struct node *node = NEW(pool, struct node);
    *node = (struct node){
        .id = briefing->id,
        .briefing = briefing,
        .settings = settings,
        .pool = pool,
        .platform = platform,
        .link = link_create(pool, platform),
        .memory = memory_create(pool, platform, value_find(settings, "memory")),
        .scheme = scheme_named(value_text(settings, "storage.scheme")),
    };
    REQUIRE(node->scheme);
    node->scheme_state = node->scheme->start ? node->scheme->start(node) : node;
    sensing_start(node);
    traffic_start(node);
    return node;
}
