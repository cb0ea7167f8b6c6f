#include "lib/results/recovery/availability.h"

#include "lib/base/sort.h"

enum change { STORED, ENDED, NODE_DOWN, NODE_UP };

struct holding_change {
    struct moment moment;
    size_t holding;
    enum change change;
};

struct step_change {
    int64_t step, change;
};

struct availability {
    const struct history *history;
    struct buffer changes, flags; /* arrays that each group uses again */
    struct map steps;             /* struct step_change, by the number of a sample */

    double unavailable_us; /* summed over the readings */
    int64_t repairs_done, repairs_by_copy, repairs_open;
    double repair_s, longest_repair_s;
};

/* One group, as its changes are applied in order. */
struct group_state {
    const struct group *group;
    bool *held, *running; /* by holding; the second is also held */
    size_t held_count, running_count;
    size_t sound_running; /* not counting what a mule or a sink has collected */
    int64_t unavailable;
    size_t repair_target; /* 0 while no repair is under way */
    time_us repair_began_at;
};

struct availability *availability_open(const struct history *history)
{
    struct pool *pool = history->pool;
    struct availability *self = NEW(pool, struct availability);
    *self = (struct availability){
        .history = history, .changes.pool = pool, .flags.pool = pool, .steps.pool = pool};
    return self;
}

static void add_change(struct availability *self, struct moment moment, size_t holding,
                       enum change change)
{
    if (moment.at != TIME_NEVER)
        buffer_append(&self->changes, &(struct holding_change){moment, holding, change},
                      sizeof(struct holding_change));
}

static void list_changes(struct availability *self, const struct holding *holding, size_t index)
{
    const struct run_node *node = &self->history->nodes[holding->node];
    add_change(self, holding->from, index, STORED);
    for (size_t i = next_outage(node, holding->from);
         i < node->outage_count && is_earlier(node->outages[i].from, holding->until); i++) {
        if (is_earlier(holding->from, node->outages[i].from))
            add_change(self, node->outages[i].from, index, NODE_DOWN);
        if (is_earlier(node->outages[i].until, holding->until))
            add_change(self, node->outages[i].until, index, NODE_UP);
    }
    add_change(self, holding->until, index, ENDED);
}

static int in_order(const void *a, const void *b)
{
    struct moment first = ((const struct holding_change *)a)->moment;
    struct moment second = ((const struct holding_change *)b)->moment;
    return is_earlier(second, first) - is_earlier(first, second);
}

static void apply(struct group_state *state, const struct holding_change *change)
{
    size_t i = change->holding;
    bool held = change->change != ENDED;
    bool running = change->change == STORED || change->change == NODE_UP;
    state->held_count += (size_t)(held - state->held[i]);
    state->running_count += (size_t)(running - state->running[i]);
    if (state->group->holdings[i].sound && !state->group->holdings[i].collected)
        state->sound_running += (size_t)(running - state->running[i]);
    state->held[i] = held;
    state->running[i] = running;
}

static void follow_repair(struct availability *self, struct group_state *state,
                          const struct holding_change *change, size_t sound_before)
{
    if (state->repair_target == 0 && is_of_fault(change->moment) &&
        state->sound_running < sound_before) {
        state->repair_target = sound_before;
        state->repair_began_at = change->moment.at;
    } else if (state->repair_target > 0 && state->sound_running >= state->repair_target) {
        double seconds = to_seconds(change->moment.at - state->repair_began_at);
        self->repairs_done++;
        self->repairs_by_copy += change->change == STORED;
        self->repair_s += seconds;
        self->longest_repair_s = fmax(self->longest_repair_s, seconds);
        state->repair_target = 0;
    }
}

/* The first sample that shows what happens at this moment. */
static int64_t step_of(const struct history *history, struct moment moment)
{
    return (moment.at + history->sample_period - is_of_fault(moment)) / history->sample_period;
}

static int64_t count_unavailable(const struct group_state *state)
{
    if (state->held_count == state->running_count)
        return 0;
    const struct group *group = state->group;
    bool *recoverable = state->running + group->holding_count;
    bool *available = recoverable + group->reading_count;
    group_recover(group, state->held, recoverable);
    group_recover(group, state->running, available);
    int64_t count = 0;
    for (size_t i = 0; i < group->reading_count; i++)
        count += recoverable[i] && !available[i];
    return count;
}

static void note_sample(struct availability *self, struct group_state *state, int64_t step)
{
    int64_t unavailable = count_unavailable(state);
    if (unavailable == state->unavailable)
        return;
    struct step_change *entry = map_get(&self->steps, (uint64_t)step);
    if (!entry) {
        entry = NEW(self->steps.pool, struct step_change);
        entry->step = step;
        map_put(&self->steps, (uint64_t)step, entry);
    }
    entry->change += unavailable - state->unavailable;
    state->unavailable = unavailable;
}

/* Adds the time from one change to the next. A generation of codewords takes too long to judge
 * after every change. It is judged at instants whose period is out of step with any round number.
 */
static void add_time(struct availability *self, const struct group_state *state, time_us from,
                     time_us until)
{
    const double golden_ratio = 1.6180339887;
    double span = (double)(MIN(until, self->history->now) - from);
    if (state->group->decoder && span > 0) {
        double period = (double)self->history->sample_period / golden_ratio;
        span = period * (floor(((double)from + span) / period) - floor((double)from / period));
    }
    if (span > 0)
        self->unavailable_us += span * (double)count_unavailable(state);
}

static bool is_affected(const struct history *history, const struct group *group)
{
    for (size_t i = 0; i < group->holding_count; i++)
        if (group->holdings[i].fault_id || history->nodes[group->holdings[i].node].outage_count > 0)
            return true;
    return false;
}

void availability_add(struct availability *self, const struct group *group, bool survives)
{
    if (!is_affected(self->history, group))
        return;
    self->changes.size = self->flags.size = 0;
    for (size_t i = 0; i < group->holding_count; i++)
        if (is_earlier(group->holdings[i].from, group->holdings[i].until))
            list_changes(self, &group->holdings[i], i);
    struct holding_change *changes = (void *)self->changes.data;
    size_t count = self->changes.size / sizeof *changes;
    if (count == 0)
        return;
    stable_sort(changes, count, sizeof *changes, in_order);

    size_t flags = 2 * (group->holding_count + group->reading_count);
    bool *held = memset(buffer_extend(&self->flags, flags), 0, flags);
    struct group_state state = {group, held, held + group->holding_count};
    for (size_t i = 0; i < count; i++) {
        size_t sound_before = state.sound_running;
        apply(&state, &changes[i]);
        follow_repair(self, &state, &changes[i], sound_before);
        add_time(self, &state, changes[i].moment.at,
                 i + 1 < count ? changes[i + 1].moment.at : TIME_NEVER);
        int64_t step = step_of(self->history, changes[i].moment);
        if (i + 1 == count || step_of(self->history, changes[i + 1].moment) > step)
            note_sample(self, &state, step);
    }
    self->repairs_open += survives && state.repair_target > 0;
}

static void write_metric(const struct availability *self, const char *name, double value)
{
    DATABASE_RUN(self->history->database, "INSERT INTO found_metrics (name, value) VALUES (?, ?)",
                 SQL_TEXT(name), SQL_NUMBER(value));
}

static void write_availability(const struct availability *self)
{
    DATABASE_RUN(
        self->history->database,
        "INSERT INTO found_metrics (name, value)"
        " SELECT 'items.availability', max(recoverable - ?1, 0) / (recoverable + destroyed)"
        " FROM (SELECT total(coalesce(lost_us, ?2) - stored_us)"
        "  - (SELECT total(back_us - lost_us) FROM found_gaps) AS recoverable,"
        "  total(iif(fault_id IS NULL, 0, ?2 - lost_us)) AS destroyed FROM found_fates)",
        SQL_NUMBER(self->unavailable_us), SQL_WHOLE(self->history->now));
}

void availability_close(struct availability *self)
{
    size_t cursor = 0;
    for (const struct step_change *entry; (entry = map_next(&self->steps, &cursor));)
        DATABASE_RUN(self->history->database,
                     "INSERT INTO found_unavailable (step, change) VALUES (?, ?)",
                     SQL_WHOLE(entry->step), SQL_WHOLE(entry->change));
    write_availability(self);
    if (self->repairs_open > 0)
        write_metric(self, "repairs.open", (double)self->repairs_open);
    if (self->repairs_done == 0)
        return;
    write_metric(self, "repairs.done", (double)self->repairs_done);
    write_metric(self, "repairs.by_copy", (double)self->repairs_by_copy);
    write_metric(self, "repairs.mean_s", self->repair_s / (double)self->repairs_done);
    write_metric(self, "repairs.longest_s", self->longest_repair_s);
}
