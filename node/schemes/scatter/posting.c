#include "node/schemes/scatter/posting.h"

#include "node/net/router.h"

struct posting {
    struct scatter_holder *holder;
    struct router *to_middle;
};

static void post_to(const struct posting *posting, struct origin_of_post origin,
                    struct hold_request hold, unsigned slot)
{
    hold.slot = slot;
    struct packet packet;
    packet_start(&packet);
    put_hold_request(&packet, &hold);
    request_post(posting->holder->stores, origin, hold.set.slots[slot], packet_bytes(&packet));
}

static void post_to_others(const struct posting *posting, struct origin_of_post origin,
                           const struct hold_request *hold)
{
    for (unsigned slot = 0; slot < hold->set.size; slot++)
        if (hold->set.slots[slot].id != origin.place.id)
            post_to(posting, origin, *hold, slot);
}

/* The request's slot is the source's. */
static void on_middle(void *context, const struct arrival *arrival)
{
    const struct posting *posting = context;
    struct hold_request hold;
    if (get_hold_request(posting->holder, arrival->body, &hold) &&
        replica_set_is_complete(&hold.set))
        post_to_others(posting, (struct origin_of_post){hold.set.slots[hold.slot], arrival->hops},
                       &hold);
}

static double total_distance(const struct replica_set *set, struct spot from)
{
    double total = 0;
    for (unsigned slot = 0; slot < set->size; slot++)
        total += sqrt((double)spot_distance_squared(from, set->slots[slot].spot));
    return total;
}

void posting_send(const struct posting *posting, const struct replica_set *set, struct bytes batch)
{
    struct origin_of_post origin = {.place = node_place(posting->holder->node)};
    struct hold_request hold = {
        .set = *set, .slot = replica_set_slot_of(set, origin.place.id), .batch = batch};
    bool is_member = hold.slot < set->size;
    if (is_member)
        post_to(posting, origin, hold, hold.slot);

    struct spot middle = replica_set_middle(set);
    if (!is_member || set->size < 3 ||
        total_distance(set, middle) >= total_distance(set, origin.place.spot)) {
        post_to_others(posting, origin, &hold);
        return;
    }
    struct packet packet;
    packet_start(&packet);
    put_hold_request(&packet, &hold);
    router_send(posting->to_middle, nearest_to(middle), packet_bytes(&packet));
}

struct posting *posting_open(struct scatter_holder *holder)
{
    static const struct routed_port to_middle = {
        .number = PORT_POST, .purpose = PURPOSE_STORE, .arrived = on_middle, .greedy_only = true};
    struct posting *posting = NEW(holder->node->pool, struct posting);
    *posting = (struct posting){holder, router_open(holder->node, &to_middle, posting)};
    return posting;
}
