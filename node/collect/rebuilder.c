#include "node/collect/rebuilder.h"

#include "lib/base/hash.h"
#include "node/collect/answers.h"
#include "node/memory/coding.h"

#define LONGEST_WAIT                                                                               \
    (60 * SECOND) /* decode a reading anyway if it has had no fragment for this long */
#define KEPT_FOR (3600 * SECOND) /* keep fragments this long, in case a mule finds more */

/* The fragments of one reading that have arrived so far. */
struct fragment_set {
    struct item item;
    struct erasure_fragment *fragments;
    size_t count;
    time_us changed_at;    /* TIME_NEVER if no fragment has come since the last decoding */
    uint64_t decoded_hash; /* of the reading that was last sent on */
};

/* The decoding for one request. */
struct rebuild_job {
    struct rebuilder *rebuilder;
    struct query query;
    struct map sets; /* by item id */
    time_us heard_at;
    bool collecting; /* otherwise the timer is waiting to free the job */
    struct timer timer;
};

struct rebuilder {
    struct node *node;
    struct reply_path onward;
    struct map jobs; /* by request and part */
};

static uint64_t job_key(const struct query *query)
{
    return hash_more((uint64_t)query->request, query->part);
}

static void send_batch(const struct rebuild_job *job, struct packet *batch)
{
    if (batch->size == 0)
        return;
    struct reply_path onward = job->rebuilder->onward;
    if (job->query.reliable) {
        answer_with_decoded(job->rebuilder->node, &job->query, onward, packet_bytes(batch));
    } else {
        struct packet reply;
        struct reply_header header = reply_header_for(&job->query, 0);
        packet_start(&reply);
        put_reply_header(&reply, &header);
        put_bytes(&reply, packet_bytes(batch));
        onward.send(onward.context, &job->query, packet_bytes(&reply));
    }
    packet_start(batch);
}

static void decode(const struct rebuild_job *job, struct fragment_set *set, struct packet *batch)
{
    const struct node *node = job->rebuilder->node;
    const struct erasure_code *code = coding_for(node->coding, set->item.reading_size);
    set->changed_at = TIME_NEVER;
    if (!code)
        return;
    uint8_t reading[ERASURE_READING_LIMIT];
    struct erasure_result result = erasure_decode(code, set->fragments, set->count, reading);
    if (result.outcome == ERASURE_INCONSISTENT)
        record_count(node->platform, "coding.inconsistent", 1);
    if (result.outcome != ERASURE_DECODED)
        return;

    struct item item = set->item;
    item.fragment = WHOLE_COPY;
    item.data = (struct bytes){reading, item.reading_size};
    if (set->decoded_hash == hash_bytes(item.data, 1))
        return;
    set->decoded_hash = hash_bytes(item.data, 1);
    if (result.corrected > 0)
        record_count(node->platform, "coding.corrected", result.corrected);
    put_item(batch, &item);
    if (batch->size + item.data.size > REPLY_ITEM_BYTES - ITEM_HEADER_BYTES)
        send_batch(job, batch);
}

static void free_job(struct rebuild_job *job)
{
    size_t cursor = 0;
    for (struct fragment_set *set; (set = map_next(&job->sets, &cursor));) {
        for (size_t i = 0; i < set->count; i++)
            pool_free((void *)set->fragments[i].bytes.data);
        pool_free(set->fragments);
        pool_free(set);
    }
    map_release(&job->sets);
    pool_free(map_remove(&job->rebuilder->jobs, job_key(&job->query)));
}

static void on_timer(void *context)
{
    struct rebuild_job *job = context;
    struct rebuilder *rebuilder = job->rebuilder;
    time_us now = node_now(rebuilder->node);
    if (!job->collecting) {
        free_job(job);
        return;
    }

    bool silent = now - job->heard_at >= DECODING_SILENCE;
    struct packet batch;
    packet_start(&batch);
    size_t cursor = 0;
    for (struct fragment_set *set; (set = map_next(&job->sets, &cursor));)
        if (set->changed_at != TIME_NEVER && (silent || now - set->changed_at >= LONGEST_WAIT))
            decode(job, set, &batch);
    send_batch(job, &batch);
    job->collecting = !silent;
    platform_start_timer(rebuilder->node->platform, &job->timer,
                         silent ? KEPT_FOR : job->heard_at + DECODING_SILENCE - now);
}

static struct rebuild_job *job_for(struct rebuilder *rebuilder, const struct query *query)
{
    struct rebuild_job *job = map_get(&rebuilder->jobs, job_key(query));
    if (!job) {
        struct pool *pool = rebuilder->node->pool;
        job = NEW(pool, struct rebuild_job);
        *job = (struct rebuild_job){.rebuilder = rebuilder,
                                    .query = *query,
                                    .sets = {.pool = pool},
                                    .timer = {.fire = on_timer, .context = job}};
        map_put(&rebuilder->jobs, job_key(query), job);
    }
    return job;
}

void rebuilder_take(struct rebuilder *rebuilder, const struct query *query,
                    const struct item *fragment)
{
    const struct node *node = rebuilder->node;
    if (!node->coding)
        return;
    struct rebuild_job *job = job_for(rebuilder, query);
    struct fragment_set *set = map_get(&job->sets, (uint64_t)fragment->id);
    if (!set) {
        set = NEW(node->pool, struct fragment_set);
        set->item = *fragment;
        map_put(&job->sets, (uint64_t)fragment->id, set);
    }
    struct bytes bytes = {pool_copy(node->pool, fragment->data.data, fragment->data.size),
                          fragment->data.size};
    APPEND(node->pool, set->fragments, set->count,
           (struct erasure_fragment){fragment->fragment, bytes});

    set->changed_at = job->heard_at = node_now(node);
    if (!job->collecting)
        platform_start_timer(node->platform, &job->timer, DECODING_SILENCE);
    job->collecting = true;
}

void rebuilder_receive(struct rebuilder *rebuilder, struct place collector, struct bytes reply)
{
    struct reader reader = {.rest = reply};
    struct reply_header header = get_reply_header(&reader);
    struct query query = {.request = header.request,
                          .part = header.part,
                          .collector = collector,
                          .reliable = header.flags & REPLY_FOR_DECODER};
    for (struct item item; next_item(&reader, &item);)
        rebuilder_take(rebuilder, &query, &item);
}

struct rebuilder *rebuilder_create(struct node *node, struct reply_path onward)
{
    struct rebuilder *rebuilder = NEW(node->pool, struct rebuilder);
    *rebuilder = (struct rebuilder){node, onward, {.pool = node->pool}};
    return rebuilder;
}

bool holder_rebuilds(const struct node *node)
{
    return value_is(node->settings, "storage.coding.rebuild", "holder");
}
