/* The deployment: which nodes there are, where they are, and which can hear each other.
 *
 * Inside the broker a node is identified by its index in `sites`, which is also its station number
 * in the radio model.
 */
#pragma once

#include "lib/base/map.h"
#include "lib/import/links.h"
#include "lib/scenario/scenario.h"
#include "lib/wire/briefing.h"
#include "radio-model/propagation.h"

/* One node of the deployment. */
struct site {
    int64_t id;        /* the id in scenarios and results */
    node_id address;   /* its radio address: the id, unless the field's ids exceed 16 bits */
    const char *label; /* or NULL */
    struct point position;
    enum role role;
    size_t place;        /* its index before sorting, such as a mote's place in a file */
    struct route route;  /* its planned movement, starting at `position` */
    const char **extras; /* its cells in the columns that `classes` name, or NULL */

    double noise_dbm; /* from a file of gains, or 0 */

    const struct value *class; /* its entry of `classes`, or NULL */
    time_us starts_at;         /* when it is first switched on */
    time_us leaves_at;         /* when it is gone from the field, or TIME_NEVER */
    time_us arrives_at;        /* until then it is not in the field, and no blast can hit it */
};

/* From time `at`, the link between these two ids delivers this share of its frames. With path
 * loss, it has this gain instead. */
struct given_link {
    time_us at;
    int64_t from, to;
    double ratio, gain_db;
};

struct field {
    struct site *sites; /* ordered by id, and so by address */
    size_t count;
    size_t deployed; /* the number of sites without the mules, which come last */
    struct area area;
    int64_t centre; /* the id of the node nearest to the middle; -1 if positions mean nothing */
    struct given_link *links; /* in time order; if there are any, distance is ignored */
    size_t link_count;
    struct propagation_config propagation;
    struct topology *topology; /* the links at time 0, or every given link that ever delivers */
    size_t linked_pairs, components, largest_component; /* these leave out the mules */
    struct map by_label;
    bool has_channels;        /* the file of positions gave links by channel */
    struct value *file_facts; /* other facts from the file of positions, or NULL */
};

bool field_deploy(struct pool *pool, const struct scenario *scenario, struct field *field,
                  struct error *error);

/* A setting of the site's class, such as "memory.items", or else the scenario's; or NULL. */
const struct value *site_setting(const struct value *scenario, const struct site *site,
                                 const char *path);

/* A mule has no flash, since it never restarts. */
bool site_has_flash(const struct value *scenario, const struct site *site);

/* Refuses the name of a node that the field lacks. `path` is the setting that holds it. */
bool field_refuse_name(const struct scenario *scenario, const struct field *field,
                       const struct value *name, const char *path, struct error *error);

/* These look a node up, and return NULL if there is none. `name` is a label or an id. For
 * field_find it may also be `centre`, as in a scenario. */
const struct site *field_find(const struct field *field, const struct value *name);
const struct site *field_find_text(const struct field *field, const char *name);
const struct site *field_find_id(const struct field *field, int64_t id);
const struct site *field_find_address(const struct field *field, node_id address);

/* Reads the file that a section of the scenario names as its `path`, for an importer. `name` is
 * what messages call the section. */
static inline bool import_named_file(const struct scenario *scenario, const struct value *section,
                                     const char *name, struct import *import, struct error *error)
{
    const struct value *path = value_find(section, "path");
    *import = (struct import){
        .pool = scenario->sources->pool,
        .source = sources_read(scenario->sources, path->text, path->origin, error),
        .section = name,
        .settings = section,
        .warnings = scenario->warnings,
        .tables = scenario->tables,
    };
    return import->source;
}

static inline uint32_t site_index(const struct field *field, const struct site *site)
{
    return (uint32_t)(site - field->sites);
}
