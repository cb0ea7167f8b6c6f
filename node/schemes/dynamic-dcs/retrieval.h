/* Queries in Dynamic DCS. A retrieval goes through the epochs of the query's time range in order,
 * and asks the nearest home of each.
 *
 * A home says whether it has sent everything that was stored in that epoch. If it has not, or does
 * not answer, the next nearest home is asked. The epochs for which no home can vouch are covered by
 * one flood at the end.
 */
#pragma once

#include "node/collect/query.h"
#include "node/net/ports.h"
#include "node/node.h"

enum { PORT_STORE = PORT_SCHEME, PORT_LOOKUP };

struct epoch_retrievals;

struct epoch_retrievals *epoch_retrievals_open(struct node *node);

/* The query must name one application. */
void epoch_retrieval_begin(struct epoch_retrievals *retrievals, const struct query *query);
