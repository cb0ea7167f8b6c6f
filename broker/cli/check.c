/* `motebed check` validates a scenario without running it, and prints its field and settings. */
#include "broker/cli/shared.h"
#include "broker/world/link_survey.h"
#include "lib/base/json.h"

/* The number of nodes in each class. */
static struct value *count_classes(struct pool *pool, const struct plan *plan)
{
    const struct value *classes = value_find(plan->scenario.settings, "classes");
    struct value *counts = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < classes->count; i++) {
        int64_t members = 0;
        for (size_t j = 0; j < plan->field.count; j++)
            members += plan->field.sites[j].class == value_at(classes, i);
        value_set(pool, counts, value_text(value_at(classes, i), "name"),
                  value_new_whole(pool, members));
    }
    return counts;
}

/* Counts the directed links by their delivery, and lists them if `list` is not NULL. */
struct link_tally {
    struct pool *pool;
    int64_t good, grey, poor;
    struct value *list;
};

static void tally_link(void *context, const struct surveyed_link *link)
{
    struct link_tally *tally = context;
    struct pool *pool = tally->pool;
    ++*(link->delivery >= 0.9 ? &tally->good : link->delivery >= 0.1 ? &tally->grey : &tally->poor);
    if (!tally->list)
        return;
    struct value *row = value_append(pool, tally->list, value_new(pool, VALUE_MAP));
    double metres = distance(link->sender->position, link->receiver->position);
    value_set(pool, row, "sender", value_new_whole(pool, link->sender->id));
    value_set(pool, row, "receiver", value_new_whole(pool, link->receiver->id));
    value_set(pool, row, "metres", value_new_number(pool, round(1e3 * metres) / 1e3));
    value_set(pool, row, "delivery", value_new_number(pool, link->delivery));
    if (!isnan(link->snr_db))
        value_set(pool, row, "snr_db", value_new_number(pool, link->snr_db));
}

static struct value *describe_delivery(struct pool *pool, const struct plan *plan, bool lists_links)
{
    struct link_tally tally = {pool, .list = lists_links ? value_new(pool, VALUE_LIST) : NULL};
    link_survey(plan, tally_link, &tally);
    struct value *delivery = value_new(pool, VALUE_MAP);
    value_set(pool, delivery, "good", value_new_whole(pool, tally.good));
    value_set(pool, delivery, "grey", value_new_whole(pool, tally.grey));
    value_set(pool, delivery, "poor", value_new_whole(pool, tally.poor));
    if (lists_links)
        value_set(pool, delivery, "links", tally.list);
    return delivery;
}

static struct value *describe(struct pool *pool, const struct plan *plan, bool lists_links)
{
    const struct field *field = &plan->field;
    struct value *report = value_new(pool, VALUE_MAP);
    value_set(pool, report, "nodes", value_new_whole(pool, (int64_t)field->deployed));
    value_set(pool, report, "links", value_new_whole(pool, (int64_t)field->linked_pairs));
    value_set(pool, report, "components", value_new_whole(pool, (int64_t)field->components));
    value_set(pool, report, "delivery", describe_delivery(pool, plan, lists_links));

    struct value *area = value_set(pool, report, "area", value_new(pool, VALUE_MAP));
    value_set(pool, area, "x", value_new_number(pool, field->area.x));
    value_set(pool, area, "y", value_new_number(pool, field->area.y));
    value_set(pool, area, "width", value_new_number(pool, field->area.width));
    value_set(pool, area, "height", value_new_number(pool, field->area.height));
    if (value_count(value_find(plan->scenario.settings, "classes")) > 0)
        value_set(pool, report, "classes", count_classes(pool, plan));
    if (field->file_facts)
        value_set(pool, report, "file", field->file_facts);
    value_set(pool, report, "tables", plan->scenario.tables);
    value_set(pool, report, "warnings", plan->scenario.warnings);
    value_set(pool, report, "settings", plan->scenario.settings);
    return report;
}

static void write_links(struct buffer *out, const struct value *links)
{
    buffer_printf(out, "\n%10s %10s %10s %10s %10s\n", "sender", "receiver", "metres", "delivery",
                  "snr_db");
    for (size_t i = 0; i < links->count; i++) {
        const struct value *link = value_at(links, i);
        buffer_printf(out, "%10lld %10lld %10.2f %10.4f", (long long)value_whole(link, "sender"),
                      (long long)value_whole(link, "receiver"), value_number(link, "metres"),
                      value_number(link, "delivery"));
        if (value_find(link, "snr_db"))
            buffer_printf(out, " %10.2f\n", value_number(link, "snr_db"));
        else
            buffer_printf(out, " %10s\n", "-");
    }
}

static void write_report(struct buffer *out, const struct value *report)
{
    double nodes = value_number(report, "nodes");
    double links = value_number(report, "links");
    buffer_printf(out,
                  "nodes       %.0f, in %g m by %g m\n"
                  "links       %.0f, or %.1f neighbours a node\n"
                  "components  %.0f\n",
                  nodes, value_number(report, "area.width"), value_number(report, "area.height"),
                  links, 2 * links / nodes, value_number(report, "components"));
    if (value_number(report, "delivery.grey") + value_number(report, "delivery.poor") > 0)
        buffer_printf(out,
                      "delivery    at least 90 %% on %.0f directed links, 10 to 90 %% on %.0f, and "
                      "less on %.0f; --links lists them\n",
                      value_number(report, "delivery.good"), value_number(report, "delivery.grey"),
                      value_number(report, "delivery.poor"));

    if (value_find(report, "classes"))
        buffer_printf(out, "classes     %s\n",
                      json_text(out->pool, value_find(report, "classes"), JSON_ONE_LINE));
    const struct value *file = value_find(report, "file");
    if (file)
        buffer_printf(out, "file        %s\n", json_text(out->pool, file, JSON_ONE_LINE));
    const struct value *tables = value_find(report, "tables");
    for (size_t i = 0; i < tables->count; i++)
        buffer_printf(out, "table       %s\n",
                      json_text(out->pool, value_at(tables, i), JSON_ONE_LINE));
    buffer_printf(out, "\n");

    const struct value *settings = value_find(report, "settings");
    for (size_t i = 0; i < settings->count; i++) {
        const struct value *section = value_at(settings, i);
        bool list = section->kind == VALUE_LIST && section->count > 0;
        buffer_printf(out, "%s:", settings->members[i].name);
        for (size_t j = 0; j < (list ? section->count : 1); j++)
            buffer_printf(
                out, "%s%s", list ? "\n  - " : " ",
                json_text(out->pool, list ? value_at(section, j) : section, JSON_ONE_LINE));
        buffer_printf(out, "\n");
    }
    if (value_find(report, "delivery.links"))
        write_links(out, value_find(report, "delivery.links"));
}

static bool check(struct invocation *invocation, struct error *error)
{
    const struct plan *plan = plan_from_flags(invocation, error);
    if (!plan)
        return false;
    const struct value *report = describe(invocation->pool, plan, flag_given(invocation, "links"));
    if (flag_given(invocation, "json"))
        print_json(invocation, report);
    else
        write_report(&invocation->out, report);
    return true;
}

static const struct flag flags[] = {
    SEED_FLAG,
    SET_FLAG,
    {"links", .help = "Also list each link, with the share of frames that it should deliver."},
    JSON_FLAG,
    {0},
};

const struct command check_command = {
    .name = "check",
    .operands = "SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Check a scenario without running it, and print its field and every setting.",
    .flags = flags,
    .run = check,
};
