#include "node/schemes/shared/walker.h"

#include "node/memory/coding.h"
#include "node/net/hellos.h"

enum { PORT_ADVERTISEMENT = PORT_SCHEME, PORT_COPY };

struct walker {
    struct node *node;
    const struct tree_hooks *hooks;
    void *context;
    unsigned replicas, max_hops;
    time_us advertise_every;
    uint16_t sequence;
    struct timer advertise_timer;
    struct donor_table donors;
};

static void advertise(void *context)
{
    struct walker *walker = context;
    const struct node *node = walker->node;
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, ++walker->sequence);
    put_varint(&packet, memory_free(node->memory));
    /* The paper sends the sensing rate, here in millihertz, though its eq. 1 does not use it. */
    put_varint(&packet, (uint64_t)llround(node->sensing_rate_hz * 1000));
    if (walker->hooks) {
        struct tree_position tree_position =
            walker->hooks->tree_position(walker->context, &walker->donors);
        put_u16(&packet, tree_position.rank);
        put_u8(&packet, tree_position.up);
        put_u8(&packet, tree_position.down);
    }
    link_send(node->link, PORT_ADVERTISEMENT, NODE_BROADCAST, packet_bytes(&packet));
    platform_start_timer(node->platform, &walker->advertise_timer, walker->advertise_every);
}

static void on_advertisement(void *context, const struct delivery *delivery)
{
    struct walker *walker = context;
    struct reader reader = {.rest = delivery->body};
    struct donor advertised = {.id = delivery->from, .heard_at = node_now(walker->node)};
    advertised.sequence = get_u16(&reader);
    advertised.free = (uint32_t)get_varint(&reader, UINT32_MAX);
    if (walker->hooks) {
        get_varint(&reader, UINT64_MAX); /* the sensing rate */
        advertised.tree_position.rank = get_u16(&reader);
        advertised.tree_position.up = get_u8(&reader);
        advertised.tree_position.down = get_u8(&reader);
    }
    if (!reader.failed)
        donor_table_hear(&walker->donors, &advertised);
}

static void send_walk(const struct walker *walker, node_id donor,
                      const struct replication_walk *walk)
{
    struct packet packet;
    packet_start(&packet);
    put_item(&packet, &walk->item);
    put_u8(&packet, walk->copies);
    put_u8(&packet, walk->visited.count);
    for (size_t i = 0; i < walk->visited.count; i++)
        put_u16(&packet, walk->visited.nodes[i]);
    if (walker->hooks) {
        put_u16(&packet, walk->source_rank);
        put_u16(&packet, walk->nearest_rank);
        put_u16(&packet, walk->nearest);
    }
    link_send(walker->node->link, PORT_COPY, donor, packet_bytes(&packet));
}

static void keep(const struct walker *walker, struct replication_walk *walk)
{
    enum store_result result =
        holder_store(walker->node, &walk->item, ++walk->copies, walk->visited.count);
    if (result == STORE_DONE && walker->hooks)
        walker->hooks->copy_stored(walker->context, walk);
}

static node_id choose(const struct walker *walker, const struct replication_walk *walk)
{
    const struct node *node = walker->node;
    if (walker->hooks)
        return walker->hooks->choose(walker->context, &walker->donors, walk);
    return donor_table_best(&walker->donors, node_now(node), memory_cost(node->memory, &walk->item),
                            &walk->visited);
}

/* Every walk ends, because it never returns to a node that it has visited. */
void walker_visit(const struct walker *walker, struct replication_walk *walk)
{
    const struct node *node = walker->node;
    unsigned hops = walk->visited.count;
    bool has_room = memory_has_room(node->memory, &walk->item);
    if (has_room)
        keep(walker, walk);
    if (walk->copies >= walker->replicas)
        return;

    node_id donor = hops < walker->max_hops ? choose(walker, walk) : NODE_NONE;
    if (donor != NODE_NONE) {
        if (!has_room && hops > 0)
            record_count(node->platform, "greedy.passed_on", 1);
        walk->visited.nodes[walk->visited.count++] = node->id;
        send_walk(walker, donor, walk);
    } else if (!has_room) {
        /* There is no donor, so try the full memory. It takes the copy only if it overwrites. */
        keep(walker, walk);
    }
}

static void on_copy(void *context, const struct delivery *delivery)
{
    const struct walker *walker = context;
    struct reader reader = {.rest = delivery->body};
    struct replication_walk walk = {.item = get_item(&reader)};
    walk.copies = get_u8(&reader);
    walk.visited.count = get_u8(&reader);
    for (size_t i = 0; i < walk.visited.count; i++)
        walk.visited.nodes[i] = get_u16(&reader);
    if (walker->hooks) {
        walk.source_rank = get_u16(&reader);
        walk.nearest_rank = get_u16(&reader);
        walk.nearest = get_u16(&reader);
    }
    if (reader.failed)
        return;
    if (walk.copies == 0)
        record_carrying(walker->node->platform, walk.item.id);
    walker_visit(walker, &walk);
}

/* A failed send ends the walk. The copy may have arrived with only its acknowledgement lost, so a
 * second try could make more than R copies. */
static void on_copy_failed(void *context, const struct receipt *receipt)
{
    struct walker *walker = context;
    record_count(walker->node->platform, "greedy.failed_sends", 1);
    record_dropped(walker->node->platform, item_id_in(receipt->body),
                   drop_reason_of(receipt->outcome));
    if (receipt->outcome == OUTCOME_NO_ACK)
        donor_table_mark_full(&walker->donors, receipt->to);
    if (walker->hooks)
        walker->hooks->send_done(walker->context, receipt);
}

static void on_copy_sent(void *context, const struct receipt *receipt)
{
    const struct walker *walker = context;
    walker->hooks->send_done(walker->context, receipt);
}

struct walker *walker_start(struct node *node, const struct tree_hooks *hooks, void *context)
{
    static const struct port advertisements = {.number = PORT_ADVERTISEMENT,
                                               .purpose = PURPOSE_UPKEEP,
                                               .received = on_advertisement,
                                               .quiet = true};
    static const struct port copies = {.number = PORT_COPY,
                                       .purpose = PURPOSE_STORE,
                                       .received = on_copy,
                                       .failed = on_copy_failed};
    static const struct port copies_with_hooks = {.number = PORT_COPY,
                                                  .purpose = PURPOSE_STORE,
                                                  .received = on_copy,
                                                  .failed = on_copy_failed,
                                                  .sent = on_copy_sent,
                                                  .quiet_sent = true};

    const struct value *settings = value_find(node->settings, "storage");
    struct walker *walker = NEW(node->pool, struct walker);
    *walker = (struct walker){
        .node = node,
        .hooks = hooks,
        .context = context,
        .replicas = (unsigned)value_whole(settings, "replicas"),
        .max_hops = (unsigned)value_whole(settings, "max_hops"),
        .advertise_every = value_time(settings, "advertise"),
        .advertise_timer = {.fire = advertise, .context = walker},
    };
    walker->sequence = node_periods_so_far(node, walker->advertise_every);
    donor_table_init(&walker->donors, node->pool, (size_t)value_whole(settings, "table"));
    hellos_of(node);
    link_open(node->link, &advertisements, walker);
    link_open(node->link, hooks ? &copies_with_hooks : &copies, walker);

    struct random random = platform_random(node->platform, "advertisement phase");
    platform_start_timer(node->platform, &walker->advertise_timer,
                         node_time_until(node, hellos_ready_at(node)) +
                             random_time(&random, walker->advertise_every));
    return walker;
}

const struct key walker_keys[] = {
    {"replicas", KEY_WHOLE, .fallback = "3", .min = 1, .max = 32,
     .help = "The most copies that are stored of each reading, including the one at its source (R "
             "in the paper)."},
    {"advertise", KEY_TIME, .fallback = "25s", .min = 0.001,
     .help = "The time between two broadcasts in which a node advertises its free memory."},
    {"table", KEY_WHOLE, .fallback = "16", .min = 1, .max = 1024,
     .help = "How many neighbours' advertisements a node remembers. It keeps those with the most "
             "free memory for their age."},
    {"max_hops", KEY_WHOLE, .fallback = "40", .min = 1, .max = UINT8_MAX,
     .help = "The most hops that a reading travels while it leaves copies, including hops through "
             "full nodes."},
    {0},
};
