#include "broker/world/statistics.h"
#include "broker/world/lives.h"

#include <stdio.h>

struct named_metric {
    const char *name;
    double value;
};

void statistics_write_metric(const struct ledger *ledger, const char *name, double value)
{
    DATABASE_RUN(ledger->database, "REPLACE INTO metrics (run_id, name, value) VALUES (?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_TEXT(name), SQL_NUMBER(value));
}

void statistics_write_point(const struct ledger *ledger, const char *name, time_us now,
                            double value)
{
    DATABASE_RUN(ledger->database,
                 "REPLACE INTO series (run_id, name, at_us, value) VALUES (?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_TEXT(name), SQL_WHOLE(now), SQL_NUMBER(value));
}

/* Returns NaN, which is stored as NULL, when there is nothing to divide by. */
static double ratio(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

static void write_purposes(const struct ledger *ledger, const struct radio_totals *totals)
{
    static const char *const purposes[PURPOSE_COUNT] = {"upkeep", "store", "retrieve", "traffic"};
    for (size_t i = 0; i < PURPOSE_COUNT; i++) {
        char name[32];
        snprintf(name, sizeof name, "sends.%s", purposes[i]);
        statistics_write_metric(ledger, name, (double)totals->sends[i]);
        snprintf(name, sizeof name, "receives.%s", purposes[i]);
        statistics_write_metric(ledger, name, (double)totals->receives[i]);
    }
}

/* Of the sensors that can hold copies now: those that run, and those that are down and have flash.
 */
static double usable_capacity(const struct ledger *ledger)
{
    double capacity = 0;
    for (uint32_t node = 0; node < ledger->plan->field.count; node++) {
        const struct life *life = &ledger->lives[node];
        if (ledger_is_sensor(ledger, node) &&
            (ledger->alive[node] || (life->has_flash && life->has_run && !life->is_dead)))
            capacity += (double)ledger->holdings[node].capacity;
    }
    return capacity;
}

void statistics_write_metrics(const struct ledger *ledger, const struct radio *radio)
{
    const struct radio_totals *totals = radio_totals(radio);
    size_t used = ledger->counts_bytes ? ledger->sensor_bytes : ledger->sensor_copies;
    const struct named_metric metrics[] = {
        {"field.initial_parts", (double)ledger->plan->field.components},
        {"nodes.total", (double)ledger->plan->field.count},
        {"nodes.alive", (double)ledger->living},
        {"nodes.full", (double)ledger->full},
        {"copies.stored", (double)ledger->copies_stored},
        {"copies.held", (double)ledger->copies_held},
        {"copies.refused", 0}, /* replaced below if a node has counted any */
        {"memory.bytes", (double)ledger->sensor_bytes},
        {"memory.used", ratio((double)used, usable_capacity(ledger))},
        {"memory.filled_s", ledger->filled_at == TIME_NEVER ? NAN : to_seconds(ledger->filled_at)},
        {"mac.offered", (double)totals->offered},
        {"mac.acked", (double)totals->acked},
        {"mac.broadcast", (double)totals->broadcast},
        {"mac.no_ack", (double)totals->outcomes[OUTCOME_NO_ACK]},
        {"mac.access_failure", (double)totals->outcomes[OUTCOME_ACCESS_FAILURE]},
        {"mac.queue_full", (double)totals->outcomes[OUTCOME_QUEUE_FULL]},
        {"mac.service_ms", ratio((double)totals->acked_service_us / 1000, (double)totals->acked)},
        {"frames.sent", (double)(totals->data_frames + totals->ack_frames)},
        {"frames.data", (double)totals->data_frames},
        {"frames.acks", (double)totals->ack_frames},
        {"frames.bytes", (double)totals->bytes},
        {"frames.collided", (double)totals->collided},
        {"frames.lost", (double)(totals->lost + totals->lost_at_sender)},
        {"frames.duplicates", (double)totals->duplicates},
    };
    for (size_t i = 0; i < COUNT_OF(metrics); i++)
        statistics_write_metric(ledger, metrics[i].name, metrics[i].value);
    write_purposes(ledger, totals);
    if (ledger->plan->radio.propagation.jammer_count > 0)
        statistics_write_metric(ledger, "frames.jammed", (double)totals->jammed);

    size_t cursor = 0;
    for (const struct counter *counter; (counter = map_next(&ledger->counters, &cursor));)
        statistics_write_metric(ledger, counter->name, (double)counter->total);
}

void statistics_write_sample(const struct ledger *ledger, const struct radio *radio, time_us now)
{
    const uint64_t *outcomes = radio_totals(radio)->outcomes;
    const struct named_metric metrics[] = {
        {"nodes.alive", (double)ledger->living},
        {"nodes.full", (double)ledger->full},
        {"copies.held", (double)ledger->copies_held},
        {"mac.failed", (double)(outcomes[OUTCOME_NO_ACK] + outcomes[OUTCOME_ACCESS_FAILURE] +
                                outcomes[OUTCOME_QUEUE_FULL])},
    };
    for (size_t i = 0; i < COUNT_OF(metrics); i++)
        statistics_write_point(ledger, metrics[i].name, now, metrics[i].value);
}

void statistics_write_nodes(const struct ledger *ledger, const struct radio *radio)
{
    const struct field *field = &ledger->plan->field;
    for (uint32_t i = 0; i < field->count; i++) {
        const struct station_totals *totals = radio_station_totals(radio, i);
        DATABASE_RUN(ledger->database,
                     "UPDATE nodes SET frames_sent = ?, frames_received = ? "
                     "WHERE run_id = ? AND id = ?",
                     SQL_WHOLE(totals->frames_sent), SQL_WHOLE(totals->frames_received),
                     SQL_WHOLE(ledger->run_id), SQL_WHOLE(field->sites[i].id));
    }
}

void statistics_write_frame(const struct ledger *ledger, time_us now, uint32_t sender,
                            const struct mac_frame *frame)
{
    const struct field *field = &ledger->plan->field;
    const struct site *receiver = field_find_address(field, frame->to);
    uint8_t psdu[PSDU_LIMIT];
    struct bytes bytes = {psdu, mac_frame_encode(frame, psdu)};
    DATABASE_RUN(ledger->database,
                 "INSERT INTO frames (run_id, at_us, sender, receiver, type, psdu) "
                 "VALUES (?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(now), SQL_WHOLE(field->sites[sender].id),
                 SQL_WHOLE_IF(receiver, receiver ? receiver->id : 0),
                 SQL_TEXT(frame->is_ack ? "ack" : "data"), SQL_BYTES(bytes));
}

void statistics_write_leg(const struct ledger *ledger, uint32_t node, const struct leg *leg)
{
    DATABASE_RUN(ledger->database,
                 "REPLACE INTO legs (run_id, node, at_us, arrives_us, x, y, z, to_x, to_y, "
                 "to_z, metres) "
                 "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(ledger->plan->field.sites[node].id),
                 SQL_WHOLE(leg->at), SQL_WHOLE(leg_arrival(leg)), SQL_NUMBER(leg->from.x),
                 SQL_NUMBER(leg->from.y), SQL_NUMBER(leg->from.z), SQL_NUMBER(leg->to.x),
                 SQL_NUMBER(leg->to.y), SQL_NUMBER(leg->to.z),
                 SQL_NUMBER(distance(leg->from, leg->to)));
}
