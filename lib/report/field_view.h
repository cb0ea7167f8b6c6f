/* The field over time, for field.js to draw.
 *
 * The page holds what each node stores at up to 200 instants, and fewer in a very large field, so
 * its size does not grow with the number of copies. Those are read once.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/results/database.h"

/* Writes nothing for a run whose nodes were not kept. */
void field_view_write(struct buffer *out, struct database *database, int64_t run_id);
