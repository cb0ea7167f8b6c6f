#include "node/schemes/q-night/dispersal.h"

#include "lib/base/queue.h"
#include "node/deferred.h"
#include "node/net/neighbours.h"
#include "node/net/recent.h"
#include "node/net/retry.h"
#include "node/net/router.h"

enum {
    NEAR_TRIES = 3, /* broadcasts, when the home node knows that it has enough neighbours */
    FAR_TIMEOUT_FACTOR = 10, /* a flood and its answers may have to cross the whole field */
    REMEMBERED_REQUESTS = 256,
};

struct dispersal {
    struct node *node;
    time_us timeout;
    struct random random;
    struct flood *far_requests;
    struct router *acknowledgements, *confirmations;
    struct map requests; /* the open dispersal requests, by `wanted` */
    struct recent answered;
};

struct waiting_item {
    struct queue_entry entry;
    struct item item;
    unsigned hops;
};

/* The home node's state while it looks for holders. Items that arrive meanwhile get the same. */
struct dispersal_request {
    struct dispersal *dispersal;
    item_id id; /* of its first item */
    struct queue items;
    size_t wanted;          /* holders besides the home node */
    struct place last_near; /* the furthest neighbour that a near request asks */
    int64_t radius_squared;
    struct place *acknowledged_by; /* nearest first */
    size_t acknowledged_count;
    struct retry near_retry; /* its timer also times the far requests */
};

static void insert_by_distance(struct pool *pool, struct place **places, size_t *count,
                               struct place place, struct spot centre)
{
    for (size_t i = 0; i < *count; i++)
        if ((*places)[i].id == place.id)
            return;
    APPEND(pool, *places, *count, place);
    for (size_t i = *count - 1; i > 0 && is_nearer(place, (*places)[i - 1], centre); i--) {
        (*places)[i] = (*places)[i - 1];
        (*places)[i - 1] = place;
    }
}

/* Finds the `rank`th nearest neighbour, or the furthest if there are fewer. Returns whether there
 * were that many. */
static bool rank_neighbours(const struct node *node, size_t rank, struct place *found)
{
    struct neighbourhood around = neighbours_now(node->neighbours);
    struct place *sorted = NULL;
    size_t count = 0;
    for (size_t i = 0; i < around.count; i++)
        insert_by_distance(node->pool, &sorted, &count, around.neighbours[i].place,
                           around.self.spot);
    *found = sorted && rank > 0 ? sorted[MIN(rank, count) - 1] : around.self;
    pool_free(sorted);
    return count >= rank;
}

int64_t dispersal_first_radius_squared(struct dispersal *dispersal, size_t others)
{
    struct place last;
    bool enough = rank_neighbours(dispersal->node, others, &last);
    return (enough ? 1 : 4) *
           MIN(spot_distance_squared(node_place(dispersal->node).spot, last.spot), INT64_MAX / 4);
}

static void confirm_item(const struct dispersal_request *request, struct waiting_item *waiting)
{
    struct dispersal *dispersal = request->dispersal;
    const struct node *node = dispersal->node;
    size_t confirmed = MIN(request->acknowledged_count, request->wanted);
    for (size_t i = 0; i < confirmed; i++) {
        struct packet packet;
        packet_start(&packet);
        put_varint(&packet, i + 2);
        put_varint(&packet, waiting->hops);
        put_item(&packet, &waiting->item);
        router_send(dispersal->confirmations, request->acknowledged_by[i], packet_bytes(&packet));
    }
    if (confirmed < request->wanted)
        record_count(node->platform, "q-night.short", 1);
    pool_free((void *)waiting->item.data.data);
    pool_free(waiting);
    task_end(node);
}

static void confirm(struct dispersal_request *request)
{
    retry_reset(&request->near_retry);
    map_remove(&request->dispersal->requests, request->wanted);
    while (request->items.count > 0)
        confirm_item(request, queue_take(&request->items));
    pool_free(request->acknowledged_by);
    pool_free(request);
}

static void send_request(struct dispersal_request *request)
{
    struct dispersal *dispersal = request->dispersal;
    const struct node *node = dispersal->node;
    struct place home = node_place(node);
    struct packet packet;
    packet_start(&packet);
    put_varint(&packet, (uint64_t)request->id);
    put_place(&packet, home);

    if (!retry_is_spent(&request->near_retry)) {
        put_place(&packet, request->last_near);
        link_send(node->link, PORT_NEAR_REQUEST, NODE_BROADCAST, packet_bytes(&packet));
        retry_wait(&request->near_retry, dispersal->timeout);
        return;
    }
    record_count(node->platform, "q-night.floods", 1);
    flood_send(dispersal->far_requests, &(struct ball){home.spot, request->radius_squared}, false,
               packet_bytes(&packet));
    platform_start_timer(node->platform, &request->near_retry.timer,
                         dispersal->timeout * FAR_TIMEOUT_FACTOR);
}

static void on_timeout(void *context)
{
    struct dispersal_request *request = context;
    const struct plane *plane = &request->dispersal->node->plane;
    int64_t whole_field =
        spot_distance_squared(plane_spot_at(plane, 0, 0), plane_spot_at(plane, 1, 1));
    if (request->acknowledged_count >= request->wanted ||
        (retry_is_spent(&request->near_retry) && request->radius_squared >= whole_field)) {
        confirm(request);
        return;
    }
    /* Double the radius, to at least a hundredth of the field's diagonal. The home node may also
     * have learnt of more neighbours meanwhile. */
    int64_t least = MAX(dispersal_first_radius_squared(request->dispersal, request->wanted),
                        whole_field / 10000 + 1);
    if (retry_is_spent(&request->near_retry))
        request->radius_squared = MAX(4 * request->radius_squared, least);
    send_request(request);
}

static struct dispersal_request *open_request(struct dispersal *dispersal, item_id id,
                                              size_t wanted)
{
    const struct node *node = dispersal->node;
    struct dispersal_request *request = NEW(node->pool, struct dispersal_request);
    *request = (struct dispersal_request){
        .dispersal = dispersal,
        .id = id,
        .wanted = wanted,
        .radius_squared = dispersal_first_radius_squared(dispersal, wanted),
        .near_retry = {.node = node, .timer = {.fire = on_timeout, .context = request}}};
    request->near_retry.limit = rank_neighbours(node, wanted, &request->last_near) ? NEAR_TRIES : 0;
    map_put(&dispersal->requests, wanted, request);
    send_request(request);
    return request;
}

void dispersal_begin(struct dispersal *dispersal, const struct item *item, unsigned copies,
                     unsigned hops)
{
    struct node *node = dispersal->node;
    if (holder_store(node, item, 1, hops) == STORE_ALREADY_HELD || copies == 1 || !task_begin(node))
        return;
    struct dispersal_request *request = map_get(&dispersal->requests, copies - 1);
    if (!request)
        request = open_request(dispersal, item->id, copies - 1);
    struct waiting_item *waiting = NEW(node->pool, struct waiting_item);
    *waiting = (struct waiting_item){.item = *item, .hops = hops};
    waiting->item.data.data = pool_copy(node->pool, item->data.data, item->data.size);
    queue_append(&request->items, &waiting->entry);
}

static void acknowledge(void *context, struct bytes request_bytes)
{
    const struct dispersal *dispersal = context;
    struct reader reader = {.rest = request_bytes};
    struct packet packet;
    packet_start(&packet);
    put_varint(&packet, get_varint(&reader, INT64_MAX));
    put_place(&packet, node_place(dispersal->node));
    router_send(dispersal->acknowledgements, get_place(&reader), packet_bytes(&packet));
}

/* A node acknowledges only once, however often the ball grows, and at a random time within the home
 * node's timeout. */
static void hear_request(struct dispersal *dispersal, struct bytes body, bool near)
{
    struct reader reader = {.rest = body};
    uint64_t item = get_varint(&reader, INT64_MAX);
    struct place home = get_place(&reader);
    bool outside = near && is_nearer(get_place(&reader), node_place(dispersal->node), home.spot);
    if (!reader.failed && !outside && recent_add(&dispersal->answered, item << 16 ^ home.id))
        defer_call(dispersal->node,
                   random_time(&dispersal->random, dispersal->timeout / (near ? 4 : 1) + 1),
                   acknowledge, dispersal, body);
}

static void on_near_request(void *context, const struct delivery *delivery)
{
    hear_request(context, delivery->body, true);
}

static void on_far_request(void *context, node_id from, struct bytes body)
{
    (void)from;
    hear_request(context, body, false);
}

static struct dispersal_request *find_request(const struct dispersal *dispersal, item_id id)
{
    size_t cursor = 0;
    struct dispersal_request *request = map_next(&dispersal->requests, &cursor);
    while (request && request->id != id)
        request = map_next(&dispersal->requests, &cursor);
    return request;
}

static void on_acknowledgement(void *context, const struct arrival *arrival)
{
    const struct dispersal *dispersal = context;
    struct reader reader = {.rest = arrival->body};
    struct dispersal_request *request =
        find_request(dispersal, (item_id)get_varint(&reader, INT64_MAX));
    struct place sender = get_place(&reader);
    if (reader.failed || !request)
        return;
    struct spot home = node_place(dispersal->node).spot;
    insert_by_distance(dispersal->node->pool, &request->acknowledged_by,
                       &request->acknowledged_count, sender, home);

    /* Once the nearest neighbours have all answered, nobody nearer is left to wait for. */
    if (request->acknowledged_count >= request->wanted &&
        request->acknowledged_by[request->wanted - 1].id == request->last_near.id)
        confirm(request);
}

static void on_confirmation(void *context, const struct arrival *arrival)
{
    const struct dispersal *dispersal = context;
    struct reader reader = {.rest = arrival->body};
    unsigned ordinal = (unsigned)get_varint(&reader, UINT16_MAX);
    unsigned hops = (unsigned)get_varint(&reader, UINT16_MAX);
    struct item item = get_item(&reader);
    if (!reader.failed)
        holder_store(dispersal->node, &item, ordinal, hops + arrival->hops);
}

struct dispersal *dispersal_open(struct node *node)
{
    static const struct port near_requests = {
        .number = PORT_NEAR_REQUEST, .purpose = PURPOSE_STORE, .received = on_near_request};
    static const struct flood_port far_requests = {.number = PORT_FAR_REQUEST,
                                                   .purpose = PURPOSE_STORE,
                                                   .reached = on_far_request,
                                                   .detour_number = PORT_FAR_REQUEST_DETOUR};
    static const struct routed_port acknowledgements = {
        .number = PORT_ACKNOWLEDGEMENT, .purpose = PURPOSE_STORE, .arrived = on_acknowledgement};
    static const struct routed_port confirmations = {
        .number = PORT_CONFIRMATION, .purpose = PURPOSE_STORE, .arrived = on_confirmation};

    struct dispersal *dispersal = NEW(node->pool, struct dispersal);
    dispersal->node = node;
    dispersal->timeout = mac_wait(node, value_time(node->settings, "storage.timeout"), 24);
    dispersal->random = platform_random(node->platform, "dispersal");
    dispersal->requests.pool = node->pool;
    dispersal->answered = (struct recent){.seen.pool = node->pool, .capacity = REMEMBERED_REQUESTS};
    link_open(node->link, &near_requests, dispersal);
    dispersal->far_requests = flood_open(node, &far_requests, dispersal);
    dispersal->acknowledgements = router_open(node, &acknowledgements, dispersal);
    dispersal->confirmations = router_open(node, &confirmations, dispersal);
    return dispersal;
}
