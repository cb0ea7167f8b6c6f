/* One-hop messages to and from neighbours, dispatched by port.
 *
 * A message that does not fit in a frame is sent in pieces (pieces.h), a burst at a time, so that
 * it cannot overrun the radio's queue. It fails as a whole if one piece does, and shorter messages
 * may overtake it.
 */
#pragma once

#include "lib/base/pool.h"
#include "lib/wire/packet.h"
#include "node/net/ports.h"
#include "node/platform/platform.h"

/* The longest message that takes a single frame. */
#define ONE_FRAME (PAYLOAD_LIMIT - 1)

/* A message that has been received. Its body is valid only until the handler returns. */
struct delivery {
    node_id from;
    bool broadcast;
    struct bytes body;
    int rssi_dbm; /* of its last frame, or RSSI_UNKNOWN */
};

/* The outcome of sending a message. Its body, too, is valid only until the handler returns. */
struct receipt {
    node_id to;
    enum outcome outcome;   /* after OUTCOME_NO_ACK the message may have arrived all the same */
    unsigned transmissions; /* of its last frame */
    struct bytes body;
};

/* Every handler is optional, and a node is woken only for those that it has. */
struct port {
    uint8_t number;
    enum purpose purpose;
    void (*received)(void *context, const struct delivery *delivery);
    void (*failed)(void *context, const struct receipt *receipt);
    void (*sent)(void *context, const struct receipt *receipt);
    /* A message of one frame for another node. It comes only to a scheme with TRAIT_OVERHEARS. */
    void (*overheard)(void *context, node_id to, struct bytes body);
    bool quiet;      /* `received` is a quiet handler (platform.h) */
    bool expendable; /* for unicast.h: its messages are upkeep that a later round makes up for */
    bool one_way;    /* its broadcasts are of use even from a node that cannot hear this one */
    bool quiet_sent; /* `sent` is a quiet handler */
};

struct link;

/* Up to `long_message_limit` messages that are longer than a frame wait at a time. Any more fail
 * with OUTCOME_QUEUE_FULL, as a frame would in the radio's queue, and are counted in net.overflow.
 * `burst` is how many frames for one neighbour are worth handing to the MAC together.
 */
struct link *link_create(struct pool *pool, struct platform *platform, node_id self,
                         size_t long_message_limit, size_t burst);
size_t link_burst(const struct link *link);

/* When a neighbour last showed that it lives, by any frame or an acknowledgement; or -1. */
time_us link_heard_at(const struct link *link, node_id neighbour);

/* The mean strength of those of its frames that have been heard lately, or NaN. */
double link_rssi_dbm(const struct link *link, node_id neighbour);

/* The standard deviation of the strength among its frames. */
double link_fading_db(const struct link *link, node_id neighbour);

/* The share of the recent transmissions to it that were acknowledged, or NaN. */
double link_acknowledged_share(const struct link *link, node_id neighbour);

struct last_hop {
    node_id from;
    int rssi_dbm;
};

/* The frame whose handler is running. At other times it is from NODE_NONE. */
struct last_hop link_last_hop(const struct link *link);

/* Sets the quiet handler that is told of each such sign of life. There is only one. */
void link_listen(struct link *link, void (*heard)(void *context, node_id neighbour), void *context);

/* From now on a broadcast is ignored if this quiet handler says that the link to its sender is not
 * usable, unless its port is `one_way`. */
void link_screen(struct link *link, bool (*is_usable)(void *context, node_id neighbour),
                 void *context);

/* The port must outlive the link. */
void link_open(struct link *link, const struct port *port, void *context);

/* Sends on an open port, to a neighbour or to NODE_BROADCAST. No handler runs before it returns. */
void link_send(struct link *link, uint8_t port, node_id to, struct bytes body);
