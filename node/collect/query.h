/* A query for stored readings, and its encoding in messages. */
#pragma once

#include "lib/base/value.h"
#include "node/memory/item.h"
#include "node/plane.h"
#include "node/platform/records.h"

struct query {
    int64_t request; /* its row in `requests` */
    uint16_t part;   /* tells the queries of one request apart; replies repeat it */
    struct place collector;
    struct selection selection;
    time_us interval; /* between the replies of one holder */
    struct place via; /* the holder that decodes fragments for the collector, if `has_via` */
    bool has_via;

    /* The rest serves reliable queries; see lookup.h. */
    bool reliable;
    bool in_doubt;               /* a node on its way thinks that the readings may lie elsewhere */
    bool answered;               /* a node on its way had matching items */
    uint8_t round;               /* from 0 */
    uint8_t branch, last_branch; /* where a round sends it to several places: which this is */
    struct bytes checklist;      /* a page (checklist.h), or nothing. It points into the message. */
};

/* A codeword mixes readings, so it passes any filter. Its collector filters what it decodes. */
bool selection_matches(const struct selection *selection, const struct item *item);

/* The earliest time at which a selected reading can have been sensed. */
time_us selection_begins(const struct selection *selection, const struct value *settings);

/* An encoded query takes about 30 bytes, and its filter and checklist. */
void put_query(struct packet *packet, const struct query *query);
struct query get_query(struct reader *reader);
