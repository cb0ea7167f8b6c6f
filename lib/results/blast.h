/* How many items a square bomb would destroy, wherever it fell.
 *
 * A bomb takes all the copies of a fragment only if its centre lies in one rectangle. So each item
 * dies in a union of rectangles, and a line that sweeps across them counts the dead at every
 * crossing of a lattice. That costs the square of each item's distinct fragments, and a step for
 * each crossing.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/base/pool.h"

/* The copies of one fragment of an item, or its whole copies, by the box that holds them. */
struct piece {
    struct point low, high;
    int worth; /* 1 for a fragment; for a whole copy, as many fragments as the item needs */
};

struct target {
    size_t first, count; /* its pieces */
    int spare;           /* the worth that it can lose and live */
};

/* What is stored at one moment. Start one as `{.pool = pool}`. */
struct stock {
    struct pool *pool;
    struct piece *pieces;
    size_t piece_count;
    struct target *items;
    size_t item_count;
    struct point *nodes; /* every place that holds a copy, and any others */
    size_t node_count;
};

struct blast {
    struct point centre;
    int64_t lost;
};

/* Moves a box's lowest and highest corners out as far as the point. */
static inline void box_widen(struct point *low, struct point *high, struct point point)
{
    *low = (struct point){MIN(low->x, point.x), MIN(low->y, point.y)};
    *high = (struct point){MAX(high->x, point.x), MAX(high->y, point.y)};
}

/* Fills in `lost` for each of the blasts. Their distinct x and y make the lattice. */
void blasts_score(const struct stock *stock, double side, struct blast *blasts, size_t count);

/* No bomb of that side destroys more. It is centred on its victims, so that rounding its position
 * spares none of them unless they span the whole side. There must be a node. Quadratic in the
 * nodes. */
struct blast blast_worst(const struct stock *stock, double side);
