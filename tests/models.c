#include "lib/model/binomial.h"
#include "lib/model/epoch.h"
#include "lib/model/model.h"
#include "lib/model/recovery.h"
#include "tests/support/program.h"

#include <math.h>

/* The line is a model's name and its assignments. */
static struct value *evaluate(const char *line)
{
    const char *words[16] = {0};
    size_t count = 0;
    char *rest;
    for (char *word = strtok_r(text("%s", line), " ", &rest); word;
         word = strtok_r(NULL, " ", &rest))
        words[count++] = word;
    struct error error;
    struct value *results = model_evaluate(test_pool, words[0], words + 1, count - 1, &error);
    expect(results, "%s", error.message);
    return results;
}

#define result(field, ...) value_number(evaluate(text(__VA_ARGS__)), field)

/* A share of trials must lie within 4.5 standard errors of the model. */
static void expect_share(int hits, int trials, double chance)
{
    expect_near((double)hits / trials, chance, 4.5 * sqrt(chance * (1 - chance) / trials));
}

TEST(capacity_agrees_with_a_case_worked_by_hand)
{
    const struct value *got = evaluate("capacity nodes=4 items=10,30 periods=1,2 replicas=2 at=40");
    expect_equal(value_number(got, "capacity"), 80);
    expect_equal(value_number(got, "unique_capacity"), 40);
    expect_equal(value_number(got, "local_first_full_s"), 10);
    expect_equal(value_number(got, "local_full_s"), 60);
    expect_near(value_number(got, "local_dropped"), 100, 1e-9);
    expect_near(value_number(got, "ideal_full_s"), 80.0 / 3, 1e-9);
    expect_near(value_number(got, "replicated_full_s"), 40.0 / 3, 1e-9);
    expect_equal(value_number(got, "ideal_dropped"), 40);
}

TEST(a_range_of_periods_gives_the_expected_rate)
{
    expect_near(result("ideal_full_s", "capacity nodes=80 items=100 period=1,4 step=1"), 192, 1e-9);
    expect_near(result("ideal_full_s", "capacity nodes=80 items=100 period=4,13 step=1"), 742.5,
                0.05);
    expect_near(result("rate", "capacity nodes=3 items=1 period=1,4"), log(4), 1e-12);
    expect_near(result("rate", "capacity nodes=3 items=1 period=1,4 step=1us"), log(4), 1e-6);
}

TEST(lifetimes_are_those_of_cuevas_et_al)
{
    expect_near(result("overwritten", "epoch nodes=100 slots=3 epochs=40"), 0.0075, 5e-5);
    expect_near(result("overwritten", "epoch nodes=100 slots=3 epochs=40 replicas=4"), 0.0021,
                5e-5);
    expect_near(result("overwritten", "epoch nodes=100 slots=1 epochs=20"), 0.182, 5e-4);
    expect_near(result("overwritten", "epoch nodes=100 slots=1 epochs=20 replicas=3"), 0.095, 5e-4);
    expect_equal(result("best_replicas", "epoch nodes=100 slots=1 epochs=24"), 3);
    expect_equal(result("best_replicas", "epoch nodes=100 slots=3 epochs=200"), 1);
    expect_near(result("local_s", "lifetime items=300 rate=0.06"), 5000, 1e-9);
    expect_near(result("round_robin_s", "lifetime items=300 rate=0.02,0.1"), 5000, 1e-9);
    expect_near(result("local_s", "lifetime items=300 rate=0.02,0.1"), 9000, 1e-9);
}

TEST(the_shortcuts_of_the_epoch_model_agree_with_brute_force)
{
    EACH_SEED (seed, 12) {
        struct random random = random_stream(seed, 0, "epoch");
        struct rotation_model rotation = {5 + random_below(&random, 600),
                                          1 + random_below(&random, 4),
                                          1 + random_below(&random, 5)};
        double sum = 0;
        for (int epochs = 0; epochs < 50 * rotation.nodes; epochs++)
            sum += 1 - model_overwritten(rotation, epochs);
        expect_near(model_mean_lifetime(rotation) / sum, 1, 1e-6);
        int64_t median = model_median_lifetime(rotation);
        expect(model_overwritten(rotation, median - 1) < 0.5 &&
               model_overwritten(rotation, median) >= 0.5);

        int64_t epochs = 10 + random_below(&random, 100);
        rotation.replicas = model_best_replicas(rotation.nodes, rotation.slots, epochs);
        double least = model_overwritten(rotation, epochs);
        for (rotation.replicas = 1; rotation.replicas <= rotation.nodes; rotation.replicas++)
            expect(model_overwritten(rotation, epochs) >= least);
    }
}

TEST(the_epoch_model_agrees_with_monte_carlo)
{
    enum { NODES = 100, REPLICAS = 2, SLOTS = 3, TRIALS = 10000 };
    struct random random = random_stream(1, 0, "homes");
    uint32_t nodes[NODES];
    for (int i = 0; i < NODES; i++)
        nodes[i] = i;
    int gone = 0;
    double sum = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        int turns[NODES] = {0};
        int epochs = 0;
        for (; turns[0] < SLOTS || turns[1] < SLOTS; epochs++) {
            random_pick(&random, nodes, NODES, REPLICAS);
            turns[nodes[0]]++;
            turns[nodes[1]]++;
        }
        gone += epochs <= 150;
        sum += epochs;
    }
    struct rotation_model rotation = {NODES, REPLICAS, SLOTS};
    expect_share(gone, TRIALS, model_overwritten(rotation, 150));
    expect_near(sum / TRIALS, model_mean_lifetime(rotation), 4);
}

TEST(recovery_has_the_reference_values)
{
    const int holders[] = {5, 8, 10, 15, 20};
    const char *const failures[] = {"0.525", "0.0228", "0.00198", "3.18e-06", "4.46e-09"};
    for (size_t i = 0; i < COUNT_OF(holders); i++)
        expect_text(text("%.3g", result("failure", "rrns n=5 m=15 holders=%d", holders[i])),
                    failures[i]);
    /* At density 15 the thesis's field, 400 m with a range of 10 m, rounds to 7,639 nodes. */
    const double one_hop[] = {0.9982, 0.9788, 0.8817};
    for (int i = 0; i < 3; i++)
        expect_near(
            result("probability", "rrns n=5 m=15 density=14.99914 nodes=7639 faults=%d", 3 * i),
            one_hop[i], 5e-5);
    expect_equal(result("fewest_holders", "rrns n=5 m=15 target=0.998 faults=3"), 13);
    expect_equal(result("probability", "rrns n=5 m=15 holders=7 faults=3"), 0);
    expect_equal(result("failure", "rrns n=5 m=15 holders=2 faults=3"), 1);
}

TEST(recovery_agrees_with_monte_carlo)
{
    enum { TRIALS = 20000 };
    struct random random = random_stream(1, 0, "moduli");
    int of_eight = 0;
    int of_one_hop = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        unsigned eight = 0;
        unsigned one_hop = 0;
        int holders = 1;
        for (int i = 0; i < 8; i++)
            eight |= 1U << random_below(&random, 15);
        for (int i = 1; i < 40; i++)
            holders += random_chance(&random, 0.25);
        for (int i = 3; i < holders; i++)
            one_hop |= 1U << random_below(&random, 15);
        of_eight += __builtin_popcount(eight) >= 5;
        of_one_hop += __builtin_popcount(one_hop) >= 5;
    }
    expect_share(of_eight, TRIALS, model_recovery(5, 15, 8).probability);
    expect_share(of_one_hop, TRIALS, model_one_hop_recovery(5, 15, 10, 40, 3).probability);
}

TEST(full_rank_counts_the_invertible_matrices)
{
    expect_near(result("probability", "rank readings=3 bits=1"), 168.0 / 512, 1e-15);
    expect_near(result("failure", "rank readings=1 codewords=10") / exp2(-160), 1, 1e-12);
    expect_equal(result("probability", "rank readings=3 codewords=2"), 0);
}

TEST(the_tree_has_the_values_of_the_thesis)
{
    const double table[] = {0,          4.0 / 3,      28.0 / 9,    136.0 / 27,
                            568.0 / 81, 2188.0 / 243, 8020.0 / 729};
    const double sends[] = {0, 1.998, 3.329, 4.661, 5.992, 7.101, 8.210};
    for (int i = 0; i < 7; i++) {
        expect_near(result(text("same_depth_hops_%d", i + 1), "ztree lm=7 rm=3"), table[i], 1e-12);
        expect_near(result("dispersal_sends", "ztree lm=7 rm=3 q=%d", i + 1), sends[i], 5e-4);
    }
    expect_equal(result("devices", "ztree lm=7 rm=3 dm=0"), 1093);
    expect_near(result("mean_hops", "ztree lm=7 rm=3 dm=0"), 10.017389, 5e-7);
    expect_near(result("successor_hops", "ztree lm=7 rm=3 dm=0"), 1.99817, 5e-6);
    const struct value *figure = evaluate("ztree lm=4 rm=2 dm=2 home=2 q=5");
    expect_text(value_text(figure, "holders"), "2 3 4 7 8");
    expect_equal(value_number(figure, "home_sends"), 5);
}

struct tree {
    int lm, rm, dm, count;
    int parent[200], depth[200];
    bool router[200];
};

static void grow(struct tree *tree, int parent, int depth, bool router)
{
    int self = tree->count++;
    tree->parent[self] = parent;
    tree->depth[self] = depth;
    tree->router[self] = router;
    for (int i = 0; router && depth < tree->lm && i < tree->rm + tree->dm; i++)
        grow(tree, self, depth + 1, i < tree->rm);
}

static int hops(const struct tree *tree, int from, int to)
{
    return from == to ? 0 : 1 + hops(tree, MIN(from, to), tree->parent[MAX(from, to)]);
}

TEST(the_tree_model_agrees_with_every_small_tree)
{
    for (int shape = 0; shape < 36; shape++) {
        struct tree tree = {1 + shape % 4, 1 + shape / 4 % 3, shape / 12};
        grow(&tree, 0, 1, true);
        const char *model = text("ztree lm=%d rm=%d dm=%d", tree.lm, tree.rm, tree.dm);
        int q = (int)fmin(4, result("routers", "%s", model));
        double all = 0, deepest = 0, deepest_pairs = 0, sends = 0, routers = 0;
        for (int from = 0; from < tree.count; from++) {
            for (int to = 0; to < tree.count; to++) {
                bool both = tree.depth[from] == tree.lm && tree.depth[to] == tree.lm;
                all += hops(&tree, from, to);
                deepest += both * hops(&tree, from, to);
                deepest_pairs += both;
            }
            routers += tree.router[from];
            sends +=
                tree.router[from] ? result("home_sends", "%s q=%d home=%d", model, q, from) : 0;
        }
        expect_equal(result("devices", "%s", model), tree.count);
        expect_near(result("mean_hops", "%s", model), all / tree.count / tree.count, 1e-12);
        expect_near(result(text("same_depth_hops_%d", tree.lm), "%s", model),
                    deepest / deepest_pairs, 1e-12);
        expect_near(result("dispersal_sends", "%s q=%d", model, q), sends / routers, 1e-12);
    }
}

TEST(large_sizes_keep_their_digits)
{
    expect_near(exp(binomial_log_at_least(500001, 1000001, 0.5)), 0.5, 1e-10);
    expect_near(exp(binomial_log_exactly(2, 1e15, 3e-15)), 4.5 * exp(-3), 1e-13);
    expect_near(result("lifetime", "epoch nodes=1e6 slots=1e6 epochs=1e12") / 1e12, 1, 1e-8);
    expect_near(result("lifetime", "epoch nodes=1e6 slots=1"), 1e6, 0.01);
    expect_equal(result("lifetime", "epoch nodes=7 replicas=7 slots=3"), 3);
    expect_near(result("overwritten", "epoch nodes=1e6 slots=40 epochs=40") / 1e-240, 1, 1e-10);
    expect_near(result("failure", "rrns n=2 m=10 holders=201") / 1e-200, 1, 1e-10);
    expect_near(log(result("probability", "rrns n=255 m=255 holders=255")),
                lgamma(256) - 255 * log(255), 1e-9);
    expect_equal(result("probability", "rrns n=5 m=15 holders=1e9"), 1);
    expect_near(result("failure", "rrns n=2 m=2 density=1000") / exp(-500), 1, 1e-8);
    expect_near(result("mean_hops", "ztree lm=50 rm=2"), 94, 1e-6);
}

TEST(the_command_lists_describes_and_evaluates)
{
    for (const struct model *const *model = all_models; *model; model++) {
        expect_contains(succeeded(motebed("model")), (*model)->summary);
        expect_contains(succeeded(motebed("model", (*model)->name)), (*model)->assumes);
    }
    expect_contains(succeeded(motebed("model", "ztree", "lm=7", "rm=3", "q=2", "home=1")),
                    "10.017389");
    expect_contains(
        succeeded(motebed("model", "capacity", "nodes=2", "items=3", "period=1", "at=1")),
        "(eq. 8)");
    expect_contains(
        succeeded(motebed("model", "epoch", "nodes=9", "slots=1", "epochs=1", "epoch=1")),
        "0.11111111");
    expect_text(value_text(parse_json(succeeded(
                               motebed("model", "rrns", "n=2", "m=2", "holders=3", "--json"))),
                           "failure"),
                "0.25");
}

TEST(bad_parameters_are_refused_with_their_cause)
{
    static const char *const cases[][2] = {
        {"rnns", "did you mean rrns?"},
        {"rrns --json", "rrns: n is missing"},
        {"rrns n", "expected KEY=VALUE"},
        {"rrns n=5 m=15 holdres=3", "did you mean holders?"},
        {"rrns n=5 m=15", "needs one of holders or density"},
        {"rrns n=5 m=15 holders=3 density=3", "give only one"},
        {"rrns n=6 m=5 holders=3", "n must not exceed m"},
        {"rrns n=5 m=15 target=1", "below 1"},
        {"rrns n=5 m=15 density=nan", "expected a number"},
        {"rrns n=5 m=15 density=9 nodes=3", "must not exceed nodes"},
        {"epoch nodes=3 replicas=4 slots=1", "must not exceed nodes"},
        {"epoch nodes=3 slots=0", "from 1 to"},
        {"lifetime items=3 'rate=[]'", "the list is empty"},
        {"capacity nodes=3 items=1 periods=1,2", "2 equal groups"},
        {"capacity nodes=6 items=1,2,3 periods=1,2", "as many of each"},
        {"ztree lm=64 rm=60000", "lower lm or rm"},
        {"ztree lm=2 rm=2 q=4", "the 3 routers"},
        {"ztree lm=4 rm=2 dm=2 q=2 home=5", "no router has the address 5"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(shell("'%s' model %s", motebed_path(), cases[i][0]), cases[i][1]);
}

TEST(fragments_are_counted_with_and_without_tags)
{
    const struct value *got = evaluate("fragments code=ida n=2 m=4 bytes=5 holders=10");
    expect_equal(value_number(got, "ideal_copies"), 5);
    expect_equal(value_number(got, "payload_copies"), 6);
    expect_equal(value_number(got, "tagged_copies"), 6.5);
    expect_equal(
        result("residue_4", "fragments n=2 m=4 moduli=65536,65533,65531,65529 value=857332112"),
        16205);
    expect_refusal(motebed("model", "fragments", "n=1", "m=2", "moduli=6,9"), "share the factor 3");
}
