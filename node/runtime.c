/* The platform, made of turns: events become calls, and calls become actions. */
#include "node/runtime.h"

#include "node/node.h"

#include <stdio.h>

struct platform {
    struct pool *pool;
    struct briefing briefing;
    struct motion motion;
    struct node *node;
    struct radio_handlers radio;
    void (*answer)(void *context, node_id keeper);
    void *answer_context;
    struct timer_list timers;
    uint64_t loud_ports;

    time_us now;
    bool in_quiet_handler;
    struct buffer *actions;

    /* What the broker last heard; only changes are sent. */
    time_us told_wake;
    uint64_t told_loud_ports;
};

void runtime_act(struct platform *platform, const struct entry *action)
{
    REQUIRE(!platform->in_quiet_handler);
    entries_add(platform->actions, action);
}

time_us platform_now(const struct platform *platform)
{
    return platform->now;
}

struct random platform_random(const struct platform *platform, const char *purpose)
{
    return random_stream(platform->briefing.seed, platform->briefing.id, purpose);
}

void platform_start_timer(struct platform *platform, struct timer *timer, time_us delay)
{
    REQUIRE(!platform->in_quiet_handler);
    REQUIRE(delay >= 0 && delay < TIME_NEVER - platform->now);
    timer_start(&platform->timers, timer, platform->now + delay);
}

void platform_stop_timer(struct platform *platform, struct timer *timer)
{
    REQUIRE(!platform->in_quiet_handler);
    timer_stop(&platform->timers, timer);
}

void platform_log(const struct platform *platform, const char *line)
{
    fprintf(stderr, "%.6f s, node %u: %s\n", to_seconds(platform->now), platform->briefing.id,
            line);
}

struct point platform_position(const struct platform *platform)
{
    return platform->briefing.position;
}

time_us platform_set_off(struct platform *platform, struct point to, double speed)
{
    runtime_act(platform, &(struct entry){ACTION_MOVE, .move = {to.x, to.y, to.z, speed}});
    return leg_arrival(motion_set_off(&platform->motion, platform->now, to, speed)) - platform->now;
}

void platform_attach_radio(struct platform *platform, struct radio_handlers handlers)
{
    platform->radio = handlers;
}

void platform_wake_on_port(struct platform *platform, uint8_t port, bool wake)
{
    REQUIRE(!platform->in_quiet_handler && port < PORT_COUNT);
    platform->loud_ports &= ~((uint64_t)1 << port);
    platform->loud_ports |= (uint64_t)wake << port;
}

void platform_transmit(struct platform *platform, node_id to, struct bytes payload,
                       enum purpose purpose, unsigned report)
{
    REQUIRE(payload.size >= 1 && payload.size <= PAYLOAD_LIMIT && payload.data[0] < PORT_COUNT);
    runtime_act(platform, &(struct entry){ACTION_SEND, .send = {to, purpose, report}, payload});
}

void platform_ask_turn(struct platform *platform, void (*answer)(void *context, node_id keeper),
                       void *context)
{
    platform->answer = answer;
    platform->answer_context = context;
    runtime_act(platform, &(struct entry){ACTION_ASK});
}

struct platform *runtime_create(const struct briefing *briefing)
{
    struct pool *pool = pool_create();
    struct platform *platform = NEW(pool, struct platform);
    *platform = (struct platform){.pool = pool, .briefing = *briefing, .told_wake = TIME_NEVER};
    platform->motion = motion_start(briefing->position, briefing->route);
    return platform;
}

void runtime_destroy(struct platform *platform)
{
    if (platform)
        pool_destroy(platform->pool);
}

static void audit(struct platform *platform)
{
    struct entry action = {.kind = RECORD_AUDIT};
    uint32_t checksum = 0;
    const struct copy *copy = memory_oldest(platform->node->memory);
    for (; copy; copy = copy->newer) {
        action.audit.copies++;
        checksum += audit_term(copy->item.id, data_checksum(copy->item.data));
    }
    action.audit.checksum = checksum;
    runtime_act(platform, &action);
}

static void handle(struct platform *platform, const struct entry *event)
{
    const struct radio_handlers *radio = &platform->radio;
    switch (event->kind) {
    case EVENT_BOOT:
        platform->node = node_boot(platform, &platform->briefing, platform->pool);
        break;
    case EVENT_FRAME:
        platform->in_quiet_handler = !(platform->loud_ports >> event->data.data[0] & 1);
        radio->received(radio->context, (node_id)event->frame.from, (node_id)event->frame.to,
                        event->data);
        break;
    case EVENT_OUTCOME:
        platform->in_quiet_handler = event->outcome.quiet != 0;
        radio->finished(radio->context, (node_id)event->outcome.to, event->data,
                        (enum outcome)event->outcome.outcome,
                        (unsigned)event->outcome.transmissions);
        break;
    case EVENT_TIMER:
        timers_fire(&platform->timers, platform->now);
        break;
    case EVENT_ANSWER:
        platform->answer(platform->answer_context, (node_id)event->answer.node);
        break;
    case EVENT_CORRUPT:
        memory_corrupt(platform->node->memory, event->corrupt.share);
        break;
    default:
        REQUIRE(event->kind == EVENT_AUDIT);
        audit(platform);
    }
    platform->in_quiet_handler = false;
}

void runtime_take_turn(struct platform *platform, const struct buffer *events,
                       struct buffer *actions)
{
    platform->actions = actions;
    struct entry event;
    for (size_t cursor = 0; entries_next(events, &cursor, &event);) {
        REQUIRE(event.at >= platform->now);
        platform->now = event.at;
        if (platform->motion.leg.speed > 0 || platform->motion.ahead.count > 0)
            platform->briefing.position = motion_position(&platform->motion, event.at);
        handle(platform, &event);
    }

    if (platform->told_wake != timers_next(&platform->timers)) {
        platform->told_wake = timers_next(&platform->timers);
        runtime_act(platform, &(struct entry){ACTION_WAKE, .at = platform->told_wake});
    }
    if (platform->told_loud_ports != platform->loud_ports) {
        platform->told_loud_ports = platform->loud_ports;
        runtime_act(platform,
                    &(struct entry){ACTION_LISTEN, .listen = {(int64_t)platform->loud_ports}});
    }
}
