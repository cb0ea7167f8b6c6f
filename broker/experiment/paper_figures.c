#include "broker/experiment/paper_figures.h"

#include "lib/base/assets.h"
#include "lib/report/chart.h"
#include "lib/settings/document.h"
#include "lib/settings/resolve.h"

#include <fnmatch.h>

enum { NAME_LIMIT = 60 };

static const struct key printed_keys[] = {
    {"x", KEY_NUMBER, SHAPE_LIST, .min = -1e15, .max = 1e15},
    {"y", KEY_NUMBER, SHAPE_LIST, .required = true, .min = -1e15, .max = 1e15},
    {0},
};

static const struct key curve_keys[] = {
    {"label", KEY_TEXT, .required = true},
    {"legend", KEY_TEXT},
    {"stroke", KEY_CHOICE, .fallback = "points", .choices = stroke_choices},
    {"x", KEY_TEXT},
    {"seeds", KEY_WHOLE, .min = 1},
    {"formula", KEY_TEXT},
    {"printed", KEY_SECTION, .keys = printed_keys},
    {.more = measure_keys},
};

static const struct key figure_keys[] = {
    {"figure", KEY_TEXT, SHAPE_LIST},
    {"table", KEY_TEXT, SHAPE_LIST},
    {"reason", KEY_TEXT},
    {"about", KEY_TEXT},
    {"caption", KEY_TEXT},
    {"differs", KEY_TEXT},
    {"oracle", KEY_TEXT},
    {"analysis", KEY_TEXT},
    {"claims", KEY_TEXT, SHAPE_LIST},
    {"x_label", KEY_TEXT},
    {"y_label", KEY_TEXT},
    {"logarithmic", KEY_FLAG, .fallback = "false"},
    {"ceiling", KEY_NUMBER, .positive = true},
    {"zoomed", KEY_FLAG, .fallback = "false"},
    {"curves", KEY_SECTION, SHAPE_LIST, .keys = curve_keys},
    {0},
};

static const struct key file_keys[] = {
    {"name", KEY_TEXT, .required = true},
    {"title", KEY_TEXT, .required = true},
    {"source", KEY_TEXT, .required = true},
    {"quick", KEY_WHOLE, .fallback = "3", .min = 1},
    {"figures", KEY_SECTION, SHAPE_LIST, .required = true, .keys = figure_keys},
    {0},
};

/* A paper's name and a figure's number become the name of a file. */
static bool check_name(const struct value *name, struct error *error)
{
    const char *text = name->text;
    if (*text && !strchr(".-", *text) && strlen(text) <= NAME_LIMIT &&
        !text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789.-_")])
        return true;
    return refuse_at(
        error, name->origin,
        "%s: a name or a number has up to %d of a-z, 0-9, '.', '-' and '_', and begins "
        "with a letter or a digit",
        text, NAME_LIMIT);
}

static bool check_curve(const struct value *curve, bool in_table, struct error *error)
{
    struct origin origin = curve->origin;
    bool runs = value_find(curve, "scenario");
    bool printed = value_find(curve, "printed");
    if (runs + printed + !!value_find(curve, "formula") != 1 || measures_in(curve) != runs)
        return refuse_at(error, origin,
                         "give a scenario with one of metric, query and sql, or a formula, or the "
                         "numbers that are printed");
    static const char *const of_runs[] = {"where", "row", "column", "across", "seeds"};
    for (size_t i = 0; !runs && i < COUNT_OF(of_runs); i++)
        if (value_find(curve, of_runs[i]))
            return refuse_at(error, origin, "%s needs a scenario", of_runs[i]);
    if (!printed)
        return value_find(curve, "x") ||
               refuse_at(error, origin, "give x, the column or parameter along the curve");
    size_t xs = value_count(value_find(curve, "printed.x"));
    size_t ys = value_count(value_find(curve, "printed.y"));
    return (xs ? xs == ys : ys == 1 && !in_table) ||
           refuse_at(error, origin, "printed: give an x for each y%s",
                     in_table ? "" : ", or one y alone for a level line");
}

static bool check_entry(const struct value *entry, struct error *error)
{
    struct origin origin = entry->origin;
    const struct value *curves = value_find(entry, "curves");
    size_t tables = value_count(value_find(entry, "table"));
    size_t numbers = tables + value_count(value_find(entry, "figure"));
    if (numbers == 0)
        return refuse_at(error, origin, "give the number of a `figure` or of a `table`");
    if (!value_count(curves) == !value_find(entry, "reason"))
        return refuse_at(error, origin, "give either `curves`, or the `reason` why there are none");
    if (!value_count(curves))
        return true;
    if (numbers > 1)
        return refuse_at(error, origin, "only figures without curves can share an entry");
    static const char *const needed[] = {"about", "caption", "x_label", "y_label"};
    for (size_t i = 0; i < COUNT_OF(needed) - tables; i++)
        if (!value_find(entry, needed[i]))
            return refuse_at(error, origin, "%s is missing", needed[i]);
    for (size_t i = 0; i < curves->count; i++)
        if (!check_curve(value_at(curves, i), tables, error))
            return false;
    const struct value *first = value_at(curves, 0);
    return !value_find(first, "printed") || value_count(value_find(first, "printed.x")) > 0 ||
           refuse_at(error, first->origin,
                     "a level line must follow a curve, whose width it takes");
}

/* `figure` has its group, its settings and `is_table`. */
static bool add_figure(struct paper_figures *figures, struct paper_figure figure,
                       const struct value *number, struct sources *sources, struct error *error)
{
    struct pool *pool = figures->pool;
    if (!check_name(number, error))
        return false;
    const char *paper = value_text(figure.group, "name");
    const char *kind = figure.is_table ? "table" : "figure";
    figure.name = pool_printf(pool, "%s.%s-%s", paper, kind, number->text);
    figure.stem = pool_printf(pool, "%s-%s-%s", paper, kind, number->text);
    figure.heading = pool_printf(pool, "%s %s", figure.is_table ? "Table" : "Figure", number->text);
    for (size_t i = 0; i < figures->count; i++)
        if (strcmp(figures->all[i].stem, figure.stem) == 0)
            return refuse_at(error, number->origin, "there is a %s already", figure.name);

    const struct value *curves = value_find(figure.settings, "curves");
    for (size_t i = 0; i < value_count(curves); i++)
        APPEND(
            pool, figure.curves, figure.curve_count,
            (struct claim){.name = figure.name,
                           .group = figure.group,
                           .settings = value_at(curves, i),
                           .sources = sources,
                           .seed_limit = (size_t)value_whole_or(value_at(curves, i), "seeds", 0)});
    APPEND(pool, figures->all, figures->count, figure);
    return true;
}

static bool add_file(struct paper_figures *figures, const char *path, bool built_in,
                     struct error *error)
{
    struct pool *pool = figures->pool;
    struct sources *sources = NEW(pool, struct sources);
    *sources = (struct sources){.pool = pool, .built_in = built_in};
    const struct value *document =
        document_read(sources, path, "figures file", "title: Mine", error);
    struct resolver resolver = {
        .pool = pool, .folder = folder_of(pool, path), .warnings = value_new(pool, VALUE_LIST)};
    struct value *group = document ? resolve_document(&resolver, document, file_keys, error) : NULL;
    if (!group || !check_name(value_find(group, "name"), error))
        return false;

    const struct value *entries = value_find(group, "figures");
    for (size_t i = 0; i < entries->count; i++) {
        struct paper_figure figure = {.group = group, .settings = value_at(entries, i)};
        if (!check_entry(figure.settings, error))
            return false;
        for (int table = 0; table <= 1; table++) {
            const struct value *numbers = value_find(figure.settings, table ? "table" : "figure");
            figure.is_table = table;
            for (size_t j = 0; j < value_count(numbers); j++)
                if (!add_figure(figures, figure, value_at(numbers, j), sources, error))
                    return false;
        }
    }
    return true;
}

bool paper_figures_add_built_in(struct paper_figures *figures, struct error *error)
{
    for (const struct asset *file = NULL; (file = asset_next(file, "configs/papers/"));)
        if (fnmatch("*figures.yaml", file->path, 0) == 0 &&
            !add_file(figures, file->path, true, error))
            return false;
    return true;
}

bool paper_figures_add_file(struct paper_figures *figures, const char *path, struct error *error)
{
    return add_file(figures, path, false, error);
}
