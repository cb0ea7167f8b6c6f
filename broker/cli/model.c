/* `motebed model` evaluates the papers' analytical models. */
#include "lib/model/model.h"
#include "broker/cli/command.h"
#include "lib/settings/scalar.h"

static void write_list(struct buffer *out)
{
    for (const struct model *const *model = all_models; *model; model++)
        buffer_printf(out, "%-10s %s\n", (*model)->name, (*model)->summary);
    buffer_printf(out, "\n`motebed model NAME` gives a model's parameters and results.\n");
}

static void print_list_as_json(struct invocation *invocation)
{
    struct pool *pool = invocation->pool;
    struct value *list = value_new(pool, VALUE_MAP);
    for (const struct model *const *model = all_models; *model; model++)
        value_set(pool, list, (*model)->name, value_new_text(pool, (*model)->summary));
    print_json(invocation, list);
}

/* A result whose name ends in _ stands for a numbered series of results. */
static bool is_series(const struct model_field *field)
{
    return field->name[strlen(field->name) - 1] == '_';
}

static void write_manual(struct buffer *out, const struct model *model)
{
    static const char *const shapes[] = {
        [SHAPE_ONE] = "", [SHAPE_LIST] = ", or several: A,B,C", [SHAPE_RANGE] = ", or LOW,HIGH"};
    buffer_printf(out, "%s\n\nParameters:\n", model->summary);
    int width = 10;
    EACH_KEY (key, model->keys)
        width = MAX(width, (int)strlen(key->name));
    EACH_KEY (key, model->keys) {
        buffer_printf(out, "  %-*s %s\n  %-*s %s%s", width, key->name, key->help, width, "",
                      describe_key(out->pool, key, NULL), shapes[key->shape]);
        if (key->fallback)
            buffer_printf(out, "; default %s", key->fallback);
        buffer_printf(out, "%s\n", key->required ? "; required" : "");
    }
    buffer_printf(out, "\nResults:\n");
    for (const struct model_field *field = model->fields; field->name; field++)
        buffer_printf(out, "  %-20s %s\n",
                      pool_printf(out->pool, "%s%s", field->name, is_series(field) ? "N" : ""),
                      field->help);
}

static const char *meaning_of(const struct model *model, const char *name)
{
    const struct model_field *field = model->fields;
    while (field->name && strncmp(field->name, name, strlen(field->name) + !is_series(field)) != 0)
        field++;
    REQUIRE(field->name);
    return field->help;
}

static void write_results(struct buffer *out, const struct model *model,
                          const struct value *results)
{
    for (size_t i = 0; i < results->count; i++) {
        const struct value *result = value_at(results, i);
        const char *name = results->members[i].name;
        const char *text = result->kind == VALUE_TEXT ? result->text
                           : result->kind == VALUE_WHOLE
                               ? pool_printf(out->pool, "%lld", (long long)result->whole)
                               : pool_printf(out->pool, "%.8g", result->number);
        buffer_printf(out, "%-20s %-14s %s\n", name, text, meaning_of(model, name));
    }
}

static bool run_model(struct invocation *invocation, struct error *error)
{
    bool json = flag_given(invocation, "json");
    if (invocation->operand_count == 0) {
        if (json)
            print_list_as_json(invocation);
        else
            write_list(&invocation->out);
        return true;
    }
    const struct model *model = model_find(invocation->operands[0], error);
    if (!model)
        return false;

    if (invocation->operand_count == 1 && !json) {
        write_manual(&invocation->out, model);
    } else {
        const struct value *results =
            model_evaluate(invocation->pool, model->name, invocation->operands + 1,
                           invocation->operand_count - 1, error);
        if (!results)
            return false;
        if (json) {
            print_json(invocation, results);
            return true;
        }
        write_results(&invocation->out, model, results);
    }
    buffer_printf(&invocation->out, "\nAssumptions:\n%s\n", model->assumes);
    return true;
}

static const struct flag flags[] = {JSON_FLAG, {0}};

const struct command model_command = {
    .name = "model",
    .operands = "[NAME [KEY=VALUE]...]",
    .min_operands = 0,
    .max_operands = SIZE_MAX,
    .summary = "Evaluate one of the papers' analytical models, without a simulation.",
    .details = "With no NAME it lists the models, and with a NAME alone it describes that one.\n"
               "For example: motebed model rrns n=5 m=15 holders=10",
    .flags = flags,
    .run = run_model,
};
