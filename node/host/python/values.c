/* Converts between the structs of the installed header and the package's named tuples. */
#include "node/host/python/python.h"

struct classes classes;

bool classes_find(PyObject *package)
{
    const struct {
        PyObject **class;
        const char *name;
    } wanted[] = {{&classes.place, "Place"}, {&classes.item, "Item"},
                  {&classes.query, "Query"}, {&classes.message, "Message"},
                  {&classes.facts, "Facts"}, {&classes.link, "Link"},
                  {&classes.sight, "Sight"}, {&classes.mistake, "Mistake"}};
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        if (!(*wanted[i].class = PyObject_GetAttrString(package, wanted[i].name)))
            return false;
    return true;
}

/* As tuple.__new__(class, members), which is several times as fast as calling the class. */
PyObject *named_tuple(PyObject *class, PyObject *members)
{
    PyObject *arguments = Py_BuildValue("(N)", members);
    PyObject *result =
        arguments ? PyTuple_Type.tp_new((PyTypeObject *)class, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    return result;
}

PyObject *number_out(double number)
{
    return isnan(number) ? Py_BuildValue("") : PyFloat_FromDouble(number);
}

PyObject *place_out(struct motebed_place place)
{
    return named_tuple(classes.place, Py_BuildValue("ddH", place.x, place.y, place.id));
}

PyObject *item_out(const struct motebed_item *item)
{
    return named_tuple(
        classes.item,
        Py_BuildValue("LLIHHiiy#NNN", (long long)item->id, (long long)item->created_us, item->key,
                      item->source, item->reading_size, item->app, item->fragment,
                      item->data ? (const char *)item->data : "", (Py_ssize_t)item->size,
                      number_out(item->value), number_out(item->x), number_out(item->y)));
}

PyObject *query_out(const struct motebed_query *query)
{
    return named_tuple(classes.query,
                       Py_BuildValue("LNiLLLddIy#", (long long)query->request,
                                     place_out(query->asker), query->app, (long long)query->key,
                                     (long long)query->since_us, (long long)query->until_us,
                                     query->least, query->most, query->round, query->encoded,
                                     (Py_ssize_t)query->encoded_size));
}

PyObject *message_out(const struct motebed_message *message)
{
    if (!message)
        Py_RETURN_NONE;
    PyObject *data = data_out(message->data, message->size, message->mark);
    if (!data)
        return NULL;
    return named_tuple(classes.message,
                       Py_BuildValue("BNNNiNHINHN", message->type,
                                     message->item ? item_out(message->item) : Py_BuildValue(""),
                                     data,
                                     message->query ? query_out(message->query) : Py_BuildValue(""),
                                     (int)message->purpose, PyBool_FromLong(message->quiet),
                                     message->origin, message->hops, place_out(message->target),
                                     message->previous, number_out(message->rssi_dbm)));
}

static bool is_instance(PyObject *object, PyObject *class)
{
    if (PyObject_TypeCheck(object, (PyTypeObject *)class))
        return true;
    PyErr_Format(PyExc_TypeError, "expected a motebed.%s, not %.100s",
                 ((PyTypeObject *)class)->tp_name,
                 object == Py_None ? "None" : Py_TYPE(object)->tp_name);
    return false;
}

static bool whole_in(PyObject *object, long long most, const char *what, long long *whole)
{
    if (!PyIndex_Check(object)) {
        PyErr_Format(PyExc_TypeError, "expected an int for %s, not %.100s", what,
                     Py_TYPE(object)->tp_name);
        return false;
    }
    *whole = PyLong_AsLongLong(object);
    if (*whole >= 0 && *whole <= most)
        return true;
    PyErr_Format(PyExc_ValueError, "expected 0 to %lld for %s, not %S", most, what, object);
    return false;
}

int id_in(PyObject *object, uint16_t *id)
{
    long long whole = 0;
    bool is_sound = whole_in(object, UINT16_MAX, "a node's id", &whole);
    *id = (uint16_t)whole;
    return is_sound;
}

int unsigned_in(PyObject *object, unsigned *number)
{
    long long whole = 0;
    bool is_sound = whole_in(object, UINT32_MAX, "this argument", &whole);
    *number = (unsigned)whole;
    return is_sound;
}

static int type_in(PyObject *object, uint8_t *type)
{
    long long whole = 0;
    bool is_sound = whole_in(object, UINT8_MAX, "a message's `type`", &whole);
    *type = (uint8_t)whole;
    return is_sound;
}

int delay_in(PyObject *object, int64_t *delay_us)
{
    double delay = PyFloat_AsDouble(object);
    if (PyErr_Occurred())
        return false;
    if (!(fabs(delay) < 0x1p62)) {
        PyErr_Format(PyExc_ValueError, "%S microseconds is no delay", object);
        return false;
    }
    *delay_us = llround(delay);
    return true;
}

static int number_in(PyObject *object, double *number)
{
    *number = object == Py_None ? NAN : PyFloat_AsDouble(object);
    return !PyErr_Occurred();
}

int place_in(PyObject *object, struct motebed_place *place)
{
    return is_instance(object, classes.place) &&
           PyArg_ParseTuple(object, "ddO&:Place", &place->x, &place->y, id_in, &place->id);
}

int item_in(PyObject *object, struct motebed_item *item)
{
    long long id = 0;
    long long created_us = 0;
    Py_ssize_t size = 0;
    bool is_sound =
        is_instance(object, classes.item) &&
        PyArg_ParseTuple(object, "LLO&O&Hiiy#O&O&O&:Item", &id, &created_us, unsigned_in,
                         &item->key, id_in, &item->source, &item->reading_size, &item->app,
                         &item->fragment, &item->data, &size, number_in, &item->value, number_in,
                         &item->x, number_in, &item->y);
    item->id = id;
    item->created_us = created_us;
    item->size = (size_t)size;
    return is_sound;
}

int query_in(PyObject *object, struct motebed_query *query)
{
    long long wholes[4];
    const char *encoded;
    Py_ssize_t size;
    if (!is_instance(object, classes.query) ||
        !PyArg_ParseTuple(object, "LO&iLLLddIy#:Query", &wholes[0], place_in, &query->asker,
                          &query->app, &wholes[1], &wholes[2], &wholes[3], &query->least,
                          &query->most, &query->round, &encoded, &size))
        return false;
    query->request = wholes[0];
    query->key = wholes[1];
    query->since_us = wholes[2];
    query->until_us = wholes[3];
    query->encoded_size = MIN((size_t)size, sizeof query->encoded);
    memcpy(query->encoded, encoded, query->encoded_size);
    return true;
}

int message_in(PyObject *object, struct held_message *held)
{
    PyObject *item;
    PyObject *data;
    PyObject *query;
    PyObject *ignored;
    int purpose;
    int is_quiet;
    struct motebed_message *message = &held->message;
    *message = (struct motebed_message){0};
    if (!is_instance(object, classes.message) ||
        !PyArg_ParseTuple(object, "O&OOOipOOOOO:Message", type_in, &message->type, &item, &data,
                          &query, &purpose, &is_quiet, &ignored, &ignored, &ignored, &ignored,
                          &ignored))
        return false;
    message->item = item == Py_None ? NULL : &held->item;
    message->query = query == Py_None ? NULL : &held->query;
    message->purpose = (enum motebed_purpose)purpose;
    message->quiet = is_quiet;
    return (!message->item || item_in(item, &held->item)) &&
           (!message->query || query_in(query, &held->query)) && data_in(data, held);
}
