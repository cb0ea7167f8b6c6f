#include "lib/import/iotlab.h"

#include "lib/base/buffer.h"
#include "lib/base/hash.h"
#include "lib/base/map.h"
#include "lib/base/parse.h"
#include "lib/import/cells.h"
#include "lib/import/kinds.h"

#include <ctype.h>
#include <strings.h>

struct iotlab_parser {
    const struct import *import;
    struct positions *positions;
    struct error *error;
    size_t entries; /* so far, of all sites */

    const char *wanted_site; /* or NULL */
    struct map seen_sites;
    struct buffer site_names;

    size_t unplaced;
    const char *first_unplaced;
};

/* NULL if the field is missing or unknown, which the testbed writes as null, " " or "null". */
static const char *field_text(const struct value *entry, const char *name)
{
    const struct value *value = value_find(entry, name);
    if (!value || value->kind != VALUE_TEXT)
        return NULL;
    const char *text = value->text + strspn(value->text, " ");
    return *text && strcasecmp(text, "null") != 0 && strcasecmp(text, "none") != 0 ? text : NULL;
}

static const char *name_of(const struct value *entry)
{
    static const char *const names[] = {"network_address", "id", "name", "mac", "uid"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (field_text(entry, names[i]))
            return field_text(entry, names[i]);
    return NULL;
}

/* The node's own word for it, or the "lille" of m3-17.lille.iot-lab.info, or that of the list
 * around it. It may be NULL. */
static const char *site_of(struct pool *pool, const struct value *entry, const char *around)
{
    if (field_text(entry, "site"))
        return field_text(entry, "site");
    const char *address = field_text(entry, "network_address");
    const char *dot = address ? strchr(address, '.') : NULL;
    if (!dot || !isalpha((unsigned char)dot[1]))
        return around;
    return pool_copy(pool, dot + 1, strcspn(dot + 1, "."));
}

static bool is_wanted(const struct iotlab_parser *parser, const char *site)
{
    return !parser->wanted_site || (site && strcasecmp(site, parser->wanted_site) == 0);
}

static void note_site(struct iotlab_parser *parser, const char *site)
{
    if (!site || map_get(&parser->seen_sites, hash_text(site, 0)))
        return;
    map_put(&parser->seen_sites, hash_text(site, 0), parser);
    buffer_printf(&parser->site_names, "%s%.40s", parser->site_names.size ? ", " : "", site);
}

static bool read_axis(const struct iotlab_parser *parser, const struct value *entry,
                      const char *axis, double *metres)
{
    const char *text = field_text(entry, axis);
    if (!text || (cell_number(text, metres) && fabs(*metres) <= COORDINATE_LIMIT_M))
        return true;
    struct position where = {.line = value_find(entry, axis)->origin.line,
                             .entry = parser->entries};
    return refuse_position(parser->import, &where, parser->error,
                           "%s is \"%.80s\", which is not a coordinate", axis, text);
}

static bool read_node(struct iotlab_parser *parser, const struct value *entry, const char *around)
{
    const struct import *import = parser->import;
    struct position node = {.line = entry->origin.line, .entry = ++parser->entries};
    node.label = entry->kind == VALUE_MAP ? name_of(entry) : NULL;
    if (!node.label) {
        refuse_position(import, &node, parser->error,
                        "expected a node with network_address, x and y");
        return add_to_refusal(parser->error, ". %s", formats_read(FILE_OF_POSITIONS));
    }
    bool has_x = field_text(entry, "x");
    bool has_y = field_text(entry, "y");
    const char *site = site_of(import->pool, entry, around);
    /* In JSON that is not the testbed's, a node's "site" may well be its room. */
    if (has_x && (around || parser->wanted_site || field_text(entry, "network_address")))
        note_site(parser, site);
    if (!is_wanted(parser, site))
        return true;
    if (has_x != has_y)
        return refuse_position(import, &node, parser->error, "%s has no %s", node.label,
                               has_x ? "y" : "x");
    if (!has_x) {
        parser->first_unplaced = parser->unplaced++ ? parser->first_unplaced : node.label;
        return true;
    }
    node.extras = position_extras(import, entry);
    return read_axis(parser, entry, "x", &node.point.x) &&
           read_axis(parser, entry, "y", &node.point.y) &&
           read_axis(parser, entry, "z", &node.point.z) &&
           positions_add(import->pool, parser->positions, node, entry->origin, parser->error);
}

/* The list in which an object, such as a site, holds its nodes. NULL if it is a node itself. */
static const struct value *list_inside(const struct value *object)
{
    static const char *const names[] = {"items", "nodes", "resources", "sites"};
    for (size_t i = 0; object->kind == VALUE_MAP && i < COUNT_OF(names); i++) {
        const struct value *list = value_find(object, names[i]);
        if (list && list->kind == VALUE_LIST)
            return list;
    }
    return NULL;
}

static bool read_list(struct iotlab_parser *parser, const struct value *list, const char *site)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct value *entry = value_at(list, i);
        const struct value *inner = field_text(entry, "x") ? NULL : list_inside(entry);
        const char *name = field_text(entry, "site");
        name = name ? name : field_text(entry, "location");
        name = name ? name : field_text(entry, "name");
        if (!(inner ? read_list(parser, inner, name ? name : site)
                    : read_node(parser, entry, site)))
            return false;
    }
    return true;
}

/* The root is a list, an object with one inside, or an object with a list under each site's name.
 */
static bool read_root(struct iotlab_parser *parser, const struct value *root)
{
    const struct value *list = root->kind == VALUE_LIST ? root : list_inside(root);
    if (list)
        return read_list(parser, list, field_text(root, "site"));
    for (size_t i = 0; i < root->count; i++) {
        if (value_at(root, i)->kind != VALUE_LIST)
            return refuse_at(parser->error, root->origin,
                             "this JSON has no list of nodes, at the top or under \"items\" as "
                             "IoT-LAB gives it. %s",
                             formats_read(FILE_OF_POSITIONS));
        if (!read_list(parser, value_at(root, i), root->members[i].name))
            return false;
    }
    return true;
}

static bool check_sites(struct iotlab_parser *parser)
{
    struct origin origin = import_origin(parser->import, 0);
    const char *names = buffer_text(&parser->site_names);
    if (parser->wanted_site && parser->positions->count == 0)
        return refuse_at(parser->error, origin, "field.site is %s, but the file places nodes at %s",
                         parser->wanted_site, *names ? names : "no named site");
    if (!parser->wanted_site && parser->seen_sites.count > 1)
        return refuse_at(
            parser->error, origin,
            "the nodes are at %zu sites, each with an origin of its own; set field.site "
            "to one of %s",
            parser->seen_sites.count, names);
    return true;
}

/* Takes ids from the host names, so that m3-17.lille.iot-lab.info is node 17. It gives up if two
 * nodes share a number, as those of different board types can. */
static void number_by_address(struct pool *pool, struct positions *positions)
{
    bool *taken = NEW_ARRAY(pool, bool, NODE_LIMIT + 1);
    for (size_t i = 0; i < positions->count; i++) {
        struct position *node = &positions->nodes[i];
        const char *dash = strrchr(pool_copy(pool, node->label, strcspn(node->label, ".")), '-');
        if (!strchr(node->label, '.') || !dash || !parse_whole(dash + 1, &node->id) ||
            node->id > NODE_LIMIT || taken[node->id])
            return;
        taken[node->id] = true;
    }
    positions->numbered = true;
}

bool iotlab_read(const struct import *import, const struct value *root, struct positions *positions,
                 struct error *error)
{
    struct iotlab_parser parser = {.import = import,
                                   .positions = positions,
                                   .error = error,
                                   .wanted_site = import_setting(import, "site"),
                                   .seen_sites.pool = import->pool,
                                   .site_names.pool = import->pool};
    if (!read_root(&parser, root) || !check_sites(&parser))
        return false;
    if (parser.unplaced > 0)
        append_warning(import->pool, import->warnings,
                       "%s: left out for want of coordinates: %zu of %zu nodes, first %s",
                       import->source->path, parser.unplaced, parser.unplaced + positions->count,
                       parser.first_unplaced);
    number_by_address(import->pool, positions);
    return true;
}
