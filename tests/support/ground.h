/* Geometry for checking the geographic schemes. It sees the whole field at once, works in floating
 * point and angles, and shares no code with the nodes. */
#pragma once

#include "tests/support/program.h"

enum { GROUND_LIMIT = 256 };

struct ground {
    int count;
    int ids[GROUND_LIMIT];
    double x[GROUND_LIMIT], y[GROUND_LIMIT];
    bool planar[GROUND_LIMIT][GROUND_LIMIT];
};

/* The nodes that are alive at the end of a run, and their Gabriel graph or RNG. */
struct ground *ground_read(const char *database, bool gabriel);

int ground_nearest(const struct ground *ground, double x, double y);

/* Both give ids as "3,7,12", ascending. The face needs a connected graph. */
char *ground_face(const struct ground *ground, double x, double y);
char *ground_around(const struct ground *ground, int centre, int count);

/* A connected field of about 80 nodes at range 15, as YAML. By the seed it is uniform, a grid, or
 * has holes. */
const char *some_field(uint64_t seed);

/* The ids of the living nodes that hold the item, in the same form. */
char *holders_of(const char *database, long long item);

/* Takes the next row of "SELECT item_id, x, y FROM homes" from the text. */
bool next_home(char **rows, long long *item, double *x, double *y);

/* Of the items that a run's requests asked for and nodes in reach held, the share that came back
 * intact. */
double share_retrieved(const char *database);
