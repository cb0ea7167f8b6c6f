#include "node/schemes/shared/kd_tree.h"

/* A region with nodes in both its halves, or a zone. */
struct kd_region {
    size_t first, count; /* of the tree's nodes */
    struct kd_position contact;
    uint32_t threshold;
    size_t halves[2]; /* 0 in a zone */
};

/* A region that is being split. */
struct bounds {
    float low[2], high[2];
    uint32_t first_code;
    int depth;
};

static float distance_squared(struct kd_position a, struct kd_position b)
{
    float dx = a.along[0] - b.along[0];
    float dy = a.along[1] - b.along[1];
    return dx * dx + dy * dy;
}

static size_t nearest_of(const struct kd_position *nodes, size_t count, struct kd_position to)
{
    size_t nearest = 0;
    for (size_t i = 1; i < count; i++)
        if (distance_squared(nodes[i], to) < distance_squared(nodes[nearest], to))
            nearest = i;
    return nearest;
}

bool kd_tree_has(const struct kd_tree *tree, struct kd_position position)
{
    return tree->count > 0 &&
           distance_squared(tree->nodes[nearest_of(tree->nodes, tree->count, position)],
                            position) == 0;
}

void kd_tree_clear(struct motebed_node *node, struct kd_tree *tree)
{
    motebed_allocate(node, tree->nodes, 0);
    motebed_allocate(node, tree->regions, 0);
    *tree = (struct kd_tree){0};
}

bool kd_tree_add(struct motebed_node *node, struct kd_tree *tree, struct kd_position position)
{
    if (kd_tree_has(tree, position))
        return false;
    tree->nodes = motebed_allocate(node, tree->nodes, (tree->count + 1) * sizeof *tree->nodes);
    tree->nodes[tree->count++] = position;
    return true;
}

static bool is_before(struct kd_position a, struct kd_position b, int axis)
{
    return a.along[axis] != b.along[axis] ? a.along[axis] < b.along[axis]
                                          : a.along[!axis] < b.along[!axis];
}

/* Shell's sort. No two positions are equal, so the result is the same on every machine. */
static void sort_along(struct kd_position *nodes, size_t count, int axis)
{
    for (size_t gap = count; gap > 1;) {
        gap = gap / 3 + 1;
        for (size_t i = gap; i < count; i++) {
            struct kd_position moved = nodes[i];
            size_t j = i;
            for (; j >= gap && is_before(moved, nodes[j - gap], axis); j -= gap)
                nodes[j] = nodes[j - gap];
            nodes[j] = moved;
        }
    }
}

static struct bounds half_of(struct bounds bounds, float cut, bool is_upper)
{
    (is_upper ? bounds.low : bounds.high)[bounds.depth % 2] = cut;
    bounds.first_code |= (uint32_t)is_upper << (KD_DEPTH_LIMIT - 1 - bounds.depth);
    bounds.depth++;
    return bounds;
}

/* Returns the region's index. */
static size_t split(struct kd_tree *tree, kd_rule *rule, struct bounds bounds, size_t first,
                    size_t count)
{
    struct kd_position *nodes = tree->nodes + first;
    if (count > 1 && bounds.depth < KD_DEPTH_LIMIT) {
        int axis = bounds.depth % 2;
        float cut;
        sort_along(nodes, count, axis);
        size_t lower = rule(nodes, count, axis, bounds.low[axis], bounds.high[axis], &cut);
        if (lower == 0 || lower == count)
            return split(tree, rule, half_of(bounds, cut, lower == 0), first, count);

        size_t index = tree->region_count++;
        struct kd_position centre = {
            {(bounds.low[0] + bounds.high[0]) / 2, (bounds.low[1] + bounds.high[1]) / 2}};
        struct kd_region region = {first, count, nodes[nearest_of(nodes, count, centre)],
                                   half_of(bounds, cut, true).first_code};
        region.halves[0] = split(tree, rule, half_of(bounds, cut, false), first, lower);
        region.halves[1] =
            split(tree, rule, half_of(bounds, cut, true), first + lower, count - lower);
        tree->regions[index] = region;
        return index;
    }
    tree->regions[tree->region_count] = (struct kd_region){first, count, nodes[0]};
    return tree->region_count++;
}

void kd_tree_build(struct motebed_node *node, struct kd_tree *tree, kd_rule *rule)
{
    struct rectangle field = field_of(node);
    tree->regions = motebed_allocate(node, NULL, 2 * tree->count * sizeof *tree->regions);
    split(tree, rule, (struct bounds){.high = {(float)field.width, (float)field.height}}, 0,
          tree->count);
}

size_t kd_tree_address(const struct kd_tree *tree, struct kd_position position,
                       struct kd_address *address)
{
    size_t place = nearest_of(tree->nodes, tree->count, position);
    const struct kd_region *region = tree->regions;
    size_t depth = 0;
    *address = (struct kd_address){0, UINT32_MAX};
    while (region->halves[0]) {
        bool is_upper = place >= tree->regions[region->halves[1]].first;
        address->splits[depth++] =
            (struct kd_split){region->threshold, tree->regions[region->halves[!is_upper]].contact};
        if (is_upper)
            address->first_code = region->threshold;
        else
            address->last_code = region->threshold - 1;
        region = &tree->regions[region->halves[is_upper]];
    }
    address->owner = region->contact;
    return depth;
}
