/* Cell Hash Routing (CHR), as §2.2.2 of Albano's thesis describes it.
 *
 * The field is cut into cells, so small that the nodes of one all hear each other. A key hashes to
 * a cell, and every node in it keeps the reading. If the cell is empty, the reading goes once
 * around it, as in GHT, and the cells on that way keep it.
 */
#include "node/schemes/shared/zones.h"

enum { TO_CELL, AROUND_CELL, TO_MEMBER };
enum { CELLS_WITHOUT_RANGE = 8 }; /* along the longer side, where links are given one by one */

static void send_to_cell(struct motebed_node *node, struct motebed_message message)
{
    struct zone_trip trip = {.zone = zone_of_key(node, motebed_state(node), &message)};
    motebed_route(
        node, zone_centre(motebed_state(node), trip.zone),
        &(struct motebed_message){TO_CELL, message.item, WITH_DATA(trip), .query = message.query});
}

/* Sends a reading or a query to the other nodes of this node's own cell. */
static void share(struct motebed_node *node, const struct motebed_item *item,
                  const struct motebed_query *query, struct zone_trip trip)
{
    struct zones *cells = motebed_state(node);
    uint32_t own = zone_at(cells, motebed_self(node));
    neighbour_list_renew(node, &cells->neighbours);
    for (size_t i = 0; i < cells->neighbours.count; i++)
        if (zone_at(cells, cells->neighbours.places[i]) == own)
            motebed_send(
                node, cells->neighbours.places[i].id,
                &(struct motebed_message){TO_MEMBER, item, WITH_DATA(trip), .query = query});
}

/* Serves a message for this node's whole cell. A query's `onward` is for the next cell. */
static void serve_cell(struct motebed_node *node, const struct motebed_message *message,
                       struct zone_trip trip, unsigned ordinal, struct motebed_query *onward)
{
    if (message->query) {
        motebed_answer(node, message->query, onward);
        share(node, NULL, onward, trip);
    } else if (!motebed_find(node, message->item->id, NULL)) {
        motebed_store(node, message->item, ordinal, trip.hops);
        share(node, message->item, NULL, trip);
    }
}

/* The node nearest to the cell's centre hears every node of the cell, if there is any. */
static void arrive(struct motebed_node *node, const struct motebed_message *message,
                   struct zone_trip trip)
{
    struct zones *cells = motebed_state(node);
    struct motebed_place centre = zone_centre(cells, trip.zone);
    struct motebed_query onward;
    if (zone_hand_in(node, cells, trip, centre, message))
        return;
    if (message->query)
        motebed_close(node, message->query, home_is_doubtful(node, message->query, centre));
    if (zone_at(cells, motebed_self(node)) == trip.zone) {
        serve_cell(node, message, trip, 1, &onward);
        return;
    }
    motebed_count(node, "chr.empty_cells", message->item != NULL);
    motebed_traverse(node, centre,
                     &(struct motebed_message){AROUND_CELL, message->item, WITH_DATA(trip),
                                               .query = message->query});
}

static void on_start(struct motebed_node *node)
{
    struct rectangle field = field_of(node);
    double side = motebed_setting(node, "cell");
    if (side == 0)
        side = motebed_facts(node)->range / sqrt(2);
    if (side == 0)
        side = fmax(fmax(field.width, field.height), 1) / CELLS_WITHOUT_RANGE;
    *(struct zones *)motebed_state(node) =
        zones_cut(node, ceil(field.width / side), ceil(field.height / side));
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    send_to_cell(node, (struct motebed_message){.item = item});
}

static bool on_asked(struct motebed_node *node, const struct motebed_query *query)
{
    if (query->key != MOTEBED_ANY)
        send_to_cell(node, (struct motebed_message){.query = query});
    return query->key != MOTEBED_ANY;
}

static bool on_passing(struct motebed_node *node, const struct motebed_message *message)
{
    struct zone_trip trip;
    struct motebed_query onward;
    if (message->type != AROUND_CELL || !zone_trip_read(motebed_state(node), message, &trip))
        return true;
    serve_cell(node, message, trip, message->hops + 1, &onward);
    if (message->query)
        motebed_rewrite(node, &(struct motebed_message){AROUND_CELL, .data = message->data,
                                                        .size = message->size, .query = &onward});
    return true;
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    struct zone_trip trip;
    if (!zone_trip_read(motebed_state(node), message, &trip))
        return;
    if (message->type == TO_CELL)
        arrive(node, message, trip);
    else if (message->type == TO_MEMBER && message->query)
        motebed_answer(node, message->query, NULL);
    else if (message->type == TO_MEMBER)
        motebed_store(node, message->item, 2, trip.hops);
}

static void on_failed(struct motebed_node *node, uint16_t neighbour,
                      const struct motebed_message *message)
{
    (void)neighbour;
    if (message->type == TO_CELL)
        on_received(node, message);
}

static const struct motebed_setting settings[] = {
    {"cell", MOTEBED_NUMBER, "0", 0, 1e9,
     "The greatest side of a cell, in metres. With 0 it is the radio's range ÷ √2, so that the "
     "nodes of a cell hear each other."},
    {0},
};

const struct motebed_scheme chr_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "chr",
    .help = "Cell Hash Routing: a reading's key hashes to a small cell, whose nodes all keep a "
            "copy. If it is empty, the cells around it do.",
    .settings = settings,
    .traits = MOTEBED_PERMANENT_HOMES,
    .state_size = sizeof(struct zones),
    .routes = true,
    .start = on_start,
    .sensed = on_sensed,
    .asked = on_asked,
    .passing = on_passing,
    .received = on_received,
    .failed = on_failed,
};
