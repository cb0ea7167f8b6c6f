#include "broker/engine/engine.h"

#include "broker/engine/planned_faults.h"
#include "broker/engine/power.h"
#include "broker/engine/scheduled_events.h"
#include "broker/world/scheme_checks.h"
#include "broker/world/statistics.h"
#include "lib/base/hash.h"
#include "node/schemes/scheme.h"

static void on_received(void *context, uint32_t node, const struct mac_frame *frame)
{
    struct engine *engine = context;
    engine_digest(engine, node, (uint64_t)frame->from << 8 | EVENT_FRAME);
    bool loud = engine->turns.states[node].loud_ports >> frame->payload.data[0] & 1;
    turns_add_event(&engine->turns, node,
                    &(struct entry){EVENT_FRAME,
                                    .frame = {engine->now, frame->from, frame->to, frame->rssi_dbm},
                                    frame->payload},
                    loud);
}

static void on_finished(void *context, uint32_t node, const struct radio_request *request,
                        enum outcome outcome, unsigned transmissions)
{
    struct engine *engine = context;
    engine_digest(engine, node, (uint64_t)transmissions << 16 | outcome << 8 | EVENT_OUTCOME);
    bool loud = request->report & (outcome == OUTCOME_SENT ? REPORT_SUCCESS : REPORT_FAILURE);
    if (loud || (outcome == OUTCOME_SENT && request->report & REPORT_SUCCESS_QUIETLY))
        turns_add_event(
            &engine->turns, node,
            &(struct entry){EVENT_OUTCOME,
                            .outcome = {engine->now, request->to, outcome, transmissions, !loud},
                            request->payload},
            loud);
}

static void on_air(void *context, uint32_t node, const struct mac_frame *frame)
{
    const struct engine *engine = context;
    if (engine->keeps_frames)
        statistics_write_frame(engine->ledger, engine->now, node, frame);
    if (engine->options.capture)
        capture_frame(engine->options.capture, engine->now, frame);
}

static void on_lost(void *context, uint32_t node)
{
    struct engine *engine = context;
    if (!engine->ledger->alive[node])
        return;
    turns_note_gone(&engine->turns, node, engine->now);
    engine->urgent_until = engine->now + 2;
}

static const char *name_node(const struct engine *engine, uint32_t node)
{
    int pid = engine->host->operations->pid(engine->host, node);
    return pool_printf(engine->pool, "node %lld%s", (long long)engine->plan->field.sites[node].id,
                       pid ? pool_printf(engine->pool, " (pid %d)", pid) : "");
}

static void announce(struct engine *engine, uint32_t node, const char *what, const char *advice,
                     bool is_failure)
{
    const char *message = pool_printf(engine->pool, "%s %s at %.3f s%s", name_node(engine, node),
                                      what, to_seconds(engine->now), advice);
    if (is_failure && !engine->failure)
        engine->failure = message;
    if (engine->options.notify)
        engine->options.notify(engine->options.context, message);
}

/* Ends the run for a mistake of the scheme. The text's first line says what to change, and any
 * others are a traceback. */
static void halt(struct engine *engine, uint32_t node, time_us at, struct bytes text)
{
    char *lines =
        pool_printf(engine->pool, "scheme %s, node %lld, at %.6f s: %.*s",
                    engine->plan->scheme->about.name, (long long)engine->plan->field.sites[node].id,
                    to_seconds(at), (int)text.size, (const char *)text.data);
    engine->failure = lines;
    engine->is_halted = true;
    for (const char *line; (line = strsep(&lines, "\n"));)
        if (engine->options.notify)
            engine->options.notify(engine->options.context, line);
}

/* Handles a node that crashed, hung or was killed from outside. The death replaces one of the
 * node's turns, which gives it an exact place in the order of events for a replay to repeat. */
static void handle_node_failure(struct engine *engine, uint32_t node, struct node_failure failure)
{
    bool killed = strcmp(failure.cause, "killed") == 0;
    const struct scheme *scheme = engine->plan->scheme;
    const char *advice =
        scheme->is_plugin
            ? pool_printf(engine->pool,
                          " in the scheme %s; rerun with --engine inline under gdb, or with a "
                          "breakpoint() in Python, to stop there",
                          scheme->about.name)
            : "; rerun with --engine inline under gdb to stop there";
    engine->is_halted |= !killed && scheme->is_plugin && scheme->description->version > 1;
    announce(engine, node, failure.how, killed ? "" : advice, !killed);
    const char *description = pool_printf(
        engine->pool, "node %lld %s", (long long)engine->plan->field.sites[node].id, failure.how);
    power_apply_fault(engine, &(struct fault){.cause = failure.cause,
                                              .description = description,
                                              .victims = &node,
                                              .count = 1});
    intervention_record(
        engine->ledger->database, engine->ledger->run_id, engine->ledger->faults, engine->plan,
        &(struct intervention){.at = engine->now, .fault = NULL, .node = node, .failure = failure});
}

static bool send_frame(struct engine *engine, uint32_t node, const struct entry *action,
                       struct error *error)
{
    struct bytes payload = action->data;
    if (payload.size == 0 || payload.size > PAYLOAD_LIMIT || payload.data[0] >= PORT_COUNT ||
        (uint64_t)action->send.purpose >= PURPOSE_COUNT)
        return fail(error, "sent a malformed frame");
    radio_send(engine->radio, engine->now, node,
               &(struct radio_request){.to = (node_id)action->send.to,
                                       .purpose = (enum purpose)action->send.purpose,
                                       .report = (unsigned)action->send.report,
                                       .payload = payload});
    return true;
}

static bool start_move(struct engine *engine, uint32_t node, const struct entry *action,
                       struct error *error)
{
    struct point to = {action->move.x, action->move.y, action->move.z};
    double speed = action->move.speed;
    if (!(is_within_coordinate_limit(to) && speed >= 0 && speed <= SPEED_LIMIT_M_S))
        return fail(error, "set off for (%g, %g, %g) at %g m/s", to.x, to.y, to.z, speed);
    statistics_write_leg(
        engine->ledger, node,
        propagation_start_move(radio_propagation(engine->radio), node, engine->now, to, speed));
    return true;
}

static bool ask_oracle(struct engine *engine, uint32_t node, struct bytes question,
                       struct error *error)
{
    struct entry event = {.kind = EVENT_ANSWER, .answer.at = engine->now};
    const char *mistake = NULL;
    struct watchdog *watchdog = &engine->host->watchdog;
    watchdog->in_oracle = true;
    watchdog_enter_turn(watchdog, engine->plan->field.sites[node].id, engine->now);
    bool has_answered = oracle_answer(engine->ledger, engine->now, &engine->oracle_state, question,
                                      &event.answer.value, &mistake, error);
    watchdog_leave_turn(watchdog);
    watchdog->in_oracle = false;
    if (!has_answered)
        return false;
    if (mistake)
        halt(engine, node, engine->now, text_bytes(mistake));
    turns_add_event(&engine->turns, node, &event, true);
    return true;
}

static bool apply(struct engine *engine, uint32_t node, const struct entry *action,
                  struct error *error)
{
    struct turn_state *state = &engine->turns.states[node];
    if (action->kind != RECORD_CUSTODY && action->kind != RECORD_ITEM_USED) {
        engine_digest(engine, node, action->kind);
        engine->digest = entry_hash(action, engine->digest);
    }
    switch (action->kind) {
    case ACTION_WAKE:
        state->wake_at = MAX(action->at, engine->now + 1);
        return true;
    case ACTION_LISTEN:
        state->loud_ports = (uint64_t)action->listen.loud_ports;
        return true;
    case ACTION_SEND:
        return send_frame(engine, node, action, error);
    case ACTION_MOVE:
        return start_move(engine, node, action, error);
    case ACTION_ASK:
        return ask_oracle(engine, node, action->data, error);
    case RECORD_MISTAKE:
        halt(engine, node, action->at, action->data);
        return true;
    case RECORD_ITEM_USED:
        if (!scheme_check_item(engine->ledger, action, error))
            halt(engine, node, engine->now, text_bytes(error->message));
        return true;
    case RECORD_SYMBOL:
        if (!scheme_enter_symbol(engine->ledger, node, action, error))
            halt(engine, node, engine->now, text_bytes(error->message));
        return true;
    case RECORD_FLASH:
        energy_note_write(engine->energy, node, engine->now, action->flash.bytes);
        schedule_battery_check(engine);
        return ledger_enter(engine->ledger, engine->now, node, action, error);
    default:
        return ledger_enter(engine->ledger, engine->now, node, action, error);
    }
}

static time_us next_world_event(const struct engine *engine)
{
    time_us first =
        MIN(timers_next(&engine->intervention_timers), timers_next(&engine->fault_timers));
    time_us second =
        MIN(event_queue_next(&engine->ledger->returns), timers_next(&engine->world_timers));
    return MIN(first, second);
}

static void take_world_step(struct engine *engine)
{
    time_us now = engine->now;
    if (timers_next(&engine->intervention_timers) == now)
        timers_fire(&engine->intervention_timers, now);
    else if (timers_next(&engine->fault_timers) == now)
        timers_fire(&engine->fault_timers, now);
    else if (event_queue_next(&engine->ledger->returns) == now)
        power_start(engine, event_queue_take(&engine->ledger->returns).slot, false);
    else
        timers_fire(&engine->world_timers, now);
}

/* No turn may begin early past the next command or world event, which could kill its node. */
static void take_turn(struct engine *engine, time_us world_event_at)
{
    time_us horizon = MIN(world_event_at, MAX(engine->plan->duration, engine->now + 1));
    uint32_t node = turns_begin(&engine->turns, engine->now, horizon);

    const struct node_failure *replayed = engine->replayed_failures[node];
    if (replayed) {
        engine->replayed_failures[node] = NULL;
        handle_node_failure(engine, node, *replayed);
        return;
    }

    struct node_failure failure;
    engine->actions.size = 0;
    enum turn_result result =
        engine->host->operations->finish(engine->host, node, &engine->actions, &failure);
    if (result == TURN_NODE_GONE)
        handle_node_failure(engine, node, failure);
    if (result != TURN_ANSWERED)
        return;

    turns_close(&engine->turns, node);
    struct entry action;
    struct error error;
    for (size_t cursor = 0; !engine->is_halted && entries_next(&engine->actions, &cursor, &action);)
        if (!apply(engine, node, &action, &error))
            announce(engine, node, error.message, "", true);
    turns_reschedule(&engine->turns, node);
}

time_us engine_next(const struct engine *engine)
{
    time_us timers = next_world_event(engine);
    time_us radio = radio_next(engine->radio);
    return MIN(timers, MIN(radio, turns_next(&engine->turns)));
}

static bool must_stop(const struct engine *engine)
{
    return *engine->options.stop || engine->is_halted;
}

bool engine_advance(struct engine *engine, time_us until, size_t steps)
{
    engine->return_early = false;
    for (; steps > 0 && !must_stop(engine) && !engine->return_early; steps--) {
        time_us world_event_at = next_world_event(engine);
        time_us radio_at = radio_next(engine->radio);
        time_us turn_at = turns_next(&engine->turns);
        time_us next = MIN(world_event_at, MIN(radio_at, turn_at));
        if (next >= until) {
            engine->now = MAX(engine->now, until - 1);
            return true;
        }
        engine->now = next;
        if (world_event_at == next)
            take_world_step(engine);
        else if (radio_at == next)
            radio_step(engine->radio);
        else
            take_turn(engine, world_event_at);
    }
    return false;
}

bool engine_conclude(struct engine *engine)
{
    engine->now = engine->plan->duration;
    timers_fire(&engine->intervention_timers, engine->now);
    timers_fire(&engine->fault_timers, engine->now);
    timers_fire(&engine->world_timers, engine->now);
    for (uint32_t node = 0; node < engine->plan->field.count; node++) {
        if (!engine->ledger->alive[node])
            continue;
        if (engine->plan->scheme->finish)
            turns_add_event(&engine->turns, node, &(struct entry){EVENT_FINISH, .at = engine->now},
                            true);
        turns_add_event(&engine->turns, node, &(struct entry){EVENT_AUDIT, .at = engine->now},
                        true);
    }
    while (turns_next(&engine->turns) == engine->now && !must_stop(engine))
        take_turn(engine, next_world_event(engine));
    return turns_next(&engine->turns) != engine->now && !engine->is_halted;
}

static struct radio *create_radio(struct engine *engine)
{
    const struct plan *plan = engine->plan;
    node_id *addresses = NEW_ARRAY(engine->pool, node_id, plan->field.count);
    for (size_t i = 0; i < plan->field.count; i++)
        addresses[i] = plan->field.sites[i].address;
    engine->keeps_frames = value_flag(plan->scenario.settings, "results.frames");
    struct radio_listener listener = {
        .context = engine,
        .received = on_received,
        .finished = on_finished,
        .on_air = engine->keeps_frames || engine->options.capture ? on_air : NULL};
    return radio_create(engine->pool, &plan->radio, plan->field.topology, addresses, listener);
}

struct engine *engine_create(struct pool *pool, struct ledger *ledger, struct engine_host *host,
                             struct engine_options options)
{
    const struct plan *plan = ledger->plan;
    struct engine *engine = NEW(pool, struct engine);
    *engine = (struct engine){
        .pool = pool,
        .plan = plan,
        .options = options,
        .host = host,
        .ledger = ledger,
        .replayed_failures = NEW_ARRAY(pool, const struct node_failure *, plan->field.count),
        .missed_requests = NEW_ARRAY(pool, struct missed_requests *, plan->field.count),
        .actions.pool = pool,
        .digest = plan->seed,
    };
    engine->radio = create_radio(engine);
    engine->energy = energy_create(ledger, engine->radio);
    ledger->radio_totals = radio_totals(engine->radio);
    engine->turns = (struct turns){
        .host = host, .radio = engine->radio, .eager = options.eager, .timers_end = plan->duration};
    turns_init(&engine->turns, pool, plan->field.count);
    host->now = &engine->now;
    host->lost = on_lost;
    host->context = engine;

    schedule_planned_faults(engine);
    schedule_samples(engine);
    for (uint32_t node = 0; node < plan->field.count; node++) {
        power_begin(engine, node);
        struct point position = plan->field.sites[node].position;
        engine->digest =
            hash_bytes((struct bytes){(uint8_t *)&position, sizeof position}, engine->digest);
        if (plan->field.sites[node].route.count > 0)
            engine->digest = hash_bytes(route_bytes(plan->field.sites[node].route), engine->digest);
    }
    return engine;
}
