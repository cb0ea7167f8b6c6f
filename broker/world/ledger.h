/* The broker's account of who lives and who holds what, kept from the nodes' records and written to
 * the results as it changes.
 *
 * It decides nothing for any protocol. Its memory is in proportion to the copies held now.
 */
#pragma once

#include "broker/world/faults.h"
#include "lib/results/database.h"
#include "lib/wire/turn.h"

struct holdings {
    struct map copies; /* by copy_name; codewords too */
    size_t bytes;
    bool full;
};

struct counter {
    const char *name;
    int64_t total;
};

struct ledger {
    struct pool *pool;
    const struct plan *plan;
    struct database *database;
    int64_t run_id;
    const struct radio_totals *radio_totals; /* the owner sets it */

    bool counts_bytes;
    size_t capacity, smallest_cost; /* in the memory's unit */

    int64_t fragments_needed; /* to recover an item; 1 without a code */

    bool *alive;
    struct holdings *holdings;
    size_t living, living_sensors, full, copies_held, codewords_held;
    size_t sensor_copies, sensor_bytes; /* in the memories that have a limit */
    int64_t copies_stored, codewords_stored, faults;
    time_us filled_at; /* when every living sensor was first full, or TIME_NEVER */
    struct map counters;
};

struct ledger *ledger_create(struct pool *pool, const struct plan *plan, struct database *database,
                             int64_t run_id);

/* Enters one of a node's records. It fails if the record contradicts the account, as an audit does
 * when the node's memory is not what it has reported. */
bool ledger_enter(struct ledger *ledger, time_us now, uint32_t node, const struct entry *record,
                  struct error *error);

/* The victims are dead from now on, and their copies lost. */
void ledger_bury(struct ledger *ledger, time_us now, const struct fault *fault);

void ledger_count(struct ledger *ledger, struct bytes name, int64_t amount);
