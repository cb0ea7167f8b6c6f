#include "tests/support/hindsight.h"

#include "lib/base/hash.h"

uint16_t hindsight_multiply(int bits, uint16_t a, uint16_t b)
{
    uint32_t product = 0, modulus = bits == 8 ? 0x11d : 0x1100b;
    for (int i = 0; i < bits; i++)
        product ^= (b >> i & 1) * ((uint32_t)a << i);
    for (int i = bits - 2; i >= 0; i--)
        product ^= (product >> (bits + i) & 1) * (modulus << i);
    return product;
}

static bool is_held(const struct holding *holding, struct lookup lookup)
{
    node_set left_out = lookup.without | (holding->is_collected ? lookup.without_collected : 0);
    return !(left_out & ONLY_NODE(holding->node)) && lookup.when < holding->until &&
           (holding->from <= lookup.when || lookup.with_air);
}

static bool has_right_copy(const struct past_reading *reading, struct lookup lookup)
{
    for (size_t i = 0; i < reading->copies.count; i++) {
        const struct holding *copy = &reading->copies.at[i];
        if (copy->fragment < 0 && copy->is_right && is_held(copy, lookup))
            return true;
    }
    return false;
}

/* Clears the column of `row` with a multiple of `pivot`. Scaling both spares a division. */
static void eliminate(int bits, int width, uint16_t *row, const uint16_t *pivot, int column)
{
    uint16_t factor = row[column];
    for (int i = 0; factor && i < width; i++)
        row[i] = hindsight_multiply(bits, row[i], pivot[column]) ^
                 hindsight_multiply(bits, pivot[i], factor);
}

/* Reduces the row by the basis, and returns its first column that is not zero, or `width`. */
static int reduce(int bits, int width, uint16_t *row, uint16_t basis[][HINDSIGHT_NODES])
{
    for (int column = 0; column < width; column++) {
        if (row[column] && !basis[column][column])
            return column;
        eliminate(bits, width, row, basis[column], column);
    }
    return width;
}

/* Codewords determine a reading if its unit vector is a combination of theirs, and of those of
 * the readings that are there as plain copies. */
static uint64_t determined_places(int bits, const struct past_generation *generation,
                                  struct lookup lookup)
{
    int width = generation->width, rank = 0;
    uint16_t basis[HINDSIGHT_NODES][HINDSIGHT_NODES], row[HINDSIGHT_NODES];
    memset(basis, 0, width * sizeof basis[0]);
    for (size_t i = 0; i < generation->reading_count; i++) {
        const struct past_reading *other = generation->readings[i];
        basis[other->place][other->place] =
            !other->was_coded_wrong && has_right_copy(other, lookup);
        rank += basis[other->place][other->place];
    }
    for (size_t i = 0; i < generation->codewords.count && rank < width; i++) {
        const struct holding *codeword = &generation->codewords.at[i];
        if (!codeword->is_right || !is_held(codeword, lookup))
            continue;
        memcpy(row, codeword->coefficients, width * sizeof *row);
        int column = reduce(bits, width, row, basis);
        if (column < width)
            memcpy(basis[column], row, width * sizeof *row);
        rank += column < width;
    }
    uint64_t places = 0;
    for (int place = 0; place < width; place++) {
        memset(row, 0, sizeof row);
        row[place] = 1;
        places |= (uint64_t)(rank == width || reduce(bits, width, row, basis) == width) << place;
    }
    return places;
}

static bool codewords_suffice(int bits, const struct past_reading *reading, struct lookup lookup)
{
    struct map *answers = &reading->generation->answers;
    uint64_t key = hash_more(hash_more(hash_more(lookup.with_air, lookup.when), lookup.without),
                             lookup.without_collected);
    if (!map_get(answers, key)) {
        uint64_t places = determined_places(bits, reading->generation, lookup);
        map_put(answers, key, pool_copy(test_pool, &places, sizeof places));
    }
    return *(uint64_t *)map_get(answers, key) >> reading->place & 1;
}

bool fragments_suffice(const struct holdings *fragments, int needed, struct lookup lookup)
{
    int balance = 0;
    for (size_t i = 0; i < fragments->count; i++) {
        const struct holding *one = &fragments->at[i];
        bool counts = one->fragment >= 0 && is_held(one, lookup);
        for (size_t j = 0; counts && j < fragments->count; j++) {
            const struct holding *twin = &fragments->at[j];
            if (twin->fragment == one->fragment && is_held(twin, lookup))
                counts = j >= i && twin->checksum == one->checksum;
        }
        if (counts)
            balance += one->is_right ? 1 : -1;
    }
    return balance >= needed;
}

bool hindsight_gives(const struct hindsight *run, const struct past_reading *reading,
                     struct lookup lookup)
{
    lookup.with_air &=
        reading->generation &&
        MOMENT_US(lookup.when) > MAX(reading->generation->start_us, reading->created_us);
    return has_right_copy(reading, lookup) ||
           fragments_suffice(&reading->copies, reading->needed, lookup) ||
           (reading->generation && !reading->was_coded_wrong &&
            codewords_suffice(run->bits, reading, lookup));
}

node_set nodes_in_spells(const struct spells *spells, moment when)
{
    node_set nodes = 0;
    for (size_t i = 0; i < spells->count; i++)
        if (spells->at[i].from <= when && when < spells->at[i].until)
            nodes |= spells->at[i].nodes;
    return nodes;
}

node_set hindsight_running(const struct hindsight *run, moment when)
{
    node_set living = 0;
    for (int node = 0; node < HINDSIGHT_NODES; node++)
        if (run->died[node] > when)
            living |= ONLY_NODE(node);
    return living & run->nodes & ~nodes_in_spells(&run->outages, when);
}

node_set hindsight_part(const struct hindsight *run, int node, moment when)
{
    node_set linked = hindsight_running(run, when) & ~nodes_in_spells(&run->jams, when);
    node_set part = ONLY_NODE(node), before = 0;
    while (part != before && part & linked) {
        before = part;
        for (int a = 0; a < HINDSIGHT_NODES; a++)
            for (int b = 0; part & ONLY_NODE(a) && b < HINDSIGHT_NODES; b++)
                if (run->hears[a] & ONLY_NODE(b) && run->hears[b] & ONLY_NODE(a))
                    part |= ONLY_NODE(b) & linked;
    }
    return part;
}
