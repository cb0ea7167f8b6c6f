/* `network.rpl`, and the keys of a `collect` by the sink. */
#include "lib/scenario/schema.h"

static const struct key etx_keys[] = {
    {"hysteresis", KEY_NUMBER, .fallback = "0.5", .max = 100,
     .help = "A new parent must save more than this many transmissions. RFC 6719 suggests 1.5, "
             "which keeps a path that is one hop too long."},
    {0},
};

static const struct choice objectives[] = {
    {"etx", "By the expected transmissions to the root, as in RFC 6719.", etx_keys},
    {"hops", "By the hops to the root."},
    {0},
};

const struct key rpl_keys[] = {
    {"objective", KEY_CHOICE, .fallback = "etx", .choices = objectives,
     .help = "How ranks are reckoned."},
    {"interval", KEY_TIME, .fallback = "1s", .min = 0.008, .max = 3600,
     .help = "Trickle's Imin: the shortest interval between DIOs."},
    {"doublings", KEY_WHOLE, .fallback = "10", .max = 20,
     .help = "How often that interval doubles while nothing changes."},
    {"redundancy", KEY_WHOLE, .fallback = "10", .max = 255,
     .help = "Trickle's k: this many consistent DIOs in an interval suppress a node's own. With 0, "
             "none do."},
    {"max_increase", KEY_WHOLE, .fallback = "16", .max = 511,
     .help = "How many hops or transmissions a node may sink below its best rank before it leaves "
             "the tree."},
    {"refresh", KEY_TIME, .fallback = "60s", .min = 1, .max = 1e6,
     .help = "The mean time between a node's DAOs, which also find out that a parent has died."},
    {"repair", KEY_TIME, .min = 1,
     .help = "The root rebuilds the tree this often: global repair. The default is never."},
    {0},
};

static const struct key answer_keys[] = {
    {"patience", KEY_TIME, .fallback = "10s", .positive = true, .max = 1e6,
     .help = "The root calls the roll when nothing has come for this much longer than `interval`."},
    {0},
};

static const struct choice others[] = {
    {"discard", "They free their memory at the request, as in the paper."},
    {"answer", "They wait for a roll of what has arrived, and send what it lacks.", answer_keys},
    {0},
};

const struct key sink_keys[] = {
    {"interval", KEY_TIME, .fallback = "2s", .min = 0.001, .max = 3600,
     .help = "I: the time between a holder's items."},
    {"others", KEY_CHOICE, .fallback = "discard", .choices = others,
     .help = "What the holders of an item's other copies do."},
    {0},
};
