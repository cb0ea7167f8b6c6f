#include "lib/import/geojson.h"

#include "lib/import/cells.h"

#include <string.h>
#include <strings.h>

struct geojson_parser {
    const struct import *import;
    struct positions *positions;
    struct error *error;
    size_t features; /* so far */
    size_t heights;  /* points that have one */
    size_t others;   /* lines, polygons, and features without a geometry */
};

bool is_geojson(const struct value *root)
{
    return root->kind == VALUE_MAP && value_find(root, "type") &&
           (value_find(root, "features") || value_find(root, "geometry") ||
            value_find(root, "geometries") || value_find(root, "coordinates"));
}

static const char *name_of(const struct value *feature)
{
    static const char *const names[] = {"id",     "node_id",   "nodeid",   "mote_id",
                                        "moteid", "sensor_id", "sensorid", "node",
                                        "mote",   "name",      "label"};
    const struct value *properties = value_find(feature, "properties");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        for (size_t j = 0; j < value_count(properties); j++) {
            const struct member *member = &properties->members[j];
            if (member->name && strcasecmp(member->name, names[i]) == 0 &&
                member->value->kind == VALUE_TEXT && *member->value->text)
                return member->value->text;
        }
    }
    const struct value *id = value_find(feature, "id");
    return id && id->kind == VALUE_TEXT && *id->text ? id->text : NULL;
}

static bool read_point(struct geojson_parser *parser, const struct value *coordinates,
                       struct position node)
{
    double numbers[3] = {0};
    bool good = coordinates && coordinates->kind == VALUE_LIST && coordinates->count >= 2;
    for (size_t i = 0; good && i < MIN(coordinates->count, COUNT_OF(numbers)); i++)
        good = value_at(coordinates, i)->kind == VALUE_TEXT &&
               cell_number(value_at(coordinates, i)->text, &numbers[i]);
    node.point = (struct point){numbers[0], numbers[1], numbers[2]};
    if (!good || !is_within_coordinate_limit(node.point))
        return refuse_position(parser->import, &node, parser->error,
                               "expected a point's coordinates as [longitude, latitude]");
    parser->heights += coordinates->count > 2;
    return positions_add(parser->import->pool, parser->positions, node,
                         import_origin(parser->import, node.line), parser->error);
}

/* The points of a feature that has several cannot share its name, so they have none. */
static bool read_geometry(struct geojson_parser *parser, const struct value *geometry,
                          struct position node)
{
    const struct value *coordinates = value_find(geometry, "coordinates");
    if (value_is(geometry, "type", "Point"))
        return read_point(parser, coordinates, node);

    bool has_points = value_is(geometry, "type", "MultiPoint");
    const struct value *parts = has_points ? coordinates : value_find(geometry, "geometries");
    parser->others += value_count(parts) == 0;
    node.label = value_count(parts) == 1 ? node.label : NULL;
    for (size_t i = 0; i < value_count(parts); i++)
        if (!(has_points ? read_point(parser, value_at(parts, i), node)
                         : read_geometry(parser, value_at(parts, i), node)))
            return false;
    return true;
}

static bool read_feature(struct geojson_parser *parser, const struct value *feature)
{
    struct position node = {.label = name_of(feature),
                            .line = feature->origin.line,
                            .entry = ++parser->features,
                            .extras =
                                position_extras(parser->import, value_find(feature, "properties"))};
    const struct value *geometry = value_find(feature, "geometry");
    return read_geometry(parser, geometry ? geometry : feature, node);
}

/* Before RFC 7946 a file could name another system of coordinates, and GIS programs still do. */
static bool check_system(const struct import *import, const struct value *root, struct error *error)
{
    const struct value *name = value_find(root, "crs.properties.name");
    if (!name || name->kind != VALUE_TEXT || strstr(name->text, "CRS84") ||
        strstr(name->text, ":4326") || import_setting(import, "units"))
        return true;
    return refuse_at(
        error, name->origin,
        "the coordinates are in %.80s; set field.units to metres or degrees, whichever "
        "that system has",
        name->text);
}

bool geojson_read(const struct import *import, const struct value *root,
                  struct positions *positions, struct error *error)
{
    if (!check_system(import, root, error))
        return false;
    struct geojson_parser parser = {.import = import, .positions = positions, .error = error};
    const struct value *features = value_find(root, "features");
    for (size_t i = 0; i < (features ? features->count : 1); i++)
        if (!read_feature(&parser, features ? value_at(features, i) : root))
            return false;
    if (positions->count == 0)
        return refuse_at(error, root->origin,
                         "this GeoJSON has no points, and only points are nodes");
    if (parser.others > 0)
        append_warning(import->pool, import->warnings,
                       "%s: passed over the geometries that are not points: %zu",
                       import->source->path, parser.others);
    if (parser.heights > 0 && parser.heights < positions->count)
        append_warning(import->pool, import->warnings,
                       "%s: only %zu of %zu points have a height, and the others stand at 0 m",
                       import->source->path, parser.heights, positions->count);
    positions->in_degrees = true;
    return true;
}
