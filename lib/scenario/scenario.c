#include "lib/scenario/scenario.h"

#include "lib/import/text.h"
#include "lib/scenario/schema.h"
#include "lib/settings/document.h"
#include "lib/settings/override.h"

#include <string.h>

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *folder_of(struct pool *pool, const char *path)
{
    return pool_copy(pool, path, (size_t)(file_name(path) - path));
}

static void name_after_file(struct pool *pool, struct value *document, const char *path)
{
    const struct value *given = value_find(document, "name");
    if (given && given->kind != VALUE_NULL)
        return;
    const char *name = file_name(path);
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name);
    value_set(pool, document, "name", value_new_text(pool, pool_copy(pool, name, length)));
}

struct value *document_read(struct sources *sources, const char *path, const char *kind,
                            const char *example, struct error *error)
{
    struct pool *pool = sources->pool;
    const struct source *source = sources_read(sources, path, (struct origin){0}, error);
    const char *text = source ? text_decode(pool, source, error) : NULL;
    struct value *document =
        text ? document_parse(pool, text, (struct origin){path, 1}, error) : NULL;
    if (!document || document->kind == VALUE_MAP)
        return document;
    const char *fault = document->kind == VALUE_NULL ? "the file is empty"
                                                     : pool_printf(pool, "this is no %s", kind);
    (void)refuse_at(error, document->origin, "%s; a %s is a map of keys, such as `%s`", fault, kind,
                    example);
    return NULL;
}

struct value *scenario_document(struct sources *sources, const struct scenario_request *request,
                                struct error *error)
{
    struct value *document =
        document_read(sources, request->path, "scenario", "duration: 60s", error);
    if (!document)
        return NULL;
    for (size_t i = 0; i < request->override_count; i++)
        if (!override_apply(sources->pool, document, request->overrides[i],
                            request->override_origins ? request->override_origins[i] : NULL, error))
            return NULL;
    name_after_file(sources->pool, document, request->path);
    return document;
}

static void choose_scheme(struct pool *pool, struct value *storage, const char *name)
{
    const struct value *given = value_find(storage, "scheme");
    if (!given || given->kind == VALUE_NULL)
        value_set(pool, storage, "scheme", value_new_text(pool, name))->origin =
            value_find(storage, "plugin")->origin;
}

bool scenario_load(struct sources *sources, const struct scenario_request *request,
                   struct scenario *scenario, struct error *error)
{
    struct pool *pool = sources->pool;
    const struct value *document = scenario_document(sources, request, error);
    if (!document)
        return false;
    if (request->default_scheme)
        choose_scheme(pool, value_find(document, "storage"), request->default_scheme);

    struct resolver resolver = {
        .pool = pool,
        .folder = folder_of(pool, request->path),
        .schemes = request->schemes,
        .warnings = value_new(pool, VALUE_LIST),
    };
    *scenario = (struct scenario){resolve_document(&resolver, document, scenario_keys, error),
                                  resolver.warnings, sources, value_new(pool, VALUE_LIST)};
    if (!scenario->settings)
        return false;
    value_remove(scenario->settings, "sweep");
    return schema_apply_rules(&resolver, scenario->settings, error);
}
