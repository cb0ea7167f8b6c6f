#include "tests/support/program.h"

#include "lib/report/figures.h"

#include <expat.h>
#include <signal.h>
#include <stdlib.h>

static const char field[] = "{duration: 40, field: {cols: 4, rows: 3}, apps: {period: [3, 6]},"
                            " storage: {scheme: greedy, advertise: 5},"
                            " faults: {at: 30, bomb: {x: 10, y: 10, side: 10}}}";

static const char awkward[] = "`touch a` @x \\\" ';system('touch b');' <b>&amp; 5%s é";

static char *report(const char *database)
{
    struct result result = motebed("report", database, "-o", "page.html", "--force");
    expect_text(result.err, "wrote page.html; open it in a browser\n");
    return read_file("page.html");
}

/* gnuplot takes most of a report's time. */
static char *report_without_gnuplot(const char *database)
{
    struct result result =
        shell("PATH=/nowhere '%s' report %s -o page.html --force", motebed_path(), database);
    succeeded(result);
    expect_contains(result.err, "apt-get install gnuplot-nox");
    return read_file("page.html");
}

static void collect_text(void *buffer, const char *characters, int size)
{
    buffer_append(buffer, characters, size);
}

/* The file must be well-formed XML. */
static char *words_in_picture(const char *name)
{
    struct buffer words = {.pool = test_pool};
    const char *picture = read_file(name);
    XML_Parser parser = XML_ParserCreate(NULL);
    XML_SetUserData(parser, &words);
    XML_SetCharacterDataHandler(parser, collect_text);
    expect(XML_Parse(parser, picture, strlen(picture), true) == XML_STATUS_OK);
    XML_ParserFree(parser);
    return buffer_text(&words);
}

static const struct value *field_data(const char *page)
{
    const char *start = strstr(page, "id=field-data>") + strlen("id=field-data>");
    return parse_json(text("%.*s", (int)strcspn(start, "<"), start));
}

static struct figure make_figure(const char *path, int64_t run_id, const char *name, size_t limit)
{
    struct error error;
    struct report_scope scope = {database_connect(test_pool, path, SQLITE_OPEN_READONLY), run_id,
                                 .copy_limit = limit};
    const struct value *entries = figures_read(test_pool, &error);
    expect(entries && report_scope_open(&scope, &error), "%s", error.message);
    struct figure figure = {0};
    for (size_t i = 0; i < entries->count; i++)
        if (value_is(value_at(entries, i), "name", name))
            expect(figure_make(&scope, value_at(entries, i), NULL, &figure, &error), "%s",
                   error.message);
    database_close(scope.database);
    expect(figure.chart.curve_count > 0);
    return figure;
}

static struct datum last_of(const struct figure *figure, size_t curve)
{
    return figure->chart.curves[curve].data[figure->chart.curves[curve].count - 1];
}

TEST(a_report_gives_findings_then_the_field_then_figures_with_their_queries)
{
    const char *database = run_inline(field);
    const char *page = report(database);
    expect_contains(page,
                    text("Of %g readings, %g can still be recovered; faults destroyed %g.",
                         metric(database, "items.sensed"), metric(database, "items.recoverable"),
                         metric(database, "items.destroyed")));
    expect_contains(strstr(strstr(page, "<h2>Findings"), "<h2>The field"), "id=\"figure-blast\"");
    expect_contains(page, "blast side=10 radius=null at=30 cells=160");
    expect_contains(page, "FROM blasts(:run");
    expect(!strstr(page, "class=notice>This run") && !strstr(page, "figure-duty-cycle"));

    const struct value *nodes = value_find(field_data(page), "nodes");
    expect_equal(nodes->count, 12);
    for (size_t i = 0; i < nodes->count; i++)
        for (size_t second = 10; second <= 40; second += 10)
            expect_text(value_at(value_find(value_at(nodes, i), "held"), 5 * second)->text,
                        sql(database,
                            "SELECT count(*) FROM copies WHERE node = %zu AND stored_us <= %zue6 "
                            "AND coalesce(lost_us > %zue6, 1)",
                            i + 1, second, second));
}

TEST(every_figure_names_columns_that_its_queries_have)
{
    struct error error;
    struct database *database =
        database_connect(test_pool, run_inline(field), SQLITE_OPEN_READONLY);
    const struct value *entries = figures_read(test_pool, &error);
    expect(entries, "%s", error.message);
    for (size_t i = 0; i < entries->count; i++) {
        const struct value *names = value_find(value_at(entries, i), "query");
        const struct value *curves = value_find(value_at(entries, i), "curves");
        const char *columns = " ";
        for (size_t j = 0; j < names->count; j++) {
            struct sql_query query;
            struct query_result answer;
            expect(query_find(test_pool, value_at(names, j)->text, &query, &error) &&
                       query_ask(database, &query, 1, &answer, &error),
                   "%s", error.message);
            for (size_t k = 0; k < answer.columns->count; k++)
                columns = text("%s%s ", columns, value_at(answer.columns, k)->text);
        }
        for (size_t j = 0; j < curves->count; j++)
            expect_contains(columns, text(" %s ", value_text(value_at(curves, j), "column")));
        if (value_find(value_at(entries, i), "x"))
            expect_contains(columns, text(" %s ", value_text(value_at(entries, i), "x")));
    }
    database_close(database);
}

TEST(a_figure_holds_the_runs_numbers_and_says_when_it_is_of_a_sample)
{
    const char *database =
        run_inline("{duration: 100, field: {cols: 4, rows: 3}, apps: {period: 1},"
                   " memory: {items: 60}}");
    struct figure storage = make_figure(database, 1, "storage", 0);
    const double ends[] = {720, 720, 480, 720, 480}; /* the run's three, and the model's two */
    expect(storage.chart.curve_count == COUNT_OF(ends));
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        expect_equal(last_of(&storage, i).y, ends[i]);

    struct figure whole = make_figure(database, 1, "copies", 0);
    struct figure sampled = make_figure(database, 1, "copies", 200);
    expect_near(last_of(&whole, 0).y, 60, 1e-9);
    expect_near(last_of(&sampled, 0).y, 60, 5);
    expect_contains(sampled.caption, "one item in 4");
    expect(!strstr(whole.caption, "one item in"));
}

TEST(a_plot_comes_as_svg_pdf_or_png)
{
    const char *database = run_inline(field);
    succeeded(motebed("plot", database, "robustness", "side=15", "-o", "a.svg"));
    expect_contains(words_in_picture("a.svg"), "Survive a 15 m bomb on their source (%)");
    succeeded(motebed("plot", database, "blast", "cells=10", "-o", "a.pdf"));
    succeeded(motebed("plot", database, "storage", "-o", "a.png"));
    expect_contains(read_file("a.pdf"), "%PDF");
    expect_contains(succeeded(shell("tail -c 8 a.png | head -c 4")), "IEND");
    expect_contains(succeeded(motebed("plot")), "Blast map");
}

TEST(mistakes_are_refused_and_no_file_is_lost)
{
    const char *database = run_inline(field);
    write_file("mine.html", "mine");
    expect_refusal(motebed("report", database, "-o", "mine.html"), "--force");
    expect_refusal(motebed("report", database, "-o", database, "--force"), "a database of results");
    expect_refusal(motebed("report", "mine.html"), "not a motebed database");
    expect_refusal(motebed("report", database, "--run", "2"), "has no run 2");
    expect_refusal(motebed("reproduce", "--report", "mine.html"), "--force");
    expect_refusal(motebed("plot", database, "storge", "-o", "a.svg"), "did you mean storage?");
    expect_refusal(motebed("plot", database, "storage", "-o", "a.gif"), ".svg, .pdf or .png");
    expect_refusal(motebed("plot", database, "storage"), "-o figure.pdf");
    expect_refusal(motebed("plot", database, "blast", "sid=1", "-o", "a.svg"), "no parameter sid");
    expect_refusal(motebed("plot", database, "duty-cycle", "-o", "a.svg"), "has nothing for");
    struct result result =
        shell("PATH=/nowhere '%s' plot %s load -o a.svg", motebed_path(), database);
    expect_equal(result.status, 1);
    expect_contains(result.err, "apt-get install gnuplot-nox");
    expect(!file_exists("a.svg"));
    expect_text(read_file("mine.html"), "mine");
    expect_balanced_ledger(database);
}

TEST(names_stay_text)
{
    write_file("f.csv", "id,x,y\n</script><i>,0,0\nb,10,0\n");
    const char *page =
        report_without_gnuplot(run_inline("{name: '</title><i>', duration: 5, field: {layout: "
                                          "file, path: f.csv}, apps: {period: 1}}"));
    expect(!strstr(page, "<i>"));
    expect_contains(page, "<h1>&#60;/title&#62;&#60;i&#62;</h1>");
    expect_text(value_text(value_at(value_find(field_data(page), "nodes"), 0), "label"),
                "</script><i>");

    /* As a row's name, and in a legend. */
    write_file("s.yaml", text("duration: 5\nfield: {cols: 2, rows: 1}\napps: {period: 1}\n"
                              "sweep:\n  vary:\n    name:\n      - plain\n      - >-\n        %s\n",
                              awkward));
    succeeded(motebed("sweep", "s.yaml", "-o", "s.db", "--seeds", "1"));
    succeeded(motebed("plot", "s.db", "items.sensed", "-o", "rows.svg"));
    succeeded(motebed("plot", "s.db", "storage", "-o", "legend.svg"));
    expect_contains(words_in_picture("rows.svg"), "`touch a` @x");
    expect_contains(words_in_picture("legend.svg"), awkward);
    expect(!file_exists("a") && !file_exists("b"));
}

TEST(a_run_that_is_running_interrupted_or_empty_says_so)
{
    write_file("long.yaml", "{duration: 1000, field: {cols: 2, rows: 2}, apps: {period: 0.1}}");
    struct job job = start_motebed("run", "long.yaml", "-o", "long.db", "--speed", "20");
    await("long.db", "SELECT max(at_us) > 0 FROM series");
    const char *page = report_without_gnuplot("long.db");
    expect_contains(page, "This run is still running");
    expect_contains(page, "can still be recovered");
    struct figure storage = make_figure("long.db", 1, "storage", 0);
    expect_text(storage.chart.curves[1].title, "unique");
    kill(job.pid, SIGINT);
    job_wait(job);
    expect_contains(report_without_gnuplot("long.db"), "This run was interrupted");
    expect_contains(report(run_inline("{duration: 1, field: {cols: 1, rows: 1}}")),
                    "No readings were taken");
}

TEST(a_sweep_is_compared_with_intervals)
{
    succeeded(motebed("sweep", write_file("s.yaml", field), "-o", "s.db", "--seeds", "1..3",
                      "--vary", "storage.replicas=1,3"));
    const char *page = report("s.db");
    expect_contains(page, "with storage.replicas=1, to ");
    expect_contains(page, "id=\"figure-items.recoverable\"");
    struct figure storage = make_figure("s.db", EVERY_RUN, "storage", 0);
    expect_text(storage.chart.curves[1].title, "replicas=3");
    expect_near(last_of(&storage, 1).y,
                sql_number("s.db",
                           "SELECT avg(m.value) FROM metrics m JOIN parameters p USING (run_id)"
                           " WHERE m.name = 'items.recoverable' AND p.value = 3"),
                1e-9);
    expect(last_of(&storage, 1).spread > 0);
    expect_refusal(motebed("plot", "s.db", "blast", "-o", "a.svg"), "choose it with --run");
}

TEST(reproduce_writes_a_report)
{
    write_file("s.yaml", "{duration: 5, field: {cols: 2, rows: 1}, apps: {period: 1}}");
    write_file("c.yaml",
               "name: mine\ntitle: Mine\nsource: Me.\nclaims:\n  - {name: count, about: <b>, "
               "scenario: s.yaml,"
               " sql: 'SELECT count(*) FROM items', paper: 20, accept: {at_least: 19}}\n");
    struct result result = motebed("reproduce", "--claims", "c.yaml", "--report", "c.html");
    expect(result.status == 1, "%s", result.err);
    const char *page = read_file("c.html");
    expect_contains(page, "mine.count fails.");
    expect_contains(page, "mine.count disagrees: paper 20; motebed 10.");
    expect_contains(page, "against the paper");
    expect_contains(page, "SELECT count(*) FROM items");
    expect(!strstr(page, "<b>"));
}
