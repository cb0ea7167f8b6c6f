#include "node/schemes/scatter/holder.h"

#include "node/memory/coding.h"

enum { ANSWER_LIMIT = MESSAGE_LIMIT - 128 }; /* leaves room for the headers */

/* Flags that share a byte with the slot's number. */
enum { RESENT = 0x80, ONLY_DESTINATION = 0x40 };

void put_hold_request(struct packet *packet, const struct hold_request *hold)
{
    put_replica_set(packet, &hold->set);
    put_u8(packet, (uint8_t)(hold->slot | (hold->resent ? RESENT : 0) |
                             (hold->only_destination ? ONLY_DESTINATION : 0)));
    put_bytes(packet, hold->batch);
}

bool get_hold_request(const struct scatter_holder *holder, struct bytes body,
                      struct hold_request *hold)
{
    struct reader reader = {.rest = body};
    struct replica_set set = get_replica_set(&reader, holder->rule.slots);
    uint8_t flags = get_u8(&reader);
    *hold = (struct hold_request){.set = set,
                                  .slot = flags % REPLICA_SLOT_LIMIT,
                                  .resent = flags & RESENT,
                                  .only_destination = flags & ONLY_DESTINATION,
                                  .batch = reader.rest};
    return !reader.failed && hold->slot < set.size;
}

struct hold_reply hold_reply_in(const struct response *answer)
{
    struct reader reader = {.rest = answer->body};
    struct hold_reply reply;
    reply.accepted = get_u8(&reader);
    reply.room = (uint32_t)get_varint(&reader, UINT32_MAX);
    reply.sets = (unsigned)get_varint(&reader, UINT32_MAX);
    reply.hops = (unsigned)get_varint(&reader, UINT16_MAX);
    reply.posts = get_u8(&reader);
    reply.accepted &= !reader.failed;
    return reply;
}

/* A set with too few members to rebuild an item from fragments keeps whole copies. During a search
 * the slot is still vacant and the set will grow, so this does not apply. */
static bool keeps_whole(const struct scatter_holder *holder, const struct hold_request *hold)
{
    return hold->set.slots[hold->slot].id != NODE_NONE &&
           replica_set_members(&hold->set) < holder->rule.needed;
}

static size_t cost_of(const struct scatter_holder *holder, const struct hold_request *hold,
                      struct item item)
{
    return keeps_whole(holder, hold) ? memory_cost(holder->node->memory, &item)
                                     : holder_store_cost(holder->node, item);
}

/* Whether the item should be stored here. It should not if it is here already, or if it was here
 * before and a mule may have taken it or newer data overwritten it. */
static bool is_wanted(const struct scatter_holder *holder, const struct hold_request *hold,
                      const struct item *item)
{
    const struct memory *memory = holder->node->memory;
    bool had_it = hold->resent || map_get(&holder->set_of_item, (uint64_t)item->id);
    return !memory_find(memory, item->id) &&
           !(had_it && item->created_at <= memory_newest_loss(memory));
}

/* A batch is taken whole or not at all. It is refused if the memory has another slot's fragment of
 * one of its items, because a memory holds at most one fragment of an item. */
static bool can_take(const struct scatter_holder *holder, const struct hold_request *hold)
{
    const struct memory *memory = holder->node->memory;
    size_t cost = 0;
    struct reader reader = {.rest = hold->batch};
    for (struct item item; next_item(&reader, &item);) {
        const struct copy *held = memory_find(memory, item.id);
        if (held && held->item.fragment != WHOLE_COPY && held->item.fragment != (int)hold->slot)
            return false;
        cost += is_wanted(holder, hold, &item) ? cost_of(holder, hold, item) : 0;
    }
    return !reader.failed && (holder->overwrites || cost <= memory_free(memory));
}

bool holder_could_join(const struct scatter_holder *holder, const struct hold_request *hold)
{
    return replica_set_admits(&hold->set, &holder->rule, node_place(holder->node)) &&
           can_take(holder, hold);
}

static void put_hold_reply(struct packet *answer, const struct scatter_holder *holder,
                           const struct hold_request *hold, bool accepted,
                           const struct request *request)
{
    const uint8_t *posts = map_get(&holder->posts_taken, request->from);
    struct item first = get_item(&(struct reader){.rest = hold->batch});
    size_t cost = cost_of(holder, hold, first);
    put_u8(answer, accepted);
    put_varint(answer, memory_free(holder->node->memory) / MAX(cost, 1));
    put_varint(answer, holder->sets.count);
    put_varint(answer, request->hops);
    put_u8(answer, posts ? *posts : 0);
}

static bool serve_search(void *context, const struct request *request, struct packet *answer)
{
    const struct scatter_holder *holder = context;
    struct hold_request hold;
    if (!get_hold_request(holder, request->body, &hold) ||
        (hold.only_destination && !request->at_destination))
        return false;
    bool accepted = holder_could_join(holder, &hold);
    put_hold_reply(answer, holder, &hold, accepted, request);
    return accepted || request->at_destination;
}

static void store_batch(struct scatter_holder *holder, const struct hold_request *hold,
                        unsigned hops)
{
    const struct node *node = holder->node;
    struct held_set *held = map_get(&holder->sets, replica_set_id(&hold->set));
    if (!held) {
        held = NEW(node->pool, struct held_set);
        held->whole_at = node_now(node);
        map_put(&holder->sets, replica_set_id(&hold->set), held);
    }
    held->set = hold->set;

    struct reader reader = {.rest = hold->batch};
    for (struct item item; next_item(&reader, &item);) {
        bool wanted = is_wanted(holder, hold, &item);
        if (wanted && keeps_whole(holder, hold))
            memory_store(node->memory, &item, hold->slot + 1, hops);
        else if (wanted)
            holder_store(node, &item, hold->slot + 1, hops);
        map_put(&holder->set_of_item, (uint64_t)item.id, held);
    }
}

/* A batch that arrives twice counts once. */
static void count_post(struct scatter_holder *holder, node_id source, struct bytes batch)
{
    if (map_get(&holder->set_of_item, (uint64_t)item_id_in(batch)))
        return;
    if (!map_get(&holder->posts_taken, source))
        map_put(&holder->posts_taken, source, NEW(holder->node->pool, uint8_t));
    ++*(uint8_t *)map_get(&holder->posts_taken, source);
}

static bool serve_store(void *context, const struct request *request, struct packet *answer)
{
    struct scatter_holder *holder = context;
    struct hold_request hold;
    if (!get_hold_request(holder, request->body, &hold))
        return false;
    bool accepted = can_take(holder, &hold);
    if (accepted && request->posted)
        count_post(holder, request->from, hold.batch);
    if (accepted)
        store_batch(holder, &hold, request->hops);
    put_hold_reply(answer, holder, &hold, accepted, request);
    return true;
}

static bool serve_fetch(void *context, const struct request *request, struct packet *answer)
{
    const struct scatter_holder *holder = context;
    struct reader reader = {.rest = request->body};
    while (reader.rest.size > 0 && !reader.failed) {
        const struct copy *copy =
            memory_find(holder->node->memory, (item_id)get_varint(&reader, INT64_MAX));
        if (copy && answer->size + copy->item.data.size < ANSWER_LIMIT)
            put_item(answer, &copy->item);
    }
    return !reader.failed;
}

void holder_prune(struct scatter_holder *holder)
{
    struct map sets = {.pool = holder->node->pool};
    struct map set_of_item = {.pool = holder->node->pool};
    for (const struct copy *copy = memory_oldest(holder->node->memory); copy; copy = copy->newer) {
        struct held_set *held = map_get(&holder->set_of_item, (uint64_t)copy->item.id);
        if (held) {
            map_put(&set_of_item, (uint64_t)copy->item.id, held);
            map_put(&sets, replica_set_id(&held->set), held);
        }
    }
    size_t cursor = 0;
    for (struct held_set *held; (held = map_next(&holder->sets, &cursor));)
        if (!map_get(&sets, replica_set_id(&held->set)))
            pool_free(held);
    map_release(&holder->sets);
    map_release(&holder->set_of_item);
    holder->sets = sets;
    holder->set_of_item = set_of_item;
}

struct scatter_holder *holder_open(struct node *node)
{
    static const struct service searches = {.port = PORT_SEARCH,
                                            .purpose = PURPOSE_STORE,
                                            .serve = serve_search,
                                            .serves_in_transit = true};
    static const struct service stores = {
        .port = PORT_STORE, .purpose = PURPOSE_STORE, .serve = serve_store};
    static const struct service fetches = {
        .port = PORT_FETCH, .purpose = PURPOSE_UPKEEP, .serve = serve_fetch};

    struct scatter_holder *holder = NEW(node->pool, struct scatter_holder);
    *holder = (struct scatter_holder){
        .node = node,
        .rule = separation_rule_of(value_find(node->settings, "storage"), &node->plane),
        .requester = requester_create(node, value_time(node->settings, "storage.timeout"),
                                      "scatter.retries"),
        .overwrites = value_is(node->settings, "memory.when_full", "overwrite"),
        .sets.pool = node->pool,
        .set_of_item.pool = node->pool,
        .posts_taken.pool = node->pool,
    };
    holder->searches = endpoint_open(holder->requester, &searches, holder);
    holder->stores = endpoint_open(holder->requester, &stores, holder);
    holder->fetches = endpoint_open(holder->requester, &fetches, holder);
    return holder;
}
