#include "radio-model/topology.h"

#include "lib/base/hash.h"
#include "lib/base/map.h"

#include <stdlib.h>

struct resident {
    uint32_t station;
    struct resident *next;
};

/* Square cells on the ground, so wide that a station's links end in the nine around it. */
struct cells {
    struct map residents;
    double side;
};

static uint64_t cell_key(const struct cells *cells, struct point position, int right, int up)
{
    int64_t column = (int64_t)floor(position.x / cells->side) + right;
    int64_t row = (int64_t)floor(position.y / cells->side) + up;
    return hash_more((uint64_t)column, (uint64_t)row);
}

static int by_station(const void *a, const void *b)
{
    return (int)((const struct radio_link *)a)->to - (int)((const struct radio_link *)b)->to;
}

struct topology *topology_create(struct pool *pool, const struct point *positions, size_t count,
                                 double range, double interference_range)
{
    struct pool *scratch = pool_create();
    struct cells cells = {{.pool = scratch}, interference_range * 1.001 + 1e-6};
    struct resident *residents = NEW_ARRAY(scratch, struct resident, count);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t key = cell_key(&cells, positions[i], 0, 0);
        residents[i] = (struct resident){i, map_get(&cells.residents, key)};
        map_put(&cells.residents, key, &residents[i]);
    }

    struct topology *topology = NEW(pool, struct topology);
    *topology = (struct topology){NEW_ARRAY(pool, struct link_list, count), count};
    for (uint32_t i = 0; i < count; i++) {
        struct link_list *list = &topology->from[i];
        for (int cell = 0; cell < 9; cell++) {
            uint64_t key = cell_key(&cells, positions[i], cell % 3 - 1, cell / 3 - 1);
            const struct resident *other = map_get(&cells.residents, key);
            for (; other; other = other->next) {
                double length = distance(positions[i], positions[other->station]);
                if (other->station != i && within(length, interference_range))
                    APPEND(pool, list->links, list->count,
                           (struct radio_link){other->station, within(length, range)});
            }
        }
        if (list->count > 1)
            qsort(list->links, list->count, sizeof *list->links, by_station);
    }
    pool_destroy(scratch);
    return topology;
}

bool topology_reaches(const struct topology *topology, uint32_t from, uint32_t to)
{
    const struct link_list *list = &topology->from[from];
    if (list->count == 0)
        return false;
    const struct radio_link wanted = {.to = to};
    const struct radio_link *link =
        bsearch(&wanted, list->links, list->count, sizeof wanted, by_station);
    return link && link->in_range;
}

size_t topology_link_count(const struct topology *topology)
{
    size_t count = 0;
    for (size_t i = 0; i < topology->count; i++)
        for (size_t j = 0; j < topology->from[i].count; j++)
            count += topology->from[i].links[j].in_range && topology->from[i].links[j].to > i;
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

size_t topology_components(const struct topology *topology, uint32_t *components)
{
    uint32_t *parents = components;
    for (uint32_t i = 0; i < topology->count; i++)
        parents[i] = i;
    for (uint32_t i = 0; i < topology->count; i++) {
        for (size_t j = 0; j < topology->from[i].count; j++) {
            if (!topology->from[i].links[j].in_range)
                continue;
            uint32_t a = root_of(parents, i);
            uint32_t b = root_of(parents, topology->from[i].links[j].to);
            parents[MAX(a, b)] = MIN(a, b);
        }
    }

    /* A parent comes before its children, so it has its number by the time they ask. */
    uint32_t count = 0;
    for (uint32_t i = 0; i < topology->count; i++)
        components[i] = parents[i] == i ? count++ : components[parents[i]];
    return count;
}
