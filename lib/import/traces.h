/* Reads mobility traces: ns-2's commands, BonnMotion's waypoints, and the positions of Cooja's
 * Mobility plugin. Each format numbers its nodes from 0. A trace is only parsed, and never
 * executed. */
#pragma once

#include "lib/base/motion.h"
#include "lib/import/import.h"

enum trace_axis { AXIS_X = 1, AXIS_Y = 2, AXIS_Z = 4 };

/* One move that a trace orders a node to make. Coordinates that are not in `axes` stay as they
 * are. */
struct trace_move {
    time_us at;
    uint32_t node;
    unsigned axes;
    struct point point;
    bool jump;    /* be at `point` at once and stay; otherwise travel there */
    double speed; /* in m/s */
    int line;
    size_t serial; /* its place in the file */
};

struct trace {
    struct trace_move *moves; /* by node, then by time */
    size_t count;
    time_us last_at;
    bool repeats; /* whether the simulator that the format is from plays it in a loop */
};

/* Tells the formats apart by their content. The settings are an entry of `field.movement`. */
bool trace_read(const struct import *import, struct trace *trace, struct error *error);

/* The leg that this move starts at the time `at`, for a node that is on the leg `before`. */
struct leg trace_move_leg(const struct trace_move *order, time_us at, const struct leg *before);
