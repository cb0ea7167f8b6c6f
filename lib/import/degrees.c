#include "lib/import/degrees.h"

#include "lib/base/portable_math.h"

/* The ellipsoid of WGS 84. */
#define EQUATORIAL_RADIUS_M 6378137.0
#define ECCENTRICITY_SQUARED 6.69437999014e-3

enum { REACH_KM = 500 };

static double dot(struct point a, struct point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The unit vector that points up at a place, in axes that are fixed to the Earth. */
static struct point vertical_at(struct point degrees)
{
    double longitude = degrees.x * M_PI / 180;
    double latitude = degrees.y * M_PI / 180;
    double across = portable_cos(latitude);
    return (struct point){across * portable_cos(longitude), across * portable_sin(longitude),
                          portable_sin(latitude)};
}

/* The point of the ellipsoid that has this vertical, in metres from the Earth's centre. */
static struct point surface_at(struct point up)
{
    double radius = EQUATORIAL_RADIUS_M / sqrt(1 - ECCENTRICITY_SQUARED * up.z * up.z);
    return (struct point){radius * up.x, radius * up.y, radius * (1 - ECCENTRICITY_SQUARED) * up.z};
}

static struct point unit_vector(struct point vector, struct point otherwise)
{
    double length = sqrt(dot(vector, vector));
    return length < 1e-9 ? otherwise
                         : (struct point){vector.x / length, vector.y / length, vector.z / length};
}

/* The vertical at the middle of the nodes. A mean of vectors has no trouble at 180° or a pole. */
static struct point mean_vertical(const struct positions *positions)
{
    struct point sum = {0};
    for (size_t i = 0; i < positions->count; i++) {
        struct point up = vertical_at(positions->nodes[i].point);
        sum = (struct point){sum.x + up.x, sum.y + up.y, sum.z + up.z};
    }
    return unit_vector(sum, (struct point){0, 0, 1});
}

static bool check_degrees(const struct import *import, const struct positions *positions,
                          struct error *error)
{
    for (size_t i = 0; i < positions->count; i++) {
        const struct position *node = &positions->nodes[i];
        if (fabs(node->point.y) > 90 || node->point.x < -180 || node->point.x > 360)
            return refuse_position(
                import, node, error,
                "longitude %.9g and latitude %.9g are not on the Earth; are they "
                "swapped, or are they metres (field.units)?",
                node->point.x, node->point.y);
    }
    return true;
}

static bool check_reach(const struct import *import, const struct positions *positions,
                        struct point middle, struct error *error)
{
    const struct position *farthest = NULL;
    double most = 1000.0 * REACH_KM;
    for (size_t i = 0; i < positions->count; i++) {
        double metres = distance(surface_at(vertical_at(positions->nodes[i].point)), middle);
        farthest = metres > most ? &positions->nodes[i] : farthest;
        most = MAX(most, metres);
    }
    return !farthest ||
           refuse_position(import, farthest, error,
                           "longitude %.9g and latitude %.9g are more than %d km from the middle "
                           "of the nodes, which is too far for a flat field",
                           farthest->point.x, farthest->point.y, REACH_KM);
}

bool degrees_project(const struct import *import, struct positions *positions, struct error *error)
{
    if (!check_degrees(import, positions, error))
        return false;
    struct point up = mean_vertical(positions);
    if (!check_reach(import, positions, surface_at(up), error))
        return false;

    struct point east = unit_vector((struct point){-up.y, up.x, 0}, (struct point){0, 1, 0});
    struct point north = {-up.z * east.y, up.z * east.x, up.x * east.y - up.y * east.x};
    for (size_t i = 0; i < positions->count; i++) {
        struct point *point = &positions->nodes[i].point;
        struct point surface = surface_at(vertical_at(*point));
        *point = (struct point){dot(surface, east), dot(surface, north), point->z};
    }
    struct area area = positions_area(positions);
    for (size_t i = 0; i < positions->count; i++) {
        struct point *point = &positions->nodes[i].point;
        point->x = round(1000 * (point->x - area.x)) / 1000;
        point->y = round(1000 * (point->y - area.y)) / 1000;
    }
    return true;
}

/* Degrees make a very small field that is far from the origin, and written with many decimals. */
bool degrees_are_likely(const struct positions *positions)
{
    struct area area = positions_area(positions);
    double side = MAX(area.width, area.height);
    double nearer = MIN(fabs(area.x), fabs(area.y));
    double farther = MAX(fabs(area.x), fabs(area.y));
    if (side == 0 || side > 5 || farther < 4 * side || nearer > 90 || farther > 180)
        return false;
    for (size_t i = 0; i < positions->count; i++) {
        struct point point = positions->nodes[i].point;
        if (fabs(remainder(point.x, 0.01)) > 1e-9 || fabs(remainder(point.y, 0.01)) > 1e-9)
            return true;
    }
    return side < 0.2;
}
