#include "broker/experiment/claims.h"

#include "broker/experiment/agreement.h"
#include "lib/base/assets.h"
#include "lib/base/hash.h"
#include "lib/base/json.h"
#include "lib/model/model.h"
#include "lib/results/file.h"
#include "lib/results/rows.h"
#include "lib/settings/resolve.h"

#include <fnmatch.h>

static const struct key differs_keys[] = {
    {"because", KEY_TEXT, .required = true},
    {"expect", KEY_SECTION, .required = true, .keys = band_keys},
    {0},
};

const struct key measure_keys[] = {
    {"scenario", KEY_PATH}, {"where", KEY_FREE_MAP}, {"metric", KEY_TEXT},
    {"query", KEY_TEXT},    {"sql", KEY_TEXT},       {"row", KEY_FREE_MAP},
    {"column", KEY_TEXT},   {"across", KEY_TEXT},    {0},
};

static const struct key claim_keys[] = {
    {"name", KEY_TEXT, .required = true},
    {"about", KEY_TEXT, .required = true},
    {"like", KEY_TEXT},
    {"model", KEY_TEXT, SHAPE_LIST},
    {"result", KEY_TEXT},
    {"paper", KEY_TEXT},
    {"reference", KEY_TEXT},
    {"accept", KEY_SECTION, .keys = band_keys},
    {"differs", KEY_SECTION, .keys = differs_keys},
    {"note", KEY_TEXT},
    {"compared_with", KEY_CHOICE, .choices = comparisons},
    {"agrees", KEY_SECTION, .keys = band_keys},
    {"cause", KEY_TEXT},
    {"oracle", KEY_TEXT},
    {"analysis", KEY_TEXT},
    {.more = measure_keys},
};

static const struct key file_keys[] = {
    {"name", KEY_TEXT, .required = true},
    {"title", KEY_TEXT, .required = true},
    {"source", KEY_TEXT, .required = true},
    {"quick", KEY_WHOLE, .fallback = "3", .min = 1},
    {"claims", KEY_SECTION, SHAPE_LIST, .required = true, .keys = claim_keys},
    {0},
};

int measures_in(const struct value *claim)
{
    return !!value_find(claim, "metric") + !!value_find(claim, "query") +
           !!value_find(claim, "sql");
}

/* Implements `like`: a claim inherits how it is measured and judged from an earlier claim. It never
 * inherits what it is compared with, such as the figures `paper` and `reference`. */
static bool inherit(struct pool *pool, const struct value *list, size_t index, struct error *error)
{
    static const char *const keys[] = {"about",  "scenario", "where",  "across",  "model",
                                       "result", "accept",   "oracle", "analysis"};
    static const char *const measure[] = {"metric", "query", "sql", "row", "column"};
    struct value *claim = value_at(list, index);
    const struct value *like = value_find(claim, "like");
    if (!like || like->kind != VALUE_TEXT)
        return true;
    while (index > 0 && !value_is(value_at(list, index - 1), "name", like->text))
        index--;
    if (index == 0)
        return refuse_at(error, like->origin, "like: no claim before this one is called %s",
                         like->text);

    size_t count = COUNT_OF(keys) + (measures_in(claim) ? 0 : COUNT_OF(measure));
    for (size_t i = 0; i < count; i++) {
        const char *key = i < COUNT_OF(keys) ? keys[i] : measure[i - COUNT_OF(keys)];
        struct value *value = value_find(value_at(list, index - 1), key);
        if (value && !value_find(claim, key))
            value_set(pool, claim, key, value);
    }
    return true;
}

static bool add_claim(struct claims *claims, struct claim claim, struct error *error)
{
    const struct value *settings = claim.settings;
    struct origin origin = settings->origin;
    bool runs = value_find(settings, "scenario");
    size_t models = value_count(value_find(settings, "model"));
    if (claim.name[strspn(claim.name, "abcdefghijklmnopqrstuvwxyz0123456789.-_")])
        return refuse_at(error, origin, "%s: a name is made of a-z, 0-9, '.', '-' and '_'",
                         claim.name);
    for (size_t i = 0; i < claims->count; i++)
        if (strcmp(claims->all[i].name, claim.name) == 0)
            return refuse_at(error, origin, "there is a claim %s already", claim.name);
    if (measures_in(settings) != runs || (!runs && !models))
        return refuse_at(error, origin,
                         "give a scenario with one of metric, query and sql, or a model");
    if (!models != !value_find(settings, "result"))
        return refuse_at(error, origin, "model and result go together");
    if (models > 1 && (runs || !value_find(settings, "across")))
        return refuse_at(error, origin, "several models need `across`, and no scenario");
    if (value_find(settings, "differs") && !value_find(settings, "accept"))
        return refuse_at(error, origin, "differs needs the band that is missed, in `accept`");
    APPEND(claims->pool, claims->all, claims->count, claim);
    return true;
}

static bool add_claims(struct claims *claims, const char *path, bool built_in, struct error *error)
{
    struct pool *pool = claims->pool;
    struct sources *sources = NEW(pool, struct sources);
    *sources = (struct sources){.pool = pool, .built_in = built_in};
    const struct value *document =
        document_read(sources, path, "claims file", "title: Mine", error);
    if (!document)
        return false;
    const struct value *list = value_find(document, "claims");
    for (size_t i = 0; i < value_count(list); i++)
        if (!inherit(pool, list, i, error))
            return false;

    struct resolver resolver = {
        .pool = pool, .folder = folder_of(pool, path), .warnings = value_new(pool, VALUE_LIST)};
    struct value *group = resolve_document(&resolver, document, file_keys, error);
    list = value_find(group, "claims");
    for (size_t i = 0; i < value_count(list); i++) {
        struct value *settings = value_at(list, i);
        const char *name =
            pool_printf(pool, "%s.%s", value_text(group, "name"), value_text(settings, "name"));
        if (!add_claim(claims,
                       (struct claim){
                           .name = name, .group = group, .settings = settings, .sources = sources},
                       error))
            return false;
    }
    return group;
}

bool claims_add_built_in(struct claims *claims, struct error *error)
{
    for (const struct asset *file = NULL; (file = asset_next(file, "configs/papers/"));)
        if (fnmatch("*claims.yaml", file->path, 0) == 0 &&
            !add_claims(claims, file->path, true, error))
            return false;
    return true;
}

bool claims_add_file(struct claims *claims, const char *path, struct error *error)
{
    return add_claims(claims, path, false, error);
}

/* Prefixes the error's message with the key's file and line. */
static bool add_origin(const struct value *key, struct error *error)
{
    struct error cause = *error;
    return refuse_at(error, key->origin, "%s", cause.message);
}

/* Splits "NAME KEY=VALUE...", as on the command line. Returns the name, and appends the rest to
 * `words`. */
static const char *split_words(struct pool *pool, const char *text, const char ***words,
                               size_t *count)
{
    char *rest;
    const char *name = strtok_r(pool_printf(pool, "%s", text), " \n", &rest);
    for (const char *word; name && (word = strtok_r(NULL, " \n", &rest));)
        APPEND(pool, *words, *count, word);
    return name ? name : "";
}

/* Evaluates the claim's models. If it also has a scenario, the model's result becomes its
 * `reference` figure. */
static bool evaluate_models(struct pool *pool, struct claim *claim, struct error *error)
{
    const struct value *models = value_find(claim->settings, "model");
    claim->evaluations = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < value_count(models); i++) {
        const char **words = NULL;
        size_t count = 0;
        const char *name = split_words(pool, value_at(models, i)->text, &words, &count);
        struct value *results = model_evaluate(pool, name, words, count, error);
        if (!results)
            return add_origin(models, error);
        const struct value *wanted = value_find(claim->settings, "result");
        struct value *value = row_cell(results, wanted->text);
        if (!value)
            return refuse_at(error, wanted->origin, "the model %s gives no %s", name, wanted->text);
        value_set(pool, results, "value", value);
        value_set(pool, results, "seed", value_new_whole(pool, (int64_t)i + 1));
        value_append(pool, claim->evaluations, results);
        if (value_find(claim->settings, "scenario"))
            value_set(pool, claim->settings, "reference",
                      value_new_text(pool, cell_text(pool, value)));
    }
    return true;
}

static bool find_design(struct claims *claims, struct claim *claim, const char *seeds,
                        struct error *error)
{
    const struct value *path = value_find(claim->settings, "scenario");
    uint64_t key = hash_text(path->text, claim->sources->built_in);
    claims->designs.pool = claims->pool;
    struct design *design = map_get(&claims->designs, key);
    if (!design && sources_read(claim->sources, path->text, path->origin, error))
        design = design_make(
            claim->sources,
            &(struct design_request){.scenario = {.path = path->text}, .seeds = seeds}, error);
    if (design)
        map_put(&claims->designs, key, design);
    claim->design = design;
    return design;
}

/* Applies one entry of `where`: keeps the combinations in which the parameter has that value, or
 * any value in that list. A list is also tried as a single value, since a setting such as a range
 * of periods is itself a list. */
static bool apply_where(struct pool *pool, struct claim *claim, const struct member *where,
                        struct error *error)
{
    const struct design *design = claim->design;
    const struct value *wanted = where->value;
    if (!row_cell(design->combinations[0].parameters, where->name))
        return refuse_at(error, wanted->origin, "where: the scenario's sweep does not vary %s",
                         where->name);
    size_t choices = wanted->kind == VALUE_LIST ? wanted->count : 0;
    bool *found = NEW_ARRAY(pool, bool, choices + 1);
    for (size_t i = 0; i < design->combination_count; i++) {
        const struct value *actual = row_cell(design->combinations[i].parameters, where->name);
        bool matches = false;
        for (size_t j = 0; j <= choices; j++)
            if (value_is(actual, "",
                         parameter_text(pool, j < choices ? value_at(wanted, j) : wanted)))
                matches = found[j] = true;
        claim->covers[i] &= matches;
    }
    for (size_t j = 0; !found[choices] && j < MAX(choices, 1); j++)
        if (!found[j])
            return refuse_at(error, wanted->origin,
                             "where: in the scenario's sweep, %s is never %s", where->name,
                             parameter_text(pool, choices ? value_at(wanted, j) : wanted));
    return true;
}

static bool choose_combinations(struct pool *pool, struct claim *claim, struct error *error)
{
    size_t count = claim->design->combination_count;
    claim->covers = memset(NEW_ARRAY(pool, bool, count), true, count * sizeof(bool));
    const struct value *where = value_find(claim->settings, "where");
    for (size_t i = 0; i < value_count(where); i++)
        if (!apply_where(pool, claim, &where->members[i], error))
            return false;
    return true;
}

static bool check_one_figure(const struct claim *claim, struct error *error)
{
    size_t chosen = 0;
    for (size_t i = 0; i < claim->design->combination_count; i++)
        chosen += claim->covers[i];
    return chosen == 1 || value_find(claim->settings, "across") ||
           refuse_at(error, claim->settings->origin,
                     "the claim covers %zu combinations; choose one with `where`, or compare them "
                     "with `across`",
                     chosen);
}

static bool read_query(struct pool *pool, struct claim *claim, const struct value *measure,
                       struct error *error)
{
    claim->query = (struct sql_query){NULL, measure->text, value_new(pool, VALUE_MAP)};
    if (value_find(claim->settings, "metric")) {
        claim->query.sql = "SELECT value FROM metrics WHERE name = :metric";
        value_set(pool, claim->query.parameters, "metric", value_new_text(pool, measure->text));
    }
    if (!value_find(claim->settings, "query"))
        return true;
    const char **words = NULL;
    size_t count = 0;
    bool read =
        query_find(pool, split_words(pool, measure->text, &words, &count), &claim->query, error);
    for (size_t i = 0; read && i < count; i++)
        read = query_set(pool, &claim->query, words[i], error);
    return read;
}

static bool has_column(const struct claim *claim, const char *name)
{
    for (size_t i = 0; i < claim->columns->count; i++)
        if (value_is(value_at(claim->columns, i), "", name))
            return true;
    return false;
}

/* Runs the query on an empty database, to find its errors and the names of its columns. */
static bool try_query(struct pool *pool, struct claim *claim, struct error *error)
{
    const struct value *measure = value_find(claim->settings, "metric");
    measure = measure ? measure : value_find(claim->settings, "query");
    measure = measure ? measure : value_find(claim->settings, "sql");
    struct database *empty = results_draft(pool);
    empty->path = "SQL";
    struct query_result answer;
    bool asked = read_query(pool, claim, measure, error) &&
                 query_ask(empty, &claim->query, 1, &answer, error);
    database_close(empty);
    if (!asked)
        return add_origin(measure, error);
    claim->columns = answer.columns;
    if (answer.columns->count == 0)
        return refuse_at(error, measure->origin, "the query gives no columns");

    const struct value *column = value_find(claim->settings, "column");
    const struct value *row = value_find(claim->settings, "row");
    claim->column = column ? column->text
                    : has_column(claim, "value")
                        ? "value"
                        : value_at(answer.columns, answer.columns->count - 1)->text;
    for (size_t i = 0; i <= value_count(row); i++) {
        const char *name = row && i < row->count ? row->members[i].name : claim->column;
        if (!has_column(claim, name))
            return refuse_at(error, claim->settings->origin, "the query has no column %s, but %s",
                             name, json_text(pool, answer.columns, JSON_ONE_LINE));
    }
    return true;
}

static bool read_band(struct pool *pool, const struct claim *claim, const char *path,
                      struct band **band, struct error *error)
{
    const struct value *written = value_find(claim->settings, path);
    const char *centre = value_find(claim->settings, "reference") ? "reference" : "paper";
    *band = written ? band_read(pool, written, claim->settings, centre, error) : NULL;
    return *band || !written;
}

bool claim_read_bands(struct pool *pool, struct claim *claim, struct error *error)
{
    return claim->method ||
           (evaluate_models(pool, claim, error) &&
            read_band(pool, claim, "accept", &claim->accept, error) &&
            read_band(pool, claim, "differs.expect", &claim->expected_instead, error) &&
            agreement_prepare(pool, claim, error));
}

bool claim_prepare_runs(struct claims *claims, struct claim *claim, const char *seeds,
                        struct error *error)
{
    return find_design(claims, claim, seeds, error) &&
           choose_combinations(claims->pool, claim, error) && try_query(claims->pool, claim, error);
}

bool claim_prepare(struct claims *claims, struct claim *claim, const char *seeds,
                   struct error *error)
{
    struct pool *pool = claims->pool;
    if (!claim_read_bands(pool, claim, error))
        return false;
    return !value_find(claim->settings, "scenario") ||
           (claim_prepare_runs(claims, claim, seeds, error) && check_one_figure(claim, error));
}
