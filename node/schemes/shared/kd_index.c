#include "node/schemes/shared/kd_index.h"

#include <stdio.h>

enum { TO_REGION = KD_SETUP_TYPES, TO_OWNER, TO_BACKUP };
enum { LEG_LIMIT = 2 * KD_DEPTH_LIMIT };

struct codes {
    uint32_t first, last;
};

/* The data of a reading or a query on its way. */
struct trip {
    struct codes wanted;
    struct codes region; /* the region of the tree that it is heading for, which has them all */
    uint16_t hops;
    uint16_t legs;
};

struct metric_name {
    char text[32];
};

static struct metric_name metric_named(struct motebed_node *node, const char *what)
{
    struct metric_name name;
    snprintf(name.text, sizeof name.text, "%s.%s", ((struct kd_index *)motebed_state(node))->name,
             what);
    return name;
}

/* Queries compare values as 32-bit floats, so codes must too. */
static uint32_t code_of_value(const struct motebed_node *node, double value)
{
    double low = motebed_setting(node, "low");
    double share =
        ((float)fmin(fmax(value, -3e38), 3e38) - low) / (motebed_setting(node, "high") - low);
    return share <= 0 ? 0 : (uint32_t)fmin(share * 0x1p32, UINT32_MAX);
}

/* A reading without a value is spread by its id. */
static uint32_t code_of_reading(const struct motebed_node *node, const struct motebed_item *item)
{
    return isnan(item->value) ? (uint32_t)(motebed_hash(node, item->app, item->id, 0) * 0x1p32)
                              : code_of_value(node, item->value);
}

static bool backs_up_by(const struct motebed_node *node, const char *way)
{
    return strcmp(motebed_setting_text(node, "backup"), way) == 0;
}

static void forward(struct motebed_node *node, const struct motebed_message *message,
                    struct trip trip);

/* A marked message is for the mirror: the zones of the complemented codes. */
static void send_to_codes(struct motebed_node *node, struct motebed_message message,
                          struct codes wanted, unsigned hops)
{
    if (message.mark)
        wanted = (struct codes){~wanted.last, ~wanted.first};
    forward(node, &message, (struct trip){wanted, {0, UINT32_MAX}, (uint16_t)hops});
}

/* The nearest neighbour is the node at which routes to this one will end after its death. */
static void back_up_at_neighbour(struct motebed_node *node, const struct motebed_item *item,
                                 struct trip trip)
{
    struct neighbour_list *around = &((struct kd_setup *)motebed_state(node))->neighbours;
    struct motebed_place self = motebed_self(node);
    size_t nearest = 0;
    neighbour_list_renew(node, around);
    for (size_t i = 1; i < around->count; i++)
        if (distance_between(around->places[i], self) <
            distance_between(around->places[nearest], self))
            nearest = i;
    if (around->count > 0)
        motebed_send(node, around->places[nearest].id,
                     &(struct motebed_message){TO_BACKUP, item, WITH_DATA(trip)});
}

static void keep(struct motebed_node *node, const struct motebed_message *message, struct trip trip,
                 bool is_owner)
{
    motebed_store(node, message->item, message->mark ? 2 : 1, trip.hops);
    if (!is_owner)
        motebed_count(node, metric_named(node, "strays").text, 1);
    if (backs_up_by(node, "neighbour"))
        back_up_at_neighbour(node, message->item, trip);
    else if (backs_up_by(node, "mirror") && !message->mark)
        send_to_codes(node, (struct motebed_message){.item = message->item, .mark = true},
                      trip.wanted, trip.hops);
}

/* A node that stands in for an owner, or that has restarted, may lack readings. Of the other zones,
 * only the first tells the asker that the query has arrived. */
static void answer(struct motebed_node *node, const struct motebed_message *message,
                   struct trip trip, bool is_owner)
{
    const struct kd_setup *self = motebed_state(node);
    const struct motebed_query *query = message->query;
    bool is_sure = is_owner && self->known_since_us <= query->since_us;
    motebed_answer(node, query, NULL);
    if (query->round == 0)
        motebed_observe(node, metric_named(node, "visit").text, query->request, is_owner);
    if (!is_sure && !message->mark && backs_up_by(node, "mirror"))
        send_to_codes(node, (struct motebed_message){.query = query, .mark = true}, trip.wanted, 0);
    else if (!is_sure || message->mark || trip.wanted.first == code_of_value(node, query->least))
        motebed_close(node, query, !is_sure);
}

static void serve(struct motebed_node *node, const struct motebed_message *message,
                  struct trip trip, bool is_owner)
{
    (message->item ? keep : answer)(node, message, trip, is_owner);
}

static void send_leg(struct motebed_node *node, const struct motebed_message *message, uint8_t type,
                     struct kd_position to, struct trip trip)
{
    trip.legs++;
    motebed_route(node, kd_place_of(node, to),
                  &(struct motebed_message){type, message->item, WITH_DATA(trip),
                                            .query = message->query, .mark = message->mark});
}

static struct codes overlap_of(struct codes a, struct codes b)
{
    return (struct codes){a.first > b.first ? a.first : b.first, a.last < b.last ? a.last : b.last};
}

/* Goes down the splits above this node's zone. At each, the codes that lie in the other half are
 * sent there. Those that remain are this zone's. */
static void forward(struct motebed_node *node, const struct motebed_message *message,
                    struct trip trip)
{
    const struct kd_setup *self = motebed_state(node);
    if (!self->has_address && message->item && !kd_setup_is_overdue(node)) {
        motebed_defer(node, (int64_t)((1 + motebed_random(node)) * (double)self->window_us / 4),
                      &(struct motebed_message){TO_REGION, message->item, WITH_DATA(trip),
                                                .mark = message->mark});
        return;
    }
    if (!self->has_address || trip.legs >= LEG_LIMIT) {
        serve(node, message, trip, false);
        return;
    }

    struct codes own = {0, UINT32_MAX};
    for (size_t i = 0; i < self->depth; i++) {
        struct kd_split split = self->address.splits[i];
        struct codes lower = {own.first, split.threshold - 1};
        struct codes upper = {split.threshold, own.last};
        bool is_upper = self->address.first_code >= split.threshold;
        struct trip onward = trip;
        own = is_upper ? upper : lower;
        onward.region = is_upper ? lower : upper;
        onward.wanted = overlap_of(trip.wanted, onward.region);
        if (onward.wanted.first <= onward.wanted.last)
            send_leg(node, message, TO_REGION, split.contact, onward);
    }
    trip.region = own;
    trip.wanted = overlap_of(trip.wanted, own);
    if (trip.wanted.first > trip.wanted.last)
        return;
    if (self->is_owner)
        serve(node, message, trip, true);
    else
        send_leg(node, message, TO_OWNER, self->address.owner, trip);
}

/* Whether this node knows the way on from here. */
static bool can_take_over(struct motebed_node *node, uint8_t type, struct trip trip)
{
    const struct kd_setup *self = motebed_state(node);
    return self->has_address && (self->is_owner || type == TO_REGION) &&
           self->address.first_code >= trip.region.first &&
           self->address.last_code <= trip.region.last;
}

static bool read_trip(const struct motebed_message *message, struct trip *trip)
{
    if (message->type < KD_SETUP_TYPES || !has_cargo(message) || !READ_DATA(message, *trip))
        return false;
    trip->hops = (uint16_t)(trip->hops + message->hops);
    return true;
}

bool kd_index_passing(struct motebed_node *node, const struct motebed_message *message)
{
    struct trip trip;
    if (!read_trip(message, &trip) || !can_take_over(node, message->type, trip))
        return true;
    forward(node, message, trip);
    return false;
}

/* If the route has ended outside its region, the node there is gone, and this one stands in. */
void kd_index_received(struct motebed_node *node, const struct motebed_message *message)
{
    const struct kd_setup *self = motebed_state(node);
    struct trip trip;
    if (!read_trip(message, &trip))
        kd_setup_received(node, message);
    else if (message->type == TO_BACKUP && message->item)
        motebed_store(node, message->item, 2, trip.hops);
    else if (!self->has_address || can_take_over(node, message->type, trip))
        forward(node, message, trip);
    else
        serve(node, message, trip, false);
}

void kd_index_start(struct motebed_node *node, const char *name, kd_rule *rule)
{
    kd_setup_start(node, rule);
    ((struct kd_index *)motebed_state(node))->name = name;
}

void kd_index_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    uint32_t code = code_of_reading(node, item);
    if (item->value < motebed_setting(node, "low") || item->value > motebed_setting(node, "high"))
        motebed_count(node, metric_named(node, "beyond_index").text, 1);
    send_to_codes(node, (struct motebed_message){.item = item}, (struct codes){code, code}, 0);
}

bool kd_index_asked(struct motebed_node *node, const struct motebed_query *query)
{
    const struct kd_setup *self = motebed_state(node);
    if (self->has_address)
        send_to_codes(
            node, (struct motebed_message){.query = query},
            (struct codes){code_of_value(node, query->least), code_of_value(node, query->most)}, 0);
    return self->has_address;
}

void kd_index_finish(struct motebed_node *node)
{
    const struct kd_setup *self = motebed_state(node);
    if (self->is_owner)
        motebed_observe(node, metric_named(node, "zone").text, self->address.first_code,
                        self->address.last_code);
    else
        motebed_count(node, metric_named(node, "without_zone").text, 1);
}

void kd_index_check(struct motebed_scenario *scenario)
{
    if (!(motebed_scenario_number(scenario, "storage.low") <
          motebed_scenario_number(scenario, "storage.high")))
        motebed_refuse(scenario, "storage.high", "it must be above storage.low");
}

const struct motebed_setting kd_index_settings[] = {
    {"low", MOTEBED_NUMBER, "0", -1e30, 1e30,
     "The lowest value of the index. Readings below it go to the first zone."},
    {"high", MOTEBED_NUMBER, "100", -1e30, 1e30,
     "The highest value of the index. Readings above it go to the last zone."},
    {"backup", MOTEBED_TEXT, "neighbour",
     .help =
         "Where a second copy is kept: at the owner's nearest `neighbour`, in the `mirror` zone "
         "of the complemented code, or in `none`.",
     .choices = "neighbour mirror none"},
    LANDMARK_SETTING,
    {0},
};
