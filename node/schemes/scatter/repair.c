#include "node/schemes/scatter/repair.h"

#include "node/memory/coding.h"
#include "node/schemes/scatter/placer.h"

enum { SCANS_PER_CHECK = 4, BATCH_ITEMS = BATCH_BYTES / ITEM_HEADER_BYTES + 1 };

struct repair {
    struct scatter_holder *holder;
    struct placer *placer;
    time_us check;
    struct random random;
    struct timer timer;

    bool in_progress;
    struct replica_set broken; /* the set that has lost a member */
    bool refills;              /* a member has restarted, so the items may well stay in this set */
    time_us began_at;
    uint64_t done_serial;        /* of the last copy that has been in a batch */
    item_id wanted[BATCH_ITEMS]; /* the items of the current batch */
    size_t wanted_count, rebuilt_count;
    struct bytes fetched[REPLICA_SLOT_LIMIT]; /* each member's answer: a sequence of pieces */
    unsigned fetched_count, awaited;
    bool unanswered; /* a fetch got no answer */
};

static bool is_living(const struct repair *repair, struct place member)
{
    return member.id != NODE_NONE &&
           !remote_node_is_gone(requester_remote_node(repair->holder->requester, member.id));
}

/* Such a member may have its pieces in flash, but does not know whom to watch. */
static bool has_forgotten(const struct repair *repair, const struct held_set *held, unsigned slot)
{
    struct place member = held->set.slots[slot];
    return is_living(repair, member) && member.id != repair->holder->node->id &&
           requester_remote_node(repair->holder->requester, member.id)->restarted_at >
               held->whole_at;
}

static bool any_has_forgotten(const struct repair *repair, const struct held_set *held)
{
    for (unsigned slot = 0; slot < held->set.size; slot++)
        if (has_forgotten(repair, held, slot))
            return true;
    return false;
}

static unsigned count_living(const struct repair *repair, const struct replica_set *set)
{
    unsigned living = 0;
    for (unsigned slot = 0; slot < set->size; slot++)
        living += is_living(repair, set->slots[slot]);
    return living;
}

/* A set that never had enough members for fragments holds whole copies, so any one member can
 * restore its items. */
static bool can_rebuild(const struct repair *repair, const struct replica_set *set)
{
    unsigned needed = repair->holder->rule.needed;
    return count_living(repair, set) >= needed || replica_set_members(set) < needed;
}

/* Appends the whole item to the batch, if the fetched pieces are enough to rebuild it. */
static bool rebuild(const struct repair *repair, item_id id, struct packet *batch)
{
    struct erasure_fragment fragments[REPLICA_SLOT_LIMIT];
    size_t count = 0;
    struct item item = {0};
    for (unsigned i = 0; i < repair->fetched_count; i++) {
        struct reader reader = {.rest = repair->fetched[i]};
        for (struct item piece; count < REPLICA_SLOT_LIMIT && next_item(&reader, &piece);) {
            if (piece.id == id && piece.fragment == WHOLE_COPY) {
                put_item(batch, &piece);
                return true;
            }
            if (piece.id == id) {
                fragments[count++] = (struct erasure_fragment){piece.fragment, piece.data};
                item = piece;
            }
        }
    }

    struct coding *coding = repair->holder->node->coding;
    const struct erasure_code *code =
        count && coding ? coding_for(coding, item.reading_size) : NULL;
    uint8_t reading[READING_LIMIT];
    if (!code || erasure_decode(code, fragments, count, reading).outcome != ERASURE_DECODED)
        return false;
    item.fragment = WHOLE_COPY;
    item.data = (struct bytes){reading, item.reading_size};
    put_item(batch, &item);
    return true;
}

static void fetch_batch(struct repair *repair);

static void on_fetched(void *context, const struct response *answer)
{
    struct repair *repair = context;
    struct scatter_holder *holder = repair->holder;
    repair->unanswered |= !answer->received;
    if (answer->received)
        repair->fetched[repair->fetched_count++] = (struct bytes){
            pool_copy(holder->node->pool, answer->body.data, answer->body.size), answer->body.size};
    if (--repair->awaited > 0)
        return;

    struct packet batch;
    packet_start(&batch);
    repair->rebuilt_count = 0;
    for (size_t i = 0; i < repair->wanted_count && !repair->unanswered; i++) {
        if (batch.size < READING_LIMIT && rebuild(repair, repair->wanted[i], &batch))
            repair->wanted[repair->rebuilt_count++] = repair->wanted[i];
        else
            map_remove(&holder->set_of_item, (uint64_t)repair->wanted[i]);
    }
    while (repair->fetched_count > 0)
        pool_free((void *)repair->fetched[--repair->fetched_count].data);

    if (repair->unanswered)
        repair->in_progress = false; /* the next scan decides what is left to do */
    else if (batch.size > 0)
        placer_place(repair->placer, packet_bytes(&batch));
    else
        fetch_batch(repair);
}

static bool is_in_broken_set(const struct repair *repair, item_id item)
{
    const struct held_set *held = map_get(&repair->holder->set_of_item, (uint64_t)item);
    return held && replica_set_id(&held->set) == replica_set_id(&repair->broken);
}

/* Fetches the pieces of the next batch. With a code every survivor is asked, so that the decoder
 * can correct a corrupt fragment. Without one this node's own copies are enough. */
static void fetch_batch(struct repair *repair)
{
    const struct node *node = repair->holder->node;
    struct packet ids;
    packet_start(&ids);
    repair->wanted_count = 0;
    size_t bytes = 0;
    for (const struct copy *copy = memory_oldest(node->memory); copy && bytes < BATCH_BYTES;
         copy = copy->newer) {
        if (copy->serial <= repair->done_serial || !is_in_broken_set(repair, copy->item.id))
            continue;
        repair->done_serial = copy->serial;
        repair->wanted[repair->wanted_count++] = copy->item.id;
        put_varint(&ids, (uint64_t)copy->item.id);
        bytes += ITEM_HEADER_BYTES + MAX(copy->item.data.size, copy->item.reading_size);
    }

    struct held_set *held = map_get(&repair->holder->sets, replica_set_id(&repair->broken));
    if (held && repair->wanted_count == 0)
        held->whole_at = repair->began_at;
    repair->in_progress = repair->wanted_count > 0 && can_rebuild(repair, &repair->broken);
    repair->unanswered = false;
    for (unsigned slot = 0; repair->in_progress && slot < repair->broken.size; slot++) {
        struct place member = repair->broken.slots[slot];
        if (member.id == node->id || (node->coding && is_living(repair, member))) {
            repair->awaited++;
            request_send(repair->holder->fetches, member, packet_bytes(&ids), on_fetched, repair);
        }
    }
}

static void on_placed(void *context, const struct replica_set *set)
{
    struct repair *repair = context;
    if (!replica_set_is_complete(set)) {
        repair->in_progress = false;
        return;
    }
    record_count(repair->holder->node->platform, "scatter.restored",
                 (int64_t)repair->rebuilt_count);

    /* A search that restarted may have left this node out of the new set. Its pieces are then
     * spares, and belong to no set. */
    bool stay = repair->refills && replica_set_id(set) == replica_set_id(&repair->broken);
    for (size_t i = 0; !stay && i < repair->rebuilt_count; i++)
        if (is_in_broken_set(repair, repair->wanted[i]))
            map_remove(&repair->holder->set_of_item, (uint64_t)repair->wanted[i]);
    fetch_batch(repair);
}

static void on_ping_done(void *context, const struct response *answer)
{
    struct repair *repair = context;
    if (!answer->received)
        platform_start_timer(repair->holder->node->platform, &repair->timer, 0);
}

/* A member that seems dead may only be cut off, so it is pinged again whenever its silence has
 * doubled. */
static void ping_if_silent(struct repair *repair, struct place member, time_us timeout)
{
    const struct scatter_holder *holder = repair->holder;
    if (member.id == NODE_NONE || member.id == holder->node->id)
        return;
    const struct remote_node *peer = requester_remote_node(holder->requester, member.id);
    if (remote_node_is_gone(peer))
        timeout += 2 * (peer->given_up_at - peer->heard_at);
    if (peer->open_requests == 0 && node_now(holder->node) - peer->heard_at >= timeout)
        request_send(holder->fetches, member, text_bytes(""), on_ping_done, repair);
}

/* Pings the members that this node must monitor. Returns whether this node leads the set and should
 * repair it. */
static bool monitor(struct repair *repair, const struct held_set *held)
{
    const struct replica_set *set = &held->set;
    const struct scatter_holder *holder = repair->holder;
    for (unsigned slot = 0; slot < replica_set_slot_of(set, holder->node->id); slot++) {
        if (is_living(repair, set->slots[slot]) && !has_forgotten(repair, held, slot)) {
            ping_if_silent(repair, set->slots[slot], repair->check + repair->check / 2);
            return false;
        }
    }
    for (unsigned slot = 0; slot < set->size; slot++)
        ping_if_silent(repair, set->slots[slot], repair->check);
    return (count_living(repair, set) < set->size || any_has_forgotten(repair, held)) &&
           can_rebuild(repair, set);
}

static void scan_sets(void *context)
{
    struct repair *repair = context;
    struct scatter_holder *holder = repair->holder;
    holder_prune(holder);
    time_us pause = repair->check / SCANS_PER_CHECK;
    size_t cursor = 0;
    for (const struct held_set *held; (held = map_next(&holder->sets, &cursor));) {
        if (!monitor(repair, held) || placer_is_backing_off(repair->placer))
            continue;
        pause = MIN(pause, 4 * SECOND); /* another set may need repair after this one */
        if (!repair->in_progress) {
            repair->broken = held->set;
            repair->refills = any_has_forgotten(repair, held);
            repair->began_at = node_now(holder->node);
            repair->done_serial = 0;
            placer_take_over(repair->placer, &held->set);
            fetch_batch(repair);
        }
    }
    platform_start_timer(holder->node->platform, &repair->timer,
                         pause / 2 + random_time(&repair->random, pause));
}

void repair_start(struct scatter_holder *holder)
{
    const struct node *node = holder->node;
    struct repair *repair = NEW(node->pool, struct repair);
    *repair = (struct repair){.holder = holder,
                              .placer = placer_create(holder, "mending", on_placed, repair),
                              .check = value_time(node->settings, "storage.check"),
                              .random = platform_random(node->platform, "watch"),
                              .timer = {.fire = scan_sets, .context = repair}};
    scan_sets(repair);
}
