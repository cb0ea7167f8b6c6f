/* What GHT's storing and querying (ght.c) share with its perimeter refresh (refresh.c). */
#pragma once

#include "node/collect/replies.h"
#include "node/net/router.h"
#include "node/net/traversal.h"

enum {
    PORT_PUT = PORT_SCHEME,
    PORT_PUT_TRAVERSAL,
    PORT_GET,
    PORT_GET_TRAVERSAL,
    PORT_PROBE,
    PORT_PROBE_TRAVERSAL,
    PORT_RESTORE,
    PORT_RESTORE_TRAVERSAL,
    PORT_GATHER_TRAVERSAL,
    PORT_VERDICT,
};

/* The name that hashes to one home: an application's key, at one of its mirrors. Without structured
 * replication there is only mirror 0. */
struct ght_name {
    uint8_t app, mirror;
    uint32_t key;
};

struct ght {
    struct node *node;
    unsigned depth;
    double margin;
    bool first_holder_answers;
    struct router *puts, *gets;
    struct traversal *put_traversals, *get_traversals;
    struct reply_path reply_path;
    struct ght_refresh *refresh; /* NULL when refresh is off */
};

/* The point that the name hashes to. The node nearest to it is the home node. */
struct spot ght_home(const struct ght *ght, struct ght_name name);

/* Returns NULL if the scenario turns refresh off. */
struct ght_refresh *ght_refresh_start(struct ght *ght);

/* Tells refresh that this node now holds the item under that name, as the home node or as a node of
 * its perimeter. */
void ght_refresh_note(struct ght_refresh *refresh, struct ght_name name, item_id item,
                      bool is_home);
