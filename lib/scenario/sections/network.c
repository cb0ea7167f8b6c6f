/* The `network` section. */
#include "lib/scenario/schema.h"

static const struct choice neighbour_sources[] = {
    {"beacons", "Nodes broadcast their positions in beacons."},
    {"given", "Uses knowledge that a real sensor would lack: each node is given the list of its "
              "neighbours at the start."},
    {0},
};

static const struct choice routings[] = {
    {"gpsr", "GPSR forwards greedily by position, and gets round a void along the faces of a "
             "planar graph."},
    {"shortest", "Uses knowledge that a real sensor would lack: each node is given a map of the "
                 "field, and takes shortest paths. Around dead nodes it falls back on GPSR."},
    {0},
};

static const struct choice planar_graphs[] = {
    {"gabriel", "It uses the Gabriel graph."},
    {"rng", "It uses the relative neighbourhood graph, which is sparser."},
    {0},
};

static const struct choice turn_rules[] = {
    {"right-hand", "It always follows the right-hand rule."},
    {"shorter", "It goes the way that is shorter around the field's centre, as in Q-NiGHT."},
    {0},
};

const struct key network_keys[] = {
    {"neighbours", KEY_CHOICE, .fallback = "beacons", .choices = neighbour_sources,
     .help = "Chooses how a node learns who its neighbours are."},
    {"beacon", KEY_TIME, .fallback = "20s", .min = 0.01,
     .help = "The mean time between a node's beacons, after the three that it sends at the start."},
    {"expiry", KEY_TIME, .positive = true,
     .help = "A node forgets a neighbour after this long without a frame from it. With "
             "`neighbours: given`, it avoids a neighbour for this long after failing to reach it. "
             "The default is 4.5 × `beacon`."},
    {"good_snr_db", KEY_NUMBER, .min = -30, .max = 60,
     .help = "With `radio.model: path-loss`, a link is good if its ratio of signal to noise is at "
             "least this in both directions. Nodes use a weaker one only where they know no better "
             "way. The default is 2."},
    {"routing", KEY_CHOICE, .fallback = "gpsr", .choices = routings,
     .help = "Chooses how messages are routed across the field."},
    {"planar", KEY_CHOICE, .fallback = "gabriel", .choices = planar_graphs,
     .help = "Chooses the planar graph that GPSR uses in perimeter mode."},
    {"turn", KEY_CHOICE, .fallback = "right-hand", .choices = turn_rules,
     .help = "Chooses which way GPSR goes round a void."},
    {"tries", KEY_WHOLE, .fallback = "6", .min = 1, .max = 100,
     .help = "The number of times that a node hands a routed message to the MAC without an answer "
             "before it gives up on the next hop. A busy channel gets four times as many."},
    {"buffer", KEY_WHOLE, .fallback = "1024", .min = 1, .max = 1e9,
     .help = "The number of routed messages that a node can queue for its radio. It also limits "
             "the other work that a node has under way, such as queries that it is answering, "
             "though never below 1,024."},
    {"rpl", KEY_SECTION, .fallback = "{}", .keys = rpl_keys,
     .help = "Sets up the RPL tree that the `rpl-greedy` scheme uses."},
    {"root", KEY_NODE,
     .help = "The node that is the sink or the root of the tree, in schemes that have one. The "
             "default is the node with the lowest id. `centre` is the one nearest to the middle."},
    {"ztree", KEY_SECTION, .keys = ztree_keys,
     .help = "Sets the shape of the ZigBee tree, for the `z-dast` scheme and the `ztree` layout."},
    {0},
};

bool network_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct value *network = value_find(scenario, "network");
    struct value *rpl = value_find(network, "rpl");
    if (value_is(scenario, "radio.mac", "contikimac") && !is_written(rpl, "interval"))
        value_set(resolver->pool, rpl, "interval",
                  value_new_time(resolver->pool, 4096 * MILLISECOND));

    if (value_is(scenario, "radio.model", "path-loss"))
        set_default(resolver->pool, network, "good_snr_db", value_new_number(resolver->pool, 2));
    else if (value_find(network, "good_snr_db"))
        resolver_warn(resolver, value_find(network, "good_snr_db")->origin,
                      "network.good_snr_db has no effect without radio.model: path-loss");

    time_us beacon = value_time(network, "beacon");
    set_default(resolver->pool, network, "expiry", value_new_time(resolver->pool, beacon * 9 / 2));
    const struct value *expiry = value_find(network, "expiry");
    if (value_is(network, "neighbours", "beacons") && expiry->whole < beacon * 3 / 2)
        return refuse_at(error, expiry->origin,
                         "network.expiry must be at least 1.5 × network.beacon, the longest gap "
                         "between two beacons");
    return true;
}
