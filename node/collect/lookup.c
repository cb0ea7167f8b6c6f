#include "node/collect/lookup.h"

#include "lib/base/portable_math.h"
#include "node/collect/checklist.h"
#include "node/collect/collector.h"
#include "node/collect/flooded.h"
#include "node/collect/rebuilder.h"
#include "node/deferred.h"
#include "node/net/flood.h"
#include "node/net/retry.h"
#include "node/net/unicast.h"

enum {
    FRUITLESS_ROUNDS = 3,
    ROUND_LIMIT = 32,
    POSTPONEMENT_LIMIT = 8, /* of the end of a round, or of a fallback, for other traffic */
    HOPS_ACROSS = 12,       /* a guess at the field's width, where the radio has no range */
};

struct lookups {
    struct node *node;
    struct flooded *flooded;
    struct map requests; /* the open ones, by number */
    struct map by_part;
    uint16_t last_part;
    struct round_trip round_trip;
    time_us crossing;                        /* the time that a flood takes to cross the field */
    time_us heard_at;                        /* of the latest reply to any lookup */
    const struct open_request *falling_back; /* the request whose turn it is to, or NULL */
};

struct open_request {
    struct request_options options;
    unsigned holds;
    bool complete; /* so far */
    bool has_own;
    time_us heard_at; /* of its latest reply */
};

struct lookup {
    struct lookups *lookups;
    struct open_request *request;
    struct query query;
    const struct lookup_method *method; /* NULL for a flood */
    void *context;
    struct checklist checklist;
    unsigned flags;     /* of all its closing replies */
    struct retry retry; /* counts the rounds since one brought something */

    bool awaits_fallback;

    /* About the current round. */
    unsigned postponements;
    time_us began_at, silence;
    unsigned next_page;         /* 0 once the whole checklist has been sent */
    bool needs_another;         /* it is the first, or it has found a new holder */
    bool closed[UINT8_MAX + 1]; /* by branch */
    uint8_t last_branch;
};

static void on_reply(void *context, const struct reply_header *header);

static void on_retrieved(void *context, int64_t number, item_id item)
{
    const struct lookups *lookups = context;
    struct open_request *request = map_get(&lookups->requests, (uint64_t)number);
    if (request && request->options.wants_own && item_source(item) == lookups->node->id)
        request->has_own = true;
}

int64_t request_begin(struct node *node, const struct selection *selection,
                      struct request_options options)
{
    int64_t number = collector_begin(collector_of(node), "query", selection);
    collector_listen(node->collector, (struct collector_listener){.context = node->lookups,
                                                                  .heard = on_reply,
                                                                  .retrieved = on_retrieved});
    struct open_request *request = NEW(node->pool, struct open_request);
    *request = (struct open_request){.options = options, .holds = 1, .complete = true};
    map_put(&node->lookups->requests, (uint64_t)number, request);
    record_count(node->platform, "requests.reliable", options.reliable);
    return number;
}

static struct open_request *find_request(const struct node *node, int64_t number)
{
    struct open_request *request = map_get(&node->lookups->requests, (uint64_t)number);
    REQUIRE(request);
    return request;
}

void request_hold(const struct node *node, int64_t request)
{
    find_request(node, request)->holds++;
}

void request_release(const struct node *node, int64_t request, bool complete)
{
    struct open_request *open = find_request(node, request);
    open->complete &= complete;
    if (--open->holds > 0)
        return;
    open->complete |= open->has_own;
    if (node->lookups->falling_back == open)
        node->lookups->falling_back = NULL;
    if (open->options.reliable) {
        record_observed(node->platform, "query.complete", request, open->complete);
        record_count(node->platform, open->complete ? "requests.complete" : "requests.incomplete",
                     1);
    }
    pool_free(map_remove(&node->lookups->requests, (uint64_t)request));
}

static void send_query(const struct lookups *lookups, const struct lookup_method *method,
                       void *context, const struct query *query)
{
    if (method)
        method->send(context, query);
    else
        flooded_ask(lookups->flooded, query);
}

/* How long no reply must have come before a round is over. */
static time_us least_silence(const struct lookup *lookup)
{
    const struct lookups *lookups = lookup->lookups;
    const struct node *node = lookups->node;
    time_us least = lookup->method ? lookup->method->least_timeout : 0;
    time_us wait = mac_wait(node, least > 0 ? least : 3 * SECOND, 100);
    wait =
        round_trip_timeout(&lookups->round_trip, wait) + (lookup->method ? 0 : lookups->crossing);
    return wait + lookup->query.interval + (holder_rebuilds(node) ? DECODING_SILENCE : 0);
}

/* The timer is set before the send, because replies from this node may come at once. */
static void send_page(struct lookup *lookup)
{
    const struct node *node = lookup->lookups->node;
    struct packet page;
    packet_start(&page);
    if (lookup->checklist.count > 0)
        lookup->next_page = checklist_write_page(&lookup->checklist, lookup->next_page, &page);
    lookup->silence = least_silence(lookup);
    if (lookup->next_page > 0)
        platform_start_timer(node->platform, &lookup->retry.timer, 4 * flood_delay(node));
    else
        retry_wait(&lookup->retry, lookup->silence);
    struct query query = lookup->query;
    query.checklist = packet_bytes(&page);
    send_query(lookup->lookups, lookup->method, lookup->context, &query);
}

static void begin_round(struct lookup *lookup, bool needs_another)
{
    lookup->began_at = node_now(lookup->lookups->node);
    lookup->needs_another = needs_another;
    lookup->postponements = 0;
    memset(lookup->closed, 0, sizeof lookup->closed);
    send_page(lookup);
}

static void repeat(struct lookup *lookup)
{
    record_count(lookup->lookups->node->platform, "query.repeats", 1);
    lookup->query.round++;
    begin_round(lookup, false);
}

static bool is_closed(const struct lookup *lookup)
{
    if (lookup->method && lookup->method->any_reply_closes)
        return lookup->flags & REPLY_CLOSES || lookup->checklist.count > 0;
    for (unsigned branch = 0; lookup->method && branch <= lookup->last_branch; branch++)
        if (!lookup->closed[branch])
            return false;
    return true;
}

static bool asks_one_holder(const struct lookup *lookup)
{
    return lookup->method && lookup->method->done;
}

/* Silence is weak evidence. So a flood that has brought nothing at all uses every round, and a
 * routed query that some holder has answered waits for that answer. */
static bool is_complete(const struct lookup *lookup)
{
    bool expects_holder =
        lookup->method ? lookup->flags & REPLY_ANSWERED : !retry_is_spent(&lookup->retry);
    return is_closed(lookup) && lookup->checklist.unfinished == 0 &&
           (lookup->checklist.count > 0 || !expects_holder) &&
           (asks_one_holder(lookup) || !lookup->needs_another);
}

static void finish(struct lookup *lookup, bool complete)
{
    struct node *node = lookup->lookups->node;
    struct lookup_result result = {.complete = complete,
                                   .any_items = lookup->checklist.count > 0,
                                   .flags = lookup->flags & (REPLY_IN_DOUBT | REPLY_LOST_ITEMS)};
    map_remove(&lookup->lookups->by_part, lookup->query.part);
    checklist_release(&lookup->checklist);
    task_end(node);
    if (asks_one_holder(lookup))
        lookup->method->done(lookup->context, &result);
    request_release(node, lookup->query.request, complete || asks_one_holder(lookup));
    pool_free(lookup);
}

static void postpone(struct lookup *lookup)
{
    const struct node *node = lookup->lookups->node;
    lookup->postponements++;
    platform_start_timer(node->platform, &lookup->retry.timer,
                         backoff(node, least_silence(lookup), 0));
}

/* Turns the lookup into a flood, when it is its request's turn. */
static void flood_in_turn(struct lookup *lookup)
{
    struct lookups *lookups = lookup->lookups;
    lookup->method = NULL;
    lookup->awaits_fallback = lookups->falling_back && lookups->falling_back != lookup->request;
    if (!lookup->awaits_fallback) {
        record_count(lookups->node->platform, "query.fallbacks", 1);
        lookups->falling_back = lookup->request;
        lookup->retry.tries = 0;
        lookup->query.round++;
        begin_round(lookup, true);
    } else if (lookup->postponements < POSTPONEMENT_LIMIT) {
        postpone(lookup);
    } else {
        finish(lookup, false);
    }
}

/* Holders that have answered stay silent in a flood for the same lookup. That is wrong if one of
 * them has failed to send what others left to it, or if their fragments went to a decoder that
 * needs those of the others. A new lookup then starts afresh. */
static void fall_back(struct lookup *lookup, bool keeps_answers)
{
    struct node *node = lookup->lookups->node;
    if (keeps_answers && lookup->request->options.floods_in_doubt && !holder_rebuilds(node)) {
        lookup->postponements = 0;
        flood_in_turn(lookup);
    } else {
        lookup_fall_back(node, &lookup->query);
        finish(lookup, true);
    }
}

/* A routed query that fails while other replies still come has met congestion, which a flood would
 * make worse. */
static void on_round_over(struct lookup *lookup, bool is_quiet)
{
    bool may_fall_back = lookup->method && !asks_one_holder(lookup);
    bool is_spent = !lookup->query.reliable || retry_is_spent(&lookup->retry) ||
                    lookup->query.round >= ROUND_LIMIT;
    if (may_fall_back && lookup->flags & REPLY_IN_DOUBT)
        fall_back(lookup, lookup->checklist.unfinished == 0);
    else if (is_complete(lookup))
        finish(lookup, true);
    else if (!is_spent)
        repeat(lookup);
    else if (may_fall_back && is_quiet)
        fall_back(lookup, false);
    else
        finish(lookup, false);
}

/* A round goes on while replies come for any lookup of the request: its own may be queued behind
 * them. For other traffic it waits too, but not for ever. */
static void on_timer(void *context)
{
    struct lookup *lookup = context;
    const struct node *node = lookup->lookups->node;
    time_us silent_since = node_now(node) - lookup->silence;
    bool is_quiet =
        lookup->lookups->heard_at <= silent_since && !unicast_is_congested(node->unicast);
    if (asks_one_holder(lookup) ? is_complete(lookup) : lookup->request->has_own)
        finish(lookup, true);
    else if (lookup->awaits_fallback)
        flood_in_turn(lookup);
    else if (lookup->next_page > 0)
        send_page(lookup);
    else if (lookup->request->heard_at > silent_since)
        platform_start_timer(node->platform, &lookup->retry.timer,
                             lookup->request->heard_at - silent_since);
    else if (!is_quiet && lookup->postponements < POSTPONEMENT_LIMIT)
        postpone(lookup);
    else
        on_round_over(lookup, is_quiet);
}

static void note_closing(struct lookup *lookup, const struct reply_header *header)
{
    lookup->flags |= header->flags;
    if (header->round != lookup->query.round && !asks_one_holder(lookup))
        return;
    if (header->round == lookup->query.round && !lookup->closed[header->branch])
        round_trip_note(&lookup->lookups->round_trip,
                        node_now(lookup->lookups->node) - lookup->began_at);
    lookup->closed[header->branch] = true;
    lookup->last_branch = header->last_branch;
}

static void on_reply(void *context, const struct reply_header *header)
{
    struct lookups *lookups = context;
    struct lookup *lookup = map_get(&lookups->by_part, header->part);
    lookups->heard_at = node_now(lookups->node);
    if (!lookup || lookup->query.request != header->request)
        return;
    lookup->request->heard_at = node_now(lookups->node);
    size_t holders = lookup->checklist.count;
    if (header->flags & REPLY_NUMBERED &&
        checklist_tick(&lookup->checklist, header->holder, header->number, header->total))
        lookup->retry.tries = 0;
    lookup->needs_another |= lookup->checklist.count > holders;
    if (header->flags & REPLY_CLOSES)
        note_closing(lookup, header);
    if (asks_one_holder(lookup) && is_complete(lookup))
        platform_start_timer(lookups->node->platform, &lookup->retry.timer, 0);
}

/* NULL if the node has too much to do. */
static struct lookup *new_lookup(struct node *node, const struct query *query)
{
    struct lookups *lookups = node->lookups;
    struct open_request *request = find_request(node, query->request);
    if (lookups->by_part.count >= UINT16_MAX || !task_begin(node)) {
        request->complete = false;
        return NULL;
    }
    do
        lookups->last_part++;
    while (map_get(&lookups->by_part, lookups->last_part));

    struct lookup *lookup = NEW(node->pool, struct lookup);
    *lookup = (struct lookup){.lookups = lookups,
                              .request = request,
                              .query = *query,
                              .checklist.pool = node->pool,
                              .retry = {.node = node,
                                        .timer = {.fire = on_timer, .context = lookup},
                                        .limit = FRUITLESS_ROUNDS}};
    lookup->query.part = lookups->last_part;
    lookup->query.round = 0;
    map_put(&lookups->by_part, lookup->query.part, lookup);
    request->holds++;
    return lookup;
}

bool lookup_start(struct node *node, const struct query *query, const struct lookup_method *method,
                  void *context)
{
    if (!query->reliable && !(method && method->done)) {
        send_query(node->lookups, method, context, query);
        return true;
    }
    struct lookup *lookup = new_lookup(node, query);
    if (!lookup)
        return false;
    lookup->method = method;
    lookup->context = context;
    begin_round(lookup, true);
    return true;
}

void lookup_flood_instead(struct node *node, const struct query *query)
{
    struct lookup *lookup = query->reliable ? map_get(&node->lookups->by_part, query->part) : NULL;
    if (!lookup) {
        flooded_ask(node->lookups->flooded, query);
        return;
    }
    lookup->method = NULL;
    lookup->retry.tries = lookup->next_page = 0;
    begin_round(lookup, true);
}

void lookup_fall_back(struct node *node, const struct query *query)
{
    struct open_request *request = find_request(node, query->request);
    if (!query->reliable || !request->options.floods_in_doubt || request->has_own) {
        request->complete = false;
        return;
    }
    struct lookup *lookup = new_lookup(node, query);
    if (lookup)
        flood_in_turn(lookup);
}

static time_us crossing_time(const struct node *node)
{
    struct area field = node->briefing->field;
    double range = value_number_or(node->briefing->given, "range", 0);
    double hops = range > 0 ? portable_hypot(field.width, field.height) / range : HOPS_ACROSS;
    return (3 + (time_us)fmin(hops, 256)) * flood_delay(node);
}

void lookups_open(struct node *node, bool via_producers)
{
    node->lookups = NEW(node->pool, struct lookups);
    *node->lookups = (struct lookups){.node = node,
                                      .flooded = flooded_open(node, via_producers),
                                      .requests.pool = node->pool,
                                      .by_part.pool = node->pool,
                                      .crossing = crossing_time(node)};
}
