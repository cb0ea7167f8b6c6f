/* A tally summarises, in about 24 bytes, the items that have already been sent in reply to a
 * query. It travels with the query from holder to holder.
 *
 * Items are hashed into buckets by their ids, and the tally has a count and a checksum for each
 * bucket. A holder whose own bucket has the same count and checksum does not send that bucket, so
 * twenty holders of the same items send them once. Fragments differ from holder to holder, so for
 * them it lists a checksum of all that each holder has sent.
 */
#pragma once

#include "node/collect/query.h"
#include "node/memory/memory.h"

enum { TALLY_BUCKETS = 8, TALLY_HOLDINGS = 12 };

/* A tally starts as {0}. */
struct tally {
    uint8_t counts[TALLY_BUCKETS];
    uint16_t checksums[TALLY_BUCKETS];
    uint8_t holding_count;
    uint16_t holdings[TALLY_HOLDINGS]; /* of fragments; the latest first */
};

/* A set of buckets, one bit each. */
#define ALL_BUCKETS UINT8_MAX

/* Returns the set that contains only this item's bucket. */
uint8_t bucket_of(item_id item);

/* Returns the buckets that this memory should send, and updates the tally with them. A bucket that
 * has any fragment is always sent, unless the query is reliable and an earlier holder had the very
 * same fragments. */
uint8_t tally_claim(struct tally *tally, const struct memory *memory, const struct query *query);

void put_tally(struct packet *packet, const struct tally *tally);
struct tally get_tally(struct reader *reader);
