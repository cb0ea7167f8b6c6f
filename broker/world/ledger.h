/* The ledger is the broker's account of which nodes are alive and which copies each holds. It is
 * kept from the records that nodes send in their replies, and written to the results as it changes.
 *
 * It only observes, and decides nothing for any protocol. Its memory use is proportional to the
 * number of copies held now.
 */
#pragma once

#include "broker/world/custody.h"
#include "broker/world/faults.h"
#include "lib/base/event_queue.h"
#include "lib/results/database.h"
#include "lib/wire/turn.h"

/* What one node has in its memory. */
struct holdings {
    struct map copies; /* struct held_copy by copy_name, codewords included */
    size_t bytes;
    size_t capacity; /* of a sensor */
    bool full;
};

/* A metric that is a running total. */
struct counter {
    const char *name;
    int64_t total;
};

struct ledger {
    struct pool *pool;
    const struct plan *plan;
    struct database *database;
    int64_t run_id;
    const struct radio_totals *radio_totals; /* set by the engine */

    bool counts_bytes;    /* memory is measured in bytes, not in copies */
    size_t smallest_cost; /* of a copy, in that unit */

    int64_t fragments_needed; /* to recover a reading; 1 without erasure coding */

    bool *alive; /* running now; `lives` says more */
    struct life *lives;
    struct event_queue returns; /* when each node that is down starts again */
    struct holdings *holdings;
    size_t living, living_sensors, full, copies_held, codewords_held;
    size_t sensor_copies, sensor_bytes; /* held by sensors, whose memory has a limit */
    int64_t copies_stored, codewords_stored, faults;
    time_us filled_at; /* when every living sensor was first full, or TIME_NEVER */
    struct map counters;
    bool has_corruption;                         /* a fault has damaged memories */
    struct map symbols_by_slot, symbols_by_item; /* see scheme_checks.c */
    struct custody *custody;
    struct connectivity *connectivity;
};

struct ledger *ledger_create(struct pool *pool, const struct plan *plan, struct database *database,
                             int64_t run_id);

/* Enters one of a node's records. Fails if the record contradicts the ledger, for example when the
 * final audit shows that the node's memory differs from what it has reported. */
bool ledger_enter(struct ledger *ledger, time_us now, uint32_t node, const struct entry *record,
                  struct error *error);

/* Adds to the counter of this name, which is created on first use. */
void ledger_count(struct ledger *ledger, struct bytes name, int64_t amount);

static inline int64_t ledger_id_of(const struct ledger *ledger, uint32_t node)
{
    return ledger->plan->field.sites[node].id;
}

static inline bool ledger_is_sensor(const struct ledger *ledger, uint32_t node)
{
    return ledger->plan->field.sites[node].role == ROLE_SENSOR;
}
