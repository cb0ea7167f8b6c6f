#include "node/net/reverse_routes.h"

enum { PARENT_LIMIT = 6 };

struct parent {
    node_id id;
    unsigned hops;
    bool avoided;
};

struct reverse_route {
    uint32_t restarts; /* of the originator */
    uint16_t sequence;
    unsigned hops;         /* of this node, as it rebroadcast the flood; parents must have fewer */
    node_id failed_before; /* the last neighbour to be avoided */
    struct parent parents[PARENT_LIMIT]; /* and siblings; fewest hops first */
    size_t count;
};

static void add_parent(struct reverse_route *route, struct parent parent)
{
    for (size_t i = 0; i < route->count; i++)
        if (route->parents[i].id == parent.id)
            return;
    if (route->count == PARENT_LIMIT && parent.hops >= route->parents[PARENT_LIMIT - 1].hops)
        return;
    route->count = MIN(route->count + 1, PARENT_LIMIT);
    size_t i = route->count - 1;
    for (; i > 0 && route->parents[i - 1].hops > parent.hops; i--)
        route->parents[i] = route->parents[i - 1];
    route->parents[i] = parent;
}

void reverse_routes_note(struct reverse_routes *routes, uint64_t flood_id, node_id from,
                         unsigned hops)
{
    uint16_t sequence = (uint16_t)flood_id;
    node_id originator = (node_id)(flood_id >> 16);
    uint32_t restarts = (uint32_t)(flood_id >> 32);
    struct reverse_route *route = map_get(&routes->by_originator, originator);
    if (route && restarts < route->restarts)
        return;
    bool is_later = !route || restarts > route->restarts ||
                    (int16_t)(sequence - route->sequence) > 0; /* as in RFC 1982 */
    if (!route) {
        route = NEW(routes->by_originator.pool, struct reverse_route);
        route->failed_before = NODE_NONE;
        map_put(&routes->by_originator, originator, route);
    }
    if (is_later)
        *route = (struct reverse_route){.restarts = restarts,
                                        .sequence = sequence,
                                        .hops = hops + 1,
                                        .failed_before = route->failed_before};
    if (sequence == route->sequence && hops <= route->hops)
        add_parent(route, (struct parent){.id = from, .hops = hops});
}

node_id reverse_routes_next_hop(const struct reverse_routes *routes, node_id originator,
                                bool parents_only, bool *is_sibling)
{
    const struct reverse_route *route = map_get(&routes->by_originator, originator);
    const struct parent *best = NULL;
    for (size_t i = 0; route && i < route->count; i++)
        if (!route->parents[i].avoided &&
            !(parents_only && route->parents[i].hops == route->hops) &&
            (!best || best->id == route->failed_before))
            best = &route->parents[i];
    *is_sibling = best && best->hops == route->hops;
    return best ? best->id : NODE_NONE;
}

void reverse_routes_avoid(struct reverse_routes *routes, node_id originator, node_id neighbour)
{
    struct reverse_route *route = map_get(&routes->by_originator, originator);
    if (!route)
        return;
    route->failed_before = neighbour;
    for (size_t i = 0; i < route->count; i++)
        route->parents[i].avoided |= route->parents[i].id == neighbour;
}
