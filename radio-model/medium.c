#include "radio-model/medium.h"

#include "lib/base/error.h"

#define NOBODY UINT32_MAX

struct antenna {
    uint32_t signals;   /* here now, its own included */
    uint32_t locked_on; /* the sender of a signal that has been alone here since it began */
    time_us last_end;
    bool sending;
};

struct medium {
    const struct topology *topology;
    struct antenna *antennas;
    struct reception *receptions;
};

struct medium *medium_create(struct pool *pool, const struct topology *topology)
{
    struct medium *medium = NEW(pool, struct medium);
    medium->topology = topology;
    medium->antennas = NEW_ARRAY(pool, struct antenna, topology->count);
    medium->receptions = NEW_ARRAY(pool, struct reception, topology->count);
    for (size_t i = 0; i < topology->count; i++)
        medium->antennas[i] = (struct antenna){.locked_on = NOBODY, .last_end = INT64_MIN};
    return medium;
}

static void signal_starts(struct antenna *antenna, uint32_t sender)
{
    antenna->locked_on = antenna->signals++ == 0 ? sender : NOBODY;
}

static void signal_ends(struct antenna *antenna, time_us now)
{
    antenna->signals--;
    antenna->last_end = now;
}

void medium_start(struct medium *medium, uint32_t sender)
{
    REQUIRE(!medium->antennas[sender].sending);
    medium->antennas[sender].sending = true;
    signal_starts(&medium->antennas[sender], sender);

    const struct link_list *list = &medium->topology->from[sender];
    for (size_t i = 0; i < list->count; i++)
        signal_starts(&medium->antennas[list->links[i].to], sender);
}

const struct reception *medium_end(struct medium *medium, uint32_t sender, time_us now,
                                   size_t *count)
{
    REQUIRE(medium->antennas[sender].sending);
    medium->antennas[sender].sending = false;
    signal_ends(&medium->antennas[sender], now);

    *count = 0;
    const struct link_list *list = &medium->topology->from[sender];
    for (size_t i = 0; i < list->count; i++) {
        const struct radio_link *link = &list->links[i];
        struct antenna *antenna = &medium->antennas[link->to];
        signal_ends(antenna, now);
        if (link->in_range)
            medium->receptions[(*count)++] =
                (struct reception){link->to, antenna->locked_on == sender};
    }
    return medium->receptions;
}

bool medium_is_sending(const struct medium *medium, uint32_t station)
{
    return medium->antennas[station].sending;
}

bool medium_was_busy(const struct medium *medium, uint32_t station, time_us since)
{
    return medium->antennas[station].signals > 0 || medium->antennas[station].last_end > since;
}
