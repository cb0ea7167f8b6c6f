#include "lib/import/positions.h"

#include "lib/base/hash.h"
#include "lib/base/map.h"
#include "lib/base/parse.h"
#include "lib/import/cooja.h"
#include "lib/import/degrees.h"
#include "lib/import/geojson.h"
#include "lib/import/iotlab.h"
#include "lib/import/kinds.h"
#include "lib/import/position_table.h"
#include "lib/import/text.h"
#include "lib/settings/document.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

bool refuse_position(const struct import *import, const struct position *node, struct error *error,
                     const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    (void)refuse_at(error, import_origin(import, node->line), "%s", cause);
    return node->entry > 0 && add_to_refusal(error, " (entry %zu)", node->entry);
}

struct area positions_area(const struct positions *positions)
{
    struct point low = positions->nodes[0].point;
    struct point high = low;
    for (size_t i = 0; i < positions->count; i++) {
        struct point point = positions->nodes[i].point;
        /* Given 0 and -0, fmin and fmax may return either. */
        low = (struct point){MIN(low.x, point.x), MIN(low.y, point.y), 0};
        high = (struct point){MAX(high.x, point.x), MAX(high.y, point.y), 0};
    }
    return (struct area){low.x, low.y, high.x - low.x, high.y - low.y};
}

bool positions_add(struct pool *pool, struct positions *positions, struct position node,
                   struct origin origin, struct error *error)
{
    if (positions->count == NODE_LIMIT)
        return refuse_at(error, origin, "a field has at most %d nodes", NODE_LIMIT);
    APPEND(pool, positions->nodes, positions->count, node);
    return true;
}

/* Digits, and perhaps the ".0" that a data frame adds. A name like 1e5 is not an id. */
static bool is_whole_id(const char *label, int64_t *id)
{
    return label && !strpbrk(label, "eE+-") && parse_whole(label, id) && *id <= (int64_t)1 << 53;
}

static void assign_ids(struct positions *positions)
{
    bool all_whole = true;
    for (size_t i = 0; i < positions->count; i++)
        all_whole = all_whole && is_whole_id(positions->nodes[i].label, &positions->nodes[i].id);
    for (size_t i = 0; i < positions->count; i++) {
        if (all_whole)
            positions->nodes[i].label = NULL;
        else
            positions->nodes[i].id = (int64_t)i + 1;
    }
}

bool positions_identify(struct pool *pool, const char *path, struct positions *positions,
                        struct error *error)
{
    if (!positions->numbered)
        assign_ids(positions);
    struct map seen = {.pool = pool};
    for (size_t i = 0; i < positions->count; i++) {
        struct position *node = &positions->nodes[i];
        uint64_t key = node->label ? hash_text(node->label, 0) : (uint64_t)node->id;
        const struct position *earlier = map_get(&seen, key);
        if (earlier) {
            const char *id = node->label ? node->label : pool_printf(pool, "%lld", (long long)key);
            struct origin origin = {path, node->line};
            if (node->entry > 0)
                return refuse_at(error, origin, "duplicate id %s, in entries %zu and %zu", id,
                                 earlier->entry, node->entry);
            return refuse_at(error, origin, "duplicate id %s; line %d has it too", id,
                             earlier->line);
        }
        map_put(&seen, key, node);
    }
    map_release(&seen);
    return true;
}

const char **position_extras(const struct import *import, const struct value *properties)
{
    if (import->extra_column_count == 0)
        return NULL;
    const char **extras = NEW_ARRAY(import->pool, const char *, import->extra_column_count);
    for (size_t i = 0; i < import->extra_column_count; i++) {
        for (size_t j = 0; j < value_count(properties); j++) {
            const struct member *property = &properties->members[j];
            if (property->name && property->value->kind == VALUE_TEXT &&
                strcasecmp(property->name, import->extra_columns[i]) == 0)
                extras[i] = property->value->text;
        }
    }
    return extras;
}

static void set_format(const struct import *import, struct positions *positions, const char *format)
{
    value_set(import->pool, positions->facts, "format", value_new_text(import->pool, format));
    if (strcmp(format, "table") != 0)
        import_warn_unused(import, "columns", "a file that is not a table");
    if (strcmp(format, "iot-lab") != 0)
        import_warn_unused(import, "site", "a file that is not IoT-LAB's");
}

static bool read_any(const struct import *import, const char *text, struct cooja_radio radio,
                     struct positions *positions, struct error *error)
{
    int line = 1;
    const char *start = text_skip_comments(text, &line);
    if (*start == '<' && strstr(start, "</")) {
        set_format(import, positions, "cooja");
        return cooja_read(import, text, radio, positions, error);
    }
    if (start[strspn(start, "[ \t\n")] != '{') {
        set_format(import, positions, "table");
        return position_table_read(import, text, positions, error);
    }
    const struct value *root =
        document_parse(import->pool, start, import_origin(import, line), error);
    if (!root)
        return false;
    set_format(import, positions, is_geojson(root) ? "geojson" : "iot-lab");
    return (is_geojson(root) ? geojson_read : iotlab_read)(import, root, positions, error);
}

static bool convert_units(const struct import *import, struct positions *positions,
                          struct error *error)
{
    bool is_declared = import_setting(import, "units");
    if (is_declared ? value_is(import->settings, "units", "degrees") : positions->in_degrees) {
        value_set(import->pool, positions->facts, "units", value_new_text(import->pool, "degrees"));
        return degrees_project(import, positions, error);
    }
    if (!is_declared && degrees_are_likely(positions))
        append_warning(import->pool, import->warnings,
                       "%s:%d: the coordinates are read as metres, but look like degrees; if x is "
                       "the longitude and y the latitude, set field.units to degrees; if "
                       "the latitude comes first, say so in field.columns, as in [id, lat, lon]; "
                       "and otherwise set field.units to metres",
                       import->source->path, positions->nodes[0].line);
    return true;
}

bool positions_read(const struct import *import, struct cooja_radio radio,
                    struct positions *positions, struct error *error)
{
    struct pool *pool = import->pool;
    *positions = (struct positions){.radio = value_new(pool, VALUE_MAP),
                                    .facts = value_new(pool, VALUE_MAP)};
    const char *text = text_decode(pool, import->source, error);
    bool read = text && read_any(import, text, radio, positions, error) &&
                (positions->count > 0 ||
                 refuse_at(error, import_origin(import, 0), "the file places no nodes. %s",
                           formats_read(FILE_OF_POSITIONS))) &&
                positions_identify(pool, import->source->path, positions, error) &&
                convert_units(import, positions, error);
    return read || explain_refusal(import, text, FILE_OF_POSITIONS, error);
}
