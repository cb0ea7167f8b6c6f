/* Query handling that the geographic schemes share. Their replies are routed to the collector's
 * position. */
#pragma once

#include "lib/settings/key.h"
#include "node/collect/answers.h"

/* Opens the ports for routed replies. Call it once, on every node. */
struct reply_path routed_reply_path(struct node *node);

/* Encodes a search, which is the message that passes from holder to holder: a query and its
 * tally. */
void write_search(struct packet *packet, const struct query *query, const struct tally *tally);

/* Replies with this node's matching items that the tally does not cover yet, and returns whether
 * there were any. Writes the search for the next holder to `onward`, which may be the packet that
 * `search` points into. */
bool answer_search(struct node *node, struct reply_path reply_path, struct bytes search,
                   struct packet *onward);

/* Whether readings that the query selects may have gone to another home than this node, which is
 * now the nearest to their point. It is so if a nearer neighbour has been lost. A node that has
 * none of them also cannot tell, unless it is so near to the point that it knows all who could be
 * nearer. */
bool home_is_in_doubt(struct node *node, const struct query *query, struct spot point);

/* Call this at the home node. It writes the search to `onward`, with the home's doubt. */
void note_search_at_home(struct node *node, struct spot point, struct bytes search,
                         struct packet *onward);

/* Call this where a search ends. It tells the collector, if the query is reliable. */
void close_search(struct reply_path reply_path, struct bytes search);

/* Whether a search ends at the first node that replies. It never does with `storage.coding`,
 * because one fragment cannot be decoded. */
bool first_holder_answers(const struct node *node);

/* The key `storage.retrieve`, for schemes in which several nodes hold the items of one key. */
extern const struct key retrieve_keys[];
