#include "tests/support/audit.h"

#include "tests/support/rows.h"
#include <math.h>

static const char **cases;
static size_t case_count;

static bool was_met(const char *name)
{
    for (size_t i = 0; i < case_count; i++)
        if (strcmp(cases[i], name) == 0)
            return true;
    return false;
}

void note_case(bool is_met, const char *name)
{
    if (is_met && !was_met(name)) {
        APPEND(test_pool, cases, case_count, name);
    }
}

void expect_cases(const char *const names[])
{
    for (size_t i = 0; !is_single_seed() && names[i]; i++)
        expect(was_met(names[i]), "no scenario had the case \"%s\"", names[i]);
}

struct fate {
    moment stored, lost;
    int returns;
};

static void visit(const struct hindsight *run, const struct past_reading *reading, moment when,
                  struct fate *fate)
{
    if (when == MOMENT_NEVER)
        return;
    bool before = GIVES(run, reading, when - 1, .with_air = true);
    bool after = GIVES(run, reading, when, .with_air = true);
    if (after && !before) {
        fate->returns += fate->stored != MOMENT_NEVER && fate->stored != when;
        fate->stored = MIN(fate->stored, when);
    }
    if (before && !after)
        fate->lost = MAX(fate->lost, when);
}

static void visit_all(const struct hindsight *run, const struct past_reading *reading,
                      const struct holdings *holdings, struct fate *fate)
{
    for (size_t i = 0; i < holdings->count; i++) {
        visit(run, reading, holdings->at[i].from, fate);
        visit(run, reading, holdings->at[i].until, fate);
    }
}

/* Looks at both sides of every moment at which anything of the reading changed. The plain copies
 * of its generation's other readings help to decode it. */
static struct fate fate_of(const struct hindsight *run, const struct past_reading *reading)
{
    struct fate fate = {MOMENT_NEVER, -1};
    const struct past_generation *generation = reading->generation;
    visit_all(run, reading, generation ? &generation->codewords : &reading->copies, &fate);
    for (size_t i = 0; generation && i < generation->reading_count; i++)
        visit_all(run, reading, &generation->readings[i]->copies, &fate);
    if (fate.lost < 0 || GIVES(run, reading, run->end))
        fate.lost = MOMENT_NEVER;
    return fate;
}

static bool has_end(const struct holdings *holdings, moment when, const char *cause)
{
    for (size_t i = 0; i < holdings->count; i++)
        if (holdings->at[i].until == when && strcmp(holdings->at[i].cause, cause) == 0)
            return true;
    return false;
}

/* A reading is lost when something of it ends, or when something wrong is stored. */
static bool is_cause(const struct past_reading *reading, moment when, const char *cause)
{
    const struct holdings *copies = &reading->copies;
    for (size_t i = 0; i < copies->count; i++)
        if (copies->at[i].from == when && !copies->at[i].is_right && strcmp(cause, "corrupt") == 0)
            return true;
    const struct past_generation *generation = reading->generation;
    for (size_t i = 0; generation && i < generation->reading_count; i++)
        if (has_end(&generation->readings[i]->copies, when, cause))
            return true;
    return has_end(generation ? &generation->codewords : copies, when, cause);
}

static const char *time_text(moment when)
{
    return when == MOMENT_NEVER ? "" : text("%lld", (long long)MOMENT_US(when));
}

static const char *form_of(const struct past_reading *reading)
{
    return reading->generation ? "codewords" : reading->needed > 1 ? "fragments" : "copies";
}

static void check_fate(const struct past_reading *reading, struct fate fate, struct rows *row)
{
    bool by_fault = fate.lost != MOMENT_NEVER && MOMENT_STEP(fate.lost) < AFTER_FAULTS;
    expect_text(text("%s: stored %s, lost %s, fault %s", words(row, 0), words(row, 1),
                     words(row, 2), words(row, 3)),
                text("%lld: stored %s, lost %s, fault %s", (long long)reading->id,
                     time_text(fate.stored), time_text(fate.lost),
                     by_fault ? text("%d", (int)MOMENT_STEP(fate.lost)) : ""));
    const char *cause = words(row, 4);
    expect(fate.lost == MOMENT_NEVER ? !*cause : is_cause(reading, fate.lost, cause),
           "%lld has the cause \"%s\"", (long long)reading->id, cause);
    note_case(*cause, text("%s: %s", form_of(reading), cause));
    note_case(reading->was_coded_wrong, "damaged before it was coded");
    note_case(fate.returns > 0, text("%s: came back", form_of(reading)));
}

/* Of parts that are equally large, the one with the lowest id. */
static node_set largest_part(const struct hindsight *run, int *count)
{
    node_set rest = hindsight_running(run, run->end) & ~run->mules, largest = 0;
    for (*count = 0; rest; ++*count) {
        node_set part = hindsight_part(run, __builtin_ctzll(rest), run->end);
        if (__builtin_popcountll(part) > __builtin_popcountll(largest))
            largest = part;
        rest &= ~part;
    }
    return largest;
}

static void check_series(const struct hindsight *run, const struct fate *fates)
{
    size_t samples = 0;
    EACH_ROW (row, run->database,
              "SELECT at_us, max(iif(name = 'items.sensed', value, NULL)), "
              "max(iif(name = 'items.recoverable', value, NULL)), "
              "max(iif(name = 'items.dropped', value, NULL)), "
              "total(iif(name = 'items.unavailable', value, NULL)) FROM series GROUP BY at_us") {
        time_us at_us = whole(row, 0);
        moment when = at_us == run->end_us ? run->end : MOMENT(at_us, AFTER_FAULTS);
        int sensed = 0, recoverable = 0, dropped = 0, unavailable = 0;
        node_set down = nodes_in_spells(&run->outages, when);
        for (size_t i = 0; i < run->reading_count; i++) {
            const struct past_reading *reading = &run->readings[i];
            sensed += MOMENT(reading->created_us, AFTER_STORES) <= when;
            dropped += MOMENT(reading->created_us, AFTER_STORES) <= when &&
                       fates[i].stored == MOMENT_NEVER;
            recoverable += GIVES(run, reading, when, .with_air = true);
            unavailable += GIVES(run, reading, when) && !GIVES(run, reading, when, down);
        }
        expect(whole(row, 1) == sensed && whole(row, 2) == recoverable && whole(row, 3) == dropped,
               "at %lld us the series say %s, %s, %s and not %d, %d, %d", (long long)at_us,
               words(row, 1), words(row, 2), words(row, 3), sensed, recoverable, dropped);
        expect(whole(row, 4) == unavailable, "at %lld us, %s are unavailable and not %d",
               (long long)at_us, words(row, 4), unavailable);
        note_case(unavailable > 0, "unavailable");
        samples++;
    }
    expect(samples > 1);
}

static void check_codewords(const struct hindsight *run)
{
    int damaged = 0;
    for (size_t i = 0; i < run->generation_count; i++) {
        const struct holdings *codewords = &run->generations[i]->codewords;
        for (size_t j = 0; j < codewords->count; j++) {
            const struct holding *codeword = &codewords->at[j];
            damaged += !codeword->is_right || strcmp(codeword->cause, "corrupt") == 0;
            note_case(!codeword->is_right && strcmp(codeword->cause, "mixed") == 0,
                      "damage was mixed in");
        }
    }
    expect_equal(sql_number(run->database, "SELECT count(damaged_us) FROM codewords"), damaged);
}

void expect_true_fates(const struct hindsight *run)
{
    int parts, recoverable = 0, reachable = 0, lost = 0;
    node_set largest = largest_part(run, &parts);
    struct fate *fates = NEW_ARRAY(test_pool, struct fate, run->reading_count);
    size_t count = 0;
    EACH_ROW (
        row, run->database,
        "SELECT item_id, stored_us, lost_us, fault_id, cause, reachable FROM fates ORDER BY 1") {
        expect(count < run->reading_count);
        const struct past_reading *reading = &run->readings[count];
        struct fate fate = fates[count++] = fate_of(run, reading);
        check_fate(reading, fate, row);
        bool is_recoverable = GIVES(run, reading, run->end);
        bool is_reachable =
            is_recoverable && GIVES(run, reading, run->end, .without = ~(largest | run->mules));
        expect(whole(row, 5) == is_reachable, "%lld", (long long)reading->id);
        note_case(is_recoverable && !is_reachable, text("%s: cut off", form_of(reading)));
        note_case(is_reachable && !GIVES(run, reading, run->end, .without = ~largest), "on a mule");
        recoverable += is_recoverable;
        reachable += is_reachable;
        lost += fate.lost != MOMENT_NEVER;
    }
    expect_equal(count, run->reading_count);
    expect_equal(metric(run->database, "items.recoverable"), recoverable);
    expect_equal(metric(run->database, "items.reachable"), reachable);
    expect_equal(metric(run->database, "items.lost"), lost);
    expect_equal(metric(run->database, "items.dropped"), count - recoverable - lost);
    expect_equal(metric(run->database, "field.parts"), parts);
    expect_equal(metric(run->database, "field.largest_part"), __builtin_popcountll(largest));
    expect_no_rows(run->database, "SELECT * FROM faults AS f WHERE items_lost IS NOT "
                                  "(SELECT count(*) FROM fates WHERE fault_id = f.id)");
    check_series(run, fates);
    check_codewords(run);
}

/* From the columns of `requests` that follow `kind`. */
static bool passes_filter(const struct hindsight *run, const struct past_reading *reading,
                          struct rows *request)
{
    double dx = fabs(run->x[reading->source] - real(request, 13));
    double dy = fabs(run->y[reading->source] - real(request, 14));
    return (is_null(request, 11) ||
            (real(request, 11) <= reading->value && reading->value <= real(request, 12))) &&
           (is_null(request, 15) || fmax(dx, dy) <= real(request, 15) / 2) &&
           (is_null(request, 16) || hypot(dx, dy) <= real(request, 16));
}

static void check_request(const struct hindsight *run, struct rows *request)
{
    int collector = whole(request, 1);
    moment when = MOMENT(whole(request, 2), AFTER_NODES);
    bool is_dead = run->died[collector] <= when, is_mule = run->mules & ONLY_NODE(collector);
    node_set running = hindsight_running(run, when);
    bool is_off = !(running & ONLY_NODE(collector));
    node_set in_reach = is_off ? 0 : is_mule ? running : hindsight_part(run, collector, when);
    struct lookup network = {when, .without = ~running,
                             .without_collected =
                                 whole(request, 10) ? ~ONLY_NODE(collector) : EVERY_NODE};
    const char *arrivals = text(",%s,", words(request, 7)), *app = words(request, 3);
    int available = 0, found = 0, reachable = 0, reached = 0;
    for (size_t i = 0; i < run->reading_count; i++) {
        const struct past_reading *reading = &run->readings[i];
        if ((*app && strcmp(app, reading->app) != 0) ||
            (!is_null(request, 4) && whole(request, 4) != reading->key) ||
            reading->created_us < whole(request, 5) || reading->created_us >= whole(request, 6) ||
            !passes_filter(run, reading, request) || !hindsight_gives(run, reading, network))
            continue;
        bool arrived =
            is_null(request, 8) && strstr(arrivals, text(",%lld,", (long long)reading->id));
        bool is_reachable = GIVES(run, reading, when, ~in_reach, network.without_collected);
        available++;
        found += arrived;
        reachable += is_reachable;
        reached += is_reachable && arrived;
    }
    expect_text(
        text("%s: %s", words(request, 0), words(request, 9)),
        text("%s: %d of %d, %d of %d", words(request, 0), found, available, reached, reachable));
    expect(is_dead == (strcmp(words(request, 8), "collector was dead") == 0), "%s",
           words(request, 0));
    expect((is_off && !is_dead) == (strcmp(words(request, 8), "collector was down") == 0), "%s",
           words(request, 0));
    note_case(found > 0 && !is_null(request, 11), "selected by value");
    note_case(found > 0 && !is_null(request, 13), "selected by region");
    note_case(!is_null(request, 8), words(request, 8));
    note_case(reached > 0 && reachable < available, "a request in a part");
    note_case(found > 0 && found < available, "a request that missed some");
}

void expect_true_requests(const struct hindsight *run)
{
    EACH_ROW (
        request, run->database,
        "SELECT q.id, q.collector, q.at_us, q.app, q.key, since_us, until_us, "
        "(SELECT group_concat(item_id) FROM retrievals WHERE request_id = q.id AND intact), "
        "o.failure, printf('%%d of %%d, %%d of %%d', found, available, reached, reachable), "
        "q.kind = 'query', least_value, most_value, region_x, region_y, region_side, region_radius "
        "FROM requests AS q JOIN request_outcomes AS o USING (id)")
        check_request(run, request);

    expect_no_rows(
        run->database, /* every query that was due has a row, 1 µs late if its node starts just then
                        */
        "WITH RECURSIVE due (node, at_us, every_us) AS ("
        "  SELECT f.value, 1e6 * coalesce(rtrim(json_extract(c.value, '$.at'), 's'), "
        "                                 rtrim(json_extract(c.value, '$.every'), 's')), "
        "         1e6 * rtrim(json_extract(c.value, '$.every'), 's') "
        "  FROM runs, json_each(scenario, '$.collect') AS c, json_each(c.value, '$.from') AS f "
        "  UNION ALL SELECT node, at_us + every_us, every_us FROM due, runs "
        "  WHERE at_us + every_us < now_us) "
        "SELECT * FROM due WHERE NOT EXISTS (SELECT 1 FROM requests "
        "  WHERE collector = CAST(node AS INTEGER) AND at_us - due.at_us BETWEEN 0 AND EXISTS ("
        "    SELECT 1 FROM outages WHERE node = collector AND up_us = due.at_us))");
    expect_no_rows(
        run->database, /* and every mule has one, which failed if it never came home */
        "SELECT n.id, q.* FROM nodes AS n LEFT JOIN request_outcomes AS q ON collector = n.id "
        "WHERE role = 'mule' AND (q.id IS NULL OR (failure IS NOT NULL) != "
        "(died_us IS NOT NULL AND NOT EXISTS "
        " (SELECT 1 FROM observations WHERE name = 'mule.home' AND node = n.id)))");
    expect_equal(sql_number(run->database,
                            "SELECT total(value) FROM metrics WHERE name = 'requests.failed'"),
                 sql_number(run->database, "SELECT count(failure) FROM request_outcomes"));
}

#define COUNTED(name) "(SELECT value FROM metrics WHERE name = '" name "') > 0"
#define SETTING(key) "(SELECT json_extract(scenario, '$." key "') FROM runs)"

/* What must be so, if a reading was dropped for this reason. `d` is its row of `drops`. */
static const struct {
    const char *reason, *evidence;
} evidence[] = {
    {"full memory",
     COUNTED("copies.refused") " OR (SELECT max(value) FROM series WHERE name = 'nodes.full') > 0"},
    {"full queue", COUNTED("mac.queue_full") " OR " SETTING("network.buffer") " < 1024"},
    {"no route", SETTING("storage.scheme") " NOT IN ('none', 'local', 'neighbourhood')"},
    {"no acknowledgement", COUNTED("mac.no_ack")},
    {"busy channel", COUNTED("mac.access_failure")},
    {"no place in the tree", SETTING("storage.scheme") " = 'z-dast'"},
    {"node died", "(d.node, d.at_us) IN (SELECT id, died_us FROM nodes UNION SELECT node, down_us "
                  "FROM outages)"},
    {"too few fragments", "f.item_id IN (SELECT item_id FROM copies WHERE fragment IS NOT NULL)"},
    {"not kept by the scheme", SETTING("storage.scheme") " = 'none'"},
};

void expect_plausible_drops(const struct hindsight *run, time_us patience_us)
{
    struct buffer test = {test_pool};
    for (size_t i = 0; i < COUNT_OF(evidence); i++)
        buffer_printf(&test, "WHEN '%s' THEN %s ", evidence[i].reason, evidence[i].evidence);
    EACH_ROW (row, run->database,
              "SELECT f.item_id, drop_reason, stored_us IS NULL AND CASE drop_reason %s "
              "WHEN 'still on its way' THEN created_us >= %lld END "
              "FROM fates AS f LEFT JOIN drops AS d USING (item_id) "
              "WHERE stored_us IS NULL OR drop_reason IS NOT NULL",
              buffer_text(&test), (long long)(run->end_us - patience_us)) {
        expect(whole(row, 2), "nothing bears out \"%s\" for %s", words(row, 1), words(row, 0));
        note_case(true, words(row, 1));
    }
    expect_equal(
        sql_number(run->database, "SELECT total(value) FROM metrics WHERE name GLOB 'drops.*'"),
        metric(run->database, "items.dropped"));
}
