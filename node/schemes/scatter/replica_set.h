/* A replica set is the group of nodes that hold an item between them. The separation rule says how
 * far apart they must be.
 *
 * The member in slot k holds copy or fragment k. Many items share one set, and a set never changes:
 * to replace a member, the items move to a new set. So the list of members identifies a set, and
 * the nodes need not agree on a version number.
 */
#pragma once

#include "node/node.h"

enum { REPLICA_SLOT_LIMIT = 32 };

/* The separation rule: no square of side `blast` holds more than `slots` - `needed` members of a
 * set. A bomb of that size therefore leaves enough pieces (copies or fragments) to rebuild the
 * item. */
struct separation_rule {
    unsigned slots;  /* the pieces of an item */
    unsigned needed; /* how many of them rebuild it */
    int64_t blast;   /* in the plane's units, rounded up */
};

struct replica_set {
    unsigned size;
    struct place slots[REPLICA_SLOT_LIMIT]; /* the id is NODE_NONE in a vacant slot */
};

/* `storage` is the scenario's section of that name. */
struct separation_rule separation_rule_of(const struct value *storage, const struct plane *plane);

struct replica_set replica_set_vacant(unsigned size);
unsigned replica_set_members(const struct replica_set *set);

/* The mean of the members' positions. The set must have a member. */
struct spot replica_set_middle(const struct replica_set *set);

/* A hash of the members' ids, in the order of their slots. */
uint64_t replica_set_id(const struct replica_set *set);

/* Returns the first slot that this node has, or the set's size if it has none. Pass NODE_NONE to
 * find a vacant slot. */
unsigned replica_set_slot_of(const struct replica_set *set, node_id id);

static inline void replica_set_vacate(struct replica_set *set, unsigned slot)
{
    set->slots[slot] = (struct place){.id = NODE_NONE};
}

static inline bool replica_set_is_complete(const struct replica_set *set)
{
    return replica_set_members(set) == set->size;
}

/* Whether the separation rule would still hold with one more member at this place. The cost is
 * cubic in the number of slots. */
bool replica_set_admits(const struct replica_set *set, const struct separation_rule *rule,
                        struct place newcomer);

/* A set takes ten bytes for each slot on the air. */
void put_replica_set(struct packet *packet, const struct replica_set *set);
struct replica_set get_replica_set(struct reader *reader, unsigned size);
