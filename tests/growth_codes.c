#include "tests/support/program.h"
#include "tests/support/rows.h"

enum { NODES = 64 };

static const char *scenario_with(uint64_t seed, int duration_s, const char *storage,
                                 const char *more)
{
    return text("{seed: %d, duration: %d, field: {cols: 8, rows: 8}, radio: {range: 25, loss:"
                " 0.05}, network: {root: centre}, apps: {count: 1, period: 10},"
                " storage: {scheme: growth-codes, round: 1, %s}, %s}",
                (int)seed, duration_s, storage, more);
}

static double choose(int n, int k)
{
    return k > n ? 0 : exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1));
}

/* Tries every degree for each number of decoded readings, and so does without the closed form. */
static int degree_after(double codewords)
{
    int best = 1;
    for (int decoded = 0; decoded < NODES && codewords >= 0; decoded++) {
        double most = 0;
        for (int degree = 1; degree <= NODES; degree++) {
            double chance = choose(decoded, degree - 1) * (NODES - decoded) / choose(NODES, degree);
            if (chance > most * (1 - 1e-9)) {
                most = chance;
                best = degree;
            }
        }
        codewords -= 1 / most;
    }
    return best;
}

TEST(codewords_are_xors_whose_degree_grows_as_the_formula_says)
{
    const char *database = run_in_both_engines(scenario_with(1, 150, "sink: true", ""));
    int highest = 0;
    EACH_ROW (
        row, database,
        "SELECT (stored_us - generation_us) / 1000000, max(degree) FROM codewords GROUP BY 1") {
        int limit = degree_after(real(row, 0));
        expect(whole(row, 1) <= limit, "round %d", (int)whole(row, 0));
        if (limit <= 3 && degree_after(real(row, 0) - 3) == limit)
            expect_equal(whole(row, 1), limit);
        highest = MAX(highest, (int)whole(row, 1));
    }
    expect(highest > 5);
    EACH_ROW (row, database, "SELECT coefficients, degree FROM codewords WHERE lost_us IS NULL") {
        struct bytes factors = blob(row, 0);
        int ones = 0;
        for (size_t i = 0; i < factors.size; i++) {
            expect(factors.data[i] <= 1);
            ones += factors.data[i];
        }
        expect_equal(ones, whole(row, 1));
    }
    expect(metric(database, "items.retrieved") > NODES / 2.0);
    expect_no_rows(database, "SELECT * FROM retrievals WHERE NOT intact");
}

/* The readings that the sink has decoded when the network ends, summed over some seeds. */
static double decoded_by(int duration_s, int degree)
{
    double decoded = 0;
    for (uint64_t seed = 1; seed <= 5; seed++)
        decoded += metric(
            run_inline(scenario_with(seed, duration_s, text("sink: true, degree: %d", degree), "")),
            "items.retrieved");
    return decoded;
}

TEST(a_sink_decodes_more_early_than_with_a_fixed_degree_and_more_later_than_without_coding)
{
    double growing = decoded_by(60, 0), fixed = decoded_by(60, 4);
    expect(growing > 1.2 * fixed, "%g against %g", growing, fixed);
    growing = decoded_by(150, 0);
    double plain = decoded_by(150, 1);
    expect(growing > 1.1 * plain, "%g against %g", growing, plain);
}

TEST(a_mule_decodes_the_readings_of_nodes_that_have_died)
{
    EACH_SEED (seed, 3) {
        const char *database =
            run_inline(scenario_with(seed, 400, "slots: 3",
                                     "faults: [{at: 60, until: 160, every: 20, share: 0.08}],"
                                     " collect: {kind: mule, at: 170, speed: 20}"));
        const char *of_the_dead = "FROM items i JOIN nodes n ON n.id = source"
                                  " WHERE died_us IS NOT NULL";
        expect(sql_number(database, "SELECT count(*) %s", of_the_dead) > 15);
        expect(sql_number(database,
                          "SELECT avg(i.id IN (SELECT item_id FROM retrievals WHERE intact)) %s",
                          of_the_dead) > 0.8);
    }
}
