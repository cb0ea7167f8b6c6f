/* The discrete-event engine: it owns the virtual clock, and fixes the order of all events.
 *
 * At one instant the user's commands act first, then the world (faults, nodes that start again,
 * batteries, samples), then the radio, then the nodes in the order of their ids. Nothing depends on
 * when a datagram arrives or on which host runs the nodes. The digest lets that be checked: it is a
 * running hash of every action, radio event and death, in that order.
 */
#pragma once

#include "broker/engine/capture.h"
#include "broker/engine/interventions.h"
#include "broker/engine/turns.h"
#include "broker/world/energy.h"
#include "broker/world/oracle.h"
#include "lib/base/hash.h"
#include "lib/base/timer.h"

struct engine_options {
    bool eager;                        /* give quiet events a turn at once */
    const volatile sig_atomic_t *stop; /* engine_advance returns when this becomes true */

    /* Optional: receives a message for the user about each unplanned death or invalid action. */
    void (*notify)(void *context, const char *message);
    void *context;

    struct capture *capture; /* or NULL */
};

struct engine {
    struct pool *pool;
    const struct plan *plan;
    struct engine_options options;
    struct engine_host *host;
    struct ledger *ledger;
    struct radio *radio;
    struct turns turns;
    struct timer_list intervention_timers, fault_timers, world_timers;
    /* By node: in a replay, the recorded death that replaces the node's next turn, or NULL. */
    const struct node_failure **replayed_failures;
    struct missed_requests **missed_requests; /* by node; NULL until it first stops running */
    struct timer sample_timer, battery_timer, gauge_timer;
    struct energy *energy;
    bool keeps_frames;     /* results.frames is set */
    struct buffer actions; /* the reply to the current turn */
    void *oracle_state;

    time_us now;
    /* Even a paused clock advances to this time, so that a command or a death takes effect. */
    time_us urgent_until;
    bool return_early; /* set this to make the current engine_advance return */
    uint64_t digest;
    const char *failure; /* the first crash, hang or invalid action; the run goes on */
    bool is_halted;      /* by a mistake of the scheme, which is then the `failure` */
};

/* Creates an engine, and schedules the nodes' boot, the scenario's faults and the samples. */
struct engine *engine_create(struct pool *pool, struct ledger *ledger, struct engine_host *host,
                             struct engine_options options);

/* The time of the next event of any kind, or TIME_NEVER. */
time_us engine_next(const struct engine *engine);

/* Processes at most `steps` events that come before `until`, which must not exceed the run's
 * duration. Returns true when no such event is left. */
bool engine_advance(struct engine *engine, time_us until, size_t steps);

/* Ends the run: applies the faults of its last instant, and then has each survivor report its
 * memory for the ledger's audit. Returns false if it was stopped first. */
bool engine_conclude(struct engine *engine);

/* Adds the current time, the node and `what` to the digest. */
static inline void engine_digest(struct engine *engine, uint32_t node, uint64_t what)
{
    uint64_t who = engine->plan->field.sites[node].address;
    engine->digest = hash_more(hash_more(engine->digest, (uint64_t)engine->now), what << 16 | who);
}
