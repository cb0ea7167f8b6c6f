#include "node/net/hellos.h"

#include "node/net/link.h"
#include "node/net/moving_mean.h"
#include "node/net/retry.h"

/* A grade changes only when the estimate is this far past its edge. */
#define HYSTERESIS_DB 0.5

enum {
    EARLY_HELLOS = 3,
    KEPT_EXPIRIES = 2,   /* a silent node stays on the list for this many times `network.expiry` */
    SETTLING_HELLOS = 8, /* a grade follows every change until it rests on more than these */
    WEAKEST_SNR_DB = -1, /* about half of the frames arrive */
    HEARD_MEMORY = 32,   /* hellos */
    LONGEST_GAP = 4,     /* hellos */
    CROWD_ROUNDS = 6,    /* hellos take at most one part in this many of the channel's time */
    NOT_LISTED = -1,
};

/* One direction of a link has a *grade*: 0 if it is useless, and then even steps up to that
 * of a good link. Without path loss, that is 1. */
typedef int grade;

/* What a hello says of its sender. */
enum { STARTING = 1, HAS_MOVED = 2 };

/* A node whose hello has been heard. */
struct sender {
    node_id id;
    grade graded;             /* of its frames here */
    bool was_listed;          /* in a hello of this node */
    uint8_t next_number;      /* of its hellos */
    struct moving_mean heard; /* the share of them that arrive */
    struct buffer list;       /* from its last hello */
    bool is_starting;         /* so that list may be incomplete */
    bool has_moved;           /* so its links may not last */
    bool is_usable;           /* as of this version: */
    uint64_t judged_in;
};

struct hellos {
    struct node *node;
    struct map senders; /* by id */
    uint64_t version;
    struct place began_at;
    bool measures; /* the radio gives an RSSI */
    double noise_dbm, weakest_snr_db;
    grade good;
    time_us period, expiry;
    unsigned hellos_sent; /* on schedule, and not as answers */
    uint8_t next_number;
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

/* Where frames fade, only the stronger ones are heard, so their mean flatters a weak link. The
 * share that is missed counts as having been somewhat too weak. A strong link loses frames only
 * by accident, so the correction stays within two deviations. */
static double estimate_snr_db(const struct hellos *self, const struct sender *sender,
                              double fading_db)
{
    double heard_db = link_rssi_dbm(self->node->link, sender->id) - self->noise_dbm;
    double missed_db = fmax(WEAKEST_SNR_DB - 0.7 * fading_db, heard_db - 2 * fading_db);
    return heard_db - (1 - sender->heard.mean) * fmax(heard_db - missed_db, 0);
}

/* Fading raises the SNR of the weakest useful link, and that of a good one still more. */
static grade grade_of(const struct hellos *self, double snr_db, double fading_db)
{
    double weakest_db = self->weakest_snr_db + fading_db / 2;
    double step_db = 1 + 0.3 * fading_db / MAX(self->good - 1, 1);
    return (grade)fmin(fmax(round((snr_db - weakest_db) / step_db) + 1, 0), self->good);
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
    return NOT_LISTED;
}

static grade own_link(const struct hellos *self, const struct sender *sender)
{
    grade there = grade_there(self, sender, self->node->id);
    return MIN(sender->graded, there);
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
    if (!first || !second)
        return false;
    if (!self->measures)
        return link_between(self, first, second) >= self->good;
    grade direct = own_link(self, second);
    direct = MAX(direct, 1);
    return link_between(self, first, second) >= direct && own_link(self, first) >= direct;
}

static bool has_better_way(const struct hellos *self, const struct sender *to, grade direct)
{
    size_t cursor = 0;
    for (const struct sender *via; (via = map_next(&self->senders, &cursor));)
        if (!via->has_moved && silence_of(self, via) <= self->expiry &&
            own_link(self, via) > direct && link_between(self, via, to) > direct)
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

/* Not every link that is not yet usable is rejected: a node that does not list this one may only
 * have missed its hellos. */
bool hellos_reject(struct hellos *self, node_id id)
{
    const struct sender *sender = map_get(&self->senders, id);
    return sender && !is_usable(self, id) &&
           (sender->graded == 0 || grade_there(self, sender, self->node->id) != NOT_LISTED);
}

/* A hello has the flags STARTING and HAS_MOVED, and then lists ids. If the radio measures,
 * it has a number, and each id a grade. A link that has become useless stays on the list, so that
 * its other end gives it up too. */
static void send_hello(void *context)
{
    struct hellos *self = context;
    struct packet hello;
    packet_start(&hello);
    bool has_moved = self->measures && !same_spot(node_place(self->node).spot, self->began_at.spot);
    put_u8(&hello, (self->hellos_sent < EARLY_HELLOS ? STARTING : 0) | (has_moved ? HAS_MOVED : 0));
    if (self->measures)
        put_u8(&hello, self->next_number++);
    size_t cursor = 0;
    for (struct sender *sender; (sender = map_next(&self->senders, &cursor));) {
        sender->was_listed |= sender->graded > 0;
        if (silence_of(self, sender) > KEPT_EXPIRIES * self->expiry || !sender->was_listed ||
            hello.size + sizeof(node_id) + 1 >= MESSAGE_LIMIT)
            continue;
        put_u16(&hello, sender->id);
        if (self->measures)
            put_u8(&hello, (uint8_t)sender->graded);
    }
    link_send(self->node->link, PORT_HELLO, NODE_BROADCAST, packet_bytes(&hello));
}

/* How long the channel would be busy if every node that this one hears sent such a hello. */
static time_us round_of_hellos(const struct hellos *self)
{
    size_t frames = 1 + self->senders.count * (sizeof(node_id) + self->measures) / ONE_FRAME;
    return (time_us)(self->senders.count * frames) * mac_wait(self->node, 4 * MILLISECOND, 1);
}

/* With path loss, one more follows the early ones, to tell that its sender has found its links. In
 * a crowd, hellos are spread out so that they leave most of the channel free. */
static void schedule_hello(struct hellos *self)
{
    const struct node *node = self->node;
    unsigned quick_hellos = self->measures ? EARLY_HELLOS + 1 : EARLY_HELLOS;
    time_us gap = early_gap(node);
    time_us period = MAX(self->period, CROWD_ROUNDS * round_of_hellos(self));
    time_us delay = self->hellos_sent < quick_hellos
                        ? node_time_until(node, node->started_at + self->hellos_sent * gap +
                                                    random_time(&self->random, gap))
                        : period / 2 + random_time(&self->random, period);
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

/* A gap in the numbers tells how many hellos were missed. It may also mean that the sender was far
 * away or switched off, so a long one is cut short, and one before a late first meeting is ignored.
 */
static void count_hello(const struct hellos *self, struct sender *sender, uint8_t number,
                        bool is_starting)
{
    bool began_together = self->node->started_at == 0 && self->hellos_sent <= EARLY_HELLOS;
    bool has_gap =
        sender->heard.samples == 0 ? began_together : !is_starting || sender->is_starting;
    unsigned missed = has_gap ? (uint8_t)(number - sender->next_number) : 0;
    for (unsigned i = 0; i < MIN(missed, LONGEST_GAP); i++)
        moving_mean_add(&sender->heard, 0, HEARD_MEMORY);
    moving_mean_add(&sender->heard, 1, HEARD_MEMORY);
    sender->next_number = (uint8_t)(number + 1);
}

static void regrade(const struct hellos *self, struct sender *sender)
{
    double fading_db = link_fading_db(self->node->link, sender->id);
    double snr_db = estimate_snr_db(self, sender, fading_db);
    double doubt_db = sender->heard.samples > SETTLING_HELLOS ? HYSTERESIS_DB : 0;
    grade lowest = grade_of(self, snr_db - doubt_db, fading_db);
    grade highest = grade_of(self, snr_db + doubt_db, fading_db);
    sender->graded = MIN(MAX(sender->graded, lowest), highest);
}

static void note_hello(struct hellos *self, struct sender *sender, struct bytes body)
{
    struct reader reader = {.rest = body};
    uint8_t flags = get_u8(&reader);
    bool is_starting = flags & STARTING, has_moved = flags & HAS_MOVED;
    grade before = sender->graded;
    if (self->measures) {
        count_hello(self, sender, get_u8(&reader), is_starting);
        regrade(self, sender);
    }
    if (holds(&sender->list, reader.rest) && is_starting == sender->is_starting &&
        has_moved == sender->has_moved && sender->graded == before)
        return;
    sender->is_starting = is_starting;
    sender->has_moved = has_moved;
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
            (struct sender){.id = delivery->from, .graded = self->good, .list.pool = node->pool};
        map_put(&self->senders, sender->id, sender);
    }
    note_hello(self, sender, delivery->body);
    if ((is_new || sender->is_starting) && sender->graded > 0 && !self->answer_timer.running)
        platform_start_timer(
            node->platform, &self->answer_timer,
            random_time(&self->random, MAX(early_gap(node), 2 * round_of_hellos(self))));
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
                            .began_at = node_place(node),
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
