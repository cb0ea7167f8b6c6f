#include "lib/results/summary.h"

#include "lib/results/advice.h"
#include "lib/results/analysis.h"
#include "lib/results/rows.h"
#include "lib/results/status.h"

#include <string.h>

static struct value *read_metrics(struct database *database, const struct value *parameters,
                                  bool analysed)
{
    const struct value *rows = database_query(
        database,
        pool_printf(database->pool,
                    "SELECT printf('%%s', name) AS name, value FROM metrics"
                    " WHERE run_id = :run %s ORDER BY name",
                    analysed ? "" : "UNION ALL SELECT name, value FROM found_metrics"),
        parameters);
    struct value *metrics = value_new(database->pool, VALUE_MAP);
    for (size_t i = 0; i < rows->count; i++)
        value_set(database->pool, metrics, value_text(value_at(rows, i), "name"),
                  value_find(value_at(rows, i), "value"));
    return metrics;
}

static struct value *read_faults(struct database *database, const struct value *parameters,
                                 bool analysed)
{
    const char *items_lost =
        analysed ? "coalesce(items_lost, 0)"
                 : "coalesce((SELECT items FROM found_losses WHERE fault_id = id), 0)";
    return database_query(
        database,
        pool_printf(database->pool,
                    "SELECT id, at_us, cause, description, nodes, copies_lost,"
                    " %s AS items_lost FROM faults WHERE run_id = :run ORDER BY id",
                    items_lost),
        parameters);
}

struct value *summary_read(struct database *database, int64_t run_id, struct error *error)
{
    struct pool *pool = database->pool;
    const struct value *parameters = run_parameters(pool, run_id);
    const struct value *runs = database_query(
        database,
        "BEGIN;" /* a consistent view of a run that is still writing */
        "SELECT id AS run_id, name, seed, engine, version, status, digest, message, broker, paused,"
        " json_extract(scenario, '$.storage.scheme') AS scheme, duration_us, now_us, wall_s, turns,"
        " (SELECT assumes FROM energy_assumptions WHERE run_id = id) AS energy_assumes "
        "FROM runs WHERE id = :run",
        parameters);
    if (runs->count == 0) {
        if (database_ok(database, error))
            error_set(error, STATUS_BAD_INPUT, (struct origin){database->path, 0},
                      "there is no run %lld", (long long)run_id);
        return NULL;
    }

    struct value *summary = value_at(runs, 0);
    bool analysed = !value_is(summary, "status", "running") &&
                    value_find(summary, "broker")->kind == VALUE_NULL;
    if (!analysed)
        analysis_run(database, run_id);
    value_set(pool, summary, "status", value_new_text(pool, run_status(pool, summary)));
    value_set(pool, summary, "paused",
              value_new_flag(pool, value_is(summary, "status", "running") &&
                                       value_whole(summary, "paused")));
    value_remove(summary, "broker");
    value_set(pool, summary, "database", value_new_text(pool, database->path));
    value_set(pool, summary, "metrics", read_metrics(database, parameters, analysed));
    value_set(pool, summary, "faults", read_faults(database, parameters, analysed));
    value_set(pool, summary, "advice",
              value_new_text(pool, loss_advice(database, run_id, value_find(summary, "metrics"))));
    database_query(database, "COMMIT", NULL);
    return database_ok(database, error) ? summary : NULL;
}

static double metric(const struct value *summary, const char *name)
{
    return row_number(value_find(summary, "metrics"), name);
}

static bool has_metric(const struct value *summary, const char *name)
{
    return cell_is_number(row_cell(value_find(summary, "metrics"), name));
}

static double percent(double part, double whole)
{
    return whole > 0 ? 100 * part / whole : 0;
}

static const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

static void write_heading(struct buffer *out, const struct value *summary)
{
    const char *status = value_text(summary, "status");
    double nodes = metric(summary, "nodes.total");
    buffer_printf(out, "%s: %s", value_text(summary, "name"),
                  value_flag(summary, "paused") ? "paused" : status);
    if (value_whole(summary, "now_us") < value_whole(summary, "duration_us"))
        buffer_printf(out, " at %.9g s of", to_seconds(value_whole(summary, "now_us")));
    else
        buffer_printf(out, " after");
    buffer_printf(out, " %.9g s (%.2f s of wall time)\n",
                  to_seconds(value_whole(summary, "duration_us")), value_number(summary, "wall_s"));
    if (strcmp(status, "abandoned") == 0)
        buffer_printf(out, "Its broker is gone; this is the last moment that it recorded.\n");
    if (value_find(summary, "message")->kind == VALUE_TEXT)
        buffer_printf(out, "%s\n", value_text(summary, "message"));
    buffer_printf(out, "\nnodes     %.0f %s, %.0f alive; scheme %s, seed %lld\n", nodes,
                  value_is(summary, "engine", "process") ? "as processes" : "inline",
                  metric(summary, "nodes.alive"),
                  cell_text(out->pool, value_find(summary, "scheme")),
                  (long long)value_whole(summary, "seed"));
}

static void write_drop_reasons(struct buffer *out, const struct value *summary)
{
    const char *prefix = "drops.";
    const struct value *metrics = value_find(summary, "metrics");
    for (size_t i = 0; i < metrics->count; i++) {
        const char *name = metrics->members[i].name;
        if (strncmp(name, prefix, strlen(prefix)) != 0)
            continue;
        buffer_printf(out, "            %.0f: ", metric(summary, name));
        for (const char *letter = name + strlen(prefix); *letter; letter++)
            buffer_printf(out, "%c", *letter == '_' ? ' ' : *letter);
        buffer_printf(out, "\n");
    }
}

static void write_items(struct buffer *out, const struct value *summary)
{
    static const struct {
        const char *metric, *words;
        bool always;
    } lines[] = {
        {"items.recoverable", "recoverable", true},
        {"items.dropped", "dropped (never stored)", true},
        {"items.destroyed", "lost to faults", true},
        {"items.overwritten", "overwritten", false},
        {"items.retrieved", "retrieved", false},
        {"items.corrupt", "retrieved with wrong bytes", false},
    };
    double sensed = metric(summary, "items.sensed");
    buffer_printf(out, "readings  %.0f sensed\n", sensed);
    for (size_t i = 0; sensed > 0 && i < COUNT_OF(lines); i++) {
        double count = metric(summary, lines[i].metric);
        if (count > 0 || lines[i].always)
            buffer_printf(out, "          %.0f %s, %.1f %%\n", count, lines[i].words,
                          percent(count, sensed));
        if (strcmp(lines[i].metric, "items.dropped") == 0)
            write_drop_reasons(out, summary);
    }
    buffer_printf(out, "memory    %.1f %% used, by %.0f copies in %.0f bytes; %.0f node%s full\n",
                  100 * metric(summary, "memory.used"),
                  metric(summary, "copies.held") + metric(summary, "codewords.held"),
                  metric(summary, "memory.bytes"), metric(summary, "nodes.full"),
                  plural(metric(summary, "nodes.full")));
}

static void write_reach(struct buffer *out, const struct value *summary)
{
    double parts = metric(summary, "field.parts");
    if (parts > 1)
        buffer_printf(out,
                      "field     in %.0f parts that cannot reach each other; the largest has %.0f "
                      "node%s\n          %.0f readings are reachable in it, %.1f %%\n",
                      parts, metric(summary, "field.largest_part"),
                      plural(metric(summary, "field.largest_part")),
                      metric(summary, "items.reachable"),
                      percent(metric(summary, "items.reachable"), metric(summary, "items.sensed")));

    double requests = metric(summary, "requests.total");
    double failed = metric(summary, "requests.failed");
    double share = metric(summary, "retrieve.share");
    double reachable_share = metric(summary, "retrieve.reachable_share");
    if (requests == 0)
        return;
    buffer_printf(out, "requests  %.0f in all", requests);
    if (has_metric(summary, "retrieve.share"))
        buffer_printf(out, "; they got %.1f %% of the readings available", 100 * share);
    if (has_metric(summary, "retrieve.reachable_share") && reachable_share != share)
        buffer_printf(out, " and %.1f %% of those within reach", 100 * reachable_share);
    if (failed > 0)
        buffer_printf(out, "\n          %.0f failed, because the collector died", failed);
    if (metric(summary, "requests.cut_short") > 0)
        buffer_printf(out, "\n          %.0f had not got everything when the collector died",
                      metric(summary, "requests.cut_short"));
    double incomplete = metric(summary, "requests.incomplete");
    double open =
        metric(summary, "requests.reliable") - metric(summary, "requests.complete") - incomplete;
    if (incomplete > 0)
        buffer_printf(out, "\n          %.0f gave up without knowing that they had everything",
                      incomplete);
    if (open > 0)
        buffer_printf(out, "\n          %.0f had not finished asking", open);
    buffer_printf(out, "\n");
}

static void write_radio(struct buffer *out, const struct value *summary)
{
    buffer_printf(out,
                  "radio     %.0f frames on the air; %.0f collided and %.0f lost at a receiver\n",
                  metric(summary, "frames.sent"), metric(summary, "frames.collided"),
                  metric(summary, "frames.lost"));
    if (metric(summary, "mac.offered") == 0)
        return;
    buffer_printf(
        out,
        "          %.0f offered: %.0f acknowledged (in %.2f ms on average), %.0f broadcast,\n"
        "          %.0f unacknowledged, %.0f found the channel busy, %.0f the queue full\n",
        metric(summary, "mac.offered"), metric(summary, "mac.acked"),
        metric(summary, "mac.service_ms"), metric(summary, "mac.broadcast"),
        metric(summary, "mac.no_ack"), metric(summary, "mac.access_failure"),
        metric(summary, "mac.queue_full"));
}

static void write_extras(struct buffer *out, const struct value *summary)
{
    if (metric(summary, "energy.joules") > 0)
        buffer_printf(out, "energy    %.1f J, with the radios on for %.3g %% of the time\n",
                      metric(summary, "energy.joules"), 100 * metric(summary, "energy.duty_cycle"));
    if (has_metric(summary, "energy.first_death_s"))
        buffer_printf(
            out, "          the first battery was empty at %.9g s\n          assuming %s\n",
            metric(summary, "energy.first_death_s"), value_text(summary, "energy_assumes"));
    double overflow = metric(summary, "net.overflow");
    if (overflow > 0)
        buffer_printf(out, "queues    %.0f message%s dropped in the nodes' full queues\n", overflow,
                      plural(overflow));
    double unjoined = metric(summary, "ztree.unjoined");
    if (unjoined > 0)
        buffer_printf(out, "tree      %.0f node%s could not join\n", unjoined, plural(unjoined));
}

static void write_faults(struct buffer *out, const struct value *faults)
{
    enum { LINE_LIMIT = 20 };
    for (size_t i = 0; i < MIN(faults->count, LINE_LIMIT); i++) {
        const struct value *fault = value_at(faults, i);
        double nodes = value_number(fault, "nodes");
        double items = value_number(fault, "items_lost");
        double copies = value_number(fault, "copies_lost");
        buffer_printf(out, "%-9s at %.9g s, %s: lost %.0f node%s, %.0f cop%s and %.0f reading%s\n",
                      i == 0 ? "faults" : "", to_seconds(value_whole(fault, "at_us")),
                      value_text(fault, "description"), nodes, plural(nodes), copies,
                      copies == 1 ? "y" : "ies", items, plural(items));
    }
    if (faults->count > LINE_LIMIT)
        buffer_printf(out, "          and %zu more, in the table `faults`\n",
                      faults->count - LINE_LIMIT);
}

void summary_write(struct buffer *out, const struct value *summary)
{
    write_heading(out, summary);
    write_items(out, summary);
    write_reach(out, summary);
    write_radio(out, summary);
    write_extras(out, summary);
    write_faults(out, value_find(summary, "faults"));
    if (value_find(summary, "digest")->kind == VALUE_TEXT)
        buffer_printf(out, "digest    %s\n", value_text(summary, "digest"));
    buffer_printf(out, "database  %s\n", value_text(summary, "database"));
    if (value_find(summary, "advice")->kind == VALUE_TEXT)
        buffer_printf(out, "\n%s\n", value_text(summary, "advice"));
}
