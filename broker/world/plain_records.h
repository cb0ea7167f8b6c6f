/* Writes the nodes' records that only add to the results and leave the ledger's state unchanged:
 * values, home locations, requests, retrievals, observations and addresses. */
#pragma once

#include "broker/world/ledger.h"

/* Fails if the entry is of any other kind. */
bool plain_record_write(const struct ledger *ledger, time_us now, uint32_t node,
                        const struct entry *record, struct error *error);

/* Writes a RECORD_REQUEST. `failure` is NULL, or says why the request was never sent. */
void write_request(const struct ledger *ledger, time_us now, int64_t collector,
                   const struct entry *record, const char *failure);

/* Writes the RECORD_FILTER of a request that has been written. */
void write_filter(const struct ledger *ledger, const struct entry *record);
