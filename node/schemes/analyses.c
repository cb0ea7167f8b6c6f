#include "node/schemes/analyses.h"

#include "node/schemes/scheme.h"
#include "node/schemes/table.h"

#define DECLARE(name)                                                                              \
    extern const struct scheme name##_scheme;                                                      \
    void name##_analyse(struct database *database, int64_t run_id);
#define RUN_IF_CHOSEN(name)                                                                        \
    if (scheme == &name##_scheme)                                                                  \
        name##_analyse(database, run_id);

EACH_SCHEME_WITH_ANALYSIS(DECLARE)

void scheme_analyse(const struct scheme *scheme, struct database *database, int64_t run_id)
{
    EACH_SCHEME_WITH_ANALYSIS(RUN_IF_CHOSEN)
}

/* The traits and the advice of the scheme that an SQL value names. A plugin's scheme has none,
 * because a plugin is not loaded when results are read. */
static struct scheme declarations_of(sqlite3_value *value)
{
    struct pool *pool = pool_create();
    const char *name = (const char *)sqlite3_value_text(value);
    const struct scheme *scheme = name ? scheme_named(pool, name) : NULL;
    struct scheme declarations = {.traits = scheme ? scheme->traits : 0,
                                  .when_crowded = scheme ? scheme->when_crowded : NULL};
    pool_destroy(pool);
    return declarations;
}

static void declares(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    const char *trait_name = (const char *)sqlite3_value_text(arguments[1]);
    unsigned trait = trait_name ? trait_named(trait_name) : 0;
    if (trait)
        sqlite3_result_int(context, (declarations_of(arguments[0]).traits & trait) != 0);
    else
        sqlite3_result_error(context, "declares: there is no such trait", -1);
}

static void crowding_advice(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    sqlite3_result_text(context, declarations_of(arguments[0]).when_crowded, -1, SQLITE_STATIC);
}

static int add_functions(sqlite3 *handle, const char **message,
                         const struct sqlite3_api_routines *routines)
{
    (void)message;
    (void)routines;
    int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC;
    sqlite3_create_function(handle, "crowding_advice", 1, flags, NULL, crowding_advice, NULL, NULL);
    return sqlite3_create_function(handle, "declares", 2, flags, NULL, declares, NULL, NULL);
}

void schemes_register_sql(void)
{
    sqlite3_auto_extension((void (*)(void))add_functions);
}
