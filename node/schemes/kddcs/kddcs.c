/* K-D tree based Data-Centric Storage (KDDCS), as §2.2.2 of Albano's thesis describes it. It is the
 * index of shared/kd_index.h, on a tree that cuts each region at the median of its nodes. */
#include "node/schemes/shared/kd_index.h"

static size_t split_at_median(const struct kd_position *nodes, size_t count, int axis, float low,
                              float high, float *cut)
{
    (void)low;
    (void)high;
    *cut = (nodes[count / 2 - 1].along[axis] + nodes[count / 2].along[axis]) / 2;
    return count / 2;
}

static void on_start(struct motebed_node *node)
{
    kd_index_start(node, "kddcs", split_at_median);
}

const struct motebed_scheme kddcs_scheme = {
    .name = "kddcs",
    .help = "KDDCS: like DIM, but each split leaves equally many nodes on both sides, so that an "
            "uneven field is loaded evenly.",
    .start = on_start,
    KD_INDEX_SCHEME,
};
