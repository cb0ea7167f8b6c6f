#include "node/net/shortest.h"

static const struct path *search(struct pool *pool, struct roster roster, struct link_map map,
                                 size_t self)
{
    struct path *to = NEW_ARRAY(pool, struct path, roster.count);
    for (size_t i = 0; i < roster.count; i++)
        to[i] = (struct path){NODE_NONE, UNREACHABLE};

    uint16_t *queue = NEW_ARRAY(pool, uint16_t, roster.count);
    size_t queued = 0;
    if (self < roster.count) {
        queue[queued++] = (uint16_t)self;
        to[self].hops = 0;
    }
    for (size_t done = 0; done < queued; done++) {
        uint16_t from = queue[done];
        for (uint32_t link = map.starts[from]; link < map.starts[from + 1]; link++) {
            uint16_t next = map.links[link];
            if (to[next].hops != UNREACHABLE)
                continue;
            to[next].first_hop =
                from == self ? (node_id)roster.entries[next].id : to[from].first_hop;
            to[next].hops = to[from].hops + 1U;
            queue[queued++] = next;
        }
    }
    pool_free(queue);
    return to;
}

const struct shortest_paths *shortest_paths_of(struct node *node)
{
    const struct value *given = node->briefing->given;
    if (!node->shortest_paths && value_find(given, "link_starts")) {
        struct link_map map = {(const void *)value_bytes(given, "link_starts").data,
                               (const void *)value_bytes(given, "links").data};
        struct shortest_paths *paths = NEW(node->pool, struct shortest_paths);
        paths->roster = roster_given(given, "roster");
        paths->to = search(node->pool, paths->roster, map, roster_find(paths->roster, node->id));
        node->shortest_paths = paths;
    }
    return node->shortest_paths;
}

node_id shortest_nearest(const struct node *node, const struct shortest_paths *paths,
                         struct spot spot)
{
    struct place nearest = node_place(node);
    for (size_t i = 0; i < paths->roster.count; i++) {
        struct place candidate = node_place_of(node, &paths->roster.entries[i]);
        if (paths->to[i].hops != UNREACHABLE && is_nearer(candidate, nearest, spot))
            nearest = candidate;
    }
    return nearest.id;
}
