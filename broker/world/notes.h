/* The records that change nothing in the ledger's account, and are only written down. */
#pragma once

#include "broker/world/ledger.h"

/* Fails on an entry that is no such record. */
bool notes_enter(const struct ledger *ledger, time_us now, uint32_t node,
                 const struct entry *record, struct error *error);
