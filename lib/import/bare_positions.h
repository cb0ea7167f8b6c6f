/* Works out the columns of a table of positions that has no header. */
#pragma once

#include "lib/import/table.h"

/* Decides between `id x y [z]` and `x y [z]` from all the rows. It warns where the other reading is
 * possible but less likely, and refuses where it cannot tell. */
bool bare_positions_have_ids(const struct table_reader *table, bool *has_ids, struct error *error);
