/* The link graph of the field as it is deployed: which stations can decode a sender's frames, and
 * which only suffer interference from them.
 *
 * Each station has a list of outgoing links. The lists are built with a
 * spatial grid, in time proportional to the number of links. A frame touches only its sender's
 * list.
 */
#pragma once

#include "lib/base/pool.h"
#include "radio-model/coverage.h"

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

/* Links each station to those that its signal reaches from these positions. */
struct topology *topology_create(struct pool *pool, const struct point *positions, size_t count,
                                 const struct coverage *coverage);

/* Builds the topology of a model that has measured gains. */
struct topology *topology_of_gains(struct pool *pool, const struct path_loss *model, size_t count);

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
