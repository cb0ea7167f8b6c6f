/* Points and regions, in metres. Functions named `ground_` ignore the height.
 *
 * Every region includes its edge, with a nanometre to spare for rounding, so that 3 × 0.1 m lies
 * within 0.3 m.
 */
#pragma once

#include <math.h>
#include <stdbool.h>

#define EDGE_TOLERANCE_M 1e-9
#define COORDINATE_LIMIT_M 1e9

struct point {
    double x, y, z;
};

/* A rectangle on the ground; (x, y) is the corner with the lowest coordinates. */
struct area {
    double x, y, width, height;
};

/* Whether every coordinate is within the limit. NaN is not. */
static inline bool is_within_coordinate_limit(struct point point)
{
    return fabs(point.x) <= COORDINATE_LIMIT_M && fabs(point.y) <= COORDINATE_LIMIT_M &&
           fabs(point.z) <= COORDINATE_LIMIT_M;
}

static inline double ground_distance_squared(struct point a, struct point b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

static inline double ground_distance(struct point a, struct point b)
{
    return sqrt(ground_distance_squared(a, b));
}

static inline double distance(struct point a, struct point b)
{
    return sqrt(ground_distance_squared(a, b) + (a.z - b.z) * (a.z - b.z));
}

static inline bool within(double length, double limit)
{
    return length <= limit + EDGE_TOLERANCE_M;
}

static inline bool in_square(struct point point, struct point centre, double side)
{
    return within(fabs(point.x - centre.x), side / 2) && within(fabs(point.y - centre.y), side / 2);
}

/* A square or a disk on the ground, which takes in every height. */
struct region {
    struct point centre;
    double size; /* the side of a square, or the radius of a disk */
    bool round;
};

static inline bool in_region(struct region region, struct point point)
{
    return region.round ? within(ground_distance(point, region.centre), region.size)
                        : in_square(point, region.centre, region.size);
}
