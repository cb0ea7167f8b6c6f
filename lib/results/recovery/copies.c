#include "lib/results/recovery/copies.h"

#include "lib/base/hash.h"
#include "lib/base/sort.h"
#include "lib/coding/erasure.h"
#include "lib/wire/turn.h"

/* Rows that are ordered by reading, with the reading's id in their last column. */
struct row_stream {
    sqlite3_stmt *row;
    bool has_row;
};

/* One corruption of one copy. */
struct damage {
    int64_t copy;
    time_us at;
    bool was_right; /* all that a database of format 1 knows; otherwise `checksum_before` tells */
    uint32_t checksum_before;
};

struct copy_reader {
    const struct history *history;
    struct pool *pool;
    struct map texts;
    struct row_stream items, copies, damages;
    bool started;

    struct erasure_settings code; /* with an `n` of 0 unless fragments may be wrong */
    struct map codes;             /* by the length of a reading */

    struct sensed_reading reading;
    struct bytes data;
    struct buffer holdings, item_damages, fragment;
};

time_us column_time(sqlite3_stmt *row, int column)
{
    return sqlite3_column_type(row, column) == SQLITE_NULL ? TIME_NEVER
                                                           : sqlite3_column_int64(row, column);
}

double column_number(sqlite3_stmt *row, int column)
{
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN
                                                           : sqlite3_column_double(row, column);
}

/* One lasting copy of each distinct text. */
static const char *column_text(const struct history *history, struct map *texts, sqlite3_stmt *row,
                               int column)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    if (!text)
        return NULL;
    uint64_t key = hash_text(text, 0);
    if (!map_get(texts, key))
        map_put(texts, key, pool_printf(history->pool, "%s", text));
    return map_get(texts, key);
}

/* Turns come after all faults, in the order of the nodes. A copy that is stored and released in one
 * turn was still held for a moment. */
static struct moment in_turn(time_us at, size_t node, bool is_release)
{
    return (struct moment){at, FIRST_TURN_ORDER + 2 * (int64_t)node + is_release};
}

bool holding_read(const struct history *history, struct map *texts, sqlite3_stmt *row,
                  struct holding *holding)
{
    size_t node = history_node(history, sqlite3_column_int64(row, 1));
    time_us lost_at = column_time(row, 3);
    int64_t fault_id = sqlite3_column_int64(row, 5);
    *holding = (struct holding){
        .row = sqlite3_column_int64(row, 0),
        .node = node,
        .sound = true,
        .from = in_turn(sqlite3_column_int64(row, 2), node, false),
        .until = fault_id ? (struct moment){lost_at, fault_id} : in_turn(lost_at, node, true),
        .cause = column_text(history, texts, row, 4),
        .fault_id = fault_id,
    };
    if (lost_at == TIME_NEVER)
        holding->until = MOMENT_NEVER;
    return node < history->node_count;
}

static bool has_struck_by(const void *corruption, const void *at)
{
    return ((const struct corruption *)corruption)->at <= *(const time_us *)at;
}

void holding_end_in_damage(const struct history *history, struct holding *holding, time_us at)
{
    size_t earlier = count_before(history->corruptions, history->corruption_count,
                                  sizeof *history->corruptions, &at, has_struck_by);
    holding->fault_id = earlier > 0 ? history->corruptions[earlier - 1].fault_id : 0;
    holding->until = (struct moment){at, holding->fault_id};
    holding->cause = "corrupt";
}

static void advance(const struct copy_reader *reader, struct row_stream *stream)
{
    stream->has_row = stream->row && database_next_row(reader->history->database, stream->row);
}

static struct row_stream open_stream(const struct copy_reader *reader, const char *sql)
{
    struct row_stream stream = {
        database_prepare(reader->history->database, &sql, reader->history->parameters), false};
    advance(reader, &stream);
    return stream;
}

/* Whether the stream's row is about the current reading. Rows about earlier ones are passed over.
 */
static bool is_current(const struct copy_reader *reader, struct row_stream *stream)
{
    for (; stream->has_row; advance(reader, stream)) {
        item_id id = sqlite3_column_int64(stream->row, sqlite3_column_count(stream->row) - 1);
        if (id >= reader->reading.id)
            return id == reader->reading.id;
    }
    return false;
}

/* A fragment is wrong only after a corruption, so in other runs none is encoded again. */
static void read_code(struct copy_reader *reader)
{
    const struct history *history = reader->history;
    const char *sql =
        "SELECT json_extract(coding, '$.code') = 'ida', json_extract(coding, '$.n'),"
        " json_extract(coding, '$.m'), modulus.value FROM"
        " (SELECT json_extract(scenario, '$.storage.coding') AS coding FROM runs WHERE id = :run)"
        " LEFT JOIN json_each(coding, '$.moduli') AS modulus";
    struct row_stream stream = open_stream(reader, sql);
    uint32_t *moduli = NULL;
    size_t count = 0;
    for (; history->corruption_count > 0 && stream.has_row; advance(reader, &stream)) {
        reader->code.kind = sqlite3_column_int(stream.row, 0) ? ERASURE_IDA : ERASURE_RRNS;
        reader->code.n = sqlite3_column_int(stream.row, 1);
        reader->code.m = sqlite3_column_int(stream.row, 2);
        if (sqlite3_column_type(stream.row, 3) != SQLITE_NULL)
            APPEND(reader->pool, moduli, count, (uint32_t)sqlite3_column_int64(stream.row, 3));
    }
    reader->code.moduli = count == (size_t)reader->code.m ? moduli : NULL;
    sqlite3_finalize(stream.row);
}

/* The checksum of the right bytes of a copy or fragment of the current reading. Where no fragment
 * can be wrong, that is the checksum that it has. */
static uint32_t right_checksum(struct copy_reader *reader, const struct holding *holding)
{
    if (holding->fragment == WHOLE_COPY)
        return data_checksum(reader->data);
    const struct erasure_code *code = map_get(&reader->codes, reader->data.size);
    if (!code && reader->code.n > 0) {
        struct error ignored;
        reader->code.reading_bytes = reader->data.size;
        code = erasure_create(reader->pool, reader->code, &ignored);
        if (code)
            map_put(&reader->codes, reader->data.size, (void *)code);
    }
    if (!code || holding->fragment >= code->settings.m)
        return holding->checksum;
    reader->fragment.size = 0;
    erasure_encode(code, reader->data.data, holding->fragment,
                   buffer_extend(&reader->fragment, code->fragment_bytes));
    return data_checksum(buffer_bytes(&reader->fragment));
}

static void read_damages(struct copy_reader *reader)
{
    reader->item_damages.size = 0;
    for (; is_current(reader, &reader->damages); advance(reader, &reader->damages)) {
        sqlite3_stmt *row = reader->damages.row;
        struct damage damage = {.copy = sqlite3_column_int64(row, 0),
                                .at = sqlite3_column_int64(row, 1),
                                .was_right = sqlite3_column_type(row, 2) == SQLITE_NULL,
                                .checksum_before = (uint32_t)sqlite3_column_int64(row, 2)};
        buffer_append(&reader->item_damages, &damage, sizeof damage);
    }
}

/* Each corruption ends one holding of the copy, and begins the next. */
static void add_copy(struct copy_reader *reader, struct holding copy)
{
    uint32_t right = right_checksum(reader, &copy);
    const struct damage *damages = (const void *)reader->item_damages.data;
    for (size_t i = 0; i < reader->item_damages.size / sizeof *damages; i++) {
        if (damages[i].copy != copy.row)
            continue;
        struct holding before = copy;
        before.checksum = damages[i].was_right ? right : damages[i].checksum_before;
        before.sound = before.checksum == right;
        holding_end_in_damage(reader->history, &before, damages[i].at);
        buffer_append(&reader->holdings, &before, sizeof before);
        copy.from = before.until;
    }
    copy.sound = copy.checksum == right;
    buffer_append(&reader->holdings, &copy, sizeof copy);
}

static void read_copies(struct copy_reader *reader)
{
    enum { FRAGMENT = HOLDING_COLUMN_COUNT, CHECKSUM, ORDINAL };
    reader->holdings.size = 0;
    for (; is_current(reader, &reader->copies); advance(reader, &reader->copies)) {
        sqlite3_stmt *row = reader->copies.row;
        struct holding copy;
        if (!holding_read(reader->history, &reader->texts, row, &copy))
            continue;
        copy.fragment = sqlite3_column_type(row, FRAGMENT) == SQLITE_NULL
                            ? WHOLE_COPY
                            : (int)((uint64_t)sqlite3_column_int64(row, FRAGMENT) % CODEWORD);
        copy.checksum = (uint32_t)sqlite3_column_int64(row, CHECKSUM);
        copy.collected = sqlite3_column_int64(row, ORDINAL) == 0;
        add_copy(reader, copy);
    }
}

bool copy_reader_next(struct copy_reader *reader, struct group *group, struct bytes *data)
{
    enum { APP, KEY, SOURCE, CREATED, DATA, NEEDED, VALUE, X, Y, ID };
    if (reader->started)
        advance(reader, &reader->items);
    reader->started = true;
    if (!reader->items.has_row)
        return false;

    sqlite3_stmt *row = reader->items.row;
    const char *app = column_text(reader->history, &reader->texts, row, APP);
    reader->reading = (struct sensed_reading){
        .id = sqlite3_column_int64(row, ID),
        .app = app ? app : "",
        .key = sqlite3_column_int64(row, KEY),
        .source = history_node(reader->history, sqlite3_column_int64(row, SOURCE)),
        .created_at = sqlite3_column_int64(row, CREATED),
        .attributes =
            attributes_of(column_number(row, VALUE), column_number(row, X), column_number(row, Y)),
    };
    reader->data.data = sqlite3_column_blob(row, DATA);
    reader->data.size = (size_t)sqlite3_column_bytes(row, DATA);
    read_damages(reader);
    read_copies(reader);

    *data = reader->data;
    *group = (struct group){.readings = &reader->reading,
                            .reading_count = 1,
                            .holdings = (void *)reader->holdings.data,
                            .holding_count = reader->holdings.size / sizeof(struct holding),
                            .needed = MAX(sqlite3_column_int(row, NEEDED), 1)};
    holdings_sort(group->holdings, group->holding_count);
    return true;
}

struct copy_reader *copy_reader_open(const struct history *history, struct pool *pool)
{
    struct copy_reader *reader = NEW(pool, struct copy_reader);
    *reader = (struct copy_reader){.history = history,
                                   .pool = pool,
                                   .texts.pool = pool,
                                   .codes.pool = pool,
                                   .holdings.pool = pool,
                                   .item_damages.pool = pool,
                                   .fragment.pool = pool};
    read_code(reader);
    reader->items = open_stream(
        reader, "SELECT app, key, source, created_us, data, needed, value, sensed_x, sensed_y, id"
                " FROM items WHERE run_id = :run ORDER BY id");
    reader->copies =
        open_stream(reader, "SELECT " HOLDING_COLUMNS ", fragment, checksum, ordinal,"
                            " item_id FROM copies WHERE run_id = :run ORDER BY item_id");
    reader->damages = open_stream(reader, "SELECT copy_id, at_us, checksum_before, item_id"
                                          " FROM damages WHERE run_id = :run"
                                          " ORDER BY item_id, at_us, rowid");
    return reader;
}

void copy_reader_close(struct copy_reader *reader)
{
    sqlite3_finalize(reader->items.row);
    sqlite3_finalize(reader->copies.row);
    sqlite3_finalize(reader->damages.row);
}
