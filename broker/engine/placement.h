/* Which core a run's processes use.
 *
 * A turn hands the processor from one process to another. That is several times cheaper on one
 * core than across two, so a run keeps to one, and runs side by side take different ones.
 */
#pragma once

#include "lib/base/error.h"

#include <sched.h>

enum {
    CORE_AUTO = -1, /* the one that the fewest runs have claimed */
    CORE_ANY = -2,  /* left to the scheduler */
};

struct placement {
    int core;  /* or CORE_ANY */
    int claim; /* a descriptor, or -1 */
    cpu_set_t allowed;
};

bool placement_claim(struct placement *placement, int core, struct error *error);

/* A pid of 0 is the broker. */
void placement_pin(const struct placement *placement, pid_t pid);

/* Gives up the claim, and lets the broker run anywhere again. */
void placement_release(struct placement *placement);
