/* Ideal round robin: §4.2 of Cuevas et al., "Dynamic Data-Centric Storage for long-term storage in
 * Wireless Sensor and Actor Networks".
 *
 * One node takes every reading until its memory is full, and then the next. No real sensor could
 * know which node is next, so an oracle tells it; the readings still travel by radio.
 */
#include "node/plugin/motebed/scheme.h"

/* The oracle's state: the node that is being filled, and how many items it has been given. */
struct fill_cursor {
    size_t node, items;
};

/* Names the same living sensor until that has been sent enough items to fill its memory, and then
 * the next sensor. */
static int64_t choose_holder(struct motebed_world *world, const struct motebed_message *question)
{
    (void)question;
    struct fill_cursor *cursor = world->state;
    for (size_t tried = 0; tried < world->nodes; tried++) {
        struct motebed_sight sight = motebed_look(world, cursor->node);
        if (sight.alive && cursor->items < sight.room)
            break;
        *cursor = (struct fill_cursor){.node = (cursor->node + 1) % world->nodes};
    }
    cursor->items++;
    return (int64_t)cursor->node;
}

static void on_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    motebed_consult(node, &(struct motebed_message){.item = item});
}

static void on_answered(struct motebed_node *node, const struct motebed_message *message,
                        int64_t holder)
{
    motebed_route(node, motebed_roster(node, (size_t)holder), message);
}

static void on_received(struct motebed_node *node, const struct motebed_message *message)
{
    if (message->item)
        motebed_store(node, message->item, 1, message->hops);
}

const struct motebed_scheme round_robin_scheme = {
    .version = MOTEBED_SCHEME_VERSION,
    .name = "round-robin",
    .help = "An ideal baseline: all readings go to one node until its memory is full, and then to "
            "the next.",
    .knows = "which node is being filled, and where it is",
    .traits = MOTEBED_EVEN_TURNOVER,
    .state_size = sizeof(struct fill_cursor),
    .routes = true,
    .sensed = on_sensed,
    .received = on_received,
    .oracle = choose_holder,
    .answered = on_answered,
};
