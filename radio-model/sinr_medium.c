/* The medium of path loss, with the rules of ns-3's lr-wpan module.
 *
 * An idle receiver locks on a frame that begins strongly enough. Later frames only interfere with
 * it, however strong they are. The frame survives if every bit does, and each stretch of constant
 * interference has its own bit error rate.
 */
#include "lib/base/error.h"
#include "lib/base/portable_math.h"
#include "lib/base/random.h"
#include "radio-model/ieee802154.h"
#include "radio-model/medium.h"

enum {
    CLEAR_SINR = 5,       /* above this, less than one bit in 10^20 is wrong */
    STEPS_PER_SINR = 256, /* in the table of hazards */
    BIT_US = BYTE_US / 8,
};

/* The signals at one station. Powers are in attowatts. */
struct antenna {
    int64_t power; /* of all signals but its own */
    int64_t busy_power;
    time_us last_busy;  /* when the channel last ceased to be busy */
    uint32_t locked_on; /* the sender of the frame that it is receiving */
    time_us deaf_until; /* while it sends, and then turns round to receive */
    double noise;

    /* About the frame that it is receiving. It survives with the chance exp(-hazard). */
    int64_t signal;
    time_us counted_until;
    double hazard_of_interference;
};

struct transmitter {
    const struct link_list *audience; /* NULL unless it is sending */
    time_us began_at;
    struct link_list faded;
    struct random fading;
};

struct sinr_medium {
    struct medium medium;
    struct pool *pool;
    struct receiver_check receivers;
    double lock_sinr, fading_db;
    struct antenna *antennas;
    struct transmitter *transmitters;
    struct reception *receptions;
    double hazards[CLEAR_SINR * STEPS_PER_SINR + 1]; /* of a microsecond, by SINR */
};

static double hazard_per_us(const struct sinr_medium *self, double sinr)
{
    if (sinr >= CLEAR_SINR)
        return 0;
    double place = sinr * STEPS_PER_SINR;
    const double *below = &self->hazards[(int)place];
    return below[0] + (place - (int)place) * (below[1] - below[0]);
}

/* exp(-hazard), to the precision of a float. It is needed for every receiver of every frame, and
 * takes a tenth of the time of portable_exp. */
static float chance_of_surviving(double hazard)
{
    enum { SQUARINGS = 8, HOPELESS = 25 };
    if (hazard <= 0)
        return 1;
    if (hazard >= HOPELESS)
        return 0;
    double part = hazard / (1 << SQUARINGS);
    double chance = 1 - part * (1 - part / 2 * (1 - part / 3));
    for (int i = 0; i < SQUARINGS; i++)
        chance *= chance;
    return (float)chance;
}

/* Ends a stretch of constant interference at a station that is receiving. */
static void count_interference(const struct sinr_medium *self, struct antenna *antenna, time_us now)
{
    double signal = (double)antenna->signal;
    double interference = (double)(antenna->power - antenna->signal);
    if (interference > 0)
        antenna->hazard_of_interference +=
            (double)(now - antenna->counted_until) *
            (hazard_per_us(self, signal / (antenna->noise + interference)) -
             hazard_per_us(self, signal / antenna->noise));
    antenna->counted_until = now;
}

static const struct link_list *fade(struct sinr_medium *self, struct transmitter *transmitter,
                                    const struct link_list *audience)
{
    struct link_list *faded = &transmitter->faded;
    faded->count = audience->count;
    faded->links = pool_resize(self->pool, faded->links, faded->count * sizeof *faded->links);
    for (size_t i = 0; i < faded->count; i++) {
        struct radio_link link = audience->links[i];
        double power = link.power * from_db(self->fading_db * random_normal(&transmitter->fading));
        link.power = (float)fmin(power, SATURATION_ATTOWATTS);
        link.faint = link.power <= self->lock_sinr * self->antennas[link.to].noise;
        faded->links[i] = link;
    }
    return faded;
}

static void signal_starts(const struct sinr_medium *self, uint32_t sender,
                          const struct radio_link *link, time_us now)
{
    struct antenna *antenna = &self->antennas[link->to];
    int64_t power = (int64_t)link->power;
    if (antenna->locked_on != NOBODY) {
        count_interference(self, antenna, now);
    } else if (!link->faint && now >= antenna->deaf_until &&
               link->power > self->lock_sinr * (antenna->noise + (double)antenna->power) &&
               self->receivers.is_on(self->receivers.context, link->to)) {
        antenna->locked_on = sender;
        antenna->signal = power;
        antenna->counted_until = now;
        antenna->hazard_of_interference = 0;
    }
    antenna->power += power;
}

static const struct link_list *start(struct medium *medium, uint32_t sender,
                                     const struct link_list *audience, time_us now)
{
    struct sinr_medium *self = (struct sinr_medium *)medium;
    struct transmitter *transmitter = &self->transmitters[sender];
    REQUIRE(!transmitter->audience);
    if (self->fading_db > 0)
        audience = fade(self, transmitter, audience);
    transmitter->audience = audience;
    transmitter->began_at = now;
    self->antennas[sender].locked_on = NOBODY;
    self->antennas[sender].deaf_until = TIME_NEVER;
    for (size_t i = 0; i < audience->count; i++)
        signal_starts(self, sender, &audience->links[i], now);
    return audience;
}

/* Returns whether the station had locked on this sender's frame, and still has. */
static bool signal_ends(const struct sinr_medium *self, uint32_t sender,
                        const struct radio_link *link, time_us now)
{
    struct antenna *antenna = &self->antennas[link->to];
    bool was_locked = antenna->locked_on == sender;
    if (antenna->locked_on != NOBODY)
        count_interference(self, antenna, now);
    if (was_locked)
        antenna->locked_on = NOBODY;
    if (was_locked || antenna->power >= antenna->busy_power)
        antenna->last_busy = now;
    antenna->power -= (int64_t)link->power;
    return was_locked;
}

static const struct reception *end(struct medium *medium, uint32_t sender, time_us now,
                                   size_t *count)
{
    struct sinr_medium *self = (struct sinr_medium *)medium;
    const struct link_list *list = self->transmitters[sender].audience;
    double duration = (double)(now - self->transmitters[sender].began_at);
    REQUIRE(list);
    self->transmitters[sender].audience = NULL;
    self->antennas[sender].deaf_until = now + TURNAROUND_US;
    self->antennas[sender].last_busy = now;

    *count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct radio_link *link = &list->links[i];
        bool clean = signal_ends(self, sender, link, now);
        if (!clean && link->ratio < LEAST_DELIVERY)
            continue;
        const struct antenna *antenna = &self->antennas[link->to];
        double hazard_of_noise = duration * hazard_per_us(self, link->power / antenna->noise);
        self->receptions[(*count)++] = (struct reception){
            .station = link->to,
            .in_range = link->in_range,
            .clean = clean || link->faint, /* one that has faded away did not collide */
            .withstood = clean ? chance_of_surviving(antenna->hazard_of_interference) : 1,
            .ratio = clean ? chance_of_surviving(hazard_of_noise) : 0,
            .power = link->power};
    }
    return self->receptions;
}

static bool is_sending(const struct medium *medium, uint32_t station)
{
    return ((const struct sinr_medium *)medium)->transmitters[station].audience;
}

static bool was_busy(const struct medium *medium, uint32_t station, time_us since)
{
    const struct antenna *antenna = &((const struct sinr_medium *)medium)->antennas[station];
    return antenna->locked_on != NOBODY || antenna->power >= antenna->busy_power ||
           antenna->last_busy > since || is_sending(medium, station);
}

struct medium *sinr_medium_create(struct pool *pool, size_t stations, const struct path_loss *model,
                                  struct receiver_check receivers)
{
    static const struct medium_operations operations = {
        .start = start, .end = end, .is_sending = is_sending, .was_busy = was_busy};
    struct sinr_medium *self = NEW(pool, struct sinr_medium);
    *self = (struct sinr_medium){.medium = {&operations},
                                 .pool = pool,
                                 .receivers = receivers,
                                 .lock_sinr = from_db(LOCK_SINR_DB),
                                 .fading_db = model->fading_db,
                                 .antennas = NEW_ARRAY(pool, struct antenna, stations),
                                 .transmitters = NEW_ARRAY(pool, struct transmitter, stations),
                                 .receptions = NEW_ARRAY(pool, struct reception, stations)};
    for (size_t i = 0; i < stations; i++) {
        const struct signal_levels *levels = &model->stations[i];
        self->antennas[i] =
            (struct antenna){.busy_power = (int64_t)ceil(to_attowatts(levels->cca_dbm)),
                             .last_busy = INT64_MIN,
                             .locked_on = NOBODY,
                             .noise = to_attowatts(levels->noise_dbm)};
        self->transmitters[i].fading = random_stream(model->seed, levels->name, "fading");
    }
    for (size_t i = 0; i < COUNT_OF(self->hazards); i++)
        self->hazards[i] =
            -portable_log1p(-oqpsk_bit_error_rate((double)i / STEPS_PER_SINR)) / BIT_US;
    return &self->medium;
}
