/* Follows each reading from its sensor until it is stored, to tell why some never are.
 *
 * One node at a time has custody of such a reading: first its source, and then each node that
 * reports receiving it. Only that node can drop it, so a sender that misses an acknowledgement is
 * not believed when the frame did arrive. A reading is forgotten once it is stored.
 */
#pragma once

#include "lib/results/database.h"
#include "lib/wire/drops.h"

struct custody;

/* A reading counts as stored with a whole copy, or with this many distinct fragments. */
struct custody *custody_create(struct pool *pool, int64_t run_id, int64_t fragments_needed);

/* Nodes go by the ids that users know. */
void custody_sensed(struct custody *custody, item_id item, int64_t node);
void custody_report(struct custody *custody, item_id item, int64_t node, time_us now,
                    enum drop_reason reason, struct bytes own_reason);
void custody_stored(struct custody *custody, item_id item, int fragment);
void custody_node_died(struct custody *custody, int64_t node, time_us now);

/* Brings the table `drops` up to date. */
void custody_write(struct custody *custody, struct database *database);
