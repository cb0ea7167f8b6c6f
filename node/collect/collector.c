#include "node/collect/collector.h"

#include "lib/base/hash.h"
#include "node/collect/rebuilder.h"
#include "node/collect/solver.h"
#include "node/memory/codewords.h"
#include "node/memory/reading_values.h"
#include "node/net/recent.h"

/* Duplicates are detected among this many recent readings. A later duplicate is recorded again,
 * which does no harm. */
enum { REMEMBERED_READINGS = 1 << 18 };

struct collector {
    struct node *node;
    uint32_t requests;
    struct recent recorded;
    struct map filters; /* by request; only where they are needed for codewords */
    struct rebuilder *rebuilder;
    struct solver *solver;
    struct collector_listener listener;
};

static void take_rebuilt(void *collector, const struct query *query, struct bytes reply)
{
    struct reader reader = {.rest = reply};
    get_reply_header(&reader);
    for (struct item item; next_item(&reader, &item);)
        collector_take(collector, query->request, &item);
}

/* A decoded reading has no header, so it counts as sensed where its source was deployed. */
static void take_solved(void *context, int64_t request, const struct item *item)
{
    struct collector *collector = context;
    const struct filter *filter = map_get(&collector->filters, (uint64_t)request);
    if (filter) {
        struct roster producers = network_code_of(collector->node->briefing, item->app).producers;
        const struct roster_entry *source =
            &producers.entries[roster_find(producers, item_source(item->id))];
        struct attributes attributes = reading_attributes(collector->node, filter, item,
                                                          (struct point){source->x, source->y, 0});
        if (!filter_passes(filter, &attributes))
            return;
    }
    collector_take(collector, request, item);
}

struct collector *collector_of(struct node *node)
{
    if (!node->collector) {
        node->collector = NEW(node->pool, struct collector);
        *node->collector = (struct collector){
            .node = node,
            .requests = (uint32_t)platform_past(node->platform).requests,
            .filters.pool = node->pool,
            .recorded = {.seen.pool = node->pool, .capacity = REMEMBERED_READINGS},
            .solver = solver_create(node, take_solved, node->collector),
            .rebuilder = rebuilder_create(
                node, (struct reply_path){.send = take_rebuilt, .context = node->collector})};
    }
    return node->collector;
}

int64_t collector_begin(struct collector *collector, const char *kind,
                        const struct selection *selection)
{
    int64_t request = item_id_of(collector->node->id, ++collector->requests);
    record_request(collector->node->platform, request, kind, selection);
    if (!filter_is_open(&selection->filter) && network_codes_exist(collector->node->briefing))
        map_put(&collector->filters, (uint64_t)request,
                pool_copy(collector->node->pool, &selection->filter, sizeof selection->filter));
    return request;
}

void collector_take(struct collector *collector, int64_t request, const struct item *item)
{
    if (item->fragment == CODEWORD) {
        solver_take(collector->solver, request, item);
        return;
    }
    if (item->fragment != WHOLE_COPY) {
        rebuilder_take(collector->rebuilder, &(struct query){.request = request}, item);
        return;
    }

    /* The hash covers the data, so that a sound copy is not dropped as a duplicate of a damaged
     * one. */
    uint64_t hash = hash_bytes(item->data, hash_more((uint64_t)request, (uint64_t)item->id));
    if (recent_add(&collector->recorded, hash))
        record_retrieved(collector->node->platform, item->id, request, item->data);
    if (collector->listener.retrieved)
        collector->listener.retrieved(collector->listener.context, request, item->id);
}

void collector_receive(struct collector *collector, struct bytes reply)
{
    struct reader reader = {.rest = reply};
    struct reply_header header = get_reply_header(&reader);
    for (struct item item; next_item(&reader, &item);)
        collector_take(collector, header.request, &item);
    if (!reader.failed && collector->listener.heard)
        collector->listener.heard(collector->listener.context, &header);
}

void collector_listen(struct collector *collector, struct collector_listener listener)
{
    collector->listener = listener;
}
