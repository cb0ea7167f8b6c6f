/* pathDCS, as §2.2.2 of Albano's thesis describes it. It uses no positions.
 *
 * A key hashes to a path: first all the way to one landmark, and then some hops towards each of a
 * few others. Readings are stored, and queries answered, where the path ends. That does not depend
 * on where it began.
 */
#include "node/schemes/shared/landmarks.h"

enum { ON_PATH = LANDMARK_BEACON + 1 };
enum {
    CALM = 6, /* a tree is used when it has not changed for this many of the quickest intervals */
    WAIT_LIMIT = 16,
    HOP_LIMIT = 1000,
};

/* The data of a reading or a query on its path. */
struct progress {
    uint16_t hops;
    uint16_t hops_left; /* in this segment; 0 before it has begun */
    uint8_t segment;    /* 0 on the way to the first landmark */
    uint8_t waits;
    uint8_t in_doubt; /* the path may have had another end before */
    uint8_t skipped;  /* landmarks that were out of reach, for the first segment */
};

/* No two segments in a row head for the same landmark. */
static size_t landmark_of(struct motebed_node *node, const struct motebed_message *message,
                          struct progress progress)
{
    size_t count = ((const struct landmarks *)motebed_state(node))->count;
    size_t index = (size_t)(key_hash(node, message, 0) * (double)count) + progress.skipped;
    for (unsigned segment = 1; segment <= progress.segment; segment++)
        index += 1 + (size_t)(key_hash(node, message, 2 * segment) * (double)(count - 1));
    return index % count;
}

static void end_path(struct motebed_node *node, const struct motebed_message *message,
                     struct progress progress)
{
    const struct landmarks *self = motebed_state(node);
    const struct motebed_query *query = message->query;
    if (!query) {
        motebed_store(node, message->item, 1, progress.hops);
        return;
    }
    motebed_answer(node, query, NULL);
    motebed_close(node, query, progress.in_doubt || self->started_us > query->since_us);
}

/* Readings travel only once the first trees have settled, so earlier changes misled none. */
static bool misleads(const struct landmarks *self, const struct motebed_query *query,
                     int64_t changed_us)
{
    return query && changed_us > query->since_us &&
           (changed_us > self->settled_us || self->started_us > 0);
}

/* Holds a reading while the tree that it needs is still changing. A query goes on, since its asker
 * would take the delay for a slow network. */
static bool must_wait(struct motebed_node *node, const struct motebed_message *message,
                      const struct landmark_tree *tree, struct progress progress)
{
    const struct landmarks *self = motebed_state(node);
    int64_t until_us = tree->changed_us + CALM * self->quickest_us;
    if (self->started_us == 0 && until_us < self->settled_us)
        until_us = self->settled_us;
    if (message->query || until_us <= motebed_now(node) || progress.waits++ >= WAIT_LIMIT)
        return false;
    int64_t spread_us = (int64_t)(motebed_random(node) * CALM * (double)self->quickest_us);
    motebed_defer(node, until_us - motebed_now(node) + spread_us,
                  &(struct motebed_message){ON_PATH, message->item, WITH_DATA(progress)});
    return true;
}

static void follow_path(struct motebed_node *node, const struct motebed_message *message,
                        struct progress progress)
{
    const struct landmarks *self = motebed_state(node);
    while (progress.segment <= motebed_setting(node, "directions") && progress.hops < HOP_LIMIT) {
        const struct landmark_tree *tree = &self->trees[landmark_of(node, message, progress)];
        if (must_wait(node, message, tree, progress))
            return;
        progress.in_doubt |=
            tree->own.hops == UNREACHED ||
            misleads(self, message->query,
                     progress.segment ? tree->changed_us : tree->landmark_changed_us);
        if (tree->own.hops == UNREACHED && progress.segment == 0 &&
            progress.skipped + 1U < self->count) {
            progress.skipped++;
            continue;
        }
        if (tree->parent == MOTEBED_NOBODY) {
            progress.segment++;
            progress.hops_left = 0;
            continue;
        }
        if (progress.segment > 0 && progress.hops_left == 0)
            progress.hops_left =
                (uint16_t)(1 + key_hash(node, message, 2U * progress.segment + 1) * tree->own.hops);
        motebed_send(node, tree->parent,
                     &(struct motebed_message){ON_PATH, message->item, WITH_DATA(progress),
                                               .query = message->query});
        return;
    }
    progress.in_doubt |= progress.hops >= HOP_LIMIT;
    end_path(node, message, progress);
}

static void on_start(struct motebed_node *node)
{
    landmarks_start(node, (size_t)motebed_setting(node, "landmarks"), MOTEBED_NOBODY, 0);
}

static void on_timer(struct motebed_node *node, int number)
{
    (void)number;
    landmarks_timer(node);
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    follow_path(node, &(struct motebed_message){.item = item}, (struct progress){0});
}

static bool on_asked(struct motebed_node *node, const struct motebed_query *query)
{
    if (query->key != MOTEBED_ANY)
        follow_path(node, &(struct motebed_message){.query = query}, (struct progress){0});
    return query->key != MOTEBED_ANY;
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    struct progress progress;
    if (message->type == LANDMARK_BEACON) {
        landmarks_received(node, message);
    } else if (has_cargo(message) && READ_DATA(message, progress)) {
        progress.hops = (uint16_t)(progress.hops + message->hops);
        if (message->hops > 0 && progress.hops_left > 0 && --progress.hops_left == 0)
            progress.segment++;
        follow_path(node, message, progress);
    }
}

/* It takes long to give up a dead parent, and the next may be dead too. So a query that has met one
 * tells its asker at once that the path may have changed, and then goes on. */
static void on_failed(struct motebed_node *node, uint16_t neighbour,
                      const struct motebed_message *message)
{
    landmarks_failed(node, neighbour);
    if (message->query)
        motebed_close(node, message->query, true);
    on_received(node, message);
}

static void on_finish(struct motebed_node *node)
{
    const struct landmarks *self = motebed_state(node);
    for (size_t i = 0; i < self->count; i++)
        if (self->trees[i].own.hops != UNREACHED)
            motebed_observe(node, "path-dcs.hops", (int64_t)i, self->trees[i].own.hops);
}

static const struct motebed_setting settings[] = {
    {"landmarks", MOTEBED_WHOLE, "6", 1, LANDMARK_LIMIT,
     "How many landmarks the nodes elect, each with a routing tree."},
    {"directions", MOTEBED_WHOLE, "2", 0, 16,
     "How many directions a path has after its first landmark. Each is some hops towards another."},
    LANDMARK_SETTING,
    {0},
};

const struct motebed_scheme path_dcs_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "path-dcs",
    .help =
        "In pathDCS a reading's key hashes to a path along the trees of a few landmarks, and the "
        "node at its end stores the reading. It uses no positions.",
    .settings = settings,
    .traits = MOTEBED_PERMANENT_HOMES,
    .state_size = sizeof(struct landmarks),
    .start = on_start,
    .timer = on_timer,
    .sensed = on_sensed,
    .asked = on_asked,
    .received = on_received,
    .failed = on_failed,
    .finish = on_finish,
};
