#include "broker/world/tree_survey.h"

#include "lib/model/ztree.h"
#include "lib/settings/resolve.h"
#include "lib/settings/rules.h"

#include <string.h>

enum {
    LEVEL_LIMIT = 64,
    ROUTER_LIMIT = 12, /* more would leave room for no more than five levels */
    /* Real devices join in a random order, and again after deaths, so they go deeper than the
     * estimate. */
    SPARE_LEVELS = 3,
};

struct survey {
    const struct field *field;
    uint32_t root;
    uint32_t *routers; /* in the order of their joining */
    int *level;        /* by site; 0 until it has joined */
};

struct estimate {
    size_t joined;
    int levels;
};

/* With path loss, devices avoid weak links. The limit is that of ZigBee's link cost of 3. */
static bool carries(const struct topology *topology, uint32_t from, uint32_t to)
{
    const struct radio_link *link = links_find(&topology->from[from], to);
    return link && link->in_range && (link->power == 0 || link->ratio >= 0.73);
}

/* Lets the routers adopt their neighbours, breadth first. */
static struct estimate estimate(const struct survey *survey, struct tree_model shape)
{
    const struct field *field = survey->field;
    memset(survey->level, 0, field->count * sizeof *survey->level);
    struct estimate found = {.joined = 1, .levels = 1};
    size_t routers = 1;
    survey->routers[0] = survey->root;
    survey->level[survey->root] = 1;
    for (size_t next = 0; next < routers; next++) {
        uint32_t parent = survey->routers[next];
        const struct link_list *list = &field->topology->from[parent];
        int children = 0;
        for (size_t i = 0;
             i < list->count && survey->level[parent] < shape.lm && children < shape.rm + shape.dm;
             i++) {
            uint32_t child = list->links[i].to;
            if (child >= field->deployed || survey->level[child] > 0 ||
                !carries(field->topology, parent, child) ||
                !carries(field->topology, child, parent))
                continue;
            found.levels = survey->level[child] = survey->level[parent] + 1;
            found.joined++;
            if (children++ < shape.rm)
                survey->routers[routers++] = child;
        }
    }
    return found;
}

static struct tree_model shape_of(const struct value *tree)
{
    return (struct tree_model){(int)value_whole(tree, "lm"), (int)value_whole(tree, "rm"),
                               (int)value_whole(tree, "dm")};
}

static bool has_addresses(struct tree_model shape)
{
    return shape.lm <= LEVEL_LIMIT && model_tree_devices(shape) <= TREE_ADDRESS_LIMIT;
}

/* The deepest tree with this many routers under a router, or as deep as the field needs. */
static struct tree_model fit_levels(const struct survey *survey, struct tree_model shape)
{
    shape.lm = 1;
    while (has_addresses((struct tree_model){shape.lm + 1, shape.rm, shape.dm}))
        shape.lm++;
    shape.lm = MIN(shape.lm, estimate(survey, shape).levels + SPARE_LEVELS);
    return shape;
}

/* A shape is judged by how many join it with and without its last levels. */
static size_t merit(const struct survey *survey, struct tree_model shape)
{
    size_t sum = 0;
    for (int spare = 0; spare < SPARE_LEVELS; spare++, shape.lm--)
        sum += estimate(survey, shape).joined;
    return sum;
}

static void fit(struct pool *pool, const struct survey *survey, struct value *tree)
{
    struct tree_model best = shape_of(tree);
    size_t best_merit = 0;
    bool keeps_rm = is_written(tree, "rm");
    for (int rm = 1; rm <= (keeps_rm ? 1 : ROUTER_LIMIT); rm++) {
        struct tree_model shape = shape_of(tree);
        shape.rm = keeps_rm ? shape.rm : rm;
        if (!is_written(tree, "lm"))
            shape = fit_levels(survey, shape);
        if (has_addresses(shape) && merit(survey, shape) >= best_merit) {
            best = shape;
            best_merit = merit(survey, shape);
        }
    }
    value_set(pool, tree, "lm", value_new_whole(pool, best.lm));
    value_set(pool, tree, "rm", value_new_whole(pool, best.rm));
}

static void warn(struct pool *pool, const struct plan *plan, const struct value *tree, size_t left)
{
    struct tree_model shape = shape_of(tree);
    const char *advice = value_flag(tree, "fit")
                             ? "try network.root: centre, a longer radio.range or fewer nodes"
                             : "set network.ztree.fit: true, and perhaps network.root: centre";
    resolver_warn(
        &(struct resolver){.pool = pool, .warnings = plan->scenario.warnings},
        value_find(plan->scenario.settings, "storage")->origin,
        pool_printf(
            pool,
            "%zu or more of %zu nodes will probably find no place in a ZigBee tree with lm %d "
            "and rm %d, and their readings will not be stored; %s",
            left, plan->field.deployed, shape.lm, shape.rm, advice));
}

void tree_survey(struct pool *pool, struct plan *plan)
{
    const struct field *field = &plan->field;
    struct value *network = value_find(plan->scenario.settings, "network");
    struct value *tree = value_find(network, "ztree");
    if (value_is(tree, "addresses", "by-id"))
        return;
    struct survey survey = {
        .field = field,
        .root = (uint32_t)site_index(field, field_find(field, value_find(network, "root"))),
        .routers = NEW_ARRAY(pool, uint32_t, field->count),
        .level = NEW_ARRAY(pool, int, field->count)};
    if (value_flag(tree, "fit"))
        fit(pool, &survey, tree);

    /* Nodes that have no way to the root at all get a warning of their own. */
    size_t connected = estimate(&survey, (struct tree_model){NODE_LIMIT, NODE_LIMIT, 0}).joined;
    size_t joined = estimate(&survey, shape_of(tree)).joined;
    if (joined < connected)
        warn(pool, plan, tree, field->deployed - joined);
    pool_free(survey.routers);
    pool_free(survey.level);
}
