/* Turns a fault's settings into the nodes that it hits, and a description for the results. */
#pragma once

#include "broker/world/plan.h"

/* What one fault does at one instant. It is a row of the table `faults`. */
struct fault {
    const char *cause; /* the value for the column nodes.cause */
    const char *description;
    uint32_t *victims; /* in the field's order; some may be down or dead already */
    size_t count;
    time_us down_for; /* 0 if they die for good */
    bool destroys_flash;
    double corrupt; /* the share of the running nodes' copies that it corrupts */

    const struct region *region; /* to draw it by, or NULL */
    time_us until;               /* when a fire or a jammer ends, or 0 */
    bool is_one_of_many;         /* such as an empty battery; see connectivity.h */
};

/* The region of a `bomb`, `fire` or `jam`. `number` picks the stream for a random centre. A fire
 * without a radius has an infinite one. */
struct region fault_region(const struct plan *plan, const struct value *settings, uint64_t number);

/* Selects the victims of a `bomb`, `kill` or `share`, by where they are now, or describes a
 * `corrupt`. `number` picks the random streams, so that each fault draws independently. */
struct fault fault_select_victims(struct pool *pool, const struct plan *plan,
                                  const struct value *settings, uint64_t number, const bool *alive,
                                  struct propagation *propagation, time_us now);

/* Such as "kill 3, 5". */
const char *describe_nodes(struct pool *pool, const struct field *field, const char *verb,
                           const struct value *names);

/* Adds to a description how long the fault keeps its victims down, if they return. */
const char *describe_power_cut(struct pool *pool, const char *description, time_us down_for);

/* Whether a `churn` makes this site fail. */
bool churn_affects(const struct field *field, const struct value *churn, const struct site *site);

/* When a fire, churn or jamming ends: at its `until`, at a fire's full radius, or with the run. */
time_us fault_end(const struct plan *plan, const struct value *settings);

/* When the front of a fire has travelled this far. */
time_us fire_reaches(const struct value *settings, double metres);

/* Gives the field's propagation the scenario's jammers. */
void jammers_place(struct pool *pool, struct plan *plan);
