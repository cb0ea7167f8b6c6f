/* Keeps each reading where it was sensed, and once more a long way off. */
#include <math.h>
#include <motebed/scheme.h>

struct state {
    struct motebed_place twin;
};

/* The twin is a share of the field away on both axes, going round the edges. */
static void start(struct motebed_node *node)
{
    double x, y, width, height;
    motebed_field(node, &x, &y, &width, &height);
    double shift = motebed_setting(node, "shift");
    struct motebed_place self = motebed_self(node);

    struct state *state = motebed_state(node);
    state->twin.x = width > 0 ? x + fmod(self.x - x + shift * width, width) : x;
    state->twin.y = height > 0 ? y + fmod(self.y - y + shift * height, height) : y;
    state->twin.id = MOTEBED_NEAREST;
    if (self.id == 1)
        motebed_log(node, "my twin is at (%g, %g)", state->twin.x, state->twin.y);
}

static void sensed(struct motebed_node *node, const struct motebed_item *item)
{
    const struct state *state = motebed_state(node);
    motebed_store(node, item, 1, 0);
    motebed_route(node, state->twin, &(struct motebed_message){.item = item});
}

static void received(struct motebed_node *node, const struct motebed_message *message)
{
    if (motebed_store(node, message->item, 2, message->hops))
        motebed_count(node, "faraway.twins", 1);
}

static const struct motebed_setting settings[] = {
    {"shift", MOTEBED_NUMBER, "0.5", 0, 1},
    {0},
};

const struct motebed_scheme motebed_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "faraway",
    .settings = settings,
    .state_size = sizeof(struct state),
    .routes = true,
    .start = start,
    .sensed = sensed,
    .received = received,
};
