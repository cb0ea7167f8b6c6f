/* Reads a scenario: its file, then the overrides, then every check that needs no field. */
#pragma once

#include "lib/base/value.h"
#include "lib/import/source.h"
#include "lib/scenario/key.h"

struct scenario_request {
    const char *path;
    const char *const *overrides; /* each "a.b=VALUE" */
    size_t override_count;
    const struct choice *schemes;
};

struct scenario {
    struct value *settings;  /* resolved and complete: as JSON it is a scenario again */
    struct value *warnings;  /* a list of texts */
    struct sources *sources; /* the scenario's file, and those read on its behalf */
};

/* Everything is allocated from the pool of `sources`, which may hold the files already. */
bool scenario_load(struct sources *sources, const struct scenario_request *request,
                   struct scenario *scenario, struct error *error);
