/* Catches those mistakes of a scheme that no single node can see: an item that nobody sensed or
 * that has been changed, and a generation of codewords that cannot be decoded. */
#pragma once

#include "broker/world/ledger.h"
#include "lib/coding/linear.h"

/* For RECORD_ITEM_USED and RECORD_SYMBOL. The error's message says what the scheme must change. */
bool scheme_check_item(const struct ledger *ledger, const struct entry *record,
                       struct error *error);
bool scheme_enter_symbol(struct ledger *ledger, uint32_t node, const struct entry *record,
                         struct error *error);

/* A RECORD_CODEWORD, which expands to `word`, has been stored. Its readings are no longer on their
 * way, and the analysis decides whether they can be decoded. */
void scheme_note_coded(struct ledger *ledger, const struct entry *record,
                       const struct linear_code *code, const uint8_t *word);
