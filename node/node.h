/* One sensor: who it is, and the services that its protocols share. */
#pragma once

#include "lib/wire/briefing.h"
#include "node/net/link.h"
#include "node/platform.h"
#include "node/storage/memory.h"

struct node {
    node_id id;
    const struct briefing *briefing;
    const struct value *settings;
    struct pool *pool; /* lasts as long as the node */
    struct platform *platform;
    struct link *link;
    struct memory *memory;
    struct sensing *sensing;
    const struct scheme *scheme;
    void *scheme_state;
};

/* Starts the link layer, the memory, the scheme and the applications. */
struct node *node_boot(struct platform *platform, const struct briefing *briefing,
                       struct pool *pool);

static inline time_us node_now(const struct node *node)
{
    return platform_now(node->platform);
}
