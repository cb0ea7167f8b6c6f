/* A memory's image in flash: a log with a record for each copy that is stored, and for each that is
 * released. When most of the log is out of date, it is written afresh. For memory.c. */
#pragma once

#include "node/memory/memory.h"

/* Initialise it as `{platform}`. */
struct flash_log {
    struct platform *platform;
    size_t size, live; /* in bytes: all the records, and those of the copies that are held */
};

void flash_log_store(struct flash_log *log, const struct copy *copy);

/* `oldest` begins the copies that remain. */
void flash_log_release(struct flash_log *log, const struct copy *copy, const struct copy *oldest);

/* A fault has changed the bytes of copies, which the flash now holds as they are. */
void flash_log_damage(struct flash_log *log, struct pool *pool, const struct copy *oldest);

struct flash_record {
    bool is_release;
    item_id name; /* of the copy that is released */

    /* The copy that is stored. */
    struct item item;
    uint64_t serial;
    unsigned ordinal;
};

/* Reads the records in order, from a reader of platform_flash_contents. */
bool flash_log_next(struct reader *reader, struct flash_record *record);

/* Call it once they have been read, and `oldest` begins the copies that they left. */
void flash_log_resume(struct flash_log *log, const struct copy *oldest);
