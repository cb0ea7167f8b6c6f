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
    double reach;              /* the longest interference range */
    struct spatial_grid *grid; /* NULL until something moves */
    struct event_queue
        grid_updates; /* when each station's place in the grid must next be updated */
};

static struct radio_link disk_link(const struct disk *disk, uint32_t to, double length)
{
    bool in_range = within(length, disk->range);
    double share = fmin(length / disk->range, 1);
    return (struct radio_link){.to = to,
                               .in_range = in_range,
                               .faint = !in_range && disk->faint_ring,
                               .ratio = (float)(1 - disk->edge_loss * share * share)};
}

static void update_grid(struct propagation *self, uint32_t station, time_us now)
{
    struct motion *motion = &self->motions[station];
    spatial_grid_place(self->grid, station, motion_position(motion, now));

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
    event_queue_init(&self->grid_updates, self->pool, self->count);
    for (uint32_t i = 0; i < self->count; i++)
        update_grid(self, i, now);
}

static struct link_list *copy_links(struct propagation *self, const struct topology *topology)
{
    struct link_list *lists = NEW_ARRAY(self->pool, struct link_list, self->count);
    for (uint32_t i = 0; i < self->count; i++) {
        struct disk disk = disk_of(&self->config.disk, i);
        for (size_t j = 0; j < topology->from[i].count; j++) {
            struct radio_link link = topology->from[i].links[j];
            double length = distance(self->motions[i].leg.to, self->motions[link.to].leg.to);
            APPEND(self->pool, lists[i].links, lists[i].count,
                   self->listed ? link : disk_link(&disk, link.to, length));
        }
    }
    return lists;
}

struct propagation *propagation_create(struct pool *pool, const struct topology *topology,
                                       const struct propagation_config *config)
{
    struct propagation *self = NEW(pool, struct propagation);
    *self = (struct propagation){
        .pool = pool,
        .config = *config,
        .count = topology->count,
        .reach = disk_reach(&config->disk, topology->count),
        .listed = config->change_count > 0,
        .changing = config->change_count > 0,
        .base_links = topology->from,
        .current = NEW_ARRAY(pool, struct link_list, topology->count),
        .motions = pool_copy(pool, config->motions, topology->count * sizeof(struct motion)),
    };
    if (self->listed || config->disk.edge_loss > 0 || config->disk.faint_ring)
        self->base_links = copy_links(self, topology);
    for (size_t i = 0; i < self->count && !self->changing; i++)
        if (self->motions[i].ahead.count > 0)
            start_moving(self, 0);
    return self;
}

static void gather_nearby(struct propagation *self, uint32_t sender, time_us now,
                          struct link_list *list)
{
    while (event_queue_next(&self->grid_updates) <= now)
        update_grid(self, event_queue_take(&self->grid_updates).slot, now);

    struct point here = motion_position(&self->motions[sender], now);
    struct disk disk = disk_of(&self->config.disk, sender);
    size_t count;
    const uint32_t *nearby = spatial_grid_search(self->grid, here, &count);
    list->links = pool_resize(self->pool, list->links, count * sizeof *list->links);
    for (size_t i = 0; i < count; i++) {
        double length = distance(here, motion_position(&self->motions[nearby[i]], now));
        if (nearby[i] != sender && within(length, disk.interference_range))
            list->links[list->count++] = disk_link(&disk, nearby[i], length);
    }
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
    return !propagation->changing && !propagation->config.disk.ranges;
}

struct point propagation_position(struct propagation *propagation, uint32_t station, time_us now)
{
    return motion_position(&propagation->motions[station], now);
}

const struct leg *propagation_start_move(struct propagation *propagation, uint32_t station,
                                         time_us now, struct point to, double speed)
{
    const struct leg *leg = motion_set_off(&propagation->motions[station], now, to, speed);
    if (propagation->grid)
        update_grid(propagation, station, now);
    else if (!propagation->listed)
        start_moving(propagation, now);
    return leg;
}
