#include "node/schemes/dynamic-dcs/retrieval.h"

#include "node/collect/lookup.h"
#include "node/collect/routed.h"
#include "node/net/router.h"
#include "node/schemes/dynamic-dcs/homes.h"

struct epoch_retrievals {
    struct node *node;
    struct lookup_method method;
    struct router *router;
    struct reply_path reply_path;
};

/* The progress of one query. */
struct retrieval {
    struct epoch_retrievals *shared;
    struct query query;
    int64_t epoch, last_epoch;
    uint32_t asked;                        /* the homes asked in this epoch, one bit each */
    struct spot home;                      /* the one being waited for */
    bool vouched;                          /* one of them has been this epoch's home all along */
    int64_t first_doubtful, last_doubtful; /* epochs; the first is -1 while there is none */
};

static struct query query_for_epochs(const struct retrieval *self, int64_t first, int64_t last)
{
    struct query query = self->query;
    time_us length = value_time_or(self->shared->node->settings, "storage.epoch", 0);
    if (length > 0) {
        query.selection.since = MAX(query.selection.since, first * length);
        query.selection.until = MIN(query.selection.until, (last + 1) * length);
    }
    return query;
}

static void next_epoch(struct retrieval *self)
{
    if (!self->vouched) {
        self->first_doubtful = self->first_doubtful < 0 ? self->epoch : self->first_doubtful;
        self->last_doubtful = self->epoch;
    }
    self->epoch++;
    self->asked = 0;
    self->vouched = false;
}

static void finish(struct retrieval *self)
{
    struct node *node = self->shared->node;
    if (self->first_doubtful >= 0) {
        struct query doubtful = query_for_epochs(self, self->first_doubtful, self->last_doubtful);
        lookup_fall_back(node, &doubtful);
    }
    request_release(node, self->query.request, true);
    pool_free(self);
}

/* Asks the next home, of this epoch or a later one, or ends the retrieval. */
static void proceed(struct retrieval *self)
{
    struct node *node = self->shared->node;
    for (; self->epoch <= self->last_epoch; next_epoch(self)) {
        struct homes homes;
        homes_find(node, (unsigned)self->query.selection.app, self->epoch, &homes);
        size_t nearest = homes_nearest(&homes, node_place(node).spot, self->asked);
        if (nearest == homes.count)
            continue;
        if (self->asked)
            record_count(node->platform, "dynamic-dcs.other_replicas", 1);
        self->asked |= 1U << nearest;
        self->home = homes.spots[nearest];
        struct query query = query_for_epochs(self, self->epoch, self->epoch);
        if (lookup_start(node, &query, &self->shared->method, self))
            return;
        break;
    }
    finish(self);
}

static void send_to_home(void *context, const struct query *query)
{
    const struct retrieval *self = context;
    struct packet packet;
    packet_start(&packet);
    put_query(&packet, query);
    router_send(self->shared->router, nearest_to(self->home), packet_bytes(&packet));
}

static void on_home_done(void *context, const struct lookup_result *result)
{
    struct retrieval *self = context;
    self->vouched |= result->complete && !(result->flags & REPLY_IN_DOUBT);
    if (result->complete && result->any_items && result->flags == 0)
        next_epoch(self);
    proceed(self);
}

static void on_query(void *context, const struct arrival *arrival)
{
    const struct epoch_retrievals *shared = context;
    struct node *node = shared->node;
    struct reader reader = {.rest = arrival->body};
    struct query query = get_query(&reader);
    if (reader.failed)
        return;
    unsigned flags = REPLY_CLOSES;
    if (home_is_in_doubt(node, &query, arrival->target))
        flags |= REPLY_IN_DOUBT;
    if (memory_newest_loss(node->memory) >= query.selection.since ||
        node->started_at > query.selection.since)
        flags |= REPLY_LOST_ITEMS;
    answer_query(node, &query, shared->reply_path,
                 (struct answer_options){.buckets = ALL_BUCKETS, .flags = flags});
}

void epoch_retrieval_begin(struct epoch_retrievals *retrievals, const struct query *query)
{
    const struct node *node = retrievals->node;
    struct retrieval *self = NEW(node->pool, struct retrieval);
    *self = (struct retrieval){
        .shared = retrievals,
        .query = *query,
        .epoch = epoch_at(node, selection_begins(&query->selection, node->settings)),
        .last_epoch = epoch_at(node, query->selection.until - 1),
        .first_doubtful = -1};
    request_hold(node, query->request);
    proceed(self);
}

struct epoch_retrievals *epoch_retrievals_open(struct node *node)
{
    static const struct routed_port port = {
        .number = PORT_LOOKUP, .purpose = PURPOSE_RETRIEVE, .arrived = on_query};
    struct epoch_retrievals *shared = NEW(node->pool, struct epoch_retrievals);
    shared->node = node;
    shared->method =
        (struct lookup_method){.send = send_to_home,
                               .done = on_home_done,
                               .least_timeout = value_time(node->settings, "storage.timeout")};
    shared->router = router_open(node, &port, shared);
    shared->reply_path = routed_reply_path(node);
    return shared;
}
