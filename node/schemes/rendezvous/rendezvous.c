/* Rendezvous Regions, as §2.2.2 of Albano's thesis describes them.
 *
 * A key hashes to a region, and not to a point. A reading or a query travels towards the region,
 * and the first of the region's servers that it meets floods it to the others. So a node needs to
 * know only which region it is in.
 */
#include "node/schemes/shared/zones.h"

enum { TO_REGION, IN_REGION, TO_REPEAT };
enum { JITTER_HOPS = 16, MEMORY_HOPS = 20000 }; /* two times, in hops */

struct repeated {
    int64_t item, at_us;
};

struct rendezvous {
    struct zones regions;
    struct repeated *recent; /* the readings that it has lately broadcast */
    size_t recent_count;
};

/* The node's own idea of its position is off by up to `error` on each axis. It serves a region only
 * if it is sure to be inside. */
static bool is_server(struct motebed_node *node, uint32_t region)
{
    const struct zones *regions = motebed_state(node);
    double error = motebed_setting(node, "error");
    struct motebed_place self = motebed_self(node);
    double x = self.x + error * (2 * motebed_hash(node, MOTEBED_ANY, self.id, 0) - 1);
    double y = self.y + error * (2 * motebed_hash(node, MOTEBED_ANY, self.id, 1) - 1);
    return zone_at(regions, (struct motebed_place){x - error, y - error}) == region &&
           zone_at(regions, (struct motebed_place){x + error, y + error}) == region;
}

static void send_to_region(struct motebed_node *node, struct motebed_message message)
{
    struct zone_trip trip = {.zone = zone_of_key(node, motebed_state(node), &message)};
    motebed_route(node, zone_centre(motebed_state(node), trip.zone),
                  &(struct motebed_message){TO_REGION, message.item, WITH_DATA(trip),
                                            .query = message.query});
}

/* A region's floods cover the disk through its corners. */
static double radius_of(const struct zones *regions)
{
    struct rectangle area = zone_area(regions, 0);
    return distance_between(point_in(area, 0.5, 0.5), point_in(area, 0, 0));
}

/* Returns whether the reading is new. Those whose floods are long over are forgotten. */
static bool remember(struct motebed_node *node, int64_t item)
{
    struct rendezvous *self = motebed_state(node);
    int64_t now = motebed_now(node);
    size_t oldest = 0;
    for (size_t i = 0; i < self->recent_count; i++) {
        if (self->recent[i].item == item)
            return false;
        oldest = self->recent[i].at_us < self->recent[oldest].at_us ? i : oldest;
    }
    if (self->recent_count == 0 ||
        now - self->recent[oldest].at_us < MEMORY_HOPS * motebed_facts(node)->hop_us) {
        oldest = self->recent_count++;
        self->recent =
            motebed_allocate(node, self->recent, self->recent_count * sizeof *self->recent);
    }
    self->recent[oldest] = (struct repeated){item, now};
    return true;
}

/* Stores a reading if this node should, and has it broadcast once more. */
static void spread(struct motebed_node *node, const struct motebed_item *item,
                   struct zone_trip trip, bool is_first)
{
    if (!remember(node, item->id))
        return;
    bool serves = is_server(node, trip.zone);
    if ((serves || is_first) && motebed_store(node, item, is_first ? 1 : 2, trip.hops) && !serves)
        motebed_count(node, "rendezvous.strays", 1);
    motebed_defer(
        node, (int64_t)(motebed_random(node) * JITTER_HOPS * (double)motebed_facts(node)->hop_us),
        &(struct motebed_message){TO_REPEAT, item, WITH_DATA(trip)});
}

/* This is the first server on the message's way. If it met none, this is the node nearest to the
 * region's centre, which keeps the reading in case the region has no server at all. */
static void enter_region(struct motebed_node *node, const struct motebed_message *message,
                         struct zone_trip trip)
{
    const struct zones *regions = motebed_state(node);
    const struct motebed_query *query = message->query;
    struct motebed_query onward;
    if (!query) {
        spread(node, message->item, trip, true);
        return;
    }
    /* While this node was off, its region may have had no server. */
    bool was_here = motebed_was_nearest(node, motebed_self(node), query->since_us);
    motebed_answer(node, query, &onward);
    motebed_close(node, query, !is_server(node, trip.zone) || !was_here);

    /* This flood also goes round holes, and so finds readings that entered another part. */
    motebed_flood_within(node, zone_centre(regions, trip.zone), radius_of(regions),
                         &(struct motebed_message){IN_REGION, WITH_DATA(trip), .query = &onward});
}

static void on_start(struct motebed_node *node)
{
    double side = motebed_setting(node, "regions");
    *(struct zones *)motebed_state(node) = zones_cut(node, side, side);
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    send_to_region(node, (struct motebed_message){.item = item});
}

static bool on_asked(struct motebed_node *node, const struct motebed_query *query)
{
    if (query->key != MOTEBED_ANY)
        send_to_region(node, (struct motebed_message){.query = query});
    return query->key != MOTEBED_ANY;
}

static bool on_passing(struct motebed_node *node, const struct motebed_message *message)
{
    struct zone_trip trip;
    if (!zone_trip_read(motebed_state(node), message, &trip) || !is_server(node, trip.zone))
        return true;
    enter_region(node, message, trip);
    return false;
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    const struct zones *regions = motebed_state(node);
    struct zone_trip trip;
    if (!zone_trip_read(regions, message, &trip))
        return;
    if (message->type == TO_REGION)
        enter_region(node, message, trip);
    else if (message->query)
        motebed_answer(node, message->query, NULL);
    else if (message->type == TO_REPEAT)
        motebed_send(node, MOTEBED_BROADCAST,
                     &(struct motebed_message){IN_REGION, message->item, WITH_DATA(trip)});
    else if (distance_between(motebed_self(node), zone_centre(regions, trip.zone)) <=
             radius_of(regions))
        spread(node, message->item, trip, false);
}

static const struct motebed_setting settings[] = {
    {"regions", MOTEBED_WHOLE, "4", 1, 256,
     "The field is cut into this many regions along each side."},
    {"error", MOTEBED_NUMBER, "0", 0, 1e6,
     "A node's idea of its position is off by up to this many metres on each axis, when it decides "
     "which region it is in."},
    {0},
};

const struct motebed_scheme rendezvous_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "rendezvous",
    .help = "Rendezvous Regions: a reading's key hashes to a region, and every node in it keeps a "
            "copy.",
    .settings = settings,
    .traits = MOTEBED_PERMANENT_HOMES,
    .state_size = sizeof(struct rendezvous),
    .routes = true,
    .start = on_start,
    .sensed = on_sensed,
    .asked = on_asked,
    .passing = on_passing,
    .received = on_received,
};
