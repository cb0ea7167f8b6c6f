/* The Geographic Hash Table of Ratnasamy et al., as §2.2.2 of Albano's thesis describes it.
 *
 * A key hashes to a point. An item is routed to the node nearest to that point, its home, and from
 * there once around the face that encloses the point, leaving a copy on every node of that
 * perimeter.
 */
#include "node/schemes/ght/ght.h"

#include "node/collect/lookup.h"
#include "node/collect/routed.h"
#include "node/schemes/scheme.h"
#include "node/schemes/shared/hashing.h"

/* Structured replication cuts the field into 4^depth cells. A key's point is repeated in each cell,
 * and each repeat is called a mirror. */
static unsigned cells_per_side(const struct ght *ght)
{
    return 1U << ght->depth;
}

struct spot ght_home(const struct ght *ght, struct ght_name name)
{
    struct random hash = hash_stream(ght->node, name.app, name.key, 0);
    unsigned side = cells_per_side(ght);
    unsigned row = name.mirror / side;
    double across = (random_unit(&hash) + name.mirror % side) / side;
    double up = (random_unit(&hash) + row) / side;
    double inner = 1 - 2 * ght->margin;
    return plane_spot_at(&ght->node->plane, ght->margin + inner * across, ght->margin + inner * up);
}

static struct ght_name nearest_mirror(const struct ght *ght, const struct item *item)
{
    struct spot here = node_place(ght->node).spot;
    struct ght_name nearest = {item->app, 0, item->key};
    int64_t least = INT64_MAX;
    for (unsigned mirror = 0; mirror < cells_per_side(ght) * cells_per_side(ght); mirror++) {
        int64_t distance_squared = spot_distance_squared(
            here, ght_home(ght, (struct ght_name){item->app, (uint8_t)mirror, item->key}));
        if (distance_squared < least) {
            nearest.mirror = (uint8_t)mirror;
            least = distance_squared;
        }
    }
    return nearest;
}

/* An item on its way to its home, and then around the perimeter. */
struct put {
    uint16_t holders, hops_to_home;
    uint8_t mirror;
    struct item item;
};

static void write_put(struct packet *packet, const struct put *put)
{
    struct packet written; /* the item's data may lie in the packet that it replaces */
    packet_start(&written);
    put_varint(&written, put->holders);
    put_varint(&written, put->hops_to_home);
    put_u8(&written, put->mirror);
    put_item(&written, &put->item);
    packet_start(packet);
    put_bytes(packet, packet_bytes(&written));
}

static bool read_put(const struct ght *ght, struct bytes bytes, struct put *put)
{
    struct reader reader = {.rest = bytes};
    put->holders = (uint16_t)get_varint(&reader, UINT16_MAX - 1);
    put->hops_to_home = (uint16_t)get_varint(&reader, UINT16_MAX);
    put->mirror = get_u8(&reader);
    put->item = get_item(&reader);
    return !reader.failed && is_app(ght->node, put->item.app);
}

static item_id reading_in_put(struct bytes body)
{
    struct reader reader = {.rest = body};
    get_varint(&reader, UINT16_MAX);
    get_varint(&reader, UINT16_MAX);
    get_u8(&reader);
    return item_id_in(reader.rest);
}

static void store(void *state, const struct item *item)
{
    const struct ght *ght = state;
    struct ght_name name = nearest_mirror(ght, item);
    struct spot home = ght_home(ght, name);
    record_home(ght->node->platform, item->id, plane_point(&ght->node->plane, home));

    struct packet packet;
    write_put(&packet, &(struct put){.mirror = name.mirror, .item = *item});
    router_send(ght->puts, nearest_to(home), packet_bytes(&packet));
}

static void on_put(void *context, const struct arrival *arrival)
{
    const struct ght *ght = context;
    struct put put;
    if (!read_put(ght, arrival->body, &put))
        return;
    struct packet packet;
    put.hops_to_home = (uint16_t)arrival->hops;
    write_put(&packet, &put);
    traversal_around(ght->put_traversals, arrival->target, packet_bytes(&packet));
}

static bool on_put_visit(void *context, struct packet *body, unsigned hops)
{
    const struct ght *ght = context;
    struct put put;
    if (!read_put(ght, packet_bytes(body), &put))
        return false;
    const struct item *item = &put.item;
    if (holder_store(ght->node, item, ++put.holders, put.hops_to_home + hops) == STORE_DONE &&
        ght->refresh)
        ght_refresh_note(ght->refresh, (struct ght_name){item->app, put.mirror, item->key},
                         item->id, hops == 0);
    write_put(body, &put);
    return true;
}

static void on_put_complete(void *context, struct bytes body)
{
    const struct ght *ght = context;
    struct put put;
    if (read_put(ght, body, &put))
        record_observed(ght->node->platform, "ght.perimeter", put.item.id, put.holders);
}

/* A get is a query with a tally of what has been answered so far. It goes to every mirror, and
 * around each one's perimeter. */
static void send_get(void *context, const struct query *query)
{
    const struct ght *ght = context;
    struct query get = *query;
    get.last_branch = (uint8_t)(cells_per_side(ght) * cells_per_side(ght) - 1);
    for (unsigned mirror = 0; mirror <= get.last_branch; mirror++) {
        struct ght_name name = {(uint8_t)query->selection.app, (uint8_t)mirror,
                                (uint32_t)query->selection.key};
        struct packet packet;
        get.branch = name.mirror;
        write_search(&packet, &get, &(struct tally){0});
        router_send(ght->gets, nearest_to(ght_home(ght, name)), packet_bytes(&packet));
    }
}

static bool ask(void *state, const struct query *query)
{
    static const struct lookup_method gets = {.send = send_get};
    if (query->selection.key == ANY)
        return false;
    lookup_start(((struct ght *)state)->node, query, &gets, state);
    return true;
}

/* Answers a get, and returns whether it travels on. */
static bool answer_get(const struct ght *ght, struct bytes get, struct packet *onward)
{
    if (!answer_search(ght->node, ght->reply_path, get, onward) || !ght->first_holder_answers)
        return true;
    close_search(ght->reply_path, packet_bytes(onward));
    return false;
}

static bool on_get_passing(void *context, const struct arrival *arrival)
{
    const struct ght *ght = context;
    struct packet ignored;
    return !ght->first_holder_answers || ght->depth > 0 || answer_get(ght, arrival->body, &ignored);
}

static void on_get(void *context, const struct arrival *arrival)
{
    const struct ght *ght = context;
    struct packet get;
    note_search_at_home(ght->node, arrival->target, arrival->body, &get);
    traversal_around(ght->get_traversals, arrival->target, packet_bytes(&get));
}

static bool on_get_visit(void *context, struct packet *body, unsigned hops)
{
    (void)hops;
    return answer_get(context, packet_bytes(body), body);
}

static void on_get_complete(void *context, struct bytes body)
{
    close_search(((const struct ght *)context)->reply_path, body);
}

static void *start(struct node *node)
{
    static const struct routed_port puts = {.number = PORT_PUT,
                                            .purpose = PURPOSE_STORE,
                                            .arrived = on_put,
                                            .reading_in = reading_in_put};
    static const struct traversal_port put_traversals = {.number = PORT_PUT_TRAVERSAL,
                                                         .purpose = PURPOSE_STORE,
                                                         .visit = on_put_visit,
                                                         .complete = on_put_complete};
    static const struct routed_port gets = {.number = PORT_GET,
                                            .purpose = PURPOSE_RETRIEVE,
                                            .arrived = on_get,
                                            .passing = on_get_passing};
    static const struct traversal_port get_traversals = {.number = PORT_GET_TRAVERSAL,
                                                         .purpose = PURPOSE_RETRIEVE,
                                                         .visit = on_get_visit,
                                                         .complete = on_get_complete};

    const struct value *settings = value_find(node->settings, "storage");
    struct ght *ght = NEW(node->pool, struct ght);
    ght->node = node;
    ght->depth = (unsigned)value_whole(settings, "depth");
    ght->margin = value_number(settings, "margin");
    ght->first_holder_answers = first_holder_answers(node);
    ght->puts = router_open(node, &puts, ght);
    ght->gets = router_open(node, &gets, ght);
    ght->put_traversals = traversal_open(node, &put_traversals, ght);
    ght->get_traversals = traversal_open(node, &get_traversals, ght);
    ght->reply_path = routed_reply_path(node);
    ght->refresh = ght_refresh_start(ght);

    /* What is in flash is taken to belong to the mirror nearest to this node. */
    for (const struct copy *copy = memory_oldest(node->memory); copy && ght->refresh;
         copy = copy->newer)
        ght_refresh_note(ght->refresh, nearest_mirror(ght, &copy->item), copy->item.id, false);
    return ght;
}

static const struct key keys[] = {
    {"refresh", KEY_TIME, .fallback = "60s",
     .help = "How often a key's home node (the node nearest to the key's point) checks the "
             "perimeter around that point and restores missing copies. 0 turns refresh off."},
    {"depth", KEY_WHOLE, .fallback = "0", .max = 4,
     .help = "The depth of structured replication. Each key hashes to 4^depth points, called "
             "mirrors, and a reading is stored at the one nearest to its source."},
    {"margin", KEY_NUMBER, .fallback = "0", .max = 0.5,
     .help =
         "The share of the field's width and height, along each border, that no key hashes to."},
    {.more = retrieve_keys},
};

const struct scheme ght_scheme = {
    .about = {"ght",
              "Geographic Hash Table: a reading's key hashes to a point, and the nodes on the "
              "perimeter around that point hold the copies. It supports `storage.coding`.",
              keys},
    .traits = TRAIT_FRAGMENTS | TRAIT_PERMANENT_HOMES,
    .start = start,
    .store = store,
    .query = ask,
};
