#include "broker/world/energy.h"

#include "broker/world/statistics.h"
#include "lib/base/event_queue.h"
#include "lib/base/parse.h"

struct energy {
    const struct ledger *ledger;
    const struct radio *radio;
    double transmit_w, receive_w, sleep_w;
    double battery_j;          /* 0 for no limit */
    struct event_queue checks; /* when each battery is next checked */
};

static bool has_battery(const struct energy *energy, uint32_t node)
{
    return energy->ledger->plan->field.sites[node].role == ROLE_SENSOR;
}

struct energy *energy_create(const struct ledger *ledger, const struct radio *radio)
{
    const struct value *settings = value_find(ledger->plan->scenario.settings, "radio.energy");
    double volts = value_number(settings, "volts");
    double battery_j = value_number_or(settings, "battery_mah", 0) * 3.6 * volts;
    double awake_ma = value_number(settings, "processor_ma");
    double asleep_ma = value_number(settings, "processor_sleep_ma");
    /* ContikiMAC's processor polls the radio. With one that is always on, it waits for an
     * interrupt. */
    double listening_ma = ledger->plan->radio.mac == MAC_CONTIKIMAC ? awake_ma : asleep_ma;
    struct energy *energy = NEW(ledger->pool, struct energy);
    *energy = (struct energy){
        .ledger = ledger,
        .radio = radio,
        .transmit_w = (value_number(settings, "transmit_ma") + awake_ma) / 1000 * volts,
        .receive_w = (value_number(settings, "receive_ma") + listening_ma) / 1000 * volts,
        .sleep_w = (value_number(settings, "sleep_ma") + asleep_ma) / 1000 * volts,
        .battery_j = value_number_or(settings, "battery_j", battery_j),
    };
    size_t count = ledger->plan->field.count;
    event_queue_init(&energy->checks, ledger->pool, count);
    for (uint32_t node = 0; energy->battery_j > 0 && node < count; node++)
        if (has_battery(energy, node))
            event_queue_set(&energy->checks, node, 0, 0);
    return energy;
}

static double joules_of(const struct energy *energy, struct radio_times times)
{
    return to_seconds(times.transmit_us) * energy->transmit_w +
           to_seconds(times.receive_us) * energy->receive_w +
           to_seconds(times.sleep_us) * energy->sleep_w;
}

time_us energy_next(const struct energy *energy)
{
    return event_queue_next(&energy->checks);
}

struct fault energy_drain(struct energy *energy, time_us now)
{
    const struct ledger *ledger = energy->ledger;
    double greatest_w = fmax(fmax(energy->transmit_w, energy->receive_w), energy->sleep_w);
    struct fault fault = {.cause = "battery", .description = "empty battery"};
    while (event_queue_next(&energy->checks) <= now) {
        uint32_t node = event_queue_take(&energy->checks).slot;
        if (!ledger->alive[node])
            continue;
        double left = energy->battery_j - joules_of(energy, radio_times(energy->radio, node, now));
        double safe_us = fmin(left / greatest_w * (double)SECOND, (double)TIME_LIMIT);
        if (left > 0)
            event_queue_set(&energy->checks, node, now + (time_us)fmax(safe_us, 1), 0);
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
        usage.joules += joules_of(energy, times);
        usage.most_joules = fmax(usage.most_joules, joules_of(energy, times));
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
                     SQL_WHOLE(times.sleep_us), SQL_NUMBER(joules_of(energy, times)));
    }
}
