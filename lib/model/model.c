#include "lib/model/model.h"

#include "lib/base/parse.h"
#include "lib/settings/document.h"
#include "lib/settings/resolve.h"

/* clang-format off */
#define EACH_MODEL(DO) \
    DO(capacity)       \
    DO(epoch)          \
    DO(lifetime)       \
    DO(rrns)           \
    DO(fragments)      \
    DO(rank)           \
    DO(ztree)          \
    DO(link)
/* clang-format on */

#define DECLARE(name) extern const struct model name##_model;
#define LIST(name) &name##_model,

EACH_MODEL(DECLARE)
const struct model *const all_models[] = {EACH_MODEL(LIST) NULL};

const struct model *model_find(const char *name, struct error *error)
{
    struct suggestion suggestion = {.word = name};
    for (const struct model *const *model = all_models; *model; model++) {
        if (strcmp((*model)->name, name) == 0)
            return *model;
        suggestion_offer(&suggestion, (*model)->name);
    }
    if (suggestion.nearest)
        (void)refuse(error, "there is no model %s; did you mean %s?", name, suggestion.nearest);
    else
        (void)refuse(error, "there is no model %s; `motebed model` lists them", name);
    return NULL;
}

static bool assign(struct pool *pool, struct value *written, const char *assignment,
                   struct error *error)
{
    size_t length = strcspn(assignment, "=");
    if (length == 0 || !assignment[length] || !assignment[length + 1])
        return refuse_at(error, written->origin, "expected KEY=VALUE, but found \"%.80s\"",
                         assignment);
    const char *text = assignment + length + 1;
    if (strchr(text, ',') && *text != '[')
        text = pool_printf(pool, "[%s]", text);
    struct value *value = document_parse(pool, text, written->origin, error);
    if (value)
        value_set(pool, written, pool_copy(pool, assignment, length), value);
    return value;
}

struct value *model_evaluate(struct pool *pool, const char *name, const char *const *assignments,
                             size_t count, struct error *error)
{
    const struct model *model = model_find(name, error);
    if (!model)
        return NULL;
    struct value *written = value_new(pool, VALUE_MAP);
    written->origin.file = model->name;
    for (size_t i = 0; i < count; i++)
        if (!assign(pool, written, assignments[i], error))
            return NULL;

    struct resolver resolver = {
        .pool = pool, .folder = "", .warnings = value_new(pool, VALUE_LIST)};
    struct value *given = resolve_document(&resolver, written, model->keys, error);
    if (!given)
        return NULL;
    for (size_t i = 0; i < given->count; i++) {
        if (value_at(given, i)->kind == VALUE_LIST && value_at(given, i)->count == 0) {
            (void)refuse_at(error, given->origin, "%s: the list is empty", given->members[i].name);
            return NULL;
        }
    }
    struct evaluation evaluation = {pool, given, value_new(pool, VALUE_MAP)};
    return model->evaluate(&evaluation, error) ? evaluation.results : NULL;
}

void evaluation_number(struct evaluation *evaluation, const char *name, double number)
{
    value_set(evaluation->pool, evaluation->results, name,
              value_new_number(evaluation->pool, number));
}

void evaluation_whole(struct evaluation *evaluation, const char *name, int64_t whole)
{
    value_set(evaluation->pool, evaluation->results, name,
              value_new_whole(evaluation->pool, whole));
}
