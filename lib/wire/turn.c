#include "lib/wire/turn.h"

#include "lib/base/error.h"
#include "lib/base/hash.h"

#include <string.h>

struct shape {
    const char *letters;
    size_t count;
};

#define SHAPE(letters)                                                                             \
    {                                                                                              \
        letters, sizeof(letters) - 1                                                               \
    }

static const struct shape shapes[ENTRY_KIND_COUNT] = {
    [EVENT_BOOT] = SHAPE("wwwwwww"),    [EVENT_TIMER] = SHAPE("w"),
    [EVENT_FRAME] = SHAPE("wwww"),      [EVENT_OUTCOME] = SHAPE("wwwww"),
    [EVENT_ANSWER] = SHAPE("ww"),       [EVENT_CORRUPT] = SHAPE("wn"),
    [EVENT_AUDIT] = SHAPE("w"),         [ACTION_WAKE] = SHAPE("w"),
    [ACTION_LISTEN] = SHAPE("w"),       [ACTION_SEND] = SHAPE("www"),
    [ACTION_MOVE] = SHAPE("nnnn"),      [ACTION_ASK] = SHAPE(""),
    [RECORD_SENSED] = SHAPE("www"),     [RECORD_STORED] = SHAPE("wwwwww"),
    [RECORD_RELEASED] = SHAPE("w"),     [RECORD_COUNT] = SHAPE("w"),
    [RECORD_DAMAGED] = SHAPE("ww"),     [RECORD_HOME] = SHAPE("wwnn"),
    [RECORD_REQUEST] = SHAPE("wwwww"),  [RECORD_RETRIEVED] = SHAPE("ww"),
    [RECORD_OBSERVED] = SHAPE("wn"),    [RECORD_ADDRESS] = SHAPE("w"),
    [RECORD_AUDIT] = SHAPE("ww"),       [RECORD_CODEWORD] = SHAPE("www"),
    [RECORD_CUSTODY] = SHAPE("ww"),     [RECORD_VALUE] = SHAPE("wnnn"),
    [RECORD_FILTER] = SHAPE("wwnnnnn"), [RECORD_FLASH] = SHAPE("wwww"),
    [RECORD_WALK_ENDED] = SHAPE("nn"),  [RECORD_ITEM_USED] = SHAPE("wwwww"),
    [RECORD_SYMBOL] = SHAPE("wwww"),    [RECORD_MISTAKE] = SHAPE("w"),
    [EVENT_ENERGY] = SHAPE("wn"),       [EVENT_FINISH] = SHAPE("w"),
};

/* In a list, each entry is this header, the fields that its kind has, and its data. */
struct entry_header {
    uint32_t kind;
    uint32_t data_size;
};

const char *entry_shape(enum entry_kind kind)
{
    REQUIRE(kind < ENTRY_KIND_COUNT);
    return shapes[kind].letters;
}

void entries_add(struct buffer *list, const struct entry *entry)
{
    struct entry_header header = {entry->kind, (uint32_t)entry->data.size};
    size_t fields_size = shapes[entry->kind].count * sizeof(union scalar);
    uint8_t *place = buffer_extend(list, sizeof header + fields_size + header.data_size);
    memcpy(place, &header, sizeof header);
    memcpy(place + sizeof header, entry->fields, fields_size);
    if (header.data_size > 0)
        memcpy(place + sizeof header + fields_size, entry->data.data, header.data_size);
}

bool entries_next(const struct buffer *list, size_t *cursor, struct entry *entry)
{
    if (*cursor >= list->size)
        return false;
    const uint8_t *place = list->data + *cursor;
    struct entry_header header;
    memcpy(&header, place, sizeof header);
    size_t fields_size = shapes[header.kind].count * sizeof(union scalar);

    entry->kind = (enum entry_kind)header.kind;
    memcpy(entry->fields, place + sizeof header, fields_size);
    entry->data = (struct bytes){place + sizeof header + fields_size, header.data_size};
    *cursor += sizeof header + fields_size + header.data_size;
    return true;
}

uint64_t entry_hash(const struct entry *entry, uint64_t hash)
{
    for (size_t i = 0; i < shapes[entry->kind].count; i++)
        hash = hash_more(hash, (uint64_t)entry->fields[i].whole);
    return hash_bytes(entry->data, hash);
}

uint32_t data_checksum(struct bytes data)
{
    return (uint32_t)hash_bytes(data, 0);
}

uint32_t audit_term(item_id item, uint32_t checksum)
{
    return (uint32_t)hash_more((uint64_t)item, checksum);
}
