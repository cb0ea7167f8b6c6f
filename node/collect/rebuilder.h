/* Gathers the fragments that answer a query, and passes on the readings that they make, as replies.
 *
 * To decode at the nth fragment would give up error correction, so it waits until fragments stop
 * coming. Later ones make it decode again, and if that changes a reading, the new one is passed on
 * too.
 */
#pragma once

#include "node/collect/replies.h"

struct rebuilder;

struct rebuilder *rebuilder_create(struct node *node, struct way_back onward);

/* Of the query it needs only what replies repeat, and what `onward` wants. */
void rebuilder_take(struct rebuilder *rebuilder, const struct query *query,
                    const struct item *fragment);

/* Takes every item of a reply. */
void rebuilder_receive(struct rebuilder *rebuilder, struct place collector, struct bytes reply);

/* Whether the scenario has a holder decode, and not the node that asks. */
bool holder_rebuilds(const struct node *node);
