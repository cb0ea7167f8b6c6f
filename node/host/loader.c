#include "node/host/loader.h"

#include "lib/base/installation.h"
#include "lib/base/terminal.h"
#include "node/host/python/entry.h"
#include "node/schemes/plugin/adapter.h"

#include <dlfcn.h>
#include <unistd.h>

static bool ends_in(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, extension) == 0;
}

static const struct motebed_scheme *open_library(struct pool *pool, const char *path,
                                                 struct origin origin, struct error *error)
{
    if (ends_in(path, ".c")) {
        (void)refuse_at(
            error, origin,
            "%s is source code; compile it with `cc -shared -fPIC $(pkg-config --cflags "
            "motebed)`, and name the result",
            path);
        return NULL;
    }
    /* Without a slash, dlopen would search the system's libraries. */
    void *library =
        dlopen(pool_printf(pool, "%s%s", strchr(path, '/') ? "" : "./", path), RTLD_NOW);
    const struct motebed_scheme *description = library ? dlsym(library, "motebed_scheme") : NULL;
    if (!description)
        (void)refuse_at(error, origin, "cannot load the plugin: %s", dlerror());
    return description;
}

/* Python's extension modules take their symbols from it, so it is opened globally. */
static void *open_python(struct pool *pool, struct origin origin, struct error *error)
{
    const char *path = beside_program(pool, "../lib/motebed/python.so");
    if (access(path, F_OK) != 0) {
        (void)refuse_at(error, origin,
                        "this motebed was built without Python; install libpython3-dev, and build "
                        "it again");
        return NULL;
    }
    void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    void *load = library ? dlsym(library, "motebed_python_load") : NULL;
    if (!load)
        (void)refuse_at(error, origin,
                        "cannot load Python (%s); install the package of that library, such as "
                        "libpython3.11",
                        dlerror());
    return load;
}

static const struct motebed_scheme *open_script(struct pool *pool, const char *path, bool in_broker,
                                                struct origin origin, struct plugin *plugin,
                                                struct error *error)
{
    __typeof__(motebed_python_load) *load = NULL;
    *(void **)&load = open_python(pool, origin, error);
    if (!load)
        return NULL;
    struct python_plugin loaded = load(beside_program(pool, "../lib/motebed"), path, in_broker);
    plugin->imported = loaded.imported;
    if (loaded.scheme)
        return loaded.scheme;

    char *traceback = pool_printf(pool, "%s", loaded.failure);
    (void)refuse_at(error, origin, "cannot load the plugin: %s", strsep(&traceback, "\n"));
    while (traceback)
        print_message("%s", strsep(&traceback, "\n"));
    return NULL;
}

bool plugin_load(struct pool *pool, const char *path, bool in_broker, struct origin origin,
                 struct plugin *plugin, struct error *error)
{
    *plugin = (struct plugin){0};
    const struct motebed_scheme *description =
        ends_in(path, ".py") ? open_script(pool, path, in_broker, origin, plugin, error)
                             : open_library(pool, path, origin, error);
    struct scheme *scheme = description ? adapter_create(pool, description, origin, error) : NULL;
    if (scheme)
        scheme->is_plugin = true;
    plugin->scheme = scheme;
    return scheme;
}

#ifdef __SANITIZE_ADDRESS__
/* The interpreter is never shut down, so LeakSanitizer must pass over its memory. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_options(void);

const char *__lsan_default_suppressions(void)
{
    return "leak:libpython\n";
}

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif
