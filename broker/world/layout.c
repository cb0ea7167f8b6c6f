#include "broker/world/layout.h"

#include "broker/world/classes.h"
#include "broker/world/ztree.h"
#include "lib/base/hash.h"
#include "lib/base/portable_math.h"
#include "lib/base/random.h"
#include "lib/import/positions.h"
#include "lib/scenario/sections/radio.h"
#include "lib/settings/rules.h"
#include "lib/wire/briefing.h"

static void number_sites(struct pool *pool, struct field *field, size_t count)
{
    field->sites = NEW_ARRAY(pool, struct site, count);
    field->count = count;
    for (size_t i = 0; i < count; i++)
        field->sites[i].id = (int64_t)i + 1;
}

static void place_grid(struct pool *pool, const struct value *settings, struct field *field)
{
    size_t columns = (size_t)value_whole(settings, "cols");
    size_t rows = (size_t)value_whole(settings, "rows");
    double spacing = value_number(settings, "spacing");
    field->area = (struct area){0, 0, (double)columns * spacing, (double)rows * spacing};
    number_sites(pool, field, columns * rows);
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            field->sites[row * columns + column].position =
                (struct point){((double)column + 0.5) * spacing, ((double)row + 0.5) * spacing, 0};
}

static double draw_coordinate(const struct value *settings, struct random *random, double extent)
{
    if (value_is(settings, "layout", "uniform"))
        return extent * random_unit(random);
    double sigma = value_number_or(settings, "sigma", GAUSSIAN_SIGMA_SHARE * extent);
    for (;;) {
        double coordinate = extent / 2 + sigma * random_normal(random);
        if (coordinate >= 0 && coordinate <= extent)
            return coordinate;
    }
}

static bool place_at_random(struct pool *pool, const struct value *scenario, struct field *field,
                            struct error *error)
{
    const struct value *settings = value_find(scenario, "field");
    double width = value_number(settings, "width");
    double height = value_number(settings, "height");
    double count = value_number_or(settings, "nodes", 0);
    const struct value *density = value_find(settings, "density");
    if (density) {
        double range = value_number(scenario, "radio.range");
        count = round(density->number * width * height / (M_PI * range * range));
        if (count < 1 || count > NODE_LIMIT)
            return refuse_at(error, density->origin,
                             "field.density gives %.0f nodes; a field has from 1 to %d", count,
                             NODE_LIMIT);
    }

    field->area = (struct area){0, 0, width, height};
    number_sites(pool, field, (size_t)count);
    struct random random = random_stream((uint64_t)value_whole(scenario, "seed"), 0, "field");
    for (size_t i = 0; i < field->count; i++) {
        field->sites[i].position.x = draw_coordinate(settings, &random, width);
        field->sites[i].position.y = draw_coordinate(settings, &random, height);
    }
    return true;
}

static void place_at(struct pool *pool, const struct positions *positions, struct field *field)
{
    number_sites(pool, field, positions->count);
    for (size_t i = 0; i < positions->count; i++) {
        const struct position *node = &positions->nodes[i];
        field->sites[i] = (struct site){
            .id = node->id, .label = node->label, .position = node->point, .extras = node->extras};
    }
    field->area = positions_area(positions);
}

static bool place_from_file(struct pool *pool, const struct scenario *scenario, struct field *field,
                            struct link_rows *links, struct error *error)
{
    const struct value *settings = value_find(scenario->settings, "field");
    const struct value *radio = value_find(scenario->settings, "radio");
    bool has_links = links->count > 0;
    struct cooja_radio overrides = {
        .overrides_range =
            has_links || value_find(radio, "range")->origin.file || is_written(radio, "power_dbm"),
        .has_path_loss = value_is(radio, "model", "path-loss"),
        .channel =
            has_links ? EVERY_CHANNEL : (int)value_whole_or(radio, "channel", EVERY_CHANNEL)};
    struct import import;
    struct positions positions;
    if (!import_named_file(scenario, settings, "field", &import, error))
        return false;
    import.extra_columns = class_columns(pool, scenario->settings, &import.extra_column_count);
    if (!positions_read(&import, overrides, &positions, error))
        return false;
    place_at(pool, &positions, field);
    field->file_facts = positions.facts;
    field->has_channels = positions.has_channels;
    if (!has_links)
        *links = positions.links;

    const struct value *mobility = value_find(positions.facts, "mobility");
    if (mobility && !value_find(settings, "movement"))
        append_warning(
            pool, scenario->warnings,
            "%s: in Cooja, %s moves these motes; to move them here, set field.movement.path",
            import.source->path, mobility->text);
    return radio_apply_file_settings(pool, scenario->settings, positions.radio, scenario->warnings,
                                     error);
}

/* Makes a node for each name in the links. Positions do not affect such a radio, so the nodes are
 * put on a circle, where a drawing shows every link. */
static bool place_linked(struct pool *pool, const struct link_rows *links, struct field *field,
                         struct error *error)
{
    enum { RADIUS_M = 50 };
    struct positions positions = {0};
    struct map seen = {.pool = pool};
    for (size_t i = 0; i < 2 * links->count; i++) {
        struct link_row *row = &links->rows[i / 2];
        struct position node = {.label = i % 2 ? row->to : row->from, .line = row->origin.line};
        if (map_get(&seen, hash_text(node.label, 0)))
            continue;
        map_put(&seen, hash_text(node.label, 0), row);
        if (!positions_add(pool, &positions, node, row->origin, error))
            return false;
    }
    REQUIRE(positions.count > 0);
    for (size_t i = 0; i < positions.count; i++) {
        double angle = 2 * M_PI * (double)i / (double)positions.count;
        positions.nodes[i].point =
            (struct point){round(1000 * RADIUS_M * portable_cos(angle)) / 1000,
                           round(1000 * RADIUS_M * portable_sin(angle)) / 1000, 0};
    }
    if (!positions_identify(pool, links->rows[0].origin.file, &positions, error))
        return false;
    place_at(pool, &positions, field);
    return true;
}

bool layout_place(struct pool *pool, const struct scenario *scenario, struct field *field,
                  struct link_rows *links, struct error *error)
{
    const struct value *settings = value_find(scenario->settings, "field");
    if (value_is(settings, "layout", "file"))
        return place_from_file(pool, scenario, field, links, error);
    if (value_is(settings, "layout", "links"))
        return place_linked(pool, links, field, error);
    if (value_is(settings, "layout", "grid"))
        place_grid(pool, settings, field);
    else if (value_is(settings, "layout", "ztree"))
        ztree_place(pool, scenario->settings, field);
    else
        return place_at_random(pool, scenario->settings, field, error);
    return true;
}
