#include "radio-model/propagation.h"

#include "lib/base/event_queue.h"
#include "lib/base/parse.h"
#include "radio-model/spatial_grid.h"

/* How far a station may move before its place in the grid is updated, as a share of the
 * interference range. */
#define SLACK_SHARE 0.25

struct propagation {
    struct pool *pool;
    struct propagation_config config; /* its link changes are those not yet applied */
    size_t count;
    bool listed;                  /* links are given one by one, not by distance */
    bool changing;                /* links are listed, or something has moved */
    struct link_list *base_links; /* the topology's links, with their present ratios */
    struct link_list *current;    /* of each sender's last frame, if links change */
    struct motion *motions;
    bool *moves;  /* by station: it has a route, or has set off */
    double reach; /* of the signal that carries furthest */
    struct spatial_grid *grid,
        *movers; /* of all stations and of those that move; NULL if none do */
    struct event_queue
        grid_updates; /* when each station's place in the grid must next be updated */
};

static void update_grid(struct propagation *self, uint32_t station, time_us now)
{
    struct motion *motion = &self->motions[station];
    struct point position = motion_position(motion, now);
    spatial_grid_place(self->grid, station, position);
    if (self->moves[station])
        spatial_grid_place(self->movers, station, position);

    time_us due = motion->ahead.count > 0 ? motion->ahead.legs->at : TIME_NEVER;
    if (now < leg_arrival(&motion->leg)) {
        double slack_s = SLACK_SHARE * self->reach / motion->leg.speed;
        due = MIN(due, now + 1 + (time_us)fmin(slack_s * (double)SECOND, (double)TIME_LIMIT));
    }
    event_queue_set(&self->grid_updates, station, due, 0);
}

static void start_moving(struct propagation *self, time_us now)
{
    double reach = (1 + SLACK_SHARE) * self->reach;
    self->changing = true;
    self->grid = spatial_grid_create(self->pool, self->count, reach);
    self->movers = spatial_grid_create(self->pool, self->count, reach);
    event_queue_init(&self->grid_updates, self->pool, self->count);
    for (uint32_t i = 0; i < self->count; i++)
        update_grid(self, i, now);
}

static struct link_list *copy_links(struct propagation *self, const struct topology *topology)
{
    struct link_list *lists = NEW_ARRAY(self->pool, struct link_list, self->count);
    for (uint32_t i = 0; i < self->count; i++)
        for (size_t j = 0; j < topology->from[i].count; j++)
            APPEND(self->pool, lists[i].links, lists[i].count, topology->from[i].links[j]);
    return lists;
}

static bool follows_distance(const struct propagation *self)
{
    const struct path_loss *path_loss = self->config.coverage.path_loss;
    return !self->listed && !(path_loss && path_loss->gains);
}

struct propagation *propagation_create(struct pool *pool, const struct topology *topology,
                                       const struct propagation_config *config)
{
    struct propagation *self = NEW(pool, struct propagation);
    *self = (struct propagation){
        .pool = pool,
        .config = *config,
        .count = topology->count,
        .reach = coverage_reach(&config->coverage, topology->count),
        .moves = NEW_ARRAY(pool, bool, topology->count),
        .listed = config->change_count > 0,
        .changing = config->change_count > 0,
        .base_links = topology->from,
        .current = NEW_ARRAY(pool, struct link_list, topology->count),
        .motions = pool_copy(pool, config->motions, topology->count * sizeof(struct motion)),
    };
    if (self->listed)
        self->base_links = copy_links(self, topology);
    bool any_moves = false;
    for (size_t i = 0; i < self->count; i++) {
        self->moves[i] = self->motions[i].ahead.count > 0;
        any_moves |= self->moves[i];
    }
    if (any_moves && follows_distance(self))
        start_moving(self, 0);
    return self;
}

static void gather_nearby(struct propagation *self, uint32_t sender, time_us now,
                          struct link_list *list)
{
    while (event_queue_next(&self->grid_updates) <= now)
        update_grid(self, event_queue_take(&self->grid_updates).slot, now);

    struct point here = motion_position(&self->motions[sender], now);
    bool moves = self->moves[sender];
    size_t count;
    const uint32_t *nearby = spatial_grid_search(moves ? self->grid : self->movers, here, &count);
    const struct link_list *base = &self->base_links[sender];
    list->links = pool_resize(self->pool, list->links, (count + base->count) * sizeof *list->links);

    /* Between two stations that stand still, the link is as it was deployed. */
    for (size_t i = 0; !moves && i < base->count; i++)
        if (!self->moves[base->links[i].to])
            list->links[list->count++] = base->links[i];
    size_t unchanged = list->count;
    for (size_t i = 0; i < count; i++)
        if (nearby[i] != sender && coverage_link(&self->config.coverage, sender, nearby[i], here,
                                                 motion_position(&self->motions[nearby[i]], now),
                                                 &list->links[list->count]))
            list->count++;
    if (list->count > unchanged)
        links_sort(list);
}

static void gather_listed(struct propagation *self, uint32_t sender, time_us now,
                          struct link_list *list)
{
    struct propagation_config *config = &self->config;
    for (; config->change_count > 0 && config->changes->at <= now; config->change_count--) {
        const struct link_change *change = config->changes++;
        struct radio_link *link = links_find(&self->base_links[change->from], change->to);
        if (link)
            link->ratio = change->ratio;
    }

    const struct link_list *all = &self->base_links[sender];
    if (!list->links)
        list->links = NEW_ARRAY(self->pool, struct radio_link, all->count);
    for (size_t i = 0; i < all->count; i++)
        if (all->links[i].ratio > 0)
            list->links[list->count++] = all->links[i];
}

const struct link_list *propagation_links(struct propagation *propagation, uint32_t sender,
                                          time_us now)
{
    if (!propagation->changing)
        return &propagation->base_links[sender];
    struct link_list *list = &propagation->current[sender];
    list->count = 0;
    (propagation->listed ? gather_listed : gather_nearby)(propagation, sender, now, list);
    return list;
}

bool propagation_is_jammed(struct propagation *propagation, uint32_t station, time_us since,
                           time_us now)
{
    for (size_t i = 0; i < propagation->config.jammer_count; i++) {
        const struct jammer *jammer = &propagation->config.jammers[i];
        if (jammer->from <= now && since < jammer->until &&
            in_region(jammer->region, propagation_position(propagation, station, now)))
            return true;
    }
    return false;
}

bool propagation_is_static(const struct propagation *propagation)
{
    return !propagation->changing && coverage_is_symmetric(&propagation->config.coverage);
}

struct point propagation_position(struct propagation *propagation, uint32_t station, time_us now)
{
    return motion_position(&propagation->motions[station], now);
}

const struct leg *propagation_start_move(struct propagation *propagation, uint32_t station,
                                         time_us now, struct point to, double speed)
{
    const struct leg *leg = motion_set_off(&propagation->motions[station], now, to, speed);
    propagation->moves[station] = true;
    if (propagation->grid)
        update_grid(propagation, station, now);
    else if (follows_distance(propagation))
        start_moving(propagation, now);
    return leg;
}
