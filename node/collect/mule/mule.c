#include "node/collect/mule/mule.h"

#include "lib/base/parse.h"
#include "node/collect/collector.h"
#include "node/collect/mule/stop_planner.h"
#include "node/collect/mule/transfer.h"
#include "node/memory/memory.h"

/* Discovery is repeated, because the broadcast or the replies to it may be lost. */
enum { DISCOVERIES_PER_STOP = 2 };

struct mule {
    struct node *node;
    const struct value *settings;
    struct point base;
    struct stop_planner *planner;
    struct transfer *transfer;
    struct timer timer;
    int64_t request; /* shared by all its journeys, because their data accumulates */

    int64_t journeys;
    uint64_t serial_at_departure; /* of the newest copy when this journey began */
    size_t visited;
    struct map discovered; /* the sensors found by discovery on this journey */

    struct stop stop;
    time_us left_at; /* when the mule set off for this stop */
    bool at_base;
    int discoveries_left;
    node_id *waiting;            /* the nodes still to be read at this stop */
    size_t waiting_count, taken; /* `taken` counts the current transfer's items */
};

static void after(struct mule *mule, time_us delay, void (*step)(void *mule))
{
    mule->timer.fire = step;
    platform_start_timer(mule->node->platform, &mule->timer, MAX(delay, 0));
}

static void travel(struct mule *mule, struct point to, void (*arrive)(void *mule))
{
    mule->left_at = node_now(mule->node);
    after(mule, platform_move_to(mule->node->platform, to, value_number(mule->settings, "speed")),
          arrive);
}

static void queue_transfer(struct mule *mule, node_id holder)
{
    APPEND(mule->node->pool, mule->waiting, mule->waiting_count, holder);
}

/* Takes the next step at a stop or at the base: reads a node, looks for more, or leaves. */
static void work_here(void *context);

static void arrive_at_stop(void *context)
{
    struct mule *mule = context;
    if (mule->stop.sensor == NODE_NONE)
        mule->discoveries_left = DISCOVERIES_PER_STOP;
    else
        queue_transfer(mule, mule->stop.sensor);
    work_here(mule);
}

static void arrive_at_base(void *context)
{
    struct mule *mule = context;
    const struct node *node = mule->node;
    struct roster mules = roster_given(node->briefing->given, "mules");
    mule->at_base = true;
    record_observed(node->platform, "mule.home", mule->journeys, (double)mule->visited);
    for (size_t i = 0; value_flag(mule->settings, "pool") && i < mules.count; i++)
        if (mules.entries[i].id != node->id)
            queue_transfer(mule, (node_id)mules.entries[i].id);
    work_here(mule);
}

static void move_on(void *context)
{
    struct mule *mule = context;
    if (stop_planner_next(mule->planner, mule->visited, &mule->stop))
        travel(mule, mule->stop.point, arrive_at_stop);
    else
        travel(mule, mule->base, arrive_at_base);
}

static void set_out(void *context)
{
    struct mule *mule = context;
    struct node *node = mule->node;
    if (mule->journeys++ == 0) {
        int app = app_index(node->settings, value_find(mule->settings, "app"));
        mule->request = collector_begin(
            collector_of(node), "mule",
            &(struct selection){.app = app, .key = ANY, .since = 0, .until = TIME_LIMIT});
    }
    mule->serial_at_departure = memory_last_serial(node->memory);
    mule->at_base = false;
    mule->visited = 0;
    map_release(&mule->discovered);
    stop_planner_begin(mule->planner);
    move_on(mule);
}

/* Waits for the next scheduled departure. One that passed while the mule was away is skipped. */
static void await_departure(struct mule *mule)
{
    time_us every = value_time_or(mule->settings, "every", 0);
    time_us elapsed = node_now(mule->node) - value_time(mule->settings, "at");
    if (every > 0)
        after(mule, every - elapsed % every, set_out);
}

static void work_here(void *context)
{
    struct mule *mule = context;
    if (!mule->at_base && stop_planner_visits_left(mule->planner, mule->visited) == 0)
        mule->waiting_count = (size_t)(mule->discoveries_left = 0);

    if (mule->waiting_count > 0) {
        mule->taken = 0;
        transfer_begin(mule->transfer, mule->waiting[--mule->waiting_count],
                       !mule->at_base && value_flag(mule->settings, "free"));
    } else if (mule->discoveries_left > 0) {
        mule->discoveries_left--;
        transfer_discover(mule->transfer);
        after(mule, discovery_time(mule->node), work_here);
    } else if (mule->at_base) {
        await_departure(mule);
    } else {
        after(mule, mule->left_at + value_time(mule->settings, "pace") - node_now(mule->node),
              move_on);
    }
}

static void on_discovered(void *context, node_id sensor)
{
    struct mule *mule = context;
    if (mule->at_base || map_get(&mule->discovered, sensor))
        return;
    map_put(&mule->discovered, sensor, mule);
    queue_transfer(mule, sensor);
}

static void on_done(void *context, node_id holder, bool answered)
{
    struct mule *mule = context;
    struct platform *platform = mule->node->platform;
    if (answered)
        record_observed(platform, mule->at_base ? "mule.handover" : "mule.visit", holder,
                        (double)mule->taken);
    else
        map_remove(&mule->discovered, holder); /* it may be in better reach of the next stop */
    if (!mule->at_base) {
        record_count(platform, answered ? "mule.visits" : "mule.unanswered", 1);
        mule->visited += answered;
    }
    work_here(mule);
}

/* The collector discards fragments after a while, so this passes it the item's fragments from
 * earlier journeys again. */
static void recall_fragments(const struct mule *mule, item_id item)
{
    struct node *node = mule->node;
    for (int i = 0; i < value_whole(node->settings, "storage.coding.m"); i++) {
        const struct copy *copy = memory_find(node->memory, copy_name(ROLE_MULE, item, i));
        if (copy && copy->serial <= mule->serial_at_departure)
            collector_take(collector_of(node), mule->request, &copy->item);
    }
}

static void on_item(void *context, const struct item *item)
{
    struct mule *mule = context;
    mule->taken++;
    if (memory_store(mule->node->memory, item, CARRIED, 0) == STORE_DONE && mule->node->coding &&
        mule->journeys > 1)
        recall_fragments(mule, item->id);
    collector_take(collector_of(mule->node), mule->request, item);
}

void mule_start(struct node *node)
{
    size_t entry = (size_t)value_whole(node->briefing->given, "mule.entry");
    const struct value *settings = value_at(value_find(node->settings, "collect"), entry);
    struct mule *mule = NEW(node->pool, struct mule);
    *mule = (struct mule){
        .node = node,
        .settings = settings,
        .base = platform_position(node->platform),
        .planner = stop_planner_create(node, settings),
        .transfer = transfer_create(
            node, app_index(node->settings, value_find(settings, "app")),
            (struct transfer_handlers){
                .context = mule, .take = on_item, .done = on_done, .discovered = on_discovered}),
        .timer.context = mule,
        .discovered.pool = node->pool,
    };
    after(mule, value_time(settings, "at"), set_out);
}
