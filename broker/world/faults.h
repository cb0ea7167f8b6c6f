/* Faults: who dies, and how it is described in the results. */
#pragma once

#include "broker/world/plan.h"

struct fault {
    const char *cause; /* for nodes.cause */
    const char *description;
    const struct value *bomb; /* its region, or NULL */
    uint32_t *victims;        /* living nodes, in the field's order */
    size_t count;
    double corrupt; /* the share of the survivors' copies that it spoils */
};

/* Works out an entry of the scenario's `faults` among the nodes now alive, where they now are. Each
 * `number` draws from a stream of its own. */
struct fault fault_aim(struct pool *pool, const struct plan *plan, const struct value *settings,
                       size_t number, const bool *alive, struct propagation *ground, time_us now);
