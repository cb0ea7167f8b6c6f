/* The commands that steer a run while it goes on: kill, bomb, revive, pause and resume. */
#include "broker/cli/shared.h"
#include "broker/engine/control.h"
#include "lib/base/parse.h"
#include "lib/base/terminal.h"
#include "lib/results/file.h"
#include "lib/results/status.h"
#include "lib/results/summary.h"

#include <stdlib.h>

static struct value *ask_run(struct database *database, int64_t run_id, const struct value *request,
                             struct error *error)
{
    struct pool *pool = database->pool;
    const struct value *runs = database_query(
        database, "SELECT status, broker FROM runs WHERE id = :run", run_parameters(pool, run_id));
    if (!database_ok(database, error))
        return NULL;
    const struct value *run = value_at(runs, 0);
    if (run_is_live(pool, run))
        return control_ask(pool, value_text(run, "broker"), request, error);
    (void)refuse(error, "%s: the run is not going on; it is %s", database->path,
                 run_status(pool, run));
    return NULL;
}

static void write_ids(struct buffer *out, const char *label, const struct value *ids,
                      const char *if_none)
{
    buffer_printf(out, "%s  %s", label, ids->count ? "" : if_none);
    for (size_t i = 0; i < ids->count; i++)
        buffer_printf(out, "%s%lld", i ? ", " : "", (long long)value_at(ids, i)->whole);
    buffer_printf(out, "\n");
}

static void write_fault(struct buffer *out, const struct value *fault)
{
    buffer_printf(out, "at %.6f s, %s\n", to_seconds(value_whole(fault, "at_us")),
                  value_text(fault, "description"));
    if (value_find(fault, "started")) {
        write_ids(out, "started", value_find(fault, "started"),
                  "nobody: they are running already, or are not in the field now");
        return;
    }
    const struct value *down = value_find(fault, "down");
    if (down->count > 0)
        write_ids(out, "down", down, "");
    if (down->count == 0 || value_find(fault, "died")->count > 0)
        write_ids(out, "died", value_find(fault, "died"), "nobody who was still alive");
    buffer_printf(out, "lost  copies: %lld; readings no longer recoverable: %lld\n",
                  (long long)value_whole(fault, "copies_lost"),
                  (long long)value_whole(fault, "items_lost"));
}

static struct value *read_ids(struct database *database, const char *sql,
                              const struct value *parameters)
{
    const struct value *rows = database_query(database, sql, parameters);
    struct value *ids = value_new(database->pool, VALUE_LIST);
    for (size_t i = 0; i < rows->count; i++)
        value_append(database->pool, ids, value_find(value_at(rows, i), "id"));
    return ids;
}

static bool print_fault(struct invocation *invocation, struct database *database, int64_t run_id,
                        int64_t fault_id, struct error *error)
{
    struct pool *pool = invocation->pool;
    const struct value *summary = summary_read(database, run_id, error);
    if (!summary)
        return false;
    struct value *fault = value_at(value_find(summary, "faults"), (size_t)fault_id - 1);
    struct value *parameters = run_parameters(pool, run_id);
    value_set(pool, parameters, "fault", value_new_whole(pool, fault_id));
    if (value_is(fault, "cause", "revive")) {
        value_set(pool, fault, "started",
                  read_ids(database,
                           "SELECT node AS id FROM outages WHERE run_id = :run AND up_us ="
                           " (SELECT at_us FROM faults WHERE run_id = :run AND id = :fault)",
                           parameters));
    } else {
        value_set(pool, fault, "died",
                  read_ids(database,
                           "SELECT id FROM nodes WHERE run_id = :run AND fault_id = :fault",
                           parameters));
        value_set(
            pool, fault, "down",
            read_ids(database,
                     "SELECT node AS id FROM outages WHERE run_id = :run AND fault_id = :fault",
                     parameters));
    }

    if (flag_given(invocation, "json"))
        print_json(invocation, fault);
    else
        write_fault(&invocation->out, printable_value(pool, fault));
    return database_ok(database, error);
}

static void print_clock(struct invocation *invocation, bool paused, time_us now)
{
    struct pool *pool = invocation->pool;
    struct value *clock = value_new(pool, VALUE_MAP);
    value_set(pool, clock, "paused", value_new_flag(pool, paused));
    value_set(pool, clock, "now_us", value_new_whole(pool, now));
    if (flag_given(invocation, "json"))
        print_json(invocation, clock);
    else
        buffer_printf(&invocation->out, "%s at %.6f s\n", paused ? "paused" : "resumed",
                      to_seconds(now));
}

static bool steer(struct invocation *invocation, const char *kind, struct value *what,
                  struct error *error)
{
    struct pool *pool = invocation->pool;
    struct value *request = value_new(pool, VALUE_MAP);
    value_set(pool, request, kind, what);

    struct database *database =
        results_open(pool, invocation->operands[0], RESULTS_READ_AS_IS, error);
    int64_t run_id;
    const struct value *answer = database && run_id_from_flags(invocation, database, &run_id, error)
                                     ? ask_run(database, run_id, request, error)
                                     : NULL;
    bool done = answer;
    if (answer && what->kind == VALUE_MAP) {
        database_close(database); /* the summary needs the present format, as of now */
        database = results_open(pool, invocation->operands[0], RESULTS_READ, error);
        done = database && print_fault(invocation, database, run_id,
                                       strtoll(value_text(answer, "fault_id"), NULL, 10), error);
    } else if (answer) {
        print_clock(invocation, value_is(what, "", "pause"),
                    strtoll(value_text(answer, "now_us"), NULL, 10));
    }
    database_close(database);
    return done;
}

static struct value *list_nodes(const struct invocation *invocation, const char *verb)
{
    struct pool *pool = invocation->pool;
    struct value *fault = value_new(pool, VALUE_MAP);
    struct value *nodes = value_set(pool, fault, verb, value_new(pool, VALUE_LIST));
    for (size_t i = 1; i < invocation->operand_count; i++)
        value_append(pool, nodes, value_new_text(pool, invocation->operands[i]));
    return fault;
}

static bool strike(struct invocation *invocation, struct value *fault, struct error *error)
{
    struct pool *pool = invocation->pool;
    if (flag_given(invocation, "down-for"))
        value_set(pool, fault, "down_for", value_new_text(pool, flag_text(invocation, "down-for")));
    return steer(invocation, "fault", fault, error);
}

static bool kill_nodes(struct invocation *invocation, struct error *error)
{
    return strike(invocation, list_nodes(invocation, "kill"), error);
}

static bool revive_nodes(struct invocation *invocation, struct error *error)
{
    return steer(invocation, "fault", list_nodes(invocation, "revive"), error);
}

static bool drop_bomb(struct invocation *invocation, struct error *error)
{
    struct pool *pool = invocation->pool;
    const char *at = flag_text(invocation, "at");
    const char *comma = at ? strchr(at, ',') : NULL;
    double x;
    double y;
    if (!comma || !parse_number(pool_copy(pool, at, (size_t)(comma - at)), &x) ||
        !parse_number(comma + 1 + strspn(comma + 1, " "), &y))
        return refuse(error, "a bomb needs its centre in metres, such as --at 45,35");
    if (flag_given(invocation, "side") == flag_given(invocation, "radius"))
        return refuse(error, "a bomb needs one of --side and --radius");
    const char *measure = flag_given(invocation, "side") ? "side" : "radius";

    struct value *fault = value_new(pool, VALUE_MAP);
    struct value *bomb = value_set(pool, fault, "bomb", value_new(pool, VALUE_MAP));
    value_set(pool, bomb, "x", value_new_number(pool, x));
    value_set(pool, bomb, "y", value_new_number(pool, y));
    value_set(pool, bomb, measure, value_new_text(pool, flag_text(invocation, measure)));
    return strike(invocation, fault, error);
}

static bool pause_run(struct invocation *invocation, struct error *error)
{
    return steer(invocation, "clock", value_new_text(invocation->pool, "pause"), error);
}

static bool resume_run(struct invocation *invocation, struct error *error)
{
    return steer(invocation, "clock", value_new_text(invocation->pool, "resume"), error);
}

static const struct flag flags[] = {JSON_FLAG, {0}};

#define DOWN_FOR_FLAG                                                                              \
    {                                                                                              \
        "down-for", "TIME", "Only cut the power: the nodes start again after this long."           \
    }

static const struct flag kill_flags[] = {DOWN_FOR_FLAG, JSON_FLAG, {0}};

static const struct flag bomb_flags[] = {
    {"at", "X,Y", "Centre the region at this position, in metres."},
    {"side", "S", "Destroy a square with this side in metres, its edges included."},
    {"radius", "R", "Destroy a disk with this radius in metres, instead of a square."},
    DOWN_FOR_FLAG,
    JSON_FLAG,
    {0},
};

const struct command kill_command = {
    .name = "kill",
    .operands = "DB NODE...",
    .min_operands = 2,
    .max_operands = SIZE_MAX,
    .summary = "Kill nodes, by id or label, during a run.",
    .flags = kill_flags,
    .run = kill_nodes,
};

const struct command revive_command = {
    .name = "revive",
    .operands = "DB NODE...",
    .min_operands = 2,
    .max_operands = SIZE_MAX,
    .summary = "Start again nodes that are down or dead, during a run.",
    .details =
        "Each is a new process, which remembers only what is in its flash. An empty battery is\n"
        "replaced.",
    .flags = flags,
    .run = revive_nodes,
};

const struct command bomb_command = {
    .name = "bomb",
    .operands = "DB",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Kill every node in a region at the same instant, during a run.",
    .flags = bomb_flags,
    .run = drop_bomb,
};

const struct command pause_command = {
    .name = "pause",
    .operands = "DB",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Pause a run by stopping its simulated clock.",
    .details = "Its database is then up to date, and `kill`, `bomb` and `revive` still work.",
    .flags = flags,
    .run = pause_run,
};

const struct command resume_command = {
    .name = "resume",
    .operands = "DB",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Resume a paused run.",
    .flags = flags,
    .run = resume_run,
};
