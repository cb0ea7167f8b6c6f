/* The placer stores one batch at a time on all the members of a replica set.
 *
 * It sends the batch to every member and waits for each to confirm. A member that is full or dead
 * is replaced, and the batch is sent again, which also tells the others of their new set. Later
 * batches go to the same set. To spread the load, a member is replaced once it has used half of the
 * free memory that it had when it joined.
 *
 * Confirmations cost as many frames as the batches do. So a set that has confirmed one batch can be
 * *posted* the next ones, which get no reply. The next confirmation says whether they all arrived.
 */
#pragma once

#include "node/schemes/scatter/posting.h"

struct placer;

/* `done` gets the set that confirmed the batch, which has vacant slots if too few holders were
 * found. It may run before placer_place returns. `purpose` names a random stream. */
struct placer *placer_create(struct scatter_holder *holder, const char *purpose,
                             void (*done)(void *context, const struct replica_set *set),
                             void *context);

/* For repair: says that the batches that follow were stored on this set before. Its living members
 * keep their slots. */
void placer_take_over(struct placer *placer, const struct replica_set *set);

/* The placer must not be busy. It copies the batch. */
void placer_place(struct placer *placer, struct bytes batch);

/* Posts a batch, unless the set needs attention: a member is missing, short of memory, or due to be
 * replaced. Returns whether it did. The placer must not be busy. */
bool placer_post(struct placer *placer, const struct posting *posting, struct bytes batch);

/* Like placer_place, for a batch that has been posted. It leaves out the items that have left this
 * node's memory since, and returns false, without calling `done`, if that is all of them. */
bool placer_place_posted(struct placer *placer, struct bytes batch);

/* For `done`: whether a batch that was posted before this one may not be on all of the set. */
bool placer_posts_went_astray(const struct placer *placer);

bool placer_is_busy(const struct placer *placer);

/* Whether a recent search for a holder failed, so that the placer would not search now. */
bool placer_is_backing_off(const struct placer *placer);
