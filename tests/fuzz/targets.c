#include "tests/fuzz/targets.h"

#include "lib/base/json.h"
#include "lib/coding/erasure.h"
#include "lib/coding/linear.h"
#include "lib/wire/channel.h"
#include "lib/wire/codec.h"
#include "node/schemes/scheme.h"

#include <string.h>

/* A valid scenario may ask for any amount of work, so only fields up to this size are deployed. */
enum { DEPLOYED_LIMIT = 100 };

struct sources *fuzz_sources(struct pool *pool, struct bytes contents)
{
    struct source *file = NEW(pool, struct source);
    *file =
        (struct source){"input", {pool_copy(pool, contents.data, contents.size), contents.size}};
    struct sources *sources = NEW(pool, struct sources);
    *sources = (struct sources){pool, file, .sealed = true};
    return sources;
}

static bool are_equal(const struct buffer *one, const struct buffer *other)
{
    return one->size == other->size && (!one->size || !memcmp(one->data, other->data, one->size));
}

void check_refusal(bool accepted, const struct error *error)
{
    REQUIRE(accepted || (error->status == STATUS_BAD_INPUT && *error->message));
}

/* Datagrams, turns and briefings. What is accepted must come through another trip unchanged. */
static void fuzz_wire(struct pool *pool, struct bytes input)
{
    msgpack_zone zone;
    REQUIRE(msgpack_zone_init(&zone, 2048));
    struct datagram datagram;
    if (datagram_read(&zone, input, 1, &datagram))
        REQUIRE(datagram.piece.size < input.size);

    struct buffer list = {pool};
    struct buffer encoded = {pool};
    struct buffer again = {pool};
    struct credentials credentials;
    struct briefing briefing;
    if (decode_entries(&zone, input, &list)) {
        encode_entries(&encoded, &list);
        list.size = 0;
        REQUIRE(decode_entries(&zone, buffer_bytes(&encoded), &list));
        encode_entries(&again, &list);
    } else if (decode_briefing(&zone, input, pool, &credentials, &briefing)) {
        encode_briefing(&encoded, &credentials, &briefing);
        REQUIRE(decode_briefing(&zone, buffer_bytes(&encoded), pool, &credentials, &briefing));
        encode_briefing(&again, &credentials, &briefing);
    }
    REQUIRE(are_equal(&encoded, &again));
    msgpack_zone_destroy(&zone);
}

static bool is_small(const struct value *field)
{
    return !value_is(field, "layout", "ztree") && !value_find(field, "density") &&
           value_whole_or(field, "nodes", 0) <= DEPLOYED_LIMIT &&
           value_whole_or(field, "cols", 0) * value_whole_or(field, "rows", 0) <= DEPLOYED_LIMIT;
}

/* The settings of a valid scenario, as JSON, must be a valid scenario too: replay rests on that. */
static void fuzz_scenarios(struct pool *pool, struct bytes input)
{
    struct scenario_request request = {"input", .schemes = scheme_choices(pool, NULL)};
    struct scenario scenario;
    struct error error = {0};
    bool valid = scenario_load(fuzz_sources(pool, input), &request, &scenario, &error);
    check_refusal(valid, &error);
    if (!valid)
        return;
    if (is_small(value_find(scenario.settings, "field")))
        check_refusal(plan_make(fuzz_sources(pool, input), request, &error), &error);

    const char *json = json_text(pool, scenario.settings, JSON_COMPACT);
    struct bytes again = {(const uint8_t *)json, strlen(json)};
    REQUIRE(scenario_load(fuzz_sources(pool, again), &request, &scenario, &error));
}

/* The input gives a code and a reading, and then spoils fragments. Within the code's bound the
 * reading must come back. */
static void take_fragments(struct pool *pool, enum erasure_kind kind, struct reader *reader)
{
    struct erasure_settings settings = {kind};
    settings.n = 1 + get_u8(reader) % 8;
    settings.m = settings.n + get_u8(reader) % 8;
    struct bytes reading = get_bytes(reader, 1 + get_u8(reader) % 48);
    settings.reading_bytes = reading.size;
    struct error error;
    const struct erasure_code *code = reading.size ? erasure_create(pool, settings, &error) : NULL;
    if (!code)
        return;

    struct erasure_fragment *fragments = NEW_ARRAY(pool, struct erasure_fragment, settings.m);
    int harm = 0;
    for (int i = 0; i < settings.m; i++) {
        uint8_t *bytes = NEW_ARRAY(pool, uint8_t, code->fragment_bytes);
        erasure_encode(code, reading.data, i, bytes);
        fragments[i] = (struct erasure_fragment){i, {bytes, code->fragment_bytes}};
        uint8_t fate = get_u8(reader) % 4;
        if (fate == 1)
            fragments[i].bytes = get_bytes(reader, code->fragment_bytes);
        else if (fate == 2)
            fragments[i].bytes = get_bytes(reader, get_u8(reader));
        else if (fate == 3)
            fragments[i].number = get_u8(reader) - 1;
        harm += fate ? 2 : 0;
    }
    uint8_t *decoded = NEW_ARRAY(pool, uint8_t, reading.size);
    struct erasure_result result = erasure_decode(code, fragments, settings.m, decoded);
    REQUIRE(harm > settings.m - settings.n ||
            (result.outcome == ERASURE_DECODED && !memcmp(decoded, reading.data, reading.size)));
}

static void take_codewords(struct pool *pool, int bits, struct reader *reader)
{
    struct linear_code code = {bits};
    code.readings = 1 + get_u8(reader);
    code.payload_bytes = get_u8(reader) % 16;
    struct linear_decoder *decoder = linear_decoder_create(pool, &code);
    uint8_t *word = codeword_create(pool, &code);
    uint8_t *again = codeword_create(pool, &code);
    while (codeword_read(&code, reader, word)) {
        struct buffer written = {pool};
        codeword_write(&code, word, &written);
        REQUIRE(codeword_read(&code, &(struct reader){.rest = buffer_bytes(&written)}, again));
        REQUIRE(!memcmp(word, again, codeword_size(&code)));

        linear_decoder_add(decoder, word);
        REQUIRE(!linear_decoder_add(decoder, again));
        size_t index;
        for (struct bytes payload; linear_decoder_next(decoder, &index, &payload);)
            REQUIRE(index < code.readings);
    }
}

static void fuzz_codes(struct pool *pool, struct bytes input)
{
    struct reader reader = {.rest = input};
    uint8_t kind = get_u8(&reader);
    if (kind & 2)
        take_codewords(pool, kind & 1 ? 16 : 8, &reader);
    else
        take_fragments(pool, kind & 1 ? ERASURE_IDA : ERASURE_RRNS, &reader);
}

const struct fuzz_target fuzz_targets[] = {
    {.name = "wire", .take = fuzz_wire},           {.name = "frames", .take = fuzz_frames},
    {.name = "scenarios", .take = fuzz_scenarios}, {.name = "claims", .take = fuzz_claims},
    {.name = "imports", .take = fuzz_imports},     {.name = "columns", .take = fuzz_columns},
    {.name = "codes", .take = fuzz_codes},         {0},
};

void fuzz_run(const struct fuzz_target *target, struct bytes input)
{
    struct pool *pool = pool_create();
    target->take(pool, input);
    pool_destroy(pool);
}
