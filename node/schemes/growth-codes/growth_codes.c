/* Growth Codes, of Kamra et al., as §2.2.1 of Albano's thesis describes them.
 *
 * A generation has one reading from each producer, and each node keeps a few codewords of it. In
 * every round a node swaps one of them with a random neighbour. Before it gives a codeword away, it
 * adds its own reading by XOR, if the codeword's degree may still grow. At first it may not, so a
 * collector's first codewords decode at once. Later ones mix more readings, and so are likelier to
 * bring just one that the collector lacks.
 */
#include "node/schemes/shared/common.h"

enum { OFFER, RETURN };
enum { GENERATION_TIMER, EXCHANGE_TIMER };
enum { SLOT_LIMIT = 32, PATIENCE = 4 /* exchanges */ };
enum { EXCHANGE_HOPS = 50, FRAME_BYTES = 64 }; /* a round allows so many hops for so many bytes */

/* A node's part in the current generation of one application. */
struct pool_of_codewords {
    size_t sources;
    int64_t length_us, generation_us;
    int64_t last_coded;         /* the id of the node's last reading that went into a generation */
    struct motebed_item symbol; /* the codeword of that reading, if it is in this one */
    int64_t slots[SLOT_LIMIT];  /* the ids of stored codewords. 0 stands for `symbol`, if any. */
};

struct growth_codes {
    struct pool_of_codewords *apps;
    int64_t started_us, round_us;
    bool is_sink, is_exchanging;
    unsigned turns, unanswered;
    struct neighbour_list neighbours;
};

/* With r of N readings decoded, a codeword of degree j gives a new one with the chance
 * C(r, j − 1) (N − r) ÷ C(N, j). */
static double chance_of_new(double sources, double decoded, unsigned degree)
{
    double chance = degree * (sources - decoded) / (sources - degree + 1);
    for (unsigned i = 0; i + 1 < degree; i++)
        chance *= (decoded - i) / (sources - i);
    return chance;
}

/* The best degree for a collector that has had this many codewords, each of the best degree. Degree
 * j + 1 is the better from r = (jN − 1) ÷ (j + 1) on. */
static unsigned best_degree(size_t sources, double codewords)
{
    unsigned degree = 1;
    for (size_t decoded = 0; decoded < sources; decoded++) {
        while (degree < sources && decoded * (degree + 1) + 1 >= degree * sources)
            degree++;
        codewords -= 1 / chance_of_new((double)sources, (double)decoded, degree);
        if (codewords < 0)
            break;
    }
    return degree;
}

/* A collector is taken to get one codeword in each round. */
static size_t degree_limit(struct motebed_node *node, const struct pool_of_codewords *pool)
{
    const struct growth_codes *self = motebed_state(node);
    int64_t rounds = (motebed_now(node) - pool->generation_us) / self->round_us;
    double fixed = motebed_setting(node, "degree");
    return fixed > 0 ? (size_t)fixed : best_degree(pool->sources, (double)rounds);
}

/* The codeword to give away from this slot. Returns false if the slot is empty. */
static bool take_out(struct motebed_node *node, const struct pool_of_codewords *pool, uint8_t slot,
                     struct motebed_item *codeword)
{
    if (!motebed_find(node, pool->slots[slot], codeword))
        *codeword = pool->symbol;
    else if (pool->symbol.size > 0 && !motebed_coefficient(node, codeword, motebed_self(node).id) &&
             motebed_degree(node, codeword) < degree_limit(node, pool))
        *codeword = motebed_mix(node, codeword, &pool->symbol, 1);
    return codeword->size > 0;
}

static uint8_t random_slot(struct motebed_node *node)
{
    return (uint8_t)(motebed_random(node) * motebed_setting(node, "slots"));
}

static void start_exchanging(struct motebed_node *node)
{
    struct growth_codes *self = motebed_state(node);
    int64_t turn_us = self->round_us / motebed_facts(node)->apps + 1;
    if (!self->is_exchanging && !self->is_sink)
        motebed_start_timer(node, EXCHANGE_TIMER,
                            (int64_t)((0.5 + motebed_random(node)) * (double)turn_us));
    self->is_exchanging = true;
}

static bool has_any(const struct pool_of_codewords *pool)
{
    bool has_codeword = pool->symbol.size > 0;
    for (size_t i = 0; i < SLOT_LIMIT; i++)
        has_codeword |= pool->slots[i] != 0;
    return has_codeword;
}

/* The applications take turns within a round. A node whose last offer is still unanswered lets some
 * turns pass, so that a busy channel does not fill its queue. */
static void exchange(struct motebed_node *node)
{
    struct growth_codes *self = motebed_state(node);
    int apps = motebed_facts(node)->apps;
    self->is_exchanging = false;
    for (int app = 0; app < apps; app++)
        if (has_any(&self->apps[app]))
            start_exchanging(node);

    const struct pool_of_codewords *pool = &self->apps[self->turns++ % (unsigned)apps];
    uint8_t slot = random_slot(node);
    struct motebed_item codeword;
    neighbour_list_renew(node, &self->neighbours);
    if (self->unanswered > 0) {
        self->unanswered--;
    } else if (self->neighbours.count > 0 && take_out(node, pool, slot, &codeword)) {
        size_t partner = (size_t)(motebed_random(node) * (double)self->neighbours.count);
        motebed_send(node, self->neighbours.places[partner].id,
                     &(struct motebed_message){OFFER, &codeword, WITH_DATA(slot)});
        self->unanswered = PATIENCE;
    }
}

/* The node's oldest reading that is in no generation. After a restart it cannot tell that of the
 * readings in its flash, so they stay plain. */
static bool find_uncoded(struct motebed_node *node, int app, struct motebed_item *reading)
{
    const struct growth_codes *self = motebed_state(node);
    for (reading->id = 0; motebed_next(node, reading->id, reading);)
        if (reading->app == app && reading->fragment != MOTEBED_CODEWORD &&
            reading->id > self->apps[app].last_coded && reading->created_us > self->started_us)
            return true;
    return false;
}

/* The last generation's codewords stay in memory as they are. */
static void begin_generation(struct motebed_node *node, int app)
{
    struct growth_codes *self = motebed_state(node);
    struct pool_of_codewords *pool = &self->apps[app];
    struct motebed_item reading;
    motebed_allocate(node, (void *)pool->symbol.data, 0);
    *pool = (struct pool_of_codewords){pool->sources, pool->length_us, motebed_now(node),
                                       pool->last_coded};
    if (!find_uncoded(node, app, &reading))
        return;
    pool->last_coded = reading.id;
    pool->symbol = motebed_encode(node, &reading, pool->generation_us);
    if (self->is_sink)
        motebed_deliver(node, NULL, &pool->symbol);
    if (pool->symbol.size == 0)
        return;
    pool->symbol.data = memcpy(motebed_allocate(node, NULL, pool->symbol.size), pool->symbol.data,
                               pool->symbol.size);
    pool->slots[0] = motebed_replace(node, 0, &pool->symbol);
    start_exchanging(node);
}

static void await_generation(struct motebed_node *node)
{
    const struct growth_codes *self = motebed_state(node);
    int64_t next_us = INT64_MAX;
    for (int app = 0; app < motebed_facts(node)->apps; app++) {
        const struct pool_of_codewords *pool = &self->apps[app];
        if (pool->sources > 0 && pool->generation_us + pool->length_us < next_us)
            next_us = pool->generation_us + pool->length_us;
    }
    if (next_us != INT64_MAX)
        motebed_start_timer(node, GENERATION_TIMER, next_us - motebed_now(node));
}

static void on_start(struct motebed_node *node)
{
    const struct motebed_facts *facts = motebed_facts(node);
    struct growth_codes *self = motebed_state(node);
    int64_t now = motebed_now(node);
    int64_t start_us = (int64_t)motebed_setting(node, "start");
    *self = (struct growth_codes){
        .apps = motebed_allocate(node, NULL, (size_t)facts->apps * sizeof *self->apps),
        .started_us = facts->restarts > 0 ? now : -1,
        .round_us = (int64_t)motebed_setting(node, "round"),
        .is_sink = motebed_setting(node, "sink") != 0 && motebed_self(node).id == facts->root.id};
    if (self->round_us == 0)
        self->round_us = EXCHANGE_HOPS * facts->hop_us * facts->apps *
                         (int64_t)(1 + facts->reading_size / FRAME_BYTES);

    for (int app = 0; app < facts->apps; app++) {
        size_t sources = motebed_sources(node, app);
        int64_t rounds = (int64_t)motebed_setting(node, "rounds");
        int64_t length_us = self->round_us * (rounds ? rounds : 2 * (int64_t)sources + 10);
        int64_t current_us =
            now <= start_us ? start_us - length_us : now - (now - start_us) % length_us;
        self->apps[app] = (struct pool_of_codewords){sources, length_us, current_us};
    }
    await_generation(node);
}

static void on_timer(struct motebed_node *node, int number)
{
    const struct growth_codes *self = motebed_state(node);
    if (number == EXCHANGE_TIMER) {
        exchange(node);
        return;
    }
    for (int app = 0; app < motebed_facts(node)->apps; app++)
        if (self->apps[app].sources > 0 &&
            self->apps[app].generation_us + self->apps[app].length_us <= motebed_now(node))
            begin_generation(node, app);
    await_generation(node);
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    motebed_store(node, item, 1, 0);
}

/* The message's data is the slot that the offer came from. A sink only takes. */
static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    struct growth_codes *self = motebed_state(node);
    const struct motebed_item *codeword = message->item;
    uint8_t theirs;
    if (message->type == RETURN)
        self->unanswered = 0;
    if (!codeword || codeword->fragment != MOTEBED_CODEWORD || !READ_DATA(message, theirs) ||
        theirs >= SLOT_LIMIT)
        return;

    struct pool_of_codewords *pool = &self->apps[codeword->app];
    bool takes_part = codeword->created_us == pool->generation_us && !self->is_sink;
    uint8_t slot = message->type == RETURN ? theirs : random_slot(node);
    if (message->type == OFFER && message->previous != MOTEBED_NOBODY) {
        struct motebed_item own;
        bool has_own = takes_part && take_out(node, pool, slot, &own);
        motebed_send(node, message->previous,
                     &(struct motebed_message){RETURN, has_own ? &own : NULL, WITH_DATA(theirs),
                                               .purpose = MOTEBED_STORING});
    }
    if (self->is_sink) {
        motebed_count(node, "growth-codes.collected", 1);
        motebed_deliver(node, NULL, codeword);
    } else if (takes_part) {
        int64_t stored = motebed_replace(node, pool->slots[slot], codeword);
        pool->slots[slot] = stored ? stored : pool->slots[slot];
        start_exchanging(node);
    }
}

static const struct motebed_setting settings[] = {
    {"start", MOTEBED_TIME, "30s",
     .help = "When the first generation begins. A node that has no reading by then joins a later "
             "one."},
    {"round", MOTEBED_TIME, "0s", 0, 86400,
     "In each round a node offers one codeword of each application. With 0 the length of a round "
     "follows from the MAC and the size of the readings."},
    {"rounds", MOTEBED_WHOLE, "0", 0, 1e4,
     "How many rounds a generation has. With 0 it has twice as many as there are producers, and 10 "
     "more."},
    {"slots", MOTEBED_WHOLE, "3", 1, SLOT_LIMIT,
     "How many codewords of a generation a node keeps."},
    {"degree", MOTEBED_WHOLE, "0", 0, 65535,
     "Fixes the most readings in a codeword, for comparison; 1 means no coding. With 0 that limit "
     "grows."},
    {"sink", MOTEBED_FLAG, "false",
     .help = "Makes the node `network.root` a collector, which decodes the codewords that its "
             "neighbours offer it."},
    {0},
};

const struct motebed_scheme growth_codes_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "growth-codes",
    .help = "Growth Codes: neighbours swap XORs of readings, which mix more readings as time "
            "passes. Uses knowledge that a real sensor would lack: the list of the nodes that "
            "produce readings.",
    .settings = settings,
    .traits = MOTEBED_CODEWORDS | MOTEBED_ROOT,
    .state_size = sizeof(struct growth_codes),
    .routes = true,
    .start = on_start,
    .timer = on_timer,
    .sensed = on_sensed,
    .received = on_received,
};
