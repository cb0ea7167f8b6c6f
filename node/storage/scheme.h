/* A storage scheme: the protocol that decides where readings are kept.
 *
 * To add one, define `const struct scheme NAME_scheme` in a file of its own, and add a line to the
 * table in schemes.c. Its keys then appear under `storage` in scenarios and in the reference.
 */
#pragma once

#include "lib/scenario/key.h"
#include "node/collect/query.h"
#include "node/node.h"

/* What a scheme can ask the broker for. Its keys must tell the user of each aid. */
enum need {
    NEEDS_ROOT = 1,    /* `network.root` is set */
    NEEDS_SINK = 2,    /* that node is a sink too, and `given` has its place as "sink" */
    NEEDS_ROSTER = 4,  /* `given` has every node's place as "roster" */
    NEEDS_DENSITY = 8, /* `given` has a "density", unless that is uniform */
    NEEDS_DENSITY_GRID = 16,
    NEEDS_PRODUCERS = 32, /* `given` has each application's producers; see gossip/code.h */
};

struct scheme {
    struct choice about; /* its name, a line of help, and its settings */
    bool takes_coding;   /* it stores with node_keep, and its queries reach every holder */

    /* Optional, and run once by the broker: refuses or completes a whole scenario's settings. */
    bool (*check)(struct pool *pool, struct value *scenario, struct area field,
                  struct error *error);

    /* Optional: a set of enum need. */
    unsigned (*needs)(const struct value *scenario);

    /* Returns the state that the other operations get. Without it they get the node. */
    void *(*start)(struct node *node);

    /* This node has sensed a reading. Its data lasts only as long as the call. */
    void (*store)(void *state, const struct item *item);

    /* Optional: this node asks for one application's data. Without it, or if it returns false, the
     * query is flooded. */
    bool (*query)(void *state, const struct query *query);
};

/* NULL when there is none of that name. */
const struct scheme *scheme_named(const char *name);

/* The schemes as the choices of `storage.scheme`, with a plugin's unless that is NULL. */
const struct choice *scheme_choices(struct pool *pool, const struct scheme *plugin);
