#include "node/net/link.h"

#include "lib/base/error.h"
#include "node/net/moving_mean.h"
#include "node/net/pieces.h"
#include "node/platform/records.h"

#include <math.h>

enum { RSSI_MEMORY = 16, ACK_MEMORY = 16, SWING_MEMORY = 128, SWING_SAMPLES = 4 }; /* frames */

struct open_port {
    const struct port *port;
    void *context;
};

/* What is known of a node that has been heard. */
struct contact {
    time_us heard_at;
    struct moving_mean rssi;
    struct moving_mean swing;        /* how far a frame's RSSI is from that mean */
    struct moving_mean acknowledged; /* 1 or 0 for each transmission to it */
};

struct link {
    struct pool *pool;
    struct platform *platform;
    node_id self;
    struct last_hop last_hop;
    struct open_port *ports;
    size_t port_count;
    struct piece_queue long_messages;
    size_t long_message_limit, burst;
    size_t pieces_in_flight;
    enum outcome piece_outcome; /* of the first piece that failed, or OUTCOME_SENT */
    struct piece_queue refused; /* for a full queue; their senders are told in the next turn */
    struct timer refusal_timer;
    struct assembly assembly;
    struct map contacts;      /* by neighbour */
    struct moving_mean swing; /* of all contacts */
    void (*heard)(void *context, node_id neighbour);
    void *heard_context;
    bool (*is_usable)(void *context, node_id neighbour);
    void *screen_context;
};

static struct open_port find_port(const struct link *link, uint8_t number)
{
    for (size_t i = 0; i < link->port_count; i++)
        if (link->ports[i].port->number == number)
            return link->ports[i];
    return (struct open_port){0};
}

static bool is_piece(uint8_t port)
{
    return port == PORT_PIECE || port == PORT_LAST_PIECE;
}

static struct bytes body_of(struct bytes payload)
{
    return (struct bytes){payload.data + 1, payload.size - 1};
}

static void deliver(const struct link *link, node_id from, node_id to, int rssi_dbm,
                    struct bytes payload)
{
    struct open_port open = find_port(link, payload.data[0]);
    if (open.port && link->is_usable && to == NODE_BROADCAST && !open.port->one_way &&
        !link->is_usable(link->screen_context, from))
        return;
    if (open.port && open.port->received)
        open.port->received(open.context, &(struct delivery){from, to == NODE_BROADCAST,
                                                             body_of(payload), rssi_dbm});
}

static struct contact *contact_of(struct link *link, node_id neighbour)
{
    struct contact *contact = map_get(&link->contacts, neighbour);
    if (!contact) {
        contact = NEW(link->pool, struct contact);
        contact->heard_at = -1;
        map_put(&link->contacts, neighbour, contact);
    }
    return contact;
}

static void note_heard(struct link *link, node_id neighbour, int rssi_dbm)
{
    struct contact *contact = contact_of(link, neighbour);
    contact->heard_at = platform_now(link->platform);
    if (rssi_dbm != RSSI_UNKNOWN) {
        if (contact->rssi.samples > 0) {
            double swing = fabs(rssi_dbm - (double)contact->rssi.mean);
            moving_mean_add(&contact->swing, swing, SWING_MEMORY);
            moving_mean_add(&link->swing, swing, SWING_MEMORY);
        }
        moving_mean_add(&contact->rssi, rssi_dbm, RSSI_MEMORY);
    }
    if (link->heard)
        link->heard(link->heard_context, neighbour);
}

static void take_frame(struct link *link, node_id from, node_id to, int rssi_dbm,
                       struct bytes payload)
{
    note_heard(link, from, rssi_dbm);
    if (!is_piece(payload.data[0])) {
        deliver(link, from, to, rssi_dbm, payload);
        return;
    }
    struct buffer whole;
    if (assembly_add(&link->assembly, from, payload, &whole)) {
        deliver(link, from, to, rssi_dbm, buffer_bytes(&whole));
        buffer_release(&whole);
    }
}

static void on_frame(void *context, node_id from, node_id to, int rssi_dbm, struct bytes payload)
{
    struct link *link = context;
    link->last_hop = (struct last_hop){from, rssi_dbm};
    if (to == link->self || to == NODE_BROADCAST) {
        take_frame(link, from, to, rssi_dbm, payload);
    } else {
        struct open_port open = find_port(link, payload.data[0]);
        if (open.port && open.port->overheard)
            open.port->overheard(open.context, to, body_of(payload));
    }
    link->last_hop = (struct last_hop){NODE_NONE, RSSI_UNKNOWN};
}

struct last_hop link_last_hop(const struct link *link)
{
    return link->last_hop;
}

static void report(const struct link *link, node_id to, struct bytes payload, enum outcome outcome,
                   unsigned transmissions)
{
    struct open_port open = find_port(link, payload.data[0]);
    REQUIRE(open.port);
    void (*handler)(void *, const struct receipt *) =
        outcome == OUTCOME_SENT ? open.port->sent : open.port->failed;
    if (handler)
        handler(open.context, &(struct receipt){.to = to,
                                                .outcome = outcome,
                                                .transmissions = transmissions,
                                                .body = body_of(payload)});
}

static void send_next_pieces(struct link *link)
{
    const struct long_message *message = queue_first(&link->long_messages.messages);
    size_t burst = message->to == NODE_BROADCAST ? 1 : link->burst;
    link->piece_outcome = OUTCOME_SENT;
    for (; link->pieces_in_flight < burst && !piece_queue_is_cut(&link->long_messages);
         link->pieces_in_flight++) {
        struct packet piece;
        piece_queue_cut(&link->long_messages, &piece);
        platform_transmit(link->platform, message->to, packet_bytes(&piece), message->purpose,
                          REPORT_FAILURE | REPORT_SUCCESS);
    }
}

static void on_piece_outcome(struct link *link, enum outcome outcome, unsigned transmissions)
{
    if (link->piece_outcome == OUTCOME_SENT)
        link->piece_outcome = outcome;
    if (--link->pieces_in_flight > 0)
        return;
    outcome = link->piece_outcome;
    if (outcome == OUTCOME_SENT && !piece_queue_is_cut(&link->long_messages)) {
        send_next_pieces(link);
        return;
    }
    struct long_message *done = piece_queue_take(&link->long_messages);
    if (link->long_messages.messages.count > 0)
        send_next_pieces(link);
    report(link, done->to, (struct bytes){done->payload, done->size}, outcome, transmissions);
    pool_free(done);
}

static void on_outcome(void *context, node_id to, struct bytes payload, enum outcome outcome,
                       unsigned transmissions)
{
    struct link *link = context;
    if (outcome == OUTCOME_SENT && to != NODE_BROADCAST)
        note_heard(link, to, RSSI_UNKNOWN);
    for (unsigned i = 1; to != NODE_BROADCAST && i <= transmissions; i++)
        moving_mean_add(&contact_of(link, to)->acknowledged,
                        outcome == OUTCOME_SENT && i == transmissions, ACK_MEMORY);
    if (is_piece(payload.data[0]))
        on_piece_outcome(link, outcome, transmissions);
    else
        report(link, to, payload, outcome, transmissions);
}

static void report_refusals(void *context)
{
    struct link *link = context;
    for (size_t count = link->refused.messages.count; count > 0; count--) {
        struct long_message *message = piece_queue_take(&link->refused);
        report(link, message->to, (struct bytes){message->payload, message->size},
               OUTCOME_QUEUE_FULL, 0);
        pool_free(message);
    }
}

struct link *link_create(struct pool *pool, struct platform *platform, node_id self,
                         size_t long_message_limit, size_t burst)
{
    struct link *link = NEW(pool, struct link);
    *link = (struct link){.pool = pool,
                          .platform = platform,
                          .self = self,
                          .last_hop.from = NODE_NONE,
                          .long_message_limit = long_message_limit,
                          .burst = burst,
                          .contacts.pool = pool,
                          .refusal_timer = {.fire = report_refusals, .context = link},
                          .assembly.senders.pool = pool};
    platform_attach_radio(
        platform,
        (struct radio_handlers){.context = link, .received = on_frame, .finished = on_outcome});
    platform_wake_on_port(platform, PORT_LAST_PIECE, true);
    return link;
}

size_t link_burst(const struct link *link)
{
    return link->burst;
}

time_us link_heard_at(const struct link *link, node_id neighbour)
{
    const struct contact *contact = map_get(&link->contacts, neighbour);
    return contact ? contact->heard_at : -1;
}

double link_rssi_dbm(const struct link *link, node_id neighbour)
{
    const struct contact *contact = map_get(&link->contacts, neighbour);
    return contact && contact->rssi.samples > 0 ? contact->rssi.mean : NAN;
}

double link_acknowledged_share(const struct link *link, node_id neighbour)
{
    const struct contact *contact = map_get(&link->contacts, neighbour);
    return contact && contact->acknowledged.samples > 0 ? contact->acknowledged.mean : NAN;
}

/* All senders together give the better estimate, but the RSSI of one that moves swings too. So a
 * link is not taken to fade much more than its own frames show. */
double link_fading_db(const struct link *link, node_id neighbour)
{
    const struct contact *contact = map_get(&link->contacts, neighbour);
    double swing = link->swing.mean;
    if (contact && contact->swing.samples >= SWING_SAMPLES)
        swing = fmin(swing, 2 * (double)contact->swing.mean);
    return 1.25 * swing; /* as for a normal distribution */
}

void link_listen(struct link *link, void (*heard)(void *context, node_id neighbour), void *context)
{
    REQUIRE(!link->heard);
    link->heard = heard;
    link->heard_context = context;
}

void link_screen(struct link *link, bool (*is_usable)(void *context, node_id neighbour),
                 void *context)
{
    link->is_usable = is_usable;
    link->screen_context = context;
}

void link_open(struct link *link, const struct port *port, void *context)
{
    REQUIRE(!is_piece(port->number) && !find_port(link, port->number).port);
    APPEND(link->pool, link->ports, link->port_count, (struct open_port){port, context});
    platform_wake_on_port(link->platform, port->number, port->received && !port->quiet);
}

void link_send(struct link *link, uint8_t port, node_id to, struct bytes body)
{
    const struct port *open = find_port(link, port).port;
    REQUIRE(open);
    struct packet payload;
    packet_start(&payload);
    put_u8(&payload, port);
    put_bytes(&payload, body);

    if (body.size <= ONE_FRAME) {
        unsigned wanted = open->failed ? REPORT_FAILURE : 0;
        if (open->sent)
            wanted |= open->quiet_sent ? REPORT_SUCCESS_QUIETLY : REPORT_SUCCESS;
        platform_transmit(link->platform, to, packet_bytes(&payload), open->purpose, wanted);
        return;
    }
    if (link->long_messages.messages.count >= link->long_message_limit) {
        record_count(link->platform, "net.overflow", 1);
        if (open->failed) {
            piece_queue_add(&link->refused, link->pool, to, open->purpose, packet_bytes(&payload));
            platform_start_timer(link->platform, &link->refusal_timer, 1);
        }
        return;
    }
    bool idle = link->long_messages.messages.count == 0;
    piece_queue_add(&link->long_messages, link->pool, to, open->purpose, packet_bytes(&payload));
    if (idle)
        send_next_pieces(link);
}
