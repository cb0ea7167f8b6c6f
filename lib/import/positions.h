/* Where the nodes of a real deployment stand. */
#pragma once

#include "lib/base/geometry.h"
#include "lib/import/source.h"

struct position {
    int64_t id;        /* the file's own if all are whole numbers, else from 1 in file order */
    const char *label; /* the file's name for the node in the second case, else NULL */
    struct point point;
    int line;
};

struct positions {
    struct position *nodes; /* in file order */
    size_t count;
};

/* Reads a table of `id x y [z]`, with at least one node and no id twice. */
bool positions_read(struct pool *pool, const struct source *source, struct positions *positions,
                    struct error *error);
