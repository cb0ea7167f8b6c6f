#include "radio-model/topology.h"

#include "lib/base/map.h"
#include "radio-model/spatial_grid.h"

static struct topology *unlinked(struct pool *pool, size_t count)
{
    struct topology *topology = NEW(pool, struct topology);
    *topology = (struct topology){NEW_ARRAY(pool, struct link_list, count), count};
    return topology;
}

struct topology *topology_create(struct pool *pool, const struct point *positions, size_t count,
                                 const struct coverage *coverage)
{
    struct pool *scratch = pool_create();
    struct spatial_grid *grid =
        spatial_grid_create(scratch, count, coverage_reach(coverage, count));
    for (uint32_t i = 0; i < count; i++)
        spatial_grid_place(grid, i, positions[i]);

    struct topology *topology = unlinked(pool, count);
    for (uint32_t i = 0; i < count; i++) {
        struct link_list *list = &topology->from[i];
        size_t found;
        const uint32_t *nearby = spatial_grid_search(grid, positions[i], &found);
        for (size_t j = 0; j < found; j++) {
            struct radio_link link;
            if (nearby[j] != i &&
                coverage_link(coverage, i, nearby[j], positions[i], positions[nearby[j]], &link))
                APPEND(pool, list->links, list->count, link);
        }
        links_sort(list);
    }
    pool_destroy(scratch);
    return topology;
}

struct topology *topology_of_changes(struct pool *pool, const struct link_change *changes,
                                     size_t change_count, size_t count)
{
    struct topology *topology = unlinked(pool, count);
    struct map seen = {.pool = pool};
    for (size_t i = 0; i < change_count; i++) {
        struct link_list *list = &topology->from[changes[i].from];
        uint64_t pair = (uint64_t)changes[i].from << 32 | changes[i].to;
        if (changes[i].ratio > 0 && !map_get(&seen, pair)) {
            map_put(&seen, pair, list);
            APPEND(pool, list->links, list->count, (struct radio_link){changes[i].to, true});
        }
    }
    map_release(&seen);
    for (size_t i = 0; i < count; i++)
        links_sort(&topology->from[i]);
    return topology;
}

struct topology *topology_of_gains(struct pool *pool, const struct path_loss *model, size_t count)
{
    struct topology *topology = unlinked(pool, count);
    for (const struct gain *gain = model->gains; gain < model->gains + model->gain_count; gain++) {
        struct link_list *list = &topology->from[gain->from];
        struct radio_link link;
        if (path_loss_link_of_gain(model, *gain, &link))
            APPEND(pool, list->links, list->count, link);
    }
    for (size_t i = 0; i < count; i++)
        links_sort(&topology->from[i]);
    return topology;
}

bool topology_reaches(const struct topology *topology, uint32_t from, uint32_t to)
{
    const struct radio_link *link = links_find(&topology->from[from], to);
    return link && link->in_range;
}

size_t topology_link_count(const struct topology *topology)
{
    size_t count = 0;
    for (uint32_t i = 0; i < topology->count; i++) {
        for (size_t j = 0; j < topology->from[i].count; j++) {
            const struct radio_link *link = &topology->from[i].links[j];
            count += link->in_range && (link->to > i || !topology_reaches(topology, link->to, i));
        }
    }
    return count;
}

/* Union-find, in which the lowest station of a set is its root. */
static uint32_t root_of(uint32_t *parents, uint32_t station)
{
    while (parents[station] != station) {
        parents[station] = parents[parents[station]];
        station = parents[station];
    }
    return station;
}

size_t topology_components(const struct topology *topology, bool mutual, uint32_t *components)
{
    uint32_t *parents = components;
    for (uint32_t i = 0; i < topology->count; i++)
        parents[i] = i;
    for (uint32_t i = 0; i < topology->count; i++) {
        for (size_t j = 0; j < topology->from[i].count; j++) {
            const struct radio_link *link = &topology->from[i].links[j];
            if (!link->in_range || (mutual && !topology_reaches(topology, link->to, i)))
                continue;
            uint32_t a = root_of(parents, i);
            uint32_t b = root_of(parents, link->to);
            parents[MAX(a, b)] = MIN(a, b);
        }
    }

    /* A parent's index is lower than its children's, so its component is numbered before theirs. */
    uint32_t count = 0;
    for (uint32_t i = 0; i < topology->count; i++)
        components[i] = parents[i] == i ? count++ : components[parents[i]];
    return count;
}
