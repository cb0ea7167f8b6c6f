#include "lib/results/recovery/fates.h"

#include "lib/base/sort.h"
#include "lib/results/recovery/availability.h"
#include "lib/results/recovery/requests.h"

struct fate {
    struct moment stored;       /* when it was first recoverable, or MOMENT_NEVER */
    const struct holding *last; /* the holding with whose end, if any, it is lost; or NULL */
};

/* A holding begins or ends. */
struct holding_event {
    struct moment moment;
    size_t holding;
    bool begins;
};

struct fate_finder {
    struct history history;
    const struct parts *parts;
    struct request_scores *requests;
    struct availability *availability;
    struct buffer events, usable, reachable, fates; /* arrays that each group uses again */
};

static void *zeroed(struct buffer *array, size_t count, size_t element_size)
{
    array->size = 0;
    return memset(buffer_extend(array, (count + 1) * element_size), 0, (count + 1) * element_size);
}

static int in_order(const void *a, const void *b)
{
    const struct holding_event *first = a;
    const struct holding_event *second = b;
    if (is_earlier(first->moment, second->moment) || is_earlier(second->moment, first->moment))
        return is_earlier(first->moment, second->moment) ? -1 : 1;
    if (first->begins != second->begins)
        return first->begins ? -1 : 1;
    return (first->holding > second->holding) - (first->holding < second->holding);
}

static size_t list_events(struct fate_finder *finder, const struct group *group,
                          struct holding_event **list)
{
    struct holding_event *events =
        zeroed(&finder->events, 2 * group->holding_count, sizeof *events);
    size_t count = 0;
    for (size_t i = 0; i < group->holding_count; i++) {
        const struct holding *holding = &group->holdings[i];
        if (!is_earlier(holding->from, holding->until))
            continue;
        events[count++] = (struct holding_event){holding->from, i, true};
        if (holding->until.at != TIME_NEVER)
            events[count++] = (struct holding_event){holding->until, i, false};
    }
    stable_sort(events, count, sizeof *events, in_order);
    *list = events;
    return count;
}

/* A reading can be lost for a while, as when its only copy is on the air between two memories. */
static void record_gap(const struct fate_finder *finder, const struct holding *lost_with,
                       struct moment back)
{
    DATABASE_RUN(finder->history.database,
                 "INSERT INTO found_gaps (lost_us, fault_id, back_us, back_by_fault)"
                 " VALUES (?, ?, ?, ?)",
                 SQL_WHOLE(lost_with->until.at),
                 SQL_WHOLE_IF(lost_with->fault_id, lost_with->fault_id), SQL_WHOLE(back.at),
                 SQL_WHOLE(is_of_fault(back)));
}

/* Asks the rule after each moment at which a holding begins or ends. */
static struct fate follow_reading(struct fate_finder *finder, const struct group *group)
{
    struct holding_event *events;
    size_t count = list_events(finder, group, &events);
    bool *usable = zeroed(&finder->usable, group->holding_count, sizeof *usable);
    struct fate fate = {MOMENT_NEVER, NULL};
    bool was_recoverable = false;
    for (size_t i = 0; i < count; i++) {
        usable[events[i].holding] = events[i].begins;
        if (i + 1 < count && !is_earlier(events[i].moment, events[i + 1].moment))
            continue;
        bool recoverable = group_recover(group, usable, NULL);
        struct moment now = events[i].moment;
        if (recoverable && fate.last)
            record_gap(finder, fate.last, now);
        if (recoverable)
            fate = (struct fate){earlier_of(fate.stored, now), NULL};
        else if (was_recoverable)
            fate.last = &group->holdings[events[i].holding];
        was_recoverable = recoverable;

        /* A wrong fragment that arrives can undo a reading too. */
        if (fate.last == &group->holdings[events[i].holding] && events[i].begins) {
            struct holding *culprit = pool_copy(finder->history.pool, fate.last, sizeof *culprit);
            *culprit = (struct holding){.until = culprit->from, .cause = "corrupt"};
            fate.last = culprit;
        }
    }
    return fate;
}

static int last_to_end_first(const void *a, const void *b)
{
    return in_order(b, a);
}

/* A reading that never had a plain copy counts as stored once the codewords so far determine it,
 * unless one that is needed for that has gone by then. `readings` gives each place's index plus 1.
 */
static void date_coded_readings(struct fate_finder *finder, const struct group *group,
                                const size_t *readings, struct fate *fates)
{
    struct holding_event *events;
    size_t count = list_events(finder, group, &events);
    linear_decoder_reset(group->decoder);
    for (size_t i = 0; i < count && linear_decoder_decoded(group->decoder) < group->reading_count;
         i++) {
        if (events[i].begins)
            group_decode(group, &group->holdings[events[i].holding]);
        size_t place;
        for (struct bytes nothing; linear_decoder_next(group->decoder, &place, &nothing);) {
            struct fate *fate = readings[place] ? &fates[readings[place] - 1] : NULL;
            if (fate && fate->last && is_earlier(events[i].moment, fate->last->until))
                fate->stored = earlier_of(fate->stored, events[i].moment);
        }
    }
}

/* Whatever is stored later is a combination of what is held, or on the air, now. So the codewords
 * that outlast a moment span all that can be known at it. When they are added from the last to be
 * lost, a reading's fate is that of the one that first determines it. */
static void follow_generation(struct fate_finder *finder, const struct group *group,
                              struct fate *fates)
{
    struct holding_event *ends = zeroed(&finder->events, group->holding_count, sizeof *ends);
    size_t *readings = NEW_ARRAY(finder->history.pool, size_t, group->code.readings);
    for (size_t i = 0; i < group->reading_count; i++) {
        fates[i] = (struct fate){MOMENT_NEVER, NULL};
        readings[group->readings[i].place] = group->readings[i].spoilt ? 0 : i + 1;
    }
    for (size_t i = 0; i < group->holding_count; i++) {
        const struct holding *holding = &group->holdings[i];
        ends[i] = (struct holding_event){holding->until, i, false};
        if (holding->fragment != WHOLE_COPY || !holding->sound)
            continue;

        /* A spoilt reading lasts as long as its plain copies. The others are judged again below. */
        struct fate *fate = &fates[holding->reading];
        fate->stored = earlier_of(fate->stored, holding->from);
        if (!fate->last || is_earlier(fate->last->until, holding->until))
            fate->last = holding;
    }
    stable_sort(ends, group->holding_count, sizeof *ends, last_to_end_first);

    linear_decoder_reset(group->decoder);
    for (size_t i = 0; i < group->holding_count; i++) {
        const struct holding *holding = &group->holdings[ends[i].holding];
        if (linear_decoder_decoded(group->decoder) < group->reading_count)
            group_decode(group, holding);
        size_t place;
        for (struct bytes nothing; linear_decoder_next(group->decoder, &place, &nothing);)
            if (readings[place])
                fates[readings[place] - 1].last = holding;
    }
    bool lacks_plain_copy = false;
    for (size_t i = 0; i < group->reading_count; i++)
        lacks_plain_copy |= fates[i].stored.at == TIME_NEVER;
    if (lacks_plain_copy)
        date_coded_readings(finder, group, readings, fates);
    pool_free(readings);
}

/* At the end, from the largest part of the field. A mule can drive there. */
static const bool *find_reachable(struct fate_finder *finder, const struct group *group)
{
    const struct history *history = &finder->history;
    bool *usable = zeroed(&finder->usable, group->holding_count, sizeof *usable);
    for (size_t i = 0; i < group->holding_count; i++) {
        const struct holding *holding = &group->holdings[i];
        usable[i] = holding->until.at == TIME_NEVER &&
                    parts_at(finder->parts, holding->node, history->now) == 1 &&
                    !is_down_at(&history->nodes[holding->node], moment_after(history->now));
    }
    bool *reachable = zeroed(&finder->reachable, group->reading_count, sizeof *reachable);
    group_recover(group, usable, reachable);
    return reachable;
}

static void record_wrong_copies(const struct fate_finder *finder, const struct group *group)
{
    for (size_t i = 0; i < group->holding_count; i++) {
        const struct holding *holding = &group->holdings[i];
        bool is_codeword = holding->fragment == CODEWORD;
        if (!holding->sound)
            DATABASE_RUN(finder->history.database,
                         "INSERT INTO found_wrong_copies (item_id, id, since_us) VALUES (?, ?, ?)",
                         SQL_WHOLE_IF(!is_codeword, group->readings[holding->reading].id),
                         SQL_WHOLE(holding->row), SQL_WHOLE(holding->from.at));
    }
}

static void judge_group(void *context, const struct group *group)
{
    struct fate_finder *finder = context;
    struct fate *fates = zeroed(&finder->fates, group->reading_count, sizeof *fates);
    if (group->decoder)
        follow_generation(finder, group, fates);
    else
        fates[0] = follow_reading(finder, group);

    const bool *reachable = find_reachable(finder, group);
    bool survives = false;
    for (size_t i = 0; i < group->reading_count; i++) {
        bool stored = fates[i].stored.at != TIME_NEVER;
        bool lost = stored && fates[i].last && fates[i].last->until.at != TIME_NEVER;
        survives |= stored && !lost;
        const struct holding *last = lost ? fates[i].last : NULL;
        DATABASE_RUN(finder->history.database,
                     "INSERT INTO found_fates (item_id, created_us, stored_us, lost_us, cause,"
                     " fault_id, reachable, had_copies, stored_by_fault)"
                     " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                     SQL_WHOLE(group->readings[i].id), SQL_WHOLE(group->readings[i].created_at),
                     SQL_WHOLE_IF(stored, fates[i].stored.at),
                     SQL_WHOLE_IF(last, last ? last->until.at : 0),
                     SQL_TEXT(last ? last->cause : NULL),
                     SQL_WHOLE_IF(last && last->fault_id, last ? last->fault_id : 0),
                     SQL_WHOLE(stored && !last && reachable[i]),
                     SQL_WHOLE(group->holding_count > 0), SQL_WHOLE(is_of_fault(fates[i].stored)));
    }
    record_wrong_copies(finder, group);
    availability_add(finder->availability, group, survives);
    request_scores_add(finder->requests, group);
}

void fates_find(struct database *database, int64_t run_id)
{
    struct pool *pool = pool_create();
    struct fate_finder finder = {
        .events.pool = pool, .usable.pool = pool, .reachable.pool = pool, .fates.pool = pool};
    if (history_open(&finder.history, database, pool, run_id)) {
        finder.parts = parts_read(&finder.history);
        finder.requests = request_scores_open(&finder.history, finder.parts);
        finder.availability = availability_open(&finder.history);
        history_walk(&finder.history, judge_group, &finder);
        availability_close(finder.availability);
        request_scores_close(finder.requests);
    }
    pool_destroy(pool);
}
