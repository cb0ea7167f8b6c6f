/* A storage scheme: the protocol that decides where readings are kept.
 *
 * To add one, define NAME_scheme in a folder of its own, and add a line to table.h. Its keys then
 * appear under `storage` in scenarios and in the reference. The files in its subfolders queries/,
 * figures/, analysis/ and schema/ join those of lib/results and lib/report.
 *
 * Code outside a scheme's folder asks what the scheme declares here, and never what it is called.
 */
#pragma once

#include "lib/settings/key.h"
#include "node/collect/query.h"
#include "node/memory/coding.h"
#include "node/net/link.h"
#include "node/node.h"
#include "node/plugin/motebed/scheme.h"
#include "node/schemes/oracle.h"

/* What a scheme declares about itself. SQL tests a trait with declares(scheme, 'name'); table.c has
 * the names. */
enum trait {
    /* Under `storage.coding` its holders keep fragments: it stores with holder_store, and its
     * queries reach every holder. */
    TRAIT_FRAGMENTS = 1 << 0,
    TRAIT_CODEWORDS = MOTEBED_CODEWORDS, /* see node/memory/codewords.h */

    TRAIT_ROOT = MOTEBED_ROOT, /* it needs a root node, so `network.root` is always set */
    /* The root is also a sink: its memory has no limit, and every node finds its id and position as
     * "sink" in `briefing->given`. */
    TRAIT_SINK = MOTEBED_SINK,
    TRAIT_SINK_COLLECTS = 1 << 4, /* it serves `collect` entries of the kind `sink` */
    TRAIT_ZIGBEE_TREE = 1 << 5,   /* it forms a ZigBee tree, so `network.ztree` is always set */

    /* The installed header explains these. */
    TRAIT_POOLS_MEMORY = MOTEBED_POOLS_MEMORY,
    TRAIT_EVEN_TURNOVER = MOTEBED_EVEN_TURNOVER,
    TRAIT_PERMANENT_HOMES = MOTEBED_PERMANENT_HOMES,
    TRAIT_ENERGY = MOTEBED_ENERGY,

    TRAIT_OVERHEARS = 1 << 10, /* radios pass on its unicasts to other nodes too */
};

struct scheme {
    struct choice about; /* its name, a line of help, and its settings */
    unsigned traits;
    struct oracle oracle;

    /* Set if it is written against the installed header; see plugin/adapter.h. */
    const struct motebed_scheme *description;
    bool is_plugin; /* it was loaded from a user's file */

    /* Optional: a sentence for the user, when readings crowd onto a few nodes and are lost. */
    const char *when_crowded;

    /* Optional. The broker runs it once, to refuse a scenario or to fill in its defaults. */
    bool (*check)(struct pool *pool, struct value *scenario, struct area field,
                  struct error *error);

    /* Optional. Starts the scheme on a node, and returns the `state` that the other operations get.
     * Without it, `state` is the node. */
    void *(*start)(struct node *node);

    /* Runs when this node has sensed a reading. The item's data is valid only during the call. */
    void (*store)(void *state, const struct item *item);

    /* Optional. Runs when this node asks for one application's data, and starts a lookup
     * (node/collect/lookup.h). Without it, or if it returns false, the query is flooded. */
    bool (*query)(void *state, const struct query *query);

    /* Optional. Runs at the end of the run, on each node that is alive. */
    void (*finish)(void *state);
};

/* NULL when there is none of that name. */
const struct scheme *scheme_named(struct pool *pool, const char *name);

/* The schemes as the choices of `storage.scheme`, with a plugin's unless that is NULL. */
const struct choice *scheme_choices(struct pool *pool, const struct scheme *plugin);

/* The names of the built-in schemes that have this trait, as "a, b or c". */
const char *schemes_with(struct pool *pool, enum trait trait);

/* The trait that SQL knows by this name, or 0. */
unsigned trait_named(const char *name);
