#include "broker/world/field.h"

#include "broker/world/classes.h"
#include "broker/world/coverage.h"
#include "broker/world/given_links.h"
#include "broker/world/layout.h"
#include "broker/world/link_limit.h"
#include "broker/world/movement.h"
#include "broker/world/mules.h"
#include "lib/base/hash.h"
#include "lib/base/json.h"
#include "lib/base/parse.h"
#include "lib/base/sort.h"

#include <stdio.h>
#include <stdlib.h>

static int by_id(const void *a, const void *b)
{
    int64_t first = ((const struct site *)a)->id;
    int64_t second = ((const struct site *)b)->id;
    return (first > second) - (first < second);
}

static int by_address(const void *a, const void *b)
{
    return ((const struct site *)a)->address - ((const struct site *)b)->address;
}

const struct value *site_setting(const struct value *scenario, const struct site *site,
                                 const char *path)
{
    const struct value *own = value_find(site->class, path);
    return own ? own : value_find(scenario, path);
}

bool site_has_flash(const struct value *scenario, const struct site *site)
{
    return site->role != ROLE_MULE &&
           value_flag_or(site_setting(scenario, site, "memory.persistent"), "", false);
}

static void configure_propagation(struct pool *pool, const struct value *scenario,
                                  struct field *field)
{
    struct coverage coverage = field_coverage(pool, scenario, field);
    struct motion *motions = NEW_ARRAY(pool, struct motion, field->count);
    for (size_t i = 0; i < field->count; i++)
        motions[i] = motion_start(field->sites[i].position, field->sites[i].route);

    struct link_change *changes = NULL;
    size_t count = 0;
    for (size_t i = 0; !coverage.path_loss && i < field->link_count; i++) {
        const struct given_link *link = &field->links[i];
        const struct site *from = field_find_id(field, link->from);
        const struct site *to = field_find_id(field, link->to);
        if (from && to) /* field.connected may have removed either node */
            APPEND(pool, changes, count,
                   (struct link_change){link->at, site_index(field, from), site_index(field, to),
                                        (float)link->ratio});
    }
    field->propagation = (struct propagation_config){
        .motions = motions, .coverage = coverage, .changes = changes, .change_count = count};
}

static struct topology *link_sites(struct pool *pool, const struct field *field)
{
    const struct propagation_config *propagation = &field->propagation;
    if (field->link_count > 0 && propagation->coverage.path_loss)
        return topology_of_gains(pool, propagation->coverage.path_loss, field->count);
    if (field->link_count > 0)
        return topology_of_changes(pool, propagation->changes, propagation->change_count,
                                   field->count);

    struct point *positions = NEW_ARRAY(pool, struct point, field->count);
    for (size_t i = 0; i < field->count; i++)
        positions[i] = field->sites[i].position;
    struct topology *topology =
        topology_create(pool, positions, field->count, &propagation->coverage);
    pool_free(positions);
    return topology;
}

/* Builds the topology. Returns each site's connected component, and sets `largest` to the number of
 * the largest one, or of the first in a tie. */
static uint32_t *connect_sites(struct pool *pool, const struct value *scenario, struct field *field,
                               uint32_t *largest)
{
    configure_propagation(pool, scenario, field);
    field->topology = link_sites(pool, field);

    uint32_t *components = NEW_ARRAY(pool, uint32_t, field->count);
    field->components = topology_components(
        field->topology, !coverage_is_symmetric(&field->propagation.coverage), components);
    size_t *sizes = NEW_ARRAY(pool, size_t, field->components);
    for (size_t i = 0; i < field->count; i++)
        sizes[components[i]]++;
    *largest = 0;
    for (uint32_t i = 1; i < field->components; i++)
        *largest = sizes[i] > sizes[*largest] ? i : *largest;
    field->largest_component = sizes[*largest];
    pool_free(sizes);
    return components;
}

/* Indexes the labels and sorts the sites by id. A label maps to an id and not to an index, because
 * sites are later moved or removed. */
static void index_sites(struct pool *pool, struct field *field)
{
    for (size_t i = 0; i < field->count; i++) {
        struct site *site = &field->sites[i];
        site->place = i;
        site->leaves_at = TIME_NEVER;
        if (site->label)
            map_put(&field->by_label, hash_text(site->label, 0),
                    pool_copy(pool, &site->id, sizeof site->id));
    }
    stable_sort(field->sites, field->count, sizeof *field->sites, by_id);
}

static bool place_sites(struct pool *pool, const struct scenario *scenario, struct field *field,
                        struct error *error)
{
    struct link_rows links = {0};
    if (((value_is(scenario->settings, "radio.model", "links") ||
          value_find(scenario->settings, "radio.path")) &&
         !given_links_read(pool, scenario, &links, error)) ||
        !layout_place(pool, scenario, field, &links, error))
        return false;
    index_sites(pool, field);
    if (!given_links_drop_strays(scenario, field, &links, error) ||
        (links.count > 0 && !given_links_apply(pool, &links, field, error)))
        return false;

    const struct value *channel = value_find(scenario->settings, "radio.channel");
    if (channel && !field->has_channels && !value_find(scenario->settings, "radio.path"))
        append_warning(pool, scenario->warnings,
                       "%s: radio.channel has no effect, since no file gives links by channel",
                       channel->origin.file);
    const struct value *movement = value_find(scenario->settings, "field.movement");
    if (value_count(movement) > 0 && value_is(scenario->settings, "radio.model", "path-loss") &&
        value_find(scenario->settings, "radio.path"))
        append_warning(pool, scenario->warnings,
                       "%s:%d: the gains of radio.path stay as they are while nodes move",
                       movement->origin.file, movement->origin.line);
    return movement_apply(pool, scenario, field, error);
}

/* Of nodes that are equally near to the middle, it is the one with the lowest id. */
static int64_t find_centre(const struct scenario *scenario, const struct field *field)
{
    if (value_is(scenario->settings, "field.layout", "links") ||
        value_is(scenario->settings, "field.layout", "ztree"))
        return -1;
    struct area area = field->area;
    struct point middle = {.x = area.x + area.width / 2, .y = area.y + area.height / 2};
    const struct site *nearest = field->sites;
    for (size_t i = 1; i < field->deployed; i++)
        if (!within(ground_distance(nearest->position, middle),
                    ground_distance(field->sites[i].position, middle)))
            nearest = &field->sites[i];
    return nearest->id;
}

bool field_deploy(struct pool *pool, const struct scenario *scenario, struct field *field,
                  struct error *error)
{
    *field = (struct field){.by_label.pool = pool, .centre = -1};
    if (!place_sites(pool, scenario, field, error))
        return false;
    field->deployed = field->count;
    field->centre = find_centre(scenario, field);
    if (!classes_assign(pool, scenario, field, error) || !link_limit_check(scenario, field, error))
        return false;

    int64_t last_id = field->sites[field->count - 1].id;
    uint32_t largest;
    const uint32_t *components = connect_sites(pool, scenario->settings, field, &largest);
    if (field->components > 1 && value_flag(scenario->settings, "field.connected")) {
        size_t kept = 0;
        for (size_t i = 0; i < field->count; i++)
            if (components[i] == largest)
                field->sites[kept++] = field->sites[i];
        field->count = kept;
        connect_sites(pool, scenario->settings, field, &largest);
    }

    field->deployed = field->count;
    field->centre = find_centre(scenario, field);
    field->linked_pairs = topology_link_count(field->topology);
    if (!mules_place(pool, scenario, field, last_id, error))
        return false;
    if (field->count > field->deployed) {
        configure_propagation(pool, scenario->settings, field);
        field->topology = link_sites(pool, field);
    }

    bool ids_fit = field->sites[field->count - 1].id <= NODE_LIMIT;
    for (size_t i = 0; i < field->count; i++)
        field->sites[i].address = ids_fit ? (node_id)field->sites[i].id : (node_id)(i + 1);
    return true;
}

bool field_refuse_name(const struct scenario *scenario, const struct field *field,
                       const struct value *name, const char *path, struct error *error)
{
    struct pool *pool = scenario->sources->pool;
    struct suggestion label = {.word = name->kind == VALUE_TEXT ? name->text : ""};
    for (size_t i = 0; i < field->count; i++)
        if (field->sites[i].label)
            suggestion_offer(&label, field->sites[i].label);
    if (field->centre >= 0)
        suggestion_offer(&label, "centre");

    const char *hint =
        pool_printf(pool, "the field has %zu nodes, with ids from %lld to %lld", field->deployed,
                    (long long)field->sites[0].id, (long long)field->sites[field->deployed - 1].id);
    if (value_is(name, "", "centre"))
        hint = "that needs a layout with positions";
    else if (label.nearest)
        hint = pool_printf(pool, "did you mean %s?", label.nearest);
    else if (field->topology && value_flag(scenario->settings, "field.connected"))
        hint = pool_printf(pool, "%s, after field.connected has left some out", hint);
    return refuse_at(error, name->origin, "%s: there is no node %s; %s", path,
                     json_text(pool, name, JSON_COMPACT), hint);
}

const struct site *field_find(const struct field *field, const struct value *name)
{
    char digits[24];
    if (name->kind == VALUE_WHOLE)
        snprintf(digits, sizeof digits, "%lld", (long long)name->whole);
    const struct site *site =
        field_find_text(field, name->kind == VALUE_WHOLE ? digits : name->text);
    return !site && value_is(name, "", "centre") ? field_find_id(field, field->centre) : site;
}

const struct site *field_find_text(const struct field *field, const char *name)
{
    const int64_t *labelled = map_get(&field->by_label, hash_text(name, 0));
    int64_t id = labelled ? *labelled : 0;
    return labelled || parse_whole(name, &id) ? field_find_id(field, id) : NULL;
}

const struct site *field_find_id(const struct field *field, int64_t id)
{
    const struct site wanted = {.id = id};
    return bsearch(&wanted, field->sites, field->count, sizeof wanted, by_id);
}

const struct site *field_find_address(const struct field *field, node_id address)
{
    const struct site wanted = {.address = address};
    return bsearch(&wanted, field->sites, field->count, sizeof wanted, by_address);
}
