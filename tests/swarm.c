/* Scenarios drawn at random from all that a user can combine. `make soak` runs many more seeds. */
#include "tests/support/unreliable.h"

#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

struct draw {
    struct random random;
    struct buffer yaml;
    int nodes, duration_s;
    bool corrupts;
};

#define say(draw, ...) buffer_printf(&(draw)->yaml, __VA_ARGS__)
#define one_of(draw, ...) pick(draw, WORDS(__VA_ARGS__))

/* Settings to draw from, for the schemes that have any. */
static const struct {
    const char *scheme;
    const char *settings[7];
} tunings[] = {
    {"greedy", {"advertise: 3", "replicas: 5", "table: 2", "max_hops: 2"}},
    {"rpl-greedy", {"advertise: 3", "replicas: 5", "table: 2", "max_hop_up: 1", "max_hop_down: 0"}},
    {"ght", {"refresh: 7", "depth: 1", "margin: 0.2", "retrieve: first"}},
    {"q-night", {"replicas: 3", "hash: grid", "timeout: 50ms", "retrieve: first"}},
    {"gossip",
     {"round: 0.5, rounds: 8", "partners: uniform", "bits: 8", "reuse: false",
      "online: {plain: 2, slow: 2}", "start: 6"}},
    {"scatter", {"check: 4", "timeout: 300ms", "replicas: 3", "linger: 3"}},
    {"dynamic-dcs", {"epoch: 6", "replicas: 3", "timeout: 1"}},
    {"z-dast", {"tau: 4", "theta: 0.5", "replicas: 3", "retrieve: home"}},
};

static int between(struct draw *draw, int low, int high)
{
    return low + (int)random_below(&draw->random, high - low + 1);
}

static bool sometimes(struct draw *draw)
{
    return between(draw, 1, 3) == 1;
}

static const char *pick(struct draw *draw, const char *const choices[])
{
    int count = 1;
    while (choices[count])
        count++;
    return choices[between(draw, 0, count - 1)];
}

/* Each statement makes one draw, because C leaves the order of arguments open. */
static void draw_field(struct draw *draw)
{
    int cols = between(draw, 1, 4);
    int rows = between(draw, 3, 4);
    draw->nodes = cols * rows;
    if (sometimes(draw))
        say(draw, "field: {cols: %d, rows: %d}\n", cols, rows);
    else
        say(draw, "field: {layout: %s, nodes: %d, width: %d, height: %d}\n",
            one_of(draw, "uniform", "gaussian"), draw->nodes, 10 * cols, 10 * rows);
    say(draw, "memory: {%s,", one_of(draw, "items: 1", "items: 6", "items: 100", "bytes: 400"));
    say(draw, " when_full: %s}\n", one_of(draw, "drop", "overwrite"));
}

static void draw_radio(struct draw *draw)
{
    say(draw, "radio:\n  range: %d\n", between(draw, 10, 22));
    if (sometimes(draw))
        say(draw, "  energy: {battery_j: %s}\n", one_of(draw, "0.05", "0.3", "1.5"));
    if (between(draw, 1, 5) == 1) {
        say(draw, "  model: ideal\n");
        return;
    }
    say(draw, "  mac: %s\n", one_of(draw, "csma", "csma", "contikimac"));
    say(draw, "  loss: %s\n", one_of(draw, "0", "0.05", "0.3"));
    say(draw, "  queue: %s\n", one_of(draw, "1", "8", "8"));
    say(draw, "  retries: %d\n", between(draw, 0, 3));
    if (sometimes(draw))
        say(draw, "  interference_range: 30\n  success_rx: 0.7\n");
}

static void draw_apps(struct draw *draw)
{
    say(draw, "apps:\n");
    for (int left = between(draw, 1, 2); left > 0; left--) {
        say(draw, "  - {%s,",
            one_of(draw, "period: 5", "period: [4, 15]", "mean_period: 10", "probability: 0.1"));
        say(draw, " size: %s,", one_of(draw, "1", "8", "8", "40", "300"));
        say(draw, " keys: %s", one_of(draw, "app", "random"));
        say(draw, "%s}\n", sometimes(draw) ? ", producers: 2" : "");
    }
}

static void draw_storage(struct draw *draw, const char *scheme)
{
    say(draw, "network:\n  beacon: %d\n", between(draw, 3, 20));
    say(draw, "  neighbours: %s\n", one_of(draw, "beacons", "given"));
    say(draw, "  routing: %s\n", one_of(draw, "gpsr", "gpsr", "shortest"));
    say(draw, "  planar: %s\n", one_of(draw, "gabriel", "rng"));
    say(draw, "  turn: %s\n", one_of(draw, "right-hand", "shorter"));
    say(draw, "  buffer: %s\n", one_of(draw, "2", "1024"));
    say(draw, "  ztree: {%s}\n", one_of(draw, "lm: 7", "lm: 3, rm: 2, dm: 2"));

    say(draw, "storage: {scheme: %s", scheme);
    for (size_t i = 0; i < COUNT_OF(tunings); i++)
        for (size_t j = 0; strcmp(tunings[i].scheme, scheme) == 0 && tunings[i].settings[j]; j++)
            if (between(draw, 0, 1))
                say(draw, ", %s", tunings[i].settings[j]);
    if (strcmp(scheme, "scatter") == 0) { /* it refuses what these small fields cannot hold */
        say(draw, ", blast: 8%s",
            one_of(draw, "", ", coding: {n: 2, m: 3}", ", coding: {n: 1, m: 2, code: ida}"));
    } else if (between(draw, 0, 1)) {
        say(draw, ", coding: {%s,", one_of(draw, "n: 1, m: 2", "n: 2, m: 5", "n: 3, m: 8"));
        say(draw, " code: %s,", one_of(draw, "rrns", "ida"));
        say(draw, " assign: %s,", one_of(draw, "random", "distinct"));
        say(draw, " rebuild: %s}", one_of(draw, "requester", "holder"));
    }
    say(draw, "}\n");
}

static void draw_collection(struct draw *draw, const char *scheme)
{
    say(draw, "collect:\n");
    for (int left = between(draw, 1, 2); left > 0; left--) {
        say(draw, "  - {%s: %d, ", sometimes(draw) ? "every" : "at", draw->duration_s / (left + 1));
        if (strcmp(scheme, "rpl-greedy") == 0 && between(draw, 0, 1)) {
            say(draw, "kind: sink, interval: 0.2, others: %s}\n",
                one_of(draw, "discard", "answer"));
        } else if (sometimes(draw)) {
            say(draw, "kind: mule, speed: 20, mules: %d,", between(draw, 1, 2));
            say(draw, " path: %s,", one_of(draw, "tour", "random", "line", "cluster", "walk"));
            say(draw, " free: %s}\n", one_of(draw, "true", "false"));
        } else {
            say(draw, "%s}\n",
                one_of(draw, "from: 1", "from: [1, 2], last: 10", "own: 2", "key: 0"));
        }
    }
}

static void draw_faults(struct draw *draw)
{
    int count = between(draw, 0, 3);
    say(draw, "%s", count ? "faults:\n" : "");
    for (; count > 0; count--) {
        say(draw, "  - {at: %dms, ", between(draw, 0, 1000 * draw->duration_s - 1));
        const char *fault = one_of(draw, "share: 0.2", "share: 0.6", "kill: 1", "corrupt: 0.3",
                                   "bomb: {x: 10, y: 15, radius: 9}");
        draw->corrupts |= strstr(fault, "corrupt") != NULL;
        say(draw, "%s}\n", fault);
    }
}

static struct draw draw_scenario(uint64_t seed, const char *scheme)
{
    struct draw draw = {random_stream(seed, 0, "swarm"), {test_pool}};
    draw.duration_s = between(&draw, 20, 50);
    say(&draw, "seed: %llu\nduration: %d\n", (unsigned long long)seed, draw.duration_s);
    draw_field(&draw);
    draw_radio(&draw);
    draw_apps(&draw);
    draw_storage(&draw, scheme);
    draw_collection(&draw, scheme);
    draw_faults(&draw);
    return draw;
}

static void check_invariants(struct draw *draw)
{
    const char *database = run_in_both_engines(buffer_text(&draw->yaml));
    expect_text(sql(database, "SELECT status, now_us = duration_us FROM runs"), "finished|1");
    expect_all_audited(database);
    expect_no_rows(database, "SELECT r.* FROM retrievals r LEFT JOIN items i ON i.id = r.item_id "
                             "JOIN nodes n ON n.id = r.collector WHERE r.at_us > n.died_us "
                             "OR r.intact AND (i.id IS NULL OR r.at_us < i.created_us)");
    expect_no_rows(database, "SELECT i.id FROM items i JOIN nodes n ON n.id = i.source "
                             "WHERE i.created_us > n.died_us");
    if (draw->corrupts)
        return;
    expect_no_rows(database, "SELECT * FROM retrievals WHERE NOT intact");
    expect_no_rows(database, "SELECT c.* FROM copies c JOIN items i ON i.id = c.item_id "
                             "WHERE c.fragment IS NULL AND c.checksum != i.checksum");
}

/* The seeds take the schemes in turn, so the first few cover them all. */
TEST(random_scenarios_keep_the_invariants_in_both_engines)
{
    static const char heading[] = "### `scheme: ";
    const char **schemes = NULL;
    size_t count = 0;
    for (const char *keys = succeeded(motebed("keys")); (keys = strstr(keys, heading));) {
        keys += strlen(heading);
        APPEND(test_pool, schemes, count, pool_copy(test_pool, keys, strcspn(keys, "`")));
    }
    expect(count > 0);

    EACH_SEED (seed, count) {
        struct draw draw = draw_scenario(seed, schemes[seed % count]);

        /* A failed check ends its process, so it takes another to print the scenario. */
        pid_t checker = fork();
        if (checker == 0) {
            expect(mkdir(text("%d", (int)seed), 0700) == 0 && chdir(text("%d", (int)seed)) == 0);
            check_invariants(&draw);
            _exit(0);
        }
        int status;
        expect(checker > 0 && waitpid(checker, &status, 0) == checker);
        if (status != 0) {
            printf("the scenario that failed:\n%s", buffer_text(&draw.yaml));
            fflush(stdout);
            _exit(1);
        }
    }
}
