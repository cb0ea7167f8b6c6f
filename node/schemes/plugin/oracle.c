/* The public functions for a declared oracle: the roster on a node, and the world in the broker. */
#include "node/schemes/plugin/public_node.h"

struct motebed_place motebed_roster(const struct motebed_node *node, size_t index)
{
    struct roster roster = roster_given(node->node->briefing->given, "roster");
    if (!node->scheme->knows) {
        note_mistake(node, __func__,
                     "a real sensor would not know this; say so in the scheme's `knows`");
    } else if (index >= roster.count) {
        note_mistake(node, __func__, "there is no node at index %zu; use 0 to %zu", index,
                     roster.count - 1);
    } else {
        struct roster_entry entry = roster.entries[index];
        return (struct motebed_place){entry.x, entry.y, (node_id)entry.id};
    }
    return (struct motebed_place){0, 0, MOTEBED_NOBODY};
}

struct motebed_sight motebed_look(struct motebed_world *world, size_t index)
{
    struct oracle_call *call = (struct oracle_call *)world;
    const struct field_view *field = call->field;
    if (index >= field->deployed) {
        if (!call->mistake)
            call->mistake = pool_printf(field->pool,
                                        "motebed_look: there is no node at index %zu; use 0 to %zu",
                                        index, field->deployed - 1);
        return (struct motebed_sight){.place.id = MOTEBED_NOBODY};
    }
    const struct briefing *node = &field->nodes[index];
    const struct value *memory = value_find(node->settings, "memory");
    size_t capacity = (size_t)value_whole(memory, value_find(memory, "bytes") ? "bytes" : "items");
    return (struct motebed_sight){.place = {node->position.x, node->position.y, node->id},
                                  .alive = field->alive[index],
                                  .room =
                                      node->role == ROLE_SENSOR ? capacity / field->item_cost : 0,
                                  .held = field->copies_held(field->ledger, index)};
}

int64_t adapter_consult(const struct field_view *field, void *state, struct bytes question,
                        const char **mistake)
{
    struct oracle_call call = {{state, field->deployed, field->now}, field};
    struct reader reader = {.rest = question};
    struct motebed_message message = {.type = get_u8(&reader),
                                      .target = {NAN, NAN, MOTEBED_NOBODY},
                                      .previous = MOTEBED_NOBODY,
                                      .rssi_dbm = NAN};
    message.mark = get_u8(&reader);
    message.origin = get_u16(&reader);
    message.data = reader.rest.data;
    message.size = reader.rest.size;
    int64_t answer = field->nodes->scheme->description->oracle(&call.world, &message);
    *mistake = call.mistake;
    return answer;
}
