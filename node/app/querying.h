/* Issues the queries that a scenario lists under `collect` with `kind: query`. At the set times, a
 * node asks the network for stored readings. */
#pragma once

#include "node/memory/item.h"
#include "node/node.h"

/* Call this on every node, since any of them may have to reply. It does nothing if the scenario has
 * no query. */
void querying_start(struct node *node);

/* Remembers a reading that this node has sensed, so that a query with `own` can ask for it
 * later. */
void querying_note_own(const struct node *node, const struct item *item);

/* The rest says what a node will ask, and when. The broker uses it too, for nodes that do not run.
 */

/* When the node first asks under this entry of `collect`, or TIME_NEVER if it is no query of this
 * node's. Call it for the entries in order, with one stream from query_random. */
struct random query_random(const struct briefing *briefing);
time_us query_first_time(const struct briefing *briefing, const struct value *entry,
                         struct random *random);

/* The readings that the entry selects when it asks at this time. */
struct selection collect_selection(const struct value *settings, const struct value *entry,
                                   time_us now);
