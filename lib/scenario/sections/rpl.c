/* `network.rpl`, and the keys of a `collect` by the sink. */
#include "lib/scenario/schema.h"

static const struct key etx_keys[] = {
    {"hysteresis", KEY_NUMBER, .fallback = "0.5", .max = 100,
     .help = "A node changes parent only if that saves more than this many expected transmissions. "
             "RFC 6719 suggests 1.5, which would keep a path that is one hop too long."},
    {0},
};

static const struct choice objectives[] = {
    {"etx",
     "A node's rank is its expected number of transmissions (ETX) to the root, as in RFC 6719.",
     etx_keys},
    {"hops", "A node's rank is its number of hops to the root."},
    {0},
};

const struct key rpl_keys[] = {
    {"objective", KEY_CHOICE, .fallback = "etx", .choices = objectives,
     .help = "Chooses RPL's objective function, which computes a node's rank."},
    {"interval", KEY_TIME, .fallback = "1s", .min = 0.008, .max = 3600,
     .help = "The shortest interval between a node's DIOs, which is Trickle's Imin. On ContikiMAC "
             "the default is Contiki's, 4.096 s."},
    {"doublings", KEY_WHOLE, .fallback = "10", .max = 20,
     .help = "The number of times that the DIO interval doubles while nothing changes."},
    {"redundancy", KEY_WHOLE, .fallback = "10", .max = 255,
     .help = "A node suppresses its DIO if it has heard this many consistent ones in the interval; "
             "this is Trickle's k. With 0, it never does."},
    {"max_increase", KEY_WHOLE, .fallback = "16", .max = 511,
     .help = "A node leaves the tree if its rank would be worse than its best so far by more than "
             "this many hops or transmissions. 0 means no limit, as in Contiki."},
    {"refresh", KEY_TIME, .fallback = "60s", .min = 1, .max = 1e6,
     .help = "The mean time between a node's DAOs. Sending one also shows whether its parent has "
             "died."},
    {"repair", KEY_TIME, .min = 1,
     .help = "The root starts a global repair, which rebuilds the tree, with this period. The "
             "default is never."},
    {0},
};

static const struct key answer_keys[] = {
    {"patience", KEY_TIME, .fallback = "10s", .positive = true, .max = 1e6,
     .help = "The root floods the list of readings that it has received when none has arrived for "
             "this long plus `interval`, and longer on a duty-cycled radio."},
    {0},
};

static const struct choice other_copy_policies[] = {
    {"discard",
     "The holders of the other copies delete them when the request arrives, as in Gonizzi et al."},
    {"answer",
     "The holders of the other copies wait for the root's list of the readings that have arrived, "
     "and send those that it lacks.",
     answer_keys},
    {0},
};

const struct key sink_keys[] = {
    {"interval", KEY_TIME, .fallback = "2s", .min = 0.001, .max = 3600,
     .help = "The time that a node waits between the readings that it sends to the root, which "
             "Gonizzi et al. call I."},
    {"others", KEY_CHOICE, .fallback = "discard", .choices = other_copy_policies,
     .help =
         "Chooses what happens to the copies of a reading other than the one nearest to the root."},
    {0},
};
