/* Reads the positions of the nodes of a real deployment. */
#pragma once

#include "lib/base/geometry.h"
#include "lib/import/links.h"

struct position {
    int64_t id;        /* the file's own if all are whole numbers, else from 1 in file order */
    const char *label; /* the file's name for the node, unless that is just its id */
    struct point point;
    int line;
    size_t entry; /* its place in a JSON file, from 1, since that may be all one line; or 0 */
    const char **extras; /* its cell in each of the import's `extra_columns`, or NULL for none */
};

struct positions {
    struct position *nodes; /* in file order */
    size_t count;
    bool numbered;   /* the format's reader has already given the nodes ids */
    bool in_degrees; /* the file says that x is a longitude and y a latitude */

    /* What else the file holds. */
    struct value *radio; /* a map of keys of the scenario's `radio` */
    struct link_rows links;
    bool has_channels;   /* its links were given by channel */
    struct value *facts; /* a map of details to show the user, such as the format */
};

/* What the scenario's `radio` says that bears on the medium of a Cooja simulation. */
struct cooja_radio {
    bool overrides_range, has_path_loss;
    int channel; /* or EVERY_CHANNEL */
};

/* Reads a table, GeoJSON, IoT-LAB's JSON or a Cooja simulation, whichever the file is. The settings
 * are the `field` section. There is at least one node, no id twice, and every position is in
 * metres. */
bool positions_read(const struct import *import, struct cooja_radio radio,
                    struct positions *positions, struct error *error);

/* The smallest rectangle around the nodes, of which there must be one. */
struct area positions_area(const struct positions *positions);

/* The `extras` of a node of a JSON file, from the map of its properties. */
const char **position_extras(const struct import *import, const struct value *properties);

/* Like refuse_at, with the node's line and entry. */
bool refuse_position(const struct import *import, const struct position *node, struct error *error,
                     const char *format, ...) PRINTF_LIKE(4, 5);

/* Adds a node; the reader of each format calls it. The node has its name in `label`, and no id
 * yet. */
bool positions_add(struct pool *pool, struct positions *positions, struct position node,
                   struct origin origin, struct error *error);

/* Gives the nodes their ids, and refuses a name or an id that comes twice. */
bool positions_identify(struct pool *pool, const char *path, struct positions *positions,
                        struct error *error);
