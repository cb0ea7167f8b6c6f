#include "node/app/sensing.h"

#include "lib/base/ending.h"
#include "lib/model/phenomenon.h"
#include "node/app/querying.h"
#include "node/app/schedule.h"
#include "node/memory/reading_values.h"
#include "node/schemes/scheme.h"

#include <stdio.h>

struct sensing {
    struct node *node;
    uint32_t sequence; /* shared by the node's applications */
    struct filter filters_in_use;
};

struct app {
    struct sensing *sensing;
    uint8_t index;
    size_t size;
    bool random_keys, has_values, senses;
    struct phenomenon phenomenon; /* if it `senses` */
    bool has_threshold;
    double above, below;
    struct schedule schedule;
    struct random contents;
    struct timer timer;
};

static void measure(struct app *app, uint8_t *reading)
{
    const struct node *node = app->sensing->node;
    if (app->schedule.row) {
        memcpy(reading, app->schedule.row + sizeof(time_us), app->size);
        return;
    }
    random_fill(&app->contents, reading, app->size);
    if (!app->senses)
        return;
    double value = phenomenon_value(&app->phenomenon, node->briefing->position, node_now(node));
    if (app->phenomenon.noise > 0)
        value += app->phenomenon.noise * random_normal(&app->contents);
    struct packet encoded;
    packet_start(&encoded);
    put_float(&encoded, (float)value);
    memcpy(reading, encoded.data, SENSED_VALUE_BYTES);
}

static void keep(struct app *app, struct item item, double value)
{
    struct sensing *sensing = app->sensing;
    const struct node *node = sensing->node;
    if (sensing->sequence == ITEMS_PER_SOURCE - 1)
        end_now(STATUS_FAILED, "a node has reached the limit of 999999999 readings");
    struct point place = node->briefing->position;
    item.id = item_id_of(node->id, ++sensing->sequence);
    item.key = app->random_keys ? (uint32_t)random_word(&app->contents) : app->index;
    item.attributes = reading_attributes(node, &sensing->filters_in_use, &item, place);
    record_sensed(node->platform, item.id, item.app, item.key, item.data);
    if (app->has_values || item.attributes.has_place)
        record_value(node->platform, item.id, value, place.x, place.y);
    querying_note_own(node, &item);
    node->scheme->store(node->scheme_state, &item);
}

static void wait_for_sample(struct app *app)
{
    const struct node *node = app->sensing->node;
    if (app->schedule.next != TIME_NEVER)
        platform_start_timer(node->platform, &app->timer, app->schedule.next - node_now(node));
}

static void sample(void *context)
{
    struct app *app = context;
    const struct node *node = app->sensing->node;
    uint8_t reading[READING_LIMIT];
    measure(app, reading);
    struct item item = {.app = app->index,
                        .fragment = WHOLE_COPY,
                        .created_at = node_now(node),
                        .data = {reading, app->size}};
    double value = app->has_values ? reading_value(node, &item) : NAN;
    if (!app->has_threshold || (value > app->above && value < app->below))
        keep(app, item, value);
    if (app->has_threshold)
        record_count(node->platform, "samples.tested", 1);
    schedule_advance(&app->schedule, node_now(node));
    wait_for_sample(app);
}

static void start_app(struct sensing *sensing, uint8_t index, const struct value *settings)
{
    struct node *node = sensing->node;
    char stream[32];
    snprintf(stream, sizeof stream, "contents %u", index);
    struct app *app = NEW(node->pool, struct app);
    *app = (struct app){
        .sensing = sensing,
        .index = index,
        .size = (size_t)value_whole(settings, "size"),
        .random_keys = value_is(settings, "keys", "random"),
        .has_values = app_has_values(settings),
        .senses = value_find(settings, "senses"),
        .has_threshold = value_find(settings, "above") || value_find(settings, "below"),
        .above = value_number_or(settings, "above", -INFINITY),
        .below = value_number_or(settings, "below", INFINITY),
        .schedule = schedule_begin(node, index),
        .contents = platform_random(node->platform, stream),
        .timer = {.fire = sample, .context = app},
    };
    if (app->senses) {
        const struct value *all = value_find(node->settings, "phenomena");
        app->phenomenon = phenomenon_read(
            node->pool, value_at(all, value_index_named(all, value_text(settings, "senses"))));
    }
    node->sensing_rate_hz += app->schedule.rate_hz;
    wait_for_sample(app);
}

void sensing_start(struct node *node)
{
    struct sensing *sensing = NEW(node->pool, struct sensing);
    *sensing = (struct sensing){node, (uint32_t)platform_past(node->platform).readings,
                                filters_in_use(node)};
    const struct value *apps = value_find(node->settings, "apps");
    for (size_t i = 0; i < value_count(apps); i++)
        if (node->briefing->produces >> i & 1)
            start_app(sensing, (uint8_t)i, value_at(apps, i));
}
