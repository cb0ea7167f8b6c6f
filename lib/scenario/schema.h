/* Every key of a scenario, apart from those that a storage scheme brings with it. */
#pragma once

#include "lib/scenario/key.h"

extern const struct key scenario_keys[];
