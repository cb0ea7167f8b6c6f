/* Notices an inline node that does not return from its turn, or that crashes in a plugin. A call
 * of a plugin's oracle counts as such a turn, in either engine.
 *
 * A periodic signal looks at which turn is in progress, so a turn costs only a few stores. Time is
 * counted in those signals, and a suspension of any length counts as one. Code that is cut short
 * may leave the broker's memory in any state, so the watchdog ends the whole run, through end_now.
 *
 * A process has one watchdog.
 */
#pragma once

#include "lib/base/error.h"

#include <signal.h>
#include <time.h>

struct watchdog {
    volatile sig_atomic_t in_turn, in_oracle;
    volatile sig_atomic_t ticks_in_turn;
    volatile int64_t node; /* its id */
    volatile time_us now;

    time_us limit; /* wall time; 0 for none */
    int64_t tick_limit;
    timer_t ticker;
    char plugin[64]; /* the printable name of its scheme, or empty */
};

/* `plugin` is the printable name of the scheme if that is a plugin's, and otherwise NULL. */
bool watchdog_start(struct watchdog *watchdog, time_us limit, const char *plugin,
                    struct error *error);
void watchdog_stop(struct watchdog *watchdog);

static inline void watchdog_enter_turn(struct watchdog *watchdog, int64_t node, time_us now)
{
    watchdog->node = node;
    watchdog->now = now;
    watchdog->ticks_in_turn = 0;
    watchdog->in_turn = true;
}

static inline void watchdog_leave_turn(struct watchdog *watchdog)
{
    watchdog->in_turn = false;
}

/* Whether a debugger is attached. Such a process may take as long as its user likes. */
bool is_being_debugged(pid_t pid);

/* Whether the process is running, or waiting for a core or a disk. */
bool is_busy(pid_t pid);
