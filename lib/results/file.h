/* A results database as a file: telling ours from others, and making one without harming what is
 * there.
 *
 * A new database is drafted in memory and then published, so that it appears whole or not at all.
 * While a run writes, it is in WAL mode; afterwards it is one plain file.
 */
#pragma once

#include "lib/results/database.h"

enum {
    RESULTS_APPLICATION_ID = 0x6d6f7465, /* "mote" */
    RESULTS_FORMAT = 1,
};

enum results_access { RESULTS_READ, RESULTS_WRITE };

/* Refuses a file that is not ours, or is of a newer format, without touching it. */
struct database *results_open(struct pool *pool, const char *path, enum results_access access,
                              struct error *error);

/* Opens for reading, after rolling back the commit that a killed writer may have left half done. */
struct database *results_open_mended(struct pool *pool, const char *path, struct error *error);

/* Keeps other sweeps and merges, and --force, away from one of our files until the descriptor is
 * closed. Do that after closing the database. Readers are not affected. */
bool results_claim(const char *path, int *descriptor, struct error *error);

/* Whether a database could be published there. `replace` is the user's --force. */
bool results_check_target(struct pool *pool, const char *path, bool replace, struct error *error);

/* An empty database in memory. */
struct database *results_draft(struct pool *pool);

enum publication {
    PUBLISH_REPLACE = 1,
    PUBLISH_LIVE = 2, /* in WAL mode, for a writer who has readers */
};

/* Writes the draft, which must have no open transaction, to `path`. `flags` is a set of the above.
 */
bool results_publish(struct database *draft, const char *path, unsigned flags, struct error *error);

/* Leaves WAL mode, unless a reader is in the way, and closes. */
void results_close(struct database *database);
