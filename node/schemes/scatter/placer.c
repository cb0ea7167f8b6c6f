#include "node/schemes/scatter/placer.h"

#include "node/schemes/scatter/holder_search.h"

enum {
    SEARCH_LIMIT = 8, /* the limit for one batch; other sources may fill each candidate first */
    POST_LIMIT = 32,  /* between two confirmations */
    SMALL_ROOM = 16,  /* a member that joined with room for fewer pieces stays until it is full */
};

/* The free memory that a slot's member reported when it joined, and most recently, in pieces. */
struct member_room {
    node_id member;
    uint32_t at_first, room;
    uint8_t posts; /* as in its last reply */
};

struct placer {
    struct scatter_holder *holder;
    struct holder_search *search;
    void (*done)(void *context, const struct replica_set *set);
    void *context;

    struct replica_set set;
    struct replica_set former; /* the set given to placer_take_over */
    struct member_room rooms[REPLICA_SLOT_LIMIT];

    struct bytes batch;       /* its data is NULL while the placer is idle */
    struct replica_set given; /* the members that have had this batch */
    unsigned searches;        /* for this batch */
    unsigned awaited;         /* replies */
    bool refused;             /* a member refused the batch, or did not answer */

    unsigned posts, posted_items; /* since the last confirmed batch */
    struct replica_set posted_to;
    bool astray;
};

/* The node itself is always a candidate, so a batch finds no member only if its memory is full. */
static void finish(struct placer *placer)
{
    struct reader reader = {.rest = placer->batch};
    for (struct item item; replica_set_members(&placer->set) == 0 && next_item(&reader, &item);)
        record_dropped(placer->holder->node->platform, item.id, DROP_FULL_MEMORY);
    pool_free((void *)placer->batch.data);
    placer->batch = (struct bytes){0};
    placer->astray |=
        placer->posts > 0 && replica_set_id(&placer->posted_to) != replica_set_id(&placer->set);
    placer->posts = placer->posted_items = 0;
    placer->done(placer->context, &placer->set);
}

static void fill_slots(struct placer *placer);

static void on_store_reply(void *context, const struct response *answer)
{
    struct placer *placer = context;
    struct hold_reply reply = hold_reply_in(answer);
    unsigned slot = replica_set_slot_of(&placer->set, answer->from.id);
    REQUIRE(slot < placer->set.size);
    if (reply.accepted) {
        struct member_room *reported = &placer->rooms[slot];
        if (reported->member != answer->from.id)
            *reported = (struct member_room){answer->from.id, reply.room};
        placer->astray |=
            (uint8_t)(reply.posts - reported->posts) != placer->posts && placer->posts > 0;
        reported->room = reply.room;
        reported->posts = reply.posts;
        placer->given.slots[slot] = answer->from;
    } else {
        replica_set_vacate(&placer->set, slot);
        placer->refused = true;
    }

    if (--placer->awaited > 0)
        return;
    if (placer->refused)
        fill_slots(placer);
    else
        finish(placer);
}

static void send_batch(struct placer *placer)
{
    placer->refused = false;
    placer->awaited = replica_set_members(&placer->set);
    for (unsigned slot = 0; slot < placer->set.size; slot++) {
        struct place member = placer->set.slots[slot];
        if (member.id == NODE_NONE)
            continue;
        bool resent = placer->given.slots[slot].id == member.id;
        struct packet packet;
        packet_start(&packet);
        put_hold_request(&packet, &(struct hold_request){.set = placer->set,
                                                         .slot = slot,
                                                         .resent = resent,
                                                         .batch = placer->batch});
        request_send(placer->holder->stores, member, packet_bytes(&packet), on_store_reply, placer);
    }
    if (placer->awaited == 0)
        finish(placer);
}

/* If the search found too few holders, the members that were only due for rotation stay. */
static void on_search_done(void *context, const struct replica_set *set)
{
    struct placer *placer = context;
    if (replica_set_members(set) >= replica_set_members(&placer->set))
        placer->set = *set;
    send_batch(placer);
}

/* Whether the member has used half of its room, and should be replaced to spread the load. This
 * node never is, because storing here costs no frames. Nor is a member that has the batch
 * already. */
static bool is_due_for_rotation(const struct placer *placer, unsigned slot, unsigned unreported)
{
    const struct member_room *reported = &placer->rooms[slot];
    node_id member = placer->set.slots[slot].id;
    return reported->member == member && member != placer->holder->node->id &&
           member != placer->given.slots[slot].id && reported->at_first >= SMALL_ROOM &&
           reported->room < reported->at_first / 2 + unreported;
}

/* Fills as many of the set's slots as it can, and then sends the batch to the members. */
static void fill_slots(struct placer *placer)
{
    struct scatter_holder *holder = placer->holder;
    struct replica_set *set = &placer->set;
    for (unsigned slot = 0; slot < set->size; slot++)
        if (remote_node_is_gone(requester_remote_node(holder->requester, set->slots[slot].id)))
            replica_set_vacate(set, slot);
    if (placer->searches++ >= SEARCH_LIMIT) {
        send_batch(placer);
        return;
    }

    struct hold_request own = {
        .set = *set, .slot = replica_set_slot_of(set, NODE_NONE), .batch = placer->batch};
    if (own.slot < set->size && holder_could_join(holder, &own))
        set->slots[own.slot] = node_place(holder->node);

    struct replica_set staying = *set;
    for (unsigned slot = 0; slot < set->size; slot++)
        if (is_due_for_rotation(placer, slot, 0))
            replica_set_vacate(&staying, slot);
    if (replica_set_is_complete(&staying) || placer_is_backing_off(placer)) {
        send_batch(placer);
        return;
    }
    for (unsigned slot = 0; slot < set->size; slot++)
        if (staying.slots[slot].id == NODE_NONE)
            placer->rooms[slot].member = NODE_NONE;
    holder_search_start(placer->search, &staying, placer->batch);
}

static void begin(struct placer *placer, struct bytes batch, const struct replica_set *given)
{
    REQUIRE(!placer_is_busy(placer));
    batch.data = pool_copy(placer->holder->node->pool, batch.data, batch.size);
    placer->batch = batch;
    placer->given = *given;
    placer->searches = 0;
    placer->astray = false;
    fill_slots(placer);
}

void placer_place(struct placer *placer, struct bytes batch)
{
    begin(placer, batch, &placer->former);
}

bool placer_place_posted(struct placer *placer, struct bytes batch)
{
    const struct node *node = placer->holder->node;
    bool was_member = replica_set_slot_of(&placer->posted_to, node->id) < placer->posted_to.size;
    struct packet kept;
    packet_start(&kept);
    struct reader reader = {.rest = batch};
    for (struct item item; next_item(&reader, &item);)
        if (!was_member || memory_find(node->memory, item.id))
            put_item(&kept, &item);
    if (kept.size > 0)
        begin(placer, packet_bytes(&kept), &placer->posted_to);
    return kept.size > 0;
}

/* Other sources use the member's memory too, so some room must remain. */
static bool takes_posts(const struct placer *placer, unsigned slot)
{
    const struct member_room *reported = &placer->rooms[slot];
    node_id member = placer->set.slots[slot].id;
    return member != NODE_NONE && reported->member == member &&
           !remote_node_is_gone(requester_remote_node(placer->holder->requester, member)) &&
           (placer->holder->overwrites || reported->room >= SMALL_ROOM + placer->posted_items) &&
           (!is_due_for_rotation(placer, slot, placer->posted_items) ||
            placer_is_backing_off(placer));
}

bool placer_post(struct placer *placer, const struct posting *posting, struct bytes batch)
{
    REQUIRE(!placer_is_busy(placer));
    placer->given = placer->former;
    for (unsigned slot = 0; slot < placer->set.size; slot++)
        if (placer->posts >= POST_LIMIT || !takes_posts(placer, slot))
            return false;

    placer->posts++;
    placer->posted_to = placer->set;
    struct reader reader = {.rest = batch};
    for (struct item item; next_item(&reader, &item);)
        placer->posted_items++;
    posting_send(posting, &placer->set, batch);
    return true;
}

bool placer_posts_went_astray(const struct placer *placer)
{
    return placer->astray;
}

void placer_take_over(struct placer *placer, const struct replica_set *set)
{
    REQUIRE(!placer_is_busy(placer));
    placer->set = placer->former = *set;
    for (unsigned slot = 0; slot < set->size; slot++)
        placer->rooms[slot] = (struct member_room){NODE_NONE};
}

bool placer_is_busy(const struct placer *placer)
{
    return placer->batch.data;
}

bool placer_is_backing_off(const struct placer *placer)
{
    return holder_search_is_backing_off(placer->search);
}

struct placer *placer_create(struct scatter_holder *holder, const char *purpose,
                             void (*done)(void *context, const struct replica_set *set),
                             void *context)
{
    struct placer *placer = NEW(holder->node->pool, struct placer);
    *placer =
        (struct placer){.holder = holder,
                        .search = holder_search_create(holder, purpose, on_search_done, placer),
                        .done = done,
                        .context = context};
    struct replica_set empty = replica_set_vacant(holder->rule.slots);
    placer_take_over(placer, &empty);
    return placer;
}
