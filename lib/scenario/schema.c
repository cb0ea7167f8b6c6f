#include "lib/scenario/schema.h"

#include "lib/base/geometry.h"
#include "lib/wire/briefing.h"
#include "lib/wire/frame.h"

#define LENGTH .type = KEY_NUMBER, .positive = true, .max = 1e6
#define COORDINATE .type = KEY_NUMBER, .min = -COORDINATE_LIMIT_M, .max = COORDINATE_LIMIT_M
#define SHARE .type = KEY_NUMBER, .max = 1
#define NODE_COUNT .type = KEY_WHOLE, .min = 1, .max = NODE_LIMIT

static const struct key grid_keys[] = {
    {"cols", NODE_COUNT, .fallback = "10", .help = "Nodes in a row."},
    {"rows", NODE_COUNT, .fallback = "8", .help = "Rows."},
    {"spacing", LENGTH, .fallback = "10", .help = "The side of a cell."},
    {0},
};

static const struct key random_field_keys[] = {
    {"width", LENGTH, .fallback = "100", .help = "The field's extent in x."},
    {"height", LENGTH, .help = "The field's extent in y. The default is its width."},
    {"nodes", NODE_COUNT, .help = "How many nodes. The default is 100, unless `density` is given."},
    {"density", KEY_NUMBER, .positive = true,
     .help = "Mean neighbours: the field gets density × area ÷ (π × range²) nodes."},
    {0},
};

static const struct key gaussian_keys[] = {
    {"sigma", LENGTH,
     .help = "The standard deviation, on both axes. The default is 0.194 of each side, which "
             "leaves 1 % of the draws outside on that axis; those are drawn again."},
    {.more = random_field_keys},
};

static const struct key file_keys[] = {
    {"path", KEY_PATH, .required = true, .help = "A table of `id x y [z]`."},
    {0},
};

static const struct choice layouts[] = {
    {"grid", "Nodes at the centres of square cells, numbered from 1, row by row.", grid_keys},
    {"uniform", "Nodes drawn evenly over a rectangle.", random_field_keys},
    {"gaussian", "Nodes drawn around the centre of a rectangle.", gaussian_keys},
    {"file", "Nodes at the positions in a file.", file_keys},
    {0},
};

static const struct key field_keys[] = {
    {"layout", KEY_CHOICE, .fallback = "grid", .choices = layouts, .help = "How nodes are placed."},
    {"connected", KEY_FLAG, .fallback = "false",
     .help = "Keep only the largest connected piece. Its nodes keep their ids."},
    {0},
};

static const struct key unit_disk_keys[] = {
    {"interference_range", LENGTH,
     .help = "How far a frame makes the channel busy and destroys other frames. The default is "
             "`range`, and it cannot be less."},
    {"loss", SHARE, .fallback = "0", .help = "The chance that a receiver misses a clean frame."},
    {"queue", KEY_WHOLE, .fallback = "8", .min = 1, .max = 1e6,
     .help = "Frames that a radio holds, the one being sent included."},
    {"retries", KEY_WHOLE, .fallback = "3", .max = 7,
     .help = "Further tries of a unicast that is not acknowledged."},
    {0},
};

static const struct choice radio_models[] = {
    {"unit-disk", "CSMA/CA, with collisions, hidden terminals and loss.", unit_disk_keys},
    {"ideal", "The same links and airtime, without contention, loss or a limit to the queue."},
    {0},
};

static const struct key radio_keys[] = {
    {"range", LENGTH, .fallback = "15", .help = "How far a frame reaches, in three dimensions."},
    {"model", KEY_CHOICE, .fallback = "unit-disk", .choices = radio_models,
     .help = "What happens to frames within that range."},
    {0},
};

static const struct choice full_policies[] = {
    {"drop", "Refuse the new copy."},
    {"overwrite", "Make room, oldest copy first."},
    {0},
};

static const struct key memory_keys[] = {
    {"items", KEY_WHOLE, .max = 1e9,
     .help = "Copies that a node holds. The default is 100, unless `bytes` is given."},
    {"bytes", KEY_WHOLE, .max = 4e9, .help = "Bytes of readings that a node holds."},
    {"when_full", KEY_CHOICE, .fallback = "drop", .choices = full_policies,
     .help = "What a full memory does."},
    {0},
};

static const struct choice key_policies[] = {
    {"app", "One key for the application: its place in `apps`, from 0."},
    {"random", "A new 32-bit key for each item."},
    {0},
};

static const struct key app_keys[] = {
    {"name", KEY_TEXT, .help = "Its name in the results. The default is app1, app2, ..."},
    {"size", KEY_WHOLE, .fallback = "8", .min = 1, .max = READING_LIMIT,
     .help = "Bytes in a reading."},
    {"nodes", KEY_NODE, SHAPE_LIST, .help = "The nodes that sense. The default is all."},
    {"producers", NODE_COUNT, .help = "Or: this many nodes, drawn at random."},
    {"period", KEY_TIME, SHAPE_RANGE, .positive = true,
     .help = "The time between readings. Each node draws its own from a range, once, and starts "
             "at a random phase. The default is 1 s."},
    {"step", KEY_TIME, .positive = true, .help = "Periods are drawn in multiples of this."},
    {"mean_period", KEY_TIME, .positive = true, .help = "Or: Poisson readings, this far apart."},
    {"probability", SHARE, .help = "Or: the chance of a reading in each tick."},
    {"tick", KEY_TIME, .positive = true, .help = "The tick for `probability`. The default is 1 s."},
    {"start", KEY_TIME, .fallback = "0s", .help = "No reading comes before this."},
    {"stop", KEY_TIME, .help = "No reading comes at this time or later."},
    {"count", KEY_WHOLE, .help = "The most readings that each node takes."},
    {"keys", KEY_CHOICE, .fallback = "app", .choices = key_policies,
     .help = "The key that an item is stored under."},
    {0},
};

static const struct key storage_keys[] = {
    {"scheme", KEY_SCHEME, .fallback = "local", .help = "The protocol that stores readings."},
    {0},
};

static const struct key traffic_keys[] = {
    {"mean_period", KEY_TIME, .fallback = "1s", .positive = true,
     .help = "The mean time between a node's frames."},
    {"payload", KEY_WHOLE, .fallback = "50", .min = 1, .max = PAYLOAD_LIMIT,
     .help = "Bytes of MAC payload."},
    {0},
};

static const struct key bomb_keys[] = {
    {"x", COORDINATE, .required = true, .help = "The centre."},
    {"y", COORDINATE, .required = true, .help = "The centre."},
    {"side", KEY_NUMBER, .help = "The side of a square."},
    {"radius", KEY_NUMBER, .help = "Or: the radius of a disk."},
    {0},
};

static const struct key fault_keys[] = {
    {"at", KEY_TIME, .required = true, .help = "When. It comes before all else at that instant."},
    {"bomb", KEY_SECTION, .keys = bomb_keys,
     .help = "Kills every node in a region, at any height, edges included."},
    {"kill", KEY_NODE, SHAPE_LIST, .help = "Or: kills these nodes."},
    {"share", SHARE, .help = "Or: kills this share of the living sensors, drawn at random."},
    {0},
};

static const struct key results_keys[] = {
    {"sample", KEY_TIME, .positive = true,
     .help = "The time between the points of `series`. The default gives at most 200 points."},
    {"frames", KEY_FLAG, .fallback = "false", .help = "Keep a row for every frame on the air."},
    {0},
};

const struct key scenario_keys[] = {
    {"name", KEY_TEXT, .help = "The run's name. The default is the file's."},
    {"seed", KEY_WHOLE, .fallback = "1", .help = "Every random draw follows from it."},
    {"duration", KEY_TIME, .fallback = "60s", .positive = true, .help = "Virtual time to run for."},
    {"field", KEY_SECTION, .fallback = "{}", .keys = field_keys, .help = "Where the nodes are."},
    {"radio", KEY_SECTION, .fallback = "{}", .keys = radio_keys, .help = "How frames travel."},
    {"memory", KEY_SECTION, .fallback = "{}", .keys = memory_keys,
     .help = "What a sensor can hold."},
    {"apps", KEY_SECTION, SHAPE_LIST, .keys = app_keys, .help = "What is sensed, and when."},
    {"storage", KEY_SECTION, .fallback = "{}", .keys = storage_keys, .help = "Where readings go."},
    {"traffic", KEY_SECTION, .keys = traffic_keys,
     .help = "Acknowledged Poisson unicasts from each node to the next id if that is in range, "
             "and otherwise to the previous id."},
    {"faults", KEY_SECTION, SHAPE_LIST, .keys = fault_keys, .help = "Deaths, each a real SIGKILL."},
    {"results", KEY_SECTION, .fallback = "{}", .keys = results_keys, .help = "What is recorded."},
    {0},
};
