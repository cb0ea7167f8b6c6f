#include "broker/engine/steering.h"

#include "broker/engine/scheduled_events.h"
#include "lib/results/status.h"

struct pending_request {
    struct pending_request *next;
    struct control_client *client;
    bool done;
    int64_t fault_id;
};

static void on_fault_applied(void *context, int64_t fault_id)
{
    struct pending_request *pending = context;
    pending->done = true;
    pending->fault_id = fault_id;
}

static void on_request(void *context, struct control_client *client, struct value *request)
{
    struct steering *steering = context;
    struct engine *engine = steering->engine;
    struct error error = {.message = "the run is just ending"};
    struct value *fault = value_find(request, "fault");
    const struct value *resolved =
        fault ? intervention_resolve(engine->pool, engine->plan, fault, &error) : NULL;
    /* A process that has just been killed from outside must be seen to be dead before it is
     * revived. */
    time_us at = MAX(engine->now + 1, value_find(resolved, "revive") ? engine->urgent_until : 0);
    if ((fault && !resolved) || at >= engine->plan->duration) {
        control_refuse(client, error.message);
        return;
    }

    struct pending_request *pending = NEW(engine->pool, struct pending_request);
    *pending =
        (struct pending_request){.next = steering->requests, .client = client, .done = !resolved};
    steering->requests = pending;
    if (resolved)
        schedule_intervention(
            engine, (struct intervention){
                        .at = at, .fault = resolved, .done = on_fault_applied, .context = pending});
    else if (value_is(request, "clock", "pause"))
        pace_pause(steering->pace, engine->now);
    else if (value_is(request, "clock", "resume"))
        pace_start(steering->pace, engine->now);
    engine->urgent_until = resolved ? MAX(at + 1, engine->urgent_until) : engine->urgent_until;
    engine->return_early = true;
}

bool steering_start(struct steering *steering, uv_loop_t *loop, struct error *error)
{
    struct pool *pool = steering->engine->pool;
    const char *broker = broker_identity(pool);
    steering->control =
        (struct control){.pool = pool, .on_request = on_request, .context = steering};
    return !broker || control_listen(&steering->control, loop, broker, error);
}

bool steering_has_answers(const struct steering *steering)
{
    for (const struct pending_request *pending = steering->requests; pending;
         pending = pending->next)
        if (pending->done)
            return true;
    return false;
}

void steering_answer(struct steering *steering)
{
    struct pool *pool = steering->engine->pool;
    for (struct pending_request **place = &steering->requests; *place;) {
        struct pending_request *pending = *place;
        if (!pending->done) {
            place = &pending->next;
            continue;
        }
        struct value *answer = value_new(pool, VALUE_MAP);
        value_set(pool, answer, "now_us", value_new_whole(pool, steering->engine->now));
        value_set(pool, answer, "fault_id", value_new_whole(pool, pending->fault_id));
        control_answer(pending->client, answer);
        *place = pending->next;
        pool_free(pending);
    }
}
