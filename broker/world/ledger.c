#include "broker/world/ledger.h"

#include "broker/world/connectivity.h"
#include "broker/world/holdings.h"
#include "broker/world/lives.h"
#include "broker/world/plain_records.h"
#include "lib/base/hash.h"

struct ledger *ledger_create(struct pool *pool, const struct plan *plan, struct database *database,
                             int64_t run_id)
{
    const struct value *memory = value_find(plan->scenario.settings, "memory");
    bool counts_bytes = value_find(memory, "bytes");
    struct ledger *ledger = NEW(pool, struct ledger);
    *ledger = (struct ledger){
        .pool = pool,
        .plan = plan,
        .database = database,
        .run_id = run_id,
        .counts_bytes = counts_bytes,
        .smallest_cost = 1,
        .fragments_needed = value_whole_or(plan->scenario.settings, "storage.coding.n", 1),
        .alive = NEW_ARRAY(pool, bool, plan->field.count),
        .holdings = NEW_ARRAY(pool, struct holdings, plan->field.count),
        .filled_at = TIME_NEVER,
        .counters.pool = pool,
        .symbols_by_slot.pool = pool,
        .symbols_by_item.pool = pool,
    };
    const struct value *apps = value_find(plan->scenario.settings, "apps");
    for (size_t i = 0; counts_bytes && i < value_count(apps); i++) {
        size_t size = (size_t)value_whole(value_at(apps, i), "size");
        ledger->smallest_cost = i == 0 ? size : MIN(ledger->smallest_cost, size);
    }
    lives_begin(ledger);
    for (uint32_t i = 0; i < plan->field.count; i++) {
        const struct value *capacity = site_setting(plan->scenario.settings, &plan->field.sites[i],
                                                    counts_bytes ? "memory.bytes" : "memory.items");
        ledger->holdings[i] =
            (struct holdings){.copies.pool = pool, .capacity = (size_t)capacity->whole};
        holdings_update_fullness(ledger, 0, i);
    }
    ledger->custody = custody_create(pool, run_id, ledger->fragments_needed);
    ledger->connectivity = connectivity_create(ledger);
    return ledger;
}

static bool enter_sensed(struct ledger *ledger, time_us now, uint32_t node,
                         const struct entry *record, struct error *error)
{
    const struct value *apps = value_find(ledger->plan->scenario.settings, "apps");
    if ((uint64_t)record->sensed.app >= value_count(apps))
        return fail(error, "sensed for an application that does not exist");
    DATABASE_RUN(ledger->database,
                 "INSERT INTO items (run_id, id, app, key, source, created_us, data, checksum, "
                 "needed) "
                 "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(record->sensed.item),
                 SQL_TEXT(value_text(value_at(apps, (size_t)record->sensed.app), "name")),
                 SQL_WHOLE(record->sensed.key), SQL_WHOLE(ledger_id_of(ledger, node)),
                 SQL_WHOLE(now), SQL_BYTES(record->data), SQL_WHOLE(data_checksum(record->data)),
                 SQL_WHOLE(ledger->fragments_needed));
    custody_sensed(ledger->custody, record->sensed.item, ledger_id_of(ledger, node));
    return true;
}

void ledger_count(struct ledger *ledger, struct bytes name, int64_t amount)
{
    uint64_t key = hash_bytes(name, 0);
    struct counter *counter = map_get(&ledger->counters, key);
    if (!counter) {
        counter = NEW(ledger->pool, struct counter);
        counter->name = pool_copy(ledger->pool, name.data, name.size);
        map_put(&ledger->counters, key, counter);
    }
    counter->total += amount;
}

bool ledger_enter(struct ledger *ledger, time_us now, uint32_t node, const struct entry *record,
                  struct error *error)
{
    lives_note_record(ledger, node, record);
    switch (record->kind) {
    case RECORD_FLASH:
        ledger_count(ledger, text_bytes("flash.writes"), record->flash.writes);
        ledger_count(ledger, text_bytes("flash.bytes"), record->flash.bytes);
        return true;
    case RECORD_SENSED:
        return enter_sensed(ledger, now, node, record, error);
    case RECORD_STORED:
        return holdings_enter_stored(ledger, now, node, record, error);
    case RECORD_CODEWORD:
        return holdings_enter_codeword(ledger, now, node, record, error);
    case RECORD_RELEASED:
        return holdings_enter_released(ledger, now, node, record, error);
    case RECORD_COUNT:
        ledger_count(ledger, record->data, record->count.amount);
        return true;
    case RECORD_AUDIT:
        return holdings_enter_audit(ledger, now, node, record, error);
    case RECORD_CUSTODY:
        if ((uint64_t)record->custody.reason >= DROP_REASON_COUNT)
            return fail(error, "dropped a reading for a reason that does not exist");
        custody_report(ledger->custody, record->custody.item, ledger_id_of(ledger, node), now,
                       (enum drop_reason)record->custody.reason, record->data);
        return true;
    case RECORD_WALK_ENDED:
        ledger_count(ledger, text_bytes("net.planar_failures"),
                     connectivity_has_nearer(
                         ledger, now, node, (struct point){record->target.x, record->target.y, 0}));
        return true;
    case RECORD_DAMAGED:
        return holdings_enter_damaged(ledger, now, node, record, error);
    default:
        return plain_record_write(ledger, now, node, record, error);
    }
}
