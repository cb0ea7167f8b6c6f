/* The `network` section. */
#include "lib/scenario/schema.h"

static const struct choice neighbour_sources[] = {
    {"beacons", "From the positions that nodes broadcast."},
    {"given", "An aid: the broker hands each node its list at the start."},
    {0},
};

static const struct choice routings[] = {
    {"gpsr", "Greedy forwarding, and walks around the faces of the planar graph."},
    {"shortest", "An aid: each node gets a map of the field. Around deaths it falls back on GPSR."},
    {0},
};

static const struct choice planar_graphs[] = {
    {"gabriel", "The Gabriel graph."},
    {"rng", "The relative neighbourhood graph, which is sparser."},
    {0},
};

static const struct choice turns[] = {
    {"right-hand", "Always by the right hand."},
    {"shorter", "The way that is shorter around the field's centre, as in Q-NiGHT."},
    {0},
};

const struct key network_keys[] = {
    {"neighbours", KEY_CHOICE, .fallback = "beacons", .choices = neighbour_sources,
     .help = "How a node knows its neighbours."},
    {"beacon", KEY_TIME, .fallback = "20s", .min = 0.01,
     .help = "The mean time between a node's beacons, after three early ones."},
    {"expiry", KEY_TIME, .positive = true,
     .help = "A neighbour is dropped after this long without a beacon. A given one is left out for "
             "this "
             "long after a failure. The default is 4.5 × `beacon`."},
    {"routing", KEY_CHOICE, .fallback = "gpsr", .choices = routings,
     .help = "How messages cross the field."},
    {"planar", KEY_CHOICE, .fallback = "gabriel", .choices = planar_graphs,
     .help = "The graph whose faces GPSR walks."},
    {"turn", KEY_CHOICE, .fallback = "right-hand", .choices = turns,
     .help = "Which way GPSR goes round a void."},
    {"tries", KEY_WHOLE, .fallback = "6", .min = 1, .max = 100,
     .help = "How often a routed message is handed to the MAC before its next hop is given up."},
    {"buffer", KEY_WHOLE, .fallback = "1024", .min = 1, .max = 1e9,
     .help = "Routed messages that a node keeps waiting for its radio."},
    {"rpl", KEY_SECTION, .fallback = "{}", .keys = rpl_keys, .help = "The tree of `rpl-greedy`."},
    {"root", KEY_NODE,
     .help = "The sink, or the root of the tree, in schemes that have one. The default is the "
             "lowest id."},
    {"ztree", KEY_SECTION, .keys = ztree_keys, .help = "The shape of a ZigBee tree."},
    {0},
};

bool network_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct value *network = value_find(scenario, "network");
    time_us beacon = value_time(network, "beacon");
    set_default(resolver->pool, network, "expiry", value_new_time(resolver->pool, beacon * 9 / 2));
    const struct value *expiry = value_find(network, "expiry");
    if (value_is(network, "neighbours", "beacons") && expiry->whole < beacon * 3 / 2)
        return refuse_at(error, expiry->origin,
                         "network.expiry must be at least 1.5 × network.beacon, the longest gap "
                         "between two beacons");
    return true;
}
