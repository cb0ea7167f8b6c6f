/* Scatter keeps an item's copies, or the fragments of a code, so far apart that one bomb cannot
 * destroy too many of them.
 *
 * A source queues its readings in batches, and the placer (placer.h) stores each batch on a replica
 * set (replica_set.h). From then on the set's members replace any piece that is lost (repair.h).
 * Queries are flooded.
 *
 * Most batches are only posted. The source keeps those until a later one is confirmed, and places
 * them again if any went astray.
 */
#include "lib/base/queue.h"
#include "node/schemes/scatter/placer.h"
#include "node/schemes/scatter/repair.h"
#include "node/schemes/scheme.h"

/* Readings that wait at their source. They leave at `due_at`, or as soon as the batch is full. */
struct batch {
    struct queue_entry entry;
    int64_t items;
    time_us due_at;
    size_t size;
    uint8_t *bytes;
};

struct scatter {
    struct node *node;
    struct placer *placer;
    struct posting *posting;
    struct queue batches;
    struct queue posted, to_repeat;
    time_us linger, confirm_every, confirmed_at;
    struct timer timer, confirm_timer;
    int64_t waiting, waiting_limit, being_placed; /* counted in items */
};

static void free_batch(struct batch *batch)
{
    pool_free(batch->bytes);
    pool_free(batch);
}

static void place(struct scatter *self, struct batch *batch)
{
    self->being_placed = batch->items;
    platform_stop_timer(self->node->platform, &self->confirm_timer);
    placer_place(self->placer, (struct bytes){batch->bytes, batch->size});
    free_batch(batch);
}

/* A batch is posted only if the next is expected before a confirmation is due. */
static bool post(struct scatter *self, struct batch *batch)
{
    const struct node *node = self->node;
    time_us left = self->confirmed_at + self->confirm_every - node_now(node);
    if (to_seconds(left) * node->sensing_rate_hz <= (double)batch->items ||
        !placer_post(self->placer, self->posting, (struct bytes){batch->bytes, batch->size}))
        return false;
    record_count(node->platform, "scatter.placed", batch->items);
    queue_append(&self->posted, &batch->entry);
    platform_start_timer(node->platform, &self->confirm_timer, left + self->confirm_every / 4);
    return true;
}

static bool place_posted(struct scatter *self, struct batch *batch)
{
    self->being_placed = 0;
    bool placed = placer_place_posted(self->placer, (struct bytes){batch->bytes, batch->size});
    free_batch(batch);
    return placed;
}

/* No further batch has come, so one that was posted is sent again to be confirmed. */
static void confirm_posts(void *context)
{
    struct scatter *self = context;
    while (self->posted.count > 0 && !place_posted(self, queue_take(&self->posted)))
        continue;
}

static void place_next(void *context)
{
    struct scatter *self = context;
    while (!placer_is_busy(self->placer) && self->to_repeat.count > 0)
        place_posted(self, queue_take(&self->to_repeat));
    while (!placer_is_busy(self->placer) && self->batches.count > 0) {
        struct batch *batch = queue_first(&self->batches);
        time_us wait = batch->due_at - node_now(self->node);
        if (wait > 0 && batch->size < BATCH_BYTES) {
            platform_start_timer(self->node->platform, &self->timer, wait);
            return;
        }
        queue_take(&self->batches);
        self->waiting -= batch->items;
        if (!post(self, batch))
            place(self, batch);
    }
}

static void on_placed(void *context, const struct replica_set *set)
{
    struct scatter *self = context;
    struct platform *platform = self->node->platform;
    record_count(platform, replica_set_is_complete(set) ? "scatter.placed" : "scatter.short",
                 self->being_placed);
    self->confirmed_at = node_now(self->node);
    for (struct batch *batch; (batch = queue_take(&self->posted));) {
        if (placer_posts_went_astray(self->placer)) {
            record_count(platform, "scatter.repeated", batch->items);
            queue_append(&self->to_repeat, &batch->entry);
        } else {
            free_batch(batch);
        }
    }
    place_next(self);
}

static void store(void *state, const struct item *item)
{
    struct scatter *self = state;
    struct pool *pool = self->node->pool;
    if (self->waiting >= self->waiting_limit) {
        record_count(self->node->platform, "scatter.overflow", 1);
        record_dropped(self->node->platform, item->id, DROP_FULL_QUEUE);
        return;
    }
    struct batch *batch = queue_last(&self->batches);
    if (!batch || batch->size >= BATCH_BYTES) {
        batch = NEW(pool, struct batch);
        batch->due_at = node_now(self->node) + self->linger;
        queue_append(&self->batches, &batch->entry);
    }

    struct packet packet;
    packet_start(&packet);
    put_item(&packet, item);
    batch->bytes = pool_resize(pool, batch->bytes, batch->size + packet.size);
    memcpy(batch->bytes + batch->size, packet.data, packet.size);
    batch->size += packet.size;
    batch->items++;
    self->waiting++;
    place_next(self);
}

static void *start(struct node *node)
{
    struct scatter_holder *holder = holder_open(node);
    struct scatter *self = NEW(node->pool, struct scatter);
    *self = (struct scatter){.node = node,
                             .placer = placer_create(holder, "placing", on_placed, self),
                             .posting = posting_open(holder),
                             .linger = value_time(node->settings, "storage.linger"),
                             .timer = {.fire = place_next, .context = self},
                             .confirm_every = value_time(node->settings, "storage.confirm"),
                             .confirm_timer = {.fire = confirm_posts, .context = self},
                             .waiting_limit = value_whole(node->settings, "network.buffer")};
    if (value_time(node->settings, "storage.check") > 0)
        repair_start(holder);
    return self;
}

/* How many bombs in a row cover the nodes along one side of the field. */
static double bombs_along(const struct value *scenario, const char *grid_key, double length)
{
    double reach = value_number(scenario, "storage.blast") + EDGE_TOLERANCE_M;
    if (!value_is(scenario, "field.layout", "grid"))
        return fmax(ceil(length / reach), 1);
    double nodes_in_reach = floor(reach / value_number(scenario, "field.spacing")) + 1;
    return ceil((double)value_whole(scenario, grid_key) / nodes_in_reach);
}

/* Refuses a field in which the separation rule cannot be kept. Each of the squares that cover the
 * field may hold only an item's spare pieces, and together they must hold all of its pieces. */
static bool check_field(const struct value *scenario, struct area field, struct error *error)
{
    struct plane plane = plane_of(field);
    struct separation_rule rule = separation_rule_of(value_find(scenario, "storage"), &plane);
    const struct value *blast = value_find(scenario, "storage.blast");
    unsigned spare = rule.slots - rule.needed;
    double bombs = bombs_along(scenario, "field.cols", field.width) *
                   bombs_along(scenario, "field.rows", field.height);
    if (bombs * spare < rule.slots)
        return refuse_at(error, blast->origin,
                         "storage.blast: the field is too small: %g square%s of %g m can cover all "
                         "its nodes, and each may hold only %u of an item's %u pieces; use a "
                         "smaller blast%s",
                         bombs, bombs > 1 ? "s" : "", value_number(blast, ""), spare, rule.slots,
                         bombs > 1 ? ", or a code with more to spare" : "");

    int64_t nodes = value_is(scenario, "field.layout", "grid")
                        ? value_whole(scenario, "field.cols") * value_whole(scenario, "field.rows")
                        : value_whole_or(scenario, "field.nodes", NODE_LIMIT);
    if (nodes < rule.slots)
        return refuse_at(error, blast->origin,
                         "storage: the field is too small: an item's %u pieces need as many nodes, "
                         "and it has %lld",
                         rule.slots, (long long)nodes);
    return true;
}

static bool check_code(const struct value *coding, struct error *error)
{
    if (value_whole(coding, "m") > REPLICA_SLOT_LIMIT)
        return refuse_at(error, value_find(coding, "m")->origin,
                         "storage.coding.m: scatter places at most %d fragments",
                         REPLICA_SLOT_LIMIT);
    if (value_whole(coding, "m") == value_whole(coding, "n"))
        return refuse_at(
            error, value_find(coding, "m")->origin,
            "storage.coding.m must be above n, or no fragment can be spared for a bomb");
    if (value_is(coding, "rebuild", "holder"))
        return refuse_at(error, value_find(coding, "rebuild")->origin,
                         "storage.coding.rebuild: scatter keeps fragments far apart, so no holder "
                         "is placed to gather them; use requester");
    return true;
}

static bool check(struct pool *pool, struct value *scenario, struct area field, struct error *error)
{
    struct value *coding = value_find(scenario, "storage.coding");
    if (coding && !check_code(coding, error))
        return false;
    if (coding)
        value_set(pool, coding, "assign", value_new_text(pool, "distinct"));

    const struct value *every = value_find(scenario, "storage.check");
    if (every->whole > 0 && every->whole < SECOND)
        return refuse_at(error, every->origin, "storage.check must be 0, or at least 1 s");
    return check_field(scenario, field, error);
}

static const struct key keys[] = {
    {"blast", KEY_NUMBER, .fallback = "25", .positive = true, .max = 1e6,
     .help = "The side, in metres, of the square bomb that every reading must survive, wherever "
             "the bomb falls."},
    {"replicas", KEY_WHOLE, .fallback = "2", .min = 2, .max = REPLICA_SLOT_LIMIT,
     .help = "How many copies of each reading are stored. With `storage.coding`, m different "
             "fragments are stored instead."},
    {"linger", KEY_TIME, .fallback = "0s", .max = 1e6,
     .help = "How long a reading may wait at its source, with no copy elsewhere, so that later "
             "readings can share its frames."},
    {"confirm", KEY_TIME, .fallback = "120s", .max = 1e6,
     .help = "How often a source has its holders confirm that its readings have arrived. It keeps "
             "them until then. With 0 every batch is confirmed, which doubles the frames."},
    {"check", KEY_TIME, .fallback = "120s", .max = 1e6,
     .help = "How long a holder may be silent before another holder pings it, and replaces it if "
             "it does not answer. 0 turns repair off."},
    {"timeout", KEY_TIME, .fallback = "3s", .min = 0.001, .max = 3600,
     .help =
         "The shortest time that a node waits for the answer to a request. It waits longer on a "
         "duty-cycled radio and when round trips are slow, and twice as long on each of four "
         "tries."},
    {0},
};

const struct scheme scatter_scheme = {
    .about = {"scatter",
              "The copies of a reading are stored so far apart that one bomb cannot destroy them "
              "all. It supports `storage.coding`.",
              keys},
    .traits = TRAIT_FRAGMENTS,
    .check = check,
    .start = start,
    .store = store,
};
