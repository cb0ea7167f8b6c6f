/* Graph Embedding (GEM), as §2.1.3 of Albano's thesis describes it. It uses no positions.
 *
 * The nodes form a tree, and report the sizes of their subtrees. The root has the whole circle of
 * virtual angles, and each node shares its range among itself and its children by those sizes. A
 * key hashes to an angle. A message goes up the tree until it or a neighbour has that angle in its
 * range, and then down to the node whose own share it is.
 */
#include "node/schemes/shared/landmarks.h"

enum { ASSIGNMENT = LANDMARK_BEACON + 1, TO_ANGLE };
enum { ASSIGNING_TIMER = LANDMARK_TIMER + 1 };
enum { CALM = 6, HOP_LIMIT = 1000 }; /* the first is a multiple of the quickest interval */

/* The words of a beacon's note. A node's range has WIDTH angles from FIRST. A neighbour's `kept`
 * has its FIRST and WIDTH too, as they were last given or heard. */
enum { FIRST, WIDTH, PARENT_AND_SIZE, HAS_RANGE };

#define CIRCLE (UINT32_C(1) << 31)

/* The data of a reading or a query on its way. */
struct progress {
    uint16_t hops;
    uint16_t in_doubt;
};

static bool is_child(const struct motebed_node *node, const struct tree_neighbour *neighbour)
{
    return neighbour->note[PARENT_AND_SIZE] >> 16 == motebed_self(node).id &&
           !landmarks_is_gone(node, neighbour);
}

static uint32_t size_in(const uint32_t *note)
{
    return note[PARENT_AND_SIZE] & UINT16_MAX;
}

static bool contains(const uint32_t *range, uint32_t angle)
{
    return angle - range[FIRST] < range[WIDTH];
}

static bool is_root(const struct motebed_node *node)
{
    return motebed_self(node).id == motebed_facts(node)->root.id;
}

/* A node waits this long for its range. */
static int64_t deadline_of(const struct landmarks *self)
{
    return self->started_us + 3 * (self->settled_us - self->started_us);
}

/* Sizes stop mattering once the ranges are given. The root gives them when its size has been steady
 * for a while. */
static void count_subtree(struct motebed_node *node)
{
    struct landmarks *self = motebed_state(node);
    uint32_t size = 1;
    for (size_t i = 0; i < self->neighbour_count; i++)
        size += is_child(node, &self->neighbours[i]) ? size_in(self->neighbours[i].note) : 0;
    uint32_t word = (uint32_t)self->trees->parent << 16 | (size < UINT16_MAX ? size : UINT16_MAX);
    if (self->note[HAS_RANGE] || word == self->note[PARENT_AND_SIZE])
        return;
    self->note[PARENT_AND_SIZE] = word;
    landmarks_hurry(node);

    int64_t now = motebed_now(node);
    int64_t at = now + CALM * self->quickest_us;
    if (is_root(node) && at < (self->settled_us + deadline_of(self)) / 2)
        motebed_start_timer(node, ASSIGNING_TIMER,
                            (at > self->settled_us ? at : self->settled_us) - now);
}

static void assign(struct motebed_node *node, const struct tree_neighbour *child)
{
    motebed_send(node, child->id, &(struct motebed_message){ASSIGNMENT, WITH_DATA(child->kept)});
}

/* A node that has restarted may find that it shared its range in its last life. */
static void take_range(struct motebed_node *node, const uint32_t *range)
{
    struct landmarks *self = motebed_state(node);
    if (self->note[HAS_RANGE])
        return;
    count_subtree(node);
    memcpy(self->note, range, 2 * sizeof *range);
    self->note[HAS_RANGE] = true;
    landmarks_hurry(node);

    bool is_shared = false;
    for (size_t i = 0; i < self->neighbour_count; i++) {
        const uint32_t *other = self->neighbours[i].kept;
        is_shared |=
            other[WIDTH] > 0 && other[WIDTH] < range[WIDTH] && contains(range, other[FIRST]);
    }
    uint64_t total = size_in(self->note);
    uint64_t before = 1; /* the node's own share comes first */
    for (size_t i = 0; !is_shared && i < self->neighbour_count; i++) {
        struct tree_neighbour *child = &self->neighbours[i];
        if (!is_child(node, child) || child->note[HAS_RANGE] ||
            before + size_in(child->note) > total)
            continue;
        uint32_t from = (uint32_t)(range[WIDTH] * before / total);
        before += size_in(child->note);
        child->kept[FIRST] = range[FIRST] + from;
        child->kept[WIDTH] = (uint32_t)(range[WIDTH] * before / total) - from;
        assign(node, child);
    }
}

/* A child that lacks its range gets it again. If it has joined late, that range is empty. A root
 * that has restarted finds the circle shared out already. */
static void on_beacon(struct motebed_node *node, const struct motebed_message *beacon)
{
    const struct landmarks *self = motebed_state(node);
    struct tree_neighbour *sender = landmarks_received(node, beacon);
    if (!sender)
        return;
    if (sender->note[HAS_RANGE])
        memcpy(sender->kept, sender->note, sizeof sender->kept);
    else if (self->note[HAS_RANGE] && is_child(node, sender))
        assign(node, sender);
    if (sender->note[HAS_RANGE] && is_root(node))
        take_range(node, (const uint32_t[]){0, CIRCLE});
    count_subtree(node);
}

static void arrive(struct motebed_node *node, const struct motebed_message *message,
                   struct progress progress, bool stands_in)
{
    if (message->query) {
        motebed_answer(node, message->query, NULL);
        motebed_close(node, message->query, stands_in || progress.in_doubt);
    } else if (motebed_store(node, message->item, 1, progress.hops) && stands_in) {
        motebed_count(node, "gem.strays", 1);
    }
}

/* The neighbour with the narrowest range that has the angle, and is narrower than `widest`. A link
 * to one that is no parent or child is a shortcut, which can only shorten the way by the tree. */
static const struct tree_neighbour *narrowest_with(struct motebed_node *node, uint32_t angle,
                                                   uint32_t widest, bool counts_the_gone)
{
    const struct landmarks *self = motebed_state(node);
    const struct tree_neighbour *best = NULL;
    for (size_t i = 0; i < self->neighbour_count; i++) {
        const struct tree_neighbour *other = &self->neighbours[i];
        if (contains(other->kept, angle) && other->kept[WIDTH] < widest &&
            (counts_the_gone || !landmarks_is_gone(node, other))) {
            best = other;
            widest = other->kept[WIDTH];
        }
    }
    return best;
}

static void forward(struct motebed_node *node, const struct motebed_message *message,
                    struct progress progress)
{
    const struct landmarks *self = motebed_state(node);
    const struct motebed_item *item = message->item;
    const struct motebed_query *query = message->query;
    struct motebed_message onward = {TO_ANGLE, item, WITH_DATA(progress), .query = query};
    if (item && !self->note[HAS_RANGE] && motebed_now(node) < deadline_of(self)) {
        motebed_defer(node,
                      (int64_t)((1 + motebed_random(node) * CALM) * (double)self->quickest_us),
                      &onward);
        return;
    }
    uint32_t angle = (uint32_t)(CIRCLE * key_hash(node, message, 0));
    bool is_below = contains(self->note, angle);
    uint32_t widest = is_below ? self->note[WIDTH] : UINT32_MAX;
    const struct tree_neighbour *next = narrowest_with(node, angle, widest, false);
    uint16_t to = next ? next->id : is_below ? MOTEBED_NOBODY : self->trees->parent;
    progress.in_doubt |= is_below && query && self->started_us > query->since_us;
    if (to != MOTEBED_NOBODY && progress.hops < HOP_LIMIT)
        motebed_send(node, to, &onward);
    else
        arrive(node, message, progress, !is_below || narrowest_with(node, angle, widest, true));
}

static void on_start(struct motebed_node *node)
{
    landmarks_start(node, 1, motebed_facts(node)->root.id, NOTE_WORDS);
    count_subtree(node);
}

static void on_timer(struct motebed_node *node, int number)
{
    if (number == ASSIGNING_TIMER) {
        take_range(node, (const uint32_t[]){0, CIRCLE});
    } else {
        count_subtree(node);
        landmarks_timer(node);
    }
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    forward(node, &(struct motebed_message){.item = item}, (struct progress){0});
}

static bool on_asked(struct motebed_node *node, const struct motebed_query *query)
{
    if (query->key != MOTEBED_ANY)
        forward(node, &(struct motebed_message){.query = query}, (struct progress){0});
    return query->key != MOTEBED_ANY;
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    uint32_t range[2];
    struct progress progress;
    if (message->type == LANDMARK_BEACON) {
        on_beacon(node, message);
    } else if (message->type == ASSIGNMENT && READ_DATA(message, range)) {
        take_range(node, range);
    } else if (message->type == TO_ANGLE && has_cargo(message) && READ_DATA(message, progress)) {
        progress.hops = (uint16_t)(progress.hops + message->hops);
        forward(node, message, progress);
    }
}

static void on_failed(struct motebed_node *node, uint16_t neighbour,
                      const struct motebed_message *message)
{
    landmarks_failed(node, neighbour);
    if (message->type == TO_ANGLE)
        on_received(node, message);
}

static void on_finish(struct motebed_node *node)
{
    const struct landmarks *self = motebed_state(node);
    if (self->note[HAS_RANGE] && self->note[WIDTH] > 0)
        motebed_observe(node, "gem.range", self->note[FIRST], self->note[WIDTH]);
    else
        motebed_count(node, "gem.without_range", 1);
}

static const struct motebed_setting settings[] = {LANDMARK_SETTING, {0}};

const struct motebed_scheme gem_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "gem",
    .help = "GEM: a tree from `network.root` gives each node a range of virtual angles, and a "
            "reading's key hashes to an angle. It uses no positions.",
    .settings = settings,
    .traits = MOTEBED_ROOT | MOTEBED_PERMANENT_HOMES,
    .state_size = sizeof(struct landmarks),
    .start = on_start,
    .timer = on_timer,
    .sensed = on_sensed,
    .asked = on_asked,
    .received = on_received,
    .failed = on_failed,
    .finish = on_finish,
};
