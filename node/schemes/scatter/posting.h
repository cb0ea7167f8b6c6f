/* Posting takes a batch to all the members of a replica set, with no reply.
 *
 * Where it shortens the total way, the batch first travels as one message towards the middle of the
 * set. The node that it reaches sends it on to each member.
 */
#pragma once

#include "node/schemes/scatter/holder.h"

struct posting;

/* Every node must open it. */
struct posting *posting_open(struct scatter_holder *holder);

/* The set must be complete. */
void posting_send(const struct posting *posting, const struct replica_set *set, struct bytes batch);
