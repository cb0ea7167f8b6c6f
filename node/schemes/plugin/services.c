/* The functions that the installed header declares. The broker and the node program both export
 * them, for a plugin to call. */
#include "node/memory/reading_values.h"
#include "node/net/neighbours.h"
#include "node/net/unicast.h"
#include "node/schemes/plugin/adapter.h"

#include <stdarg.h>
#include <stdio.h>

void *motebed_state(struct motebed_node *node)
{
    return node->state;
}

struct motebed_place motebed_self(const struct motebed_node *node)
{
    struct point position = node->node->briefing->position;
    return (struct motebed_place){position.x, position.y, node->node->id};
}

void motebed_field(const struct motebed_node *node, double *x, double *y, double *width,
                   double *height)
{
    const struct area *field = &node->node->briefing->field;
    *x = field->x;
    *y = field->y;
    *width = field->width;
    *height = field->height;
}

int64_t motebed_now(const struct motebed_node *node)
{
    return node_now(node->node);
}

double motebed_random(struct motebed_node *node)
{
    return random_unit(&node->random);
}

double motebed_setting(const struct motebed_node *node, const char *name)
{
    const struct value *setting = value_find(value_find(node->node->settings, "storage"), name);
    REQUIRE(setting && setting->kind < VALUE_TEXT);
    return setting->kind == VALUE_NUMBER ? setting->number : (double)setting->whole;
}

const char *motebed_setting_text(const struct motebed_node *node, const char *name)
{
    return value_text(value_find(node->node->settings, "storage"), name);
}

void motebed_start_timer(struct motebed_node *node, int number, int64_t delay_us)
{
    REQUIRE(number >= 0 && number < MOTEBED_TIMERS);
    platform_start_timer(node->node->platform, &node->timers[number].timer, delay_us);
}

void motebed_stop_timer(struct motebed_node *node, int number)
{
    REQUIRE(number >= 0 && number < MOTEBED_TIMERS);
    platform_stop_timer(node->node->platform, &node->timers[number].timer);
}

void motebed_send(struct motebed_node *node, uint16_t to, const struct motebed_message *message)
{
    struct packet packet;
    write_message(&packet, node->node->id, message);
    if (to == MOTEBED_BROADCAST) {
        link_send(node->node->link, message->item ? PORT_BROADCAST + 1 : PORT_BROADCAST, to,
                  packet_bytes(&packet));
        return;
    }
    item_id item = message->item ? message->item->id : 0;
    record_carrying(node->node->platform, item);
    if (!unicast_send(node->node->unicast, message->item ? PORT_UNICAST + 1 : PORT_UNICAST, to,
                      packet_bytes(&packet)))
        record_dropped(node->node->platform, item, DROP_FULL_QUEUE);
}

void motebed_route(struct motebed_node *node, struct motebed_place to,
                   const struct motebed_message *message)
{
    REQUIRE(node->scheme->routes);
    struct packet packet;
    write_message(&packet, node->node->id, message);
    router_send(node->routers[message->item != NULL],
                (struct place){plane_spot(&node->node->plane, to.x, to.y), to.id},
                packet_bytes(&packet));
}

void motebed_flood(struct motebed_node *node, const struct motebed_message *message)
{
    struct packet packet;
    write_message(&packet, node->node->id, message);
    flood_send(node->floods[message->item != NULL], NULL, false, packet_bytes(&packet));
}

size_t motebed_neighbours(struct motebed_node *node, struct motebed_place *places, size_t room)
{
    REQUIRE(node->scheme->routes);
    struct neighbourhood around = neighbours_now(node->node->neighbours);
    for (size_t i = 0; i < MIN(around.count, room); i++) {
        struct point point = plane_point(&node->node->plane, around.neighbours[i].place.spot);
        places[i] = (struct motebed_place){point.x, point.y, around.neighbours[i].place.id};
    }
    return around.count;
}

bool motebed_store(struct motebed_node *node, const struct motebed_item *item, unsigned ordinal,
                   unsigned hops)
{
    REQUIRE(ordinal > 0);
    struct item converted = item_from_plugin(item);
    converted.attributes = reading_attributes(node->node, &node->filters_in_use, &converted,
                                              (struct point){NAN, NAN, 0});
    return holder_store(node->node, &converted, ordinal, hops) == STORE_DONE;
}

void motebed_release(struct motebed_node *node, int64_t id, const char *cause)
{
    memory_release(node->node->memory, id, cause);
}

size_t motebed_free(const struct motebed_node *node)
{
    return memory_free(node->node->memory);
}

static bool copy_to_plugin(const struct copy *copy, struct motebed_item *item)
{
    if (copy)
        *item = item_to_plugin(&copy->item);
    return copy;
}

bool motebed_find(const struct motebed_node *node, int64_t id, struct motebed_item *item)
{
    return copy_to_plugin(memory_find(node->node->memory, id), item);
}

bool motebed_next(const struct motebed_node *node, int64_t after, struct motebed_item *item)
{
    if (after == 0)
        return copy_to_plugin(memory_oldest(node->node->memory), item);
    const struct copy *before = memory_find(node->node->memory, after);
    return before && copy_to_plugin(before->newer, item);
}

void motebed_count(struct motebed_node *node, const char *metric, int64_t amount)
{
    record_count(node->node->platform, metric, amount);
}

void motebed_observe(struct motebed_node *node, const char *name, int64_t subject, double value)
{
    record_observed(node->node->platform, name, subject, value);
}

void motebed_log(const struct motebed_node *node, const char *format, ...)
{
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    platform_log(node->node->platform, line);
}
