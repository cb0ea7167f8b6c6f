#include "node/net/requests.h"

#include "lib/base/parse.h"
#include "node/deferred.h"
#include "node/net/neighbours.h"
#include "node/net/retry.h"
#include "node/net/router.h"

enum {
    TRIES = 4,
    POSTED = 0,    /* the id of a request that wants no response */
    RESTARTED = 1, /* no request has this id; see start_message */
    STAGGER_US = 40000,
    STAGGERED_LIMIT = 8,
};

struct requester {
    struct node *node;
    time_us least_timeout;
    struct round_trip round_trip;
    time_us free_at; /* when the next request may leave */
    const char *retries_metric;
    struct random random;
    uint16_t last_request_id;
    struct map open;         /* by request id; try n, from 0, is sent with that id plus n */
    struct map remote_nodes; /* by id */
};

struct endpoint {
    struct requester *requester;
    const struct service *service;
    void *context;
    struct routed_port request_port, response_port;
    struct router *requests, *responses;
};

struct open_request {
    struct endpoint *endpoint;
    uint16_t request_id;
    struct place to;
    struct bytes body;
    time_us sent_at[TRIES];
    struct retry retry;
    void (*done)(void *context, const struct response *response);
    void *context;
};

static struct remote_node *find_remote_node(struct requester *requester, node_id id)
{
    struct remote_node *remote = map_get(&requester->remote_nodes, id);
    if (!remote) {
        remote = NEW(requester->node->pool, struct remote_node);
        *remote = (struct remote_node){node_now(requester->node), .given_up_at = -1};
        map_put(&requester->remote_nodes, id, remote);
    }
    return remote;
}

const struct remote_node *requester_remote_node(struct requester *requester, node_id id)
{
    return find_remote_node(requester, id);
}

/* Requests and responses both begin with the request id and their sender's place. A node that has
 * restarted says first when it did. */
static void start_message(struct packet *packet, const struct node *node, uint16_t request_id)
{
    packet_start(packet);
    if (node->restarts > 0) {
        put_u16(packet, RESTARTED);
        put_varint(packet, (uint64_t)node->started_at);
    }
    put_u16(packet, request_id);
    put_place(packet, node_place(node));
}

struct message_header {
    time_us restarted_at; /* or 0 */
    uint16_t request_id;
    struct place from;
};

static struct message_header get_header(struct reader *reader)
{
    struct message_header header = {.request_id = get_u16(reader)};
    if (header.request_id == RESTARTED) {
        header.restarted_at = (time_us)get_varint(reader, TIME_LIMIT);
        header.request_id = get_u16(reader);
    }
    header.from = get_place(reader);
    return header;
}

static void note_heard(struct requester *requester, const struct message_header *header)
{
    struct remote_node *remote = find_remote_node(requester, header->from.id);
    remote->heard_at = node_now(requester->node);
    remote->restarted_at = MAX(remote->restarted_at, header->restarted_at);
}

static void finish(struct open_request *open, const struct response *response)
{
    struct requester *requester = open->endpoint->requester;
    retry_reset(&open->retry);
    map_remove(&requester->open, open->request_id);
    find_remote_node(requester, open->to.id)->open_requests--;
    open->done(open->context, response);
    pool_free((void *)open->body.data);
    pool_free(open);
}

static void on_due(void *context)
{
    struct open_request *open = context;
    struct requester *requester = open->endpoint->requester;
    const struct node *node = requester->node;
    if (retry_is_spent(&open->retry)) {
        find_remote_node(requester, open->to.id)->given_up_at = node_now(node);
        finish(open, &(struct response){.from = open->to});
        return;
    }
    unsigned try = open->retry.tries;
    open->sent_at[try] = node_now(node);
    if (try > 0)
        record_count(node->platform, requester->retries_metric, 1);
    retry_wait(&open->retry, round_trip_timeout(&requester->round_trip, requester->least_timeout));

    struct packet packet;
    start_message(&packet, node, (uint16_t)(open->request_id + try));
    put_bytes(&packet, open->body);
    router_send(open->endpoint->requests, open->to, packet_bytes(&packet));
}

/* Requests leave some hops' time apart, since those that leave together collide two hops out. But
 * they never wait for more than a few others. */
static time_us departure_delay(struct requester *requester, struct place to)
{
    const struct node *node = requester->node;
    time_us now = node_now(node);
    if (to.id == node->id)
        return 0;
    time_us gap = mac_wait(node, STAGGER_US, 1);
    time_us delay = MAX(requester->free_at - now, 0);
    if (delay > STAGGERED_LIMIT * gap)
        return random_time(&requester->random, delay);
    requester->free_at = now + delay + gap;
    return delay + random_time(&requester->random, gap / 4);
}

void request_send(struct endpoint *endpoint, struct place to, struct bytes body,
                  void (*done)(void *context, const struct response *response), void *context)
{
    struct requester *requester = endpoint->requester;
    const struct node *node = requester->node;
    do
        requester->last_request_id += TRIES;
    while (requester->last_request_id == POSTED ||
           map_get(&requester->open, requester->last_request_id));

    struct open_request *open = NEW(node->pool, struct open_request);
    body.data = pool_copy(node->pool, body.data, body.size);
    *open = (struct open_request){
        .endpoint = endpoint,
        .request_id = requester->last_request_id,
        .to = to,
        .body = body,
        .retry = {.node = node, .timer = {.fire = on_due, .context = open}, .limit = TRIES},
        .done = done,
        .context = context};
    map_put(&requester->open, open->request_id, open);
    find_remote_node(requester, to.id)->open_requests++;
    time_us until_ready = MAX(neighbours_ready_at(node->neighbours) - node_now(node), 0);
    platform_start_timer(node->platform, &open->retry.timer,
                         until_ready + departure_delay(requester, to));
}

static void send_posted(void *context, struct bytes bytes)
{
    const struct endpoint *endpoint = context;
    struct reader reader = {.rest = bytes};
    struct place to = get_place(&reader);
    router_send(endpoint->requests, to, reader.rest);
}

void request_post(struct endpoint *endpoint, struct origin_of_post origin, struct place to,
                  struct bytes body)
{
    struct packet packet;
    packet_start(&packet);
    put_place(&packet, to);
    put_u16(&packet, POSTED);
    put_place(&packet, origin.place);
    put_varint(&packet, origin.hops);
    put_bytes(&packet, body);
    defer_call(endpoint->requester->node, departure_delay(endpoint->requester, to), send_posted,
               endpoint, packet_bytes(&packet));
}

static bool serve(const struct endpoint *endpoint, const struct arrival *arrival,
                  bool at_destination)
{
    const struct node *node = endpoint->requester->node;
    struct reader reader = {.rest = arrival->body};
    struct packet response;
    struct message_header header = get_header(&reader);
    start_message(&response, node, header.request_id);
    unsigned earlier_hops =
        header.request_id == POSTED ? (unsigned)get_varint(&reader, UINT16_MAX) : 0;
    struct request request = {.from = header.from.id,
                              .to = {arrival->target, arrival->to},
                              .posted = header.request_id == POSTED,
                              .hops = earlier_hops + arrival->hops,
                              .at_destination = at_destination,
                              .body = reader.rest};
    if (reader.failed || !endpoint->service->serve(endpoint->context, &request, &response))
        return false;
    note_heard(endpoint->requester, &header);
    if (!request.posted)
        router_send(endpoint->responses, header.from, packet_bytes(&response));
    return true;
}

static void on_request(void *context, const struct arrival *arrival)
{
    serve(context, arrival, true);
}

static bool on_request_passing(void *context, const struct arrival *arrival)
{
    return !serve(context, arrival, false);
}

static void on_response(void *context, const struct arrival *arrival)
{
    const struct endpoint *endpoint = context;
    struct requester *requester = endpoint->requester;
    struct reader reader = {.rest = arrival->body};
    struct message_header header = get_header(&reader);
    unsigned try = header.request_id % TRIES;
    struct open_request *open = map_get(&requester->open, header.request_id - try);
    struct place from = header.from;
    if (reader.failed)
        return;
    time_us now = node_now(requester->node);
    note_heard(requester, &header);
    if (!open || open->endpoint != endpoint || (open->to.id != NODE_NONE && open->to.id != from.id))
        return;
    if (arrival->hops > 0 && try < open->retry.tries)
        round_trip_note(&requester->round_trip, now - open->sent_at[try]);
    finish(open, &(struct response){true, from, reader.rest, arrival->hops});
}

struct endpoint *endpoint_open(struct requester *requester, const struct service *service,
                               void *context)
{
    struct endpoint *endpoint = NEW(requester->node->pool, struct endpoint);
    *endpoint = (struct endpoint){
        .requester = requester,
        .service = service,
        .context = context,
        .request_port = {.number = service->port,
                         .purpose = service->purpose,
                         .arrived = on_request,
                         .passing = service->serves_in_transit ? on_request_passing : NULL,
                         .never_waits = true},
        .response_port = {.number = (uint8_t)(service->port + 1),
                          .purpose = service->purpose,
                          .arrived = on_response,
                          .never_waits = true},
    };
    endpoint->requests = router_open(requester->node, &endpoint->request_port, endpoint);
    endpoint->responses = router_open(requester->node, &endpoint->response_port, endpoint);
    return endpoint;
}

struct requester *requester_create(struct node *node, time_us timeout, const char *retries_metric)
{
    struct requester *requester = NEW(node->pool, struct requester);
    *requester = (struct requester){.node = node,
                                    .least_timeout = mac_wait(node, timeout, 60),
                                    .retries_metric = retries_metric,
                                    .last_request_id = node_first_sequence(node),
                                    .random = platform_random(node->platform, "calls"),
                                    .open.pool = node->pool,
                                    .remote_nodes.pool = node->pool};
    return requester;
}
