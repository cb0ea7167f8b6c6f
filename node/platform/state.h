/* The platform's private state, for this folder and for the turn loop in node/host/runtime.c.
 *
 * The loop converts a turn's events into calls of the node's handlers. The platform converts the
 * node's calls into the actions of the reply to the broker.
 */
#pragma once

#include "lib/wire/briefing.h"
#include "lib/wire/flash_file.h"
#include "node/platform/platform.h"

struct flash_state {
    struct flash_chip chip;
    struct flash_extent extent; /* as of the last turn */
    struct buffer contents;     /* during the boot */

    /* The changes of this turn. */
    bool is_erased;
    struct buffer added;
    int64_t writes, written;
};

struct platform {
    struct pool *pool;
    struct briefing briefing;
    struct motion motion;
    struct past past;
    struct flash_state flash;
    struct node *node; /* NULL until the node has booted */
    struct radio_handlers radio;
    void (*oracle_answered)(void *context, int64_t answer);
    void *oracle_context;
    struct timer_list timers;
    uint64_t loud_ports; /* bit n is set when a frame for port n wakes the node */

    time_us now;
    double joules_left;
    bool in_quiet_handler;
    struct buffer *actions; /* the reply to the turn that is being taken */

    /* The wake-up time and the ports that the broker was last told. Only changes are sent. */
    time_us told_wake;
    uint64_t told_loud_ports;
};

/* Adds an action to the reply. A quiet handler may not call it. */
void platform_act(struct platform *platform, const struct entry *action);
