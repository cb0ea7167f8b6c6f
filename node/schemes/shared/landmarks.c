#include "node/schemes/shared/landmarks.h"

enum {
    QUICKEST_US = 200000, /* plus this many hops */
    QUICKEST_HOPS = 30,
    SLOWEST = 128, /* these two are multiples of the quickest interval */
    SETTLING = 24,
    RISE_LIMIT = 12,       /* hops */
    LATECOMER_BEACONS = 4, /* before a node that started late stands for election */
};

static void schedule_beacon(struct motebed_node *node, int64_t after_us)
{
    const struct landmarks *self = motebed_state(node);
    double share = (1 + motebed_random(node)) / 2;
    motebed_start_timer(node, LANDMARK_TIMER,
                        after_us + (int64_t)(share * (double)self->interval_us));
}

void landmarks_hurry(struct motebed_node *node)
{
    struct landmarks *self = motebed_state(node);
    if (self->interval_us == self->quickest_us)
        return;
    self->interval_us = self->quickest_us;
    schedule_beacon(node, 0);
}

bool landmarks_is_gone(const struct motebed_node *node, const struct tree_neighbour *neighbour)
{
    return neighbour->gone_us >= 0 &&
           motebed_link(node, neighbour->id).heard_us <= neighbour->gone_us;
}

static bool outranks(const struct motebed_node *node, size_t tree, uint16_t a, uint16_t b)
{
    return a != MOTEBED_NOBODY && a != b &&
           (b == MOTEBED_NOBODY || motebed_hash(node, MOTEBED_ANY, a, (unsigned)tree) <
                                       motebed_hash(node, MOTEBED_ANY, b, (unsigned)tree));
}

static void choose_parent(struct motebed_node *node, size_t index)
{
    struct landmarks *self = motebed_state(node);
    struct landmark_tree *tree = &self->trees[index];
    bool is_landmark = tree->own.landmark == motebed_self(node).id;
    unsigned hops = is_landmark ? 0 : UNREACHED;
    uint16_t parent = MOTEBED_NOBODY;
    for (size_t i = 0; !is_landmark && i < self->neighbour_count; i++) {
        const struct tree_neighbour *other = &self->neighbours[i];
        unsigned offered = other->distances[index].hops + 1U;
        if (other->distances[index].landmark == tree->own.landmark && offered < UNREACHED &&
            offered <= tree->fewest_hops + (unsigned)RISE_LIMIT &&
            !landmarks_is_gone(node, other) &&
            (offered < hops || (offered == hops && other->id == tree->parent))) {
            hops = offered;
            parent = other->id;
        }
    }
    if (hops == tree->own.hops && parent == tree->parent)
        return;
    if ((hops == UNREACHED) != (tree->own.hops == UNREACHED))
        tree->landmark_changed_us = motebed_now(node);
    tree->own.hops = (uint16_t)hops;
    tree->parent = parent;
    tree->fewest_hops = hops < tree->fewest_hops ? (uint16_t)hops : tree->fewest_hops;
    tree->changed_us = motebed_now(node);
    landmarks_hurry(node);
}

static void follow(struct motebed_node *node, size_t index, uint16_t landmark)
{
    struct landmarks *self = motebed_state(node);
    self->trees[index] = (struct landmark_tree){.own = {landmark, UNREACHED},
                                                .parent = MOTEBED_NOBODY,
                                                .fewest_hops = UNREACHED,
                                                .changed_us = motebed_now(node),
                                                .landmark_changed_us = motebed_now(node)};
}

static void update(struct motebed_node *node)
{
    const struct landmarks *self = motebed_state(node);
    bool stands = self->elects && (self->started_us == 0 || self->beacons >= LATECOMER_BEACONS);
    for (size_t i = 0; i < self->count; i++) {
        if (stands && self->trees[i].own.landmark == MOTEBED_NOBODY)
            follow(node, i, motebed_self(node).id);
        choose_parent(node, i);
    }
}

void landmarks_start(struct motebed_node *node, size_t count, uint16_t root, size_t note_words)
{
    const struct motebed_facts *facts = motebed_facts(node);
    int64_t now = motebed_now(node);
    int64_t ready_us = facts->ready_us > now ? facts->ready_us : now;
    int64_t quickest_us = QUICKEST_US + QUICKEST_HOPS * facts->hop_us;
    int64_t settle_us = (int64_t)motebed_setting(node, "settle");
    *(struct landmarks *)motebed_state(node) = (struct landmarks){
        .count = count,
        .note_words = note_words,
        .started_us = now,
        .settled_us = ready_us + (settle_us ? settle_us : SETTLING * quickest_us),
        .quickest_us = quickest_us,
        .interval_us = quickest_us,
        .elects = root == MOTEBED_NOBODY};
    for (size_t i = 0; i < count; i++)
        follow(node, i, root);
    update(node);
    schedule_beacon(node, ready_us - now);
}

static size_t distances_size(const struct landmarks *self)
{
    return self->count * sizeof(struct distance);
}

static size_t beacon_size(const struct landmarks *self)
{
    return distances_size(self) + self->note_words * sizeof *self->note;
}

void landmarks_timer(struct motebed_node *node)
{
    struct landmarks *self = motebed_state(node);
    uint8_t beacon[LANDMARK_LIMIT * sizeof(struct distance) + sizeof self->note];
    self->beacons++;
    update(node);
    for (size_t i = 0; i < self->count; i++)
        memcpy(beacon + i * sizeof(struct distance), &self->trees[i].own, sizeof(struct distance));
    memcpy(beacon + distances_size(self), self->note, self->note_words * sizeof *self->note);
    motebed_send(
        node, MOTEBED_BROADCAST,
        &(struct motebed_message){LANDMARK_BEACON, .data = beacon, .size = beacon_size(self)});
    if (self->interval_us < SLOWEST * self->quickest_us)
        self->interval_us *= 2;
    schedule_beacon(node, 0);
}

static struct tree_neighbour *neighbour_with(struct motebed_node *node, uint16_t id)
{
    struct landmarks *self = motebed_state(node);
    size_t at = 0;
    while (at < self->neighbour_count && self->neighbours[at].id < id)
        at++;
    if (at < self->neighbour_count && self->neighbours[at].id == id)
        return &self->neighbours[at];
    self->neighbours = motebed_allocate(node, self->neighbours,
                                        (self->neighbour_count + 1) * sizeof *self->neighbours);
    memmove(&self->neighbours[at + 1], &self->neighbours[at],
            (self->neighbour_count++ - at) * sizeof *self->neighbours);
    self->neighbours[at] = (struct tree_neighbour){.id = id, .gone_us = -1};
    return &self->neighbours[at];
}

struct tree_neighbour *landmarks_received(struct motebed_node *node,
                                          const struct motebed_message *beacon)
{
    struct landmarks *self = motebed_state(node);
    if (beacon->size != beacon_size(self) || beacon->previous >= MOTEBED_NOBODY ||
        beacon->previous == motebed_self(node).id)
        return NULL;
    struct tree_neighbour *sender = neighbour_with(node, beacon->previous);
    memcpy(sender->distances, beacon->data, distances_size(self));
    memcpy(sender->note, (const uint8_t *)beacon->data + distances_size(self),
           beacon->size - distances_size(self));
    for (size_t i = 0; self->elects && i < self->count; i++)
        if (outranks(node, i, sender->distances[i].landmark, self->trees[i].own.landmark))
            follow(node, i, sender->distances[i].landmark);
    update(node);

    /* The sender would gain from this node's next beacon. */
    for (size_t i = 0; i < self->count; i++) {
        struct distance own = self->trees[i].own;
        struct distance theirs = sender->distances[i];
        if (own.hops != UNREACHED &&
            (theirs.landmark != own.landmark || theirs.hops > own.hops + 1))
            landmarks_hurry(node);
    }
    return sender;
}

void landmarks_failed(struct motebed_node *node, uint16_t neighbour)
{
    neighbour_with(node, neighbour)->gone_us = motebed_now(node);
    update(node);
}
