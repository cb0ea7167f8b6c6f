/* In-network coding by gossip: §4.2 of Albano's thesis.
 *
 * A generation mixes one reading from each producer, over a number of rounds. A reading waits in
 * its producer's memory until a generation begins, and then becomes the node's codeword. In each
 * round a node sends a random multiple of its codeword to one partner, who adds it to its own. Each
 * application is coded separately.
 */
#include "lib/base/hash.h"
#include "lib/base/parse.h"
#include "node/net/router.h"
#include "node/net/unicast.h"
#include "node/schemes/gossip/online.h"
#include "node/schemes/gossip/partners.h"
#include "node/schemes/gossip/reuse.h"
#include "node/schemes/gossip/settings.h"

struct gossip {
    struct node *node;
    struct router *router;
    struct partners *partners;
    time_us start, every, round; /* the settings of these names */
    int64_t rounds;
    bool sends_symbols, reuses;
    const struct value *online; /* `storage.online`, or NULL */
    struct mixer *mixers;       /* one for each application */
    size_t mixer_count;
};

/* A node's state for mixing the codewords of one application. */
struct mixer {
    struct gossip *gossip;
    uint8_t app;
    struct network_code code;
    struct reuse reuse;
    struct timer generation_timer, send_timer;

    int64_t generation;  /* the latest that the node has taken part in, from 0 */
    item_id codeword_id; /* its codeword of that generation, or 0 */
    bool sending;

    /* The next message. Its content is fixed before any codeword received in its round is mixed in,
     * so that rounds are synchronous. */
    int64_t round;
    bool outgoing_ready;
    struct random random;
    uint8_t *outgoing;
};

static time_us generation_start(const struct gossip *gossip, int64_t generation)
{
    return gossip->start + generation * gossip->every;
}

static time_us round_start(const struct mixer *mixer, int64_t round)
{
    const struct gossip *gossip = mixer->gossip;
    return generation_start(gossip, mixer->generation) + (round - 1) * gossip->round;
}

static void read_own_codeword(const struct mixer *mixer, uint8_t *word)
{
    const struct copy *copy = memory_find(mixer->gossip->node->memory, mixer->codeword_id);
    network_code_expand(&mixer->code, copy ? copy->item.data : (struct bytes){0}, word);
}

/* Stores the codeword in place of the copy `old`, if there is one. If the memory refuses it, `old`
 * stays. */
static bool keep(struct mixer *mixer, const uint8_t *word, item_id old, const char *cause)
{
    const struct gossip *gossip = mixer->gossip;
    item_id stored = network_code_store(
        gossip->node, &mixer->code, generation_start(gossip, mixer->generation), word, old, cause);
    if (stored)
        mixer->codeword_id = stored;
    return stored != 0;
}

/* Schedules this node's send in a round. The round's random draws depend on no earlier draw, so
 * that a later generation can repeat them (see reuse.h). */
static void plan_round(struct mixer *mixer, int64_t round)
{
    const struct gossip *gossip = mixer->gossip;
    const struct node *node = gossip->node;
    mixer->round = round;
    mixer->outgoing_ready = gossip->sends_symbols;
    if (round > gossip->rounds)
        return;
    uint64_t round_hash = hash_more(hash_more(mixer->app, (uint64_t)round),
                                    gossip->reuses ? 0 : (uint64_t)mixer->generation);
    mixer->random = platform_lasting_random(node->platform, "gossip");
    mixer->random.state ^= round_hash;
    time_us at = round_start(mixer, round) + random_time(&mixer->random, gossip->round / 2);
    platform_start_timer(node->platform, &mixer->send_timer, at - node_now(node));
}

/* Fixes the content of the next message, if its round has begun and that has not been done yet. */
static void prepare_outgoing(struct mixer *mixer)
{
    const struct gossip *gossip = mixer->gossip;
    if (!mixer->sending || mixer->outgoing_ready ||
        node_now(gossip->node) < round_start(mixer, mixer->round))
        return;
    mixer->outgoing_ready = true;
    if (!gossip->online) {
        read_own_codeword(mixer, mixer->outgoing);
        return;
    }
    online_combine(gossip->node, &mixer->code, generation_start(gossip, mixer->generation),
                   online_cap(gossip->online, mixer->round), &mixer->random, mixer->outgoing);
}

/* In Albano's thesis a node scales its own codeword and sends that, which leaves two nodes that
 * choose each other with equal codewords. So here only the message is scaled, by a fresh factor. */
static void send_word(struct mixer *mixer, struct place partner)
{
    const struct node *node = mixer->gossip->node;
    const struct linear_code *code = &mixer->code.linear;
    uint8_t word[CODEWORD_LIMIT];
    memcpy(word, mixer->outgoing, codeword_size(code));
    galois_scale(code->bits, word, galois_random_nonzero(code->bits, &mixer->random),
                 codeword_size(code));

    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, node->id);
    put_u8(&packet, mixer->app);
    put_varint(&packet, (uint64_t)mixer->generation);
    put_varint(&packet, (uint64_t)mixer->round);
    if (reuse_write(&mixer->reuse, (uint32_t)mixer->round, word, &packet))
        record_count(node->platform, "gossip.reused", 1);
    record_count(node->platform, "gossip.sent", 1);
    router_send(mixer->gossip->router, partner, packet_bytes(&packet));
}

static void on_send_due(void *context)
{
    struct mixer *mixer = context;
    struct place partner;
    prepare_outgoing(mixer);
    if (unicast_is_congested(mixer->gossip->node->unicast))
        record_count(mixer->gossip->node->platform, "gossip.skipped", 1);
    else if (codeword_degree(&mixer->code.linear, mixer->outgoing) > 0 &&
             partners_draw(mixer->gossip->partners, &mixer->random, &partner))
        send_word(mixer, partner);
    plan_round(mixer, mixer->round + 1);
}

static void join_generation(struct mixer *mixer, int64_t generation)
{
    if (generation == mixer->generation)
        return;
    mixer->generation = generation;
    mixer->codeword_id = 0;
    mixer->sending = false;
    platform_stop_timer(mixer->gossip->node->platform, &mixer->send_timer);
}

static void mix_in(struct mixer *mixer, uint8_t *word)
{
    const struct gossip *gossip = mixer->gossip;
    prepare_outgoing(mixer);
    if (!gossip->online) {
        uint8_t own[CODEWORD_LIMIT];
        read_own_codeword(mixer, own);
        codeword_add_scaled(&mixer->code.linear, word, own, 1);
    }
    if (!keep(mixer, word, gossip->online ? 0 : mixer->codeword_id, "mixed") || mixer->sending ||
        gossip->sends_symbols)
        return;
    mixer->sending = true;
    plan_round(mixer, (node_now(gossip->node) - round_start(mixer, 1)) / gossip->round + 2);
}

static void on_message(void *context, const struct arrival *arrival)
{
    const struct gossip *gossip = context;
    const struct node *node = gossip->node;
    struct reader reader = {.rest = arrival->body};
    node_id sender = get_u16(&reader);
    uint8_t app = get_u8(&reader);
    int64_t generation = (int64_t)get_varint(&reader, (uint64_t)(TIME_LIMIT / gossip->every));
    uint32_t round = (uint32_t)get_varint(&reader, (uint64_t)gossip->rounds);
    if (reader.failed || app >= gossip->mixer_count || !gossip->mixers[app].outgoing ||
        sender == node->id)
        return;

    struct mixer *mixer = &gossip->mixers[app];
    uint8_t word[CODEWORD_LIMIT];
    record_observed(node->platform, "gossip.hops", round, arrival->hops);
    if (!reuse_read(&mixer->reuse, sender, round, &reader, word)) {
        record_count(node->platform, "gossip.unmatched", 1);
    } else if (generation < mixer->generation) {
        record_count(node->platform, "gossip.late", 1);
    } else {
        join_generation(mixer, generation);
        mix_in(mixer, word);
    }
}

static bool on_passing(void *context, const struct arrival *arrival)
{
    bool ends = partners_is_here(((struct gossip *)context)->partners, arrival->target);
    if (ends)
        on_message(context, arrival);
    return !ends;
}

static const struct copy *oldest_reading(const struct mixer *mixer)
{
    const struct copy *copy = memory_oldest(mixer->gossip->node->memory);
    while (copy && (copy->item.fragment == CODEWORD || copy->item.app != mixer->app))
        copy = copy->newer;
    return copy;
}

static void on_generation(void *context)
{
    struct mixer *mixer = context;
    const struct gossip *gossip = mixer->gossip;
    const struct node *node = gossip->node;
    const struct copy *reading = oldest_reading(mixer);
    if (!reading)
        return;
    platform_start_timer(node->platform, &mixer->generation_timer, gossip->every);

    item_id id = reading->item.id;
    join_generation(mixer, (node_now(node) - gossip->start) / gossip->every);
    network_code_wrap(&mixer->code, &reading->item, mixer->outgoing);
    if (!keep(mixer, mixer->outgoing, id, "coded"))
        return;
    network_code_record_symbol(node, &mixer->code, id);
    mixer->sending = true;
    plan_round(mixer, 1);
}

/* Sets the timer for the first generation that begins at this time or later. */
static void await_generation(struct mixer *mixer, time_us from)
{
    const struct gossip *gossip = mixer->gossip;
    platform_start_timer(gossip->node->platform, &mixer->generation_timer,
                         next_occurrence(gossip->start, gossip->every, from) -
                             node_now(gossip->node));
}

static void store(void *state, const struct item *item)
{
    const struct gossip *gossip = state;
    const struct node *node = gossip->node;
    struct mixer *mixer = &gossip->mixers[item->app];
    if (memory_store(node->memory, item, 1, 0) == STORE_DONE && !mixer->generation_timer.running)
        await_generation(mixer, node_now(node));
}

/* Takes up the readings and the latest codeword that are in flash. The node sends again once it has
 * received. */
static void resume(struct mixer *mixer)
{
    const struct gossip *gossip = mixer->gossip;
    for (const struct copy *copy = memory_oldest(gossip->node->memory); copy; copy = copy->newer) {
        if (copy->item.fragment == CODEWORD && copy->item.app == mixer->app) {
            mixer->generation = (copy->item.created_at - gossip->start) / gossip->every;
            mixer->codeword_id = copy->item.id;
        }
    }
    if (oldest_reading(mixer))
        await_generation(mixer, node_now(gossip->node) + 1);
}

static void start_mixer(struct gossip *gossip, uint8_t app)
{
    const struct node *node = gossip->node;
    struct mixer *mixer = &gossip->mixers[app];
    bool is_stream =
        value_whole_or(value_at(value_find(node->settings, "apps"), app), "count", 2) > 1;
    *mixer = (struct mixer){
        .gossip = gossip,
        .app = app,
        .code = network_code_of(node->briefing, app),
        .reuse = {.code = &mixer->code.linear,
                  .enabled = gossip->reuses && is_stream,
                  .sent = {.pool = node->pool},
                  .heard = {.pool = node->pool}},
        .generation_timer = {.fire = on_generation, .context = mixer},
        .send_timer = {.fire = on_send_due, .context = mixer},
        .generation = -1,
    };
    if (mixer->code.producers.count > 0)
        mixer->outgoing = codeword_create(node->pool, &mixer->code.linear);
    resume(mixer);
}

static void *start(struct node *node)
{
    static const struct routed_port messages = {.number = PORT_SCHEME,
                                                .purpose = PURPOSE_STORE,
                                                .arrived = on_message,
                                                .passing = on_passing};
    const struct value *storage = value_find(node->settings, "storage");
    struct gossip *gossip = NEW(node->pool, struct gossip);
    *gossip = (struct gossip){
        .node = node,
        .router = router_open(node, &messages, gossip),
        .partners = partners_create(node),
        .start = value_time(storage, "start"),
        .every = value_time(storage, "every"),
        .round = value_time(storage, "round"),
        .rounds = value_whole(storage, "rounds"),
        .sends_symbols = value_is(storage, "send", "symbols"),
        .reuses = value_flag(storage, "reuse"),
        .online = value_find(storage, "online"),
        .mixer_count = value_count(value_find(node->settings, "apps")),
    };
    gossip->mixers = NEW_ARRAY(node->pool, struct mixer, gossip->mixer_count);
    for (size_t app = 0; app < gossip->mixer_count; app++)
        start_mixer(gossip, (uint8_t)app);
    return gossip;
}

const struct scheme gossip_scheme = {
    .about = {"gossip",
              "Nodes gossip to mix the readings into random linear codewords. Uses knowledge that "
              "a real sensor would lack: the list of the nodes that produce readings.",
              gossip_keys},
    .check = gossip_check,
    .traits = TRAIT_CODEWORDS,
    .start = start,
    .store = store,
};
