#include "broker/world/energy.h"

#include "broker/world/statistics.h"
#include "lib/base/event_queue.h"
#include "lib/base/parse.h"

struct consumer {
    double transmit_w;
    double battery_j; /* 0 for no limit */
    double flash_j;   /* spent on writes */
    double refill_j;  /* what it had spent when it was given its present battery */
};

struct energy {
    const struct ledger *ledger;
    const struct radio *radio;
    double receive_w, sleep_w, write_j;
    struct consumer *consumers;
    struct event_queue checks; /* when each battery is next checked */
};

static bool has_battery(const struct energy *energy, uint32_t node)
{
    return energy->ledger->plan->field.sites[node].role == ROLE_SENSOR;
}

static double battery_of(const struct value *settings, double volts, double otherwise)
{
    if (value_find(settings, "battery_mah"))
        otherwise = value_number(settings, "battery_mah") * 3.6 * volts;
    return value_number_or(settings, "battery_j", otherwise);
}

struct energy *energy_create(const struct ledger *ledger, const struct radio *radio)
{
    const struct value *scenario = ledger->plan->scenario.settings;
    const struct value *settings = value_find(scenario, "radio.energy");
    double volts = value_number(settings, "volts");
    double awake_ma = value_number(settings, "processor_ma");
    double asleep_ma = value_number(settings, "processor_sleep_ma");
    /* ContikiMAC's processor polls the radio. With one that is always on, it waits for an
     * interrupt. */
    double listening_ma = ledger->plan->radio.mac == MAC_CONTIKIMAC ? awake_ma : asleep_ma;
    struct energy *energy = NEW(ledger->pool, struct energy);
    *energy = (struct energy){
        .ledger = ledger,
        .radio = radio,
        .receive_w = (value_number(settings, "receive_ma") + listening_ma) / 1000 * volts,
        .sleep_w = (value_number(settings, "sleep_ma") + asleep_ma) / 1000 * volts,
        .write_j = value_number_or(scenario, "memory.write_uj", 0) / 1e6,
        .consumers = NEW_ARRAY(ledger->pool, struct consumer, ledger->plan->field.count),
    };
    size_t count = ledger->plan->field.count;
    event_queue_init(&energy->checks, ledger->pool, count);
    for (uint32_t node = 0; node < count; node++) {
        const struct site *site = &ledger->plan->field.sites[node];
        double transmit_ma = site_setting(scenario, site, "radio.energy.transmit_ma")->number;
        double battery_j = battery_of(value_find(site->class, "radio.energy"), volts,
                                      battery_of(settings, volts, 0));
        energy->consumers[node] =
            (struct consumer){.transmit_w = (transmit_ma + awake_ma) / 1000 * volts,
                              .battery_j = has_battery(energy, node) ? battery_j : 0};
        if (energy->consumers[node].battery_j > 0)
            event_queue_set(&energy->checks, node, 0, 0);
    }
    return energy;
}

static double joules_of(const struct energy *energy, uint32_t node, struct radio_times times)
{
    return to_seconds(times.transmit_us) * energy->consumers[node].transmit_w +
           to_seconds(times.receive_us) * energy->receive_w +
           to_seconds(times.sleep_us) * energy->sleep_w + energy->consumers[node].flash_j;
}

static double joules_left(const struct energy *energy, uint32_t node, time_us now)
{
    const struct consumer *consumer = &energy->consumers[node];
    return consumer->battery_j + consumer->refill_j -
           joules_of(energy, node, radio_times(energy->radio, node, now));
}

double energy_left(const struct energy *energy, uint32_t node, time_us now)
{
    return energy->consumers[node].battery_j > 0 ? fmax(joules_left(energy, node, now), 0)
                                                 : INFINITY;
}

static time_us earliest_empty(const struct energy *energy, uint32_t node, time_us now, double left)
{
    double greatest_w =
        fmax(fmax(energy->consumers[node].transmit_w, energy->receive_w), energy->sleep_w);
    double safe_us = fmin(left / greatest_w * (double)SECOND, (double)TIME_LIMIT);
    return now + (time_us)fmax(safe_us, 1);
}

static void check_in_time(struct energy *energy, uint32_t node, time_us now)
{
    if (energy->consumers[node].battery_j > 0)
        event_queue_set(&energy->checks, node,
                        MIN(event_queue_time(&energy->checks, node),
                            earliest_empty(energy, node, now, joules_left(energy, node, now))),
                        0);
}

void energy_note_write(struct energy *energy, uint32_t node, time_us now, int64_t bytes)
{
    energy->consumers[node].flash_j += (double)bytes * energy->write_j;
    check_in_time(energy, node, now);
}

void energy_note_start(struct energy *energy, uint32_t node, time_us now, bool by_hand)
{
    struct consumer *consumer = &energy->consumers[node];
    double left = joules_left(energy, node, now);
    if (by_hand && left <= 0)
        consumer->refill_j += consumer->battery_j - left;
    check_in_time(energy, node, now);
}

time_us energy_next(const struct energy *energy)
{
    return event_queue_next(&energy->checks);
}

struct fault energy_drain(struct energy *energy, time_us now)
{
    const struct ledger *ledger = energy->ledger;
    struct fault fault = {
        .cause = "battery", .description = "empty battery", .is_one_of_many = true};
    while (event_queue_next(&energy->checks) <= now) {
        uint32_t node = event_queue_take(&energy->checks).slot;
        if (!ledger->alive[node])
            continue;
        double left = joules_left(energy, node, now);
        if (left > 0)
            event_queue_set(&energy->checks, node, earliest_empty(energy, node, now, left), 0);
        else
            APPEND(ledger->pool, fault.victims, fault.count, node);
    }
    return fault;
}

/* Energy use over all the sensors, each counted for as long as it has lived. */
struct usage {
    double joules, most_joules, duty_cycle;
};

static struct usage add_up(const struct energy *energy, time_us now)
{
    struct usage usage = {0};
    double awake_s = 0;
    double asleep_s = 0;
    for (uint32_t node = 0; node < energy->ledger->plan->field.count; node++) {
        if (!has_battery(energy, node))
            continue;
        struct radio_times times = radio_times(energy->radio, node, now);
        usage.joules += joules_of(energy, node, times);
        usage.most_joules = fmax(usage.most_joules, joules_of(energy, node, times));
        awake_s += to_seconds(times.transmit_us + times.receive_us);
        asleep_s += to_seconds(times.sleep_us);
    }
    usage.duty_cycle = awake_s + asleep_s > 0 ? awake_s / (awake_s + asleep_s) : NAN;
    return usage;
}

void energy_write_metrics(const struct energy *energy, time_us now)
{
    struct usage usage = add_up(energy, now);
    statistics_write_metric(energy->ledger, "energy.joules", usage.joules);
    statistics_write_metric(energy->ledger, "energy.most_joules", usage.most_joules);
    statistics_write_metric(energy->ledger, "energy.duty_cycle", usage.duty_cycle);
}

void energy_write_sample(const struct energy *energy, time_us now)
{
    struct usage usage = add_up(energy, now);
    statistics_write_point(energy->ledger, "energy.joules", now, usage.joules);
    statistics_write_point(energy->ledger, "energy.duty_cycle", now, usage.duty_cycle);
}

void energy_write_nodes(const struct energy *energy, time_us now)
{
    const struct ledger *ledger = energy->ledger;
    for (uint32_t node = 0; node < ledger->plan->field.count; node++) {
        struct radio_times times = radio_times(energy->radio, node, now);
        DATABASE_RUN(ledger->database,
                     "INSERT INTO energy (run_id, node, transmit_us, receive_us, sleep_us, joules) "
                     "VALUES (?, ?, ?, ?, ?, ?)",
                     SQL_WHOLE(ledger->run_id), SQL_WHOLE(ledger->plan->field.sites[node].id),
                     SQL_WHOLE(times.transmit_us), SQL_WHOLE(times.receive_us),
                     SQL_WHOLE(times.sleep_us), SQL_NUMBER(joules_of(energy, node, times)));
    }
}
