/* The Distributed Index for Multi-dimensional data (DIM), as §2.2.2 of Albano's thesis describes
 * it. It is the index of shared/kd_index.h, on a tree that cuts each region through its middle. */
#include "node/schemes/shared/kd_index.h"

static size_t bisect(const struct kd_position *nodes, size_t count, int axis, float low, float high,
                     float *cut)
{
    size_t lower = 0;
    *cut = (low + high) / 2;
    while (lower < count && nodes[lower].along[axis] < *cut)
        lower++;
    return lower;
}

static void on_start(struct motebed_node *node)
{
    kd_index_start(node, "dim", bisect);
}

const struct motebed_scheme dim_scheme = {
    .name = "dim",
    .help = "DIM: the field is halved until each node has a zone, and each zone stores a range of "
            "values. A query for a range visits only the zones that overlap it.",
    .start = on_start,
    KD_INDEX_SCHEME,
};
