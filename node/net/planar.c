#include "node/net/planar.h"

/* Whether the witness removes the link from `self` to `other` from the planar graph. A witness
 * exactly on the Gabriel circle does; otherwise both diagonals of a grid's cell would stay. */
static bool hides(struct spot witness, struct spot self, struct spot other, bool gabriel)
{
    if (same_spot(witness, self) || same_spot(witness, other))
        return false;
    if (gabriel)
        return spot_dot(witness, self, other) <= 0;
    return MAX(spot_distance_squared(witness, self), spot_distance_squared(witness, other)) <
           spot_distance_squared(self, other);
}

void planar_mark(struct spot self, struct neighbour *neighbours, size_t count, bool gabriel,
                 const struct hellos *links)
{
    for (size_t i = 0; i < count; i++) {
        struct place other = neighbours[i].place;
        bool planar = !same_spot(other.spot, self);
        for (size_t j = 0; planar && j < count; j++) {
            struct place witness = neighbours[j].place;
            bool yields_to_lower_id = same_spot(witness.spot, other.spot) && witness.id < other.id;
            planar = (!yields_to_lower_id && !hides(witness.spot, self, other.spot, gabriel)) ||
                     (links && !hellos_show_bridge(links, witness.id, other.id));
        }
        neighbours[i].planar = planar;
    }
}

/* Classifies the angle from `reference` to `spot`, as seen from `self`: 0 if it is up to 180°, 1 if
 * it is less than a full turn, and 2 if it is a full turn. */
static int sector(struct spot self, struct spot reference, struct spot spot, int sign)
{
    int64_t cross = sign * spot_cross(self, reference, spot);
    if (cross != 0)
        return cross > 0 ? 0 : 1;
    return spot_dot(self, reference, spot) < 0 ? 0 : 2;
}

const struct neighbour *planar_next(const struct neighbourhood *around, struct spot reference,
                                    enum hand hand)
{
    struct spot self = around->self.spot;
    int sign = hand == RIGHT_HAND ? 1 : -1;
    if (same_spot(reference, self))
        reference.x += reference.x > 0 ? -1 : 1;

    const struct neighbour *best = NULL;
    int best_sector = 0;
    for (size_t i = 0; i < around->count; i++) {
        const struct neighbour *candidate = &around->neighbours[i];
        if (!candidate->planar)
            continue;
        int its_sector = sector(self, reference, candidate->place.spot, sign);
        if (!best || its_sector < best_sector ||
            (its_sector == best_sector &&
             sign * spot_cross(self, candidate->place.spot, best->place.spot) > 0)) {
            best = candidate;
            best_sector = its_sector;
        }
    }
    return best;
}

enum lap_state lap_step(struct lap *lap, node_id from, node_id to)
{
    uint32_t link = (uint32_t)from << 16 | to;
    if (lap->steps == 0)
        lap->first_link = link;
    else if (link == lap->first_link)
        return LAP_COMPLETE;
    else if (link == lap->marked_link || lap->steps == UINT16_MAX)
        return LAP_LOOPING;
    if ((lap->steps & (lap->steps - 1)) == 0)
        lap->marked_link = link;
    lap->steps++;
    return LAP_GOES_ON;
}

void put_lap(struct packet *packet, const struct lap *lap)
{
    put_u32(packet, lap->first_link);
    put_u32(packet, lap->marked_link);
    put_varint(packet, lap->steps);
}

struct lap get_lap(struct reader *reader)
{
    struct lap lap;
    lap.first_link = get_u32(reader);
    lap.marked_link = get_u32(reader);
    lap.steps = (uint16_t)get_varint(reader, UINT16_MAX);
    return lap;
}
