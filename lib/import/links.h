/* Reads directed links with their delivery ratios, from a list, a measured K7 trace or
 * a topology of RIOT. */
#pragma once

#include "lib/import/import.h"

/* From the time `at`, the link delivers this ratio of its frames. */
struct link_row {
    time_us at;
    const char *from, *to; /* as the file names them */
    double ratio;
    struct origin origin;
    double gain_db; /* in place of `ratio`, if gains.h has read it */
};

/* The headings of a link's ends, in any table of links. */
#define SENDER_COLUMN .name = "src", .aliases = "source|from|sender|tx"
#define RECEIVER_COLUMN .name = "dst", .aliases = "dest|destination|to|receiver|target|rx"

struct noise_row {
    const char *node;
    double dbm;
    struct origin origin;
};

struct link_rows {
    struct link_row *rows;
    size_t count;
    struct noise_row *noises; /* only a file of gains has these */
    size_t noise_count;
};

enum { EVERY_CHANNEL = -1, CHANNEL_LIMIT = 255 };

/* The settings are the `radio` section. A K7 trace begins with a line of JSON, and channels.h says
 * what becomes of its rows. There is at least one link. */
bool links_read(const struct import *import, struct link_rows *links, struct error *error);
