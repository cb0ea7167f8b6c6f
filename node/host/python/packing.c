/* A message's data as MessagePack.
 *
 * A tuple is an array. A list, a set, or one of the package's named tuples is an array that begins
 * with an empty extension, whose type says which it is.
 */
#include "node/host/python/python.h"

#include <msgpack.h>

enum { DEPTH_LIMIT = 24, TAG_COUNT = 6, NAMED_TAGS_FROM = 3 };

static PyObject *class_with_tag(int tag)
{
    PyObject *const tagged[TAG_COUNT] = {(PyObject *)&PyList_Type,
                                         (PyObject *)&PySet_Type,
                                         (PyObject *)&PyFrozenSet_Type,
                                         classes.place,
                                         classes.item,
                                         classes.query};
    return tagged[tag];
}

/* Counts all the bytes, and keeps those that fit. */
static int write_bytes(void *context, const char *bytes, size_t size)
{
    struct held_message *held = context;
    if (size > 0 && held->message.size + size <= sizeof held->packed)
        memcpy(held->packed + held->message.size, bytes, size);
    held->message.size += size;
    return 0;
}

static bool pack(msgpack_packer *packer, PyObject *object, int depth);

static bool pack_sequence(msgpack_packer *packer, PyObject *object, int tag, int depth)
{
    PyObject *members = PySequence_Tuple(object);
    if (!members)
        return false;
    msgpack_pack_array(packer, (size_t)PyTuple_GET_SIZE(members) + (tag < TAG_COUNT));
    if (tag < TAG_COUNT)
        msgpack_pack_ext(packer, 0, (int8_t)tag);
    bool is_packed = true;
    for (Py_ssize_t i = 0; is_packed && i < PyTuple_GET_SIZE(members); i++)
        is_packed = pack(packer, PyTuple_GET_ITEM(members, i), depth + 1);
    Py_DECREF(members);
    return is_packed;
}

static bool pack_dict(msgpack_packer *packer, PyObject *dict, int depth)
{
    PyObject *key;
    PyObject *value;
    msgpack_pack_map(packer, (size_t)PyDict_Size(dict));
    for (Py_ssize_t place = 0; PyDict_Next(dict, &place, &key, &value);)
        if (!pack(packer, key, depth + 1) || !pack(packer, value, depth + 1))
            return false;
    return true;
}

static bool pack_whole(msgpack_packer *packer, PyObject *object)
{
    int overflow;
    long long whole = PyLong_AsLongLongAndOverflow(object, &overflow);
    if (!overflow)
        msgpack_pack_long_long(packer, whole);
    else
        msgpack_pack_unsigned_long_long(packer, PyLong_AsUnsignedLongLong(object));
    if (overflow && PyErr_Occurred())
        PyErr_SetString(PyExc_OverflowError,
                        "an int in a message's `data` has more than 64 bits; send its to_bytes()");
    return !PyErr_Occurred();
}

static bool pack_container(msgpack_packer *packer, PyObject *object, int depth)
{
    if (depth >= DEPTH_LIMIT) {
        PyErr_Format(PyExc_ValueError, "a message's `data` is nested more than %d deep",
                     DEPTH_LIMIT);
        return false;
    }
    int tag = 0;
    while (tag < TAG_COUNT && !PyObject_TypeCheck(object, (PyTypeObject *)class_with_tag(tag)))
        tag++;
    if (tag < TAG_COUNT || PyTuple_Check(object))
        return pack_sequence(packer, object, tag, depth);
    if (PyDict_Check(object))
        return pack_dict(packer, object, depth);
    PyErr_Format(PyExc_TypeError,
                 "a message's `data` cannot hold a %.100s; send numbers, texts and bytes, in "
                 "tuples, lists, sets or dicts",
                 Py_TYPE(object)->tp_name);
    return false;
}

static bool pack(msgpack_packer *packer, PyObject *object, int depth)
{
    Py_ssize_t size = 0;
    if (object == Py_None) {
        msgpack_pack_nil(packer);
    } else if (PyBool_Check(object)) {
        (object == Py_True ? msgpack_pack_true : msgpack_pack_false)(packer);
    } else if (PyLong_Check(object)) {
        return pack_whole(packer, object);
    } else if (PyFloat_Check(object)) {
        msgpack_pack_double(packer, PyFloat_AsDouble(object));
    } else if (PyUnicode_Check(object)) {
        const char *text = PyUnicode_AsUTF8AndSize(object, &size);
        return text && msgpack_pack_str_with_body(packer, text, (size_t)size) == 0;
    } else if (PyBytes_Check(object)) {
        msgpack_pack_bin_with_body(packer, PyBytes_AsString(object), (size_t)PyBytes_Size(object));
    } else if (PyByteArray_Check(object)) {
        msgpack_pack_bin_with_body(packer, PyByteArray_AsString(object),
                                   (size_t)PyByteArray_Size(object));
    } else {
        return pack_container(packer, object, depth);
    }
    return true;
}

/* Data that is too long keeps its size, for the function that sends it to refuse. */
bool data_in(PyObject *data, struct held_message *held)
{
    struct motebed_message *message = &held->message;
    message->data = held->packed;
    if (data == Py_None)
        return true;
    if (PyBytes_Check(data) && PyBytes_Size(data) > 0)
        return write_bytes(held, PyBytes_AsString(data), (size_t)PyBytes_Size(data)) == 0;
    message->mark = true;
    return pack(&(msgpack_packer){held, write_bytes}, data, 0);
}

static PyObject *unpack(const msgpack_object *object);

static PyObject *unpack_array(msgpack_object_array array)
{
    bool has_tag = array.size > 0 && array.ptr->type == MSGPACK_OBJECT_EXT;
    int tag = has_tag ? (uint8_t)array.ptr->via.ext.type % TAG_COUNT : 0;
    PyObject *members = PyTuple_New(array.size - has_tag);
    for (uint32_t i = has_tag; members && i < array.size; i++) {
        PyObject *member = unpack(&array.ptr[i]);
        if (member)
            PyTuple_SET_ITEM(members, i - has_tag, member);
        else
            Py_CLEAR(members);
    }
    if (!members || !has_tag)
        return members;
    return tag >= NAMED_TAGS_FROM ? named_tuple(class_with_tag(tag), members)
                                  : PyObject_CallFunction(class_with_tag(tag), "(N)", members);
}

static PyObject *unpack_map(msgpack_object_map map)
{
    PyObject *dict = PyDict_New();
    for (uint32_t i = 0; dict && i < map.size; i++) {
        PyObject *key = unpack(&map.ptr[i].key);
        PyObject *value = key ? unpack(&map.ptr[i].val) : NULL;
        if (!value || PyDict_SetItem(dict, key, value) != 0)
            Py_CLEAR(dict);
        Py_XDECREF(key);
        Py_XDECREF(value);
    }
    return dict;
}

static PyObject *unpack(const msgpack_object *object)
{
    switch (object->type) {
    case MSGPACK_OBJECT_BOOLEAN:
        return PyBool_FromLong(object->via.boolean);
    case MSGPACK_OBJECT_POSITIVE_INTEGER:
        return PyLong_FromUnsignedLongLong(object->via.u64);
    case MSGPACK_OBJECT_NEGATIVE_INTEGER:
        return PyLong_FromLongLong(object->via.i64);
    case MSGPACK_OBJECT_FLOAT32:
    case MSGPACK_OBJECT_FLOAT64:
        return PyFloat_FromDouble(object->via.f64);
    case MSGPACK_OBJECT_STR:
        return PyUnicode_FromStringAndSize(object->via.str.ptr, object->via.str.size);
    case MSGPACK_OBJECT_BIN:
        return PyBytes_FromStringAndSize(object->via.bin.ptr, object->via.bin.size);
    case MSGPACK_OBJECT_ARRAY:
        return unpack_array(object->via.array);
    case MSGPACK_OBJECT_MAP:
        return unpack_map(object->via.map);
    default:
        Py_RETURN_NONE;
    }
}

/* Only a node of the same plugin has written it, so its lengths can be trusted. */
PyObject *data_out(const void *data, size_t size, bool is_packed)
{
    if (!is_packed)
        return size > 0 ? PyBytes_FromStringAndSize(data, (Py_ssize_t)size) : Py_BuildValue("");
    msgpack_unpacked unpacked;
    msgpack_unpacked_init(&unpacked);
    PyObject *result = msgpack_unpack_next(&unpacked, data, size, NULL) == MSGPACK_UNPACK_SUCCESS
                           ? unpack(&unpacked.data)
                           : PyErr_Format(PyExc_ValueError, "a message's data is damaged");
    msgpack_unpacked_destroy(&unpacked);
    return result;
}
