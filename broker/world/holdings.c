#include "broker/world/holdings.h"

#include "broker/world/scheme_checks.h"
#include "lib/wire/copies.h"
#include "node/memory/codewords.h"

struct held_copy {
    item_id item;
    bool is_codeword; /* then its row is in `codewords` */
    int64_t row;
    uint32_t bytes, checksum;
};

void holdings_recount(struct ledger *ledger, uint32_t node)
{
    struct holdings *holdings = &ledger->holdings[node];
    size_t used = ledger->counts_bytes ? holdings->bytes : holdings->copies.count;
    ledger->full -= holdings->full;
    holdings->full = ledger->alive[node] && ledger_is_sensor(ledger, node) &&
                     used + ledger->smallest_cost > holdings->capacity;
    ledger->full += holdings->full;
}

void holdings_update_fullness(struct ledger *ledger, time_us now, uint32_t node)
{
    holdings_recount(ledger, node);
    if (ledger->living_sensors > 0 && ledger->full == ledger->living_sensors)
        ledger->filled_at = MIN(ledger->filled_at, now);
}

/* `change` is 1 for a copy that is stored, and -1 for one that is lost. */
static void account(struct ledger *ledger, uint32_t node, const struct held_copy *copy, int change)
{
    size_t bytes = (size_t)change * copy->bytes;
    ledger->holdings[node].bytes += bytes;
    if (copy->bytes > 0) /* a fragment is smaller than any reading */
        ledger->smallest_cost = MIN(ledger->smallest_cost, copy->bytes);
    *(copy->is_codeword ? &ledger->codewords_held : &ledger->copies_held) += (size_t)change;
    if (ledger_is_sensor(ledger, node)) {
        ledger->sensor_bytes += bytes;
        ledger->sensor_copies += (size_t)change;
    }
}

static const struct held_copy *hold(struct ledger *ledger, time_us now, uint32_t node, int fragment,
                                    struct held_copy copy, struct error *error)
{
    struct map *copies = &ledger->holdings[node].copies;
    uint64_t name = (uint64_t)copy_name(ledger->plan->field.sites[node].role, copy.item, fragment);
    if (map_get(copies, name)) {
        error_set(error, STATUS_FAILED, (struct origin){0}, "stored item %lld twice",
                  (long long)copy.item);
        return NULL;
    }
    copy.row = ++*(copy.is_codeword ? &ledger->codewords_stored : &ledger->copies_stored);
    map_put(copies, name, pool_copy(ledger->pool, &copy, sizeof copy));
    account(ledger, node, &copy, 1);
    holdings_update_fullness(ledger, now, node);
    return map_get(copies, name);
}

bool holdings_enter_codeword(struct ledger *ledger, time_us now, uint32_t node,
                             const struct entry *record, struct error *error)
{
    size_t app = (size_t)record->codeword.app;
    struct network_code code = network_code_of(&ledger->plan->briefings[node], app);
    if (app >= APP_LIMIT || code.producers.count == 0)
        return fail(error, "stored a codeword of an application that has none");
    const struct held_copy *copy = hold(ledger, now, node, CODEWORD,
                                        (struct held_copy){.item = record->codeword.id,
                                                           .is_codeword = true,
                                                           .bytes = (uint32_t)record->data.size,
                                                           .checksum = data_checksum(record->data)},
                                        error);
    if (!copy)
        return false;

    uint8_t word[CODEWORD_LIMIT];
    network_code_expand(&code, record->data, word);
    scheme_note_coded(ledger, record, &code.linear, word);
    struct bytes coefficients = {word, codeword_payload_offset(&code.linear)};

    /* After a corruption, the analysis needs the payload to tell whether damage was mixed in. */
    struct bytes payload = {word + coefficients.size,
                            ledger->has_corruption ? codeword_size(&code.linear) - coefficients.size
                                                   : 0};
    const struct value *apps = value_find(ledger->plan->scenario.settings, "apps");
    DATABASE_RUN(
        ledger->database,
        "INSERT INTO codewords (run_id, id, node, app, generation_us, degree, bytes, "
        "stored_us, coefficients, payload) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, x''))",
        SQL_WHOLE(ledger->run_id), SQL_WHOLE(copy->row), SQL_WHOLE(ledger_id_of(ledger, node)),
        SQL_TEXT(value_text(value_at(apps, app), "name")), SQL_WHOLE(record->codeword.generation),
        SQL_WHOLE(codeword_degree(&code.linear, word)), SQL_WHOLE(copy->bytes), SQL_WHOLE(now),
        SQL_BYTES(coefficients), SQL_BYTES(payload));
    return true;
}

bool holdings_enter_stored(struct ledger *ledger, time_us now, uint32_t node,
                           const struct entry *record, struct error *error)
{
    item_id item = record->stored.item;
    const struct held_copy *copy =
        hold(ledger, now, node, (int)record->stored.fragment,
             (struct held_copy){.item = item,
                                .bytes = (uint32_t)record->stored.bytes,
                                .checksum = (uint32_t)record->stored.checksum},
             error);
    if (!copy)
        return false;
    custody_stored(ledger->custody, item, (int)record->stored.fragment);
    DATABASE_RUN(ledger->database,
                 "INSERT INTO copies (run_id, item_id, id, node, ordinal, fragment, hops, "
                 "bytes, checksum, stored_us) "
                 "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(item), SQL_WHOLE(copy->row),
                 SQL_WHOLE(ledger_id_of(ledger, node)), SQL_WHOLE(record->stored.ordinal),
                 SQL_WHOLE_IF(record->stored.fragment != WHOLE_COPY, record->stored.fragment),
                 SQL_WHOLE(record->stored.hops), SQL_WHOLE(copy->bytes), SQL_WHOLE(copy->checksum),
                 SQL_WHOLE(now));
    return true;
}

/* Writes when and why a copy was lost. `fault` is the fault's id, or 0 if the node released the
 * copy itself. Without a `cause`, the copy is not lost after all. */
static void write_loss(const struct ledger *ledger, time_us now, const struct held_copy *copy,
                       const char *cause, int64_t fault)
{
    if (copy->is_codeword)
        DATABASE_RUN(ledger->database,
                     "UPDATE codewords SET lost_us = ?, cause = ?, fault_id = ? "
                     "WHERE run_id = ? AND id = ?",
                     SQL_WHOLE_IF(cause, now), SQL_TEXT(cause), SQL_WHOLE_IF(fault, fault),
                     SQL_WHOLE(ledger->run_id), SQL_WHOLE(copy->row));
    else
        DATABASE_RUN(ledger->database,
                     "UPDATE copies SET lost_us = ?, cause = ?, fault_id = ? "
                     "WHERE run_id = ? AND item_id = ? AND id = ?",
                     SQL_WHOLE_IF(cause, now), SQL_TEXT(cause), SQL_WHOLE_IF(fault, fault),
                     SQL_WHOLE(ledger->run_id), SQL_WHOLE(copy->item), SQL_WHOLE(copy->row));
}

bool holdings_enter_released(struct ledger *ledger, time_us now, uint32_t node,
                             const struct entry *record, struct error *error)
{
    item_id item = record->released.item;
    struct held_copy *copy = map_remove(&ledger->holdings[node].copies, (uint64_t)item);
    if (!copy)
        return fail(error, "released item %lld, which it never stored", (long long)item);
    char *cause = pool_copy(ledger->pool, record->data.data, record->data.size);
    write_loss(ledger, now, copy, cause, 0);
    account(ledger, node, copy, -1);
    pool_free(copy);
    pool_free(cause);
    holdings_update_fullness(ledger, now, node);
    return true;
}

bool holdings_enter_damaged(struct ledger *ledger, time_us now, uint32_t node,
                            const struct entry *record, struct error *error)
{
    struct held_copy *copy =
        map_get(&ledger->holdings[node].copies, (uint64_t)record->damaged.item);
    if (!copy)
        return fail(error, "damaged item %lld, which it never stored",
                    (long long)record->damaged.item);
    if (!copy->is_codeword)
        DATABASE_RUN(ledger->database,
                     "INSERT INTO damages (run_id, item_id, copy_id, at_us, checksum_before) "
                     "VALUES (?, ?, ?, ?, ?)",
                     SQL_WHOLE(ledger->run_id), SQL_WHOLE(copy->item), SQL_WHOLE(copy->row),
                     SQL_WHOLE(now), SQL_WHOLE(copy->checksum));
    copy->checksum = (uint32_t)record->damaged.checksum;
    if (copy->is_codeword)
        DATABASE_RUN(ledger->database,
                     "UPDATE codewords SET damaged_us = coalesce(damaged_us, ?) "
                     "WHERE run_id = ? AND id = ?",
                     SQL_WHOLE(now), SQL_WHOLE(ledger->run_id), SQL_WHOLE(copy->row));
    else
        DATABASE_RUN(ledger->database,
                     "UPDATE copies SET checksum = ?, damaged_us = coalesce(damaged_us, ?) "
                     "WHERE run_id = ? AND item_id = ? AND id = ?",
                     SQL_WHOLE(copy->checksum), SQL_WHOLE(now), SQL_WHOLE(ledger->run_id),
                     SQL_WHOLE(copy->item), SQL_WHOLE(copy->row));
    return true;
}

bool holdings_enter_audit(struct ledger *ledger, time_us now, uint32_t node,
                          const struct entry *record, struct error *error)
{
    const struct map *copies = &ledger->holdings[node].copies;
    uint32_t checksum = 0;
    size_t cursor = 0;
    for (const struct held_copy *copy; (copy = map_next(copies, &cursor));)
        checksum += audit_term(copy->item, copy->checksum);
    if (record->audit.copies != (int64_t)copies->count || record->audit.checksum != checksum)
        return fail(error,
                    "holds %lld copies with checksum %08llx, but the ledger has %zu with %08x",
                    (long long)record->audit.copies, (unsigned long long)record->audit.checksum,
                    copies->count, checksum);
    bool is_final = now >= ledger->plan->duration;
    ledger_count(ledger, text_bytes(is_final ? "nodes.audited" : "nodes.audited_restarts"), 1);
    return true;
}

void holdings_lose(struct ledger *ledger, time_us now, uint32_t node, const char *cause)
{
    size_t cursor = 0;
    for (const struct held_copy *copy;
         (copy = map_next(&ledger->holdings[node].copies, &cursor));) {
        write_loss(ledger, now, copy, cause, ledger->faults);
        account(ledger, node, copy, -1);
    }
}

void holdings_regain(struct ledger *ledger, uint32_t node)
{
    size_t cursor = 0;
    for (const struct held_copy *copy;
         (copy = map_next(&ledger->holdings[node].copies, &cursor));) {
        write_loss(ledger, 0, copy, NULL, 0);
        account(ledger, node, copy, 1);
    }
}

void holdings_forget(struct ledger *ledger, uint32_t node)
{
    struct map *copies = &ledger->holdings[node].copies;
    size_t cursor = 0;
    for (struct held_copy *copy; (copy = map_next(copies, &cursor));)
        pool_free(copy);
    map_release(copies);
}
