/* Greedy replication: §3 of Gonizzi et al., "Data dissemination scheme for distributed storage for
 * IoT observation systems at large scale".
 *
 * Nodes advertise their free memory. A reading walks from its source to the best donor, and from
 * there to the best donor, leaving a copy wherever there is room, until it has left R.
 */
#include "node/app/sensing.h"
#include "node/storage/greedy/donors.h"
#include "node/storage/scheme.h"

enum { PORT_ADVERTISEMENT = PORT_SCHEME, PORT_COPY };

struct greedy {
    struct node *node;
    unsigned replicas, max_hops;
    time_us advertise_every;
    uint16_t sequence;
    struct timer advertise_timer;
    struct donor_table donors;
};

struct walk {
    struct item item;
    uint8_t copies; /* left behind so far */
    struct trail trail;
};

static void advertise(void *context)
{
    struct greedy *greedy = context;
    const struct node *node = greedy->node;
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, ++greedy->sequence);
    put_varint(&packet, memory_free(node->memory));
    put_varint(&packet, sensing_rate_mhz(node)); /* the paper sends it; eq. 1 does not use it */
    link_send(node->link, PORT_ADVERTISEMENT, NODE_BROADCAST, packet_bytes(&packet));
    platform_start_timer(node->platform, &greedy->advertise_timer, greedy->advertise_every);
}

static void on_advertisement(void *context, const struct delivery *delivery)
{
    struct greedy *greedy = context;
    struct reader reader = {.rest = delivery->body};
    struct donor news = {.id = delivery->from, .heard_at = node_now(greedy->node)};
    news.sequence = get_u16(&reader);
    news.free = (uint32_t)get_varint(&reader, UINT32_MAX);
    if (!reader.failed)
        donor_table_hear(&greedy->donors, &news);
}

static void send_walk(const struct greedy *greedy, node_id donor, const struct walk *walk)
{
    struct packet packet;
    packet_start(&packet);
    put_item(&packet, &walk->item);
    put_u8(&packet, walk->copies);
    put_u8(&packet, walk->trail.count);
    for (size_t i = 0; i < walk->trail.count; i++)
        put_u16(&packet, walk->trail.nodes[i]);
    link_send(greedy->node->link, PORT_COPY, donor, packet_bytes(&packet));
}

/* One step of the walk. It ends, because it never returns to a node on its trail. */
static void visit(const struct greedy *greedy, struct walk *walk)
{
    const struct node *node = greedy->node;
    unsigned hops = walk->trail.count;
    bool has_room = memory_has_room(node->memory, &walk->item);
    if (has_room)
        memory_store(node->memory, &walk->item, ++walk->copies, hops);
    if (walk->copies >= greedy->replicas)
        return;

    node_id donor = NODE_NONE;
    if (hops < greedy->max_hops)
        donor = donor_table_best(&greedy->donors, node_now(node),
                                 memory_cost(node->memory, &walk->item), &walk->trail);
    if (donor != NODE_NONE) {
        if (!has_room && hops > 0)
            record_count(node->platform, "greedy.passed_on", 1);
        walk->trail.nodes[walk->trail.count++] = node->id;
        send_walk(greedy, donor, walk);
    } else if (!has_room) {
        /* Nowhere else to go: a memory that overwrites takes it, and any other refuses. */
        memory_store(node->memory, &walk->item, walk->copies + 1U, hops);
    }
}

static void on_copy(void *context, const struct delivery *delivery)
{
    struct reader reader = {.rest = delivery->body};
    struct walk walk = {.item = get_item(&reader)};
    walk.copies = get_u8(&reader);
    walk.trail.count = get_u8(&reader);
    for (size_t i = 0; i < walk.trail.count; i++)
        walk.trail.nodes[i] = get_u16(&reader);
    if (!reader.failed)
        visit(context, &walk);
}

/* The walk ends here. It may have arrived unacknowledged, so a second try could exceed R. */
static void on_copy_failed(void *context, const struct receipt *receipt)
{
    struct greedy *greedy = context;
    record_count(greedy->node->platform, "greedy.failed_sends", 1);
    if (receipt->outcome == OUTCOME_NO_ACK)
        donor_table_distrust(&greedy->donors, receipt->to);
}

static void store(void *state, const struct item *item)
{
    visit(state, &(struct walk){.item = *item});
}

static void *start(struct node *node)
{
    static const struct port advertisements = {PORT_ADVERTISEMENT, PURPOSE_UPKEEP,
                                               .received = on_advertisement, .quiet = true};
    static const struct port copies = {PORT_COPY, PURPOSE_STORE, .received = on_copy,
                                       .failed = on_copy_failed};

    const struct value *settings = value_find(node->settings, "storage");
    struct greedy *greedy = NEW(node->pool, struct greedy);
    *greedy = (struct greedy){
        .node = node,
        .replicas = (unsigned)value_whole(settings, "replicas"),
        .max_hops = (unsigned)value_whole(settings, "max_hops"),
        .advertise_every = value_time(settings, "advertise"),
        .advertise_timer = {advertise, greedy},
    };
    donor_table_init(&greedy->donors, node->pool, (size_t)value_whole(settings, "table"));
    link_open(node->link, &advertisements, greedy);
    link_open(node->link, &copies, greedy);

    struct random random = platform_random(node->platform, "advertisement phase");
    platform_start_timer(node->platform, &greedy->advertise_timer,
                         random_time(&random, greedy->advertise_every));
    return greedy;
}

static const struct key keys[] = {
    {"replicas", KEY_WHOLE, .fallback = "3", .min = 1, .max = 32,
     .help = "R: the most copies of an item, the source's included."},
    {"advertise", KEY_TIME, .fallback = "25s", .min = 0.001,
     .help = "The time between a node's advertisements of its free memory."},
    {"table", KEY_WHOLE, .fallback = "16", .min = 1, .max = 1024,
     .help = "How many neighbours a node remembers; it keeps the best."},
    {"max_hops", KEY_WHOLE, .fallback = "40", .min = 1, .max = UINT8_MAX,
     .help = "The longest walk of an item, full nodes included."},
    {0},
};

const struct scheme greedy_scheme = {
    .about = {"greedy", "Copies walk to the neighbours with the most free memory.", keys},
    .start = start,
    .store = store,
};
