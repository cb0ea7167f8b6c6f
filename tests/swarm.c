/* Scenarios drawn at random, whose results must keep the invariants, and agree with an independent
 * checker. `make soak` runs many more seeds. */
#include "lib/coding/erasure.h"
#include "lib/wire/turn.h"
#include "tests/support/audit.h"
#include "tests/support/random_scenario.h"
#include "tests/support/unreliable.h"

enum { QUIET_S = 200 };

static void check_invariants(const char *database)
{
    expect_text(sql(database, "SELECT status, now_us = duration_us FROM runs"), "finished|1");
    expect_all_audited(database);
    expect_no_rows(database, "SELECT r.* FROM retrievals r LEFT JOIN items i ON i.id = r.item_id "
                             "JOIN nodes n ON n.id = r.collector WHERE r.at_us > n.died_us "
                             "OR r.intact AND (i.id IS NULL OR r.at_us < i.created_us)");
    expect_no_rows(database, "SELECT i.id FROM items i JOIN nodes n ON n.id = i.source "
                             "WHERE i.created_us > n.died_us");
    expect_no_rows(
        database, /* a node that is down does nothing */
        "SELECT * FROM outages AS o JOIN (SELECT source AS node, created_us AS at_us FROM items "
        "UNION SELECT node, stored_us FROM copies UNION SELECT collector, at_us FROM retrievals) "
        "USING (node) WHERE at_us >= down_us AND at_us < coalesce(up_us, 1e30)");
    if (sql_number(database, "SELECT count(*) FROM faults WHERE cause = 'corrupt'") > 0)
        return;
    expect_no_rows(database, "SELECT * FROM retrievals WHERE NOT intact");
    expect_no_rows(database, "SELECT c.* FROM copies c JOIN items i ON i.id = c.item_id "
                             "WHERE c.fragment IS NULL AND c.checksum != i.checksum");
}

static void check_results(const char *database, uint64_t seed, int patience_s)
{
    struct random random = random_stream(seed, 0, "bombs");
    check_invariants(database);
    const struct hindsight *run = hindsight_read(database);
    expect_true_fates(run);
    expect_true_requests(run);
    expect_plausible_drops(run, patience_s * SECOND);
    expect_true_blasts(run, &random);
}

static const char *draw(uint64_t seed, const char *scheme, int quiet_s)
{
    const char *scenario = random_scenario(seed, scheme, quiet_s);
    test_context = text("the scenario:\n%s", scenario);
    return scenario;
}

TEST(random_scenarios_keep_the_invariants_in_both_engines)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, count)
        check_results(run_in_both_engines(draw(seed, schemes[seed % count], 0)), seed, QUIET_S);
}

static const char *draw_living(uint64_t seed, const char *scheme, int quiet_s)
{
    const char *scenario = random_living_scenario(seed, scheme, quiet_s);
    test_context = text("the scenario:\n%s", scenario);
    return scenario;
}

TEST(living_fields_keep_the_invariants_in_both_engines)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, count)
        check_results(run_in_both_engines(draw_living(seed + 3000000, schemes[seed % count], 0)),
                      seed, QUIET_S);
}

TEST(living_fields_agree_with_the_checker)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, 3 * count)
        check_results(run_inline(draw_living(seed + 4000000, schemes[seed % count], 20)), seed,
                      QUIET_S);
    expect_cases(WORDS("copies: churn", "copies: fire", "unavailable", "collector was down",
                       "a blast while nodes are down", "selected by value", "selected by region"));
}

TEST(path_loss_keeps_the_invariants_in_both_engines)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, count) {
        const char *scenario = random_physical_scenario(seed + 5000000, schemes[seed % count], 0);
        test_context = text("the scenario:\n%s", scenario);
        check_results(run_in_both_engines(scenario), seed, QUIET_S);
    }
}

/* After a long quiet spell, a reading can be on its way only if the nodes are still sending frames
 * to store something, as on a jammed channel. */
TEST(no_scheme_loses_a_reading_in_silence)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, count) {
        const char *scheme = schemes[seed % count];
        const char *database = run_inline(draw(seed + 1000000, scheme, QUIET_S));
        bool is_busy = false;
        if (metric(database, "drops.still_on_its_way") > 0) {
            double sends = metric(database, "sends.store");
            database = run_inline(draw(seed + 1000000, scheme, 2 * QUIET_S));
            is_busy = metric(database, "sends.store") > sends;
        }
        check_results(database, seed, is_busy ? 3 * QUIET_S : 0);
    }
    expect_cases(WORDS("full memory", "full queue", "no route", "no place in the tree",
                       "not kept by the scheme"));
}

TEST(fragments_and_codewords_agree_with_the_checker)
{
    static const char *const schemes[] = {"gossip", "neighbourhood", "gossip", "neighbourhood",
                                          "ght",    "scatter",       "q-night"};
    EACH_SEED (seed, 28)
        check_results(run_inline(draw(seed + 2000000, schemes[seed % COUNT_OF(schemes)], 0)), seed,
                      QUIET_S);
    expect_cases(WORDS("copies: corrupt", "copies: overwritten", "copies: cut off",
                       "copies: came back", "fragments: corrupt", "fragments: cut off",
                       "too few fragments", "codewords: bomb", "codewords: corrupt",
                       "codewords: cut off", "damaged before it was coded", "square on codewords",
                       "disk on codewords", "square on wrong fragments", "disk on wrong fragments",
                       "robustness", "on a mule", "a request in a part", "collector was dead",
                       "mule died on its way"));
}

/* It takes two corruptions in one round to leave a codeword wrong but readable, which few draws
 * have. */
TEST(damage_that_spreads_among_codewords_agrees_with_the_checker)
{
    struct buffer faults = {test_pool};
    for (int at_s = 10; at_s < 30; at_s++)
        buffer_printf(&faults, "{at: %d.8, corrupt: 0.4}, {at: %d.9, corrupt: 0.4}, ", at_s, at_s);
    EACH_SEED (seed, 3) {
        const char *scenario = text("{seed: %d, duration: 40, field: {cols: 7, rows: 7}, radio: "
                                    "{model: ideal}, faults: [%s],"
                                    " apps: {producers: 3, count: 1}, storage: {scheme: gossip, "
                                    "bits: 8, round: 1}, collect: {at: 35}}",
                                    (int)seed + 3, buffer_text(&faults));
        check_results(run_inline(scenario), seed, QUIET_S);
    }
    expect_cases(WORDS("damage was mixed in"));
}

/* Holders of random fragments, some of which are corrupt, and some copied from a corrupt one. */
static struct holdings draw_fragments(struct random *random, const struct erasure_code *code,
                                      const uint8_t *reading, struct erasure_fragment *fragments)
{
    struct holdings held = {0};
    size_t size = code->fragment_bytes;
    for (size_t left = random_below(random, 2 * code->settings.m + 1); left > 0; left--) {
        struct erasure_fragment *fragment = &fragments[held.count];
        uint8_t *right = NEW_ARRAY(test_pool, uint8_t, size),
                *bytes = NEW_ARRAY(test_pool, uint8_t, size);
        *fragment =
            (struct erasure_fragment){random_below(random, code->settings.m), {bytes, size}};
        erasure_encode(code, reading, fragment->number, bytes);
        while (random_chance(random, 0.25))
            for (size_t i = 0; i < size; i++)
                bytes[i] ^= 1 + random_below(random, 255);
        if (held.count > 0 && random_chance(random, 0.1))
            *fragment = fragments[random_below(random, held.count)];
        erasure_encode(code, reading, fragment->number, right);
        APPEND(test_pool, held.at, held.count,
               (struct holding){.until = MOMENT_NEVER,
                                .is_right = memcmp(right, fragment->bytes.data, size) == 0,
                                .fragment = fragment->number,
                                .checksum = data_checksum(fragment->bytes)});
    }
    return held;
}

static void try_fragments(struct random *random)
{
    struct erasure_settings settings = {random_below(random, 2)};
    settings.m = 1 + random_below(random, 9);
    settings.n = 1 + random_below(random, settings.m);
    settings.reading_bytes = 1 + random_below(random, 8);
    struct error error;
    const struct erasure_code *code = erasure_create(test_pool, settings, &error);
    expect(code, "%s", error.message);
    uint8_t reading[8], decoded[8];
    struct erasure_fragment fragments[18];
    random_fill(random, reading, sizeof reading);
    struct holdings held = draw_fragments(random, code, reading, fragments);
    struct erasure_result result = erasure_decode(code, fragments, held.count, decoded);
    bool is_right =
        result.outcome == ERASURE_DECODED && memcmp(reading, decoded, settings.reading_bytes) == 0;
    expect(is_right == fragments_suffice(&held, settings.n, (struct lookup){0}));
    note_case(is_right && result.corrected > 0, "corrected");
    note_case(!is_right && result.outcome == ERASURE_DECODED, "misled");
    note_case(result.outcome == ERASURE_INCONSISTENT, "inconsistent");
}

TEST(the_rule_for_fragments_is_when_the_decoder_gives_the_right_reading)
{
    EACH_SEED (seed, 20) {
        struct random random = random_stream(seed, 0, "fragments");
        for (int trial = 0; trial < 500; trial++)
            try_fragments(&random);
    }
    expect_cases(WORDS("corrected", "misled", "inconsistent"));
}
