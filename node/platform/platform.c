#include "lib/base/terminal.h"
#include "node/platform/state.h"

void platform_act(struct platform *platform, const struct entry *action)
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
    uint64_t owner = (uint64_t)platform->past.restarts << 16 | platform->briefing.id;
    return random_stream(platform->briefing.seed, owner, purpose);
}

struct past platform_past(const struct platform *platform)
{
    return platform->past;
}

struct random platform_lasting_random(const struct platform *platform, const char *purpose)
{
    return random_stream(platform->briefing.seed, platform->briefing.id, purpose);
}

double platform_joules_left(const struct platform *platform)
{
    return platform->joules_left;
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
    print_message("%.6f s, node %u: %s", to_seconds(platform->now), platform->briefing.id, line);
}

struct point platform_position(const struct platform *platform)
{
    return platform->briefing.position;
}

time_us platform_move_to(struct platform *platform, struct point to, double speed)
{
    platform_act(platform, &(struct entry){ACTION_MOVE, .move = {to.x, to.y, to.z, speed}});
    return leg_arrival(motion_set_off(&platform->motion, platform->now, to, speed)) - platform->now;
}

struct bytes platform_flash_contents(const struct platform *platform)
{
    return buffer_bytes(&platform->flash.contents);
}

void platform_flash_append(struct platform *platform, struct bytes bytes)
{
    REQUIRE(!platform->in_quiet_handler);
    buffer_append(&platform->flash.added, bytes.data, bytes.size);
    platform->flash.writes++;
    platform->flash.written += (int64_t)bytes.size;
}

void platform_flash_erase(struct platform *platform)
{
    REQUIRE(!platform->in_quiet_handler);
    platform->flash.added.size = 0;
    platform->flash.is_erased = true;
}

void platform_flash_damage(struct platform *platform, struct bytes contents)
{
    platform_flash_erase(platform);
    buffer_append(&platform->flash.added, contents.data, contents.size);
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
    platform_act(platform, &(struct entry){ACTION_SEND, .send = {to, purpose, report}, payload});
}

void platform_ask_oracle(struct platform *platform, struct bytes question,
                         void (*answered)(void *context, int64_t answer), void *context)
{
    platform->oracle_answered = answered;
    platform->oracle_context = context;
    platform_act(platform, &(struct entry){ACTION_ASK, .data = question});
}
