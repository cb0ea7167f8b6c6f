/* Q-NiGHT: §3.1.2 of Albano's thesis.
 *
 * Like GHT it routes an item to the node nearest to its key's point. But the points follow the
 * density of the sensors, and the item is kept by exactly q nodes around that home.
 */
#include "node/collect/lookup.h"
#include "node/collect/routed.h"
#include "node/net/router.h"
#include "node/schemes/q-night/density.h"
#include "node/schemes/q-night/dispersal.h"
#include "node/schemes/scheme.h"
#include "node/schemes/shared/hashing.h"

enum { PORT_STORE = PORT_AFTER_DISPERSAL, PORT_RETRIEVE, PORT_SEARCH, PORT_SEARCH_DETOUR };

struct q_night {
    struct node *node;
    bool first_holder_answers;
    struct dispersal *dispersal;
    struct router *stores, *retrieves;
    struct flood *searches;
    struct reply_path reply_path;
};

static void store(void *state, const struct item *item)
{
    const struct q_night *self = state;
    struct spot home = rejection_hash(self->node, item->app, item->key);
    record_home(self->node->platform, item->id, plane_point(&self->node->plane, home));

    struct packet packet;
    packet_start(&packet);
    put_item(&packet, item);
    router_send(self->stores, nearest_to(home), packet_bytes(&packet));
}

static void on_store(void *context, const struct arrival *arrival)
{
    const struct q_night *self = context;
    struct reader reader = {.rest = arrival->body};
    struct item item = get_item(&reader);
    if (!reader.failed && is_app(self->node, item.app))
        dispersal_begin(self->dispersal, &item, replicas_of(self->node, item.app), arrival->hops);
}

static void send_search(void *context, const struct query *query)
{
    const struct q_night *self = context;
    const struct selection *selection = &query->selection;
    struct packet packet;
    write_search(&packet, query, &(struct tally){0});
    struct spot home =
        rejection_hash(self->node, (unsigned)selection->app, (uint32_t)selection->key);
    router_send(self->retrieves, nearest_to(home), packet_bytes(&packet));
}

static bool ask(void *state, const struct query *query)
{
    static const struct lookup_method searches = {.send = send_search};
    if (query->selection.key == ANY)
        return false;
    lookup_start(((struct q_night *)state)->node, query, &searches, state);
    return true;
}

static bool on_retrieve_passing(void *context, const struct arrival *arrival)
{
    const struct q_night *self = context;
    struct packet search;
    if (!self->first_holder_answers ||
        !answer_search(self->node, self->reply_path, arrival->body, &search))
        return true;
    close_search(self->reply_path, packet_bytes(&search));
    return false;
}

/* The home node answers, and floods the query to the nodes around it for the rest. If it became the
 * home when another node died, the holders lie around that node, which was nearer to the key's
 * point and perhaps on the far side of it. The flood's radius allows for that. */
static void on_retrieve(void *context, const struct arrival *arrival)
{
    const struct q_night *self = context;
    struct reader reader = {.rest = arrival->body};
    struct query query = get_query(&reader);
    int app = query.selection.app;
    if (reader.failed || !is_app(self->node, app))
        return;
    struct packet search;
    note_search_at_home(self->node, arrival->target, arrival->body, &search);
    bool answered = answer_search(self->node, self->reply_path, packet_bytes(&search), &search);
    close_search(self->reply_path, packet_bytes(&search));
    if (answered && self->first_holder_answers)
        return;

    struct spot here = node_place(self->node).spot;
    int64_t holders_radius_squared =
        dispersal_first_radius_squared(self->dispersal, replicas_of(self->node, (unsigned)app));
    double radius = 2 * sqrt((double)spot_distance_squared(here, arrival->target)) +
                    1.5 * sqrt((double)holders_radius_squared);
    flood_send(self->searches, &(struct ball){here, (int64_t)fmin(radius * radius, 0x1p62)},
               query.reliable, packet_bytes(&search));
}

static void on_search(void *context, node_id from, struct bytes body)
{
    (void)from;
    const struct q_night *self = context;
    struct packet ignored;
    answer_search(self->node, self->reply_path, body, &ignored);
}

static void *start(struct node *node)
{
    static const struct routed_port stores = {.number = PORT_STORE,
                                              .purpose = PURPOSE_STORE,
                                              .arrived = on_store,
                                              .reading_in = item_id_in};
    static const struct routed_port retrieves = {.number = PORT_RETRIEVE,
                                                 .purpose = PURPOSE_RETRIEVE,
                                                 .arrived = on_retrieve,
                                                 .passing = on_retrieve_passing};
    static const struct flood_port searches = {.number = PORT_SEARCH,
                                               .purpose = PURPOSE_RETRIEVE,
                                               .reached = on_search,
                                               .detour_number = PORT_SEARCH_DETOUR};

    struct q_night *self = NEW(node->pool, struct q_night);
    self->node = node;
    self->first_holder_answers = first_holder_answers(node);
    self->dispersal = dispersal_open(node);
    self->stores = router_open(node, &stores, self);
    self->retrieves = router_open(node, &retrieves, self);
    self->searches = flood_open(node, &searches, self);
    self->reply_path = routed_reply_path(node);
    return self;
}

static const struct choice hashes[] = {
    {"field", "Uses knowledge that a real sensor would lack: the distribution that the layout "
              "draws positions from, or, for a field from a file, a grid of node counts."},
    {"grid", "Uses knowledge that a real sensor would lack: how many nodes lie in each cell of a "
             "grid over the field."},
    {"uniform", "Keys hash evenly over the field, as in GHT."},
    {0},
};

static const struct key keys[] = {
    {"replicas", KEY_WHOLE, .fallback = "7", .min = 1, .max = 255,
     .help = "How many nodes hold each reading (q in Albano's thesis), including its home node, "
             "the one nearest to its key's point. An application may set its own number."},
    {"hash", KEY_CHOICE, .fallback = "field", .choices = hashes,
     .help =
         "The density of sensors that the hash follows when it maps keys to points in the field."},
    {"timeout", KEY_TIME, .fallback = "400ms", .min = 0.001, .max = 3600,
     .help = "How long a key's home node waits for its neighbours to acknowledge a request to hold "
             "a reading. It waits ten times as long for nodes further away, and "
             "longer on a duty-cycled radio."},
    {.more = retrieve_keys},
};

const struct scheme q_night_scheme = {
    .about =
        {"q-night",
         "A reading's key hashes to a point, more often where sensors are dense. The node nearest "
         "to that point and the nodes nearest to it hold the copies. It supports `storage.coding`.",
         keys},
    .traits = TRAIT_FRAGMENTS | TRAIT_PERMANENT_HOMES,
    .oracle = {.brief = density_describe},
    .start = start,
    .store = store,
    .query = ask,
};
