/* The k-d tree of DIM and KDDCS, which gives each node a zone of the field and a range of codes.
 *
 * The field is split across x and y in turn, until each region has one node. Each split also halves
 * the region's range of 32-bit codes. A half without a node leaves its codes to the nearest zone of
 * the other half, so the zones' ranges tile all codes. Building takes O(n log² n) steps.
 */
#pragma once

#include "node/schemes/shared/common.h"

enum { KD_DEPTH_LIMIT = 32 };

/* It is measured from the field's corner. Nodes that share one count as a single node. */
struct kd_position {
    float along[2]; /* x and y */
};

/* Splits a region that runs from `low` to `high` on this axis. Its nodes are in order along it.
 * Returns how many of them are in the lower half, and sets where the cut is. */
typedef size_t kd_rule(const struct kd_position *nodes, size_t count, int axis, float low,
                       float high, float *cut);

/* A split above a zone: the first code of its upper half, and a node in the half that the zone is
 * not in. */
struct kd_split {
    uint32_t threshold;
    struct kd_position contact;
};

/* All that one node knows of the tree. It goes on the air as far as its last split. */
struct kd_address {
    uint32_t first_code, last_code;
    struct kd_position owner;
    struct kd_split splits[KD_DEPTH_LIMIT]; /* from the root */
};

struct kd_tree {
    struct kd_position *nodes;
    size_t count;
    struct kd_region *regions; /* NULL until it is built */
    size_t region_count;
};

bool kd_tree_has(const struct kd_tree *tree, struct kd_position position);
void kd_tree_clear(struct motebed_node *node, struct kd_tree *tree);

/* Returns whether the position is new. */
bool kd_tree_add(struct motebed_node *node, struct kd_tree *tree, struct kd_position position);

/* The tree must have a node. */
void kd_tree_build(struct motebed_node *node, struct kd_tree *tree, kd_rule *rule);

/* Writes the address of the node at this position, or else of the nearest, and returns its number
 * of splits. */
size_t kd_tree_address(const struct kd_tree *tree, struct kd_position position,
                       struct kd_address *address);
