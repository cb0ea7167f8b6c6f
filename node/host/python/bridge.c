/* Starts the interpreter, describes a Python plugin as a `struct motebed_scheme`, and passes that
 * scheme's hooks on to the instance of the node that runs. The interpreter is never shut down. */
#include "node/host/python/entry.h"
#include "node/host/python/python.h"

struct running running;

struct loaded_plugin {
    struct motebed_scheme scheme;
    const char **imported;
    PyObject *plugin;      /* a _loading.Plugin */
    PyObject *description; /* it owns the texts of `scheme` */
    struct loaded_plugin *next;
    char path[];
};

/* The state of a node, or of an oracle. The plugin's `begin` has made it. */
struct instance {
    PyObject *enter, *object;
};

static PyObject *loading; /* the module motebed._loading */
static struct loaded_plugin *plugins;
static PyObject *entered;

/* Describes the exception that is set, if any, and the mistake, if any. The text is never freed. */
static const char *explain(const char *mistake)
{
    PyObject *type;
    PyObject *error;
    PyObject *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    if (traceback)
        PyException_SetTraceback(error, traceback);
    PyObject *text =
        loading ? PyObject_CallMethod(loading, "explain", "Oz", error ? error : Py_None, mistake)
                : PyObject_Str(error);
    PyObject *bytes = text ? PyUnicode_AsEncodedString(text, "utf-8", "backslashreplace") : NULL;
    PyErr_Clear();
    return bytes ? PyBytes_AsString(bytes) : mistake ? mistake : "an exception without a message";
}

/* The plugin keeps the instance alive, until the same owner begins again. */
static bool begin(const struct motebed_scheme *scheme, long owner, double seed,
                  struct instance *instance)
{
    entered = NULL;
    PyObject *pair = PyObject_CallMethod(((const struct loaded_plugin *)scheme)->plugin, "begin",
                                         "ld", owner, seed);
    bool has_begun = pair && PyArg_ParseTuple(pair, "OO", &instance->enter, &instance->object);
    Py_XDECREF(pair);
    return has_begun;
}

/* Calls a hook with the arguments in this tuple, whose reference it takes. */
static PyObject *call(const struct instance *instance, const char *hook, PyObject *arguments)
{
    if (arguments && entered != instance->enter) {
        entered = instance->enter;
        Py_XDECREF(PyObject_CallNoArgs(entered));
    }
    PyObject *method =
        arguments && !PyErr_Occurred() ? PyObject_GetAttrString(instance->object, hook) : NULL;
    PyObject *result = method ? PyObject_Call(method, arguments, NULL) : NULL;
    Py_XDECREF(method);
    Py_XDECREF(arguments);
    return result;
}

/* A hook within a hook has explained the mistake already, which shows by its several lines. */
static void note_failure(const struct motebed_node *node)
{
    const char **mistake = &node->hooks->mistake;
    if (*mistake && strchr(*mistake, '\n'))
        PyErr_Clear();
    else if (*mistake || PyErr_Occurred())
        *mistake = explain(*mistake);
}

enum result { ANY_RESULT, FLAG_RESULT };

static bool call_hook(struct motebed_node *node, const char *hook, enum result wanted,
                      PyObject *arguments)
{
    struct running outer = running;
    running = (struct running){.node = node};
    PyObject *result = call(motebed_state(node), hook, arguments);
    if (result == Py_None && wanted == FLAG_RESULT)
        motebed_fail(node, "`%s` has returned nothing; return True or False", hook);
    bool is_true = result && wanted == FLAG_RESULT && PyObject_IsTrue(result) > 0;
    Py_XDECREF(result);
    note_failure(node);
    running = outer;
    return is_true;
}

#define HOOK(node, name, wanted, format, ...)                                                      \
    call_hook(node, name, wanted, Py_BuildValue("(O" format ")", stand_ins.node, __VA_ARGS__))

static void call_start(struct motebed_node *node)
{
    uint16_t id = motebed_self(node).id;
    running = (struct running){.node = node};
    bool has_begun =
        begin(node->scheme, id, motebed_hash(node, MOTEBED_ANY, -1 - id, node->facts.restarts),
              motebed_state(node));
    note_failure(node);
    running = (struct running){0};
    if (has_begun && !node->hooks->mistake)
        call_hook(node, "start", ANY_RESULT, Py_BuildValue("(O)", stand_ins.node));
}

static void call_finish(struct motebed_node *node)
{
    call_hook(node, "finish", ANY_RESULT, Py_BuildValue("(O)", stand_ins.node));
}

static void call_sensed(struct motebed_node *node, const struct motebed_item *item)
{
    HOOK(node, "sensed", ANY_RESULT, "N", item_out(item));
}

static void call_timer(struct motebed_node *node, int number)
{
    HOOK(node, "timer", ANY_RESULT, "i", number);
}

static void call_received(struct motebed_node *node, const struct motebed_message *message)
{
    HOOK(node, "received", ANY_RESULT, "N", message_out(message));
}

static void call_overheard(struct motebed_node *node, const struct motebed_message *message)
{
    HOOK(node, "overheard", ANY_RESULT, "N", message_out(message));
}

static void call_requested(struct motebed_node *node, const struct motebed_message *message)
{
    HOOK(node, "requested", ANY_RESULT, "N", message_out(message));
}

static bool call_passing(struct motebed_node *node, const struct motebed_message *message)
{
    return HOOK(node, "passing", FLAG_RESULT, "N", message_out(message));
}

static void call_sent(struct motebed_node *node, uint16_t to, const struct motebed_message *message)
{
    HOOK(node, "sent", ANY_RESULT, "HN", to, message_out(message));
}

static void call_failed(struct motebed_node *node, uint16_t to,
                        const struct motebed_message *message)
{
    HOOK(node, "failed", ANY_RESULT, "HN", to, message_out(message));
}

static void call_replied(struct motebed_node *node, const struct motebed_message *request,
                         const struct motebed_message *reply)
{
    HOOK(node, "replied", ANY_RESULT, "NN", message_out(request), message_out(reply));
}

static bool call_asked(struct motebed_node *node, const struct motebed_query *query)
{
    return HOOK(node, "asked", FLAG_RESULT, "N", query_out(query));
}

static void call_answered(struct motebed_node *node, const struct motebed_message *message,
                          int64_t answer)
{
    HOOK(node, "answered", ANY_RESULT, "NL", message_out(message), (long long)answer);
}

enum { CHECK_OWNER = -1, ORACLE_OWNER = -2 };

static void call_check(struct motebed_scenario *scenario)
{
    struct instance instance;
    running = (struct running){.scenario = scenario};
    if (begin(scenario->scheme->description, CHECK_OWNER, 0, &instance))
        Py_XDECREF(call(&instance, "check", Py_BuildValue("(O)", stand_ins.scenario)));
    if (PyErr_Occurred()) {
        char *text = (char *)explain(NULL);
        scenario->refusal = strndup(text, strcspn(text, "\n"));
    }
    running = (struct running){0};
}

static int64_t call_oracle(struct motebed_world *world, const struct motebed_message *question)
{
    struct oracle_call *asking = (struct oracle_call *)world;
    const struct briefing *first = asking->field->nodes;
    struct instance *instance = world->state;
    PyObject *answer = NULL;
    running = (struct running){.world = world};
    if (instance->object ||
        begin(first->scheme->description, ORACLE_OWNER, (double)first->seed, instance))
        answer =
            call(instance, "oracle", Py_BuildValue("ON", stand_ins.world, message_out(question)));
    if (answer && !PyIndex_Check(answer))
        PyErr_Format(classes.mistake, "`oracle` must return an int, not %R", answer);
    long long whole = answer && !PyErr_Occurred() ? PyLong_AsLongLong(answer) : 0;
    Py_XDECREF(answer);
    if (asking->mistake || PyErr_Occurred())
        asking->mistake = explain(asking->mistake);
    running = (struct running){0};
    return whole;
}

static bool has(PyObject *hooks, const char *name)
{
    for (Py_ssize_t i = 0; i < PyList_Size(hooks); i++)
        if (PyUnicode_CompareWithASCIIString(PyList_GetItem(hooks, i), name) == 0)
            return true;
    return false;
}

/* A hook that the class does not define stays NULL, so that it costs no turn and opens no port. */
static void set_hooks(struct motebed_scheme *scheme, PyObject *hooks)
{
#define SET(hook) scheme->hook = has(hooks, #hook) ? call_##hook : NULL
    scheme->start = call_start;
    SET(sensed);
    SET(received);
    SET(failed);
    SET(timer);
    SET(sent);
    SET(passing);
    SET(overheard);
    SET(requested);
    SET(replied);
    SET(asked);
    SET(finish);
    SET(check);
    SET(oracle);
    SET(answered);
#undef SET
}

static bool read_description(struct loaded_plugin *loaded)
{
    struct motebed_scheme *scheme = &loaded->scheme;
    PyObject *settings;
    PyObject *hooks;
    PyObject *imported;
    int routes;
    int takes_coding;
    if (!PyArg_ParseTuple(loaded->description, "sOppIzOO", &scheme->name, &settings, &routes,
                          &takes_coding, &scheme->traits, &scheme->knows, &hooks, &imported))
        return false;
    scheme->version = MOTEBED_SCHEME_VERSION;
    scheme->state_size = sizeof(struct instance);
    scheme->routes = routes;
    scheme->takes_coding = takes_coding;
    set_hooks(scheme, hooks);

    struct motebed_setting *table = PyMem_Calloc((size_t)PyTuple_Size(settings) + 1, sizeof *table);
    scheme->settings = table;
    loaded->imported = PyMem_Calloc((size_t)PyTuple_Size(imported) + 1, sizeof(char *));
    if (!table || !loaded->imported)
        return PyErr_NoMemory();
    for (Py_ssize_t i = 0; i < PyTuple_Size(imported); i++)
        if (!(loaded->imported[i] = PyUnicode_AsUTF8(PyTuple_GetItem(imported, i))))
            return false;
    for (Py_ssize_t i = 0; i < PyTuple_Size(settings); i++)
        if (!PyArg_ParseTuple(PyTuple_GetItem(settings, i), "sIzddzz:Setting", &table[i].name,
                              &table[i].type, &table[i].fallback, &table[i].min, &table[i].max,
                              &table[i].help, &table[i].choices))
            return false;
    return true;
}

/* Before Python 3.12, None hashes by its address, and so does a tuple that holds it. */
static Py_hash_t hash_none(PyObject *none)
{
    (void)none;
    return 0xfca86420;
}

/* Python leaves the locale and the signals alone, and hashes texts alike in every process. Returns
 * what went wrong, or NULL. */
static const char *start_interpreter(void)
{
    PyPreConfig early;
    PyPreConfig_InitPythonConfig(&early);
    early.configure_locale = 0;
    early.utf8_mode = 1;
    PyStatus status = Py_PreInitialize(&early);
    if (PyStatus_Exception(status))
        return status.err_msg;

    PyConfig config;
    PyConfig_InitPythonConfig(&config);
    config.use_hash_seed = 1;
    config.hash_seed = 0;
    config.install_signal_handlers = 0;
    config.configure_c_stdio = 0;
    config.buffered_stdio = 1;
    config.write_bytecode = 0;
    status = PyConfig_SetBytesString(&config, &config.program_name, PYTHON_PROGRAM);
    if (!PyStatus_Exception(status))
        status = Py_InitializeFromConfig(&config);
    PyConfig_Clear(&config);
    if (!PyStatus_Exception(status))
        Py_TYPE(Py_None)->tp_hash = hash_none;
    return PyStatus_Exception(status) ? status.err_msg : NULL;
}

static bool import_package(const char *folder, bool in_broker)
{
    PyObject *native = native_module_create();
    PyObject *place = native ? PyUnicode_DecodeFSDefault(folder) : NULL;
    if (!place || PyList_Insert(PySys_GetObject("path"), 0, place) != 0 ||
        PyDict_SetItemString(PyImport_GetModuleDict(), "motebed._native", native) != 0)
        return false;
    PyObject *package = PyImport_ImportModule("motebed");
    PyObject *isolation =
        package && classes_find(package) ? PyImport_ImportModule("motebed._isolation") : NULL;
    return isolation && PyObject_CallMethod(isolation, "install", "i", in_broker) &&
           (loading = PyImport_ImportModule("motebed._loading"));
}

struct python_plugin motebed_python_load(const char *folder, const char *path, bool in_broker)
{
    for (const struct loaded_plugin *loaded = plugins; loaded; loaded = loaded->next)
        if (strcmp(loaded->path, path) == 0)
            return (struct python_plugin){&loaded->scheme, loaded->imported};
    const char *failure = Py_IsInitialized() ? NULL : start_interpreter();
    if (failure)
        return (struct python_plugin){.failure = failure};

    size_t path_size = strlen(path) + 1;
    struct loaded_plugin *loaded = PyMem_Calloc(1, sizeof *loaded + path_size);
    entered = NULL;
    if (!loaded || (!loading && !import_package(folder, in_broker)) ||
        !(loaded->plugin = PyObject_CallMethod(loading, "Plugin", "Ni",
                                               PyUnicode_DecodeFSDefault(path), in_broker)) ||
        !(loaded->description = PyObject_CallMethod(loaded->plugin, "describe", NULL)) ||
        !read_description(loaded))
        return (struct python_plugin){.failure = explain(NULL)};
    memcpy(loaded->path, path, path_size);
    loaded->next = plugins;
    plugins = loaded;
    return (struct python_plugin){&loaded->scheme, loaded->imported};
}
