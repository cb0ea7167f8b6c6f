#include "node/schemes/scatter/holder_search.h"

#include "node/net/retry.h"
#include "node/net/router.h"

enum {
    CANDIDATES = 3,    /* to choose from, for each slot */
    MISS_LIMIT = 16,   /* requests that find no candidate, before a slot is given up */
    TARGET_DRAWS = 32, /* tries to draw a target that keeps the separation rule */
    TARGETS_COMPARED = 12,
    BACKOFF_DOUBLINGS = 4,
};

struct holder_search {
    struct scatter_holder *holder;
    struct random random;
    void (*done)(void *context, const struct replica_set *set);
    void *context;
    time_us first_backoff, backoff_until;
    unsigned failures; /* in a row */

    struct hold_request hold;  /* has `only_destination` once the search has restarted */
    struct replica_set nearby; /* the members found before the restart */
    unsigned first_lattice_point;

    unsigned candidates, misses; /* for this slot */
    struct place best;
    double best_score;
};

static double draw_around(struct holder_search *search, double middle, double reach, double limit)
{
    double low = fmin(fmax(middle - reach, 0), limit);
    double high = fmax(fmin(middle + reach, limit), 0);
    return low + (high - low) * random_unit(&search->random);
}

static struct spot draw_spot(struct holder_search *search, struct spot middle, double reach)
{
    struct spot corner = plane_spot_at(&search->holder->node->plane, 1, 1);
    int32_t x = (int32_t)draw_around(search, middle.x, reach, corner.x);
    return (struct spot){x, (int32_t)draw_around(search, middle.y, reach, corner.y)};
}

/* Where a restarted search looks for this slot's member: a point of a lattice that spans the field.
 * One bomb may take `slots` - `needed` members, so that many can share a point, and the lattice has
 * no more points than this requires. */
static struct spot lattice_point(const struct holder_search *search)
{
    const struct separation_rule *rule = &search->holder->rule;
    const struct plane *plane = &search->holder->node->plane;
    unsigned columns = 1;
    unsigned rows = 1;
    while (columns * rows * (rule->slots - rule->needed) < rule->slots) {
        if (plane->field.width / columns >= plane->field.height / rows)
            columns++;
        else
            rows++;
    }
    unsigned point = search->first_lattice_point + search->hold.slot;
    return plane_spot_at(plane, columns > 1 ? point % columns / (columns - 1.0) : 0.5,
                         rows > 1 ? point / columns % rows / (rows - 1.0) : 0.5);
}

/* Draws a target for the next request: a point that keeps the separation rule. It is the nearest of
 * a few to the other members, until a request has missed. Each miss widens the area that it is
 * drawn from. */
static bool draw_target(struct holder_search *search, struct place *target)
{
    const struct scatter_holder *holder = search->holder;
    struct spot corner = plane_spot_at(&holder->node->plane, 1, 1);
    double widening = (double)MAX(corner.x, corner.y) * (search->misses + 1) / MISS_LIMIT;
    bool restarted = search->hold.only_destination;
    struct spot middle = restarted ? lattice_point(search) : node_place(holder->node).spot;
    double reach = restarted ? widening / 2 : 2 * ((double)holder->rule.blast + widening);

    const struct replica_set *set = &search->hold.set;
    struct spot best = replica_set_members(set) > 0 ? replica_set_middle(set) : middle;
    unsigned found = 0;
    unsigned wanted = restarted || search->misses > 0 ? 1 : TARGETS_COMPARED;
    for (int draws = 0; draws < TARGET_DRAWS && found < wanted; draws++) {
        struct place drawn = nearest_to(draw_spot(search, middle, reach));
        if (replica_set_admits(set, &holder->rule, drawn) &&
            (found++ == 0 || is_nearer(drawn, *target, best)))
            *target = drawn;
    }
    return found > 0;
}

static void on_search_reply(void *context, const struct response *answer);

static void send_search(struct holder_search *search)
{
    struct place target;
    if (!draw_target(search, &target)) {
        on_search_reply(search, &(struct response){0});
        return;
    }
    struct packet packet;
    packet_start(&packet);
    put_hold_request(&packet, &search->hold);
    record_count(search->holder->node->platform, "scatter.scouts", 1);
    request_send(search->holder->searches, target, packet_bytes(&packet), on_search_reply, search);
}

static void fill_next_slot(struct holder_search *search)
{
    struct hold_request *hold = &search->hold;
    if (replica_set_is_complete(&hold->set)) {
        search->failures = 0;
        search->done(search->context, &hold->set);
        return;
    }
    hold->slot = replica_set_slot_of(&hold->set, NODE_NONE);
    search->candidates = search->misses = 0;
    search->best_score = 0;
    send_search(search);
}

/* The first failure restarts the search from the lattice. The second ends it, and backs off. */
static void give_up_slot(struct holder_search *search)
{
    struct hold_request *hold = &search->hold;
    if (!hold->only_destination) {
        search->nearby = hold->set;
        search->first_lattice_point = (unsigned)random_below(&search->random, UINT16_MAX);
        hold->set = replica_set_vacant(hold->set.size);
        hold->only_destination = true;
        fill_next_slot(search);
        return;
    }
    const struct node *node = search->holder->node;
    search->backoff_until = node_now(node) + backoff(node, search->first_backoff,
                                                     MIN(search->failures, BACKOFF_DOUBLINGS));
    search->failures++;
    bool gained = replica_set_members(&hold->set) > replica_set_members(&search->nearby);
    search->done(search->context, gained ? &hold->set : &search->nearby);
}

/* Scores a candidate: the share of its free memory that this set would get, divided by the cube of
 * its distance in hops, since every item will have to travel that route. */
static double score_of(const struct hold_reply *reply)
{
    double hops = MAX(reply->hops, 1);
    return (reply->room + 1.0) / (reply->sets + 1.0) / (hops * hops * hops);
}

static void on_search_reply(void *context, const struct response *answer)
{
    struct holder_search *search = context;
    struct hold_reply reply = hold_reply_in(answer);
    search->candidates += reply.accepted;
    search->misses += !reply.accepted;
    if (reply.accepted && score_of(&reply) > search->best_score) {
        search->best = answer->from;
        search->best_score = score_of(&reply);
    }

    /* Misses count as tries too, so where candidates are scarce the first one is taken. A node
     * that is in no more sets than the average ends the comparing too. */
    bool is_lightly_used = reply.accepted && reply.sets <= search->hold.set.size;
    if (search->candidates > 0 &&
        (is_lightly_used || search->candidates + search->misses >= CANDIDATES)) {
        search->hold.set.slots[search->hold.slot] = search->best;
        fill_next_slot(search);
    } else if (search->misses < MISS_LIMIT) {
        send_search(search);
    } else {
        give_up_slot(search);
    }
}

void holder_search_start(struct holder_search *search, const struct replica_set *set,
                         struct bytes batch)
{
    REQUIRE(!replica_set_is_complete(set));
    search->hold = (struct hold_request){.set = *set, .batch = batch};
    fill_next_slot(search);
}

bool holder_search_is_backing_off(const struct holder_search *search)
{
    return node_now(search->holder->node) < search->backoff_until;
}

struct holder_search *
holder_search_create(struct scatter_holder *holder, const char *purpose,
                     void (*done)(void *context, const struct replica_set *set), void *context)
{
    const struct node *node = holder->node;
    struct holder_search *search = NEW(node->pool, struct holder_search);
    *search = (struct holder_search){
        .holder = holder,
        .random = platform_random(node->platform, purpose),
        .done = done,
        .context = context,
        .first_backoff = 8 * mac_wait(node, value_time(node->settings, "storage.timeout"), 60)};
    return search;
}
