#include "node/storage/scheme.h"

#include <string.h>

/* clang-format off */
#define EACH_SCHEME(DO) \
    DO(none)            \
    DO(local)           \
    DO(neighbourhood)   \
    DO(external)        \
    DO(greedy)          \
    DO(rpl_greedy)      \
    DO(ght)             \
    DO(q_night)         \
    DO(gossip)          \
    DO(scatter)         \
    DO(dynamic_dcs)     \
    DO(z_dast)          \
    DO(round_robin)
/* clang-format on */

#define DECLARE(name) extern const struct scheme name##_scheme;
#define LIST(name) &name##_scheme,

EACH_SCHEME(DECLARE)
static const struct scheme *const schemes[] = {EACH_SCHEME(LIST)};

const struct scheme *scheme_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(schemes); i++)
        if (strcmp(schemes[i]->about.name, name) == 0)
            return schemes[i];
    return NULL;
}

const struct choice *scheme_choices(struct pool *pool, const struct scheme *plugin)
{
    struct choice *choices = NEW_ARRAY(pool, struct choice, COUNT_OF(schemes) + 2);
    for (size_t i = 0; i < COUNT_OF(schemes); i++)
        choices[i] = schemes[i]->about;
    if (plugin)
        choices[COUNT_OF(schemes)] = plugin->about;
    return choices;
}
