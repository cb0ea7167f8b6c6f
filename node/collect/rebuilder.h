/* The rebuilder decodes erasure-coded readings. It collects the fragments that answer a query, and
 * sends the decoded readings on as replies.
 *
 * Decoding as soon as n fragments are in would leave none to correct errors with, so it waits until
 * fragments stop arriving. A later fragment makes it decode again, and if that changes a reading,
 * the new version is sent on too.
 */
#pragma once

#include "node/collect/replies.h"
#include "node/node.h"

#define DECODING_SILENCE (3 * SECOND) /* it decodes when no fragment has come for this long */

struct rebuilder;

struct rebuilder *rebuilder_create(struct node *node, struct reply_path onward);

/* Adds one fragment. The query needs only its `request` and `part`, and whatever `onward` uses to
 * send a reply. */
void rebuilder_take(struct rebuilder *rebuilder, const struct query *query,
                    const struct item *fragment);

/* Adds every fragment in a reply. */
void rebuilder_receive(struct rebuilder *rebuilder, struct place collector, struct bytes reply);

/* Whether fragments are decoded by a holder rather than by the collector
 * (`storage.coding.rebuild`). */
bool holder_rebuilds(const struct node *node);
