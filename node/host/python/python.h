/* What the files of python.so share. A function that returns a PyObject gives a new reference, or
 * NULL with an exception set. */
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "node/schemes/plugin/public_node.h"

#pragma GCC visibility push(hidden)

/* The arguments of the hook that is running. The objects that Python gets for them are empty, and
 * stand for whichever is here. */
struct running {
    struct motebed_node *node;
    struct motebed_world *world;
    struct motebed_scenario *scenario;
};

extern struct running running;

/* native.c */

struct stand_ins {
    PyObject *node, *world, *scenario;
};

extern struct stand_ins stand_ins;

PyObject *native_module_create(void);

/* values.c */

/* The classes of the package `motebed`. */
struct classes {
    PyObject *place, *item, *query, *message, *facts, *link, *sight, *mistake;
};

extern struct classes classes;

bool classes_find(PyObject *package);

/* Makes an instance of a NamedTuple from a tuple, whose reference it takes. */
PyObject *named_tuple(PyObject *class, PyObject *members);

PyObject *number_out(double number); /* None for NaN */
PyObject *place_out(struct motebed_place place);
PyObject *item_out(const struct motebed_item *item);
PyObject *query_out(const struct motebed_query *query);
PyObject *message_out(const struct motebed_message *message); /* None for NULL */

struct held_message {
    struct motebed_message message;
    struct motebed_item item;
    struct motebed_query query;
    uint8_t packed[MOTEBED_DATA_LIMIT];
};

/* Converters for PyArg_ParseTuple's O&. Their results may point into the object. */
int id_in(PyObject *object, uint16_t *id);
int unsigned_in(PyObject *object, unsigned *number);
int delay_in(PyObject *object, int64_t *delay_us);
int place_in(PyObject *object, struct motebed_place *place);
int item_in(PyObject *object, struct motebed_item *item);
int query_in(PyObject *object, struct motebed_query *query);
int message_in(PyObject *object, struct held_message *held);

/* packing.c */

/* Sets the message's `data`, `size` and `mark`, which says that the data is packed. */
bool data_in(PyObject *data, struct held_message *held);
PyObject *data_out(const void *data, size_t size, bool is_packed);

#pragma GCC visibility pop
