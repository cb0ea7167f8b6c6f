/* Interventions are what happens to a run from outside its scenario: kill, bomb and revive
 * commands, and unplanned deaths. Each has an exact place in the order of events and a row in the
 * results, so that a replay can repeat it at the same point. */
#pragma once

#include "broker/engine/host.h"
#include "lib/results/database.h"

struct intervention {
    time_us at;
    /* A command's fault, applied before all else at its instant; or NULL. */
    const struct value *fault;
    uint32_t node; /* without a fault: the node that dies in place of its turn */
    struct node_failure failure;

    /* Optional: called once a command's fault has been applied. */
    void (*done)(void *context, int64_t fault_id);
    void *context;
};

/* Validates a command's fault, such as `kill` or `bomb`, as if it were an entry of the scenario's
 * `faults`; or a `revive` with its list of nodes. Returns the resolved settings, or NULL. */
const struct value *intervention_resolve(struct pool *pool, const struct plan *plan,
                                         struct value *fault, struct error *error);

void intervention_record(struct database *database, int64_t run_id, int64_t fault_id,
                         const struct plan *plan, const struct intervention *intervention);

/* Reads the interventions of an earlier run of this plan, in the order in which they happened. */
bool interventions_read(struct database *database, int64_t run_id, const struct plan *plan,
                        struct intervention **interventions, size_t *count, struct error *error);
