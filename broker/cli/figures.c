#include "broker/cli/figures.h"

#include "broker/cli/progress.h"
#include "broker/cli/report_options.h"
#include "broker/cli/shared.h"
#include "broker/experiment/redraw.h"
#include "lib/base/parse.h"
#include "lib/report/gnuplot.h"
#include "lib/results/rows.h"

#include <errno.h>
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

struct drawing {
    struct pool *pool;
    const char *folder;
    struct paper_figure **chosen;
    struct exhibit *exhibits; /* one for each chosen figure */
    size_t count, runs;
};

static bool is_within(const char *name, const char *prefix)
{
    size_t length = strlen(prefix);
    return strncmp(name, prefix, length) == 0 && (!name[length] || name[length] == '.');
}

bool mark_names(const char *const *names, size_t count, const char *word, bool *marks)
{
    bool found = false;
    for (int loosely = 0; loosely <= 1 && !found; loosely++)
        for (size_t i = 0; i < count; i++)
            if (loosely ? strncmp(names[i], word, strlen(word)) == 0 : is_within(names[i], word))
                found = marks[i] = true;
    return found;
}

/* A word chooses figures by the claims that test them, or else by their own names. */
static bool mark_figures(const struct paper_figures *figures, const char *word, bool *marks,
                         struct error *error)
{
    const char **names = NEW_ARRAY(figures->pool, const char *, figures->count + 1);
    struct suggestion suggestion = {.word = word};
    bool found = false;
    for (size_t i = 0; i < figures->count; i++) {
        names[i] = figures->all[i].name;
        suggestion_offer(&suggestion, value_text(figures->all[i].group, "name"));
        suggestion_offer(&suggestion, names[i]);
        const struct value *claims = value_find(figures->all[i].settings, "claims");
        for (size_t j = 0; j < value_count(claims); j++) {
            const char *claim = value_at(claims, j)->text;
            if (is_within(claim, word) || is_within(word, claim))
                found = marks[i] = true;
        }
    }
    if (mark_names(names, figures->count, word, marks) || found)
        return true;
    if (suggestion.nearest)
        return refuse(error, "there is no figure of %s; did you mean %s?", word,
                      suggestion.nearest);
    return refuse(error, "there is no figure of %s; --list shows them", word);
}

static bool choose_figures(const struct invocation *invocation, struct drawing *drawing,
                           struct error *error)
{
    struct paper_figures figures = {.pool = drawing->pool};
    const struct value *files = value_find(invocation->flags, "claims");
    for (size_t i = 0; i < value_count(files); i++)
        if (!paper_figures_add_file(&figures, value_at(files, i)->text, error))
            return false;
    if (!files && !paper_figures_add_built_in(&figures, error))
        return false;
    bool *marks = NEW_ARRAY(drawing->pool, bool, figures.count + 1);
    for (size_t i = 0; i < invocation->operand_count; i++)
        if (!mark_figures(&figures, invocation->operands[i], marks, error))
            return false;
    for (size_t i = 0; i < figures.count; i++)
        if (marks[i] || invocation->operand_count == 0)
            APPEND(drawing->pool, drawing->chosen, drawing->count, &figures.all[i]);
    return true;
}

static const char *path_of(const struct drawing *drawing, const char *stem, const char *ending)
{
    bool slash = drawing->folder[strlen(drawing->folder) - 1] == '/';
    return pool_printf(drawing->pool, "%s%s%s.%s", drawing->folder, slash ? "" : "/", stem, ending);
}

static bool check_file(const struct drawing *drawing, const char *stem, const char *ending,
                       bool replace, struct error *error)
{
    const char *path = path_of(drawing, stem, ending);
    if (!replace && access(path, F_OK) == 0)
        return refuse(error, "%s exists; give another folder, or replace its figures with --force",
                      path);
    return check_output_path(drawing->pool, path, replace, error);
}

/* Checks, before any run, that every file can be written and that none would be lost. */
static bool check_folder(const struct drawing *drawing, bool replace, struct error *error)
{
    const char *folder = drawing->folder;
    struct stat status;
    if (!*folder)
        return refuse(error, "--figures needs the name of a folder");
    if (stat(folder, &status) != 0) {
        if (errno == ENOENT && lstat(folder, &status) != 0 &&
            access(dirname(pool_printf(drawing->pool, "%s", folder)), W_OK | X_OK) == 0)
            return true;
        return refuse(error, "cannot make the folder %s: %s", folder, strerror(errno));
    }
    if (!S_ISDIR(status.st_mode))
        return refuse(error, "%s is not a folder; --figures needs the name of one", folder);
    bool writable = check_file(drawing, "index", "html", replace, error);
    for (size_t i = 0; writable && i < drawing->count; i++) {
        const struct paper_figure *figure = drawing->chosen[i];
        writable = figure->curve_count == 0 ||
                   (check_file(drawing, figure->stem, "csv", replace, error) &&
                    (figure->is_table || check_file(drawing, figure->stem, "svg", replace, error)));
    }
    return writable;
}

static bool save_exhibit(const struct drawing *drawing, struct exhibit *exhibit,
                         struct error *error)
{
    if (exhibit_is_listed(exhibit))
        return true;
    const char *svg = path_of(drawing, exhibit->stem, "svg");
    const char *csv = path_of(drawing, exhibit->stem, "csv");
    struct buffer picture = {.pool = drawing->pool};
    struct error undrawn;
    if (!exhibit->problem && !exhibit->is_table &&
        !gnuplot_draw(&picture, &exhibit->chart, PICTURE_SVG, &undrawn))
        exhibit->problem = pool_printf(drawing->pool, "%s", undrawn.message);
    if (exhibit->problem) { /* the files of an earlier draw would pass for fresh ones */
        unlink(csv);
        if (!exhibit->is_table)
            unlink(svg);
        return true;
    }
    exhibit->picture = buffer_bytes(&picture);
    if (!exhibit->is_table && !save_file(drawing->pool, svg, exhibit->picture, error))
        return false;
    struct buffer data = {.pool = drawing->pool};
    gallery_write_csv(&data, exhibit);
    return save_file(drawing->pool, csv, buffer_bytes(&data), error);
}

static const char *notice_of(const struct invocation *invocation)
{
    struct buffer notice = {.pool = invocation->pool};
    if (flag_given(invocation, "quick") || flag_given(invocation, "seeds"))
        buffer_printf(
            &notice,
            "This is a trial with other seeds than those that the captions were written for. ");
    for (size_t i = 0; i < invocation->operand_count; i++)
        buffer_printf(&notice, "%s%s%s", i ? "" : "Only the figures of ", invocation->operands[i],
                      i + 1 < invocation->operand_count ? ", " : " are shown.");
    return notice.size ? buffer_text(&notice) : NULL;
}

static bool save_folder(const struct invocation *invocation, const struct drawing *drawing,
                        struct error *error)
{
    if (mkdir(drawing->folder, 0777) != 0 && errno != EEXIST)
        return fail(error, "cannot make the folder %s: %s", drawing->folder, strerror(errno));
    for (size_t i = 0; i < drawing->count; i++)
        if (!save_exhibit(drawing, &drawing->exhibits[i], error))
            return false;
    struct buffer page = {.pool = drawing->pool};
    gallery_write_index(&page, drawing->exhibits, drawing->count, notice_of(invocation));
    return save_file(drawing->pool, path_of(drawing, "index", "html"), buffer_bytes(&page), error);
}

static struct value *describe(const struct drawing *drawing, const struct exhibit *exhibit,
                              bool dry)
{
    static const char *const keys[] = {"about",   "reason", "caption",
                                       "differs", "oracle", "analysis"};
    struct pool *pool = drawing->pool;
    const char *status = exhibit_is_listed(exhibit) ? "listed"
                         : exhibit->problem         ? "failed"
                         : dry                      ? "ready"
                                                    : "redrawn";
    struct value *outcome = value_new(pool, VALUE_MAP);
    value_set(pool, outcome, "name", value_new_text(pool, exhibit->name));
    value_set(pool, outcome, "status", value_new_text(pool, status));
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        struct value *given = value_find(exhibit->settings, keys[i]);
        value_set(pool, outcome, keys[i], given ? given : value_new(pool, VALUE_NULL));
    }
    value_set(pool, outcome, "problem", value_new_text(pool, exhibit->problem));
    value_set(pool, outcome, "runs", value_new_whole(pool, (int64_t)exhibit->runs));
    value_set(pool, outcome, "seeds", exhibit->scenarios);
    struct value *files = value_set(pool, outcome, "files", value_new(pool, VALUE_LIST));
    bool written = strcmp(status, "redrawn") == 0;
    if (written)
        value_append(pool, files, value_new_text(pool, path_of(drawing, exhibit->stem, "csv")));
    if (written && !exhibit->is_table)
        value_append(pool, files, value_new_text(pool, path_of(drawing, exhibit->stem, "svg")));
    value_set(pool, outcome, "points", exhibit->points);
    return outcome;
}

static void write_list(struct buffer *out, const struct drawing *drawing)
{
    struct pool *pool = drawing->pool;
    struct value *rows = value_new(pool, VALUE_LIST);
    for (size_t i = 0; i < drawing->count; i++) {
        const struct exhibit *exhibit = &drawing->exhibits[i];
        bool listed = exhibit_is_listed(exhibit);
        const char *about = value_text(exhibit->settings, listed ? "reason" : "about");
        struct value *row = value_append(pool, rows, value_new(pool, VALUE_MAP));
        value_set(pool, row, "figure", value_new_text(pool, exhibit->name));
        value_set(pool, row, "runs", value_new_whole(pool, (int64_t)exhibit->runs));
        value_set(pool, row, "about",
                  value_new_text(pool, pool_printf(pool, "%s%.*s", listed ? "Not redrawn. " : "",
                                                   (int)strcspn(about, "\n"), about)));
    }
    rows_write_table(out, rows);
    buffer_printf(out, "\nRuns in all, each made once: %zu.\n", drawing->runs);
}

/* Fails if a figure did. */
static bool print_outcome(struct invocation *invocation, const struct drawing *drawing, bool dry,
                          struct error *error)
{
    struct value *outcomes = value_new(drawing->pool, VALUE_LIST);
    struct buffer problems = {.pool = drawing->pool};
    size_t listed = 0;
    size_t failed = 0;
    for (size_t i = 0; i < drawing->count; i++) {
        const struct exhibit *exhibit = &drawing->exhibits[i];
        value_append(drawing->pool, outcomes, describe(drawing, exhibit, dry));
        listed += exhibit_is_listed(exhibit);
        failed += exhibit->problem != NULL;
        if (exhibit->problem)
            buffer_printf(&problems, "%s failed: %s\n", exhibit->name, exhibit->problem);
    }
    if (flag_given(invocation, "json"))
        print_json(invocation, outcomes);
    else if (dry)
        write_list(&invocation->out, drawing);
    else
        buffer_printf(&invocation->out,
                      "%s%s: %zu redrawn from %zu runs, %zu listed with a reason, %zu failed\n",
                      buffer_text(&problems), path_of(drawing, "index", "html"),
                      drawing->count - listed - failed, drawing->runs, listed, failed);
    return failed == 0 || exit_with(STATUS_FAILED, error);
}

bool draw_paper_figures(struct invocation *invocation, struct reproduce_options options,
                        struct error *error)
{
    struct pool *pool = invocation->pool;
    struct drawing drawing = {.pool = pool, .folder = flag_text(invocation, "figures")};
    bool replace = flag_given(invocation, "force");
    if (!choose_figures(invocation, &drawing, error) ||
        !(options.dry || (check_folder(&drawing, replace, error) && gnuplot_check(pool, error))))
        return false;

    struct progress_line line = progress_start();
    options.callbacks = (struct progress_callbacks){
        .progress = progress_runs, .notify = progress_notify, .context = &line};
    drawing.exhibits = redraw(pool, drawing.chosen, drawing.count, &options, &drawing.runs, error);
    progress_clear(&line);
    /* The runs take minutes, in which files may have appeared. */
    return drawing.exhibits &&
           (options.dry ||
            (check_folder(&drawing, replace, error) && save_folder(invocation, &drawing, error))) &&
           print_outcome(invocation, &drawing, options.dry, error);
}
