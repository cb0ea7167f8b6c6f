/* What became of each reading of a run, and how each request for readings fared: the part of the
 * analysis that needs the rule of rule.h. It reads the run's copies once. */
#pragma once

#include "lib/results/database.h"

/* Fills the temporary tables found_fates, found_gaps, found_wrong_copies, found_unavailable and
 * found_requests, which analysis/00-prepare.sql makes and describes. */
void fates_find(struct database *database, int64_t run_id);
