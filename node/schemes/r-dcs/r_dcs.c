/* Resilient Data-Centric Storage (R-DCS), as §2.2.2 of Albano's thesis describes it.
 *
 * The field is cut into zones. For each key, every zone has a monitor: its node nearest to a point
 * that the key hashes to. The monitors of some zones are replicas too. A reading goes to the
 * monitor of its own zone, and from there to the nearest replica. A query goes to every replica.
 */
#include "node/schemes/shared/zones.h"

enum { TO_MONITOR, TO_REPLICA };
enum { REPLICA_LIMIT = 32, FIRST_ZONE_DRAW = 2 };

struct key {
    int app;
    int64_t number;
};

/* It has the same place in every zone, away from the zone's edges. */
static struct motebed_place monitor_point(struct motebed_node *node, struct key key, uint32_t zone)
{
    return point_in(zone_area(motebed_state(node), zone),
                    0.25 + motebed_hash(node, key.app, key.number, 0) / 2,
                    0.25 + motebed_hash(node, key.app, key.number, 1) / 2);
}

/* Draws different zones, and returns how many. */
static size_t replica_zones(struct motebed_node *node, struct key key, uint32_t *chosen)
{
    uint32_t zones = zones_count(motebed_state(node));
    size_t wanted = (size_t)fmin(motebed_setting(node, "replicas"), zones);
    size_t count = 0;
    for (unsigned draw = FIRST_ZONE_DRAW; count < wanted; draw++) {
        chosen[count] = (uint32_t)(motebed_hash(node, key.app, key.number, draw) * zones);
        size_t first = 0;
        while (chosen[first] != chosen[count])
            first++;
        count += first == count;
    }
    return count;
}

static uint32_t nearest_replica(struct motebed_node *node, struct key key, uint32_t from)
{
    const struct zones *zones = motebed_state(node);
    uint32_t replicas[REPLICA_LIMIT];
    uint32_t nearest = from;
    double least = INFINITY;
    for (size_t i = 0, count = replica_zones(node, key, replicas); i < count; i++) {
        double distance =
            distance_between(zone_centre(zones, from), zone_centre(zones, replicas[i]));
        if (distance < least) {
            nearest = replicas[i];
            least = distance;
        }
    }
    return nearest;
}

static void on_start(struct motebed_node *node)
{
    double side = motebed_setting(node, "zones");
    *(struct zones *)motebed_state(node) = zones_cut(node, side, side);
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    struct zone_trip trip = {.zone = zone_at(motebed_state(node), motebed_self(node))};
    motebed_route(node, monitor_point(node, (struct key){item->app, item->key}, trip.zone),
                  &(struct motebed_message){TO_MONITOR, item, WITH_DATA(trip)});
}

static bool on_asked(struct motebed_node *node, const struct motebed_query *query)
{
    if (query->key == MOTEBED_ANY)
        return false;
    struct key key = {query->app, query->key};
    uint32_t replicas[REPLICA_LIMIT];
    for (size_t i = 0, count = replica_zones(node, key, replicas); i < count; i++) {
        struct zone_trip trip = {.zone = replicas[i]};
        motebed_route(node, monitor_point(node, key, trip.zone),
                      &(struct motebed_message){TO_REPLICA, WITH_DATA(trip), .query = query});
    }
    return true;
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    const struct motebed_item *item = message->item;
    const struct motebed_query *query = message->query;
    struct zone_trip trip;
    if (!zone_trip_read(motebed_state(node), message, &trip))
        return;
    struct key key =
        query ? (struct key){query->app, query->key} : (struct key){item->app, item->key};
    struct motebed_place point = monitor_point(node, key, trip.zone);
    if (zone_hand_in(node, motebed_state(node), trip, point, message))
        return;

    if (query) {
        motebed_answer(node, query, NULL);
        motebed_close(node, query, home_is_doubtful(node, query, point));
        return;
    }
    struct zone_trip onward = {trip.zone, trip.hops};
    if (message->type == TO_MONITOR) {
        motebed_observe(node, "r-dcs.monitor", item->id, trip.zone);
        onward.zone = nearest_replica(node, key, trip.zone);
    }
    if (onward.zone == trip.zone)
        motebed_store(node, item, 1, trip.hops);
    else
        motebed_route(node, monitor_point(node, key, onward.zone),
                      &(struct motebed_message){TO_REPLICA, item, WITH_DATA(onward)});
}

static void on_failed(struct motebed_node *node, uint16_t neighbour,
                      const struct motebed_message *message)
{
    (void)neighbour;
    on_received(node, message);
}

static const struct motebed_setting settings[] = {
    {"zones", MOTEBED_WHOLE, "3", 1, 64, "The field is cut into this many zones along each side."},
    {"replicas", MOTEBED_WHOLE, "3", 1, REPLICA_LIMIT,
     "How many zones have a replica for each key. A reading is stored at one of them."},
    {0},
};

const struct motebed_scheme r_dcs_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "r-dcs",
    .help = "Resilient DCS: a reading goes to its zone's monitor, and on to the nearest of its "
            "key's replicas, which lie in different zones.",
    .settings = settings,
    .traits = MOTEBED_PERMANENT_HOMES,
    .state_size = sizeof(struct zones),
    .routes = true,
    .start = on_start,
    .sensed = on_sensed,
    .asked = on_asked,
    .received = on_received,
    .failed = on_failed,
};
