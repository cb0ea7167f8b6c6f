#include "broker/engine/power.h"

#include "broker/engine/missed_requests.h"
#include "broker/engine/scheduled_events.h"
#include "broker/world/lives.h"
#include "node/schemes/scheme.h"

void power_read_gauge(struct engine *engine, uint32_t node)
{
    if (!(engine->plan->scheme->traits & TRAIT_ENERGY))
        return;
    double joules = energy_left(engine->energy, node, engine->now);
    if (!isinf(joules))
        turns_add_event(&engine->turns, node,
                        &(struct entry){EVENT_ENERGY, .energy = {engine->now, joules}}, false);
}

void power_begin(struct engine *engine, uint32_t node)
{
    if (engine->ledger->alive[node]) {
        power_read_gauge(engine, node);
        turns_add_event(&engine->turns, node, &(struct entry){EVENT_BOOT, .at = 0}, true);
        return;
    }
    radio_switch_off(engine->radio, 0, node);
    schedule_missed_requests(engine, node);
}

void power_apply_fault(struct engine *engine, const struct fault *fault)
{
    for (size_t i = 0; i < fault->count; i++) {
        uint32_t node = fault->victims[i];
        if (!engine->ledger->alive[node])
            continue;
        engine->host->operations->kill(engine->host, node);
        radio_switch_off(engine->radio, engine->now, node);
        turns_remove(&engine->turns, node);
        engine_digest(engine, node, hash_text(fault->cause, 0));
        schedule_missed_requests(engine, node);
    }
    lives_enter_fault(engine->ledger, engine->now, fault);
    for (uint32_t node = 0; fault->corrupt > 0 && node < engine->plan->field.count; node++)
        if (engine->ledger->alive[node])
            turns_add_event(
                &engine->turns, node,
                &(struct entry){EVENT_CORRUPT, .corrupt = {engine->now, fault->corrupt}}, true);
}

void power_start(struct engine *engine, uint32_t node, bool by_hand)
{
    struct ledger *ledger = engine->ledger;
    struct entry boot = lives_enter_start(ledger, engine->now, node);
    engine->host->operations->start(engine->host, node);
    radio_switch_on(engine->radio, engine->now, node);
    energy_note_start(engine->energy, node, engine->now, by_hand);
    schedule_battery_check(engine);
    engine_digest(engine, node, EVENT_BOOT);
    power_read_gauge(engine, node);

    /* The audit shows that the node has found in its flash just what the ledger says it left. */
    turns_add_event(&engine->turns, node, &boot, true);
    if (boot.boot.past.restarts > 0)
        turns_add_event(&engine->turns, node, &(struct entry){EVENT_AUDIT, .at = engine->now},
                        true);

    int pid = engine->host->operations->pid(engine->host, node);
    if (pid)
        DATABASE_RUN(ledger->database, "UPDATE nodes SET pid = ? WHERE run_id = ? AND id = ?",
                     SQL_WHOLE(pid), SQL_WHOLE(ledger->run_id),
                     SQL_WHOLE(ledger_id_of(ledger, node)));
}

void power_revive(struct engine *engine, const struct value *names)
{
    const struct field *field = &engine->plan->field;
    for (size_t i = 0; i < names->count; i++) {
        const struct site *site = field_find(field, value_at(names, i));
        uint32_t node = site_index(field, site);
        if (!engine->ledger->alive[node] && site->arrives_at <= engine->now &&
            engine->now < site->leaves_at)
            power_start(engine, node, true);
    }
    lives_enter_fault(
        engine->ledger, engine->now,
        &(struct fault){.cause = "revive",
                        .description = describe_nodes(engine->pool, field, "revive", names)});
}
