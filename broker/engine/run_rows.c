#include "broker/engine/run_rows.h"

#include "broker/world/connectivity.h"
#include "broker/world/link_survey.h"
#include "broker/world/lives.h"
#include "broker/world/statistics.h"
#include "lib/base/assets.h"
#include "lib/base/json.h"
#include "lib/results/analysis.h"
#include "lib/results/status.h"
#include "node/schemes/analyses.h"

static void write_nodes(const struct engine *engine)
{
    static const char *const roles[] = {"sensor", "sink", "mule"};
    const struct ledger *ledger = engine->ledger;
    const struct field *field = &engine->plan->field;
    for (uint32_t i = 0; i < field->count; i++) {
        const struct site *site = &field->sites[i];
        int pid = engine->host->operations->pid(engine->host, i);
        DATABASE_RUN(ledger->database,
                     "INSERT INTO nodes (run_id, id, label, x, y, z, role, pid, radio_address,"
                     " class, capacity) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                     SQL_WHOLE(ledger->run_id), SQL_WHOLE(site->id), SQL_TEXT(site->label),
                     SQL_NUMBER(site->position.x), SQL_NUMBER(site->position.y),
                     SQL_NUMBER(site->position.z), SQL_TEXT(roles[site->role]),
                     SQL_WHOLE_IF(pid, pid), SQL_WHOLE(site->address),
                     SQL_TEXT(site->class ? value_text(site->class, "name") : NULL),
                     SQL_WHOLE_IF(site->role == ROLE_SENSOR, ledger->holdings[i].capacity));

        for (size_t j = 0; j < site->route.count; j++)
            statistics_write_leg(ledger, i, &site->route.legs[j]);
    }
}

static void write_link(void *context, const struct surveyed_link *link)
{
    const struct ledger *ledger = context;
    DATABASE_RUN(ledger->database,
                 "INSERT INTO links (run_id, sender, receiver, delivery, snr_db, in_range)"
                 " VALUES (?, ?, ?, ?, ?, ?)",
                 SQL_WHOLE(ledger->run_id), SQL_WHOLE(link->sender->id),
                 SQL_WHOLE(link->receiver->id), SQL_NUMBER(link->delivery),
                 SQL_NUMBER(link->snr_db), SQL_WHOLE(link->in_range));
}

static void write_headers(const struct ledger *ledger)
{
    const struct value *apps = value_find(ledger->plan->scenario.settings, "apps");
    for (size_t i = 0; i < value_count(apps); i++)
        if (ledger->plan->readings[i].header)
            DATABASE_RUN(ledger->database,
                         "INSERT INTO headers (run_id, app, line) VALUES (?, ?, ?)",
                         SQL_WHOLE(ledger->run_id), SQL_TEXT(value_text(value_at(apps, i), "name")),
                         SQL_TEXT(ledger->plan->readings[i].header));
}

void run_rows_begin(const struct engine *engine, const char *engine_name)
{
    const struct ledger *ledger = engine->ledger;
    const struct plan *plan = engine->plan;
    const struct value *settings = plan->scenario.settings;
    const struct area *area = &plan->field.area;
    const char *scenario = json_text(engine->pool, settings, JSON_COMPACT);
    const char *broker = broker_identity(engine->pool);
    DATABASE_RUN(
        ledger->database,
        "INSERT INTO runs (id, name, seed, engine, version, build, scenario, status,"
        " duration_us, sample_us, field_x, field_y, field_width, field_height, started, broker) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, 'running', ?, ?, ?, ?, ?, ?,"
        " strftime('%Y-%m-%dT%H:%M:%SZ'), ?)",
        SQL_WHOLE(ledger->run_id), SQL_TEXT(value_text(settings, "name")), SQL_WHOLE(plan->seed),
        SQL_TEXT(engine_name), SQL_TEXT(build_version), SQL_TEXT(build_id), SQL_TEXT(scenario),
        SQL_WHOLE(plan->duration), SQL_WHOLE(value_time(settings, "results.sample")),
        SQL_NUMBER(area->x), SQL_NUMBER(area->y), SQL_NUMBER(area->width), SQL_NUMBER(area->height),
        SQL_TEXT(broker));

    for (const struct source *file = plan->scenario.sources->first; file; file = file->next)
        DATABASE_RUN(ledger->database,
                     "INSERT INTO inputs (run_id, path, contents) VALUES (?, ?, ?)",
                     SQL_WHOLE(ledger->run_id), SQL_TEXT(file->path), SQL_BYTES(file->contents));
    write_nodes(engine);
    link_survey(plan, write_link, engine->ledger);
    lives_write_late_starts(ledger);
    write_headers(ledger);
}

void run_rows_update(const struct engine *engine, double wall_s, bool paused)
{
    const struct ledger *ledger = engine->ledger;
    custody_write(ledger->custody, ledger->database);
    statistics_write_metrics(ledger, engine->radio);
    energy_write_metrics(engine->energy, engine->now);
    DATABASE_RUN(ledger->database,
                 "UPDATE runs SET now_us = ?, wall_s = ?, turns = ?, paused = ? WHERE id = ?",
                 SQL_WHOLE(engine->now), SQL_NUMBER(wall_s), SQL_WHOLE(engine->turns.taken),
                 SQL_WHOLE(paused), SQL_WHOLE(ledger->run_id));
}

void run_rows_write_totals(const struct engine *engine)
{
    const struct ledger *ledger = engine->ledger;
    statistics_write_sample(ledger, engine->radio, engine->now);
    statistics_write_nodes(ledger, engine->radio);
    energy_write_sample(engine->energy, engine->now);
    energy_write_nodes(engine->energy, engine->now);
    connectivity_survey(ledger, engine->now);
}

void run_rows_finish(const struct engine *engine, bool reached_end)
{
    const struct ledger *ledger = engine->ledger;
    analysis_save(ledger->database, ledger->run_id);
    scheme_analyse(engine->plan->scheme, ledger->database, ledger->run_id);

    bool is_interrupted = !reached_end && !engine->is_halted;
    const char *status = is_interrupted ? "interrupted" : engine->failure ? "failed" : "finished";
    const char *digest = pool_printf(engine->pool, "%016llx", (unsigned long long)engine->digest);
    DATABASE_RUN(ledger->database,
                 "UPDATE runs SET status = ?, digest = ?, message = ?, broker = NULL WHERE id = ?",
                 SQL_TEXT(status), SQL_TEXT(reached_end ? digest : NULL), SQL_TEXT(engine->failure),
                 SQL_WHOLE(ledger->run_id));
}
