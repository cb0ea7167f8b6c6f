#include "lib/results/decoding.h"
#include "tests/support/program.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The checker: schoolbook arithmetic and elimination, on the coefficients that SQL returns. */

enum { WIDTH_LIMIT = 40 };

static unsigned times(int bits, unsigned a, unsigned b)
{
    unsigned product = 0;
    for (; b; b >>= 1) {
        product ^= b & 1 ? a : 0;
        a <<= 1;
        a ^= a >> bits ? (bits == 8 ? 0x11d : 0x1100b) : 0;
    }
    return product;
}

struct basis {
    int bits, width, rank;
    unsigned rows[WIDTH_LIMIT][WIDTH_LIMIT]; /* row i is 0, or has its first element at i */
};

/* Returns where what is left of the vector begins, or the width when the basis spans it. */
static int reduce(const struct basis *basis, unsigned *vector)
{
    int first = 0;
    for (; first < basis->width && (!vector[first] || basis->rows[first][first]); first++) {
        unsigned mine = vector[first];
        unsigned theirs = basis->rows[first][first];
        for (int i = first; mine && i < basis->width; i++)
            vector[i] = times(basis->bits, vector[i], theirs) ^
                        times(basis->bits, basis->rows[first][i], mine);
    }
    return first;
}

static struct basis basis_of(const char *database, int bits, const char *condition)
{
    struct basis basis = {bits};
    char *rows = sql(database, "SELECT hex(coefficients) FROM codewords WHERE %s", condition);
    for (const char *row; (row = strsep(&rows, "\n")) && *row;) {
        unsigned vector[WIDTH_LIMIT] = {0};
        basis.width = (int)strlen(row) * 4 / bits;
        for (size_t i = 0; row[2 * i]; i++)
            vector[bits == 8 ? i : i / 2] |= (unsigned)strtoul(text("%.2s", row + 2 * i), NULL, 16)
                                             << (bits == 8 ? 0 : i % 2 * 8);
        int first = reduce(&basis, vector);
        if (first < basis.width) {
            memcpy(basis.rows[first], vector, sizeof vector);
            basis.rank++;
        }
    }
    return basis;
}

static int decodable(const char *database, int bits, const char *condition)
{
    struct basis basis = basis_of(database, bits, condition);
    int count = 0;
    for (int i = 0; i < basis.width; i++) {
        unsigned unit[WIDTH_LIMIT] = {0};
        unit[i] = 1;
        count += reduce(&basis, unit) == basis.width;
    }
    return count;
}

#define SMALL "field: {cols: 6, rows: 5}"
#define MAPPED "radio: {model: ideal}, network: {routing: shortest, neighbours: given}"

TEST(every_strategy_runs_alike_in_both_engines_and_a_mule_decodes_the_bytes)
{
    const char *strategies[] = {"alpha: 2.5", "partners: uniform, bits: 8", "send: symbols",
                                "send: symbols, partners: uniform"};
    for (size_t i = 0; i < COUNT_OF(strategies); i++) {
        const char *database = run_in_both_engines(
            text("{duration: 120, field: {cols: 4, rows: 4}, radio: {loss: 0.1},"
                 " network: {routing: %s}, apps: {producers: 6, count: 1, size: 121},"
                 " storage: {scheme: gossip, rounds: 8, %s}, collect: {kind: mule, at: 30}}",
                 i % 2 ? "shortest" : "gpsr", strategies[i]));
        expect_equal(metric(database, "items.recoverable"), 6);
        expect_equal(metric(database, "items.retrieved"), 6);
        expect_equal(metric(database, "items.corrupt"), 0);
        expect_equal(metric(database, "nodes.audited"), 17);
        expect((metric(database, "gossip.sent") == 6 * 8) == (i >= 2));
    }
}

TEST(what_faults_destroy_is_what_the_checker_and_a_mule_cannot_decode)
{
    int partial = 0;
    EACH_SEED (seed, 16) {
        int bits = seed % 2 ? 8 : 16;
        const char *database =
            run_inline(text("{seed: %d, duration: 200, " SMALL ", apps: {producers: 12, count: 1},"
                            " storage: {scheme: gossip, rounds: %d, bits: %d, %s},"
                            " faults: [{at: 30, share: 0.3}, {at: 40, share: 0.4}],"
                            " collect: {kind: mule, at: 50}}",
                            (int)seed, (int)seed / 2, bits, seed % 3 ? "" : "online: {plain: 2}"));
        const char *held = "stored_us < 30e6 AND coalesce(lost_us, 1e30) > %de6";
        int between = decodable(database, bits, text(held, 30));
        int left = decodable(database, bits, text(held, 40));
        expect_equal(decodable(database, bits, text(held, 29)), 12);
        expect_text(sql(database, "SELECT items_lost FROM faults ORDER BY id"),
                    text("%d\n%d", 12 - between, between - left));
        expect_equal(metric(database, "items.recoverable"), left);
        expect_equal(metric(database, "items.retrieved"), left);
        expect_no_rows(database, "SELECT * FROM retrievals JOIN symbol_fates USING (item_id) "
                                 "WHERE lost_us NOT NULL");
        partial += left > 0 && left < 12;
    }
    expect(partial > 0 || getenv("SEED"));
}

TEST(the_sql_aggregates_agree_with_the_checker)
{
    const char *path = run_inline(
        "{" SMALL ", apps: {producers: 12, count: 1}, storage: {scheme: gossip, rounds: 2}}");
    struct database *database = database_connect(test_pool, path, SQLITE_OPEN_READONLY);
    decoding_register(database->handle);
    for (int last = 0; last <= 30; last += 6) {
        const char *held = text("lost_us IS NULL AND node <= %d", last);
        const struct value *rows =
            database_query(database,
                           text("SELECT linear_rank(coefficients, 16) AS rank,"
                                " decodable(coefficients, 16) AS decoded FROM codewords WHERE %s",
                                held),
                           NULL);
        expect_equal(value_number(value_at(rows, 0), "rank"), basis_of(path, 16, held).rank);
        expect_equal(value_number(value_at(rows, 0), "decoded"), decodable(path, 16, held));
    }
    database_query(database, "SELECT decodable(x'010203', 16)", NULL);
    expect(database->failed);
    database_close(database);
}

TEST(a_scored_trial_is_what_a_real_mule_finds)
{
    EACH_SEED (seed, 9) {
        const char *path = (const char *[]){"random", "line", "cluster"}[seed % 3];
        const char *database = run_inline(
            text("{seed: %d, duration: 200, field: {layout: uniform, nodes: 60, width: 70}, " MAPPED
                 ", apps: {producers: 15, count: 1}, faults: {at: 8, share: 0.2},"
                 " storage: {scheme: gossip, rounds: %d, score: {trials: 4, paths: %s}},"
                 " collect: {kind: mule, at: 40, mules: 4, pool: false, visits: 15, path: %s}}",
                 (int)seed, 3 + (int)seed, path, path));
        for (int trial = 1; trial <= 4; trial++) {
            int mule = 60 + trial;
            char *scored = sql(database,
                               "SELECT rank, decoded FROM trials WHERE trial = %d "
                               "ORDER BY round DESC LIMIT 1",
                               trial);
            expect_text(
                scored,
                sql(database,
                    "SELECT (SELECT count(*) FROM observations WHERE node = %d AND name = "
                    "'gossip.rank'), count(*) FROM retrievals WHERE collector = %d AND intact",
                    mule, mule));
            expect_equal(strtod(scored, NULL),
                         basis_of(database, 16, text("node = %d", mule)).rank);
        }
    }
}

TEST(an_earlier_round_is_scored_as_if_the_gossip_had_ended_there)
{
    const char *format = "{" SMALL ", " MAPPED ", apps: {producers: 12, count: 1},"
                         " storage: {scheme: gossip, rounds: %d, score: {trials: 8}}}";
    const char *query = "SELECT * FROM trials WHERE round = 4";
    const char *longer = run_inline(text(format, 20));
    expect_text(sql(longer, "%s", query), sql(run_inline(text(format, 4)), "%s", query));
    expect(sql_number(longer, "SELECT avg(rank) FROM trials WHERE round = 4") < 11.5);
    expect_text(succeeded(shell("%s query %s rounds --csv | tail -1 | cut -d, -f1,2,5-",
                                motebed_path(), longer)),
                "20,30,12,12,1\n");
}

TEST(news_travels_one_message_a_round)
{
    const char *database = run_inline("{duration: 70, field: {cols: 8, rows: 8}, " MAPPED
                                      ", apps: {nodes: 1, count: 1}, storage: {scheme: gossip}}");
    expect_no_rows(database, "SELECT * FROM (SELECT subject, count(*) AS sent FROM observations "
                             "WHERE name = 'gossip.hops' GROUP BY 1) WHERE sent != "
                             "(SELECT count(DISTINCT node) FROM codewords "
                             " WHERE stored_us <= 5e6 + (subject - 1) * 2e6)");
    expect_equal(metric(database, "codewords.held"), 64);
}

TEST(partners_follow_the_power_law)
{
    /* Node 1 ends a row, so there is one node at each number of hops. */
    for (int half = 0; half <= 5; half += 5) {
        const char *database = run_inline(
            text("{duration: 99, field: {cols: 6, rows: 1}, " MAPPED ", apps: {nodes: 1, count: 1},"
                 " storage: {scheme: gossip, send: symbols, rounds: 1500, round: 0.05, alpha: %g}}",
                 half / 2.0));
        double total = 0;
        for (int hops = 1; hops <= 5; hops++)
            total += pow(hops, -half / 2.0);
        for (int hops = 1; hops <= 5; hops++) {
            double mean = 1500 * pow(hops, -half / 2.0) / total;
            expect_near(
                sql_number(database, "SELECT count(*) FROM codewords WHERE node = %d", hops + 1),
                mean, 4 * sqrt(mean));
        }
    }
}

TEST(without_a_map_distances_follow_the_power_law)
{
    /* With α = 3, the share between r and 2r halves as r doubles. */
    const char *database = run_inline(
        "{duration: 700, field: {cols: 21, rows: 21}, radio: {model: ideal},"
        " network: {neighbours: given}, apps: {nodes: 221, count: 1},"
        " storage: {scheme: gossip, send: symbols, rounds: 3000, round: 0.2, min_distance: 12}}");
    const char *ring = "SELECT count(*) FROM codewords JOIN nodes AS n ON n.id = node "
                       "WHERE (x - 105) * (x - 105) + (y - 105) * (y - 105) BETWEEN %d AND %d";
    expect_near(sql_number(database, ring, 25 * 25, 50 * 50) /
                    sql_number(database, ring, 50 * 50 + 1, 100 * 100),
                2, 0.35);
}

static const char *stream(const char *more, const char *reuse)
{
    return text(
        "{duration: 260, " SMALL ", %s, apps: {period: 30, count: 5, size: 4},"
        " storage: {scheme: gossip, rounds: 15, reuse: %s}, collect: {kind: mule, at: 185}}",
        more, reuse);
}

TEST(a_stream_pays_for_its_coefficients_once)
{
    const char *reused = run_inline(stream(MAPPED, "true"));
    const char *fresh = run_inline(stream(MAPPED, "false"));
    expect_equal(metric(reused, "gossip.reused"), 4 * 15 * 30);
    expect(metric(reused, "frames.bytes") < 0.8 * metric(fresh, "frames.bytes"));
    expect_equal(metric(reused, "items.retrieved"), 150);
    expect_equal(metric(fresh, "items.retrieved"), 150);
    const char *vectors =
        "SELECT count(DISTINCT coefficients) FROM codewords WHERE lost_us IS NULL";
    expect_equal(sql_number(reused, "%s", vectors), 30);
    expect_equal(sql_number(fresh, "%s", vectors), 150);
}

TEST(a_stream_never_decodes_wrongly_after_losses_and_deaths)
{
    EACH_SEED (seed, 4) {
        const char *database =
            run_inline(stream(text("seed: %d, radio: {loss: 0.3, retries: 1}, network: {tries: 4},"
                                   " faults: {at: 100, share: 0.1}",
                                   (int)seed),
                              "true"));
        expect(metric(database, "gossip.reused") > 0);
        expect(metric(database, "items.retrieved") <= metric(database, "items.recoverable"));
        expect_no_rows(database, "SELECT * FROM metrics WHERE name = 'gossip.garbled'");
        expect_equal(metric(database, "items.corrupt"), 0);
    }
}

TEST(long_codewords_pay_for_their_pieces)
{
    const char *database =
        run_inline("{duration: 70, field: {cols: 10, rows: 10}, network: {routing: shortest},"
                   " apps: {count: 1}, storage: {scheme: gossip, rounds: 25}}");
    double hops =
        sql_number(database, "SELECT sum(value) FROM observations WHERE name = 'gossip.hops'");
    expect(metric(database, "sends.store") > 2 * hops);
    expect_equal(metric(database, "memory.bytes"), 100 * (1 + 200 + 6 + 8));
    expect_equal(metric(database, "memory.used"), 0.01);
}

TEST(online_words_keep_to_the_cap_and_decode_while_the_mule_walks)
{
    const char *database = run_in_both_engines(
        "{duration: 90, field: {cols: 5, rows: 4}, " MAPPED ", apps: {producers: 12, count: 1},"
        " storage: {scheme: gossip, rounds: 40, online: {plain: 5, slow: 9, slope: 0.5}},"
        " collect: {kind: mule, at: 5, path: walk, visits: 40, pace: 2, speed: 100}}");
    const char *degree = "SELECT max(degree) FROM codewords WHERE stored_us < 5e6 + %d * 2e6";
    expect_equal(sql_number(database, degree, 5), 1);
    expect_equal(sql_number(database, degree, 8), 2);
    expect_equal(sql_number(database, degree, 15), 4);
    expect_equal(sql_number(database, degree, 40), 12);
    expect_no_rows(database, "SELECT * FROM codewords WHERE lost_us NOT NULL");
    expect(sql_number(database, "SELECT count(DISTINCT at_us) FROM retrievals") > 3);
    expect_equal(metric(database, "items.retrieved"), 12);
}

TEST(applications_are_coded_apart_and_queries_decode_them)
{
    const char *database = run_inline(
        "{duration: 90, " SMALL ", apps: [{name: a, producers: 5, count: 1, size: 3},"
        " {name: b, producers: 9, count: 2, size: 40}, {name: c, nodes: []}],"
        " storage: {scheme: gossip, rounds: 10}, collect: [{at: 50, app: b}, {at: 70}]}");
    expect_text(sql(database, "SELECT sum(intact) FROM retrievals GROUP BY request_id"), "18\n23");
}

TEST(full_memories_and_corruption_give_no_wrong_bytes)
{
    const char *troubles[] = {"memory: {items: 2}", "memory: {bytes: 70, when_full: overwrite}",
                              "memory: {bytes: 10}", "faults: {at: 160, corrupt: 0.3}"};
    for (size_t i = 0; i < COUNT_OF(troubles); i++) {
        const char *database = run_inline(stream(troubles[i], "true"));
        expect_equal(metric(database, "items.corrupt"), 0);
        expect_equal(metric(database, "nodes.audited"), 31);
        expect(metric(database, "memory.used") <= 1);
        expect(metric(database, "items.retrieved") < 150);
        if (i < 3)
            expect_equal(metric(database, "items.retrieved"),
                         metric(database, "items.recoverable"));
    }
}

TEST(bad_settings_are_refused)
{
    const char *cases[][2] = {
        {"storage: {scheme: gossip, bits: 12}", "s.yaml:1: storage.bits must be 8 or 16"},
        {"storage: {scheme: gossip, every: 10}", "at least rounds × round, which is 60 s"},
        {"storage: {scheme: gossip, send: symbols, online: {}}", "cannot go with send: symbols"},
        {"storage: {scheme: gossip}\nfield: {cols: 40, rows: 40}\napps: {size: 8}",
         "s.yaml:3: apps[0] has 1600 producers, but a codeword has room for 1016"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(motebed("check", write_file("s.yaml", cases[i][0])), cases[i][1]);
}

TEST(the_example_decodes_every_reading_after_half_the_field_is_bombed)
{
    succeeded(motebed("run", text("%s/configs/examples/gossip-mule.yaml", source_root), "-o",
                      "e.db", "--engine", "inline"));
    expect_near(sql_number("e.db", "SELECT nodes FROM faults"), 350, 25);
    expect_equal(metric("e.db", "items.delivered"), 100);
    expect_equal(metric("e.db", "items.corrupt"), 0);
}
