#include "node/schemes/shared/zones.h"

enum { SIDE_LIMIT = 4096, HANDOVER_LIMIT = 4 };

struct zones zones_cut(const struct motebed_node *node, double columns, double rows)
{
    struct rectangle field = field_of(node);
    return (struct zones){field, field.width > 0 ? (uint32_t)fmin(fmax(columns, 1), SIDE_LIMIT) : 1,
                          field.height > 0 ? (uint32_t)fmin(fmax(rows, 1), SIDE_LIMIT) : 1};
}

static uint32_t step_at(double offset, double length, uint32_t steps)
{
    return offset > 0 && length > 0 ? (uint32_t)fmin(offset * steps / length, steps - 1) : 0;
}

uint32_t zone_at(const struct zones *zones, struct motebed_place place)
{
    struct rectangle field = zones->field;
    return step_at(place.y - field.y, field.height, zones->rows) * zones->columns +
           step_at(place.x - field.x, field.width, zones->columns);
}

struct rectangle zone_area(const struct zones *zones, uint32_t zone)
{
    double width = zones->field.width / zones->columns;
    double height = zones->field.height / zones->rows;
    uint32_t row = zone / zones->columns;
    return (struct rectangle){zones->field.x + zone % zones->columns * width,
                              zones->field.y + row * height, width, height};
}

uint32_t zone_of_key(const struct motebed_node *node, const struct zones *zones,
                     const struct motebed_message *message)
{
    return (uint32_t)(key_hash(node, message, 0) * zones_count(zones));
}

bool zone_trip_read(const struct zones *zones, const struct motebed_message *message,
                    struct zone_trip *trip)
{
    if (!has_cargo(message) || !READ_DATA(message, *trip))
        return false;
    trip->hops = (uint16_t)(trip->hops + message->hops);
    return trip->zone < zones_count(zones);
}

bool zone_hand_in(struct motebed_node *node, struct zones *zones, struct zone_trip trip,
                  struct motebed_place point, const struct motebed_message *message)
{
    if (zone_at(zones, motebed_self(node)) == trip.zone || trip.handovers++ >= HANDOVER_LIMIT)
        return false;
    const struct motebed_place *nearest = NULL;
    neighbour_list_renew(node, &zones->neighbours);
    for (size_t i = 0; i < zones->neighbours.count; i++) {
        const struct motebed_place *other = &zones->neighbours.places[i];
        if (zone_at(zones, *other) == trip.zone &&
            (!nearest || distance_between(*other, point) < distance_between(*nearest, point)))
            nearest = other;
    }
    if (nearest)
        motebed_send(node, nearest->id,
                     &(struct motebed_message){message->type, message->item, WITH_DATA(trip),
                                               .query = message->query});
    return nearest;
}
