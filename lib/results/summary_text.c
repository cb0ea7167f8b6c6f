/* Writes a summary for a person to read. */
#include "lib/base/hash.h"
#include "lib/results/rows.h"
#include "lib/results/summary.h"

#include <string.h>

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
        if (strcmp(lines[i].metric, "items.recoverable") == 0 &&
            metric(summary, "items.unavailable") > 0)
            buffer_printf(out, "            %.0f: unavailable for now, on nodes that are down\n",
                          metric(summary, "items.unavailable"));
    }
    buffer_printf(out, "memory    %.1f %% used, by %.0f copies in %.0f bytes; %.0f node%s full\n",
                  100 * metric(summary, "memory.used"),
                  metric(summary, "copies.held") + metric(summary, "codewords.held"),
                  metric(summary, "memory.bytes"), metric(summary, "nodes.full"),
                  plural(metric(summary, "nodes.full")));
}

static void write_availability(struct buffer *out, const struct value *summary)
{
    double restarts = metric(summary, "nodes.restarts");
    if (has_metric(summary, "nodes.down")) {
        buffer_printf(out,
                      "outages   %.0f restart%s, and %.0f down now; the sensors ran for %.1f %% of "
                      "the time\n",
                      restarts, plural(restarts), metric(summary, "nodes.down"),
                      100 * metric(summary, "nodes.availability"));
        if (has_metric(summary, "items.availability"))
            buffer_printf(out, "          stored readings were available for %.1f %% of the time\n",
                          100 * metric(summary, "items.availability"));
    }
    if (metric(summary, "repairs.done") > 0)
        buffer_printf(
            out,
            "repairs   %.0f done, in %.3g s on average; %.0f by new copies, and %.0f still open\n",
            metric(summary, "repairs.done"), metric(summary, "repairs.mean_s"),
            metric(summary, "repairs.by_copy"), metric(summary, "repairs.open"));
    else if (metric(summary, "repairs.open") > 0)
        buffer_printf(out, "repairs   none done, and %.0f still open\n",
                      metric(summary, "repairs.open"));
    if (has_metric(summary, "flash.amplification"))
        buffer_printf(out, "flash     %.0f writes of %.0f bytes, %.3g for each byte sensed\n",
                      metric(summary, "flash.writes"), metric(summary, "flash.bytes"),
                      metric(summary, "flash.amplification"));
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
        buffer_printf(out, "\n          %.0f failed, because the collector died%s", failed,
                      has_metric(summary, "nodes.down") ? " or was down" : "");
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
    if (metric(summary, "frames.jammed") > 0)
        buffer_printf(out, "          %.0f jammed at a receiver\n",
                      metric(summary, "frames.jammed"));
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

/* One line of the summary: a fault, or all the blows of a fire or of churn. */
struct fault_line {
    const struct value *first;
    double nodes, copies, items;
};

static bool comes_in_blows(const struct value *fault)
{
    return value_is(fault, "cause", "churn") || value_is(fault, "cause", "fire") ||
           value_is(fault, "cause", "left");
}

static size_t gather_faults(struct pool *pool, const struct value *faults, struct fault_line *lines)
{
    struct map by_description = {.pool = pool};
    size_t count = 0;
    for (size_t i = 0; i < faults->count; i++) {
        const struct value *fault = value_at(faults, i);
        uint64_t key = hash_text(value_text(fault, "description"), 0);
        struct fault_line *line = comes_in_blows(fault) ? map_get(&by_description, key) : NULL;
        if (!line) {
            line = &lines[count++];
            line->first = fault;
            map_put(&by_description, key, line);
        }
        line->nodes += value_number(fault, "nodes");
        line->copies += value_number(fault, "copies_lost");
        line->items += value_number(fault, "items_lost");
    }
    return count;
}

static void write_fault(struct buffer *out, const struct fault_line *line)
{
    const struct value *fault = line->first;
    const char *description = value_text(fault, "description");
    buffer_printf(out, "%s %.9g s, %s", comes_in_blows(fault) ? "from" : "at",
                  to_seconds(value_whole(fault, "at_us")), description);
    if (value_is(fault, "cause", "churn"))
        buffer_printf(out, ": %.0f failure%s, which lost ", line->nodes, plural(line->nodes));
    else if (strstr(description, ", down for "))
        buffer_printf(out, ": hit %.0f node%s, and lost ", line->nodes, plural(line->nodes));
    else if (!value_is(fault, "cause", "jam") && !value_is(fault, "cause", "revive"))
        buffer_printf(out, ": lost %.0f node%s, ", line->nodes, plural(line->nodes));
    else
        return;
    buffer_printf(out, "%.0f cop%s and %.0f reading%s", line->copies,
                  line->copies == 1 ? "y" : "ies", line->items, plural(line->items));
}

static void write_faults(struct buffer *out, const struct value *faults)
{
    enum { LINE_LIMIT = 20 };
    struct fault_line *lines = NEW_ARRAY(out->pool, struct fault_line, faults->count);
    size_t count = gather_faults(out->pool, faults, lines);
    for (size_t i = 0; i < MIN(count, LINE_LIMIT); i++) {
        buffer_printf(out, "%-9s ", i == 0 ? "faults" : "");
        write_fault(out, &lines[i]);
        buffer_printf(out, "\n");
    }
    if (count > LINE_LIMIT)
        buffer_printf(out, "          and %zu more, in the table `faults`\n", count - LINE_LIMIT);
}

void summary_write(struct buffer *out, const struct value *summary)
{
    write_heading(out, summary);
    write_items(out, summary);
    write_availability(out, summary);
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
