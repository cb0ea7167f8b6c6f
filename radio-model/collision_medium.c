/* The medium of disks and of listed links, in which frames that overlap destroy each other. */
#include "lib/base/error.h"
#include "radio-model/medium.h"

/* The signals at one station. */
struct antenna {
    uint32_t signals;   /* how many are present now, its own included */
    uint32_t faint;     /* how many of those are too weak for a CCA to sense */
    uint32_t locked_on; /* the sender of a signal that has been alone here since it began */
    time_us last_end;   /* when a signal that it could sense last ended */
    const struct link_list *audience; /* NULL unless it is sending */
};

struct collision_medium {
    struct medium medium;
    struct antenna *antennas;
    struct reception *receptions;
};

static void signal_starts(struct antenna *antenna, uint32_t sender, bool faint)
{
    antenna->faint += faint;
    antenna->locked_on = antenna->signals++ == 0 ? sender : NOBODY;
}

static void signal_ends(struct antenna *antenna, time_us now, bool faint)
{
    antenna->signals--;
    if (faint)
        antenna->faint--;
    else
        antenna->last_end = now;
}

static const struct link_list *start(struct medium *medium, uint32_t sender,
                                     const struct link_list *audience, time_us now)
{
    (void)now;
    struct antenna *antennas = ((struct collision_medium *)medium)->antennas;
    REQUIRE(!antennas[sender].audience);
    antennas[sender].audience = audience;
    signal_starts(&antennas[sender], sender, false);
    for (size_t i = 0; i < audience->count; i++)
        signal_starts(&antennas[audience->links[i].to], sender, audience->links[i].faint);
    return audience;
}

static const struct reception *end(struct medium *medium, uint32_t sender, time_us now,
                                   size_t *count)
{
    struct collision_medium *self = (struct collision_medium *)medium;
    const struct link_list *list = self->antennas[sender].audience;
    REQUIRE(list);
    self->antennas[sender].audience = NULL;
    signal_ends(&self->antennas[sender], now, false);

    *count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct radio_link *link = &list->links[i];
        struct antenna *antenna = &self->antennas[link->to];
        signal_ends(antenna, now, link->faint);
        if (link->in_range)
            self->receptions[(*count)++] = (struct reception){.station = link->to,
                                                              .in_range = true,
                                                              .clean = antenna->locked_on == sender,
                                                              .withstood = 1,
                                                              .ratio = link->ratio};
    }
    return self->receptions;
}

static bool is_sending(const struct medium *medium, uint32_t station)
{
    return ((const struct collision_medium *)medium)->antennas[station].audience;
}

static bool was_busy(const struct medium *medium, uint32_t station, time_us since)
{
    const struct antenna *antenna = &((const struct collision_medium *)medium)->antennas[station];
    return antenna->signals > antenna->faint || antenna->last_end > since;
}

struct medium *collision_medium_create(struct pool *pool, size_t stations)
{
    static const struct medium_operations operations = {
        .start = start, .end = end, .is_sending = is_sending, .was_busy = was_busy};
    struct collision_medium *self = NEW(pool, struct collision_medium);
    *self = (struct collision_medium){{&operations},
                                      NEW_ARRAY(pool, struct antenna, stations),
                                      NEW_ARRAY(pool, struct reception, stations)};
    for (size_t i = 0; i < stations; i++)
        self->antennas[i] = (struct antenna){.locked_on = NOBODY, .last_end = INT64_MIN};
    return &self->medium;
}
