#include "lib/base/itinerary.h"

#include <stdlib.h>

struct candidate {
    double remoteness;
    uint32_t site;
};

static int by_remoteness(const void *a, const void *b)
{
    const struct candidate *first = a;
    const struct candidate *second = b;
    if (first->remoteness != second->remoteness)
        return first->remoteness < second->remoteness ? -1 : 1;
    return first->site < second->site ? -1 : 1;
}

static uint32_t *put_in_order(struct pool *pool, struct candidate *candidates, size_t count)
{
    qsort(candidates, count, sizeof *candidates, by_remoteness);
    uint32_t *order = NEW_ARRAY(pool, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        order[i] = candidates[i].site;
    pool_free(candidates);
    return order;
}

struct random itinerary_random(uint64_t seed, uint64_t number)
{
    return random_stream(seed, number, "itinerary");
}

uint32_t *itinerary_draw(struct pool *pool, const char *path, const struct point *sites,
                         size_t count, struct area field, struct random *random)
{
    struct point anchor = {0};
    anchor.x = field.x + random_unit(random) * field.width;
    anchor.y = field.y + random_unit(random) * field.height;
    double heading = random_unit(random) * M_PI;

    struct candidate *candidates = NEW_ARRAY(pool, struct candidate, count);
    for (uint32_t i = 0; i < count; i++) {
        double remoteness;
        if (strcmp(path, "cluster") == 0)
            remoteness = ground_distance_squared(sites[i], anchor);
        else if (strcmp(path, "line") == 0)
            remoteness = fabs((sites[i].x - anchor.x) * sin(heading) -
                              (sites[i].y - anchor.y) * cos(heading));
        else
            remoteness = random_unit(random);
        candidates[i] = (struct candidate){remoteness, i};
    }
    return put_in_order(pool, candidates, count);
}

uint32_t *itinerary_sweep(struct pool *pool, const struct point *sites, size_t count,
                          struct area field)
{
    struct candidate *candidates = NEW_ARRAY(pool, struct candidate, count);
    for (uint32_t i = 0; i < count; i++)
        candidates[i] =
            (struct candidate){field.width >= field.height ? sites[i].x : sites[i].y, i};
    return put_in_order(pool, candidates, count);
}
