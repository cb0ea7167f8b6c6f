/* Reads a run's rows for hindsight.h. Bytes are judged by their checksums, and not by `damaged_us`,
 * wherever the rows allow it. */
#include "tests/support/hindsight.h"

#include "lib/coding/erasure.h"
#include "lib/coding/symbol.h"
#include "lib/wire/turn.h"
#include "tests/support/rows.h"

#include <math.h>
#include <stdlib.h>

/* When a row was lost, from the columns lost_us and fault_id. */
static moment loss_in(struct rows *row, int column)
{
    if (is_null(row, column))
        return MOMENT_NEVER;
    return MOMENT(whole(row, column),
                  is_null(row, column + 1) ? AFTER_NODES : whole(row, column + 1));
}

static moment corruption_at(const struct hindsight *run, time_us at_us)
{
    const char *ids =
        sql(run->database, "SELECT id FROM faults WHERE cause = 'corrupt' AND at_us = %lld",
            (long long)at_us);
    expect(*ids && !strchr(ids, '\n'), "not one corruption at %lld, but: %s", (long long)at_us,
           ids);
    return MOMENT(at_us, strtol(ids, NULL, 10));
}

static void read_nodes(struct hindsight *run)
{
    EACH_ROW (row, run->database, "SELECT id, role = 'mule', died_us, fault_id, x, y FROM nodes") {
        int id = whole(row, 0);
        expect(id < HINDSIGHT_NODES);
        run->nodes |= ONLY_NODE(id);
        run->mules |= whole(row, 1) * ONLY_NODE(id);
        run->died[id] = loss_in(row, 2);
        run->x[id] = real(row, 4);
        run->y[id] = real(row, 5);
    }
    EACH_ROW (row, run->database, "SELECT receiver, sender FROM links WHERE in_range")
        run->hears[whole(row, 0)] |= ONLY_NODE(whole(row, 1));
}

static void read_spells(struct hindsight *run)
{
    EACH_ROW (row, run->database, "SELECT node, down_us, fault_id, up_us FROM outages")
        APPEND(
            test_pool, run->outages.at, run->outages.count,
            (struct spell){ONLY_NODE(whole(row, 0)), MOMENT(whole(row, 1), whole(row, 2)),
                           is_null(row, 3) ? MOMENT_NEVER : MOMENT(whole(row, 3), AFTER_FAULTS)});
    EACH_ROW (row, run->database,
              "SELECT at_us, id, ends_us, x, y, radius FROM faults WHERE cause = 'jam'") {
        struct spell jam = {0, MOMENT(whole(row, 0), whole(row, 1)),
                            MOMENT(whole(row, 2), BEFORE_FAULTS)};
        for (int node = 0; node < HINDSIGHT_NODES; node++)
            if (hypot(run->x[node] - real(row, 3), run->y[node] - real(row, 4)) <= real(row, 5))
                jam.nodes |= ONLY_NODE(node);
        APPEND(test_pool, run->jams.at, run->jams.count, jam);
    }
    expect(sql_number(run->database, "SELECT count(*) FROM faults") < AFTER_FAULTS);
}

static uint32_t right_checksum(const struct past_reading *reading, struct erasure_settings settings,
                               int fragment)
{
    if (fragment < 0)
        return data_checksum(reading->data);
    struct error error;
    settings.reading_bytes = reading->data.size;
    const struct erasure_code *code = erasure_create(test_pool, settings, &error);
    expect(code, "%s", error.message);
    uint8_t bytes[2 * ERASURE_READING_LIMIT];
    erasure_encode(code, reading->data.data, fragment, bytes);
    return data_checksum((struct bytes){bytes, code->fragment_bytes});
}

static void read_copies(struct hindsight *run, struct past_reading *reading,
                        struct erasure_settings code)
{
    EACH_ROW (row, run->database,
              "SELECT node, stored_us, lost_us, fault_id, cause, coalesce(fragment, -1), checksum, "
              "id, ordinal = 0 FROM copies WHERE run_id = 1 AND item_id = %lld",
              (long long)reading->id) {
        struct holding copy = {whole(row, 0), MOMENT(whole(row, 1), AFTER_STORES),
                               .is_collected = whole(row, 8), .fragment = whole(row, 5)};
        uint32_t right = right_checksum(reading, code, copy.fragment);
        EACH_ROW (damage, run->database,
                  "SELECT at_us, checksum_before FROM damages WHERE copy_id = %lld ORDER BY at_us",
                  (long long)whole(row, 7)) {
            copy.until = corruption_at(run, whole(damage, 0));
            copy.cause = "corrupt";
            copy.checksum = whole(damage, 1);
            copy.is_right = copy.checksum == right;
            APPEND(test_pool, reading->copies.at, reading->copies.count, copy);
            copy.from = copy.until;
        }
        copy.until = loss_in(row, 2);
        copy.cause = words(row, 4);
        copy.checksum = whole(row, 6);
        copy.is_right = copy.checksum == right;
        APPEND(test_pool, reading->copies.at, reading->copies.count, copy);
        moment coded =
            reading->generation ? MOMENT(reading->generation->start_us, AFTER_STORES) : -1;
        reading->was_coded_wrong |=
            !copy.is_right &&
            (strcmp(copy.cause, "coded") == 0 ||
             (copy.node == reading->source && copy.from <= coded && coded < copy.until));
    }
}

static uint16_t element(int bits, const uint8_t *bytes, size_t index)
{
    return bits == 8 ? bytes[index] : bytes[2 * index] | bytes[2 * index + 1] << 8;
}

/* Whether the payload is the sum of the generation's symbols, weighted by the coefficients. */
static bool is_true_mix(int bits, const struct past_generation *generation,
                        const uint16_t *coefficients, struct bytes payload)
{
    for (size_t j = 0; j < payload.size * 8 / bits; j++) {
        uint16_t sum = 0;
        for (size_t i = 0; i < generation->reading_count; i++) {
            const struct past_reading *reading = generation->readings[i];
            sum ^= hindsight_multiply(bits, element(bits, reading->symbol.data, j),
                                      coefficients[reading->place]);
        }
        if (sum != element(bits, payload.data, j))
            return false;
    }
    return true;
}

/* The rows have a damaged reading's bytes only in its producer's first codeword. */
static void join_generation(const struct hindsight *run, struct past_reading *reading)
{
    struct past_generation *generation = reading->generation;
    APPEND(test_pool, generation->readings, generation->reading_count, reading);
    generation->width = MAX(generation->width, reading->place + 1);
    uint8_t *symbol = NEW_ARRAY(test_pool, uint8_t, SYMBOL_HEADER + reading->data.size + 1);
    symbol_write(reading->id, reading->data, symbol);
    reading->symbol = (struct bytes){symbol, SYMBOL_HEADER + reading->data.size};
    if (reading->was_coded_wrong)
        EACH_ROW (row, run->database,
                  "SELECT payload FROM codewords WHERE app = '%s' AND generation_us = %lld "
                  "AND node = %d ORDER BY id LIMIT 1",
                  reading->app, (long long)generation->start_us, reading->source)
            reading->symbol = blob(row, 0);
}

static void read_codewords(struct hindsight *run, struct past_generation *generation)
{
    EACH_ROW (row, run->database,
              "SELECT node, stored_us, lost_us, fault_id, cause, coefficients, payload, "
              "iif(damaged_us > stored_us, damaged_us, NULL) FROM codewords "
              "WHERE app = '%s' AND generation_us = %lld",
              generation->app, (long long)generation->start_us) {
        struct holding codeword = {whole(row, 0), MOMENT(whole(row, 1), AFTER_STORES),
                                   loss_in(row, 2), words(row, 4)};
        struct bytes coefficients = blob(row, 5);
        generation->width = coefficients.size * 8 / run->bits;
        codeword.coefficients = NEW_ARRAY(test_pool, uint16_t, generation->width);
        for (int i = 0; i < generation->width; i++)
            codeword.coefficients[i] = element(run->bits, coefficients.data, i);
        codeword.is_right = is_true_mix(run->bits, generation, codeword.coefficients, blob(row, 6));
        codeword.is_collected = run->mules & ONLY_NODE(codeword.node);
        if (!is_null(row, 7)) {
            codeword.until = corruption_at(run, whole(row, 7));
            codeword.cause = "corrupt";
        }
        APPEND(test_pool, generation->codewords.at, generation->codewords.count, codeword);
    }
}

static struct past_generation *generation_of(struct hindsight *run, const char *app,
                                             time_us start_us)
{
    for (size_t i = 0; i < run->generation_count; i++)
        if (run->generations[i]->start_us == start_us && strcmp(run->generations[i]->app, app) == 0)
            return run->generations[i];
    struct past_generation *generation = NEW(test_pool, struct past_generation);
    *generation = (struct past_generation){app, start_us, .answers.pool = test_pool};
    APPEND(test_pool, run->generations, run->generation_count, generation);
    return generation;
}

struct hindsight *hindsight_read(const char *database)
{
    struct hindsight *run = NEW(test_pool, struct hindsight);
    struct erasure_settings code = {0};
    run->database = database;
    EACH_ROW (row, database,
              "SELECT now_us, json_extract(scenario, '$.storage.bits'), "
              "json_extract(scenario, '$.storage.coding.code') = 'ida', "
              "json_extract(scenario, '$.storage.coding.n'), "
              "json_extract(scenario, '$.storage.coding.m') FROM runs") {
        run->end_us = whole(row, 0);
        run->end = MOMENT(run->end_us, AFTER_NODES);
        run->bits = whole(row, 1) == 16 ? 16 : 8;
        code = (struct erasure_settings){whole(row, 2) ? ERASURE_IDA : ERASURE_RRNS, whole(row, 3),
                                         whole(row, 4)};
    }
    read_nodes(run);
    read_spells(run);
    EACH_ROW (
        row, database,
        "SELECT id, key, i.app, source, needed, created_us, data, generation_us, place, value "
        "FROM items AS i LEFT JOIN symbols ON item_id = id ORDER BY id") {
        struct past_reading reading = {whole(row, 0),         whole(row, 1),
                                       words(row, 2),         whole(row, 3),
                                       whole(row, 4),         whole(row, 5),
                                       blob(row, 6),          is_null(row, 9) ? NAN : real(row, 9),
                                       .place = whole(row, 8)};
        if (!is_null(row, 7))
            reading.generation = generation_of(run, reading.app, whole(row, 7));
        read_copies(run, &reading, code);
        APPEND(test_pool, run->readings, run->reading_count, reading);
    }
    for (size_t i = 0; i < run->reading_count; i++)
        if (run->readings[i].generation)
            join_generation(run, &run->readings[i]);
    for (size_t i = 0; i < run->generation_count; i++)
        read_codewords(run, run->generations[i]);
    return run;
}
