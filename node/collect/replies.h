/* A reply to a query is a header, followed by items up to the end of the message. */
#pragma once

#include "node/collect/query.h"

/* The return path of replies: a function that sends one towards its collector, where it must be
 * passed to collector_receive. */
struct reply_path {
    void (*send)(void *context, const struct query *query, struct bytes reply);
    void *context;
    bool via_decoder; /* it takes replies to a node that decodes them, as a query's `via` does */
};

/* This many bytes of items fill a frame, together with the headers. GPSR's header is longer in
 * perimeter mode, and the reply then takes two frames. */
enum { REPLY_ITEM_BYTES = 84 };

/* The flags of a reply. One to a plain query need have none. */
enum {
    REPLY_NUMBERED = 1,    /* it is one of its holder's replies, for the collector to tick off */
    REPLY_FOR_DECODER = 2, /* its query is reliable, so the decoder must number what it sends on */
    REPLY_CLOSES = 4,      /* the query has come to the end of its way */

    /* These go with REPLY_CLOSES. */
    REPLY_IN_DOUBT = 8,    /* the readings may have been stored elsewhere */
    REPLY_LOST_ITEMS = 16, /* the holder's memory has refused or dropped some */
    REPLY_ANSWERED = 32,   /* other replies are on their way, or have come */
};

struct reply_header {
    int64_t request;
    uint16_t part;
    unsigned flags;

    /* With REPLY_NUMBERED. */
    node_id holder;
    uint32_t number, total;

    /* With REPLY_CLOSES: as in the query. */
    uint8_t round, branch, last_branch;
};

/* The header of a reply to this query, without its number. */
struct reply_header reply_header_for(const struct query *query, unsigned flags);

void put_reply_header(struct packet *packet, const struct reply_header *header);
struct reply_header get_reply_header(struct reader *reader);

/* Tells the collector that the query has come to the end of its way, with a reply that has no
 * items. `flags` are added to REPLY_CLOSES, as is what the query has found on its way. */
void reply_close(const struct query *query, struct reply_path reply_path, unsigned flags);
