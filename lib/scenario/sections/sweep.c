/* The `sweep` section. broker/experiment/design.c gives it its meaning. */
#include "lib/scenario/schema.h"

static const struct choice details[] = {
    {"full", "Every table."},
    {"series", "Metrics and series, and no rows for nodes, items or copies."},
    {"metrics", "Metrics alone."},
    {0},
};

const struct key sweep_keys[] = {
    {"seeds", KEY_TEXT, SHAPE_LIST,
     .help = "Seeds, or ranges such as `1..50`. The default is the scenario's one seed."},
    {"vary", KEY_FREE_MAP,
     .help = "For each key, as `--set` writes it, a list of values. Every combination is run."},
    {"cases", KEY_FREE_MAP,
     .help = "For each name, a map of keys that change together. The parameter is called `case`."},
    {"detail", KEY_CHOICE, .fallback = "full", .choices = details,
     .help = "What is kept of a run."},
    {"metrics", KEY_TEXT, SHAPE_LIST, .help = "The columns of the closing table."},
    {0},
};
