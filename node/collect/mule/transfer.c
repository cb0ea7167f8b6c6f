#include "node/collect/mule/transfer.h"

#include "node/deferred.h"
#include "node/memory/memory.h"
#include "node/net/link.h"
#include "node/net/retry.h"

enum { BATCH_BYTES = 400 }; /* with the headers, four frames */

#define REPLY_TIMEOUT (250 * MILLISECOND)
#define RETRY_PAUSE (5 * MILLISECOND) /* after a failed send */

struct transfer_request {
    uint64_t after; /* a serial number in the holder's memory */
    int app;
    bool frees; /* the holder should release the copies up to `after` */
    bool last;  /* only an acknowledgement, which gets no reply */
};

/* The side that replies. Sensors have one, and so do mules, which read each other. */
struct transfer_server {
    struct node *node;
    struct random random;
};

time_us discovery_time(const struct node *node)
{
    return mac_wait(node, 300 * MILLISECOND, 8);
}

static bool is_wanted(const struct copy *copy, int app)
{
    return app == ANY || app == copy->item.app;
}

static void free_acknowledged(struct memory *memory, const struct transfer_request *request)
{
    const struct copy *copy = memory_oldest(memory);
    while (copy && copy->serial <= request->after) {
        const struct copy *newer = copy->newer;
        if (is_wanted(copy, request->app))
            memory_release(memory, copy->name, "collected");
        copy = newer;
    }
}

/* A reply has the request's `after`, the serial number that the reply reaches, the memory's last
 * serial number, and then the items. */
static void send_reply(const struct node *node, node_id mule,
                       const struct transfer_request *request)
{
    struct packet batch;
    packet_start(&batch);
    uint64_t reached = memory_last_serial(node->memory);
    for (const struct copy *copy = memory_after(node->memory, request->after); copy;
         copy = copy->newer) {
        size_t before = batch.size;
        if (is_wanted(copy, request->app))
            put_item(&batch, &copy->item);
        if (before > 0 && batch.size > MAX(before, BATCH_BYTES)) {
            batch.size = before;
            reached = copy->serial - 1;
            break;
        }
    }
    struct packet packet;
    packet_start(&packet);
    put_varint(&packet, request->after);
    put_varint(&packet, reached);
    put_varint(&packet, memory_last_serial(node->memory));
    put_bytes(&packet, packet_bytes(&batch));
    link_send(node->link, PORT_MULE_REPLY, mule, packet_bytes(&packet));
}

/* The reply to a discovery is an empty message. */
static void answer_discovery(void *context, struct bytes mule)
{
    struct reader reader = {.rest = mule};
    link_send(((struct transfer_server *)context)->node->link, PORT_MULE_REPLY, get_u16(&reader),
              (struct bytes){0});
}

static void on_request(void *context, const struct delivery *delivery)
{
    struct transfer_server *server = context;
    const struct node *node = server->node;
    if (delivery->broadcast) {
        if (node->briefing->role != ROLE_MULE)
            defer_call(node, random_time(&server->random, discovery_time(node) / 2),
                       answer_discovery, server, delivery->body);
        return;
    }
    struct reader reader = {.rest = delivery->body};
    struct transfer_request request = {.after = get_varint(&reader, UINT64_MAX)};
    request.app = (int)get_varint(&reader, APP_LIMIT) + ANY;
    request.frees = get_u8(&reader);
    request.last = get_u8(&reader);
    if (!reader.failed && request.frees)
        free_acknowledged(node->memory, &request);
    if (!reader.failed && !request.last)
        send_reply(node, delivery->from, &request);
}

static struct transfer_server server_of(struct node *node)
{
    return (struct transfer_server){node, platform_random(node->platform, "mule reading")};
}

void transfer_serve(struct node *node)
{
    static const struct port requests = {.number = PORT_MULE_REQUEST,
                                         .purpose = PURPOSE_RETRIEVE,
                                         .received = on_request,
                                         .one_way = true};
    static const struct port replies = {.number = PORT_MULE_REPLY, .purpose = PURPOSE_RETRIEVE};
    const struct value *entries = value_find(node->settings, "collect");
    for (size_t i = 0; i < value_count(entries); i++) {
        if (value_is(value_at(entries, i), "kind", "mule")) {
            struct transfer_server *server = NEW(node->pool, struct transfer_server);
            *server = server_of(node);
            link_open(node->link, &requests, server);
            link_open(node->link, &replies, NULL);
            return;
        }
    }
}

struct transfer {
    struct transfer_server server; /* must be first: on_request gets this struct as a server */
    struct transfer_handlers handlers;
    struct map cursors; /* by holder: the serial number up to which it has been read */
    struct retry retry;

    node_id from; /* the holder, or NODE_NONE between transfers */
    struct transfer_request request;
    uint64_t *cursor;
    uint64_t goal; /* the holder's last serial number when the transfer began */
    bool answered;
};

static void finish(struct transfer *self)
{
    node_id holder = self->from;
    self->from = NODE_NONE;
    retry_reset(&self->retry);
    self->handlers.done(self->handlers.context, holder, self->answered);
}

static void send_request(void *context)
{
    struct transfer *self = context;
    if (retry_is_spent(&self->retry)) {
        finish(self);
        return;
    }
    struct packet packet;
    packet_start(&packet);
    put_varint(&packet, *self->cursor);
    put_varint(&packet, (uint64_t)(self->request.app - ANY));
    put_u8(&packet, self->request.frees);
    put_u8(&packet, self->request.last);
    link_send(self->server.node->link, PORT_MULE_REQUEST, self->from, packet_bytes(&packet));
}

/* Handles the MAC's outcome for a request. It is ignored if the reply has already arrived. */
static void on_outcome(void *context, const struct receipt *receipt)
{
    struct transfer *self = context;
    struct reader reader = {.rest = receipt->body};
    if (receipt->to != self->from || get_varint(&reader, UINT64_MAX) != *self->cursor)
        return;
    bool arrived = receipt->outcome == OUTCOME_SENT;
    if (arrived && self->request.last) {
        finish(self);
        return;
    }
    const struct node *node = self->server.node;
    retry_wait(&self->retry,
               arrived ? mac_wait(node, REPLY_TIMEOUT, 8) : mac_wait(node, RETRY_PAUSE, 1));
}

static void on_reply(void *context, const struct delivery *delivery)
{
    struct transfer *self = context;
    if (delivery->body.size == 0) {
        self->handlers.discovered(self->handlers.context, delivery->from);
        return;
    }
    struct reader reader = {.rest = delivery->body};
    uint64_t after = get_varint(&reader, UINT64_MAX);
    uint64_t reached = get_varint(&reader, UINT64_MAX);
    uint64_t end = get_varint(&reader, UINT64_MAX);
    if (reader.failed || delivery->from != self->from || after != *self->cursor ||
        self->request.last)
        return;
    for (struct item item; next_item(&reader, &item);)
        self->handlers.take(self->handlers.context, &item);

    self->goal = self->answered ? self->goal : end;
    self->answered = true;
    *self->cursor = reached;
    self->request.last = reached >= self->goal;
    retry_reset(&self->retry);
    if (self->request.last && (!self->request.frees || reached == after))
        finish(self);
    else
        send_request(self);
}

struct transfer *transfer_create(struct node *node, int app, struct transfer_handlers handlers)
{
    static const struct port requests = {.number = PORT_MULE_REQUEST,
                                         .purpose = PURPOSE_RETRIEVE,
                                         .received = on_request,
                                         .failed = on_outcome,
                                         .sent = on_outcome};
    static const struct port replies = {
        .number = PORT_MULE_REPLY, .purpose = PURPOSE_RETRIEVE, .received = on_reply};
    struct transfer *self = NEW(node->pool, struct transfer);
    *self = (struct transfer){
        .server = server_of(node),
        .handlers = handlers,
        .cursors.pool = node->pool,
        .retry = {.node = node,
                  .timer = {.fire = send_request, .context = self},
                  .limit = (unsigned)value_whole(node->settings, "network.tries")},
        .from = NODE_NONE,
        .request.app = app,
    };
    link_open(node->link, &requests, self);
    link_open(node->link, &replies, self);
    return self;
}

void transfer_begin(struct transfer *transfer, node_id holder, bool frees)
{
    REQUIRE(transfer->from == NODE_NONE);
    if (!map_get(&transfer->cursors, holder))
        map_put(&transfer->cursors, holder, NEW(transfer->cursors.pool, uint64_t));
    transfer->cursor = map_get(&transfer->cursors, holder);
    transfer->from = holder;
    transfer->request.frees = frees;
    transfer->request.last = transfer->answered = false;
    send_request(transfer);
}

void transfer_discover(const struct transfer *transfer)
{
    const struct node *node = transfer->server.node;
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, node->id);
    link_send(node->link, PORT_MULE_REQUEST, NODE_BROADCAST, packet_bytes(&packet));
}
