/* The `field` section. */
#include "lib/scenario/schema.h"

static const struct key grid_keys[] = {
    {"cols", NODE_COUNT, .fallback = "10", .help = "Nodes in a row."},
    {"rows", NODE_COUNT, .fallback = "8", .help = "Rows."},
    {"spacing", LENGTH, .fallback = "10", .help = "The side of a cell."},
    {0},
};

static const struct key random_field_keys[] = {
    {"width", LENGTH, .fallback = "100", .help = "The field's extent in x."},
    {"height", LENGTH, .help = "The field's extent in y. The default is its width."},
    {"nodes", NODE_COUNT, .help = "How many nodes. The default is 100, unless `density` is given."},
    {"density", KEY_NUMBER, .positive = true,
     .help = "Mean neighbours: the field gets density × area ÷ (π × range²) nodes."},
    {0},
};

static const struct key gaussian_keys[] = {
    {"sigma", LENGTH,
     .help = "The standard deviation, on both axes. The default is 0.194 of each side, which "
             "leaves 1 % of the draws outside on that axis; those are drawn again."},
    {.more = random_field_keys},
};

static const struct key file_keys[] = {
    {"path", KEY_PATH, .required = true,
     .help = "A table of `id x y [z]`, IoT-LAB's JSON, or a Cooja simulation."},
    {0},
};

static const struct key tree_keys[] = {
    {"spacing", LENGTH, .fallback = "10", .help = "The distance between the rings of two levels."},
    {0},
};

static const struct choice layouts[] = {
    {"grid", "Nodes at the centres of square cells, numbered from 1, row by row.", grid_keys},
    {"uniform", "Nodes drawn evenly over a rectangle.", random_field_keys},
    {"gaussian", "Nodes drawn around the centre of a rectangle.", gaussian_keys},
    {"file", "Nodes at the positions in a file.", file_keys},
    {"links", "The nodes that the radio's links name, on a circle."},
    {"ztree",
     "The full ZigBee tree of `network.ztree`. Node n stands for the address n − 1, and hears only "
     "its parent and its children, whatever the range.",
     tree_keys},
    {0},
};

static const struct key movement_keys[] = {
    {"path", KEY_PATH, .required = true, .help = "An ns-2, BonnMotion or Cooja mobility file."},
    {"nodes", KEY_NODE, SHAPE_LIST,
     .help = "The nodes that the trace numbers 0, 1, ... The default is the field's, in the order "
             "of its file."},
    {"repeat", KEY_FLAG,
     .help =
         "Start again at the time of the last move. The default is true for Cooja's files only."},
    {0},
};

const struct key field_keys[] = {
    {"layout", KEY_CHOICE, .fallback = "grid", .choices = layouts, .help = "How nodes are placed."},
    {"connected", KEY_FLAG, .fallback = "false",
     .help = "Keep only the largest connected piece. Its nodes keep their ids."},
    {"movement", KEY_SECTION, SHAPE_LIST, .keys = movement_keys, .help = "Traces that move nodes."},
    {0},
};

bool field_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    struct value *field = value_find(scenario, "field");
    if (value_is(field, "layout", "grid") &&
        value_whole(field, "cols") * value_whole(field, "rows") > NODE_LIMIT)
        return refuse_at(error, value_find(field, "cols")->origin,
                         "field: cols × rows is more than the limit of %d nodes", NODE_LIMIT);
    if (value_is(field, "layout", "links") && !value_is(scenario, "radio.model", "links"))
        return refuse_at(error, value_find(field, "layout")->origin,
                         "field.layout: links needs radio.model: links");
    if (!value_find(field, "width"))
        return true;

    double width = value_number(field, "width");
    set_default(pool, field, "height", value_new_number(pool, width));
    if (!value_find(field, "density"))
        set_default(pool, field, "nodes", value_new_whole(pool, 100));
    if (value_number_or(field, "sigma", 0) > 100 * fmin(width, value_number(field, "height")))
        return refuse_at(error, value_find(field, "sigma")->origin,
                         "field.sigma is over 100 times the field; use the uniform layout");
    return rule_one_of(field, "field", NAMES("nodes", "density"), true, error);
}
