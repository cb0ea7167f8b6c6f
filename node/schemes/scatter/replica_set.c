#include "node/schemes/scatter/replica_set.h"

#include "lib/base/hash.h"

struct separation_rule separation_rule_of(const struct value *storage, const struct plane *plane)
{
    /* Positions are rounded to the plane's units, so two nodes may be one unit nearer than they
     * seem. */
    double blast = ceil(value_number(storage, "blast") * plane->units_per_metre) + 1;
    return (struct separation_rule){
        (unsigned)value_whole_or(storage, "coding.m", value_whole(storage, "replicas")),
        (unsigned)value_whole_or(storage, "coding.n", 1), (int64_t)blast};
}

struct replica_set replica_set_vacant(unsigned size)
{
    REQUIRE(size <= REPLICA_SLOT_LIMIT);
    struct replica_set set = {size};
    for (unsigned slot = 0; slot < size; slot++)
        replica_set_vacate(&set, slot);
    return set;
}

unsigned replica_set_members(const struct replica_set *set)
{
    unsigned members = 0;
    for (unsigned slot = 0; slot < set->size; slot++)
        members += set->slots[slot].id != NODE_NONE;
    return members;
}

struct spot replica_set_middle(const struct replica_set *set)
{
    int64_t x = 0;
    int64_t y = 0;
    int64_t members = replica_set_members(set);
    REQUIRE(members > 0);
    for (unsigned slot = 0; slot < set->size; slot++) {
        if (set->slots[slot].id != NODE_NONE) {
            x += set->slots[slot].spot.x;
            y += set->slots[slot].spot.y;
        }
    }
    return (struct spot){(int32_t)(x / members), (int32_t)(y / members)};
}

uint64_t replica_set_id(const struct replica_set *set)
{
    uint64_t id = 0;
    for (unsigned slot = 0; slot < set->size; slot++)
        id = hash_more(id, set->slots[slot].id);
    return id;
}

unsigned replica_set_slot_of(const struct replica_set *set, node_id id)
{
    unsigned slot = 0;
    while (slot < set->size && set->slots[slot].id != id)
        slot++;
    return slot;
}

static unsigned count_in_square(const struct spot *spots, unsigned count, struct spot corner,
                                int64_t side)
{
    unsigned inside = 0;
    for (unsigned i = 0; i < count; i++)
        inside += spots[i].x >= corner.x && spots[i].x - corner.x <= side &&
                  spots[i].y >= corner.y && spots[i].y - corner.y <= side;
    return inside;
}

bool replica_set_admits(const struct replica_set *set, const struct separation_rule *rule,
                        struct place newcomer)
{
    if (newcomer.id != NODE_NONE && replica_set_slot_of(set, newcomer.id) < set->size)
        return false;
    struct spot spots[REPLICA_SLOT_LIMIT + 1] = {newcomer.spot};
    unsigned count = 1;
    for (unsigned slot = 0; slot < set->size; slot++)
        if (set->slots[slot].id != NODE_NONE)
            spots[count++] = set->slots[slot].spot;

    /* Any square can slide until its left and lower edges each touch a member, and still cover the
     * same members. So only those squares need to be tested. */
    for (unsigned left = 0; left < count; left++)
        for (unsigned low = 0; low < count; low++)
            if (count_in_square(spots, count, (struct spot){spots[left].x, spots[low].y},
                                rule->blast) > rule->slots - rule->needed)
                return false;
    return true;
}

void put_replica_set(struct packet *packet, const struct replica_set *set)
{
    for (unsigned slot = 0; slot < set->size; slot++)
        put_place(packet, set->slots[slot]);
}

struct replica_set get_replica_set(struct reader *reader, unsigned size)
{
    struct replica_set set = replica_set_vacant(size);
    for (unsigned slot = 0; slot < size; slot++)
        set.slots[slot] = get_place(reader);
    return set;
}
