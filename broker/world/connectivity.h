/* Keeps the table `parts` true: which running nodes can reach each other, over links that work both
 * ways. A jammed node reaches none.
 *
 * It surveys the links only when asked, and only if something may have changed. Each sample and
 * request asks, and so does each fault that is not one of many, as those of churn are.
 */
#pragma once

#include "broker/world/ledger.h"

struct connectivity *connectivity_create(const struct ledger *ledger);

/* A node or a jammer has been switched on or off. */
void connectivity_note_change(const struct ledger *ledger);

/* Linear in the links after such a change, and in a field where nodes move or links change. */
void connectivity_survey(const struct ledger *ledger, time_us now);

/* Whether a running node that was in this one's part at the last survey is nearer to the target. It
 * is linear in the nodes. */
bool connectivity_has_nearer(const struct ledger *ledger, time_us now, uint32_t node,
                             struct point target);
