#include "broker/world/given_links.h"

#include "lib/base/sort.h"
#include "lib/import/gains.h"

static const char *name_of(struct pool *pool, const struct value *node)
{
    return node->kind == VALUE_TEXT ? node->text
                                    : pool_printf(pool, "%lld", (long long)node->whole);
}

bool given_links_read(struct pool *pool, const struct scenario *scenario, struct link_rows *links,
                      struct error *error)
{
    const struct value *radio = value_find(scenario->settings, "radio");
    const struct value *list = value_find(radio, "links");
    if (!list) {
        struct import import;
        return import_named_file(scenario, radio, "radio", &import, error) &&
               (value_is(radio, "model", "path-loss") ? gains_read : links_read)(&import, links,
                                                                                 error);
    }
    *links = (struct link_rows){0};
    for (size_t i = 0; i < list->count; i++) {
        const struct value *link = value_at(list, i);
        APPEND(pool, links->rows, links->count,
               (struct link_row){0, name_of(pool, value_find(link, "from")),
                                 name_of(pool, value_find(link, "to")), value_number(link, "ratio"),
                                 link->origin});
    }
    return links->count > 0 || refuse_at(error, list->origin, "radio.links is empty");
}

bool given_links_drop_strays(const struct scenario *scenario, const struct field *field,
                             struct link_rows *links, struct error *error)
{
    const struct value *radio = value_find(scenario->settings, "radio");
    struct import import;
    if (!value_find(radio, "path"))
        return true;
    if (!import_named_file(scenario, radio, "radio", &import, error))
        return false;
    if (!import_skips_strays(&import))
        return true;

    struct row_tally strays = {0};
    size_t kept = 0;
    for (size_t i = 0; i < links->count; i++) {
        const struct link_row *row = &links->rows[i];
        if (field_find_text(field, row->from) && field_find_text(field, row->to))
            links->rows[kept++] = *row;
        else
            tally_row(&strays, row->origin.line);
    }
    links->count = kept;
    size_t noises_kept = 0;
    for (size_t i = 0; i < links->noise_count; i++) {
        if (field_find_text(field, links->noises[i].node))
            links->noises[noises_kept++] = links->noises[i];
        else
            tally_row(&strays, links->noises[i].origin.line);
    }
    links->noise_count = noises_kept;
    import_warn_passed_over(&import, strays, "of nodes that the field lacks");
    return kept > 0 ||
           refuse_at(error, import_origin(&import, 0), "no link joins two nodes of the field");
}

static int by_time(const void *a, const void *b)
{
    time_us first = ((const struct given_link *)a)->at;
    time_us second = ((const struct given_link *)b)->at;
    return (first > second) - (first < second);
}

static bool apply_noises(const struct link_rows *links, struct field *field, struct error *error)
{
    for (size_t i = 0; i < links->noise_count; i++) {
        const struct noise_row *row = &links->noises[i];
        const struct site *site = field_find_text(field, row->node);
        if (!site)
            return refuse_at(
                error, row->origin,
                "the field has no node \"%.80s\"; radio.skip_strays passes over such rows",
                row->node);
        if (site->noise_dbm < 0)
            return refuse_at(error, row->origin, "node %s has a noise floor already", row->node);
        field->sites[site_index(field, site)].noise_dbm = row->dbm;
    }
    return true;
}

bool given_links_apply(struct pool *pool, const struct link_rows *links, struct field *field,
                       struct error *error)
{
    struct map latest = {.pool = pool};
    field->links = NULL;
    field->link_count = 0;
    for (size_t i = 0; i < links->count; i++) {
        struct link_row *row = &links->rows[i];
        const struct site *from = field_find_text(field, row->from);
        const struct site *to = field_find_text(field, row->to);
        if (!from || !to)
            return refuse_at(error, row->origin,
                             "the field has no node \"%.80s\"; `field.layout: links` makes one of "
                             "the nodes that the links name, and radio.skip_strays passes over "
                             "such rows of a file",
                             from ? row->to : row->from);
        if (from == to)
            return refuse_at(error, row->origin, "a link leads from %s to itself", row->from);

        uint64_t pair = (uint64_t)site_index(field, from) << 32 | site_index(field, to);
        const struct link_row *previous = map_get(&latest, pair);
        if (previous && previous->at == row->at)
            return refuse_at(error, row->origin, "duplicate link from %s to %s; line %d has it too",
                             row->from, row->to, previous->origin.line);
        map_put(&latest, pair, row);
        APPEND(pool, field->links, field->link_count,
               (struct given_link){row->at, from->id, to->id, row->ratio, row->gain_db});
    }
    map_release(&latest);
    stable_sort(field->links, field->link_count, sizeof *field->links, by_time);
    return apply_noises(links, field, error);
}
