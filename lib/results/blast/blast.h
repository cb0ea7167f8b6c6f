/* How many readings a bomb would destroy, wherever it fell. */
#pragma once

#include "lib/results/recovery/history.h"

struct bomb_shape {
    double size; /* the side of a square, or the radius of a disk; edges are included */
    bool round;
};

struct blast {
    struct point centre;
    int64_t lost;
};

/* What is stored at one moment, and where the nodes then are. */
struct stored_data {
    struct pool *pool;
    const struct run_node *nodes;
    size_t node_count;
    struct group *groups; /* those that give at least one reading */
    size_t group_count;
    int64_t readings; /* that they give */
    bool has_codewords, has_wrong_fragments;
};

/* With `running_only`, it leaves out the flash of nodes that are down. */
struct stored_data stored_data_read(struct history *history, struct moment moment,
                                    bool running_only);

/* Fills in `lost` for each of the blasts. */
void blasts_score(const struct stored_data *data, struct bomb_shape shape, struct blast *blasts,
                  size_t count);

/* The position at which the bomb destroys most. There must be a node. */
struct point blast_worst(const struct stored_data *data, struct bomb_shape shape);

struct box {
    struct point low, high;
};

#define EMPTY_BOX ((struct box){{INFINITY, INFINITY, 0}, {-INFINITY, -INFINITY, 0}})

static inline void box_widen(struct box *box, struct point point)
{
    box->low = (struct point){MIN(box->low.x, point.x), MIN(box->low.y, point.y), 0};
    box->high = (struct point){MAX(box->high.x, point.x), MAX(box->high.y, point.y), 0};
}

static inline struct point box_middle(struct box box)
{
    return (struct point){(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2, 0};
}

static inline bool bomb_reaches(struct bomb_shape shape, struct point centre, struct point point)
{
    return shape.round ? within(ground_distance(point, centre), shape.size)
                       : in_square(point, centre, shape.size);
}
