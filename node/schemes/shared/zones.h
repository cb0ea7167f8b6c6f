/* The field cut into equal rectangles, for R-DCS's zones, Rendezvous's regions and CHR's cells.
 * Zones are numbered row by row from 0. A position outside the field is in the nearest zone. */
#pragma once

#include "node/schemes/shared/common.h"

struct zones {
    struct rectangle field;
    uint32_t columns, rows;
    struct neighbour_list neighbours;
};

/* A field without width or height gets one column or one row. */
struct zones zones_cut(const struct motebed_node *node, double columns, double rows);

static inline uint32_t zones_count(const struct zones *zones)
{
    return zones->columns * zones->rows;
}

uint32_t zone_at(const struct zones *zones, struct motebed_place place);
struct rectangle zone_area(const struct zones *zones, uint32_t zone);

static inline struct motebed_place zone_centre(const struct zones *zones, uint32_t zone)
{
    return point_in(zone_area(zones, zone), 0.5, 0.5);
}

/* The zone that the key of a message's reading or query hashes to. */
uint32_t zone_of_key(const struct motebed_node *node, const struct zones *zones,
                     const struct motebed_message *message);

/* The data of these schemes' messages. */
struct zone_trip {
    uint32_t zone;
    uint16_t hops; /* before the message was last sent */
    uint16_t handovers;
};

/* Reads the data of a message that has just arrived, and adds its hops. Returns false if the
 * message is damaged. */
bool zone_trip_read(const struct zones *zones, const struct motebed_message *message,
                    struct zone_trip *trip);

/* The node nearest to a point of a zone may lie outside it. This hands the message to its
 * neighbour in the zone that is nearest to the point, and returns whether there was one. If that
 * send fails, treat the message as if it had just arrived. */
bool zone_hand_in(struct motebed_node *node, struct zones *zones, struct zone_trip trip,
                  struct motebed_place point, const struct motebed_message *message);
