#include "broker/world/field.h"

#include "broker/world/layout.h"
#include "lib/base/hash.h"
#include "lib/base/parse.h"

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

static void survey(struct pool *pool, const struct value *radio, struct field *field)
{
    double range = value_number(radio, "range");
    const struct value *sensed = value_find(radio, "interference_sensed");
    struct motion *motions = NEW_ARRAY(pool, struct motion, field->count);
    for (size_t i = 0; i < field->count; i++)
        motions[i] = motion_start(field->sites[i].position, field->sites[i].route);

    struct link_change *changes = NULL;
    size_t count = 0;
    for (size_t i = 0; i < field->link_count; i++) {
        const struct given_link *link = &field->links[i];
        const struct site *from = field_find_id(field, link->from);
        const struct site *to = field_find_id(field, link->to);
        if (from && to) /* unless field.connected has left one out */
            APPEND(pool, changes, count,
                   (struct link_change){link->at, site_index(field, from), site_index(field, to),
                                        (float)link->ratio});
    }
    struct disk disk = {range, value_number_or(radio, "interference_range", range),
                        1 - value_number_or(radio, "success_rx", 1), sensed && !sensed->whole};
    field->terrain = (struct terrain){motions, disk, changes, count};
}

static struct topology *link_sites(struct pool *pool, const struct field *field)
{
    const struct terrain *terrain = &field->terrain;
    if (field->link_count > 0)
        return topology_of_changes(pool, terrain->changes, terrain->change_count, field->count);

    struct point *positions = NEW_ARRAY(pool, struct point, field->count);
    for (size_t i = 0; i < field->count; i++)
        positions[i] = field->sites[i].position;
    struct topology *topology = topology_create(pool, positions, field->count, terrain->disk.range,
                                                terrain->disk.interference_range);
    pool_free(positions);
    return topology;
}

/* Links the sites. Returns each one's component, and the number of the first of the largest. */
static uint32_t *connect_sites(struct pool *pool, const struct value *radio, struct field *field,
                               uint32_t *largest)
{
    survey(pool, radio, field);
    field->topology = link_sites(pool, field);

    uint32_t *components = NEW_ARRAY(pool, uint32_t, field->count);
    field->components = topology_components(field->topology, components);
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

bool field_deploy(struct pool *pool, const struct scenario *scenario, struct field *field,
                  struct error *error)
{
    *field = (struct field){.by_label.pool = pool};
    if (!layout_place(pool, scenario, field, error))
        return false;
    qsort(field->sites, field->count, sizeof *field->sites, by_id);

    const struct value *radio = value_find(scenario->settings, "radio");
    uint32_t largest;
    const uint32_t *components = connect_sites(pool, radio, field, &largest);
    if (field->components > 1 && value_flag(scenario->settings, "field.connected")) {
        size_t kept = 0;
        for (size_t i = 0; i < field->count; i++)
            if (components[i] == largest)
                field->sites[kept++] = field->sites[i];
        field->count = kept;
        connect_sites(pool, radio, field, &largest);
    }

    bool ids_fit = field->sites[field->count - 1].id <= NODE_LIMIT;
    for (size_t i = 0; i < field->count; i++) {
        struct site *site = &field->sites[i];
        site->address = ids_fit ? (node_id)site->id : (node_id)(i + 1);
        if (site->label)
            map_put(&field->by_label, hash_text(site->label, 0), site);
    }
    return true;
}

const struct site *field_find(const struct field *field, const struct value *name)
{
    char digits[24];
    if (name->kind == VALUE_WHOLE)
        snprintf(digits, sizeof digits, "%lld", (long long)name->whole);
    const char *text = name->kind == VALUE_WHOLE ? digits : name->text;

    const struct site *labelled = map_get(&field->by_label, hash_text(text, 0));
    int64_t id;
    return labelled || !parse_whole(text, &id) ? labelled : field_find_id(field, id);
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
