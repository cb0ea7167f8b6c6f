#include "node/net/unicast.h"

#include "lib/base/queue.h"
#include "node/net/recent.h"
#include "node/net/retry.h"

enum {
    /* A successful send does not wake the node, which saves a turn on every hop. So the queues are
     * polled at this interval while messages wait. */
    POLL_US = 3000,
    POLLS_PER_CHECK = 4,
    HOP_US = 10000,    /* a generous time for one hop, on a radio that is always on */
    FIRST_BACKOFF = 3, /* these three are counted in hops */
    LONGEST_BACKOFF = 48,
    LONGEST_GAP = 16,
    USUAL_TRANSMISSIONS = 2, /* a frame that needed more has probably collided */
    CONGESTED_TRIES = 4,     /* times `network.tries` */
    LONG_QUEUE = 32,         /* messages */
    REMEMBERED_MESSAGES = 256,
};

/* A header has a byte with this flag and the sender's restarts, and then a sequence number. */
enum { IS_RETRY = 1, RESTARTS_SHIFT = 1 };

struct unicast_port {
    struct port link_port;
    struct unicast *unicast;
    const struct port *port;
    void *context;
};

struct queued_message {
    struct queue_entry entry;
    const struct unicast_port *open;
    size_t size;
    uint8_t bytes[]; /* the header and the body */
};

/* The messages for one neighbour. At any time it is ready, in flight, or backing off. */
struct neighbour_queue {
    struct queue_entry entry; /* in `ready` */
    struct unicast *unicast;
    node_id to;
    struct queue messages;
    struct retry retry;  /* counts the failures since the last acknowledgement */
    unsigned unanswered; /* those of them that suggest a death */
    time_us failed_at;
    bool was_congested; /* not all did, or the node had slowed down before the first */
};

struct unicast {
    struct node *node;
    struct map ports;  /* by number */
    struct map queues; /* by neighbour */
    struct queue ready;
    size_t waiting, in_flight; /* messages */
    unsigned tries;
    size_t buffer_limit;
    time_us hop;
    time_us gap, silent_until; /* the pause after each burst, which grows with failures */
    struct timer timer;
    uint16_t sequence;
    struct recent received; /* by sender, its restarts and sequence number */
};

static struct queued_message *copy_message(const struct unicast_port *open, struct bytes bytes)
{
    struct queued_message *message =
        pool_array(open->unicast->node->pool, 1, sizeof *message + bytes.size);
    message->open = open;
    message->size = bytes.size;
    memcpy(message->bytes, bytes.data, bytes.size);
    return message;
}

/* A neighbour that has not answered gets a single message. */
static void send_burst(struct unicast *unicast, struct neighbour_queue *queue)
{
    struct link *link = unicast->node->link;
    size_t burst = queue->retry.tries > 0 ? 1 : link_burst(link);
    for (; unicast->in_flight < burst && queue->messages.count > 0; unicast->in_flight++) {
        struct queued_message *message = queue_take(&queue->messages);
        unicast->waiting--;
        link_send(link, message->open->port->number, queue->to,
                  (struct bytes){message->bytes, message->size});
        pool_free(message);
    }
}

static void send_next(void *context)
{
    struct unicast *unicast = context;
    const struct node *node = unicast->node;
    time_us pause = unicast->silent_until - node_now(node);
    if (unicast->in_flight == 0 && unicast->ready.count > 0 && pause <= 0)
        send_burst(unicast, queue_take(&unicast->ready));
    if (unicast->waiting > 0 && (unicast->in_flight > 0 || unicast->ready.count > 0))
        platform_start_timer(node->platform, &unicast->timer,
                             MAX(pause, POLL_US + node->check_period / POLLS_PER_CHECK));
}

static void end_backoff(void *context)
{
    struct neighbour_queue *queue = context;
    queue_append(&queue->unicast->ready, &queue->entry);
    send_next(queue->unicast);
}

static struct neighbour_queue *queue_for(struct unicast *unicast, node_id to)
{
    struct neighbour_queue *queue = map_get(&unicast->queues, to);
    if (queue)
        return queue;
    queue = NEW(unicast->node->pool, struct neighbour_queue);
    *queue = (struct neighbour_queue){.unicast = unicast,
                                      .to = to,
                                      .retry = {.node = unicast->node,
                                                .timer = {.fire = end_backoff, .context = queue},
                                                .limit = CONGESTED_TRIES * unicast->tries,
                                                .longest_wait = LONGEST_BACKOFF * unicast->hop}};
    map_put(&unicast->queues, to, queue);
    queue_append(&unicast->ready, &queue->entry);
    return queue;
}

bool unicast_send(struct unicast *unicast, uint8_t port, node_id to, struct bytes body)
{
    REQUIRE(to != NODE_BROADCAST);
    const struct unicast_port *open = map_get(&unicast->ports, port);
    REQUIRE(open);
    if (open->port->expendable && unicast->waiting >= LONG_QUEUE) {
        record_count(unicast->node->platform, "net.shed", 1);
        return false;
    }
    if (unicast->waiting >= unicast->buffer_limit) {
        record_count(unicast->node->platform, "net.overflow", 1);
        return false;
    }
    struct packet packet;
    packet_start(&packet);
    put_u8(&packet, (uint8_t)(unicast->node->restarts << RESTARTS_SHIFT));
    put_u16(&packet, ++unicast->sequence);
    put_bytes(&packet, body);
    queue_append(&queue_for(unicast, to)->messages,
                 &copy_message(open, packet_bytes(&packet))->entry);
    unicast->waiting++;
    if (!unicast->timer.running)
        send_next(unicast);
    return true;
}

bool unicast_has_room(const struct unicast *unicast)
{
    return unicast->waiting + unicast->in_flight < link_burst(unicast->node->link);
}

bool unicast_is_congested(const struct unicast *unicast)
{
    return unicast->waiting >= (unicast->gap > 0 ? 1 : LONG_QUEUE);
}

static void start_gap(struct unicast *unicast, time_us gap)
{
    const struct node *node = unicast->node;
    unicast->gap = gap < POLL_US ? 0 : MIN(gap, LONGEST_GAP * unicast->hop);
    if (unicast->gap > 0)
        unicast->silent_until = node_now(node) + random_time(node->backoff_random, unicast->gap);
}

static void widen_gap(struct unicast *unicast)
{
    start_gap(unicast, MAX(2 * unicast->gap, unicast->hop));
}

static void note_success(struct unicast *unicast, const struct receipt *receipt)
{
    struct neighbour_queue *queue = map_get(&unicast->queues, receipt->to);
    queue->retry.tries = queue->unanswered = 0;
    if (receipt->transmissions > USUAL_TRANSMISSIONS)
        widen_gap(unicast);
    else
        start_gap(unicast, unicast->gap - unicast->gap / 4);
    if (--unicast->in_flight > 0)
        return;
    if (queue->messages.count > 0)
        queue_append(&unicast->ready, &queue->entry);
    else
        pool_free(map_remove(&unicast->queues, receipt->to));
}

static struct bytes without_header(struct bytes message)
{
    return (struct bytes){message.data + UNICAST_HEADER, message.size - UNICAST_HEADER};
}

static void on_sent(void *context, const struct receipt *receipt)
{
    const struct unicast_port *open = context;
    note_success(open->unicast, receipt);
    if (open->port->sent)
        open->port->sent(open->context,
                         &(struct receipt){receipt->to, receipt->outcome, receipt->transmissions,
                                           without_header(receipt->body)});
}

static void on_overheard(void *context, node_id to, struct bytes body)
{
    const struct unicast_port *open = context;
    if (open->port->overheard && body.size >= UNICAST_HEADER)
        open->port->overheard(open->context, to, without_header(body));
}

static void give_up(struct neighbour_queue *queue, struct receipt receipt)
{
    struct unicast *unicast = queue->unicast;
    map_remove(&unicast->queues, queue->to);
    unicast->waiting -= queue->messages.count;
    record_count(unicast->node->platform, "net.failed_hops", (int64_t)queue->messages.count);
    for (struct queued_message *message; (message = queue_take(&queue->messages));) {
        receipt.body = without_header((struct bytes){message->bytes, message->size});
        if (message->open->port->failed)
            message->open->port->failed(message->open->context, &receipt);
        pool_free(message);
    }
    pool_free(queue);
}

/* A burst has ended with a failure. */
static void back_off(struct neighbour_queue *queue, const struct receipt *receipt)
{
    struct unicast *unicast = queue->unicast;
    const struct node *node = unicast->node;
    if (link_heard_at(node->link, queue->to) >= queue->failed_at)
        queue->unanswered = 0;
    queue->unanswered = receipt->outcome == OUTCOME_NO_ACK ? queue->unanswered + 1 : 0;
    queue->failed_at = node_now(node);
    queue->was_congested = queue->unanswered <= queue->retry.tries ||
                           (queue->retry.tries == 0 ? unicast->gap > 0 : queue->was_congested);
    widen_gap(unicast);
    if (queue->unanswered >= (queue->was_congested ? 2 : 1) * unicast->tries ||
        retry_is_spent(&queue->retry))
        give_up(queue, *receipt);
    else
        retry_wait(&queue->retry, FIRST_BACKOFF * unicast->hop);
}

static void on_failed(void *context, const struct receipt *receipt)
{
    const struct unicast_port *open = context;
    struct unicast *unicast = open->unicast;
    struct neighbour_queue *queue = map_get(&unicast->queues, receipt->to);
    struct queued_message *message = copy_message(open, receipt->body);
    message->bytes[0] |= IS_RETRY;
    queue_prepend(&queue->messages, &message->entry);
    unicast->waiting++;
    if (--unicast->in_flight == 0)
        back_off(queue, receipt);
    send_next(unicast);
}

static void on_received(void *context, const struct delivery *delivery)
{
    const struct unicast_port *open = context;
    struct unicast *unicast = open->unicast;
    struct reader reader = {.rest = delivery->body};
    uint64_t first = get_u8(&reader);
    bool is_retry = first & IS_RETRY;
    uint64_t restarts = first >> RESTARTS_SHIFT;
    uint64_t message_id = restarts << 32 | (uint32_t)delivery->from << 16 | get_u16(&reader);
    if (reader.failed)
        return;
    if (!recent_add(&unicast->received, message_id) && is_retry)
        return;
    open->port->received(
        open->context, &(struct delivery){delivery->from, false, reader.rest, delivery->rssi_dbm});
}

void unicast_be_patient(struct unicast *unicast)
{
    unicast->tries *= 2;
}

void unicast_open(struct unicast *unicast, const struct port *port, void *context)
{
    REQUIRE(port->received && !port->quiet);
    struct unicast_port *open = NEW(unicast->node->pool, struct unicast_port);
    *open = (struct unicast_port){
        .link_port = {.number = port->number,
                      .purpose = port->purpose,
                      .received = on_received,
                      .failed = on_failed,
                      .sent = on_sent,
                      .overheard = on_overheard,
                      .quiet_sent = !port->sent},
        .unicast = unicast,
        .port = port,
        .context = context,
    };
    map_put(&unicast->ports, port->number, open);
    link_open(unicast->node->link, &open->link_port, open);
}

struct unicast *unicast_of(struct node *node)
{
    if (!node->unicast) {
        node->unicast = NEW(node->pool, struct unicast);
        *node->unicast = (struct unicast){
            .node = node,
            .tries = (unsigned)value_whole(node->settings, "network.tries"),
            .buffer_limit = (size_t)value_whole(node->settings, "network.buffer"),
            .ports.pool = node->pool,
            .queues.pool = node->pool,
            .hop = mac_wait(node, HOP_US, 1),
            .timer = {.fire = send_next, .context = node->unicast},
            .received = {.seen.pool = node->pool, .capacity = REMEMBERED_MESSAGES},
        };
    }
    return node->unicast;
}
