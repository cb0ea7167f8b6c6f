#include "node/host/runtime.h"

#include "node/host/boot.h"
#include "node/memory/memory.h"
#include "node/platform/state.h"
#include "node/schemes/scheme.h"

struct platform *runtime_create(const struct briefing *briefing, struct flash_chip flash)
{
    struct pool *pool = pool_create();
    struct platform *platform = NEW(pool, struct platform);
    *platform =
        (struct platform){.pool = pool,
                          .briefing = *briefing,
                          .flash = {.chip = flash, .contents.pool = pool, .added.pool = pool},
                          .joules_left = INFINITY,
                          .told_wake = TIME_NEVER};
    platform->motion = motion_start(briefing->position, briefing->route);
    return platform;
}

void runtime_destroy(struct platform *platform)
{
    if (platform)
        pool_destroy(platform->pool);
}

/* Reports the number and checksum of the copies in memory, which the broker compares with its
 * ledger. */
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
    platform_act(platform, &action);
}

static void boot(struct platform *platform, const struct entry *event)
{
    struct flash_state *flash = &platform->flash;
    platform->past = event->boot.past;
    flash->extent = event->boot.flash;
    if (flash->extent.length > 0)
        flash_chip_read(flash->chip, flash->extent,
                        buffer_extend(&flash->contents, (size_t)flash->extent.length));
    platform->node = node_boot(platform, &platform->briefing, platform->pool);
    buffer_release(&flash->contents);
}

/* The bytes that were valid before this turn stay as they are, in case its reply never counts. */
static void commit_flash(struct platform *platform)
{
    struct flash_state *flash = &platform->flash;
    if (flash->is_erased) {
        flash->extent = (struct flash_extent){.bank = 1 - flash->extent.bank};
        flash_chip_erase(flash->chip, flash->extent.bank);
    }
    flash_chip_append(flash->chip, &flash->extent, buffer_bytes(&flash->added));
    platform_act(platform, &(struct entry){RECORD_FLASH, .flash = {flash->extent, flash->writes,
                                                                   flash->written}});
    flash->is_erased = false;
    flash->writes = flash->written = 0;
    buffer_release(&flash->added);
}

static void handle(struct platform *platform, const struct entry *event)
{
    const struct radio_handlers *radio = &platform->radio;
    switch (event->kind) {
    case EVENT_BOOT:
        boot(platform, event);
        break;
    case EVENT_FRAME:
        platform->in_quiet_handler = !(platform->loud_ports >> event->data.data[0] & 1);
        radio->received(radio->context, (node_id)event->frame.from, (node_id)event->frame.to,
                        (int)event->frame.rssi_dbm, event->data);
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
        platform->oracle_answered(platform->oracle_context, event->answer.value);
        break;
    case EVENT_CORRUPT:
        memory_corrupt(platform->node->memory, event->corrupt.share);
        break;
    case EVENT_ENERGY:
        platform->joules_left = event->energy.joules;
        break;
    case EVENT_FINISH:
        if (platform->node->scheme_state)
            platform->node->scheme->finish(platform->node->scheme_state);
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

    if (platform->flash.is_erased || platform->flash.added.size > 0)
        commit_flash(platform);
    if (platform->told_wake != timers_next(&platform->timers)) {
        platform->told_wake = timers_next(&platform->timers);
        platform_act(platform, &(struct entry){ACTION_WAKE, .at = platform->told_wake});
    }
    if (platform->told_loud_ports != platform->loud_ports) {
        platform->told_loud_ports = platform->loud_ports;
        platform_act(platform,
                     &(struct entry){ACTION_LISTEN, .listen = {(int64_t)platform->loud_ports}});
    }
}
