#include "node/memory/flash_log.h"

/* The log may be twice as long as its live records, and this much more. So rewriting it costs less
 * than the records that made it necessary. */
enum { SLACK_BYTES = 4096 };

/* A record begins with 1 more than the name that it releases, or with 0. */
static struct bytes describe(struct packet *record, const struct copy *copy)
{
    packet_start(record);
    put_varint(record, 0);
    put_varint(record, copy->serial);
    put_varint(record, copy->ordinal);
    put_item(record, &copy->item);
    return packet_bytes(record);
}

void flash_log_store(struct flash_log *log, const struct copy *copy)
{
    struct packet record;
    platform_flash_append(log->platform, describe(&record, copy));
    log->size += record.size;
    log->live += record.size;
}

void flash_log_release(struct flash_log *log, const struct copy *copy, const struct copy *oldest)
{
    struct packet record;
    log->live -= describe(&record, copy).size;
    if (log->size > 2 * log->live + SLACK_BYTES) {
        platform_flash_erase(log->platform);
        log->size = log->live = 0;
        for (; oldest; oldest = oldest->newer)
            flash_log_store(log, oldest);
        return;
    }
    packet_start(&record);
    put_varint(&record, (uint64_t)copy->name + 1);
    platform_flash_append(log->platform, packet_bytes(&record));
    log->size += record.size;
}

void flash_log_damage(struct flash_log *log, struct pool *pool, const struct copy *oldest)
{
    struct buffer contents = {.pool = pool};
    for (; oldest; oldest = oldest->newer) {
        struct packet record;
        describe(&record, oldest);
        buffer_append(&contents, record.data, record.size);
    }
    platform_flash_damage(log->platform, buffer_bytes(&contents));
    log->size = contents.size;
    buffer_release(&contents);
}

bool flash_log_next(struct reader *reader, struct flash_record *record)
{
    if (reader->rest.size == 0)
        return false;
    uint64_t first = get_varint(reader, INT64_MAX);
    *record = (struct flash_record){.is_release = first > 0, .name = (item_id)first - 1};
    if (!record->is_release) {
        record->serial = get_varint(reader, UINT64_MAX);
        record->ordinal = (unsigned)get_varint(reader, UINT32_MAX);
        record->item = get_item(reader);
    }
    return !reader->failed;
}

void flash_log_resume(struct flash_log *log, const struct copy *oldest)
{
    log->size = platform_flash_contents(log->platform).size;
    for (struct packet record; oldest; oldest = oldest->newer)
        log->live += describe(&record, oldest).size;
}
