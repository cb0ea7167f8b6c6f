/* `motebed reproduce` tests the papers' claims, or hands over to figures.c. */
#include "broker/experiment/reproduce.h"
#include "broker/cli/figures.h"
#include "broker/cli/progress.h"
#include "broker/cli/report_options.h"
#include "broker/cli/shared.h"
#include "broker/experiment/verdicts.h"
#include "lib/base/parse.h"
#include "lib/import/text.h"
#include "lib/report/report.h"
#include "lib/results/rows.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

static bool load_claims(const struct invocation *invocation, struct claims *claims,
                        struct error *error)
{
    const struct value *files = value_find(invocation->flags, "claims");
    for (size_t i = 0; i < value_count(files); i++)
        if (!claims_add_file(claims, value_at(files, i)->text, error))
            return false;
    return files || claims_add_built_in(claims, error);
}

static bool mark_claims(const struct claims *claims, const char *word, bool *marks,
                        struct error *error)
{
    const char **names = NEW_ARRAY(claims->pool, const char *, claims->count);
    for (size_t i = 0; i < claims->count; i++)
        names[i] = claims->all[i].name;
    if (mark_names(names, claims->count, word, marks))
        return true;
    struct suggestion suggestion = {.word = word};
    for (size_t i = 0; i < claims->count; i++) {
        suggestion_offer(&suggestion, value_text(claims->all[i].group, "name"));
        suggestion_offer(&suggestion, claims->all[i].name);
    }
    if (suggestion.nearest)
        return refuse(error, "there is no claim %s; did you mean %s?", word, suggestion.nearest);
    return refuse(error, "there is no claim %s; --list shows them, and --claims reads a file",
                  word);
}

static bool read_options(const struct invocation *invocation, struct reproduce_options *options,
                         struct error *error)
{
    *options = (struct reproduce_options){.seeds = flag_text(invocation, "seeds"),
                                          .quick = flag_given(invocation, "quick"),
                                          .dry = flag_given(invocation, "list")};
    return jobs_from_flags(invocation, &options->jobs, error);
}

static struct value *test_claims(const struct invocation *invocation, struct claims *claims,
                                 struct error *error)
{
    struct pool *pool = invocation->pool;
    bool *marks = NEW_ARRAY(pool, bool, claims->count);
    for (size_t i = 0; i < invocation->operand_count; i++)
        if (!mark_claims(claims, invocation->operands[i], marks, error))
            return NULL;
    struct claim **chosen = NEW_ARRAY(pool, struct claim *, claims->count);
    size_t count = 0;
    for (size_t i = 0; i < claims->count; i++)
        if (marks[i] || invocation->operand_count == 0)
            chosen[count++] = &claims->all[i];

    struct reproduce_options options;
    if (!read_options(invocation, &options, error))
        return NULL;
    struct progress_line line = progress_start();
    options.callbacks = (struct progress_callbacks){
        .progress = progress_runs, .notify = progress_notify, .context = &line};
    struct value *outcomes = reproduce(claims, chosen, count, &options, error);
    progress_clear(&line);
    return outcomes;
}

static void write_list(struct buffer *out, const struct value *outcomes)
{
    struct value *rows = value_new(out->pool, VALUE_LIST);
    for (size_t i = 0; i < outcomes->count; i++) {
        struct value *row = value_append(out->pool, rows, value_new(out->pool, VALUE_MAP));
        value_set(out->pool, row, "claim", value_find(value_at(outcomes, i), "name"));
        value_set(out->pool, row, "runs", value_find(value_at(outcomes, i), "runs"));
        value_set(out->pool, row, "about", value_find(value_at(outcomes, i), "about"));
    }
    rows_write_table(out, rows);
}

/* Returns "" if the page does not exist yet. */
static const char *read_page(struct pool *pool, const char *path, struct error *error)
{
    if (access(path, F_OK) != 0)
        return "";
    const struct source *source =
        sources_read(&(struct sources){.pool = pool}, path, (struct origin){0}, error);
    return source ? text_decode(pool, source, error) : NULL;
}

static bool update_page(struct pool *pool, const char *path, const struct claims *claims,
                        const struct value *outcomes, struct error *error)
{
    const char *before = read_page(pool, path, error);
    if (!before)
        return false;
    struct buffer page = {.pool = pool};
    verdicts_write_page(&page, before, claims, outcomes);
    return save_file(pool, path, buffer_bytes(&page), error);
}

static bool write_report(const struct invocation *invocation, const struct claims *claims,
                         const struct value *outcomes, struct error *error)
{
    struct pool *pool = invocation->pool;
    struct value *settings = value_new(pool, VALUE_MAP);
    for (size_t i = 0; i < claims->count; i++)
        value_set(pool, settings, claims->all[i].name, claims->all[i].settings);
    struct buffer page = {.pool = pool};
    struct value *warnings = value_new(pool, VALUE_LIST);
    report_write_claims(&page, outcomes, settings, flag_given(invocation, "quick"), warnings);
    return save_report(&page, warnings, flag_text(invocation, "report"), error);
}

static bool run(struct invocation *invocation, struct error *error)
{
    struct claims claims = {.pool = invocation->pool};
    const char *page = flag_text(invocation, "page");
    const char *report = flag_text(invocation, "report");
    if (flag_given(invocation, "figures")) {
        struct reproduce_options options;
        if (page || report)
            return refuse(error, "give --figures or --%s, not both", page ? "page" : "report");
        return read_options(invocation, &options, error) &&
               draw_paper_figures(invocation, options, error);
    }
    if ((page || report) && flag_given(invocation, "list"))
        return refuse(error, "give --list or --%s, not both", page ? "page" : "report");
    if (report &&
        !check_output_path(invocation->pool, report, flag_given(invocation, "force"), error))
        return false;
    if (page && !read_page(invocation->pool, page, error))
        return false;
    if (!load_claims(invocation, &claims, error))
        return false;
    for (size_t i = 0; page && i < claims.count; i++) /* the page tallies them all */
        if (!claim_read_bands(invocation->pool, &claims.all[i], error))
            return false;
    const struct value *outcomes = test_claims(invocation, &claims, error);
    if (!outcomes)
        return false;

    if (flag_given(invocation, "json"))
        print_json(invocation, outcomes);
    else if (flag_given(invocation, "list"))
        write_list(&invocation->out, outcomes);
    else
        verdicts_write(&invocation->out, outcomes);
    if (page && !update_page(invocation->pool, page, &claims, outcomes, error))
        return false;
    if (report && !write_report(invocation, &claims, outcomes, error))
        return false;
    if (verdicts_count(outcomes, "fails") == 0)
        return true;
    if (flag_given(invocation, "quick"))
        return fail(error, "the bands are meant for all the seeds; try what fails without --quick");
    return exit_with(STATUS_FAILED, error);
}

static const struct flag flags[] = {
    {"quick", NULL, "Use only the first few seeds."},
    {"list", NULL, "Check and list the claims without running them."},
    {"claims", "FILE", "Read claims from this file instead of the built-in ones. May be repeated."},
    {"seeds", "1..50", "Use these seeds instead of each scenario's own, as a trial."},
    {"page", "FILE", "Also update these claims' rows, and the tally, in this Markdown page."},
    {"report", "FILE", "Also write an HTML report to this file."},
    {"figures", "DIR",
     "Redraw the papers' figures and tables into this folder, and test no claim."},
    FORCE_FLAG,
    JOBS_FLAG,
    JSON_FLAG,
    {0},
};

const struct command reproduce_command = {
    .name = "reproduce",
    .operands = "[CLAIM]...",
    .min_operands = 0,
    .max_operands = SIZE_MAX,
    .summary = "Run the papers' experiments, and compare the results with the published ones.",
    .details =
        "A claim is one result from a paper. CLAIM is a claim's name or the start of one, such as\n"
        "greedy.fill; the default is all of them. The exit status is 1 if a claim fails.\n"
        "With --figures, CLAIM may also name a paper or a figure, such as cuevas or "
        "cuevas.figure-4,\n"
        "and --claims reads a file of figures.",
    .flags = flags,
    .run = run,
};
