#include "broker/world/plain_records.h"

#include "broker/world/connectivity.h"

void write_request(const struct ledger *ledger, time_us now, int64_t collector,
                   const struct entry *record, const char *failure)
{
    connectivity_survey(ledger, now);
    const struct value *apps = value_find(ledger->plan->scenario.settings, "apps");
    size_t index = (size_t)record->request.app;
    const char *app = index < value_count(apps) ? value_text(value_at(apps, index), "name") : NULL;
    DATABASE_RUN(ledger->database,
                 "INSERT INTO requests (run_id, id, kind, collector, at_us, app, key, "
                 "since_us, until_us, sends_before, receives_before, failure) "
                 "VALUES (?, ?, CAST(? AS TEXT), ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(record->request.id), SQL_BYTES(record->data),
                 SQL_WHOLE(collector), SQL_WHOLE(now), SQL_TEXT(app),
                 SQL_WHOLE_IF(record->request.key >= 0, record->request.key),
                 SQL_WHOLE(record->request.since), SQL_WHOLE(record->request.until),
                 SQL_WHOLE(ledger->radio_totals->sends[PURPOSE_RETRIEVE]),
                 SQL_WHOLE(ledger->radio_totals->receives[PURPOSE_RETRIEVE]), SQL_TEXT(failure));
}

void write_filter(const struct ledger *ledger, const struct entry *record)
{
    bool is_round = record->filter.round;
    DATABASE_RUN(ledger->database,
                 "UPDATE requests SET least_value = ?, most_value = ?, region_x = ?, region_y = ?,"
                 " region_side = ?, region_radius = ? WHERE run_id = ? AND id = ?",
                 SQL_NUMBER(record->filter.least), SQL_NUMBER(record->filter.most),
                 SQL_NUMBER(record->filter.x), SQL_NUMBER(record->filter.y),
                 SQL_NUMBER(is_round ? NAN : record->filter.size),
                 SQL_NUMBER(is_round ? record->filter.size : NAN), SQL_WHOLE(ledger->run_id),
                 SQL_WHOLE(record->filter.request));
}

bool plain_record_write(const struct ledger *ledger, time_us now, uint32_t node,
                        const struct entry *record, struct error *error)
{
    struct database *database = ledger->database;
    int64_t run = ledger->run_id;
    int64_t id = ledger->plan->field.sites[node].id;
    switch (record->kind) {
    case RECORD_HOME:
        DATABASE_RUN(database,
                     "INSERT INTO homes (run_id, item_id, x, y, address) VALUES (?, ?, ?, ?, ?)",
                     SQL_WHOLE(run), SQL_WHOLE(record->home.item), SQL_NUMBER(record->home.x),
                     SQL_NUMBER(record->home.y),
                     SQL_WHOLE_IF(record->home.address >= 0, record->home.address));
        return true;
    case RECORD_REQUEST:
        write_request(ledger, now, id, record, NULL);
        return true;
    case RECORD_FILTER:
        write_filter(ledger, record);
        return true;
    case RECORD_VALUE:
        DATABASE_RUN(
            database,
            "UPDATE items SET value = ?, sensed_x = ?, sensed_y = ? WHERE run_id = ? AND id = ?",
            SQL_NUMBER(record->value.value), SQL_NUMBER(record->value.x),
            SQL_NUMBER(record->value.y), SQL_WHOLE(run), SQL_WHOLE(record->value.item));
        return true;
    case RECORD_RETRIEVED:
        DATABASE_RUN(database,
                     "INSERT INTO retrievals (run_id, item_id, collector, at_us, intact, "
                     "request_id) "
                     "VALUES (?1, ?2, ?3, ?4,"
                     " ?5 IS (SELECT data FROM items WHERE run_id = ?1 AND id = ?2), ?6)",
                     SQL_WHOLE(run), SQL_WHOLE(record->retrieved.item), SQL_WHOLE(id),
                     SQL_WHOLE(now), SQL_BYTES(record->data),
                     SQL_WHOLE_IF(record->retrieved.request, record->retrieved.request));
        return true;
    case RECORD_OBSERVED:
        DATABASE_RUN(database,
                     "INSERT INTO observations (run_id, name, node, at_us, subject, value) "
                     "VALUES (?, CAST(? AS TEXT), ?, ?, ?, ?)",
                     SQL_WHOLE(run), SQL_BYTES(record->data), SQL_WHOLE(id), SQL_WHOLE(now),
                     SQL_WHOLE(record->observed.subject), SQL_NUMBER(record->observed.value));
        return true;
    case RECORD_ADDRESS:
        DATABASE_RUN(database, "UPDATE nodes SET address = ? WHERE run_id = ? AND id = ?",
                     SQL_WHOLE_IF(record->address >= 0, record->address), SQL_WHOLE(run),
                     SQL_WHOLE(id));
        return true;
    default:
        return fail(error, "sent an entry of kind %d, which is no action", (int)record->kind);
    }
}
