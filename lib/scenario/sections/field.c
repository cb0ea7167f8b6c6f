/* The `field` section. */
#include "lib/scenario/schema.h"

static const struct key grid_keys[] = {
    {"cols", NODE_COUNT, .fallback = "10", .help = "The number of nodes in each row."},
    {"rows", NODE_COUNT, .fallback = "8", .help = "The number of rows."},
    {"spacing", LENGTH, .fallback = "10",
     .help = "The distance between adjacent nodes, which is the side of a cell."},
    {0},
};

static const struct key random_field_keys[] = {
    {"width", LENGTH, .fallback = "100",
     .help =
         "The field's extent in x. If no size or density is given, a `movement` trace that lies "
         "elsewhere gives the field its own rectangle."},
    {"height", LENGTH, .help = "The field's extent in y. The default is its width."},
    {"nodes", NODE_COUNT,
     .help = "The number of nodes. The default is 100, unless `density` is given."},
    {"density", KEY_NUMBER, .positive = true,
     .help = "Instead of `nodes`, sets the mean number of neighbours of a node. The field gets "
             "density × area ÷ (π × range²) nodes."},
    {0},
};

static const struct key gaussian_keys[] = {
    {"sigma", LENGTH,
     .help = "The standard deviation of the positions, on both axes. The default is 0.194 of each "
             "side, which puts 1 % of the draws outside the field on that axis; those are drawn "
             "again."},
    {.more = random_field_keys},
};

static const struct choice units[] = {
    {"metres", "The coordinates x and y are metres."},
    {"degrees", "The longitude is x and the latitude y, projected to metres."},
    {0},
};

static const struct key file_keys[] = {
    {"path", KEY_PATH, .required = true,
     .help = "The file of positions: a table, GeoJSON, IoT-LAB's JSON, or a Cooja simulation."},
    {"columns", COLUMN_NAMES,
     .help = "Names the columns of a table without a header, in order, as in `[id, type, x, y]`."},
    {"units", KEY_CHOICE, .choices = units,
     .help = "Says what the coordinates are. The default is degrees for GeoJSON and for columns "
             "called latitude and longitude, and otherwise metres."},
    {"site", KEY_TEXT, .help = "Picks one site from a list of IoT-LAB's nodes that has several."},
    {0},
};

static const struct key tree_keys[] = {
    {"spacing", LENGTH, .fallback = "10",
     .help =
         "Each level of the tree stands on a ring, and this is the distance between two rings."},
    {0},
};

static const struct choice layouts[] = {
    {"grid", "Places nodes at the centres of square cells, and numbers them from 1, row by row.",
     grid_keys},
    {"uniform", "Places nodes uniformly at random in a rectangle.", random_field_keys},
    {"gaussian", "Places nodes at random, normally distributed around the centre of a rectangle.",
     gaussian_keys},
    {"file", "Places nodes at the positions given in a file.", file_keys},
    {"links", "Takes the nodes from the links or the gains that `radio` lists, and places them on "
              "a circle."},
    {"ztree",
     "Makes a node for every address of the ZigBee tree in `network.ztree`. Node n stands for the "
     "address n − 1, and hears only its parent and its children, whatever the range.",
     tree_keys},
    {0},
};

static const struct choice presences[] = {
    {"always", "A node is there for the whole run, and stands still before and after its moves."},
    {"en-route", "A node appears at its first move and is gone, with all that it holds, at the end "
                 "of its last, like a vehicle in SUMO."},
    {0},
};

static const struct key movement_keys[] = {
    {"path", KEY_PATH, .required = true,
     .help = "The path of an ns-2, BonnMotion or Cooja mobility file."},
    {"columns", COLUMN_NAMES,
     .help = "Names the columns of a table of moves without a header, in order, as in "
             "`[time, index, x, y]`."},
    {"nodes", KEY_NODE, SHAPE_LIST,
     .help = "The nodes that the trace's numbers 0, 1 and so on stand for. The default is the "
             "field's nodes, in the order of the field's file."},
    {"repeat", KEY_FLAG,
     .help = "Plays the trace in a loop, starting again at the time of its last move. The default "
             "is true for Cooja's files, and false for others."},
    {"present", KEY_CHOICE, .choices = presences,
     .help = "Chooses when the nodes that the trace moves exist. The default is `always`."},
    {0},
};

const struct key field_keys[] = {
    {"layout", KEY_CHOICE, .fallback = "grid", .choices = layouts,
     .help = "Chooses how the nodes are placed."},
    {"connected", KEY_FLAG, .fallback = "false",
     .help =
         "Keeps only the largest connected component of the network. Its nodes keep their ids."},
    {"movement", KEY_SECTION, SHAPE_LIST, .keys = movement_keys,
     .help = "Lists the mobility traces that move nodes during the run."},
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
    if (value_is(field, "layout", "links") && !value_is(scenario, "radio.model", "links") &&
        !value_find(scenario, "radio.path"))
        return refuse_at(
            error, value_find(field, "layout")->origin,
            "field.layout: links needs radio.model: links, or path-loss with a `path`");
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
