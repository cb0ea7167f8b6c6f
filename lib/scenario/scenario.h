/* Loads a scenario: reads its file, applies the overrides from `--set`, and makes every check that
 * can be made before the nodes are placed. */
#pragma once

#include "lib/base/value.h"
#include "lib/import/source.h"
#include "lib/settings/key.h"

struct scenario_request {
    const char *path;
    const char *const *overrides; /* each "a.b=VALUE" */
    size_t override_count;
    const struct choice *schemes;
    const char *const *override_origins; /* optional: where each was written, if not after --set */
    const char *default_scheme;          /* optional: that of the scenario's plugin */
};

struct scenario {
    struct value *settings;  /* with every default; as JSON it is a scenario for the same run */
    struct value *warnings;  /* a list of texts */
    struct sources *sources; /* the scenario's file, and the files that it names */
    struct value *tables;    /* the readers of those files list here how they took each table */
};

/* Everything is allocated from the pool of `sources`, which may hold the files already. */
bool scenario_load(struct sources *sources, const struct scenario_request *request,
                   struct scenario *scenario, struct error *error);

/* Reads a YAML or JSON file that must be a map, and checks none of its keys. For error messages,
 * `kind` says what the file should be, and `example` shows a line of one. */
struct value *document_read(struct sources *sources, const char *path, const char *kind,
                            const char *example, struct error *error);

/* The first half of loading: the document with its overrides and its name, unchecked. */
struct value *scenario_document(struct sources *sources, const struct scenario_request *request,
                                struct error *error);

/* Where the relative paths in this file start: empty, or ending in '/'. */
const char *folder_of(struct pool *pool, const char *path);
