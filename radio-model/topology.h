/* The link graph of the field as it is deployed: which stations can decode a sender's frames, and
 * which only suffer interference from them.
 *
 * Stations are numbered from 0, and each has a list of outgoing links. The lists are built with a
 * spatial grid, in time proportional to the number of links. A frame touches only its sender's
 * list.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/base/pool.h"

struct radio_link {
    uint32_t to;
    bool in_range; /* otherwise the signal is only interference */
    bool faint;    /* interference that no CCA senses */
    float ratio;   /* the chance that a frame which did not collide is decoded */
};

struct link_list {
    struct radio_link *links; /* ordered by station */
    size_t count;
};

void links_sort(struct link_list *list);
struct radio_link *links_find(const struct link_list *list, uint32_t to);

/* From time `at`, a directed link delivers this share of its frames. A ratio of 0 means no link. */
struct link_change {
    time_us at;
    uint32_t from, to;
    float ratio;
};

struct topology {
    struct link_list *from;
    size_t count;
};

/* The parameters of the unit disk model. Ranges are in metres. */
struct disk {
    double range, interference_range; /* the second is at least the first */
    double edge_loss; /* at a distance d, a frame is lost with chance edge_loss × (d ÷ range)² */
    bool faint_ring;  /* beyond the range a signal destroys frames, but is not sensed */
    const double *ranges; /* by sender, where they differ; or NULL */
};

/* The disk around one sender. Its interference range is in proportion to its range. */
static inline struct disk disk_of(const struct disk *disk, uint32_t sender)
{
    struct disk own = *disk;
    own.range = disk->ranges ? disk->ranges[sender] : disk->range;
    own.interference_range *= own.range / disk->range;
    own.interference_range = MAX(own.interference_range, own.range);
    return own;
}

/* The longest interference range of any of the stations. */
double disk_reach(const struct disk *disk, size_t count);

/* Links each station to those within its interference range, in three dimensions. */
struct topology *topology_create(struct pool *pool, const struct point *positions, size_t count,
                                 const struct disk *disk);

/* Builds a topology of every link whose ratio is ever above 0. Each starts with a ratio of 0, until
 * propagation.c applies its changes. */
struct topology *topology_of_changes(struct pool *pool, const struct link_change *changes,
                                     size_t change_count, size_t count);

bool topology_reaches(const struct topology *topology, uint32_t from, uint32_t to);

/* The number of pairs with a link in either direction. */
size_t topology_link_count(const struct topology *topology);

/* Gives each station its connected component, numbered from 0, and returns how many there are.
 * With `mutual`, a link counts only if it works both ways. */
size_t topology_components(const struct topology *topology, bool mutual, uint32_t *components);
