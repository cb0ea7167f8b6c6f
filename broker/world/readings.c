#include "broker/world/readings.h"

#include "broker/world/oracle.h"
#include "lib/base/sort.h"
#include "lib/wire/values.h"

static int by_time(const void *a, const void *b)
{
    const struct measured_row *first = a;
    const struct measured_row *second = b;
    return first->at == second->at ? first->line - second->line : first->at < second->at ? -1 : 1;
}

static bool field_has(const void *field, const char *name)
{
    return field_find_text(field, name);
}

static bool check_values(const struct import *import, const struct measurements *table,
                         struct error *error)
{
    const struct value *column = value_find(import->settings, "value");
    struct row_tally without = {0};
    for (size_t i = 0; column && i < table->count; i++)
        if (isnan(csv_number(text_bytes(table->rows[i].csv), table->value_column)))
            tally_row(&without, table->rows[i].line);
    if (column && without.count == table->count)
        return refuse_at(error, column->origin, "readings.value: the column %s of %s has no number",
                         column->text, import->source->path);
    if (column && without.count > 0)
        append_warning(import->pool, import->warnings,
                       "%s:%d: rows with no number under %s have no value: %zu, from this one on",
                       import->source->path, without.first_line, column->text, without.count);
    return true;
}

static bool load_app(const struct plan *plan, struct value *app, struct measurements *table,
                     struct error *error)
{
    struct import import;
    if (!import_named_file(&plan->scenario, value_find(app, "readings"), "readings", &import,
                           error) ||
        !measurements_read(&import, (struct node_filter){field_has, &plan->field}, table, error) ||
        !check_values(&import, table, error))
        return false;

    struct value *size = value_find(app, "size");
    for (size_t i = 0; i < table->count; i++) {
        const struct measured_row *row = &table->rows[i];
        struct origin origin = import_origin(&import, row->line);
        size_t length = strlen(row->csv);
        if (length > READING_LIMIT)
            return refuse_at(error, origin, "the row has %zu bytes; a reading has at most %d",
                             length, READING_LIMIT);
        size->whole = MAX(size->whole, (int64_t)length);
    }
    stable_sort(table->rows, table->count, sizeof *table->rows, by_time);
    return true;
}

bool readings_load(struct plan *plan, struct error *error)
{
    const struct value *apps = value_find(plan->scenario.settings, "apps");
    for (size_t i = 0; i < value_count(apps); i++)
        if (value_find(value_at(apps, i), "readings") &&
            !load_app(plan, value_at(apps, i), &plan->readings[i], error))
            return false;
    return true;
}

static void hand_over_app(struct pool *pool, struct plan *plan, const struct value *app,
                          size_t index)
{
    const struct field *field = &plan->field;
    const struct measurements *table = &plan->readings[index];
    int size = (int)value_whole(app, "size");
    struct buffer *shares = NEW_ARRAY(pool, struct buffer, field->count);
    for (size_t i = 0; i < table->count; i++) {
        const struct measured_row *row = &table->rows[i];
        struct buffer *share = &shares[site_index(field, field_find_text(field, row->node))];
        share->pool = pool;
        buffer_append(share, &row->at, sizeof row->at);
        buffer_printf(share, "%-*s", size, row->csv);
    }

    const char *name = pool_printf(pool, READINGS_NAME, (unsigned)index);
    const char *value_name = pool_printf(pool, VALUE_COLUMN_NAME, (unsigned)index);
    struct value *value_column = value_new_whole(pool, table->value_column);
    uint32_t bit = (uint32_t)1 << index;
    for (size_t i = 0; i < field->count; i++) {
        struct briefing *briefing = &plan->briefings[i];
        if (value_find(app, "readings.value"))
            oracle_hand_over(pool, briefing, value_name, value_column);
        if (shares[i].size == 0)
            briefing->produces &= ~bit;
        else if (briefing->produces & bit)
            oracle_hand_over(pool, briefing, name, value_new_bytes(pool, buffer_bytes(&shares[i])));
    }
}

void readings_hand_over(struct pool *pool, struct plan *plan)
{
    const struct value *apps = value_find(plan->scenario.settings, "apps");
    for (size_t i = 0; i < value_count(apps); i++)
        if (plan->readings[i].count > 0)
            hand_over_app(pool, plan, value_at(apps, i), i);
}
