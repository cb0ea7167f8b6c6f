/* The keys of a mule in the `collect` section. broker/world/mules.c checks how they go together. */
#include "lib/base/motion.h"
#include "lib/scenario/schema.h"

static const struct choice paths[] = {
    {"tour", "Every sensor. Several mules take a strip of the field each."},
    {"random", "Sensors anywhere, drawn at random."},
    {"line", "Those nearest to a random line."},
    {"cluster", "Those nearest to a random point."},
    {"walk", "A random walk on the links."},
    {"waypoints", "Whichever sensors it hears along `waypoints`."},
    {0},
};

static const struct key point_keys[] = {
    {"x", COORDINATE, .required = true, .help = "In metres."},
    {"y", COORDINATE, .required = true, .help = "In metres."},
    {"z", COORDINATE, .help = "The height. The default is 0."},
    {0},
};

const struct key mule_keys[] = {
    {"path", KEY_CHOICE, .choices = paths,
     .help =
         "Which sensors it reads. The default is `waypoints` if there are any, and else `tour`. "
         "An aid: on the other paths it has a map of the field."},
    {"waypoints", KEY_SECTION, SHAPE_LIST, .keys = point_keys, .help = "The points to pass."},
    {"visits", KEY_WHOLE, .min = 1, .max = 1e9,
     .help =
         "A mule turns home when this many sensors have answered, or after this many steps of a "
         "walk. The default is the number of sensors."},
    {"speed", KEY_NUMBER, .fallback = "5", .min = 0.001, .max = SPEED_LIMIT_M_S, .help = "In m/s."},
    {"pace", KEY_TIME, .fallback = "0s",
     .help = "The least time from leaving one stop to leaving the next."},
    {"base", KEY_SECTION, .keys = point_keys,
     .help = "Where it waits, and returns to. The default is the field's lowest corner."},
    {"mules", KEY_WHOLE, .fallback = "1", .min = 1, .max = 100, .help = "How many there are."},
    {"pool", KEY_FLAG, .fallback = "true",
     .help = "Back at its base, a mule reads the other mules that are in range."},
    {"free", KEY_FLAG, .fallback = "false", .help = "Sensors free what the mule has taken."},
    {0},
};
