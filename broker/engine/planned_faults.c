#include "broker/engine/planned_faults.h"

#include "broker/engine/power.h"
#include "broker/world/connectivity.h"
#include "broker/world/lives.h"
#include "lib/base/random.h"

/* How often a fire looks for the nodes that move. */
#define FIRE_POLL (100 * MILLISECOND)

/* One entry of `faults`. Its timer's handler is what it does next. */
struct planned_fault {
    struct engine *engine;
    const struct value *settings;
    uint64_t number; /* its place in the list; each repeat adds 2^32 */
    time_us end;
    struct timer timer;

    /* For a fault that takes the nodes one by one. */
    struct event_queue due; /* when each is next looked at */
    struct fault each;      /* what it does to one */
    struct region region;
    struct random *streams; /* by node */
};

static void wait_until(struct planned_fault *self, time_us at, void (*next)(void *context))
{
    self->timer.fire = next;
    if (at <= self->end)
        timer_start(&self->engine->fault_timers, &self->timer, at);
}

static void strike(void *context)
{
    struct planned_fault *self = context;
    struct engine *engine = self->engine;
    struct fault fault =
        fault_select_victims(engine->pool, engine->plan, self->settings, self->number,
                             engine->ledger->alive, radio_propagation(engine->radio), engine->now);
    power_apply_fault(engine, &fault);
    pool_free(fault.victims);
    self->number += (uint64_t)1 << 32;
    if (value_find(self->settings, "every"))
        wait_until(self, engine->now + value_time(self->settings, "every"), strike);
}

static void take(struct planned_fault *self, uint32_t node)
{
    struct fault fault = self->each;
    fault.victims = &node;
    fault.count = 1;
    fault.is_one_of_many = true;
    power_apply_fault(self->engine, &fault);
}

/* A node's times come from its own stream, so they are the same under every scheme. */
static void churn(void *context)
{
    struct planned_fault *self = context;
    const struct engine *engine = self->engine;
    uint32_t node = event_queue_take(&self->due).slot;
    const struct life *life = &engine->ledger->lives[node];
    time_us mean_down = value_time_or(self->settings, "churn.mean_down", 0);
    self->each.down_for = mean_down ? random_exponential_time(&self->streams[node], mean_down) : 0;
    time_us up =
        random_exponential_time(&self->streams[node], value_time(self->settings, "churn.mean_up"));
    if (life->has_run && !life->is_dead)
        take(self, node);
    event_queue_set(&self->due, node, engine->now + self->each.down_for + up, 0);
    wait_until(self, event_queue_next(&self->due), churn);
}

static void begin_churn(void *context)
{
    struct planned_fault *self = context;
    const struct engine *engine = self->engine;
    const struct field *field = &engine->plan->field;
    const struct value *settings = value_find(self->settings, "churn");
    self->each = (struct fault){.cause = "churn", .description = "churn"};
    self->streams = NEW_ARRAY(engine->pool, struct random, field->count);
    event_queue_init(&self->due, engine->pool, field->count);
    for (uint32_t node = 0; node < field->count; node++) {
        const struct site *site = &field->sites[node];
        self->streams[node] =
            random_stream(engine->plan->seed, self->number << 16 | site->address, "churn");
        time_us up = random_exponential_time(&self->streams[node], value_time(settings, "mean_up"));
        if (churn_affects(field, settings, site))
            event_queue_set(&self->due, node, MAX(engine->now, site->starts_at) + up, 0);
    }
    wait_until(self, event_queue_next(&self->due), churn);
}

/* Each node burns once: when the front reaches it, or when it comes into what is burning. */
static void burn(void *context)
{
    struct planned_fault *self = context;
    const struct engine *engine = self->engine;
    time_us now = engine->now;
    uint32_t node = event_queue_take(&self->due).slot;
    const struct site *site = &engine->plan->field.sites[node];
    struct point position = propagation_position(radio_propagation(engine->radio), node, now);
    double metres = ground_distance(position, self->region.centre);
    time_us reached_at = fire_reaches(self->settings, fmin(metres, self->region.size));
    if (!in_region(self->region, position))
        reached_at = TIME_NEVER;
    reached_at = MAX(reached_at, site->arrives_at);

    bool moves = site->route.count > 0 || site->role == ROLE_MULE;
    if (reached_at <= now && now < site->leaves_at)
        take(self, node);
    else if (now < site->leaves_at)
        event_queue_set(&self->due, node, moves ? MIN(reached_at, now + FIRE_POLL) : reached_at, 0);
    wait_until(self, event_queue_next(&self->due), burn);
}

static void ignite(void *context)
{
    struct planned_fault *self = context;
    struct engine *engine = self->engine;
    double speed = value_number(self->settings, "fire.speed");
    time_us down_for = value_time_or(self->settings, "down_for", 0);
    self->region = fault_region(engine->plan, self->settings, self->number);
    struct region burnt = self->region;
    burnt.size = fmin(burnt.size, speed * to_seconds(self->end - engine->now));
    const char *words = pool_printf(engine->pool, "fire from (%g, %g) at %g m/s", burnt.centre.x,
                                    burnt.centre.y, speed);
    self->each = (struct fault){.cause = "fire",
                                .description = describe_power_cut(engine->pool, words, down_for),
                                .down_for = down_for,
                                .destroys_flash = true};
    struct fault ignition = self->each;
    ignition.region = &burnt;
    ignition.until = self->end;
    power_apply_fault(engine, &ignition);

    event_queue_init(&self->due, engine->pool, engine->plan->field.count);
    for (uint32_t node = 0; node < engine->plan->field.count; node++)
        event_queue_set(&self->due, node, engine->now, 0);
    wait_until(self, engine->now, burn);
}

static void note_jammer_switched(void *context)
{
    const struct engine *engine = ((struct planned_fault *)context)->engine;
    connectivity_note_change(engine->ledger);
    connectivity_survey(engine->ledger, engine->now);
}

/* The radio model does the jamming, and this only records it. */
static void begin_jam(void *context)
{
    struct planned_fault *self = context;
    struct engine *engine = self->engine;
    struct region region = fault_region(engine->plan, self->settings, self->number);
    const char *words =
        pool_printf(engine->pool, "jammer of radius %g m at (%g, %g), until %.9g s", region.size,
                    region.centre.x, region.centre.y, to_seconds(self->end));
    note_jammer_switched(self);
    power_apply_fault(
        engine, &(struct fault){
                    .cause = "jam", .description = words, .region = &region, .until = self->end});
    wait_until(self, self->end, note_jammer_switched);
}

static void leave(void *context)
{
    struct planned_fault *self = context;
    take(self, event_queue_take(&self->due).slot);
    wait_until(self, event_queue_next(&self->due), leave);
}

static struct planned_fault *plan_fault(struct engine *engine, time_us end)
{
    struct planned_fault *planned = NEW(engine->pool, struct planned_fault);
    *planned = (struct planned_fault){.engine = engine, .end = end, .timer.context = planned};
    return planned;
}

static void schedule_departures(struct engine *engine)
{
    const struct field *field = &engine->plan->field;
    struct planned_fault *self = plan_fault(engine, engine->plan->duration - 1);
    self->each =
        (struct fault){.cause = "left", .description = "end of a journey", .destroys_flash = true};
    event_queue_init(&self->due, engine->pool, field->count);
    for (uint32_t node = 0; node < field->count; node++)
        event_queue_set(&self->due, node, field->sites[node].leaves_at, 0);
    wait_until(self, event_queue_next(&self->due), leave);
}

void schedule_planned_faults(struct engine *engine)
{
    const struct value *faults = value_find(engine->plan->scenario.settings, "faults");
    for (size_t i = 0; i < value_count(faults); i++) {
        const struct value *settings = value_at(faults, i);
        struct planned_fault *planned = plan_fault(engine, fault_end(engine->plan, settings));
        planned->settings = settings;
        planned->number = i;
        wait_until(planned, value_time(settings, "at"),
                   value_find(settings, "churn")  ? begin_churn
                   : value_find(settings, "fire") ? ignite
                   : value_find(settings, "jam")  ? begin_jam
                                                  : strike);
    }
    schedule_departures(engine);
}
