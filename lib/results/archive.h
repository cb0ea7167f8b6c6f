/* A database that gathers whole runs: from a sweep's workers, or from other databases.
 *
 * It has one writer at a time, holds each run once, and holds the runs of one sweep and one build.
 * A commit holds whole runs only, so a SIGKILL loses at most what came after the last. Runs are
 * copied from every table that has a run_id, whoever added the table.
 */
#pragma once

#include "lib/results/database.h"

struct archive;

/* What must agree between the runs of an archive. The last four are empty outside a sweep. */
struct lineage {
    const char *build, *sweep_hash, *detail;
    const char *combination, *combination_hash;
};

struct merge_counts {
    size_t added, present;
};

enum archive_flags {
    ARCHIVE_REPLACE = 1,
    ARCHIVE_PLAIN = 2, /* never in WAL mode, which is otherwise used on local disks */
};

/* Makes the file if there is none. Nothing is written to an existing one before a run is added. */
struct archive *archive_open(struct pool *pool, const char *path, unsigned flags,
                             struct error *error);

struct database *archive_database(const struct archive *archive);

/* Refuses what does not belong with the runs so far. `newcomer` names it in the message. */
bool archive_admit(struct archive *archive, const struct lineage *lineage, const char *newcomer,
                   struct error *error);

bool archive_has_finished(const struct archive *archive, const char *combination, int64_t seed);

/* Adds the source's runs, under their own ids where those are free. A run that is there already
 * stays, unless it did not finish and the source's did, or `retry` is set. Of a sweep's runs, only
 * the tables that its detail asks for are kept. */
bool archive_merge(struct archive *archive, struct database *source, bool retry,
                   struct merge_counts *counts, struct error *error);

bool archive_commit(struct archive *archive, struct error *error);

/* Drops what is not committed, and a file that was made here and never committed to. */
void archive_close(struct archive *archive);
