/* The files that a scenario reads. Each is read once and kept, so that the results can hold them.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/base/pool.h"

#define SOURCE_SIZE_LIMIT ((size_t)256 << 20)

struct source {
    const char *path;
    struct bytes contents;
    struct source *next;
};

/* Start one as `{.pool = pool}`. */
struct sources {
    struct pool *pool;
    struct source *first;
    struct sources *behind; /* optional: files are taken from there, and it outlives this */
    bool built_in;          /* files are the program's assets, and not the disk's */
    bool sealed;            /* there are no files but those that it holds */
};

/* `named_at` is where the path was written, for the message if it cannot be read. */
const struct source *sources_read(struct sources *sources, const char *path, struct origin named_at,
                                  struct error *error);
