#include "lib/coding/erasure.h"
#include "lib/coding/linear.h"
#include "tests/support/test.h"

static const struct erasure_code *create(struct erasure_settings settings)
{
    struct error error;
    const struct erasure_code *code = erasure_create(test_pool, settings, &error);
    expect(code, "%s", error.message);
    return code;
}

/* `fates` has a letter for each fragment: kept, erased, corrupt, or disputed by a corrupt twin. */
static void try_fates(const struct erasure_code *code, const char *fates, struct random *random)
{
    size_t size = code->settings.reading_bytes;
    uint8_t reading[1024], decoded[1024], right[2048];
    random_fill(random, reading, size);
    if (random_chance(random, 0.4))
        memset(reading, random_chance(random, 0.5) ? 0xff : 0, size);

    struct erasure_fragment fragments[510];
    int count = 0, distinct = 0, wrong = 0, cost = 0;
    for (int i = code->settings.m - 1; i >= 0; i--) {
        cost += fates[i] == 'c' ? 2 : fates[i] != 'k';
        wrong += fates[i] == 'c' || fates[i] == 'd';
        distinct += fates[i] != 'e';
        erasure_encode(code, reading, i, right);
        for (int twin = 0; fates[i] != 'e' && twin < 2; twin++) {
            uint8_t *copy = pool_copy(test_pool, right, code->fragment_bytes);
            while ((fates[i] == 'c' || (fates[i] == 'd' && twin)) &&
                   memcmp(copy, right, code->fragment_bytes) == 0)
                random_fill(random, copy, code->fragment_bytes);
            fragments[count++] = (struct erasure_fragment){i, {copy, code->fragment_bytes}};
            twin += fates[i] == 'c';
        }
    }
    struct erasure_result result = erasure_decode(code, fragments, count, decoded);
    int spare = code->settings.m - code->settings.n;
    expect_equal(result.distinct, distinct);
    expect((result.outcome == ERASURE_TOO_FEW) == (distinct < code->settings.n));
    if (cost <= spare)
        expect(result.outcome == ERASURE_DECODED && result.corrected == wrong &&
                   memcmp(reading, decoded, size) == 0,
               "kind %d, n %d, %zu bytes, %s", code->settings.kind, code->settings.n, size, fates);
    if (cost == spare + 1)
        expect(result.outcome != ERASURE_DECODED || distinct == code->settings.n ||
                   strchr(fates, 'd'),
               "%s", fates);
}

TEST(the_example_of_the_thesis_decodes_from_every_pair)
{
    const struct erasure_code *code = create(
        (struct erasure_settings){ERASURE_RRNS, 2, 4, 4, (uint32_t[]){65536, 65533, 65531, 65529}});
    const uint8_t reading[] = {0x90, 0xd9, 0x19, 0x33}; /* 857332112 */
    const int residues[] = {55696, 29406, 55570, 16205};
    uint8_t bytes[4][3], decoded[4];
    expect_equal(code->fragment_bits, 17);
    for (int i = 0; i < 4; i++) {
        erasure_encode(code, reading, i, bytes[i]);
        expect_equal(bytes[i][0] | bytes[i][1] << 8 | bytes[i][2] << 16, residues[i]);
        for (int j = 0; j < i; j++) {
            struct erasure_fragment pair[] = {
                {i, {bytes[i], 3}}, {j, {bytes[j], 3}}, {4, {bytes[0], 3}}, {3, {bytes[0], 1}}};
            expect_equal(erasure_decode(code, pair, 4, decoded).outcome, ERASURE_DECODED);
            expect(memcmp(reading, decoded, 4) == 0);
        }
    }
}

TEST(small_codes_survive_every_pattern_within_the_bound)
{
    static const uint32_t uneven[] = {4294967295, 2, 49, 65521, 11, 4294967291};
    struct random random = random_stream(1, 0, "patterns");
    for (int shape = 0; shape < 18; shape++) {
        const struct erasure_code *code = create(
            (struct erasure_settings){shape % 3 == 0 ? ERASURE_IDA : ERASURE_RRNS, 1 + shape / 3, 6,
                                      1 + shape % 5, shape % 3 == 2 ? uneven : NULL});
        for (int pattern = 0; pattern < 729; pattern++) {
            char fates[7] = "";
            for (int i = 0, rest = pattern; i < 6; i++, rest /= 3)
                fates[i] = "kec"[rest % 3];
            try_fates(code, fates, &random);
        }
    }
}

static void try_at_the_bound(struct erasure_settings settings, struct random *random)
{
    char fates[256] = "";
    memset(fates, 'k', settings.m);
    for (int left = settings.m - settings.n; left > 0;) {
        char *fate = &fates[random_below(random, settings.m)];
        if (*fate == 'k') {
            *fate = "edcccc"[random_below(random, left > 1 ? 6 : 2)];
            left -= 1 + (*fate == 'c');
        }
    }
    try_fates(create(settings), fates, random);
}

TEST(random_codes_correct_up_to_the_bound)
{
    EACH_SEED (seed, 300) {
        struct random random = random_stream(seed, 0, "bound");
        int m = 1 + random_below(&random, 24);
        try_at_the_bound((struct erasure_settings){seed % 2, 1 + random_below(&random, m), m,
                                                   1 + random_below(&random, 40)},
                         &random);
    }
}

TEST(the_largest_codes_work)
{
    struct random random = random_stream(1, 0, "largest");
    for (int kind = ERASURE_RRNS; kind <= ERASURE_IDA; kind++) {
        try_at_the_bound((struct erasure_settings){kind, 255, 255, 1024}, &random);
        try_at_the_bound((struct erasure_settings){kind, 200, 255, 1024}, &random);
        try_at_the_bound((struct erasure_settings){kind, 1, 255, 1}, &random);
        try_at_the_bound((struct erasure_settings){kind, 1, 3, 1024}, &random);
        expect_equal(create((struct erasure_settings){kind, 5, 15, 4})->fragment_bytes, 1);
    }
}

TEST(bad_codes_are_refused)
{
    const struct erasure_settings bad[] = {{ERASURE_IDA, 3, 2, 4},
                                           {ERASURE_IDA, 1, 256, 4},
                                           {ERASURE_RRNS, 1, 2, 0},
                                           {ERASURE_RRNS, 1, 2, 4, (uint32_t[]){15, 21}},
                                           {ERASURE_RRNS, 1, 2, 4, (uint32_t[]){5, 1}}};
    const char *const messages[] = {"n <= m", "255", "1024 bytes", "15 and 21 share the factor 3",
                                    "at least 2"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        struct error error;
        expect(!erasure_create(test_pool, bad[i], &error));
        expect_contains(error.message, messages[i]);
    }
}

TEST(every_element_has_an_inverse_and_rows_multiply_alike)
{
    struct random random = random_stream(1, 0, "field");
    for (int bits = 8; bits <= 16; bits += 8) {
        for (int a = 1; a < 1 << bits; a++) {
            expect(galois_multiply(bits, a, galois_inverse(bits, a)) == 1);
            uint16_t b = galois_random_nonzero(bits, &random);
            uint8_t row[] = {b & 255, b >> 8};
            galois_scale(bits, row, a, 2);
            expect((row[0] | row[1] << 8) == galois_multiply(bits, a, b));
        }
    }
}

/* Sends the word through its form on the air, of which no part may pass for the whole. */
static void expect_round_trip(const struct linear_code *code, const uint8_t *word)
{
    struct buffer air = {.pool = test_pool};
    uint8_t *heard = codeword_create(test_pool, code);
    codeword_write(code, word, &air);
    expect(air.size <= codeword_size(code) + 1 &&
           air.size <= 4 + 4 * codeword_degree(code, word) + code->payload_bytes);
    expect(!codeword_read(code, &(struct reader){{air.data, air.size - 1}}, heard));
    expect(!codeword_read(code, &(struct reader){{(uint8_t[32]){1, 1, 255, 255, 255}, 32}}, heard));
    expect(codeword_read(code, &(struct reader){buffer_bytes(&air)}, heard));
    expect(memcmp(word, heard, codeword_size(code)) == 0);
}

/* A reading is determined when its plain codeword adds nothing to those that were heard. */
static size_t count_determined(struct linear_decoder *probe, const struct linear_code *code,
                               uint8_t **heard, size_t count, uint8_t **plain)
{
    size_t determined = 0;
    for (size_t i = 0; i < code->readings; i++) {
        linear_decoder_reset(probe);
        for (size_t j = 0; j < count; j++)
            linear_decoder_add(probe, heard[j]);
        determined += !linear_decoder_add(probe, plain[i]);
    }
    return determined;
}

TEST(each_reading_is_given_up_as_soon_as_it_is_determined)
{
    EACH_SEED (seed, 40) {
        struct random random = random_stream(seed, 0, "linear");
        struct linear_code code = {seed % 2 ? 8 : 16, seed == 7 ? 300 : 1 + seed % 13, seed % 5};
        uint8_t payloads[300][4], *plain[300], **heard = NULL;
        for (size_t i = 0; i < code.readings; i++) {
            random_fill(&random, payloads[i], 4);
            plain[i] = codeword_create(test_pool, &code);
            codeword_set_reading(&code, plain[i], i, payloads[i]);
        }
        struct linear_decoder *decoder = linear_decoder_create(test_pool, &code);
        struct linear_decoder *probe = linear_decoder_create(test_pool, &code);
        size_t count = 0, given_up = 0, index;
        while (linear_decoder_rank(decoder) < code.readings) {
            uint8_t *word = codeword_create(test_pool, &code);
            for (int left = 1 + random_below(&random, 4); left > 0; left--)
                codeword_add_scaled(&code, word, plain[random_below(&random, code.readings)],
                                    galois_random_nonzero(code.bits, &random));
            expect_round_trip(&code, word);
            APPEND(test_pool, heard, count, word);
            linear_decoder_add(decoder, word);
            for (struct bytes payload; linear_decoder_next(decoder, &index, &payload); given_up++)
                expect(memcmp(payload.data, payloads[index], code.payload_bytes) == 0);
            if (code.readings < 20)
                expect_equal(given_up, count_determined(probe, &code, heard, count, plain));
        }
        expect(given_up == code.readings && linear_decoder_decoded(decoder) == given_up);
    }
}
