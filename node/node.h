/* One sensor: who it is, and the services that its protocols share. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/map.h"
#include "lib/wire/briefing.h"
#include "lib/wire/roster.h"
#include "node/net/link.h"
#include "node/net/plane.h"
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
    struct coding *coding; /* NULL without `storage.coding` */
    struct sensing *sensing;
    const struct scheme *scheme;
    void *scheme_state;
    struct plane plane;

    /* These exist only in a node that uses them; see neighbours_of and the like. */
    struct neighbours *neighbours;
    struct courier *courier;
    const struct shortest_paths *shortest_paths;
    struct collector *collector;
    struct asking *asking;
};

/* Starts the link layer, the memory, the scheme and the applications. A mule has only the
 * first two. */
struct node *node_boot(struct platform *platform, const struct briefing *briefing,
                       struct pool *pool);

static inline time_us node_now(const struct node *node)
{
    return platform_now(node->platform);
}

/* Where the node is now. */
static inline struct place node_place(const struct node *node)
{
    struct point position = node->briefing->position;
    return (struct place){plane_spot(&node->plane, position.x, position.y), node->id};
}

static inline struct place node_place_of(const struct node *node, const struct roster_entry *entry)
{
    REQUIRE(entry);
    return (struct place){plane_spot(&node->plane, entry->x, entry->y), (node_id)entry->id};
}

/* Hands a reading of this node's to the scheme. */
void node_store(const struct node *node, const struct item *item);

/* A scheme has chosen this node as a holder. Like memory_store, but with a code it keeps a
 * fragment. */
enum store_result node_keep(const struct node *node, const struct item *item, unsigned ordinal,
                            unsigned hops);

/* The index of the application of this name, or ANY for NULL. */
int app_named(const struct node *node, const struct value *name);
