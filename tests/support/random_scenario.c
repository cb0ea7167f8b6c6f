#include "tests/support/random_scenario.h"

struct draw {
    struct random random;
    struct buffer yaml;
    int cols, rows, busy_s;
    bool has_mule;
    bool has_path_loss;
    bool is_living; /* it also has power cuts, classes, phenomena and the like */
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
    {"r-dcs", {"zones: 2", "replicas: 5"}},
    {"rendezvous", {"regions: 2", "error: 3"}},
    {"chr", {"cell: 4"}},
    {"double-rulings", {"curves: rows", "retrieve: first"}},
    {"dim", {"backup: mirror", "low: 20, high: 40", "settle: 2"}},
    {"kddcs", {"backup: none", "low: 20, high: 40", "settle: 2"}},
    {"gem", {"settle: 2"}},
    {"path-dcs", {"landmarks: 2", "directions: 5", "settle: 2"}},
    {"growth-codes", {"start: 6", "round: 0.5, rounds: 8", "slots: 1", "degree: 2", "sink: true"}},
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
    draw->cols = cols;
    draw->rows = rows;
    if (sometimes(draw))
        say(draw, "field: {cols: %d, rows: %d}\n", cols, rows);
    else
        say(draw, "field: {layout: %s, nodes: %d, width: %d, height: %d}\n",
            one_of(draw, "uniform", "gaussian"), cols * rows, 10 * cols, 10 * rows);
    say(draw, "memory: {%s,", one_of(draw, "items: 1", "items: 6", "items: 100", "bytes: 400"));
    say(draw, " when_full: %s", one_of(draw, "drop", "overwrite"));
    say(draw, "%s}\n", draw->is_living && !sometimes(draw) ? ", persistent: true" : "");
}

static void draw_classes(struct draw *draw)
{
    say(draw, "classes:\n  - {name: odd, %s", one_of(draw, "nodes: 3", "count: 2", "share: 0.4"));
    static const char *const traits[] = {"radio: {range: 28}", "start: 7",
                                         "memory: {persistent: true, when_full: overwrite}"};
    for (size_t i = 0; i < COUNT_OF(traits); i++)
        if (between(draw, 0, 1))
            say(draw, ", %s", traits[i]);
    say(draw, "}\n");
    if (sometimes(draw))
        say(draw, "  - {name: weak, count: 1, %s}\n",
            one_of(draw, "radio: {range: 8}", "radio: {energy: {battery_j: 0.4}}", "start: 12.5"));
}

static void draw_phenomenon(struct draw *draw)
{
    say(draw, "phenomena:\n  - {name: heat, base: 20, noise: %s,", one_of(draw, "0", "3"));
    say(draw, " sources: {x: 10, y: 10, peak: 50, sigma: 12, %s}}\n",
        one_of(draw, "start: 5", "stop: 15", "to: {x: 30, y: 30}, speed: 1", "spread: 0.5"));
}

static void draw_path_loss(struct draw *draw)
{
    say(draw, "  model: path-loss\n  shadowing_db: %s\n", one_of(draw, "0", "4", "4", "8"));
    static const char *const extras[] = {
        "fading_db: 3", "power_offset_db: 2", "noise_offset_db: 2", "exponent: 4.7",
        "walls: {from: {x: 18, y: -5}, to: {x: 22, y: 25}, loss_db: 12}"};
    for (size_t i = 0; i < COUNT_OF(extras); i++)
        if (sometimes(draw))
            say(draw, "  %s\n", extras[i]);
}

static void draw_radio(struct draw *draw)
{
    say(draw, "radio:\n  range: %d\n", between(draw, 10, 22));
    if (sometimes(draw))
        say(draw, "  energy: {battery_j: %s}\n", one_of(draw, "0.05", "0.3", "1.5"));
    if (!draw->has_path_loss && between(draw, 1, 5) == 1) {
        say(draw, "  model: ideal\n");
        return;
    }
    say(draw, "  mac: %s\n", one_of(draw, "csma", "csma", "contikimac"));
    say(draw, "  loss: %s\n", one_of(draw, "0", "0.05", "0.3"));
    say(draw, "  queue: %s\n", one_of(draw, "1", "8", "8"));
    say(draw, "  retries: %d\n", between(draw, 0, 3));
    if (draw->has_path_loss)
        draw_path_loss(draw);
    else if (sometimes(draw))
        say(draw, "  interference_range: 30\n  success_rx: 0.7\n");
}

static void draw_apps(struct draw *draw)
{
    say(draw, "apps:\n");
    for (int left = between(draw, 1, 2); left > 0; left--) {
        say(draw, "  - {%s,",
            one_of(draw, "period: 5", "period: [4, 15]", "mean_period: 10", "probability: 0.1"));
        if (draw->is_living && !sometimes(draw))
            say(draw, " senses: heat, %s,", one_of(draw, "size: 4", "size: 300", "above: 25"));
        else
            say(draw, " size: %s,", one_of(draw, "1", "8", "8", "40", "300"));
        say(draw, " stop: %d, keys: %s", draw->busy_s, one_of(draw, "app", "random"));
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
    } else if (!sometimes(draw)) {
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
        say(draw, "  - {%s: %d, ", sometimes(draw) ? "every" : "at", draw->busy_s / (left + 1));
        if (strcmp(scheme, "rpl-greedy") == 0 && between(draw, 0, 1)) {
            say(draw, "kind: sink, interval: 0.2, others: %s}\n",
                one_of(draw, "discard", "answer"));
        } else if (sometimes(draw)) {
            draw->has_mule = true;
            say(draw, "kind: mule, speed: 20, mules: %d,", between(draw, 1, 2));
            say(draw, " path: %s,", one_of(draw, "tour", "random", "line", "cluster", "walk"));
            say(draw, " free: %s}\n", one_of(draw, "true", "false"));
        } else if (draw->is_living && between(draw, 0, 1)) {
            bool has_values = strstr(buffer_text(&draw->yaml), "senses");
            say(draw, "from: [1, 3], %s}\n",
                has_values && between(draw, 0, 1) ? "values: [22, 50]"
                                                  : one_of(draw, "region: {x: 10, y: 10, side: 20}",
                                                           "region: {x: 5, y: 20, radius: 13}"));
        } else {
            say(draw, "%s}\n",
                one_of(draw, "from: 1", "from: [1, 2], last: 10", "own: 2", "key: 0"));
        }
    }
}

static void draw_bomb(struct draw *draw)
{
    int x = between(draw, 0, 10 * draw->cols);
    int y = between(draw, 10, 10 * draw->rows - 10);
    say(draw, "bomb: {x: %d, y: %d, %s}", x, y, one_of(draw, "radius: 9", "side: 14", "side: 20"));
}

static void draw_living_fault(struct draw *draw, int at_s)
{
    int until_s = between(draw, at_s + 1, draw->busy_s);
    switch (between(draw, 1, 6)) {
    case 1:
        say(draw, "fire: {x: random, y: 15, speed: 1, radius: %d}", between(draw, 5, 15));
        say(draw, "%s", sometimes(draw) ? ", down_for: 4" : "");
        break;
    case 2:
        say(draw, "until: %d, jam: {x: random, y: 20, radius: %d}", until_s, between(draw, 5, 15));
        break;
    case 3:
        say(draw, "until: %d, every: 5, down_for: %s,", until_s, one_of(draw, "2", "5", "12"));
        say(draw, " %s", one_of(draw, "bomb: {x: random, y: random, radius: 8}", "share: 0.3"));
        break;
    case 4:
        say(draw, "kill: [1, 2], down_for: %s", one_of(draw, "1us", "3ms", "5", "1000"));
        break;
    default:
        say(draw, "until: %d, churn: {mean_up: %s,", until_s, one_of(draw, "4", "15"));
        say(draw, " %s}",
            one_of(draw, "mean_down: 0.1", "mean_down: 5", "mean_down: 5, spare: 1", "class: odd"));
    }
}

/* Faults fall on few instants, so that they meet each other, the queries and the samples. Only two
 * corruptions never share one, because the rows do not say which of them damaged a copy. */
static void draw_faults(struct draw *draw)
{
    int count = between(draw, 0, 5) + draw->is_living;
    uint64_t corrupted = 0;
    say(draw, "%s", count ? "faults:\n" : "");
    for (; count > 0; count--) {
        int at_s = draw->busy_s * between(draw, 0, 6) / 6;
        int extra_ms = sometimes(draw) ? between(draw, 1, 999) : 0;
        at_s = MIN(at_s, draw->busy_s - 1);
        say(draw, "  - {at: %dms, ", 1000 * at_s + extra_ms);
        if (draw->is_living && !sometimes(draw)) {
            draw_living_fault(draw, at_s);
        } else if (between(draw, 0, 1) && !(corrupted >> at_s & 1)) {
            corrupted |= 1ULL << at_s;
            say(draw, "corrupt: %s", one_of(draw, "0.1", "0.3", "0.3", "1"));
        } else if (between(draw, 0, 1)) {
            draw_bomb(draw);
        } else {
            say(draw, "%s",
                one_of(draw, "share: 0.2", "share: 0.6", "kill: 1",
                       draw->has_mule ? "kill: mule1" : "kill: 2"));
        }
        say(draw, "}\n");
    }
}

const char **every_scheme(size_t *count)
{
    static const char heading[] = "### `scheme: ";
    static const char **schemes;
    static size_t known;
    for (const char *keys = known ? "" : succeeded(motebed("keys"));
         (keys = strstr(keys, heading));) {
        keys += strlen(heading);
        APPEND(test_pool, schemes, known, pool_copy(test_pool, keys, strcspn(keys, "`")));
    }
    expect(known > 0);
    *count = known;
    return schemes;
}

static const char *draw_scenario(uint64_t seed, const char *scheme, int quiet_s, bool is_living,
                                 bool has_path_loss)
{
    struct draw draw = {random_stream(seed, 0, "swarm"),
                        {test_pool},
                        .has_path_loss = has_path_loss,
                        .is_living = is_living};
    draw.busy_s = between(&draw, 20, 50);
    say(&draw, "seed: %llu\nduration: %d\n", (unsigned long long)seed, draw.busy_s + quiet_s);
    draw_field(&draw);
    draw_radio(&draw);
    if (is_living) {
        draw_classes(&draw);
        draw_phenomenon(&draw);
    }
    draw_apps(&draw);
    draw_storage(&draw, scheme);
    draw_collection(&draw, scheme);
    draw_faults(&draw);
    return buffer_text(&draw.yaml);
}

const char *random_scenario(uint64_t seed, const char *scheme, int quiet_s)
{
    return draw_scenario(seed, scheme, quiet_s, false, false);
}

const char *random_living_scenario(uint64_t seed, const char *scheme, int quiet_s)
{
    return draw_scenario(seed, scheme, quiet_s, true, false);
}

const char *random_physical_scenario(uint64_t seed, const char *scheme, int quiet_s)
{
    return draw_scenario(seed, scheme, quiet_s, seed / 2 % 2, true);
}
