/* How far signals carry: which link there is between two stations, given where they are. */
#pragma once

#include "lib/base/units.h"
#include "radio-model/path_loss.h"

/* The parameters of the unit disk model. Ranges are in metres, in three dimensions. */
struct disk {
    double range, interference_range; /* the second is at least the first */
    double edge_loss; /* at a distance d, a frame is lost with chance edge_loss × (d ÷ range)² */
    bool faint_ring;  /* beyond the range a signal destroys frames, but is not sensed */
    /* By sender, where they differ; or NULL. Interference ranges are in proportion. */
    const double *ranges;
};

struct coverage {
    struct disk disk;
    const struct path_loss *path_loss; /* if there is one, `disk` is ignored */
};

/* No signal of any of the stations reaches further than this. */
double coverage_reach(const struct coverage *coverage, size_t count);

/* Returns false if the signal does not reach `to` at all. */
bool coverage_link(const struct coverage *coverage, uint32_t from, uint32_t to, struct point sender,
                   struct point receiver, struct radio_link *link);

/* Whether every link that works one way also works the other. */
static inline bool coverage_is_symmetric(const struct coverage *coverage)
{
    return !coverage->path_loss && !coverage->disk.ranges;
}
