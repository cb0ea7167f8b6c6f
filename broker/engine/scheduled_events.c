#include "broker/engine/scheduled_events.h"

#include "broker/engine/power.h"
#include "broker/world/connectivity.h"
#include "broker/world/statistics.h"
#include "node/schemes/scheme.h"

void schedule_battery_check(struct engine *engine)
{
    if (energy_next(engine->energy) == TIME_NEVER)
        timer_stop(&engine->world_timers, &engine->battery_timer);
    else
        timer_start(&engine->world_timers, &engine->battery_timer, energy_next(engine->energy));
}

static void check_batteries(void *context)
{
    struct engine *engine = context;
    struct fault fault = energy_drain(engine->energy, engine->now);
    if (fault.count > 0)
        power_apply_fault(engine, &fault);
    schedule_battery_check(engine);
}

static void take_sample(void *context)
{
    struct engine *engine = context;
    check_batteries(engine); /* so that the sample includes the deaths at this instant */
    connectivity_survey(engine->ledger, engine->now);
    energy_write_sample(engine->energy, engine->now);
    statistics_write_sample(engine->ledger, engine->radio, engine->now);
    time_us period = value_time(engine->plan->scenario.settings, "results.sample");
    timer_start(&engine->world_timers, &engine->sample_timer, engine->now + period);
}

static void read_gauges(void *context)
{
    struct engine *engine = context;
    for (uint32_t node = 0; node < engine->plan->field.count; node++)
        if (engine->ledger->alive[node])
            power_read_gauge(engine, node);
    timer_start(&engine->world_timers, &engine->gauge_timer, engine->now + SECOND);
}

void schedule_samples(struct engine *engine)
{
    engine->gauge_timer = (struct timer){.fire = read_gauges, .context = engine};
    if (engine->plan->scheme->traits & TRAIT_ENERGY)
        timer_start(&engine->world_timers, &engine->gauge_timer, SECOND);
    engine->battery_timer = (struct timer){.fire = check_batteries, .context = engine};
    engine->sample_timer = (struct timer){.fire = take_sample, .context = engine};
    timer_start(&engine->world_timers, &engine->sample_timer, 0);
}

struct scheduled_intervention {
    struct engine *engine;
    struct intervention intervention;
    struct timer timer;
};

static void intervene(void *context)
{
    const struct scheduled_intervention *scheduled = context;
    const struct intervention *intervention = &scheduled->intervention;
    struct engine *engine = scheduled->engine;
    const struct ledger *ledger = engine->ledger;
    if (!intervention->fault) {
        engine->replayed_failures[intervention->node] = &intervention->failure;
        if (ledger->alive[intervention->node])
            turns_note_gone(&engine->turns, intervention->node, engine->now - 1);
        return;
    }

    if (value_find(intervention->fault, "revive")) {
        power_revive(engine, value_find(intervention->fault, "revive"));
    } else {
        struct fault fault = fault_select_victims(engine->pool, engine->plan, intervention->fault,
                                                  (uint64_t)engine->now, ledger->alive,
                                                  radio_propagation(engine->radio), engine->now);
        power_apply_fault(engine, &fault);
    }
    intervention_record(ledger->database, ledger->run_id, ledger->faults, engine->plan,
                        intervention);
    if (intervention->done)
        intervention->done(intervention->context, ledger->faults);
    engine->return_early = true;
}

void schedule_intervention(struct engine *engine, struct intervention intervention)
{
    struct scheduled_intervention *scheduled = NEW(engine->pool, struct scheduled_intervention);
    *scheduled = (struct scheduled_intervention){
        engine, intervention, {.fire = intervene, .context = scheduled}};
    timer_start(&engine->intervention_timers, &scheduled->timer, intervention.at);
}
