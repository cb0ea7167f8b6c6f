/* What outages and faults do to readings that are not lost. For fates.c.
 *
 * A recoverable reading is *unavailable* while it cannot be rebuilt without the flash of nodes that
 * are down. *Availability* is the share of the time for which the running nodes can give a reading,
 * from when it is stored until the run ends or it is overwritten.
 *
 * A *repair* begins when a fault takes a sound copy of a reading, for good or for a while. It is
 * done when the running sensors hold as many again, whether the scheme made new ones or the node
 * came back. Fragments count as copies, and the codewords of a generation as those of one reading.
 */
#pragma once

#include "lib/results/recovery/history.h"

struct availability;

struct availability *availability_open(const struct history *history);

/* `survives` says whether any of the group's readings is still recoverable at the end. */
void availability_add(struct availability *self, const struct group *group, bool survives);

/* Fills the temporary table found_unavailable, and adds the availability and the metrics of repairs
 * to found_metrics. found_fates and found_gaps must be complete. */
void availability_close(struct availability *self);
