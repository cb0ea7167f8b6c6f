/* Catches those mistakes of a scheme that no single node can see: an item that nobody sensed or
 * that has been changed, and a generation of codewords that cannot be decoded. */
#pragma once

#include "broker/world/ledger.h"

/* For RECORD_ITEM_USED and RECORD_SYMBOL. The error's message says what the scheme must change. */
bool scheme_check_item(const struct ledger *ledger, const struct entry *record,
                       struct error *error);
bool scheme_enter_symbol(struct ledger *ledger, uint32_t node, const struct entry *record,
                         struct error *error);
