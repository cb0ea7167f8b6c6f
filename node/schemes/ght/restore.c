/* How GHT's refresh moves data. Only the home node sends items around the perimeter, and other
 * holders hand theirs over to it. A node sends one frame of them at a time, and pauses while its
 * radio has other work.
 *
 * One holder's fragment cannot replace another's. So with a code the home node gathers the
 * fragments and decodes them. It sends the readings round, and a node that lacks one keeps its own
 * fragment of it.
 */
#include "node/collect/rebuilder.h"
#include "node/memory/coding.h"
#include "node/net/retry.h"
#include "node/net/unicast.h"
#include "node/schemes/ght/refresh.h"

enum {
    BATCH_BYTES = 64,
    /* Fragments that arrive within this many periods are decoded together. Holders that a death has
     * left off the perimeter take that long to find out. */
    DECODING_PERIODS = 3,
    GATHERING_LIMIT = 2, /* while nothing changes: some readings may have too few fragments left */
};

/* Items for one name, which are sent on whenever they fill a frame. */
struct batch {
    const struct ght_refresh *refresh;
    struct ght_name name;
    bool to_home; /* otherwise they go around the perimeter */
    struct packet packet;
};

static void start_batch(struct batch *batch, const struct ght_refresh *refresh,
                        struct ght_name name, bool to_home)
{
    batch->refresh = refresh;
    batch->name = name;
    batch->to_home = to_home;
    packet_start(&batch->packet);
}

static void send_batch(struct batch *batch)
{
    const struct ght_refresh *refresh = batch->refresh;
    if (batch->packet.size == 0)
        return;
    struct spot home = ght_home(refresh->ght, batch->name);
    if (batch->to_home)
        router_send(refresh->restores, nearest_to(home), packet_bytes(&batch->packet));
    else
        traversal_around(refresh->restore_traversals, home, packet_bytes(&batch->packet));
    packet_start(&batch->packet);
}

static void add_to_batch(struct batch *batch, const struct item *item)
{
    if (batch->packet.size == 0)
        put_name(&batch->packet, batch->name);
    put_item(&batch->packet, item);
    if (batch->packet.size >= BATCH_BYTES)
        send_batch(batch);
}

static void send_some(void *context)
{
    struct ght_refresh *refresh = context;
    const struct node *node = refresh->ght->node;
    struct key_bucket *bucket = queue_first(&refresh->sending);
    if (!bucket)
        return;
    platform_start_timer(node->platform, &refresh->send_timer,
                         backoff(node, mac_wait(node, 100 * MILLISECOND, 4), 0));
    if (!unicast_has_room(node->unicast))
        return;

    struct batch batch;
    start_batch(&batch, refresh, bucket->name, bucket->sending == SENDING_HOME);
    for (bool is_sent = false; !is_sent && bucket->sent < bucket->count;) {
        const struct copy *copy = memory_find(node->memory, bucket->items[bucket->sent++]);
        if (copy)
            add_to_batch(&batch, &copy->item);
        is_sent = copy && batch.packet.size == 0;
    }
    send_batch(&batch);
    if (bucket->sent >= bucket->count) {
        queue_take(&refresh->sending);
        bucket->sending = NOT_SENDING;
        bucket->restorations++;
    }
}

static void start_sending(struct ght_refresh *refresh, struct key_bucket *bucket, enum sending how)
{
    if (bucket->sending != NOT_SENDING)
        return;
    bucket->sending = how;
    bucket->sent = 0;
    queue_append(&refresh->sending, &bucket->entry);
    if (!refresh->send_timer.running)
        platform_start_timer(refresh->ght->node->platform, &refresh->send_timer, 0);
}

void restore_hand_over(struct ght_refresh *refresh, struct key_bucket *bucket)
{
    start_sending(refresh, bucket, SENDING_HOME);
}

bool restore_is_decoding(const struct ght_refresh *refresh, const struct key_bucket *bucket)
{
    return bucket && bucket->decoding.number != 0 &&
           (node_now(refresh->ght->node) - bucket->decoding.began_at) / DECODING_PERIODS <
               refresh->period;
}

/* Begins a new decoding if the last one is over. */
static struct decoding *decoding_of(struct ght_refresh *refresh, struct key_bucket *bucket)
{
    const struct node *node = refresh->ght->node;
    if (!restore_is_decoding(refresh, bucket)) {
        refresh->decodings = (uint32_t)(refresh->decodings % (ITEMS_PER_SOURCE - 1) + 1);
        bucket->decoding = (struct decoding){.number = item_id_of(node->id, refresh->decodings),
                                             .began_at = node_now(node)};
    }
    return &bucket->decoding;
}

/* Asks the perimeter for its fragments, once in each decoding. Returns whether it did. */
static bool gather(struct ght_refresh *refresh, struct key_bucket *bucket)
{
    struct decoding *decoding = decoding_of(refresh, bucket);
    if (decoding->gathered)
        return false;
    decoding->gathered = true;
    struct packet packet;
    put_name(&packet, bucket->name);
    traversal_around(refresh->gather_traversals, ght_home(refresh->ght, bucket->name),
                     packet_bytes(&packet));
    return true;
}

void restore_perimeter(struct ght_refresh *refresh, struct key_bucket *bucket, uint32_t state)
{
    bucket->restorations++;
    if (!refresh->rebuilder) {
        start_sending(refresh, bucket, SENDING_ROUND);
        return;
    }
    if (state != bucket->gathered_state)
        bucket->gatherings = 0;
    bucket->gathered_state = state;
    if (bucket->gatherings < GATHERING_LIMIT)
        bucket->gatherings += gather(refresh, bucket);
}

static bool on_gather_visit(void *context, struct packet *body, unsigned hops)
{
    (void)hops;
    struct ght_refresh *refresh = context;
    struct reader reader = {.rest = packet_bytes(body)};
    struct key_bucket *bucket = find_bucket(refresh, get_name(refresh, &reader), false);
    if (bucket && !reader.failed)
        offer_bucket(refresh, bucket, false);
    return !reader.failed;
}

void restore_expect_fragments(struct ght_refresh *refresh, struct ght_name name)
{
    gather(refresh, find_bucket(refresh, name, true));
}

static void take_fragment(struct ght_refresh *refresh, struct ght_name name,
                          const struct item *fragment)
{
    struct key_bucket *bucket = find_bucket(refresh, name, true);
    struct query query = {.request = decoding_of(refresh, bucket)->number,
                          .selection = {.app = name.app, .key = name.key},
                          .branch = name.mirror};
    rebuilder_take(refresh->rebuilder, &query, fragment);
}

static void on_decoded(void *context, const struct query *query, struct bytes reply)
{
    struct ght_name name = {(uint8_t)query->selection.app, query->branch,
                            (uint32_t)query->selection.key};
    struct batch batch;
    start_batch(&batch, context, name, false);
    struct reader reader = {.rest = reply};
    get_reply_header(&reader);
    for (struct item item; next_item(&reader, &item);)
        add_to_batch(&batch, &item);
    send_batch(&batch);
}

/* The home node passes on only what is new to it. A probe finds whatever else its perimeter
 * lacks. */
static void on_handed_over(void *context, const struct arrival *arrival)
{
    struct ght_refresh *refresh = context;
    struct reader reader = {.rest = arrival->body};
    struct ght_name name = get_name(refresh, &reader);
    struct batch batch;
    start_batch(&batch, refresh, name, false);
    for (struct item item; next_item(&reader, &item);) {
        if (item.fragment != WHOLE_COPY && refresh->rebuilder)
            take_fragment(refresh, name, &item);
        else if (!memory_find(refresh->ght->node->memory, item.id))
            add_to_batch(&batch, &item);
    }
    send_batch(&batch);
}

/* Restored items take only free memory. They would otherwise overwrite each other for ever. */
static bool on_restore_visit(void *context, struct packet *body, unsigned hops)
{
    struct ght_refresh *refresh = context;
    const struct node *node = refresh->ght->node;
    struct reader reader = {.rest = packet_bytes(body)};
    struct ght_name name = get_name(refresh, &reader);
    for (struct item item; next_item(&reader, &item);) {
        if (holder_store_cost(node, item) <= memory_free(node->memory) &&
            holder_store(node, &item, hops + 1, hops) == STORE_DONE) {
            record_count(node->platform, "ght.restored", 1);
            ght_refresh_note(refresh, name, item.id, hops == 0);
        }
    }
    return !reader.failed;
}

void restore_open(struct ght_refresh *refresh)
{
    static const struct routed_port restores = {
        .number = PORT_RESTORE, .purpose = PURPOSE_UPKEEP, .arrived = on_handed_over};
    static const struct traversal_port restore_traversals = {
        .number = PORT_RESTORE_TRAVERSAL, .purpose = PURPOSE_UPKEEP, .visit = on_restore_visit};
    static const struct traversal_port gather_traversals = {
        .number = PORT_GATHER_TRAVERSAL, .purpose = PURPOSE_UPKEEP, .visit = on_gather_visit};
    struct node *node = refresh->ght->node;
    refresh->send_timer = (struct timer){.fire = send_some, .context = refresh};
    refresh->restores = router_open(node, &restores, refresh);
    refresh->restore_traversals = traversal_open(node, &restore_traversals, refresh);
    if (!node->coding)
        return;
    refresh->gather_traversals = traversal_open(node, &gather_traversals, refresh);
    refresh->rebuilder =
        rebuilder_create(node, (struct reply_path){.send = on_decoded, .context = refresh});
}
