#include "node/net/hellos.h"

#include "node/net/link.h"
#include "node/net/retry.h"

enum {
    EARLY_HELLOS = 3,
    KEPT_EXPIRIES = 2,   /* a silent node stays on the list for this many times `network.expiry` */
    HYSTERESIS_DB = 2,   /* a smaller change of a link's SNR is not taken up */
    WEAKEST_SNR_DB = -1, /* about half of the frames arrive */
};

/* One direction of a link has a *grade*: 0 if it is useless, and then a step for each dB up to that
 * of a good link. Without path loss, that is 1. */
typedef uint8_t grade;

/* A node whose hello has been heard. */
struct sender {
    node_id id;
    double snr_db;      /* of its frames here, as this node's hellos give it */
    struct buffer list; /* from its last hello */
    bool is_starting;   /* so that list may be incomplete */
    bool is_usable;     /* as of this version: */
    uint64_t judged_in;
};

struct hellos {
    struct node *node;
    struct map senders; /* by id */
    uint64_t version;
    bool measures; /* the radio gives an RSSI */
    double noise_dbm, weakest_snr_db;
    grade good;
    time_us period, expiry;
    unsigned hellos_sent;
    struct random random;
    struct timer timer, answer_timer;
};

static time_us early_gap(const struct node *node)
{
    return mac_wait(node, SECOND / 2, 20);
}

time_us hellos_ready_at(const struct node *node)
{
    return node->started_at + (node->hellos ? (EARLY_HELLOS + 1) * early_gap(node) : 0);
}

uint64_t hellos_version(const struct hellos *self)
{
    return self->version;
}

static time_us silence_of(const struct hellos *self, const struct sender *sender)
{
    return node_now(self->node) - link_heard_at(self->node->link, sender->id);
}

/* How well this node hears the sender. */
static grade grade_here(const struct hellos *self, const struct sender *sender)
{
    if (!self->measures)
        return self->good;
    return (grade)fmin(fmax(round(sender->snr_db - self->weakest_snr_db) + 1, 0), self->good);
}

/* How well the sender hears a node. */
static grade grade_there(const struct hellos *self, const struct sender *sender, node_id id)
{
    struct reader reader = {.rest = buffer_bytes(&sender->list)};
    while (reader.rest.size >= sizeof(node_id)) {
        node_id listed = get_u16(&reader);
        grade its_grade = self->measures ? get_u8(&reader) : self->good;
        if (listed == id)
            return its_grade;
    }
    return 0;
}

static grade own_link(const struct hellos *self, const struct sender *sender)
{
    grade there = grade_there(self, sender, self->node->id);
    return MIN(grade_here(self, sender), there);
}

static grade link_between(const struct hellos *self, const struct sender *a, const struct sender *b)
{
    grade forth = grade_there(self, b, a->id);
    grade back = forth > 0 ? grade_there(self, a, b->id) : 0;
    return MIN(forth, back);
}

bool hellos_show_bridge(const struct hellos *self, node_id bridge, node_id other)
{
    const struct sender *first = map_get(&self->senders, bridge);
    const struct sender *second = map_get(&self->senders, other);
    return first && second && link_between(self, first, second) >= self->good &&
           (!self->measures || own_link(self, first) >= self->good);
}

static bool has_better_way(const struct hellos *self, const struct sender *to, grade direct)
{
    size_t cursor = 0;
    for (const struct sender *via; (via = map_next(&self->senders, &cursor));)
        if (silence_of(self, via) <= self->expiry && own_link(self, via) > direct &&
            link_between(self, via, to) > direct)
            return true;
    return false;
}

/* A weak link waits until both ends have had time to find better ones. */
static bool judge(const struct hellos *self, const struct sender *sender)
{
    grade direct = own_link(self, sender);
    return direct == self->good || (direct > 0 && self->hellos_sent >= EARLY_HELLOS &&
                                    !sender->is_starting && !has_better_way(self, sender, direct));
}

static bool is_usable(void *context, node_id id)
{
    const struct hellos *self = context;
    struct sender *sender = map_get(&self->senders, id);
    if (sender && sender->judged_in != self->version) {
        sender->is_usable = judge(self, sender);
        sender->judged_in = self->version;
    }
    return sender && sender->is_usable;
}

/* A node that does not list this one may only have missed its hellos. */
bool hellos_reject(struct hellos *self, node_id id)
{
    const struct sender *sender = map_get(&self->senders, id);
    return sender && !is_usable(self, id) &&
           (grade_here(self, sender) == 0 || own_link(self, sender) > 0);
}

/* A hello says whether its sender has only just started, and then lists ids, with their grades if
 * the radio measures. */
static void send_hello(void *context)
{
    const struct hellos *self = context;
    struct packet hello;
    packet_start(&hello);
    put_u8(&hello, self->hellos_sent < EARLY_HELLOS);
    size_t cursor = 0;
    for (const struct sender *sender; (sender = map_next(&self->senders, &cursor));) {
        if (silence_of(self, sender) > KEPT_EXPIRIES * self->expiry ||
            grade_here(self, sender) == 0 || hello.size + sizeof(node_id) + 1 >= MESSAGE_LIMIT)
            continue;
        put_u16(&hello, sender->id);
        if (self->measures)
            put_u8(&hello, grade_here(self, sender));
    }
    link_send(self->node->link, PORT_HELLO, NODE_BROADCAST, packet_bytes(&hello));
}

/* With path loss, one more follows the early ones, to tell that its sender has found its links. */
static void schedule_hello(struct hellos *self)
{
    const struct node *node = self->node;
    time_us gap = early_gap(node);
    time_us delay = self->hellos_sent < EARLY_HELLOS + (unsigned)self->measures
                        ? node_time_until(node, node->started_at + self->hellos_sent * gap +
                                                    random_time(&self->random, gap))
                        : self->period / 2 + random_time(&self->random, self->period);
    platform_start_timer(node->platform, &self->timer, delay);
}

static void on_due(void *context)
{
    struct hellos *self = context;
    send_hello(self);
    self->hellos_sent++;
    self->version++; /* a node that gave a better way may have fallen silent */
    schedule_hello(self);
}

static bool holds(const struct buffer *buffer, struct bytes bytes)
{
    return bytes.size == buffer->size &&
           (bytes.size == 0 || memcmp(bytes.data, buffer->data, bytes.size) == 0);
}

static void note_hello(struct hellos *self, struct sender *sender, struct bytes body)
{
    struct reader reader = {.rest = body};
    bool is_starting = get_u8(&reader);
    grade before = grade_here(self, sender);
    double snr_db = link_rssi_dbm(self->node->link, sender->id) - self->noise_dbm;
    if (fabs(snr_db - sender->snr_db) >= HYSTERESIS_DB)
        sender->snr_db = snr_db;
    if (holds(&sender->list, reader.rest) && is_starting == sender->is_starting &&
        grade_here(self, sender) == before)
        return;
    sender->is_starting = is_starting;
    sender->list.size = 0;
    buffer_append(&sender->list, reader.rest.data, reader.rest.size);
    self->version++;
}

/* A node that is new, or has started afresh, is answered soon, so that it can use the link. */
static void on_hello(void *context, const struct delivery *delivery)
{
    struct hellos *self = context;
    const struct node *node = self->node;
    struct sender *sender = map_get(&self->senders, delivery->from);
    bool is_new = !sender;
    if (is_new) {
        sender = NEW(node->pool, struct sender);
        *sender =
            (struct sender){.id = delivery->from, .snr_db = -INFINITY, .list.pool = node->pool};
        map_put(&self->senders, sender->id, sender);
    }
    note_hello(self, sender, delivery->body);
    if ((is_new || sender->is_starting) && grade_here(self, sender) > 0 &&
        !self->answer_timer.running)
        platform_start_timer(node->platform, &self->answer_timer,
                             random_time(&self->random, early_gap(node)));
}

struct hellos *hellos_of(struct node *node)
{
    static const struct port port = {
        .number = PORT_HELLO, .purpose = PURPOSE_UPKEEP, .received = on_hello, .one_way = true};
    const struct value *given = node->briefing->given;
    if (node->hellos || !value_find(given, "one_way_links"))
        return node->hellos;

    double good_snr_db = value_number_or(node->settings, "network.good_snr_db", WEAKEST_SNR_DB);
    double weakest_snr_db = fmin(good_snr_db, WEAKEST_SNR_DB);
    bool measures = value_find(given, "noise_dbm");
    struct hellos *self = node->hellos = NEW(node->pool, struct hellos);
    *self = (struct hellos){.node = node,
                            .senders.pool = node->pool,
                            .measures = measures,
                            .noise_dbm = value_number_or(given, "noise_dbm", 0),
                            .weakest_snr_db = weakest_snr_db,
                            .good = measures ? (grade)(round(good_snr_db - weakest_snr_db) + 1) : 1,
                            .period = value_time(node->settings, "network.beacon"),
                            .expiry = value_time(node->settings, "network.expiry"),
                            .random = platform_random(node->platform, "hellos"),
                            .timer = {.fire = on_due, .context = self},
                            .answer_timer = {.fire = send_hello, .context = self}};
    link_open(node->link, &port, self);
    link_screen(node->link, is_usable, self);
    schedule_hello(self);
    return self;
}
