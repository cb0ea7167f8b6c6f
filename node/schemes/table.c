#include "node/schemes/table.h"
#include "node/schemes/plugin/adapter.h"

#include <string.h>

#define DECLARE_PUBLIC(name) extern const struct motebed_scheme name##_scheme;
#define DECLARE_INNER(name) extern const struct scheme name##_scheme;
#define LIST_PUBLIC(name) {.description = &name##_scheme},
#define LIST_INNER(name) {.inner = &name##_scheme},

EACH_SCHEME(DECLARE_PUBLIC, DECLARE_INNER)
static const struct {
    const struct motebed_scheme *description;
    const struct scheme *inner;
} schemes[] = {EACH_SCHEME(LIST_PUBLIC, LIST_INNER)};

static const char *name_at(size_t index)
{
    return schemes[index].inner ? schemes[index].inner->about.name
                                : schemes[index].description->name;
}

static const struct scheme *scheme_at(struct pool *pool, size_t index)
{
    struct error error;
    const struct scheme *scheme =
        schemes[index].inner
            ? schemes[index].inner
            : adapter_create(pool, schemes[index].description, (struct origin){0}, &error);
    REQUIRE(scheme);
    return scheme;
}

const struct scheme *scheme_named(struct pool *pool, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(schemes); i++)
        if (strcmp(name_at(i), name) == 0)
            return scheme_at(pool, i);
    return NULL;
}

const struct choice *scheme_choices(struct pool *pool, const struct scheme *plugin)
{
    struct choice *choices = NEW_ARRAY(pool, struct choice, COUNT_OF(schemes) + 2);
    for (size_t i = 0; i < COUNT_OF(schemes); i++)
        choices[i] = scheme_at(pool, i)->about;
    if (plugin)
        choices[COUNT_OF(schemes)] = plugin->about;
    return choices;
}

const char *schemes_with(struct pool *pool, enum trait trait)
{
    struct buffer names = {.pool = pool};
    const char *last = NULL;
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        if (!(scheme_at(pool, i)->traits & trait))
            continue;
        if (last)
            buffer_printf(&names, "%s%s", names.size ? ", " : "", last);
        last = name_at(i);
    }
    buffer_printf(&names, "%s%s", names.size ? " or " : "", last ? last : "");
    return buffer_text(&names);
}

unsigned trait_named(const char *name)
{
    static const struct {
        const char *name;
        enum trait trait;
    } traits[] = {
        {"fragments", TRAIT_FRAGMENTS},
        {"codewords", TRAIT_CODEWORDS},
        {"root", TRAIT_ROOT},
        {"sink", TRAIT_SINK},
        {"sink-collects", TRAIT_SINK_COLLECTS},
        {"zigbee-tree", TRAIT_ZIGBEE_TREE},
        {"pools-memory", TRAIT_POOLS_MEMORY},
        {"even-turnover", TRAIT_EVEN_TURNOVER},
        {"permanent-homes", TRAIT_PERMANENT_HOMES},
    };
    for (size_t i = 0; i < COUNT_OF(traits); i++)
        if (strcmp(traits[i].name, name) == 0)
            return traits[i].trait;
    return 0;
}
