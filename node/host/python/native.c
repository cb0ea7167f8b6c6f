/* The classes Node, World and Scenario. Each method calls the public function of its name, and
 * motebed/_native.pyi describes them. */
#include "node/host/python/python.h"

struct stand_ins stand_ins;

/* Raises the mistake that the call has made, if any, so that its traceback shows the line. */
static PyObject *checked(PyObject *result)
{
    const char *mistake = running.node    ? running.node->hooks->mistake
                          : running.world ? ((struct oracle_call *)running.world)->mistake
                                          : NULL;
    if (!mistake)
        return result;
    Py_XDECREF(result);
    PyErr_Format(classes.mistake, "%s", mistake);
    return NULL;
}

static bool is_running(PyObject *self)
{
    if ((self == stand_ins.node && running.node) || (self == stand_ins.world && running.world) ||
        (self == stand_ins.scenario && running.scenario))
        return true;
    PyErr_SetString(classes.mistake, "use this object only within the hook that was given it");
    return false;
}

#define METHOD(name) static PyObject *name(PyObject *self, PyObject *positional, PyObject *keywords)
#define NAMES(...) ((char *[]){__VA_ARGS__, NULL})
#define TAKES(format, ...)                                                                         \
    (is_running(self) && PyArg_ParseTupleAndKeywords(positional, keywords, format, __VA_ARGS__))
#define TAKES_NOTHING(name) TAKES(":" name, (char *[]){NULL})
#define GIVE(...) checked(Py_BuildValue(__VA_ARGS__))
#define GIVE_FLAG(flag) checked(PyBool_FromLong(flag))
#define GIVE_NONE_AFTER(call) ((call), GIVE(""))

METHOD(node_place_method)
{
    return TAKES_NOTHING("place") ? place_out(motebed_self(running.node)) : NULL;
}

METHOD(node_field_method)
{
    struct area field;
    if (!TAKES_NOTHING("field"))
        return NULL;
    motebed_field(running.node, &field.x, &field.y, &field.width, &field.height);
    return GIVE("dddd", field.x, field.y, field.width, field.height);
}

METHOD(node_facts_method)
{
    if (!TAKES_NOTHING("facts"))
        return NULL;
    const struct motebed_facts *facts = motebed_facts(running.node);
    return named_tuple(classes.facts,
                       Py_BuildValue("sInindLLNn", facts->class_name, facts->restarts,
                                     (Py_ssize_t)facts->capacity, facts->apps,
                                     (Py_ssize_t)facts->reading_size, facts->range,
                                     (long long)facts->hop_us, (long long)facts->ready_us,
                                     place_out(facts->root), (Py_ssize_t)facts->nodes));
}

METHOD(node_now_method)
{
    return TAKES_NOTHING("now") ? GIVE("L", (long long)motebed_now(running.node)) : NULL;
}

METHOD(node_energy_method)
{
    return TAKES_NOTHING("energy") ? GIVE("d", motebed_energy(running.node)) : NULL;
}

METHOD(node_random_method)
{
    return TAKES_NOTHING("random") ? GIVE("d", motebed_random(running.node)) : NULL;
}

METHOD(node_hash_method)
{
    int app;
    long long key;
    unsigned draw = 0;
    return TAKES("iL|O&:hash", NAMES("app", "key", "draw"), &app, &key, unsigned_in, &draw)
               ? GIVE("d", motebed_hash(running.node, app, key, draw))
               : NULL;
}

METHOD(node_setting_method)
{
    const char *name;
    if (!TAKES("s:setting", NAMES("name"), &name))
        return NULL;
    const struct motebed_setting *setting = running.node->scheme->settings;
    while (setting->name && strcmp(setting->name, name) != 0)
        setting++;
    if (setting->name && setting->type == MOTEBED_TEXT)
        return GIVE("s", motebed_setting_text(running.node, name));
    double number = motebed_setting(running.node, name);
    if (setting->type == MOTEBED_FLAG)
        return GIVE_FLAG(number != 0);
    return checked(
        (setting->type == MOTEBED_NUMBER ? PyFloat_FromDouble : PyLong_FromDouble)(number));
}

METHOD(node_start_timer_method)
{
    int number;
    int64_t delay_us;
    return TAKES("iO&:start_timer", NAMES("number", "delay_us"), &number, delay_in, &delay_us)
               ? GIVE_NONE_AFTER(motebed_start_timer(running.node, number, delay_us))
               : NULL;
}

METHOD(node_stop_timer_method)
{
    int number;
    return TAKES("i:stop_timer", NAMES("number"), &number)
               ? GIVE_NONE_AFTER(motebed_stop_timer(running.node, number))
               : NULL;
}

/* Takes the member's reference. The list is NULL after a failure. */
static void append(PyObject **list, PyObject *member)
{
    if (!member || PyList_Append(*list, member) != 0)
        Py_CLEAR(*list);
    Py_XDECREF(member);
}

METHOD(node_neighbours_method)
{
    if (!TAKES_NOTHING("neighbours"))
        return NULL;
    size_t count = motebed_neighbours(running.node, NULL, 0);
    struct motebed_place *places = motebed_allocate(running.node, NULL, count * sizeof *places);
    motebed_neighbours(running.node, places, count);
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < count; i++)
        append(&list, place_out(places[i]));
    motebed_allocate(running.node, places, 0);
    return checked(list);
}

METHOD(node_was_nearest_method)
{
    struct motebed_place to;
    long long since_us;
    return TAKES("O&L:was_nearest", NAMES("to", "since_us"), place_in, &to, &since_us)
               ? GIVE_FLAG(motebed_was_nearest(running.node, to, since_us))
               : NULL;
}

METHOD(node_link_method)
{
    uint16_t neighbour;
    if (!TAKES("O&:link", NAMES("neighbour"), id_in, &neighbour))
        return NULL;
    struct motebed_link link = motebed_link(running.node, neighbour);
    return named_tuple(classes.link,
                       Py_BuildValue("LNN", (long long)link.heard_us, number_out(link.rssi_dbm),
                                     number_out(link.quality)));
}

METHOD(node_send_method)
{
    uint16_t to;
    struct held_message held;
    return TAKES("O&O&:send", NAMES("to", "message"), id_in, &to, message_in, &held)
               ? GIVE_NONE_AFTER(motebed_send(running.node, to, &held.message))
               : NULL;
}

#define SENDS_TO_A_PLACE(name, place_name)                                                         \
    METHOD(node_##name##_method)                                                                   \
    {                                                                                              \
        struct motebed_place place;                                                                \
        struct held_message held;                                                                  \
        return TAKES("O&O&:" #name, NAMES(place_name, "message"), place_in, &place, message_in,    \
                     &held)                                                                        \
                   ? GIVE_NONE_AFTER(motebed_##name(running.node, place, &held.message))           \
                   : NULL;                                                                         \
    }

#define TAKES_A_MESSAGE(name)                                                                      \
    METHOD(node_##name##_method)                                                                   \
    {                                                                                              \
        struct held_message held;                                                                  \
        return TAKES("O&:" #name, NAMES("message"), message_in, &held)                             \
                   ? GIVE_NONE_AFTER(motebed_##name(running.node, &held.message))                  \
                   : NULL;                                                                         \
    }

SENDS_TO_A_PLACE(route, "to")
SENDS_TO_A_PLACE(request, "to")
SENDS_TO_A_PLACE(traverse, "around")
TAKES_A_MESSAGE(rewrite)
TAKES_A_MESSAGE(reply)
TAKES_A_MESSAGE(flood)
TAKES_A_MESSAGE(consult)

METHOD(node_flood_within_method)
{
    struct motebed_place centre;
    double radius;
    struct held_message held;
    return TAKES("O&dO&:flood_within", NAMES("centre", "radius", "message"), place_in, &centre,
                 &radius, message_in, &held)
               ? GIVE_NONE_AFTER(motebed_flood_within(running.node, centre, radius, &held.message))
               : NULL;
}

METHOD(node_defer_method)
{
    int64_t delay_us;
    struct held_message held;
    return TAKES("O&O&:defer", NAMES("delay_us", "message"), delay_in, &delay_us, message_in, &held)
               ? GIVE_NONE_AFTER(motebed_defer(running.node, delay_us, &held.message))
               : NULL;
}

METHOD(node_store_method)
{
    struct motebed_item item;
    unsigned ordinal = 1;
    unsigned hops = 0;
    return TAKES("O&|O&O&:store", NAMES("item", "ordinal", "hops"), item_in, &item, unsigned_in,
                 &ordinal, unsigned_in, &hops)
               ? GIVE_FLAG(motebed_store(running.node, &item, ordinal, hops))
               : NULL;
}

METHOD(node_release_method)
{
    long long id;
    const char *cause;
    return TAKES("Ls:release", NAMES("id", "cause"), &id, &cause)
               ? GIVE_NONE_AFTER(motebed_release(running.node, id, cause))
               : NULL;
}

METHOD(node_free_method)
{
    return TAKES_NOTHING("free") ? PyLong_FromSize_t(motebed_free(running.node)) : NULL;
}

METHOD(node_find_method)
{
    long long id;
    struct motebed_item item;
    if (!TAKES("L:find", NAMES("id"), &id))
        return NULL;
    return motebed_find(running.node, id, &item) ? item_out(&item) : GIVE("");
}

METHOD(node_items_method)
{
    PyObject *list = TAKES_NOTHING("items") ? PyList_New(0) : NULL;
    for (struct motebed_item item = {0}; list && motebed_next(running.node, item.id, &item);)
        append(&list, item_out(&item));
    return list;
}

METHOD(node_drop_method)
{
    struct motebed_item item;
    const char *reason;
    return TAKES("O&s:drop", NAMES("item", "reason"), item_in, &item, &reason)
               ? GIVE_NONE_AFTER(motebed_drop(running.node, &item, reason))
               : NULL;
}

METHOD(node_answer_method)
{
    struct motebed_query query;
    struct motebed_query onward;
    if (!TAKES("O&:answer", NAMES("query"), query_in, &query))
        return NULL;
    motebed_answer(running.node, &query, &onward);
    return checked(query_out(&onward));
}

METHOD(node_close_method)
{
    struct motebed_query query;
    int in_doubt = false;
    return TAKES("O&|p:close", NAMES("query", "in_doubt"), query_in, &query, &in_doubt)
               ? GIVE_NONE_AFTER(motebed_close(running.node, &query, in_doubt))
               : NULL;
}

METHOD(node_matches_method)
{
    struct motebed_query query;
    struct motebed_item item;
    return TAKES("O&O&:matches", NAMES("query", "item"), query_in, &query, item_in, &item)
               ? GIVE_FLAG(motebed_matches(running.node, &query, &item))
               : NULL;
}

METHOD(node_deliver_method)
{
    PyObject *given;
    struct motebed_query query;
    struct motebed_item item;
    if (!TAKES("OO&:deliver", NAMES("query", "item"), &given, item_in, &item) ||
        (given != Py_None && !query_in(given, &query)))
        return NULL;
    return GIVE_NONE_AFTER(motebed_deliver(running.node, given == Py_None ? NULL : &query, &item));
}

METHOD(node_encode_method)
{
    struct motebed_item item;
    long long generation_us;
    if (!TAKES("O&L:encode", NAMES("reading", "generation_us"), item_in, &item, &generation_us))
        return NULL;
    item = motebed_encode(running.node, &item, generation_us);
    return checked(item_out(&item));
}

METHOD(node_mix_method)
{
    PyObject *given;
    struct motebed_item a;
    struct motebed_item b;
    unsigned factor = 1;
    if (!TAKES("OO&|O&:mix", NAMES("a", "b", "factor"), &given, item_in, &b, unsigned_in,
               &factor) ||
        (given != Py_None && !item_in(given, &a)))
        return NULL;
    struct motebed_item sum = motebed_mix(running.node, given == Py_None ? NULL : &a, &b, factor);
    return checked(item_out(&sum));
}

METHOD(node_replace_method)
{
    long long old;
    struct motebed_item item;
    return TAKES("LO&:replace", NAMES("old", "codeword"), &old, item_in, &item)
               ? GIVE("L", (long long)motebed_replace(running.node, old, &item))
               : NULL;
}

METHOD(node_degree_method)
{
    struct motebed_item item;
    return TAKES("O&:degree", NAMES("codeword"), item_in, &item)
               ? GIVE("n", (Py_ssize_t)motebed_degree(running.node, &item))
               : NULL;
}

METHOD(node_coefficient_method)
{
    struct motebed_item item;
    uint16_t source;
    return TAKES("O&O&:coefficient", NAMES("codeword", "source"), item_in, &item, id_in, &source)
               ? GIVE("I", motebed_coefficient(running.node, &item, source))
               : NULL;
}

METHOD(node_sources_method)
{
    int app;
    return TAKES("i:sources", NAMES("app"), &app)
               ? GIVE("n", (Py_ssize_t)motebed_sources(running.node, app))
               : NULL;
}

METHOD(node_roster_method)
{
    unsigned index;
    return TAKES("O&:roster", NAMES("index"), unsigned_in, &index)
               ? checked(place_out(motebed_roster(running.node, index)))
               : NULL;
}

METHOD(node_count_method)
{
    const char *metric;
    long long amount = 1;
    return TAKES("s|L:count", NAMES("metric", "amount"), &metric, &amount)
               ? GIVE_NONE_AFTER(motebed_count(running.node, metric, amount))
               : NULL;
}

METHOD(node_observe_method)
{
    const char *name;
    long long subject;
    double value;
    return TAKES("sLd:observe", NAMES("name", "subject", "value"), &name, &subject, &value)
               ? GIVE_NONE_AFTER(motebed_observe(running.node, name, subject, value))
               : NULL;
}

METHOD(node_log_method)
{
    PyObject *object;
    PyObject *text = TAKES("O:log", NAMES("text"), &object) ? PyObject_Str(object) : NULL;
    const char *line = text ? PyUnicode_AsUTF8(text) : NULL;
    if (line)
        motebed_log(running.node, "%s", line);
    Py_XDECREF(text);
    return line ? GIVE("") : NULL;
}

METHOD(world_now_method)
{
    return TAKES_NOTHING("now") ? GIVE("L", (long long)running.world->now_us) : NULL;
}

METHOD(world_nodes_method)
{
    return TAKES_NOTHING("nodes") ? PyLong_FromSize_t(running.world->nodes) : NULL;
}

METHOD(world_look_method)
{
    unsigned index;
    if (!TAKES("O&:look", NAMES("index"), unsigned_in, &index))
        return NULL;
    struct motebed_sight sight = motebed_look(running.world, index);
    return checked(named_tuple(
        classes.sight, Py_BuildValue("NNnn", place_out(sight.place), PyBool_FromLong(sight.alive),
                                     (Py_ssize_t)sight.room, (Py_ssize_t)sight.held)));
}

METHOD(scenario_number_method)
{
    const char *key;
    return TAKES("s:number", NAMES("key"), &key)
               ? number_out(motebed_scenario_number(running.scenario, key))
               : NULL;
}

METHOD(scenario_text_method)
{
    const char *key;
    return TAKES("s:text", NAMES("key"), &key)
               ? GIVE("z", motebed_scenario_text(running.scenario, key))
               : NULL;
}

METHOD(scenario_refuse_method)
{
    const char *key;
    const char *reason;
    return TAKES("ss:refuse", NAMES("key", "reason"), &key, &reason)
               ? GIVE_NONE_AFTER(motebed_refuse(running.scenario, key, "%s", reason))
               : NULL;
}

static PyObject *virtual_time(PyObject *module, PyObject *nothing)
{
    (void)module;
    (void)nothing;
    return PyLong_FromLongLong(running.node    ? motebed_now(running.node)
                               : running.world ? running.world->now_us
                                               : 0);
}

/* clang-format off */
#define ROW(class, name) {#name, (PyCFunction)(void (*)(void))class##_##name##_method, METH_VARARGS | METH_KEYWORDS}
#define NODE(name) ROW(node, name)
static PyMethodDef node_methods[] = {
    NODE(place), NODE(field), NODE(facts), NODE(now), NODE(energy), NODE(random), NODE(hash),
    NODE(setting), NODE(start_timer), NODE(stop_timer),
    NODE(neighbours), NODE(was_nearest), NODE(link),
    NODE(send), NODE(route), NODE(traverse), NODE(rewrite), NODE(flood), NODE(flood_within),
    NODE(request), NODE(reply), NODE(defer),
    NODE(store), NODE(release), NODE(free), NODE(find), NODE(items), NODE(drop),
    NODE(answer), NODE(close), NODE(matches), NODE(deliver),
    NODE(encode), NODE(mix), NODE(replace), NODE(degree), NODE(coefficient), NODE(sources),
    NODE(roster), NODE(consult),
    NODE(count), NODE(observe), NODE(log), {0}};
static PyMethodDef world_methods[] = {ROW(world, now), ROW(world, nodes), ROW(world, look), {0}};
static PyMethodDef scenario_methods[] = {ROW(scenario, number), ROW(scenario, text), ROW(scenario, refuse), {0}};
/* clang-format on */

/* Adds a class to the module, and returns its one instance. */
static PyObject *add_class(PyObject *module, const char *name, PyMethodDef *methods)
{
    PyType_Slot slots[] = {{Py_tp_methods, methods}, {0}};
    PyObject *class = PyType_FromSpec(
        &(PyType_Spec){.name = name, .basicsize = sizeof(PyObject), .slots = slots});
    return class && PyModule_AddObject(module, strchr(name, '.') + 1, class) == 0
               ? PyObject_CallNoArgs(class)
               : NULL;
}

PyObject *native_module_create(void)
{
    static PyMethodDef functions[] = {{"_now", virtual_time, METH_NOARGS}, {0}};
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "motebed._native",
                                     .m_size = -1, .m_methods = functions};
    PyObject *module = PyModule_Create(&definition);
    return module && (stand_ins.node = add_class(module, "motebed.Node", node_methods)) &&
                   (stand_ins.world = add_class(module, "motebed.World", world_methods)) &&
                   (stand_ins.scenario = add_class(module, "motebed.Scenario", scenario_methods))
               ? module
               : NULL;
}
