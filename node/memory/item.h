/* An item is a reading, or one fragment of a coded reading. This file defines it and its encoding
 * in messages. */
#pragma once

#include "lib/wire/values.h"

struct item {
    item_id id;
    uint8_t app;           /* its index in the scenario's `apps` */
    int fragment;          /* WHOLE_COPY, or the fragment's number in its code */
    uint16_t reading_size; /* in a fragment, the size of the whole reading */
    uint32_t key;
    time_us created_at;
    struct attributes attributes; /* only those by which some query of the scenario selects */
    struct bytes data;
};

/* The approximate size of an encoded item without its data. */
enum { ITEM_HEADER_BYTES = 12 };

void put_item(struct packet *packet, const struct item *item);

/* The item's data points into the reader's input. */
struct item get_item(struct reader *reader);

/* Reads the next of the items that fill the rest of a message. Returns false at the end of the
 * message, or if the item is malformed. */
bool next_item(struct reader *reader, struct item *item);

/* The id of the item with which these bytes begin, or 0 if they are damaged. */
item_id item_id_in(struct bytes bytes);
