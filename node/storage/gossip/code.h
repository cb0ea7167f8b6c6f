/* The code of one application, and its codewords as items.
 *
 * Each producer has a place among the coefficients. A *generation* mixes one reading from each. A
 * *symbol* is a reading behind its sequence number and a check, so that a decoder can name it.
 *
 * In a memory a codeword is an item whose fragment is CODEWORD. Its id comes from its holder, it is
 * dated to the start of its generation, and its data is what codeword_write gives.
 */
#pragma once

#include "lib/coding/linear.h"
#include "lib/wire/briefing.h"
#include "lib/wire/roster.h"
#include "node/storage/item.h"

enum {
    SYMBOL_HEADER = 6,
    CODEWORD_LIMIT = 2 * READING_LIMIT - 1, /* with its form, the most data that an item has */
};

struct gossip_code {
    struct linear_code linear; /* of no readings, if nobody produces */
    struct roster producers;
};

/* The name under which a briefing's `given` has the application's producers. */
struct producers_name {
    char text[16];
};

struct producers_name producers_name(size_t app);

struct gossip_code gossip_code_of(const struct briefing *briefing, size_t app);

/* Makes the codeword that is just this reading, which must be of one of the producers. */
void gossip_code_wrap(const struct gossip_code *code, const struct item *reading, uint8_t *word);

/* Gives a reading its id and data from a decoded symbol. False if that fails its check. */
bool gossip_code_unwrap(const struct gossip_code *code, size_t place, struct bytes symbol,
                        struct item *reading);

/* Expands a stored codeword. If it is damaged beyond reading, gives the empty one and false. */
bool gossip_code_expand(const struct gossip_code *code, struct bytes stored, uint8_t *word);
