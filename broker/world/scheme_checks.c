#include "broker/world/scheme_checks.h"

#include "lib/base/hash.h"
#include "node/schemes/scheme.h"

bool scheme_check_item(const struct ledger *ledger, const struct entry *record, struct error *error)
{
    enum { UNKNOWN, SOUND, OTHER_HEADER, OTHER_BYTES };
    const struct value *apps = value_find(ledger->plan->scenario.settings, "apps");
    if ((uint64_t)record->used.app >= value_count(apps))
        return fail(error, "used an item of an application that does not exist");

    /* A fragment's bytes are not known here, and a fault may have changed those of any copy. */
    bool has_known_bytes = record->used.checksum >= 0 && !ledger->has_corruption;
    int64_t verdict = DATABASE_RUN(
        ledger->database,
        "SELECT CASE WHEN (app, key, created_us) <> (?, ?, ?) THEN 2 WHEN checksum <> ? THEN 3"
        " ELSE 1 END FROM items WHERE run_id = ? AND id = ?",
        SQL_TEXT(value_text(value_at(apps, (size_t)record->used.app), "name")),
        SQL_WHOLE(record->used.key), SQL_WHOLE(record->used.created_at),
        SQL_WHOLE_IF(has_known_bytes, record->used.checksum), SQL_WHOLE(ledger->run_id),
        SQL_WHOLE(record->used.item));
    if (verdict == SOUND || ledger->database->failed)
        return true;
    return fail(error,
                "%.*s: item %lld %s; pass on the items that the hooks and the memory give, "
                "unchanged, and put your own bytes in a message's `data`. In C, copy an item's "
                "`data` too if you keep it after its hook or its release.",
                (int)record->data.size, (const char *)record->data.data,
                (long long)record->used.item,
                verdict == UNKNOWN        ? "is unknown, since no node has sensed it"
                : verdict == OTHER_HEADER ? "has had its `app`, `key` or `created_us` changed"
                                          : "has had its bytes changed");
}

static uint64_t slot_of(time_us generation, int64_t app, size_t place)
{
    return hash_more(hash_more((uint64_t)generation, (uint64_t)app), place);
}

void scheme_note_coded(struct ledger *ledger, const struct entry *record,
                       const struct linear_code *code, const uint8_t *word)
{
    for (size_t place = 0; ledger->symbols_by_slot.count > 0 && place < code->readings; place++) {
        if (codeword_coefficient(code, word, place) == 0)
            continue;
        const item_id *item =
            map_get(&ledger->symbols_by_slot,
                    slot_of(record->codeword.generation, record->codeword.app, place));
        if (item)
            custody_stored(ledger->custody, *item, WHOLE_COPY);
    }
}

bool scheme_enter_symbol(struct ledger *ledger, uint32_t node, const struct entry *record,
                         struct error *error)
{
    item_id item = record->symbol.item;
    time_us generation = record->symbol.generation;
    uint64_t slot = slot_of(generation, record->symbol.app, (size_t)record->symbol.place);
    const item_id *holder = map_get(&ledger->symbols_by_slot, slot);
    if (holder && *holder == item)
        return true;
    if (holder)
        return fail(error,
                    "motebed_encode: the generation of %.9g s has item %lld from this source "
                    "already; put item %lld in another generation",
                    to_seconds(generation), (long long)*holder, (long long)item);
    if (map_get(&ledger->symbols_by_item, (uint64_t)item))
        return fail(error,
                    "motebed_encode: item %lld is in another generation already; encode each "
                    "reading for one generation",
                    (long long)item);

    item_id *kept = pool_copy(ledger->pool, &item, sizeof item);
    map_put(&ledger->symbols_by_slot, slot, kept);
    map_put(&ledger->symbols_by_item, (uint64_t)item, kept);
    DATABASE_RUN(ledger->database,
                 "INSERT INTO observations (run_id, name, node, at_us, subject, value) "
                 "VALUES (?, ? || '.symbol', ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_TEXT(ledger->plan->scheme->about.name),
                 SQL_WHOLE(ledger_id_of(ledger, node)), SQL_WHOLE(generation), SQL_WHOLE(item),
                 SQL_WHOLE(record->symbol.place));
    return true;
}
