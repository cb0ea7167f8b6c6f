#include "lib/results/advice.h"

#include "lib/base/assets.h"
#include "lib/base/buffer.h"
#include "lib/results/rows.h"

#define NOTABLE_SHARE 0.1

/* Memories that turn readings away while the field uses less than this are unevenly loaded. */
#define UNEVEN_BELOW 0.5

static const struct loss {
    const char *metric, *reason;
    bool is_for_room;
} losses[] = {
    {"drops.full_memory", "were never stored because memories were full", true},
    {"items.overwritten", "were overwritten by newer ones", true},
    {"items.destroyed", "were destroyed by faults"},
    {"drops.full_queue", "were dropped from full queues"},
    {"drops.busy_channel", "were given up on a busy channel"},
    {"drops.no_acknowledgement", "were given up after frames went unacknowledged"},
    {"drops.no_route", "found no route to their holder"},
    {"drops.no_place_in_the_tree", "stayed at nodes that could not join the tree"},
    {"drops.too_few_fragments", "never had enough distinct fragments stored at once"},
    {"drops.node_died", "died on their way, with a node that carried them"},
    {"drops.still_on_its_way", "were still on their way when the run ended"},
};

static const struct loss *largest_loss(const struct value *metrics, const struct loss *except)
{
    const struct loss *largest = NULL;
    for (size_t i = 0; i < COUNT_OF(losses); i++)
        if (&losses[i] != except && (!largest || row_number(metrics, losses[i].metric) >
                                                     row_number(metrics, largest->metric)))
            largest = &losses[i];
    return largest;
}

static void explain(struct buffer *out, struct database *database, int64_t run_id,
                    const struct value *metrics, const struct loss *loss)
{
    struct pool *pool = database->pool;
    double used = row_number(metrics, "memory.used");
    double stored = row_number(metrics, "copies.stored");
    bool uneven = loss->is_for_room && stored > 0 && used < UNEVEN_BELOW;
    buffer_printf(out, "%s%.0f %% of the readings %s", out->size ? " Another " : "",
                  100 * row_number(metrics, loss->metric) / row_number(metrics, "items.sensed"),
                  loss->reason);
    if (uneven)
        buffer_printf(out, ", although %.0f %% of all memory was free", 100 * (1 - used));
    buffer_printf(out, ".");

    struct value *facts = value_new(pool, VALUE_MAP);
    value_set(pool, facts, "run", value_new_whole(pool, run_id));
    value_set(pool, facts, "loss", value_new_text(pool, loss->metric));
    value_set(pool, facts, "uneven", value_new_whole(pool, uneven));
    value_set(pool, facts, "stored", value_new_number(pool, stored));
    value_set(pool, facts, "parts", value_new_number(pool, row_number(metrics, "field.parts")));
    const struct value *rows =
        database_query(database, asset_text("lib/results/advice.sql"), facts);
    const struct value *advice = rows->count ? row_cell(value_at(rows, 0), "advice") : NULL;
    if (advice && advice->kind == VALUE_TEXT && !strstr(buffer_text(out), advice->text))
        buffer_printf(out, " %s", advice->text);
}

static const char *misrouting_advice(struct pool *pool, const struct value *metrics)
{
    const struct value *share = row_cell(metrics, "retrieve.reachable_share");
    double failures = row_number(metrics, "net.planar_failures");
    if (failures == 0 || !share || share->kind != VALUE_NUMBER || share->number > 1 - NOTABLE_SHARE)
        return NULL;
    return pool_printf(
        pool,
        "Requests missed %.0f %% of the readings within their reach. One cause may be "
        "that geographic routing ended at the wrong node %.0f times, as it can where "
        "links cross; see net.planar_failures.",
        100 * (1 - share->number), failures);
}

const char *loss_advice(struct database *database, int64_t run_id, const struct value *metrics)
{
    double lost = 0;
    for (size_t i = 0; i < COUNT_OF(losses); i++)
        lost += row_number(metrics, losses[i].metric);
    double sensed = row_number(metrics, "items.sensed");
    lost =
        MIN(lost, sensed - row_number(metrics, "items.retrieved")); /* those had done their job */
    if (sensed <= 0 || lost < NOTABLE_SHARE * sensed)
        return misrouting_advice(database->pool, metrics);

    /* The second loss may be the cause of the first, as when full memories keep readings moving. */
    struct buffer advice = {.pool = database->pool};
    const struct loss *first = largest_loss(metrics, NULL);
    const struct loss *second = largest_loss(metrics, first);
    explain(&advice, database, run_id, metrics, first);
    if (row_number(metrics, second->metric) >= NOTABLE_SHARE * sensed)
        explain(&advice, database, run_id, metrics, second);
    return buffer_text(&advice);
}
