#include "node/schemes/shared/kd_setup.h"

enum { REPORT = LANDMARK_BEACON + 1, ADDRESS };
enum { REPORT_TIMER = LANDMARK_TIMER + 1 };

/* The words of a beacon's note. The second is 1 more than the id of the node that built the
 * sender's tree, or 0 if it has no address. */
enum { EPOCH, BUILT_BY, KD_NOTE_WORDS };

enum {
    CANDIDATES = 3, /* landmarks. The first that can be reached is the builder. */
    LEAST_WINDOW_HOPS = 300,
    HOPS_FOR_EACH_SQUARE = 15, /* a square whose side is the radio's range has a few nodes */
    REPORTS_BEFORE_BORROWING = 4,
    REPORTS_IN_ALL = 8, /* before a node makes do with what it has borrowed */
    LATE_SHARE = 4, /* the tree is rebuilt when more than one node in so many has come too late */
    OVERDUE_WINDOWS = 40,
    CUT_OFF_S = 180, /* after which a node that can reach no builder stops hoping for a tree */
    RESTING = 8,     /* the multiple of the quickest interval at which beacons end */
    WAY_LIMIT = 250,
};

/* The data of a report. It goes on the air as far as the end of its way. The reply has the same
 * data, and then an address. */
struct report {
    struct kd_position position;
    uint32_t epoch, built_by; /* as in a note; the reply fills in the second */
    uint16_t landmark;        /* the index of the one that it climbs to; CANDIDATES for a loan */
    uint16_t hops;
    uint16_t way[WAY_LIMIT]; /* the nodes that it has come from, beginning with its sender */
};

static size_t size_of(const struct report *report)
{
    return offsetof(struct report, way) + report->hops * sizeof *report->way;
}

static bool is_sound(struct kd_position position)
{
    return isfinite(position.along[0]) && isfinite(position.along[1]);
}

static bool read_report(const struct motebed_message *message, struct report *report)
{
    *report = (struct report){0};
    if (message->size >= size_of(report))
        memcpy(report, message->data,
               message->size < sizeof *report ? message->size : sizeof *report);
    return report->hops <= WAY_LIMIT && message->size >= size_of(report) &&
           is_sound(report->position);
}

struct motebed_place kd_place_of(const struct motebed_node *node, struct kd_position position)
{
    struct rectangle field = field_of(node);
    return (struct motebed_place){field.x + position.along[0], field.y + position.along[1],
                                  MOTEBED_NEAREST};
}

/* Of several nodes on one spot, routes end at the one with the lowest id. */
static bool is_at(struct motebed_node *node, struct kd_position owner, struct kd_position reported)
{
    struct kd_setup *self = motebed_state(node);
    struct motebed_place place = motebed_self(node);
    neighbour_list_renew(node, &self->neighbours);
    for (size_t i = 0; i < self->neighbours.count; i++)
        if (self->neighbours.places[i].id < place.id &&
            distance_between(self->neighbours.places[i], place) < 1e-5)
            return false;
    return owner.along[0] == reported.along[0] && owner.along[1] == reported.along[1];
}

static void take_address(struct motebed_node *node, const struct report *report,
                         const void *address, size_t size)
{
    struct kd_setup *self = motebed_state(node);
    size_t header = offsetof(struct kd_address, splits);
    if ((self->has_address && !self->is_borrowed) || report->epoch != self->landmarks.note[EPOCH] ||
        size < header || size > sizeof self->address)
        return;
    memcpy(&self->address, address, size);
    self->depth = (size - header) / sizeof *self->address.splits;
    self->has_address = is_sound(self->address.owner);
    for (size_t i = 0; i < self->depth; i++)
        self->has_address &= is_sound(self->address.splits[i].contact);
    self->is_borrowed = report->landmark == CANDIDATES;
    self->is_owner = self->has_address && is_at(node, self->address.owner, report->position);
    self->landmarks.note[BUILT_BY] = self->has_address ? report->built_by : 0;
    if (report->epoch > 0)
        self->known_since_us = motebed_now(node);
    landmarks_hurry(node);
}

/* Takes an address one hop back along a report's way. */
static void send_back(struct motebed_node *node, struct report *report, const void *address,
                      size_t size)
{
    if (report->hops == 0) {
        take_address(node, report, address, size);
        return;
    }
    uint8_t data[sizeof *report + sizeof(struct kd_address)];
    uint16_t to = report->way[--report->hops];
    if (size > sizeof(struct kd_address) || to >= MOTEBED_NOBODY || to == motebed_self(node).id)
        return;
    memcpy(data, report, size_of(report));
    memcpy(data + size_of(report), address, size);
    motebed_send(node, to,
                 &(struct motebed_message){ADDRESS, .data = data, .size = size_of(report) + size});
}

static void reply_with(struct motebed_node *node, struct report *report,
                       const struct kd_address *address, size_t depth)
{
    send_back(node, report, address,
              offsetof(struct kd_address, splits) + depth * sizeof *address->splits);
}

/* A neighbour that has an address, or MOTEBED_NOBODY. */
static uint16_t find_lender(struct motebed_node *node)
{
    const struct landmarks *self = motebed_state(node);
    for (size_t i = 0; i < self->neighbour_count; i++)
        if (self->neighbours[i].note[BUILT_BY] &&
            self->neighbours[i].note[EPOCH] == self->note[EPOCH] &&
            !landmarks_is_gone(node, &self->neighbours[i]))
            return self->neighbours[i].id;
    return MOTEBED_NOBODY;
}

static void report_after(struct motebed_node *node, int64_t wait_us, double windows)
{
    const struct kd_setup *self = motebed_state(node);
    motebed_start_timer(node, REPORT_TIMER,
                        wait_us +
                            (int64_t)(motebed_random(node) * windows * (double)self->window_us));
}

/* The first report waits until the others have heard of the epoch too. */
static void begin_epoch(struct motebed_node *node, uint32_t epoch)
{
    struct kd_setup *self = motebed_state(node);
    int64_t wait_us = self->landmarks.settled_us - self->landmarks.started_us;
    kd_tree_clear(node, &self->tree);
    kd_tree_clear(node, &self->latecomers);
    self->has_address = self->is_owner = false;
    self->landmarks.note[EPOCH] = epoch;
    self->landmarks.note[BUILT_BY] = 0;
    self->reports = 0;
    self->began_us = motebed_now(node) + wait_us;
    report_after(node, wait_us, 1);
    landmarks_hurry(node);
}

/* A landmark builds a tree only if there seems to be none yet, and it is not alone. */
static void take_position(struct motebed_node *node, struct kd_position position)
{
    struct kd_setup *self = motebed_state(node);
    int64_t now = motebed_now(node);
    if (self->tree.regions) {
        if (!kd_tree_has(&self->tree, position) && kd_tree_add(node, &self->latecomers, position) &&
            self->latecomers.count > self->tree.count / LATE_SHARE)
            begin_epoch(node, self->landmarks.note[EPOCH] + 1);
    } else if (!self->has_address && find_lender(node) == MOTEBED_NOBODY) {
        if (kd_tree_add(node, &self->tree, position))
            self->builds_at_us = now + self->window_us;
        if (now >= self->builds_at_us && now >= self->began_us && self->tree.count > 1)
            kd_tree_build(node, &self->tree, self->rule);
    }
}

static void serve_report(struct motebed_node *node, struct report *report)
{
    const struct kd_setup *self = motebed_state(node);
    struct kd_address address;
    if (report->epoch != self->landmarks.note[EPOCH])
        return;
    if (report->landmark < CANDIDATES)
        take_position(node, report->position);
    if (self->tree.regions) {
        report->built_by = motebed_self(node).id + 1U;
        reply_with(node, report, &address,
                   kd_tree_address(&self->tree, report->position, &address));
    } else if (self->has_address) {
        report->landmark = CANDIDATES;
        report->built_by = self->landmarks.note[BUILT_BY];
        reply_with(node, report, &self->address, self->depth);
    }
}

static void send_report(struct motebed_node *node, struct report *report, uint16_t to)
{
    if (to == MOTEBED_NOBODY || report->hops == WAY_LIMIT)
        return;
    for (size_t i = 0; i < report->hops; i++)
        if (report->way[i] == to) /* the tree of a dead landmark has loops for a while */
            return;
    report->way[report->hops++] = motebed_self(node).id;
    motebed_send(node, to,
                 &(struct motebed_message){REPORT, .data = report, .size = size_of(report)});
}

static void climb(struct motebed_node *node, struct report *report)
{
    const struct landmarks *self = motebed_state(node);
    if (report->landmark >= CANDIDATES || self->trees[report->landmark].own.hops == 0)
        serve_report(node, report);
    else
        send_report(node, report, self->trees[report->landmark].parent);
}

/* The index of the first landmark that can be reached, or CANDIDATES. */
static uint16_t find_builder(const struct kd_setup *self)
{
    uint16_t index = 0;
    while (index < CANDIDATES && self->landmarks.trees[index].own.hops == UNREACHED)
        index++;
    return index;
}

/* Reports grow rarer, so that they cannot swamp a builder that is slow to answer. */
static void report_position(struct motebed_node *node)
{
    struct kd_setup *self = motebed_state(node);
    struct rectangle field = field_of(node);
    struct motebed_place place = motebed_self(node);
    struct report report = {{{(float)(place.x - field.x), (float)(place.y - field.y)}},
                            self->landmarks.note[EPOCH]};
    const struct landmark_tree *trees = self->landmarks.trees;
    report.landmark = find_builder(self);
    if (report.landmark < CANDIDATES && trees[report.landmark].own.landmark != self->builder) {
        self->builder = trees[report.landmark].own.landmark;
        self->reports = 0;
    }
    report_after(node, 2 * self->window_us, fmin(++self->reports, OVERDUE_WINDOWS));

    bool borrows =
        !self->has_address && self->reports > REPORTS_BEFORE_BORROWING && self->reports % 2 == 1;
    if (report.landmark == CANDIDATES || (borrows && find_lender(node) != MOTEBED_NOBODY)) {
        report.landmark = CANDIDATES;
        send_report(node, &report, find_lender(node));
    } else {
        climb(node, &report);
    }
}

void kd_setup_start(struct motebed_node *node, kd_rule *rule)
{
    const struct motebed_facts *facts = motebed_facts(node);
    struct rectangle field = field_of(node);
    double squares =
        facts->range > 0 ? field.width * field.height / facts->range / facts->range : 0;
    struct kd_setup *self = motebed_state(node);
    landmarks_start(node, CANDIDATES, MOTEBED_NOBODY, KD_NOTE_WORDS);
    self->rule = rule;
    self->known_since_us = facts->restarts > 0 ? motebed_now(node) : 0;
    self->window_us =
        facts->hop_us * (int64_t)fmin(fmax(HOPS_FOR_EACH_SQUARE * squares, LEAST_WINDOW_HOPS), 1e5);
    begin_epoch(node, 0);
}

bool kd_setup_is_overdue(struct motebed_node *node)
{
    const struct kd_setup *self = motebed_state(node);
    int64_t waited_us = motebed_now(node) - self->began_us;
    bool is_cut_off = find_builder(self) == CANDIDATES || motebed_neighbours(node, NULL, 0) == 0;
    return waited_us > OVERDUE_WINDOWS * self->window_us ||
           (is_cut_off && waited_us > CUT_OFF_S * MOTEBED_SECOND);
}

/* Whether every neighbour is known to have this node's tree. */
static bool all_agree(struct motebed_node *node)
{
    struct kd_setup *self = motebed_state(node);
    const struct landmarks *landmarks = &self->landmarks;
    size_t agreeing = 0;
    neighbour_list_renew(node, &self->neighbours);
    for (size_t i = 0; i < landmarks->neighbour_count; i++)
        for (size_t j = 0; j < self->neighbours.count; j++)
            agreeing += landmarks->neighbours[i].id == self->neighbours.places[j].id &&
                        landmarks->neighbours[i].note[EPOCH] == landmarks->note[EPOCH] &&
                        landmarks->neighbours[i].note[BUILT_BY] == landmarks->note[BUILT_BY];
    return self->has_address && agreeing == self->neighbours.count;
}

/* Beacons rest while there is nothing to settle. */
void kd_setup_timer(struct motebed_node *node, int number)
{
    const struct kd_setup *self = motebed_state(node);
    int64_t resting_us = RESTING * self->landmarks.quickest_us;
    if (number == REPORT_TIMER) {
        if (!self->has_address || (self->is_borrowed && self->reports < REPORTS_IN_ALL))
            report_position(node);
    } else if (self->landmarks.interval_us >= resting_us && all_agree(node)) {
        motebed_start_timer(node, LANDMARK_TIMER, RESTING * resting_us);
    } else {
        landmarks_timer(node);
    }
}

static void on_beacon(struct motebed_node *node, const struct motebed_message *beacon)
{
    struct kd_setup *self = motebed_state(node);
    const uint32_t *own = self->landmarks.note;
    const struct tree_neighbour *sender = landmarks_received(node, beacon);
    if (!sender)
        return;
    bool has_new_landmark = self->landmarks.trees[0].own.landmark != self->first_landmark;
    bool has_other_tree = sender->note[EPOCH] == own[EPOCH] && sender->note[BUILT_BY] &&
                          sender->note[BUILT_BY] != own[BUILT_BY];
    self->first_landmark = self->landmarks.trees[0].own.landmark;
    if (sender->note[EPOCH] > own[EPOCH])
        begin_epoch(node, sender->note[EPOCH]);
    else if (self->has_address && (has_new_landmark || has_other_tree))
        begin_epoch(node, own[EPOCH] + 1);
    else if (sender->note[EPOCH] < own[EPOCH])
        landmarks_hurry(node);
}

void kd_setup_received(struct motebed_node *node, const struct motebed_message *message)
{
    struct report report;
    if (message->type == LANDMARK_BEACON) {
        on_beacon(node, message);
    } else if (message->type == REPORT && read_report(message, &report)) {
        climb(node, &report);
    } else if (message->type == ADDRESS && read_report(message, &report)) {
        send_back(node, &report, (const uint8_t *)message->data + size_of(&report),
                  message->size - size_of(&report));
    }
}

void kd_setup_failed(struct motebed_node *node, uint16_t neighbour,
                     const struct motebed_message *message)
{
    struct report report;
    if (message->type >= KD_SETUP_TYPES)
        return;
    landmarks_failed(node, neighbour);
    if (message->type == REPORT && read_report(message, &report) && report.landmark < CANDIDATES) {
        report.hops--;
        climb(node, &report);
    }
}
