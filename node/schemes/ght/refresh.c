/* GHT's perimeter refresh.
 *
 * The original protocol sends all of a key's data around the perimeter in every period. Here a
 * probe goes round with a checksum of the home node's items, and data follows only when another
 * node's checksum differs. A holder that hears no probe sends one itself, which finds the new home
 * node after the old one has died.
 *
 * On its way to the home node, a probe is an *offer*: it sums up what its sender holds. The home
 * node asks for the items if it lacks some, but only of one of the holders that offer the same.
 */
#include "node/schemes/ght/refresh.h"

#include "lib/base/hash.h"
#include "lib/base/parse.h"
#include "node/memory/coding.h"
#include "node/net/unicast.h"

enum {
    SCANS_PER_PERIOD = 4,
    UNSEEN_PROBE_LIMIT = 4, /* then a holder that has got no verdict stops offering its items */
    REMEMBERED_OFFERS = 256,
};

/* The home node's answer to an offer. */
enum verdict { NOT_NEEDED, SEND_THEM };

/* A probe's flags: the home node has no room; a node on the perimeter lacks items; a node that has
 * more items than the home node has offered them. */
enum { HOME_IS_FULL = 1, SOMEONE_LACKS = 2, SOMEONE_OFFERS = 4 };

/* Sums up some of a bucket's items. */
struct summary {
    uint32_t count, checksum;
    time_us newest; /* the time at which the latest was sensed */
    int fragment;   /* of that one */
};

/* A probe on its way around the perimeter. */
struct probe {
    struct ght_name name;
    uint32_t count, checksum; /* of the home node's items */
    uint32_t state;           /* of the items of all the nodes so far */
    uint8_t flags;
    uint8_t restorations; /* the home node's, when it left */
};

void put_name(struct packet *packet, struct ght_name name)
{
    packet_start(packet);
    put_u8(packet, name.app);
    put_u8(packet, name.mirror);
    put_u32(packet, name.key);
}

struct ght_name get_name(const struct ght_refresh *refresh, struct reader *reader)
{
    struct ght_name name = {.app = get_u8(reader)};
    name.mirror = get_u8(reader);
    name.key = get_u32(reader);
    reader->failed |= !is_app(refresh->ght->node, name.app);
    return name;
}

static void write_probe(struct packet *packet, const struct probe *probe)
{
    put_name(packet, probe->name);
    put_varint(packet, probe->count);
    put_u32(packet, probe->checksum);
    put_u32(packet, probe->state);
    put_u8(packet, probe->flags);
    put_u8(packet, probe->restorations);
}

static bool read_probe(const struct ght_refresh *refresh, struct bytes bytes, struct probe *probe)
{
    struct reader reader = {.rest = bytes};
    probe->name = get_name(refresh, &reader);
    probe->count = (uint32_t)get_varint(&reader, UINT32_MAX);
    probe->checksum = get_u32(&reader);
    probe->state = get_u32(&reader);
    probe->flags = get_u8(&reader);
    probe->restorations = get_u8(&reader);
    return !reader.failed;
}

static uint64_t bucket_key(struct ght_name name)
{
    return (uint64_t)name.app << 40 | (uint64_t)name.mirror << 32 | name.key;
}

struct key_bucket *find_bucket(struct ght_refresh *refresh, struct ght_name name, bool create)
{
    struct key_bucket *bucket = map_get(&refresh->buckets, bucket_key(name));
    if (!bucket && create) {
        bucket = NEW(refresh->ght->node->pool, struct key_bucket);
        *bucket = (struct key_bucket){.name = name, .probe_at = TIME_NEVER, .lapped_at = -1};
        map_put(&refresh->buckets, bucket_key(name), bucket);
    }
    return bucket;
}

/* Sets the time of the next probe. Other holders wait longer than the home node, and for random
 * times, so that just one of them takes over if it dies. */
static void postpone(struct ght_refresh *refresh, struct key_bucket *bucket, bool is_home)
{
    time_us slack = is_home ? 0 : refresh->period + random_time(&refresh->random, refresh->period);
    bucket->probe_at = node_now(refresh->ght->node) + refresh->period + slack;
    bucket->unseen_probes = 0;
    bucket->settled = false;
}

void ght_refresh_note(struct ght_refresh *refresh, struct ght_name name, item_id item, bool is_home)
{
    const struct node *node = refresh->ght->node;
    struct key_bucket *bucket = find_bucket(refresh, name, true);
    if (bucket->probe_at == TIME_NEVER)
        postpone(refresh, bucket, is_home);
    APPEND(node->pool, bucket->items, bucket->count, item);
    if (!refresh->timer.running)
        platform_start_timer(node->platform, &refresh->timer,
                             1 + random_time(&refresh->random, refresh->period));
}

/* Drops the items that have left the memory from the bucket, which may be NULL, and sums up those
 * of the rest that were sensed by then. */
static struct summary sum_up(const struct ght_refresh *refresh, struct key_bucket *bucket,
                             time_us until)
{
    struct summary summary = {0};
    size_t kept = 0;
    for (size_t i = 0; bucket && i < bucket->count; i++) {
        const struct copy *copy = memory_find(refresh->ght->node->memory, bucket->items[i]);
        if (copy)
            bucket->items[kept++] = bucket->items[i];
        if (!copy || copy->item.created_at > until)
            continue;
        summary.count++;
        summary.checksum += (uint32_t)hash_word((uint64_t)copy->item.id);
        if (copy->item.created_at >= summary.newest) {
            summary.newest = copy->item.created_at;
            summary.fragment = copy->item.fragment;
        }
    }
    if (bucket)
        bucket->count = kept;
    return summary;
}

static bool is_full(const struct node *node, struct ght_name name)
{
    size_t size =
        (size_t)value_whole(value_at(value_find(node->settings, "apps"), name.app), "size");
    return holder_store_cost(node, (struct item){.data.size = size}) > memory_free(node->memory);
}

void offer_bucket(const struct ght_refresh *refresh, struct key_bucket *bucket, bool wants_probe)
{
    struct summary held = sum_up(refresh, bucket, TIME_NEVER);
    struct packet packet;
    put_name(&packet, bucket->name);
    put_place(&packet, node_place(refresh->ght->node));
    put_u32(&packet, held.checksum);
    put_varint(&packet, (uint64_t)held.newest);
    put_u8(&packet, (uint8_t)held.fragment);
    put_u8(&packet, wants_probe);
    router_send(refresh->probes, nearest_to(ght_home(refresh->ght, bucket->name)),
                packet_bytes(&packet));
}

/* An offer that repeats one which was accepted lately gets no verdict, so its sender tries again
 * later. While fragments are gathered, even the offer of items that the home node has is wanted. */
static void judge_offer(struct ght_refresh *refresh, struct ght_name name, struct place sender,
                        struct summary offered)
{
    const struct node *node = refresh->ght->node;
    struct key_bucket *bucket = find_bucket(refresh, name, false);
    bool lacks = sum_up(refresh, bucket, offered.newest).checksum != offered.checksum &&
                 !is_full(node, name);
    bool is_decoding = restore_is_decoding(refresh, bucket);
    if (lacks && node->coding && !is_decoding) {
        restore_expect_fragments(refresh, name);
        bucket = find_bucket(refresh, name, false);
        is_decoding = true;
    }
    int64_t occasion = is_decoding ? bucket->decoding.number : node_now(node) / refresh->period / 2;
    uint64_t offer = hash_more(hash_more(bucket_key(name), (uint64_t)occasion),
                               (uint64_t)offered.checksum << 8 | (uint8_t)offered.fragment);
    bool is_wanted = (lacks || is_decoding) && recent_add(&refresh->offers, offer);
    if (lacks && !is_wanted)
        return;
    struct packet packet;
    put_name(&packet, name);
    put_u8(&packet, is_wanted ? SEND_THEM : NOT_NEEDED);
    router_send(refresh->verdicts, sender, packet_bytes(&packet));
}

/* However many holders ask for a probe, the home node sends at most two round in a period. */
static void on_offer(void *context, const struct arrival *arrival)
{
    struct ght_refresh *refresh = context;
    time_us now = node_now(refresh->ght->node);
    struct reader reader = {.rest = arrival->body};
    struct ght_name name = get_name(refresh, &reader);
    struct place sender = get_place(&reader);
    struct summary offered = {.checksum = get_u32(&reader)};
    offered.newest = (time_us)get_varint(&reader, TIME_LIMIT);
    offered.fragment = get_u8(&reader);
    bool wants_probe = get_u8(&reader);
    if (reader.failed)
        return;
    judge_offer(refresh, name, sender, offered);

    struct key_bucket *bucket = find_bucket(refresh, name, true);
    if (!wants_probe || (bucket->lapped_at >= 0 && now - bucket->lapped_at < refresh->period / 2))
        return;
    bucket->lapped_at = now;
    struct packet packet;
    write_probe(&packet, &(struct probe){.name = name});
    traversal_around(refresh->probe_traversals, arrival->target, packet_bytes(&packet));
}

static void on_verdict(void *context, const struct arrival *arrival)
{
    struct reader reader = {.rest = arrival->body};
    struct key_bucket *bucket = find_bucket(context, get_name(context, &reader), false);
    bool is_wanted = get_u8(&reader) == SEND_THEM;
    if (!bucket || reader.failed)
        return;
    bucket->settled = true;
    if (is_wanted)
        restore_hand_over(context, bucket);
}

static bool on_probe_visit(void *context, struct packet *body, unsigned hops)
{
    struct ght_refresh *refresh = context;
    const struct node *node = refresh->ght->node;
    struct probe probe;
    if (!read_probe(refresh, packet_bytes(body), &probe))
        return false;
    struct key_bucket *bucket = find_bucket(refresh, probe.name, false);
    struct summary held = sum_up(refresh, bucket, TIME_NEVER);
    bool full = is_full(node, probe.name);
    if (bucket)
        postpone(refresh, bucket, hops == 0);

    if (hops == 0) {
        probe = (struct probe){.name = probe.name,
                               .count = held.count,
                               .checksum = held.checksum,
                               .flags = full ? HOME_IS_FULL : 0,
                               .restorations = bucket ? bucket->restorations : 0};
    } else if (bucket && held.count > probe.count &&
               !(probe.flags & (HOME_IS_FULL | SOMEONE_OFFERS))) {
        probe.flags |= SOMEONE_OFFERS;
        offer_bucket(refresh, bucket, false);
    } else if (held.count <= probe.count && held.checksum != probe.checksum && !full) {
        probe.flags |= SOMEONE_LACKS;
    }
    probe.state += (uint32_t)hash_more(node->id, held.checksum);
    write_probe(body, &probe);
    return true;
}

/* What a probe has found is out of date if items have been sent round behind it. */
static void on_probe_complete(void *context, struct bytes body)
{
    struct ght_refresh *refresh = context;
    struct probe probe;
    if (!read_probe(refresh, body, &probe) || !(probe.flags & SOMEONE_LACKS))
        return;
    struct key_bucket *bucket = find_bucket(refresh, probe.name, false);
    if (bucket && bucket->restorations == probe.restorations)
        restore_perimeter(refresh, bucket, probe.state);
}

/* Runs when a bucket's probe is due. */
static void refresh_bucket(struct ght_refresh *refresh, struct key_bucket *bucket)
{
    const struct node *node = refresh->ght->node;
    bool is_empty = sum_up(refresh, bucket, TIME_NEVER).count == 0;
    if (bucket->sending != NOT_SENDING && is_empty)
        return;
    if (is_empty && bucket->decoding.number == 0) {
        pool_free(bucket->items);
        pool_free(map_remove(&refresh->buckets, bucket_key(bucket->name)));
    } else if (is_empty || (bucket->unseen_probes > 0 && bucket->settled) ||
               bucket->unseen_probes >= UNSEEN_PROBE_LIMIT) {
        bucket->probe_at = TIME_NEVER; /* no probe passes here, so it is off the perimeter */
    } else if (!unicast_is_congested(node->unicast)) {
        bucket->unseen_probes++;
        bucket->settled = false;
        bucket->probe_at = node_now(node) + refresh->period;
        offer_bucket(refresh, bucket, true);
    }
}

static void scan_buckets(void *context)
{
    struct ght_refresh *refresh = context;
    const struct node *node = refresh->ght->node;
    struct key_bucket **due = NULL;
    size_t count = 0;
    size_t cursor = 0;
    for (struct key_bucket *bucket; (bucket = map_next(&refresh->buckets, &cursor));)
        if (bucket->probe_at <= node_now(node))
            APPEND(node->pool, due, count, bucket);
    for (size_t i = 0; i < count; i++)
        refresh_bucket(refresh, due[i]);
    pool_free(due);
    if (refresh->buckets.count > 0)
        platform_start_timer(node->platform, &refresh->timer,
                             refresh->period / SCANS_PER_PERIOD + 1);
}

struct ght_refresh *ght_refresh_start(struct ght *ght)
{
    static const struct routed_port probes = {
        .number = PORT_PROBE, .purpose = PURPOSE_UPKEEP, .arrived = on_offer, .expendable = true};
    static const struct routed_port verdicts = {.number = PORT_VERDICT,
                                                .purpose = PURPOSE_UPKEEP,
                                                .arrived = on_verdict,
                                                .never_waits = true};
    static const struct traversal_port probe_traversals = {.number = PORT_PROBE_TRAVERSAL,
                                                           .purpose = PURPOSE_UPKEEP,
                                                           .visit = on_probe_visit,
                                                           .complete = on_probe_complete,
                                                           .expendable = true};
    struct node *node = ght->node;
    time_us period = value_time(node->settings, "storage.refresh");
    if (period == 0)
        return NULL;

    struct ght_refresh *refresh = NEW(node->pool, struct ght_refresh);
    refresh->ght = ght;
    refresh->period = period;
    refresh->random = platform_random(node->platform, "refresh");
    refresh->timer = (struct timer){.fire = scan_buckets, .context = refresh};
    refresh->buckets.pool = node->pool;
    refresh->offers = (struct recent){.seen.pool = node->pool, .capacity = REMEMBERED_OFFERS};
    refresh->probes = router_open(node, &probes, refresh);
    refresh->verdicts = router_open(node, &verdicts, refresh);
    refresh->probe_traversals = traversal_open(node, &probe_traversals, refresh);
    restore_open(refresh);
    return refresh;
}
