/* A public message on the air: its type, its origin, a byte of flags, its item and its query if it
 * has them, and its data. */
#pragma once

#include "node/schemes/plugin/public_node.h"

/* A message that has been checked and encoded. */
struct outgoing {
    struct packet packet;
    enum purpose purpose;
    item_id reading; /* or 0 */
    bool is_quiet;
};

/* Returns false, and notes the mistake, if the message or the moment is wrong. */
bool envelope_write(const struct motebed_node *self, const char *function,
                    const struct motebed_message *message, struct outgoing *outgoing);

/* A message that has been decoded. It points to itself, and into the bytes that it came from. */
struct incoming {
    struct motebed_message message;
    struct motebed_item item;
    struct motebed_query query;
};

/* It leaves `hops` at 0, and `target`, `previous` and `rssi_dbm` unknown. */
bool envelope_read(const struct motebed_node *self, struct bytes bytes, struct incoming *incoming);

/* The id of the message's item, or 0. */
item_id envelope_reading(struct bytes bytes);

void envelope_set_origin(struct packet *packet, node_id origin);
