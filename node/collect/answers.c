#include "node/collect/answers.h"

#include "lib/base/hash.h"
#include "lib/base/queue.h"
#include "node/collect/checklist.h"
#include "node/deferred.h"
#include "node/net/unicast.h"

/* A query that comes again after its answer was forgotten is answered afresh. The replies have the
 * same numbers then, unless the memory has changed. */
enum { REMEMBERED_ANSWERS = 64 };

struct planned_reply {
    size_t first, end; /* in the answer's `ids`, or its `decoded` bytes */
    bool due;
};

struct answer {
    struct queue_entry entry;
    uint64_t key;
    bool remembered; /* otherwise it is freed when it has been sent */

    struct node *node;
    struct query query;
    struct reply_path reply_path;
    uint8_t buckets;
    unsigned flags;

    item_id *ids; /* of the copies that matched when the query arrived */
    size_t id_count;
    struct buffer decoded;
    struct planned_reply *replies;
    size_t reply_count;
    size_t next; /* no earlier reply is due */
    struct timer timer;
};

struct answers {
    struct map by_key;
    struct queue by_age;
};

static void free_answer(struct answer *answer)
{
    pool_free(answer->ids);
    buffer_release(&answer->decoded);
    pool_free(answer->replies);
    pool_free(answer);
}

/* Moves on to the next reply that is due, and returns whether there is one. */
static bool seek_due(struct answer *answer)
{
    while (answer->next < answer->reply_count && !answer->replies[answer->next].due)
        answer->next++;
    return answer->next < answer->reply_count;
}

static void send_reply(struct answer *answer)
{
    struct planned_reply *planned = &answer->replies[answer->next];
    planned->due = false;
    struct packet items;
    packet_start(&items);
    if (answer->decoded.size > 0)
        put_bytes(&items, (struct bytes){answer->decoded.data + planned->first,
                                         planned->end - planned->first});
    for (size_t i = planned->first; answer->ids && i < planned->end; i++) {
        const struct copy *copy = memory_find(answer->node->memory, answer->ids[i]);
        if (copy)
            put_item(&items, &copy->item);
        else
            answer->flags |= REPLY_LOST_ITEMS; /* overwritten meanwhile */
    }
    if (items.size == 0 && !(answer->flags & REPLY_NUMBERED))
        return;

    struct reply_header header = reply_header_for(&answer->query, answer->flags);
    header.holder = answer->node->id;
    header.number = (uint32_t)answer->next;
    header.total = (uint32_t)answer->reply_count;
    struct packet reply;
    packet_start(&reply);
    put_reply_header(&reply, &header);
    put_bytes(&reply, packet_bytes(&items));
    answer->reply_path.send(answer->reply_path.context, &answer->query, packet_bytes(&reply));
}

/* The timer is started before the send, which may reach a collector on this very node. */
static void on_due(void *context)
{
    struct answer *answer = context;
    const struct node *node = answer->node;
    platform_start_timer(node->platform, &answer->timer, MAX(answer->query.interval, MILLISECOND));
    if (unicast_has_room(node->unicast) && seek_due(answer))
        send_reply(answer);
    if (seek_due(answer))
        return;
    platform_stop_timer(node->platform, &answer->timer);
    task_end(node);
    if (!answer->remembered)
        free_answer(answer);
}

static void start_sending(struct answer *answer, time_us delay)
{
    const struct node *node = answer->node;
    if (answer->timer.running)
        return;
    if (seek_due(answer) && task_begin(node)) {
        /* A random delay keeps holders that heard the query together from replying together. */
        platform_start_timer(node->platform, &answer->timer,
                             delay + random_time(node->backoff_random, answer->query.interval + 1));
    } else if (!answer->remembered) {
        free_answer(answer);
    }
}

static uint64_t key_of(const struct query *query, bool decoded)
{
    return hash_more((uint64_t)query->request, 2U * query->part + decoded);
}

static struct answer *recall(const struct node *node, const struct query *query, bool decoded)
{
    return node->answers && query->reliable
               ? map_get(&node->answers->by_key, key_of(query, decoded))
               : NULL;
}

static void remember(struct answer *answer, bool decoded)
{
    struct node *node = answer->node;
    if (!node->answers) {
        node->answers = NEW(node->pool, struct answers);
        node->answers->by_key.pool = node->pool;
    }
    answer->key = key_of(&answer->query, decoded);
    answer->remembered = true;
    map_put(&node->answers->by_key, answer->key, answer);
    queue_append(&node->answers->by_age, &answer->entry);
    if (node->answers->by_age.count <= REMEMBERED_ANSWERS)
        return;
    struct answer *oldest = queue_take(&node->answers->by_age);
    map_remove(&node->answers->by_key, oldest->key);
    oldest->remembered = false;
    if (!oldest->timer.running)
        free_answer(oldest);
}

static void address(struct answer *answer, const struct query *query, struct reply_path reply_path)
{
    answer->query = *query;
    answer->query.checklist = (struct bytes){0};
    answer->reply_path = reply_path;
}

static struct answer *new_answer(struct node *node, const struct query *query,
                                 struct reply_path reply_path)
{
    struct answer *answer = NEW(node->pool, struct answer);
    *answer = (struct answer){
        .node = node, .decoded.pool = node->pool, .timer = {.fire = on_due, .context = answer}};
    address(answer, query, reply_path);
    return answer;
}

/* Plans replies for the matching copies in these buckets. Each has as many as fit, but always at
 * least one, however long it is. */
static void add_buckets(struct answer *answer, uint8_t buckets)
{
    const struct node *node = answer->node;
    struct planned_reply *last = NULL;
    size_t filled = 0;
    answer->buckets |= buckets;
    for (const struct copy *copy = memory_oldest(node->memory); buckets && copy;
         copy = copy->newer) {
        if (!selection_matches(&answer->query.selection, &copy->item) ||
            !(bucket_of(copy->item.id) & buckets))
            continue;
        struct packet item;
        packet_start(&item);
        put_item(&item, &copy->item);
        if (!last || filled + item.size > REPLY_ITEM_BYTES) {
            APPEND(node->pool, answer->replies, answer->reply_count,
                   (struct planned_reply){.first = answer->id_count, .due = true});
            last = &answer->replies[answer->reply_count - 1];
            filled = 0;
        }
        filled += item.size;
        APPEND(node->pool, answer->ids, answer->id_count, copy->item.id);
        last->end = answer->id_count;
    }
}

/* Replies that have been sent count as lost only if the holder has finished sending. Until then
 * they may be waiting in its own queue. */
static void apply_checklist(struct answer *answer, const struct standing *standing)
{
    if (answer->timer.running)
        return;
    for (size_t i = 0; i < answer->reply_count; i++)
        answer->replies[i].due = !standing_has(standing, (uint32_t)i);
    answer->next = 0;
}

static void repeat_decoded(const struct node *node, const struct query *query,
                           const struct standing *standing, time_us delay)
{
    struct answer *answer = recall(node, query, true);
    if (!answer)
        return;
    answer->query.collector = query->collector;
    apply_checklist(answer, standing);
    start_sending(answer, delay);
}

/* Fragments for a decoder are not ticked off, so they are sent again only to another decoder. The
 * spare fragments of the code make up for any that are lost. */
void answer_query(struct node *node, const struct query *query, struct reply_path reply_path,
                  struct answer_options options)
{
    REQUIRE(node->unicast);
    struct standing standing = checklist_standing(query->checklist, node->id);
    if (!standing.covered)
        return;
    repeat_decoded(node, query, &standing, options.delay);

    bool to_decoder = query->has_via || reply_path.via_decoder;
    struct answer *answer = recall(node, query, false);
    bool is_new = !answer;
    if (is_new) {
        answer = new_answer(node, query, reply_path);
        add_buckets(answer, options.buckets);
    }
    bool same_round = !is_new && answer->query.round == query->round;
    if (to_decoder && answer->query.via.id != query->via.id)
        apply_checklist(answer, &(struct standing){0});
    else if (!to_decoder && !same_round)
        apply_checklist(answer, &standing);
    if (!is_new && !options.keeps_buckets)
        add_buckets(answer, options.buckets & ~answer->buckets);
    address(answer, query, reply_path);

    answer->flags = options.flags;
    if (query->reliable || options.flags & REPLY_CLOSES)
        answer->flags |= to_decoder ? REPLY_FOR_DECODER : REPLY_NUMBERED;
    bool closes_alone = options.flags & REPLY_CLOSES && !seek_due(answer);
    if (is_new && query->reliable && (answer->reply_count > 0 || options.buckets != ALL_BUCKETS))
        remember(answer, false);
    start_sending(answer, options.delay);
    if (closes_alone)
        reply_close(query, reply_path, options.flags);
}

void answer_with_decoded(struct node *node, const struct query *query, struct reply_path reply_path,
                         struct bytes items)
{
    struct answer *answer = recall(node, query, true);
    if (!answer) {
        answer = new_answer(node, query, reply_path);
        answer->flags = REPLY_NUMBERED;
        remember(answer, true);
    }
    size_t first = answer->decoded.size;
    buffer_append(&answer->decoded, items.data, items.size);
    APPEND(node->pool, answer->replies, answer->reply_count,
           (struct planned_reply){.first = first, .end = answer->decoded.size, .due = true});
    start_sending(answer, 0);
}
