/* Everything that passes between the broker and a running node.
 *
 * The broker runs a node by giving it a turn, which is a list of events. The node replies with a
 * list of actions. Both are lists of entries, and an entry is a kind, a few numbers and some bytes.
 * The inline host passes the lists as they are; the process host sends them as msgpack (codec.h).
 *
 * To add a kind, give it a constant, a struct in the union below, and a shape in turn.c. The digest
 * covers the constants, so a new one comes last.
 */
#pragma once

#include "lib/base/buffer.h"

enum entry_kind {
    /* Events, from the broker to a node. The first field of each is its time. */
    EVENT_BOOT,
    EVENT_TIMER,
    EVENT_FRAME,   /* data: the payload */
    EVENT_OUTCOME, /* data: the payload that was sent */
    EVENT_ANSWER,  /* the oracle's answer to ACTION_ASK */
    EVENT_CORRUPT, /* a fault damages a share of the stored copies */
    EVENT_AUDIT,   /* asks for RECORD_AUDIT, to check the ledger against the node's memory */

    /* Actions that set the next wake-up, use the radio, move the node or ask an oracle. They happen
     * at the time of the turn. */
    ACTION_WAKE,
    ACTION_LISTEN, /* says which ports wake the node */
    ACTION_SEND,   /* data: the payload */
    ACTION_MOVE,
    ACTION_ASK, /* data: a question for the scheme's oracle, which EVENT_ANSWER answers */

    /* Actions that only go into the results. node/platform/records.h explains their fields. */
    RECORD_SENSED, /* data: the reading */
    RECORD_STORED,
    RECORD_RELEASED, /* data: the cause */
    RECORD_COUNT,    /* data: the metric's name */
    RECORD_DAMAGED,
    RECORD_HOME,
    RECORD_REQUEST,   /* data: its kind */
    RECORD_RETRIEVED, /* data: the reading */
    RECORD_OBSERVED,  /* data: the observation's name */
    RECORD_ADDRESS,
    RECORD_AUDIT,
    RECORD_CODEWORD, /* data: as it is stored */
    RECORD_CUSTODY,  /* data: a scheme's own reason. It only explains, so the digest leaves it out.
                      */
    RECORD_VALUE,    /* adds to the RECORD_SENSED before it */
    RECORD_FILTER,   /* adds to the RECORD_REQUEST before it */
    RECORD_FLASH,    /* how much of the flash is valid, if this turn counts */
    RECORD_WALK_ENDED,
    RECORD_ITEM_USED, /* data: the function that it was passed to. The digest leaves it out. */
    RECORD_SYMBOL,
    RECORD_MISTAKE, /* data: what the scheme must change, in one line or more */

    /* Later events. */
    EVENT_ENERGY, /* a reading of the battery's gauge */
    EVENT_FINISH, /* the run is over */

    ENTRY_KIND_COUNT,
};

enum { ENTRY_FIELD_LIMIT = 8 };

union scalar {
    int64_t whole;
    double number;
};

/* The valid part of a node's flash: this many bytes from the start of one of its two banks. */
struct flash_extent {
    int64_t bank, length;
};

/* All that a node is told of its earlier lives, as a mote keeps a few counters in its EEPROM. With
 * these it gives no id twice. They are 0 when it first starts. */
struct past {
    int64_t restarts;
    int64_t readings, requests, codewords; /* how many it has numbered */
};

struct entry {
    enum entry_kind kind;
    union {
        union scalar fields[ENTRY_FIELD_LIMIT];
        time_us at;
        struct {
            int64_t at;
            struct past past;
            struct flash_extent flash;
        } boot;
        struct {
            struct flash_extent extent;
            int64_t writes, bytes; /* in this turn */
        } flash;
        struct {
            int64_t item;
            double value, x, y; /* NaN for what the reading lacks */
        } value;
        struct {
            int64_t request, round;
            double least, most, x, y, size; /* NaN for what the request leaves open */
        } filter;
        struct {
            int64_t at, from, to, rssi_dbm;
        } frame;
        struct {
            int64_t at, to, outcome, transmissions, quiet;
        } outcome;
        struct {
            int64_t loud_ports; /* bit n is set if a frame for port n wakes the node at once */
        } listen;
        struct {
            int64_t to, purpose, report;
        } send;
        struct {
            double x, y, z, speed;
        } move;
        struct {
            int64_t item, app, key;
        } sensed;
        struct {
            int64_t item, ordinal, fragment, hops, bytes, checksum;
        } stored;
        struct {
            int64_t id, app, generation;
        } codeword;
        struct {
            int64_t item;
        } released;
        struct {
            int64_t item, reason; /* an enum drop_reason */
        } custody;
        struct {
            int64_t amount;
        } count;
        struct {
            int64_t at, value;
        } answer;
        struct {
            int64_t at;
            double share;
        } corrupt;
        struct {
            int64_t item, checksum;
        } damaged;
        struct {
            int64_t item, address;
            double x, y;
        } home;
        struct {
            double x, y;
        } target;
        struct {
            int64_t id, app, key, since, until; /* -1 for any application or key */
        } request;
        struct {
            int64_t item, request;
        } retrieved;
        struct {
            int64_t subject;
            double value;
        } observed;
        struct {
            int64_t item, app, key, created_at;
            int64_t checksum; /* -1 for a fragment */
        } used;
        struct {
            int64_t item, app, generation, place;
        } symbol;
        struct {
            int64_t at;
            double joules;
        } energy;
        int64_t address;
        struct {
            int64_t copies, checksum;
        } audit;
    };
    struct bytes data;
};

/* A kind's shape has one letter for each of its fields: 'w' for a whole number, 'n' for a
 * double. */
const char *entry_shape(enum entry_kind kind);

/* Copies the entry, data and all, to the end of the list. */
void entries_add(struct buffer *list, const struct entry *entry);

/* Walks a list: start `cursor` at 0. The entry's data points into the list. */
bool entries_next(const struct buffer *list, size_t *cursor, struct entry *entry);

/* Folds the entry's fields and data into a hash, such as the run's digest. */
uint64_t entry_hash(const struct entry *entry, uint64_t hash);

/* The checksum of a reading or a stored copy. */
uint32_t data_checksum(struct bytes data);

/* An audit's checksum is the sum of this over a node's copies. */
uint32_t audit_term(item_id item, uint32_t checksum);
