/* The `storage` section. Each scheme brings its own keys. */
#include "lib/scenario/schema.h"

const struct key storage_keys[] = {
    {"scheme", KEY_SCHEME, .fallback = "local", .help = "The protocol that stores readings."},
    {0},
};
