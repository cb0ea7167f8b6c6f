#include "lib/scenario/scenario.h"

#include "lib/import/text.h"
#include "lib/scenario/document.h"
#include "lib/scenario/override.h"
#include "lib/scenario/schema.h"

#include <string.h>

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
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

bool scenario_load(struct sources *sources, const struct scenario_request *request,
                   struct scenario *scenario, struct error *error)
{
    struct pool *pool = sources->pool;
    const char *path = request->path;
    const struct source *source = sources_read(sources, path, (struct origin){0}, error);
    const char *text = source ? text_decode(pool, source, error) : NULL;
    struct value *document =
        text ? document_parse(pool, text, (struct origin){path, 1}, error) : NULL;
    if (!document)
        return false;
    if (document->kind != VALUE_MAP)
        return refuse_at(
            error, document->origin, "%s; a scenario is a map of keys, such as `duration: 60s`",
            document->kind == VALUE_NULL ? "the file is empty" : "this is no scenario");

    for (size_t i = 0; i < request->override_count; i++)
        if (!override_apply(pool, document, request->overrides[i], error))
            return false;
    name_after_file(pool, document, path);

    struct resolver resolver = {
        .pool = pool,
        .folder = pool_copy(pool, path, (size_t)(file_name(path) - path)),
        .schemes = request->schemes,
        .warnings = value_new(pool, VALUE_LIST),
    };
    *scenario = (struct scenario){resolve_document(&resolver, document, scenario_keys, error),
                                  resolver.warnings, sources};
    return scenario->settings && schema_apply_rules(&resolver, scenario->settings, error);
}
