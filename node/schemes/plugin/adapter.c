/* Checks a scheme's description, and turns it into a `struct scheme`. */
#include "node/schemes/plugin/adapter.h"

#include "node/schemes/plugin/public_node.h"

#include <ctype.h>

enum {
    NAME_LIMIT = 40,
    STATE_LIMIT = 1 << 26,
    PUBLIC_TRAITS = MOTEBED_CODEWORDS | MOTEBED_ROOT | MOTEBED_SINK | MOTEBED_ENERGY |
                    MOTEBED_POOLS_MEMORY | MOTEBED_EVEN_TURNOVER | MOTEBED_PERMANENT_HOMES,
};

static const struct choice *adapt_choices(struct pool *pool, const char *words)
{
    struct choice *choices = NULL;
    size_t count = 0;
    for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
        size_t length = strcspn(words, " ");
        APPEND(pool, choices, count, (struct choice){pool_copy(pool, words, length)});
        words += length;
    }
    APPEND(pool, choices, count, (struct choice){0});
    return choices;
}

/* NULL if the setting is sound. */
static const char *fault_of(const struct motebed_setting *setting, const struct key *earlier,
                            size_t count)
{
    const char *name = setting->name;
    if (!*name || strchr(name, '.') || strcmp(name, "scheme") == 0 || strcmp(name, "plugin") == 0 ||
        strcmp(name, "coding") == 0)
        return "has a name that it cannot have; avoid dots, and scheme, plugin and coding";
    if ((unsigned)setting->type > MOTEBED_TEXT)
        return "has an unknown type";
    if (setting->choices && (setting->type != MOTEBED_TEXT || !*setting->choices))
        return "has choices, so it must be a text, and they must not be empty";
    for (size_t i = 0; i < count; i++)
        if (strcmp(earlier[i].name, name) == 0)
            return "is declared twice";
    return NULL;
}

static bool adapt_settings(struct pool *pool, struct scheme *scheme, struct origin origin,
                           struct error *error)
{
    static const enum key_type types[] = {KEY_WHOLE, KEY_NUMBER, KEY_TIME, KEY_FLAG, KEY_TEXT};
    const struct motebed_scheme *description = scheme->description;
    size_t size = description->version == 1 ? SETTING_SIZE_1 : sizeof(struct motebed_setting);
    struct key *keys = NULL;
    size_t count = 0;
    for (const char *next = (const char *)description->settings; next; next += size) {
        struct motebed_setting setting = {0};
        memcpy(&setting, next, size);
        if (!setting.name)
            break;
        const char *fault = fault_of(&setting, keys, count);
        if (fault)
            return refuse_at(error, origin, "the plugin's setting \"%s\" %s", setting.name, fault);
        APPEND(
            pool, keys, count,
            (struct key){setting.name, setting.choices ? KEY_CHOICE : types[setting.type],
                         .fallback = setting.fallback, .required = !setting.fallback,
                         .min = setting.min, .max = setting.max, .help = setting.help,
                         .choices = setting.choices ? adapt_choices(pool, setting.choices) : NULL});
    }
    if (count > 0)
        APPEND(pool, keys, count, (struct key){0});
    scheme->about.keys = keys;
    return true;
}

/* NULL if the description is sound. Version 1 set no rule for names. */
static const char *lack_of(const struct motebed_scheme *description)
{
    if (!description->name || !description->sensed)
        return "needs a `name` and a `sensed`";
    for (const char *c = description->name; description->version > 1 && *c; c++)
        if (iscntrl((unsigned char)*c) || c - description->name >= NAME_LIMIT)
            return "needs a `name` of at most 40 printable characters";
    if (description->state_size > STATE_LIMIT)
        return "has a `state_size` above 64 MiB; take more with motebed_allocate";
    if (description->traits & ~(unsigned)PUBLIC_TRAITS)
        return "has `traits` that this motebed does not know";
    if (description->traits & MOTEBED_CODEWORDS && description->takes_coding)
        return "cannot both store codewords and have `takes_coding`";
    if (description->oracle && !(description->knows && description->answered))
        return "has an `oracle`, so it needs `answered`, and `knows` to say what the oracle knows";
    if ((description->requested || description->passing) && !description->routes)
        return "has `requested` or `passing`, so it needs `routes` set to true";
    return NULL;
}

static unsigned grant_roster(const struct value *scenario)
{
    (void)scenario;
    return GRANT_ROSTER;
}

static const char *help_of(struct pool *pool, const struct motebed_scheme *description)
{
    const char *help = description->help ? description->help : "A scheme from a plugin.";
    return description->knows
               ? pool_printf(pool, "%s Uses knowledge that a real sensor would lack: %s.", help,
                             description->knows)
               : help;
}

struct scheme *adapter_create(struct pool *pool, const struct motebed_scheme *description,
                              struct origin origin, struct error *error)
{
    if (description->version < 1 || description->version > MOTEBED_SCHEME_VERSION) {
        (void)refuse_at(error, origin,
                        "the plugin was built for version %d of the interface, and this motebed "
                        "has version %d; set its `version` to MOTEBED_SCHEME_VERSION, and build it "
                        "again",
                        description->version, MOTEBED_SCHEME_VERSION);
        return NULL;
    }
    if (description->version == 1)
        description = memcpy(NEW(pool, struct motebed_scheme), description, SCHEME_SIZE_1);
    if (lack_of(description)) {
        (void)refuse_at(error, origin, "the plugin's scheme %s", lack_of(description));
        return NULL;
    }

    struct scheme *scheme = NEW(pool, struct scheme);
    *scheme = (struct scheme){
        .about = {description->name, help_of(pool, description)},
        .description = description,
        .traits = description->traits | (description->takes_coding ? TRAIT_FRAGMENTS : 0) |
                  (description->overheard ? TRAIT_OVERHEARS : 0),
        .oracle = {.grants = description->knows ? grant_roster : NULL,
                   .answer = description->oracle ? adapter_consult : NULL,
                   .state_size = description->state_size},
        .start = public_node_start,
        .store = public_node_sensed,
        .query = description->asked ? public_node_ask : NULL,
        .finish = description->finish ? public_node_finish : NULL,
    };
    return adapt_settings(pool, scheme, origin, error) ? scheme : NULL;
}
