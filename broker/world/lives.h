/* The part of the ledger that follows which nodes run, are down or are dead. It writes the tables
 * `faults` and `outages`.
 *
 * A node that is *down* will start again, and the copies in its flash are still held. A *dead* one
 * will not, so its copies are lost. If the user revives it all the same, its death is rewritten as
 * an outage, and what its flash has kept is lost no more.
 */
#pragma once

#include "broker/world/ledger.h"

struct life {
    bool has_flash, has_run, is_dead;
    struct past past;          /* for its next start */
    struct flash_extent flash; /* as of its last whole turn */

    /* Since when, and why, it is not running. */
    time_us down_at;
    const char *cause;
    int64_t fault_id; /* or 0 */

    int64_t fatal_fault_id;
};

/* Nodes that start late begin as down. */
void lives_begin(struct ledger *ledger);
void lives_write_late_starts(const struct ledger *ledger);

/* Keeps what the node must be told at its next start. */
void lives_note_record(struct ledger *ledger, uint32_t node, const struct entry *record);

/* Records the fault, marks its victims as down or dead, and marks what they lose. */
void lives_enter_fault(struct ledger *ledger, time_us now, const struct fault *fault);

/* A node that is not running starts. Returns its boot event. */
struct entry lives_enter_start(struct ledger *ledger, time_us now, uint32_t node);
