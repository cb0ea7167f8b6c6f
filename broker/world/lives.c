#include "broker/world/lives.h"

#include "broker/world/connectivity.h"
#include "broker/world/holdings.h"

static void set_running(struct ledger *ledger, uint32_t node, bool running)
{
    size_t change = running ? 1 : (size_t)-1;
    ledger->alive[node] = running;
    ledger->living += change;
    ledger->living_sensors += ledger_is_sensor(ledger, node) ? change : 0;
}

void lives_begin(struct ledger *ledger)
{
    const struct plan *plan = ledger->plan;
    ledger->lives = NEW_ARRAY(ledger->pool, struct life, plan->field.count);
    event_queue_init(&ledger->returns, ledger->pool, plan->field.count);
    for (uint32_t node = 0; node < plan->field.count; node++) {
        const struct site *site = &plan->field.sites[node];
        ledger->lives[node] =
            (struct life){.has_flash = site_has_flash(plan->scenario.settings, site),
                          .has_run = site->starts_at == 0,
                          .cause = "not started"};
        if (site->starts_at == 0)
            set_running(ledger, node, true);
        else
            event_queue_set(&ledger->returns, node, site->starts_at, 0);
    }
}

static void write_outage(const struct ledger *ledger, uint32_t node, time_us up_at)
{
    const struct life *life = &ledger->lives[node];
    DATABASE_RUN(ledger->database,
                 "REPLACE INTO outages (run_id, node, down_us, up_us, cause, fault_id) "
                 "VALUES (?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(ledger_id_of(ledger, node)),
                 SQL_WHOLE(life->down_at), SQL_WHOLE_IF(up_at != TIME_NEVER, up_at),
                 SQL_TEXT(life->cause), SQL_WHOLE_IF(life->fault_id, life->fault_id));
}

void lives_write_late_starts(const struct ledger *ledger)
{
    for (uint32_t node = 0; node < ledger->plan->field.count; node++)
        if (!ledger->alive[node])
            write_outage(ledger, node, TIME_NEVER);
}

void lives_note_record(struct ledger *ledger, uint32_t node, const struct entry *record)
{
    struct life *life = &ledger->lives[node];
    if (record->kind == RECORD_SENSED)
        life->past.readings = item_sequence(record->sensed.item);
    else if (record->kind == RECORD_REQUEST)
        life->past.requests = item_sequence(record->request.id);
    else if (record->kind == RECORD_FLASH)
        life->flash = record->flash.extent;
    else if (record->kind == RECORD_CODEWORD &&
             item_source(record->codeword.id) == ledger->plan->field.sites[node].address)
        life->past.codewords =
            MAX(life->past.codewords, ITEMS_PER_SOURCE - item_sequence(record->codeword.id));
}

/* Without a `cause`, the node is not dead after all. */
static void write_death(const struct ledger *ledger, time_us now, uint32_t node, const char *cause)
{
    DATABASE_RUN(
        ledger->database,
        "UPDATE nodes SET died_us = ?, cause = ?, fault_id = ? WHERE run_id = ? AND id = ?",
        SQL_WHOLE_IF(cause, now), SQL_TEXT(cause), SQL_WHOLE_IF(cause, ledger->faults),
        SQL_WHOLE(ledger->run_id), SQL_WHOLE(ledger_id_of(ledger, node)));
}

static void strike(struct ledger *ledger, time_us now, uint32_t node, const struct fault *fault)
{
    struct life *life = &ledger->lives[node];
    bool is_fatal = fault->down_for == 0 || ledger->plan->field.sites[node].role == ROLE_MULE;
    bool keeps_flash = life->has_flash && !fault->destroys_flash;
    if (!life->is_dead && (is_fatal || !keeps_flash))
        holdings_lose(ledger, now, node, fault->cause);
    if (!keeps_flash) {
        holdings_forget(ledger, node);
        life->flash.length = 0;
    }
    if (life->is_dead)
        return;

    if (ledger->alive[node]) {
        set_running(ledger, node, false);
        custody_node_died(ledger->custody, ledger_id_of(ledger, node), now);
        holdings_recount(ledger, node);
        life->down_at = now;
        life->cause = fault->cause;
        life->fault_id = ledger->faults;
        if (!is_fatal)
            write_outage(ledger, node, TIME_NEVER);
        connectivity_note_change(ledger);
    }

    if (is_fatal) {
        life->is_dead = true;
        life->fatal_fault_id = ledger->faults;
        event_queue_cancel(&ledger->returns, node);
        write_death(ledger, now, node, fault->cause);
    } else {
        time_us due = event_queue_time(&ledger->returns, node);
        event_queue_set(&ledger->returns, node,
                        MAX(due == TIME_NEVER ? 0 : due, now + fault->down_for), 0);
    }
}

static void write_fault(const struct ledger *ledger, time_us now, const struct fault *fault,
                        size_t nodes, size_t copies_lost)
{
    struct region region = fault->region ? *fault->region : (struct region){{NAN, NAN}, NAN};
    DATABASE_RUN(ledger->database,
                 "INSERT INTO faults (run_id, id, at_us, cause, description, x, y, side, "
                 "radius, nodes, copies_lost, ends_us) "
                 "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(ledger->faults), SQL_WHOLE(now),
                 SQL_TEXT(fault->cause), SQL_TEXT(fault->description), SQL_NUMBER(region.centre.x),
                 SQL_NUMBER(region.centre.y), SQL_NUMBER(region.round ? NAN : region.size),
                 SQL_NUMBER(region.round ? region.size : NAN), SQL_WHOLE(nodes),
                 SQL_WHOLE(copies_lost), SQL_WHOLE_IF(fault->until, fault->until));
}

void lives_enter_fault(struct ledger *ledger, time_us now, const struct fault *fault)
{
    size_t held_before = ledger->copies_held + ledger->codewords_held;
    size_t nodes = 0;
    ledger->faults++;
    ledger->has_corruption |= fault->corrupt > 0;
    for (size_t i = 0; i < fault->count; i++) {
        nodes += !ledger->lives[fault->victims[i]].is_dead;
        strike(ledger, now, fault->victims[i], fault);
    }
    if (fault->count > 0) /* the surviving sensors may all be full */
        holdings_update_fullness(ledger, now, fault->victims[0]);
    if (!fault->is_one_of_many)
        connectivity_survey(ledger, now);
    write_fault(ledger, now, fault, nodes,
                held_before - ledger->copies_held - ledger->codewords_held);
}

static void undo_death(struct ledger *ledger, uint32_t node)
{
    struct life *life = &ledger->lives[node];
    life->is_dead = false;
    write_death(ledger, 0, node, NULL);
    holdings_regain(ledger, node);
    DATABASE_RUN(ledger->database,
                 "UPDATE faults SET copies_lost = copies_lost - ? WHERE run_id = ? AND id = ?",
                 SQL_WHOLE(ledger->holdings[node].copies.count), SQL_WHOLE(ledger->run_id),
                 SQL_WHOLE(life->fatal_fault_id));
}

struct entry lives_enter_start(struct ledger *ledger, time_us now, uint32_t node)
{
    struct life *life = &ledger->lives[node];
    REQUIRE(!ledger->alive[node]);
    if (life->is_dead)
        undo_death(ledger, node);
    event_queue_cancel(&ledger->returns, node);
    write_outage(ledger, node, now);
    set_running(ledger, node, true);
    holdings_update_fullness(ledger, now, node);
    connectivity_note_change(ledger);
    if (life->has_run) {
        life->past.restarts++;
        ledger_count(ledger, text_bytes("nodes.restarts"), 1);
    }
    life->has_run = true;
    return (struct entry){EVENT_BOOT, .boot = {now, life->past, life->flash}};
}
