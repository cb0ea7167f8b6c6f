#include "node/net/gpsr.h"

static struct place nearest_known(const struct neighbourhood *around, struct spot target)
{
    struct place nearest = around->self;
    for (size_t i = 0; i < around->count; i++)
        if (is_nearer(around->neighbours[i].place, nearest, target))
            nearest = around->neighbours[i].place;
    return nearest;
}

/* Along the field's border the right hand goes anticlockwise, and the left hand clockwise. */
static enum hand choose_hand(const struct gpsr_options *options, struct spot self,
                             struct spot target)
{
    return options->shorter_way && spot_cross(options->centre, self, target) < 0 ? LEFT_HAND
                                                                                 : RIGHT_HAND;
}

/* Returns where the link from a to b crosses the line from the entry to the target, on the scale of
 * `crossed`, or 0 if it does not cross. */
static uint16_t crossing(const struct gpsr_header *header, struct spot a, struct spot b)
{
    struct spot from = header->entry.spot;
    struct spot to = header->target.spot;
    int64_t side_a = spot_cross(from, to, a);
    int64_t side_b = spot_cross(from, to, b);
    int64_t side_from = spot_cross(a, b, from);
    int64_t side_to = spot_cross(a, b, to);
    bool straddles = (side_a < 0 && side_b > 0) || (side_a > 0 && side_b < 0);
    bool separates = (side_from < 0 && side_to > 0) || (side_from > 0 && side_to < 0);
    if (!straddles || !separates)
        return 0;
    return (uint16_t)(UINT16_MAX * ((double)side_from / ((double)side_from - (double)side_to)));
}

static node_id walk_perimeter(struct gpsr_header *header, const struct neighbourhood *around,
                              struct spot reference)
{
    const struct neighbour *next = planar_next(around, reference, header->hand);

    /* Face change: a link that crosses the line nearer to the target borders the next face, so the
     * message turns into that face. */
    while (next) {
        uint16_t crossed = crossing(header, around->self.spot, next->place.spot);
        if (crossed <= header->crossed)
            break;
        header->crossed = crossed;
        header->lap = (struct lap){0};
        next = planar_next(around, next->place.spot, header->hand);
    }
    if (!next || lap_step(&header->lap, around->self.id, next->place.id) != LAP_GOES_ON)
        return NODE_NONE;
    return next->place.id;
}

static node_id next_hop(struct gpsr_header *header, const struct neighbourhood *around,
                        node_id previous, const struct gpsr_options *options)
{
    struct place self = around->self;
    struct spot target = header->target.spot;
    if (neighbourhood_find(around, header->target.id))
        return header->target.id;

    struct place nearest = nearest_known(around, target);
    /* An entry that moves can seem nearer than itself, by the position in its last beacon. */
    if (header->on_perimeter && nearest.id != header->entry.id &&
        is_nearer(nearest, header->entry, target))
        header->on_perimeter = false;
    if (header->on_perimeter) {
        const struct neighbour *sender = neighbourhood_find(around, previous);
        return walk_perimeter(header, around, sender ? sender->place.spot : target);
    }

    if (nearest.id != self.id)
        return nearest.id;
    if (header->target.id == NODE_NONE &&
        spot_distance_squared(self.spot, target) <= options->sure_distance_squared)
        return NODE_NONE;
    *header = (struct gpsr_header){.target = header->target,
                                   .on_perimeter = true,
                                   .hand = choose_hand(options, self.spot, target),
                                   .entry = self,
                                   .is_second_walk = header->is_second_walk,
                                   .first_entry = header->first_entry};
    return walk_perimeter(header, around, target);
}

node_id gpsr_forward(struct gpsr_header *header, const struct neighbourhood *around,
                     node_id previous, const struct gpsr_options *options)
{
    if (header->is_second_walk && header->first_entry == around->self.id)
        return NODE_NONE;
    node_id next = next_hop(header, around, previous, options);
    bool went_astray = next == NODE_NONE && header->target.id == NODE_NONE &&
                       header->on_perimeter && header->entry.id != around->self.id;
    if (!went_astray || !options->walks_twice || header->is_second_walk)
        return next;
    *header = (struct gpsr_header){
        .target = header->target, .is_second_walk = true, .first_entry = header->entry.id};
    return next_hop(header, around, NODE_NONE, options);
}

enum { ON_PERIMETER = 1, LEFT_HANDED = 2, TO_A_NODE = 4, SECOND_WALK = 8 };

void put_gpsr_header(struct packet *packet, const struct gpsr_header *header)
{
    bool to_a_node = header->target.id != NODE_NONE;
    put_u8(packet,
           (uint8_t)((header->on_perimeter ? ON_PERIMETER : 0) |
                     (header->hand == LEFT_HAND ? LEFT_HANDED : 0) | (to_a_node ? TO_A_NODE : 0) |
                     (header->is_second_walk ? SECOND_WALK : 0)));
    put_spot(packet, header->target.spot);
    if (to_a_node)
        put_u16(packet, header->target.id);
    if (header->is_second_walk)
        put_u16(packet, header->first_entry);
    if (header->on_perimeter) {
        put_place(packet, header->entry);
        put_varint(packet, header->crossed);
        put_lap(packet, &header->lap);
    }
}

struct gpsr_header get_gpsr_header(struct reader *reader)
{
    uint8_t flags = get_u8(reader);
    struct gpsr_header header = {
        .target.spot = get_spot(reader),
        .on_perimeter = flags & ON_PERIMETER,
        .hand = flags & LEFT_HANDED ? LEFT_HAND : RIGHT_HAND,
    };
    header.target.id = flags & TO_A_NODE ? get_u16(reader) : NODE_NONE;
    header.is_second_walk = flags & SECOND_WALK;
    if (header.is_second_walk)
        header.first_entry = get_u16(reader);
    if (header.on_perimeter) {
        header.entry = get_place(reader);
        header.crossed = (uint16_t)get_varint(reader, UINT16_MAX);
        header.lap = get_lap(reader);
    }
    return header;
}
