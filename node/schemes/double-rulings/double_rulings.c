/* Double Rulings, as §2.2.2 of Albano's thesis describes it.
 *
 * A reading is stored along one curve, and a query travels along another that must cross it. On a
 * grid these are the producer's row and the asker's column.
 *
 * Elsewhere they are circles on a sphere that touches the field at the key's hashed point. A
 * reading takes the meridian through its producer, which projects to the straight line through the
 * producer and the point. A query takes the parallel through its asker, which projects to a circle
 * around the point. Holes and the border can break that circle, so the query ends at the point.
 */
#include "node/schemes/shared/common.h"

enum { BEGIN, TO_POINT, ALONG_CURVE };
enum { CORNERS = 16, FAILURE_LIMIT = 8, HOP_LIMIT = 4096 };

/* A circle is a polygon, whose corners are this rotation apart. */
#define CORNER_COSINE 0.9238795325112867
#define CORNER_SINE 0.3826834323650898

struct double_rulings {
    bool has_rows, stops_at_first;
    struct neighbour_list neighbours;
};

/* The data of a message that follows a curve. */
struct walk {
    float x, y; /* where it is heading, from the field's corner */
    uint16_t hops;
    uint8_t corners; /* of a circle, that it has headed for */
    uint8_t failures;
};

static struct motebed_place hashed_point(const struct motebed_node *node, int app, int64_t key)
{
    return point_in(field_of(node), 0.1 + 0.8 * motebed_hash(node, app, key, 0),
                    0.1 + 0.8 * motebed_hash(node, app, key, 1));
}

/* A curve that would leave the field runs along its border. */
static void head_for(const struct motebed_node *node, struct walk *walk, double x, double y)
{
    struct rectangle field = field_of(node);
    walk->x = (float)fmin(fmax(x - field.x, 0), field.width);
    walk->y = (float)fmin(fmax(y - field.y, 0), field.height);
}

static struct motebed_place heading_of(const struct motebed_node *node, struct walk walk)
{
    struct rectangle field = field_of(node);
    return (struct motebed_place){field.x + walk.x, field.y + walk.y, MOTEBED_NEAREST};
}

/* Of the neighbours that are nearer to where the walk is heading, takes the one that is least out
 * of the way. Short steps are preferred, so that curves which cross are likely to share a node.
 * Returns false if there is none. */
static bool step(struct motebed_node *node, const struct motebed_message *message, struct walk walk)
{
    struct neighbour_list *around = &((struct double_rulings *)motebed_state(node))->neighbours;
    struct motebed_place self = motebed_self(node);
    struct motebed_place heading = heading_of(node, walk);
    const struct motebed_place *best = NULL;
    double least = INFINITY;
    neighbour_list_renew(node, around);
    for (size_t i = 0; i < around->count; i++) {
        double left = distance_between(around->places[i], heading);
        double cost = 1.2 * distance_between(self, around->places[i]) + left;
        if (left < distance_between(self, heading) - 1e-3 && cost < least) {
            best = &around->places[i];
            least = cost;
        }
    }
    if (!best || walk.failures >= FAILURE_LIMIT || walk.hops++ >= HOP_LIMIT)
        return false;
    motebed_send(node, best->id,
                 &(struct motebed_message){ALONG_CURVE, message->item, WITH_DATA(walk),
                                           .query = message->query});
    return true;
}

/* Sends a reading from this node to the field's border, in this direction. */
static void rule_line(struct motebed_node *node, const struct motebed_item *item, double dx,
                      double dy, unsigned hops)
{
    struct rectangle field = field_of(node);
    struct motebed_place self = motebed_self(node);
    double across = dx == 0 ? INFINITY : (field.x + (dx > 0 ? field.width : 0) - self.x) / dx;
    double up = dy == 0 ? INFINITY : (field.y + (dy > 0 ? field.height : 0) - self.y) / dy;
    if (dx == 0 && dy == 0)
        return;
    struct walk walk = {.hops = (uint16_t)hops};
    head_for(node, &walk, self.x + dx * fmin(across, up), self.y + dy * fmin(across, up));
    step(node, &(struct motebed_message){.item = item}, walk);
}

static void begin_storing(struct motebed_node *node, const struct motebed_item *item)
{
    motebed_store(node, item, 1, 0);
    if (((const struct double_rulings *)motebed_state(node))->has_rows) {
        rule_line(node, item, -1, 0, 0);
        rule_line(node, item, 1, 0, 0);
        return;
    }
    struct motebed_place self = motebed_self(node);
    struct motebed_place point = hashed_point(node, item->app, item->key);
    float towards[2] = {(float)(point.x - self.x), (float)(point.y - self.y)};
    rule_line(node, item, -towards[0], -towards[1], 0);
    motebed_route(node, point, &(struct motebed_message){TO_POINT, item, WITH_DATA(towards)});
}

/* Takes a query on round its circle, and at last to the hashed point. */
static void go_round(struct motebed_node *node, const struct motebed_query *query, struct walk walk)
{
    struct motebed_place point = hashed_point(node, query->app, query->key);
    struct motebed_message message = {TO_POINT, .query = query};
    while (walk.corners == 0 || !step(node, &message, walk)) {
        if (walk.corners++ >= CORNERS) {
            motebed_route(node, point, &message);
            return;
        }
        double dx = query->asker.x - point.x;
        double dy = query->asker.y - point.y;
        for (unsigned i = 0; i < walk.corners; i++) {
            double turned = CORNER_COSINE * dx - CORNER_SINE * dy;
            dy = CORNER_SINE * dx + CORNER_COSINE * dy;
            dx = turned;
        }
        head_for(node, &walk, point.x + dx, point.y + dy);
    }
}

/* A column that bends round a hole, or ends in one, may miss some rows. */
static void go_along_column(struct motebed_node *node, const struct motebed_query *query,
                            struct walk walk)
{
    struct motebed_place self = motebed_self(node);
    bool is_bent = fabs(self.x - query->asker.x) > 1e-3;
    if (is_bent || !step(node, &(struct motebed_message){.query = query}, walk))
        motebed_close(node, query,
                      is_bent || distance_between(self, heading_of(node, walk)) >
                                     motebed_facts(node)->range);
}

/* Answers a query on its curve, and returns whether it goes on. */
static bool answer(struct motebed_node *node, const struct motebed_query *query,
                   struct motebed_query *onward)
{
    const struct double_rulings *self = motebed_state(node);
    return !motebed_answer(node, query, onward) || !self->stops_at_first;
}

static void on_start(struct motebed_node *node)
{
    struct double_rulings *self = motebed_state(node);
    self->has_rows = strcmp(motebed_setting_text(node, "curves"), "rows") == 0;
    self->stops_at_first = strcmp(motebed_setting_text(node, "retrieve"), "first") == 0;
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    if (motebed_now(node) >= motebed_facts(node)->ready_us)
        begin_storing(node, item);
    else
        motebed_defer(node,
                      motebed_facts(node)->ready_us - motebed_now(node) +
                          (int64_t)(motebed_random(node) * 100) * motebed_facts(node)->hop_us,
                      &(struct motebed_message){BEGIN, item});
}

static bool on_asked(struct motebed_node *node, const struct motebed_query *query)
{
    const struct double_rulings *self = motebed_state(node);
    struct motebed_query onward;
    if (!self->has_rows && query->key == MOTEBED_ANY)
        return false;
    if (!answer(node, query, &onward))
        return true;
    for (int end = 0; self->has_rows && end < 2; end++) {
        struct walk walk = {0};
        head_for(node, &walk, query->asker.x, end ? INFINITY : -INFINITY);
        go_along_column(node, &onward, walk);
    }
    if (!self->has_rows)
        go_round(node, &onward, (struct walk){0});
    return true;
}

static bool on_passing(struct motebed_node *node, const struct motebed_message *message)
{
    if (message->item)
        motebed_store(node, message->item, message->hops + 1, message->hops);
    return true;
}

static void arrive_at_point(struct motebed_node *node, const struct motebed_message *message)
{
    const struct motebed_query *query = message->query;
    float towards[2];
    if (query) {
        motebed_count(node, "double-rulings.queries_at_point", query->round == 0);
        motebed_answer(node, query, NULL);
        motebed_close(node, query,
                      motebed_free(node) == 0 || home_is_doubtful(node, query, message->target));
    } else if (READ_DATA(message, towards) && isfinite(towards[0] + towards[1])) {
        motebed_store(node, message->item, message->hops + 1, message->hops);
        rule_line(node, message->item, towards[0], towards[1], message->hops);
    }
}

static void walk_on(struct motebed_node *node, const struct motebed_message *message,
                    const struct motebed_query *query, struct walk walk)
{
    if (!query)
        step(node, message, walk);
    else if (((const struct double_rulings *)motebed_state(node))->has_rows)
        go_along_column(node, query, walk);
    else
        go_round(node, query, walk);
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    struct walk walk;
    struct motebed_query onward;
    if (!has_cargo(message))
        return;
    if (message->type == BEGIN && message->item) {
        begin_storing(node, message->item);
    } else if (message->type == TO_POINT && isfinite(message->target.x)) {
        arrive_at_point(node, message);
    } else if (message->type == ALONG_CURVE && READ_DATA(message, walk)) {
        if (message->item)
            motebed_store(node, message->item, walk.hops + 1U, walk.hops);
        if (message->item || answer(node, message->query, &onward))
            walk_on(node, message, message->query ? &onward : NULL, walk);
    }
}

static void on_failed(struct motebed_node *node, uint16_t neighbour,
                      const struct motebed_message *message)
{
    (void)neighbour;
    struct walk walk;
    if (!READ_DATA(message, walk))
        return;
    walk.hops--;
    walk.failures++;
    walk_on(node, message, message->query, walk);
}

static const struct motebed_setting settings[] = {
    {"curves", MOTEBED_TEXT, "circles",
     .help = "With `circles`, a reading is stored along a line through its key's hashed point, and "
             "a query goes round that point. With `rows`, which suits only a grid, they follow the "
             "producer's row and the asker's column.",
     .choices = "circles rows"},
    {"retrieve", MOTEBED_TEXT, "all",
     .help = "With `all`, a query follows its whole curve. With `first`, it stops at the first "
             "node that has a matching reading.",
     .choices = "all first"},
    {0},
};

const struct motebed_scheme double_rulings_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "double-rulings",
    .help = "Double Rulings: a reading leaves copies along a curve through its producer, and a "
            "query follows a curve that crosses it.",
    .settings = settings,
    .state_size = sizeof(struct double_rulings),
    .routes = true,
    .start = on_start,
    .sensed = on_sensed,
    .asked = on_asked,
    .passing = on_passing,
    .received = on_received,
    .failed = on_failed,
};
