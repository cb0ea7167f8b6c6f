#include "tests/support/lone_node.h"

struct plan *plan_of(const char *scenario)
{
    struct sources *sources = NEW(test_pool, struct sources);
    sources->pool = test_pool;
    struct error error;
    struct plan *plan =
        plan_make(sources, (struct scenario_request){write_file("plan.yaml", scenario)}, &error);
    expect(plan, "%s", error.message);
    return plan;
}

void lone_node_turn(struct lone_node *node, struct entry event)
{
    struct buffer events = {.pool = test_pool};
    event.at = node->now;
    entries_add(&events, &event);
    node->actions.size = 0;
    runtime_take_turn(node->platform, &events, &node->actions);
    buffer_release(&events);

    struct entry wake;
    if (lone_node_did(node, ACTION_WAKE, &wake))
        node->wake_at = wake.at;
}

struct lone_node *lone_node_boot(const struct plan *plan, size_t index)
{
    struct lone_node *node = NEW(test_pool, struct lone_node);
    *node = (struct lone_node){runtime_create(&plan->briefings[index], (struct flash_chip){-1}),
                               0,
                               TIME_NEVER,
                               {.pool = test_pool}};
    lone_node_turn(node, (struct entry){EVENT_BOOT});
    return node;
}

void lone_node_hear(struct lone_node *node, node_id from, node_id to, struct bytes payload)
{
    lone_node_turn(node, (struct entry){EVENT_FRAME, .frame = {0, from, to}, payload});
}

void lone_node_wake(struct lone_node *node)
{
    expect(node->wake_at != TIME_NEVER);
    node->now = node->wake_at;
    lone_node_turn(node, (struct entry){EVENT_TIMER});
}

bool lone_node_did(const struct lone_node *node, enum entry_kind kind, struct entry *action)
{
    for (size_t cursor = 0; entries_next(&node->actions, &cursor, action);)
        if (action->kind == kind)
            return true;
    return false;
}
