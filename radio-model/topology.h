/* Which stations a sender reaches, and which it only disturbs, as the field is deployed.
 *
 * Stations are numbered from 0. Each has its list of links, found through a grid of cells, so
 * building takes time in proportion to the links, and a frame touches only its sender's list.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/base/pool.h"

struct radio_link {
    uint32_t to;
    bool in_range; /* otherwise the signal is only interference */
    bool faint;    /* interference that no CCA senses */
    float ratio;   /* the chance that a clean frame is decoded */
};

struct link_list {
    struct radio_link *links; /* ordered by station */
    size_t count;
};

void links_sort(struct link_list *list);
struct radio_link *links_find(const struct link_list *list, uint32_t to);

/* From this time on, a directed link delivers this share of its frames. At 0 there is no link. */
struct link_change {
    time_us at;
    uint32_t from, to;
    float ratio;
};

struct topology {
    struct link_list *from;
    size_t count;
};

/* Links stations whose 3-D distance is at most the interference range, itself at least the range.
 */
struct topology *topology_create(struct pool *pool, const struct point *positions, size_t count,
                                 double range, double interference_range);

/* Has each link that ever delivers, with a ratio of 0 for its changes to replace. */
struct topology *topology_of_changes(struct pool *pool, const struct link_change *changes,
                                     size_t change_count, size_t count);

bool topology_reaches(const struct topology *topology, uint32_t from, uint32_t to);

/* The number of pairs with a link in either direction. */
size_t topology_link_count(const struct topology *topology);

/* Gives each station its connected component, numbered from 0, and returns how many there are. */
size_t topology_components(const struct topology *topology, uint32_t *components);
