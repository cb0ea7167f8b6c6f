#include "lib/results/blast/search.h"

#include <float.h>

#define RESOLUTION_M 1e-6

struct index_list {
    size_t *indices;
    size_t count;
};

struct bomb_search {
    struct pool *pool;
    const struct stored_data *data;
    struct bomb_shape shape;
    struct index_list holders;    /* the nodes that hold anything */
    struct index_list *groups_of; /* by node */
    size_t *readings_of;          /* by group: how many it gives with nobody killed */
    uint64_t *judged_in;          /* by group: the last trial that has looked at it */
    uint64_t *killed_in;          /* by node: the last trial that has killed it */
    uint64_t trial;
    bool *usable;
    struct blast worst;
};

static size_t count_survivors(const struct bomb_search *search, const struct group *group)
{
    for (size_t i = 0; i < group->holding_count; i++)
        search->usable[i] = search->killed_in[group->holdings[i].node] != search->trial;
    return group_recover(group, search->usable, NULL);
}

static struct bomb_search search_start(const struct stored_data *data, struct bomb_shape shape)
{
    struct pool *pool = pool_create();
    struct bomb_search search = {.pool = pool,
                                 .data = data,
                                 .shape = shape,
                                 .groups_of = NEW_ARRAY(pool, struct index_list, data->node_count),
                                 .readings_of = NEW_ARRAY(pool, size_t, data->group_count),
                                 .judged_in = NEW_ARRAY(pool, uint64_t, data->group_count),
                                 .killed_in = NEW_ARRAY(pool, uint64_t, data->node_count),
                                 .trial = 1};
    size_t most = 0;
    for (size_t i = 0; i < data->group_count; i++)
        most = MAX(most, data->groups[i].holding_count);
    search.usable = NEW_ARRAY(pool, bool, most);

    for (size_t i = 0; i < data->group_count; i++) {
        const struct group *group = &data->groups[i];
        search.readings_of[i] = count_survivors(&search, group);
        for (size_t j = 0; j < group->holding_count; j++) {
            struct index_list *list = &search.groups_of[group->holdings[j].node];
            APPEND(pool, list->indices, list->count, i);
        }
    }
    for (size_t node = 0; node < data->node_count; node++)
        if (search.groups_of[node].count > 0)
            APPEND(pool, search.holders.indices, search.holders.count, node);
    return search;
}

static int64_t count_lost(struct bomb_search *search, struct index_list victims)
{
    search->trial++;
    for (size_t i = 0; i < victims.count; i++)
        search->killed_in[victims.indices[i]] = search->trial;
    size_t lost = 0;
    for (size_t i = 0; i < victims.count; i++) {
        const struct index_list *groups = &search->groups_of[victims.indices[i]];
        for (size_t j = 0; j < groups->count; j++) {
            size_t group = groups->indices[j];
            if (search->judged_in[group] != search->trial)
                lost += search->readings_of[group] -
                        count_survivors(search, &search->data->groups[group]);
            search->judged_in[group] = search->trial;
        }
    }
    return (int64_t)lost;
}

/* A box of centres, the nodes that a bomb somewhere in it reaches, and the loss if all of them die.
 */
struct search_box {
    struct box centres;
    struct index_list victims; /* the caller frees the indices */
    int64_t bound;
};

static struct search_box narrow(struct bomb_search *search, const struct search_box *wider,
                                struct box centres)
{
    struct search_box region = {.centres = centres};
    for (size_t i = 0; i < wider->victims.count; i++) {
        size_t node = wider->victims.indices[i];
        struct point at = search->data->nodes[node].position;
        struct point nearest = {fmin(fmax(at.x, centres.low.x), centres.high.x),
                                fmin(fmax(at.y, centres.low.y), centres.high.y), 0};
        if (bomb_reaches(search->shape, nearest, at))
            APPEND(search->pool, region.victims.indices, region.victims.count, node);
    }
    bool same = region.victims.count == wider->victims.count && wider->bound >= 0;
    region.bound = same ? wider->bound : count_lost(search, region.victims);
    return region;
}

static struct search_box whole_field(const struct bomb_search *search)
{
    return (struct search_box){.victims = search->holders, .bound = -1};
}

static void score_blasts(struct bomb_search *search, const struct search_box *wider,
                         struct blast *blasts, size_t count)
{
    struct box centres = EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box_widen(&centres, blasts[i].centre);
    struct search_box region = narrow(search, wider, centres);
    if (count == 1 || (region.bound == 0 && !search->data->has_wrong_fragments)) {
        for (size_t i = 0; i < count; i++)
            blasts[i].lost = region.bound;
    } else {
        score_blasts(search, &region, blasts, count / 2);
        score_blasts(search, &region, blasts + count / 2, count - count / 2);
    }
    pool_free(region.victims.indices);
}

void search_score(const struct stored_data *data, struct bomb_shape shape, struct blast *blasts,
                  size_t count)
{
    struct bomb_search search = search_start(data, shape);
    struct search_box field = whole_field(&search);
    if (count > 0)
        score_blasts(&search, &field, blasts, count);
    pool_destroy(search.pool);
}

static struct box box_around(const struct bomb_search *search, struct index_list nodes)
{
    struct box box = EMPTY_BOX;
    for (size_t i = 0; i < nodes.count; i++)
        box_widen(&box, search->data->nodes[nodes.indices[i]].position);
    return box;
}

/* Takes this centre as the worst so far, if one bomb there kills all the region's victims. */
static bool meets_bound(struct bomb_search *search, const struct search_box *region,
                        struct point centre)
{
    for (size_t i = 0; i < region->victims.count; i++)
        if (!bomb_reaches(search->shape, centre,
                          search->data->nodes[region->victims.indices[i]].position))
            return false;
    search->worst = (struct blast){centre, region->bound};
    return true;
}

/* A square need only be placed better along an axis on which its victims do not fit. */
static bool splits_along_x(const struct bomb_search *search, struct box centres, struct box victims)
{
    double side = search->shape.size + 2 * EDGE_TOLERANCE_M;
    bool fits_x = victims.high.x - victims.low.x <= side;
    bool fits_y = victims.high.y - victims.low.y <= side;
    if (!search->shape.round && fits_x != fits_y)
        return fits_y;
    return centres.high.x - centres.low.x >= centres.high.y - centres.low.y;
}

static void explore(struct bomb_search *search, const struct search_box *region)
{
    if (region->bound <= search->worst.lost)
        return;
    struct box victims = box_around(search, region->victims);
    struct point middle = box_middle(region->centres);
    if (meets_bound(search, region, box_middle(victims)) || meets_bound(search, region, middle))
        return;

    struct box low = region->centres;
    struct box high = region->centres;
    bool along_x = splits_along_x(search, region->centres, victims);
    double extent = along_x ? high.high.x - low.low.x : high.high.y - low.low.y;
    if (extent < fmax(RESOLUTION_M, 4 * DBL_EPSILON * fabs(along_x ? middle.x : middle.y)))
        return;
    if (along_x)
        low.high.x = high.low.x = middle.x;
    else
        low.high.y = high.low.y = middle.y;
    struct search_box halves[] = {narrow(search, region, low), narrow(search, region, high)};
    bool second_is_worse = halves[1].bound > halves[0].bound;
    explore(search, &halves[second_is_worse]);
    explore(search, &halves[!second_is_worse]);
    pool_free(halves[0].victims.indices);
    pool_free(halves[1].victims.indices);
}

struct point search_worst(const struct stored_data *data, struct bomb_shape shape)
{
    struct bomb_search search = search_start(data, shape);
    search.worst.centre = data->nodes[0].position;
    struct search_box field = whole_field(&search);
    if (search.holders.count > 0) {
        struct search_box region = narrow(&search, &field, box_around(&search, search.holders));
        explore(&search, &region);
    }
    pool_destroy(search.pool);
    return search.worst.centre;
}
