#include "node/schemes/shared/kd_setup.h"

enum { CLAIM, REPORT, ADDRESS };
enum {
    LEAST_WINDOW_HOPS = 300,
    HOPS_FOR_EACH_SQUARE = 15, /* a square whose side is the radio's range has a few nodes */
    LATECOMER_REQUESTS = 6,    /* before a node that started late believes that there is no tree */
};

/* Who the builder is, and when it expects to have the tree. It is flooded, and is also the reply to
 * a report that comes before then. */
struct claim {
    struct kd_position builder;
    uint32_t id, wait_ms;
};

static struct kd_position own_position(const struct motebed_node *node)
{
    struct rectangle field = field_of(node);
    struct motebed_place self = motebed_self(node);
    return (struct kd_position){{(float)(self.x - field.x), (float)(self.y - field.y)}};
}

struct motebed_place kd_place_of(const struct motebed_node *node, struct kd_position position)
{
    struct rectangle field = field_of(node);
    return (struct motebed_place){field.x + position.along[0], field.y + position.along[1],
                                  MOTEBED_NEAREST};
}

static bool is_sound(struct kd_position position)
{
    return isfinite(position.along[0]) && isfinite(position.along[1]);
}

static void ask_later(struct motebed_node *node, int64_t wait_us)
{
    const struct kd_setup *self = motebed_state(node);
    motebed_start_timer(node, 0,
                        wait_us + (int64_t)(motebed_random(node) * (double)self->window_us));
}

void kd_setup_start(struct motebed_node *node, kd_rule *rule)
{
    const struct motebed_facts *facts = motebed_facts(node);
    struct rectangle field = field_of(node);
    double squares =
        facts->range > 0 ? field.width * field.height / facts->range / facts->range : 0;
    struct kd_setup *self = motebed_state(node);
    *self = (struct kd_setup){.rule = rule,
                              .started_us = motebed_now(node),
                              .window_us = (int64_t)motebed_setting(node, "setup"),
                              .builder = point_in(field, 0.5, 0.5)};
    if (self->window_us == 0)
        self->window_us =
            facts->hop_us *
            (int64_t)fmin(fmax(HOPS_FOR_EACH_SQUARE * squares, LEAST_WINDOW_HOPS), 1e5);
    ask_later(node, facts->ready_us > self->started_us ? facts->ready_us - self->started_us : 0);
}

/* A latecomer asks the builder and a neighbour in turn, since the builder may be gone. */
void kd_setup_timer(struct motebed_node *node, int number)
{
    (void)number;
    struct kd_setup *self = motebed_state(node);
    struct motebed_place to = self->builder;
    neighbour_list_renew(node, &self->neighbours);
    bool borrows = self->requests++ % 2 && self->started_us > 0 && self->neighbours.count > 0;
    if (borrows)
        to = self->neighbours
                 .places[(size_t)(motebed_random(node) * (double)self->neighbours.count)];
    struct kd_position position = own_position(node);
    motebed_request(node, to,
                    &(struct motebed_message){REPORT, WITH_DATA(position),
                                              .mark = borrows || to.id == MOTEBED_NEAREST});
}

/* Where links cross, two nodes can each seem nearest to the centre. The nearer one wins. */
static void note_claim(struct motebed_node *node, struct claim claim)
{
    struct kd_setup *self = motebed_state(node);
    struct motebed_place centre = point_in(field_of(node), 0.5, 0.5);
    struct motebed_place claimant = kd_place_of(node, claim.builder);
    claimant.id = (uint16_t)claim.id;
    double lead = distance_between(self->builder, centre) - distance_between(claimant, centre);
    if (claimant.id != MOTEBED_NOBODY && is_sound(claim.builder) &&
        (self->builder.id == MOTEBED_NEAREST || lead > 0 ||
         (lead == 0 && claimant.id < self->builder.id)))
        self->builder = claimant;
}

void kd_setup_received(struct motebed_node *node, const struct motebed_message *message)
{
    struct claim claim;
    if (message->type == CLAIM && READ_DATA(message, claim))
        note_claim(node, claim);
}

static void become_builder(struct motebed_node *node)
{
    struct kd_setup *self = motebed_state(node);
    struct claim claim = {own_position(node), motebed_self(node).id};
    note_claim(node, claim);
    self->builds_at_us = motebed_now(node) + self->window_us;
    motebed_flood(node, &(struct motebed_message){CLAIM, WITH_DATA(claim)});
}

static void take_report(struct motebed_node *node, struct kd_position position)
{
    struct kd_setup *self = motebed_state(node);
    int64_t now = motebed_now(node);
    if (kd_tree_add(node, &self->tree, position) && self->builds_at_us < now + self->window_us / 2)
        self->builds_at_us = now + self->window_us / 2;
    if (now >= self->builds_at_us)
        kd_tree_build(node, &self->tree, self->rule);
}

static void reply_with_address(struct motebed_node *node, const struct kd_address *address,
                               size_t depth)
{
    motebed_reply(node, &(struct motebed_message){ADDRESS, .data = address,
                                                  .size = offsetof(struct kd_address, splits) +
                                                          depth * sizeof *address->splits});
}

/* A marked report is for whichever node gets it, which may lend its own address. */
void kd_setup_requested(struct motebed_node *node, const struct motebed_message *request)
{
    struct kd_setup *self = motebed_state(node);
    struct kd_position position;
    if (!READ_DATA(request, position) || !is_sound(position))
        return;
    if (self->builder.id == MOTEBED_NEAREST && !self->has_address &&
        (self->started_us == 0 || self->requests > LATECOMER_REQUESTS))
        become_builder(node);
    bool is_builder = self->builder.id == motebed_self(node).id && self->builds_at_us > 0;
    if (is_builder && !self->tree.regions)
        take_report(node, position);

    if (is_builder && self->tree.regions) {
        struct kd_address address;
        reply_with_address(node, &address, kd_tree_address(&self->tree, position, &address));
    } else if (request->mark && self->has_address) {
        reply_with_address(node, &self->address, self->depth);
    } else {
        struct rectangle field = field_of(node);
        int64_t wait_us = is_builder ? self->builds_at_us - motebed_now(node) : 0;
        struct claim claim = {
            {{(float)(self->builder.x - field.x), (float)(self->builder.y - field.y)}},
            self->builder.id,
            (uint32_t)fmin((double)wait_us / 1000, UINT32_MAX)};
        motebed_reply(node, &(struct motebed_message){CLAIM, WITH_DATA(claim)});
    }
}

static bool take_address(struct motebed_node *node, const struct motebed_message *reply)
{
    struct kd_setup *self = motebed_state(node);
    size_t header = offsetof(struct kd_address, splits);
    if (reply->type != ADDRESS || reply->size < header || reply->size > sizeof self->address)
        return false;
    memcpy(&self->address, reply->data, reply->size);
    self->depth = (reply->size - header) / sizeof *self->address.splits;
    self->has_address = is_sound(self->address.owner);
    for (size_t i = 0; i < self->depth; i++)
        self->has_address &= is_sound(self->address.splits[i].contact);
    return self->has_address;
}

/* Of several nodes on one spot, routes end at the one with the lowest id. */
static bool is_at(struct motebed_node *node, struct kd_position owner, struct kd_position reported)
{
    struct kd_setup *self = motebed_state(node);
    struct motebed_place place = motebed_self(node);
    neighbour_list_renew(node, &self->neighbours);
    for (size_t i = 0; i < self->neighbours.count; i++)
        if (self->neighbours.places[i].id < place.id &&
            distance_between(self->neighbours.places[i], place) < 1e-5)
            return false;
    return owner.along[0] == reported.along[0] && owner.along[1] == reported.along[1];
}

void kd_setup_replied(struct motebed_node *node, const struct motebed_message *request,
                      const struct motebed_message *reply)
{
    struct kd_setup *self = motebed_state(node);
    struct kd_position reported;
    struct claim claim = {0};
    if (reply && take_address(node, reply) && READ_DATA(request, reported)) {
        self->is_owner = is_at(node, self->address.owner, reported);
        return;
    }
    if (!reply)
        self->builder = point_in(field_of(node), 0.5, 0.5);
    else if (READ_DATA(reply, claim))
        note_claim(node, claim);
    ask_later(node, claim.wait_ms > 0 ? claim.wait_ms * INT64_C(1000) + self->window_us : 0);
}
