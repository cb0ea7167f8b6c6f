#include "lib/results/model_function.h"

#include "lib/model/model.h"

static const char *text_of(sqlite3_value *value)
{
    return (const char *)sqlite3_value_text(value);
}

static void evaluate_in(struct pool *pool, sqlite3_context *context, int count,
                        sqlite3_value **arguments)
{
    const char **assignments = NULL;
    size_t assigned = 0;
    for (int i = 2; i < count; i += 2)
        APPEND(pool, assignments, assigned,
               pool_printf(pool, "%s=%s", text_of(arguments[i]), text_of(arguments[i + 1])));

    struct error error;
    const struct value *results =
        model_evaluate(pool, text_of(arguments[0]), assignments, assigned, &error);
    if (!results)
        sqlite3_result_error(context, error.message, -1);
    else if (!value_find(results, text_of(arguments[1])))
        sqlite3_result_error(context,
                             pool_printf(pool, "the model gave no %s", text_of(arguments[1])), -1);
    else
        sqlite3_result_double(context, value_number(results, text_of(arguments[1])));
}

static void evaluate(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    if (count < 2 || count % 2 != 0) {
        sqlite3_result_error(context, "model() takes a name, a result, and pairs of key and value",
                             -1);
        return;
    }
    for (int i = 0; i < count; i++)
        if (sqlite3_value_type(arguments[i]) == SQLITE_NULL || (i < 2 && !*text_of(arguments[i])))
            return;
    struct pool *pool = pool_create();
    evaluate_in(pool, context, count, arguments);
    pool_destroy(pool);
}

void model_function_register(sqlite3 *handle)
{
    sqlite3_create_function(handle, "model", -1, SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL, evaluate,
                            NULL, NULL);
}
