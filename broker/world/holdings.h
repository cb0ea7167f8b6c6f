/* The part of the ledger that follows each node's copies. For ledger.c and lives.c. */
#pragma once

#include "broker/world/ledger.h"

typedef bool record_handler(struct ledger *ledger, time_us now, uint32_t node,
                            const struct entry *record, struct error *error);

record_handler holdings_enter_stored, holdings_enter_codeword, holdings_enter_released,
    holdings_enter_damaged, holdings_enter_audit;

/* Both decide anew whether the node is full. The second also notes if every sensor now is. */
void holdings_recount(struct ledger *ledger, uint32_t node);
void holdings_update_fullness(struct ledger *ledger, time_us now, uint32_t node);

/* The latest fault takes all the node's copies. The ledger remembers them until holdings_forget,
 * and until then holdings_regain can undo the loss. */
void holdings_lose(struct ledger *ledger, time_us now, uint32_t node, const char *cause);
void holdings_regain(struct ledger *ledger, uint32_t node);
void holdings_forget(struct ledger *ledger, uint32_t node);
