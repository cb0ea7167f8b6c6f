#include "node/collect/tally.h"

#include "lib/base/hash.h"
#include "lib/wire/turn.h"

#include <string.h>

static unsigned index_of(item_id item)
{
    return hash_word((uint64_t)item) % TALLY_BUCKETS;
}

uint8_t bucket_of(item_id item)
{
    return (uint8_t)(1U << index_of(item));
}

/* Returns whether the checksum is new. */
static bool add_holding(struct tally *tally, uint16_t checksum)
{
    for (size_t i = 0; i < tally->holding_count; i++)
        if (tally->holdings[i] == checksum)
            return false;
    memmove(tally->holdings + 1, tally->holdings, (TALLY_HOLDINGS - 1) * sizeof *tally->holdings);
    tally->holdings[0] = checksum;
    tally->holding_count = (uint8_t)MIN(tally->holding_count + 1, TALLY_HOLDINGS);
    return true;
}

uint8_t tally_claim(struct tally *tally, const struct memory *memory, const struct query *query)
{
    uint64_t holding = 0;
    struct tally own = {0};
    uint8_t claimed = 0;
    for (const struct copy *copy = memory_oldest(memory); copy; copy = copy->newer) {
        const struct item *item = &copy->item;
        if (!selection_matches(&query->selection, item))
            continue;
        unsigned i = index_of(item->id);
        own.counts[i] = (uint8_t)MIN(own.counts[i] + 1, UINT8_MAX);
        own.checksums[i] =
            (uint16_t)(own.checksums[i] + audit_term(item->id, data_checksum(item->data)));
        holding += hash_bytes(item->data, hash_more((uint64_t)item->id, (uint64_t)item->fragment));
        if (item->fragment != WHOLE_COPY)
            claimed |= bucket_of(item->id);
    }
    if (claimed && query->reliable)
        return add_holding(tally, (uint16_t)holding) ? ALL_BUCKETS : 0;

    for (unsigned i = 0; i < TALLY_BUCKETS; i++) {
        if (own.counts[i] == 0 ||
            (own.counts[i] == tally->counts[i] && own.checksums[i] == tally->checksums[i]))
            continue;
        claimed |= (uint8_t)(1U << i);
        if (own.counts[i] >= tally->counts[i]) {
            tally->counts[i] = own.counts[i];
            tally->checksums[i] = own.checksums[i];
        }
    }
    return claimed;
}

void put_tally(struct packet *packet, const struct tally *tally)
{
    for (size_t i = 0; i < TALLY_BUCKETS; i++) {
        put_u8(packet, tally->counts[i]);
        if (tally->counts[i] > 0)
            put_u16(packet, tally->checksums[i]);
    }
    put_u8(packet, tally->holding_count);
    for (size_t i = 0; i < tally->holding_count; i++)
        put_u16(packet, tally->holdings[i]);
}

struct tally get_tally(struct reader *reader)
{
    struct tally tally = {0};
    for (size_t i = 0; i < TALLY_BUCKETS; i++) {
        tally.counts[i] = get_u8(reader);
        tally.checksums[i] = tally.counts[i] > 0 ? get_u16(reader) : 0;
    }
    tally.holding_count = (uint8_t)get_varint(reader, TALLY_HOLDINGS);
    for (size_t i = 0; i < tally.holding_count; i++)
        tally.holdings[i] = get_u16(reader);
    return tally;
}
