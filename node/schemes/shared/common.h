/* Small things that the schemes which are written against the installed header all need. */
#pragma once

#include "node/plugin/motebed/scheme.h"

#include <math.h>
#include <string.h>

/* In a message's initialiser: its data is this variable, which must have no padding. */
#define WITH_DATA(variable) .data = &(variable), .size = sizeof(variable)

/* Copies a message's data to the variable, and says whether it has that size. */
#define READ_DATA(message, variable)                                                               \
    ((message)->size == sizeof(variable) && memcpy(&(variable), (message)->data, sizeof(variable)))

/* Whether the message has a reading or a query, but not both. */
static inline bool has_cargo(const struct motebed_message *message)
{
    return !message->item != !message->query;
}

/* Hashes the key of the message's reading or query. */
static inline double key_hash(const struct motebed_node *node,
                              const struct motebed_message *message, unsigned draw)
{
    if (message->item)
        return motebed_hash(node, message->item->app, message->item->key, draw);
    return message->query ? motebed_hash(node, message->query->app, message->query->key, draw) : 0;
}

static inline double distance_between(struct motebed_place a, struct motebed_place b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

struct rectangle {
    double x, y, width, height;
};

static inline struct rectangle field_of(const struct motebed_node *node)
{
    struct rectangle field;
    motebed_field(node, &field.x, &field.y, &field.width, &field.height);
    return field;
}

/* Whichever node is nearest to the point at these shares of the width and the height. */
static inline struct motebed_place point_in(struct rectangle area, double across, double up)
{
    return (struct motebed_place){area.x + across * area.width, area.y + up * area.height,
                                  MOTEBED_NEAREST};
}

/* The node's neighbours. Start one as {0}, keep it in the node's state, and renew it before use. */
struct neighbour_list {
    struct motebed_place *places;
    size_t count;
};

static inline void neighbour_list_renew(struct motebed_node *node, struct neighbour_list *list)
{
    list->count = motebed_neighbours(node, NULL, 0);
    list->places = motebed_allocate(node, list->places, list->count * sizeof *list->places);
    motebed_neighbours(node, list->places, list->count);
}

/* For the node that a query for a point has reached: whether the readings may have gone to another.
 * A node that has none of them cannot tell, unless it hears all who could be nearer. */
static inline bool home_is_doubtful(struct motebed_node *node, const struct motebed_query *query,
                                    struct motebed_place point)
{
    if (!motebed_was_nearest(node, point, query->since_us))
        return true;
    for (struct motebed_item item = {0}; motebed_next(node, item.id, &item);)
        if (item.app == query->app && item.key == query->key)
            return false;
    return distance_between(motebed_self(node), point) > motebed_facts(node)->range / 2;
}
