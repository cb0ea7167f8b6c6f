#include "lib/results/blast/blast.h"

#include "lib/results/blast/scanline.h"
#include "lib/results/blast/search.h"

struct snapshot_taker {
    struct stored_data data;
    struct moment moment;
    bool running_only;
    struct buffer usable;
};

static void keep_group(void *context, const struct group *group)
{
    struct snapshot_taker *taker = context;
    struct stored_data *data = &taker->data;
    taker->usable.size = 0;
    bool *held = (bool *)buffer_extend(&taker->usable, group->holding_count + 1);
    for (size_t i = 0; i < group->holding_count; i++)
        held[i] = is_held_at(&group->holdings[i], taker->moment) &&
                  !(taker->running_only &&
                    is_down_at(&data->nodes[group->holdings[i].node], taker->moment));
    size_t readings = group_recover(group, held, NULL);
    if (readings == 0)
        return;

    struct group copy = group_copy(data->pool, group, held);
    APPEND(data->pool, data->groups, data->group_count, copy);
    data->readings += (int64_t)readings;
    data->has_codewords |= copy.decoder != NULL;
    data->has_wrong_fragments |= !group_is_monotone(&copy);
}

struct stored_data stored_data_read(struct history *history, struct moment moment,
                                    bool running_only)
{
    history_move_nodes(history, moment.at);
    struct snapshot_taker taker = {
        .data = {.pool = history->pool, .nodes = history->nodes, .node_count = history->node_count},
        .moment = moment,
        .running_only = running_only,
        .usable.pool = history->pool};
    history_walk(history, keep_group, &taker);
    return taker.data;
}

/* The scanline is much the faster on large runs, but it knows only squares and single readings. */
static bool suits_scanline(const struct stored_data *data, struct bomb_shape shape)
{
    return !shape.round && !data->has_codewords;
}

void blasts_score(const struct stored_data *data, struct bomb_shape shape, struct blast *blasts,
                  size_t count)
{
    if (suits_scanline(data, shape))
        scanline_score(data, shape.size, blasts, count);
    else
        search_score(data, shape, blasts, count);
}

struct point blast_worst(const struct stored_data *data, struct bomb_shape shape)
{
    return suits_scanline(data, shape) ? scanline_worst(data, shape.size)
                                       : search_worst(data, shape);
}
