/* The `network.ztree` section. */
#include "lib/model/ztree.h"
#include "lib/scenario/schema.h"

static const struct choice assignments[] = {
    {"first-come", "A router gives a joining device the first address that it has free."},
    {"by-id", "Uses knowledge that a real sensor would lack: node n joins the tree only at the "
              "address n − 1."},
    {0},
};

const struct key ztree_keys[] = {
    {"lm", KEY_WHOLE, .fallback = "7", .min = 1, .max = 64,
     .help = "The number of levels in the tree, including the coordinator's (Lm)."},
    {"rm", KEY_WHOLE, .fallback = "3", .min = 1, .max = NODE_LIMIT,
     .help = "The largest number of child routers that a router may have (Rm)."},
    {"dm", KEY_WHOLE, .fallback = "0", .max = NODE_LIMIT,
     .help = "The largest number of end devices that a router may have as children (Dm)."},
    {"fit", KEY_FLAG, .fallback = "false",
     .help =
         "Chooses `lm` and `rm`, unless you have set them, so that as many of the field's nodes "
         "as possible can join. It looks at the field's links before the run, as an installer "
         "would."},
    {"end_devices", KEY_NODE, SHAPE_LIST,
     .help = "The nodes that cannot route, and so join as end devices. Any other node becomes an "
             "end device only if no router near it has room for another router."},
    {"addresses", KEY_CHOICE, .choices = assignments,
     .help = "Chooses how nodes get their addresses in the tree. The default is `by-id` in the "
             "`ztree` layout, and otherwise `first-come`."},
    {0},
};

static bool check_size(const struct value *tree, struct error *error)
{
    struct tree_model shape = {(int)value_whole(tree, "lm"), (int)value_whole(tree, "rm"),
                               (int)value_whole(tree, "dm")};
    if (value_flag(tree, "fit")) { /* which will choose the others */
        shape.lm = is_written(tree, "lm") ? shape.lm : 2;
        shape.rm = is_written(tree, "rm") ? shape.rm : 1;
    }
    double devices = model_tree_devices(shape);
    if (devices <= TREE_ADDRESS_LIMIT)
        return true;
    return refuse_at(error, tree->origin,
                     "network.ztree: lm %d, rm %d and dm %d need %.10g addresses, and 16-bit "
                     "addresses allow %d; lower one of them",
                     shape.lm, shape.rm, shape.dm, devices, TREE_ADDRESS_LIMIT);
}

static bool check_roles(const struct value *network, struct error *error)
{
    const struct value *end_devices = value_find(network, "ztree.end_devices");
    const struct value *root = value_find(network, "root");
    bool by_id = value_is(network, "ztree.addresses", "by-id");
    if (by_id && root && !(root->kind == VALUE_WHOLE ? root->whole == 1 : value_is(root, "", "1")))
        return refuse_at(error, root->origin,
                         "network.root must be 1 while network.ztree.addresses is by-id");
    if (by_id && value_count(end_devices) > 0)
        return refuse_at(error, end_devices->origin,
                         "network.ztree.end_devices needs addresses: first-come; with by-id, a "
                         "node's id decides what it is");
    if (value_count(end_devices) > 0 && value_whole(network, "ztree.dm") == 0)
        return refuse_at(error, end_devices->origin,
                         "network.ztree.end_devices could never join; set dm above 0");
    return true;
}

bool zigbee_tree_complete(struct pool *pool, struct value *scenario, struct error *error)
{
    struct value *network = value_find(scenario, "network");
    struct value *tree = value_find(network, "ztree");
    bool is_layout = value_is(scenario, "field.layout", "ztree");
    if (!tree) {
        tree = resolve_document(&(struct resolver){.pool = pool}, value_new(pool, VALUE_MAP),
                                ztree_keys, error);
        REQUIRE(tree);
        value_set(pool, network, "ztree", tree);
    }
    set_default(pool, tree, "addresses", value_new_text(pool, is_layout ? "by-id" : "first-come"));
    return check_size(tree, error) && check_roles(network, error);
}

bool ztree_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    bool wanted =
        value_find(scenario, "network.ztree") || value_is(scenario, "field.layout", "ztree");
    return !wanted || zigbee_tree_complete(resolver->pool, scenario, error);
}
