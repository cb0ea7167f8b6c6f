/* A reading, or one fragment of a coded reading, and its form on the air. */
#pragma once

#include "lib/wire/packet.h"

struct item {
    item_id id;
    uint8_t app;  /* its place in the scenario's `apps` */
    int fragment; /* WHOLE_COPY, or the fragment's number in its code */
    uint32_t key;
    time_us created_at;
    struct bytes data;
};

/* About 15 bytes, and the data. */
void put_item(struct packet *packet, const struct item *item);

/* The item's data points into the reader's input. */
struct item get_item(struct reader *reader);
