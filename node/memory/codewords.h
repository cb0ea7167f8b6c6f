/* Network coding: linear combinations of readings, for any scheme with TRAIT_CODEWORDS. The ledger,
 * the collectors and the analysis decode and score these codewords with no help from the scheme.
 *
 * Each application has a code of its own, in which each producer has one coefficient. A
 * *generation* mixes one reading from each producer. A *symbol* is a reading prefixed with its
 * sequence number and a checksum, so that a decoder can identify and verify it. Coefficients have 8
 * bits, or `storage.bits` if the scheme has that key. With coefficients of 0 and 1 alone, a
 * codeword is the XOR of its symbols.
 *
 * In a memory, a codeword is an item whose `fragment` is CODEWORD. Its id is assigned by its
 * holder, its `created_at` is the start of its generation, and its data is the output of
 * codeword_write.
 */
#pragma once

#include "lib/coding/linear.h"
#include "lib/coding/symbol.h"
#include "node/memory/item.h"
#include "node/node.h"

enum {
    /* The most data that an item can have, less the byte that says how the codeword is encoded. */
    CODEWORD_LIMIT = 2 * READING_LIMIT - 1,
};

struct network_code {
    uint8_t app;
    struct linear_code linear; /* has no coefficients if the application has no producers */
    struct roster producers;
};

/* The key in a briefing's `given` that lists an application's producers. */
struct producers_name {
    char text[16];
};

struct producers_name producers_name(size_t app);

struct network_code network_code_of(const struct briefing *briefing, size_t app);

/* Whether the scheme stores codewords. */
bool network_codes_exist(const struct briefing *briefing);

/* Writes to `word` the codeword that contains only this reading. The reading's source must be one
 * of the code's producers. */
void network_code_wrap(const struct network_code *code, const struct item *reading, uint8_t *word);

/* Fills in a reading's id and data from a decoded symbol. `producer` is an index into the code's
 * producers. Returns false if the symbol's checksum is wrong. */
bool network_code_unwrap(const struct network_code *code, size_t producer, struct bytes symbol,
                         struct item *reading);

/* Unpacks a stored codeword into `word`. If it is too damaged to parse, zeroes `word` and returns
 * false. */
bool network_code_expand(const struct network_code *code, struct bytes stored, uint8_t *word);

/* Stores the codeword in this node's memory. If the copy `old` is there, it is replaced, and
 * `cause` is recorded for its release. Returns the new copy's id, or 0 if the memory refused it, in
 * which case `old` is kept. */
item_id network_code_store(struct node *node, const struct network_code *code, time_us generation,
                           const uint8_t *word, item_id old, const char *cause);

/* Records that this reading is the node's symbol in the generation that starts now. The reading
 * must already have been stored as a plain copy. */
void network_code_record_symbol(const struct node *node, const struct network_code *code,
                                item_id reading);

/* The name of an observation or metric about codewords: the scheme's name, a dot, and `what`. */
struct codeword_metric {
    char name[64];
};

struct codeword_metric codeword_metric(const struct node *node, const char *what);
