/* Movement traces: ns-2's commands, BonnMotion's waypoints, and the positions of Cooja's Mobility
 * plugin. Each numbers its nodes from 0. Nothing in a trace is run. */
#pragma once

#include "lib/base/motion.h"
#include "lib/import/source.h"

enum axis { AXIS_X = 1, AXIS_Y = 2, AXIS_Z = 4 };

/* One thing that a node is told to do. The axes that it does not name stay as they are. */
struct order {
    time_us at;
    uint32_t node;
    unsigned axes;
    struct point point;
    bool jump;    /* to be there at once, and stand; otherwise to set off */
    double speed; /* in m/s */
    int line;
    size_t serial; /* its place in the file */
};

struct trace {
    struct order *orders; /* by node, then by time */
    size_t count;
    time_us last_at;
    bool repeats; /* in the program that it was written for */
};

/* Tells the formats apart by their content. */
bool trace_read(struct pool *pool, const struct source *source, struct trace *trace,
                struct error *error);

/* The leg that an order starts, for a node that is on the leg `before`. */
struct leg order_follow(const struct order *order, time_us at, const struct leg *before);
