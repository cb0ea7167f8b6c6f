/* The frames of every protocol. A few nodes of one scheme talk among themselves, and the input
 * tampers with the air between them. So spoilt frames meet nodes in the midst of their protocols.
 *
 * An input is a scheme's name, a space, a byte of `variant` bits, and then a list of `move`s.
 */
#include "lib/base/hash.h"
#include "lib/base/map.h"
#include "node/host/runtime.h"
#include "node/net/pieces.h"
#include "node/schemes/scheme.h"
#include "tests/fuzz/targets.h"

#include <string.h>

enum { SENSORS = 4, STEP_LIMIT = 1000, SEEK_LIMIT = 100, AFTERMATH_STEPS = 60, AIRTIME_US = 2000 };

enum variant { CODED = 1, OTHER_SETTINGS = 2, LONG_READINGS = 4, RANDOM_KEYS = 8, MULE = 16 };

enum move { WAIT, SEEK, LOSE, PATCH, SPLICE, STRETCH, INVENT, CORRUPT, MOVE_COUNT };

/* What makes a scheme do all that it does within seconds, and then in its other way. */
static const struct {
    const char *scheme, *settings, *other;
} hurried[] = {
    {"greedy", "advertise: 2", "table: 1"},
    {"rpl-greedy", "advertise: 2", "table: 1"},
    {"ght", "refresh: 2", "depth: 1, retrieve: first"},
    {"q-night", "replicas: 3", "retrieve: first"},
    {"gossip", "start: 2, round: 0.5, rounds: 3", "online: {plain: 1, slow: 1}"},
    {"dynamic-dcs", "epoch: 2, timeout: 1, replicas: 2", "rotation: permutation"},
    {"scatter", "blast: 5, check: 2, timeout: 0.2, replicas: 2", "linger: 1"},
    {"z-dast", "tau: 2, theta: 0.5, replicas: 3", "retrieve: home"},
    {"r-dcs", "zones: 2", "replicas: 1"},
    {"rendezvous", "regions: 2", "error: 3"},
    {"chr", "cell: 4", ""},
    {"double-rulings", "retrieve: first", "curves: rows"},
    {"dim", "settle: 0.5", "backup: mirror"},
    {"kddcs", "settle: 0.5", "backup: none"},
    {"gem", "settle: 1", ""},
    {"path-dcs", "settle: 1", "landmarks: 1"},
    {"growth-codes", "start: 2, round: 0.5, rounds: 4", "sink: true"},
};

struct sensor {
    struct platform *platform;
    node_id address;
    time_us wake_at;
};

struct sent {
    size_t sender;
    node_id to;
    int64_t report;
    struct bytes payload;
};

struct network {
    struct pool *pool;
    const struct field *field;
    struct sensor *sensors;
    time_us now;
    struct sent *air;
    size_t sent, delivered, steps;
    uint64_t ports_sought;
};

static const char *scenario_of(struct pool *pool, const char *scheme, unsigned variant)
{
    bool other = variant & OTHER_SETTINGS;
    const char *settings = "";
    for (size_t i = 0; i < COUNT_OF(hurried); i++)
        if (strcmp(hurried[i].scheme, scheme) == 0)
            settings =
                pool_printf(pool, "%s, %s", hurried[i].settings, other ? hurried[i].other : "");
    const char *coding = other ? "coding: {n: 2, m: 4, code: ida, rebuild: holder},"
                               : "coding: {n: 2, m: 4, assign: distinct},";
    const char *sink = other ? "{kind: sink, every: 5, interval: 0.1, others: answer, patience: 1}"
                             : "{kind: sink, every: 5, interval: 0.1}";
    return pool_printf(
        pool,
        "{duration: 1h, field: {cols: 2, rows: 2}, radio: {range: 12},"
        " memory: {items: 4, when_full: %s}, apps: {period: 2, size: %d, keys: %s},"
        " network: {beacon: 3, routing: %s, ztree: {lm: 3, rm: 2, dm: 1}, rpl: {refresh: 3}},"
        " storage: {scheme: %s, %s %s}, collect: [{every: 4, from: 4}, %s %s]}",
        other ? "drop" : "overwrite", variant & LONG_READINGS ? 150 : 4,
        variant & RANDOM_KEYS ? "random" : "app", other && variant & CODED ? "shortest" : "gpsr",
        scheme, variant & CODED ? coding : "", settings,
        variant & MULE ? "{kind: mule, every: 3, speed: 100, mules: 2, free: true}," : "",
        strcmp(scheme, "rpl-greedy") == 0 ? sink : "");
}

/* Making a plan takes longer than a run, so they are kept. NULL if the coding is refused. */
static const struct plan *plan_for(const char *scenario)
{
    static struct map plans;
    plans.pool = plans.pool ? plans.pool : pool_create();
    uint64_t key = hash_text(scenario, 0);
    struct plan **kept = map_get(&plans, key);
    if (!kept) {
        kept = NEW(plans.pool, struct plan *);
        map_put(&plans, key, kept);
        struct bytes text = {(const uint8_t *)scenario, strlen(scenario)};
        struct error error;
        *kept =
            plan_make(fuzz_sources(plans.pool, text), (struct scenario_request){"input"}, &error);
        /* Any other refusal would leave the scheme untested: give it a row in `hurried`. */
        if (!*kept && !strstr(scenario, "coding"))
            require_failed(error.message, __FILE__, __LINE__);
    }
    return *kept;
}

static void take_turn(struct network *network, size_t node, struct entry event)
{
    struct buffer events = {network->pool};
    struct buffer actions = {network->pool};
    event.at = network->now;
    entries_add(&events, &event);
    runtime_take_turn(network->sensors[node].platform, &events, &actions);

    size_t questions = 0;
    struct entry action;
    for (size_t cursor = 0; entries_next(&actions, &cursor, &action);) {
        struct bytes data = action.data;
        questions += action.kind == ACTION_ASK;
        if (action.kind == ACTION_WAKE)
            network->sensors[node].wake_at = action.at;
        if (action.kind == ACTION_SEND)
            APPEND(network->pool, network->air, network->sent,
                   (struct sent){node,
                                 action.send.to,
                                 action.send.report,
                                 {pool_copy(network->pool, data.data, data.size), data.size}});
    }
    buffer_release(&events);
    buffer_release(&actions);
    while (questions-- > 0)
        take_turn(network, node, (struct entry){EVENT_ANSWER, .answer.value = 1});
}

static bool in_range(const struct field *field, size_t from, size_t to)
{
    const struct link_list *list = &field->topology->from[from];
    for (size_t i = 0; i < list->count; i++)
        if (list->links[i].to == to && list->links[i].in_range)
            return true;
    return from != to && MAX(from, to) >= field->deployed; /* mules are near everyone */
}

/* Gives the payload to those who would have heard the frame, if a radio could have carried it. */
static bool deliver(struct network *network, const struct sent *frame, node_id from,
                    struct bytes payload)
{
    if (payload.size == 0 || payload.size > PAYLOAD_LIMIT || payload.data[0] >= PORT_COUNT)
        return false;
    bool heard = frame->to == NODE_BROADCAST;
    for (size_t i = 0; i < network->field->count; i++)
        if (in_range(network->field, frame->sender, i) &&
            (frame->to == NODE_BROADCAST || frame->to == network->sensors[i].address)) {
            take_turn(network, i,
                      (struct entry){EVENT_FRAME, .frame = {0, from, frame->to}, payload});
            heard = true;
        }
    return heard;
}

static void conclude(struct network *network, const struct sent *frame, enum outcome outcome)
{
    network->delivered++;
    network->now += AIRTIME_US;
    bool loud = frame->report & (outcome == OUTCOME_SENT ? REPORT_SUCCESS : REPORT_FAILURE);
    if (loud || (outcome == OUTCOME_SENT && frame->report & REPORT_SUCCESS_QUIETLY))
        take_turn(network, frame->sender,
                  (struct entry){EVENT_OUTCOME, .outcome = {0, frame->to, outcome, 1, !loud},
                                 frame->payload});
}

/* Fires one timer, or passes on one frame as it is. False when the steps are used up. */
static bool step(struct network *network)
{
    size_t first = 0;
    for (size_t i = 0; i < network->field->count; i++)
        first = network->sensors[i].wake_at < network->sensors[first].wake_at ? i : first;
    time_us wake_at = network->sensors[first].wake_at;
    if (network->delivered < network->sent && wake_at > network->now) {
        struct sent frame = network->air[network->delivered];
        bool heard =
            deliver(network, &frame, network->sensors[frame.sender].address, frame.payload);
        conclude(network, &frame, heard ? OUTCOME_SENT : OUTCOME_NO_ACK);
    } else if (wake_at != TIME_NEVER) {
        network->now = MAX(network->now + 1, wake_at);
        take_turn(network, first, (struct entry){EVENT_TIMER});
    }
    return ++network->steps < STEP_LIMIT;
}

static bool await_frame(struct network *network)
{
    while (network->delivered == network->sent)
        if (!step(network))
            return false;
    return true;
}

/* Steps to a frame for a port that has not been sought yet, so that rare ones get their share. */
static void seek_other_port(struct network *network)
{
    for (int tries = 0; tries < SEEK_LIMIT && await_frame(network); tries++) {
        uint64_t port = (uint64_t)1 << network->air[network->delivered].payload.data[0];
        if (!(network->ports_sought & port)) {
            network->ports_sought |= port;
            return;
        }
        step(network);
    }
    network->ports_sought = 0;
}

static void deliver_in_pieces(struct network *network, const struct sent *frame, node_id from,
                              struct bytes payload)
{
    struct piece_queue queue = {0};
    piece_queue_add(&queue, network->pool, frame->to, PURPOSE_STORE, payload);
    struct packet piece;
    do {
        piece_queue_cut(&queue, &piece);
        deliver(network, frame, from, packet_bytes(&piece));
    } while (piece.data[0] == PORT_PIECE);
}

/* The frame that is next stays so: its receivers get a spoilt copy first. */
static void tamper(struct network *network, enum move move, struct reader *input)
{
    struct sent frame = network->air[network->delivered];
    node_id from = network->sensors[frame.sender].address;
    uint8_t spoilt[MESSAGE_LIMIT] = {0};
    memcpy(spoilt, frame.payload.data, frame.payload.size);

    size_t place = move == INVENT ? 0 : get_u8(input) % (frame.payload.size + 1);
    struct bytes added = get_bytes(input, get_u8(input) % (move == PATCH ? 4 : 32) + 1);
    if (added.size > 0)
        memcpy(spoilt + place, added.data, added.size);
    size_t size = MAX(place + added.size, move == PATCH ? frame.payload.size : 0);
    if (move == INVENT)
        from = 1 + get_u8(input) % 16;
    if (move != STRETCH) {
        deliver(network, &frame, from, (struct bytes){spoilt, size});
        return;
    }
    size_t shortfall = get_u8(input); /* most often next to none */
    size_t length = MESSAGE_LIMIT - (shortfall < 128 ? shortfall % 4 : (shortfall - 128) * 30);
    for (; size < length && added.size > 0; size++)
        spoilt[size] = spoilt[size - added.size];
    deliver_in_pieces(network, &frame, from, (struct bytes){spoilt, length});
}

static void make_move(struct network *network, struct reader *input)
{
    enum move move = get_u8(input) % MOVE_COUNT;
    if (move == WAIT) {
        for (int left = get_u8(input) % 64; left > 0 && step(network);)
            left--;
    } else if (move == SEEK) {
        seek_other_port(network);
    } else if (move == CORRUPT) {
        take_turn(network, get_u8(input) % SENSORS,
                  (struct entry){EVENT_CORRUPT, .corrupt.share = 0.5});
    } else if (!await_frame(network)) {
        return;
    } else if (move == LOSE) {
        struct sent frame = network->air[network->delivered];
        conclude(network, &frame, get_u8(input) % OUTCOME_COUNT);
    } else {
        tamper(network, move, input);
    }
}

void fuzz_frames(struct pool *pool, struct bytes bytes)
{
    char *scheme = pool_copy(pool, bytes.data, bytes.size);
    scheme[strcspn(scheme, " ")] = '\0';
    struct reader input = {.rest = bytes};
    get_bytes(&input, strlen(scheme) + 1);
    const struct plan *plan =
        scheme_named(pool, scheme) ? plan_for(scenario_of(pool, scheme, get_u8(&input))) : NULL;
    if (!plan)
        return;

    size_t count = plan->field.count;
    struct network network = {pool, &plan->field, NEW_ARRAY(pool, struct sensor, count)};
    for (size_t i = 0; i < count; i++) {
        network.sensors[i] =
            (struct sensor){runtime_create(&plan->briefings[i], (struct flash_chip){-1}),
                            plan->field.sites[i].address, TIME_NEVER};
        take_turn(&network, i, (struct entry){EVENT_BOOT});
    }
    while (input.rest.size > 0 && !input.failed && network.steps < STEP_LIMIT)
        make_move(&network, &input);
    for (int i = 0; i < AFTERMATH_STEPS; i++)
        step(&network);
    for (size_t i = 0; i < count; i++) {
        take_turn(&network, i, (struct entry){EVENT_AUDIT});
        runtime_destroy(network.sensors[i].platform);
    }
}
