#include "broker/experiment/paper_figures.h"
#include "broker/experiment/curves.h"
#include "tests/support/program.h"

#define AXES "about: A, caption: C, x_label: X, y_label: Y"
#define SENSED "label: L, scenario: s.yaml, metric: items.sensed, x: duration"

/* Two nodes sense once a second, so a run senses twice its duration whatever its seed. The entries
 * begin on line 5. */
static void write_figures(const char *entries)
{
    write_file("s.yaml", "field: {cols: 2, rows: 1}\napps: {period: 1}\n"
                         "sweep: {seeds: 1..4, vary: {duration: [20, 5, 10]}}");
    write_file("f.yaml", text("name: t\ntitle: T\nsource: S\nfigures:\n%s", entries));
}

#define draw(...) motebed("reproduce", "--claims", "f.yaml", "--figures", "out", __VA_ARGS__)

TEST(a_figure_has_its_picture_its_data_and_the_printed_number)
{
    write_figures("- {figure: 1, " AXES ", differs: It is lower., curves: [{" SENSED "},\n"
                  "   {label: F, formula: 'SELECT 2 AS n, 6 AS value', x: n},\n"
                  "   {label: said, printed: {x: 7, y: 15}}, {label: bound, printed: {y: 30}}]}\n"
                  "- {figure: [2, 3], table: 1, reason: Mere diagrams.}");
    expect_contains(succeeded(draw("-j1")), "1 redrawn from 12 runs, 3 listed");
    expect_text(read_file("out/t-figure-1.csv"),
                "series,source,x,y,ci95,runs\nL,runs,5,10,0,4\nL,runs,10,20,0,4\nL,runs,20,40,0,4\n"
                "F,formula,2,6,,\nsaid,paper,7,15,,\nbound,paper,,30,,\n");
    expect_contains(read_file("out/t-figure-1.svg"), ">said<");
    expect_contains(read_file("out/t-figure-1.svg"), ">bound<");
    const char *index = read_file("out/index.html");
    expect_contains(index, "Figure 2, Figure 3, Table 1.</b> Mere diagrams.");
    expect_contains(index, "Differs from the paper. It is lower.");
    expect_contains(index, "12 runs of s.yaml (seeds 1..4)");
}

TEST(a_table_has_a_column_for_each_series_with_the_interval_over_seeds)
{
    write_figures(
        "- {table: 1, about: A, caption: C, x_label: X, curves: [{label: '{duration} s',\n"
        "   scenario: s.yaml, where: {duration: [5, 10]}, x: id,\n"
        "   sql: 'SELECT nodes.id, nullif(seed * nodes.id, 8) FROM nodes, runs'}]}");
    const struct value *outcome = value_at(parse_json(succeeded(draw("--json"))), 0);
    expect_equal(value_count(value_find(outcome, "points")), 2); /* one run has no value at 2 */
    const char *index = read_file("out/index.html");
    expect_contains(index, "<th>X</th>\n<th>5 s</th>\n<th>10 s</th>");
    expect_contains(index, "<td>1</td>\n<td>2.5 ± 2.1</td>");
    expect(!file_exists("out/t-table-1.svg"), "a table has no picture");
}

TEST(the_rows_of_a_table_are_in_the_order_of_x)
{
    write_figures("- {table: 1, about: A, caption: C, x_label: X, curves: [\n"
                  "   {label: a, printed: {x: 10, y: 7}}, {label: b, printed: {x: 9, y: 8}}]}");
    succeeded(draw("-j1"));
    expect_contains(read_file("out/index.html"),
                    "<td>9</td>\n<td>-</td>\n<td>8</td>\n<tr><td>10</td>\n<td>7</td>");
}

TEST(names_and_seeds_decide_the_runs_and_a_shared_run_is_made_once)
{
    write_figures("- {figure: 1, " AXES ", claims: c.fill, curves: {" SENSED ", seeds: 3}}\n"
                  "- {figure: 10, " AXES ", curves: {" SENSED ", where: {duration: 5}}}");
    static const char *const cases[][2] = {
        {"t", ": 10."},       {"t.figure-1", ": 9."}, {"t.figure-10", ": 4."},   {"c", ": 9."},
        {"c.fill.a", ": 9."}, {"--quick", ": 9."},    {"--seeds=5..9", ": 15."},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_contains(succeeded(draw("--list", cases[i][0])), cases[i][1]);
    expect_refusal(draw("t.figure-2"), "there is no figure of t.figure-2");
    expect(!file_exists("out"), "nothing was to be written");
    succeeded(draw("t.figure-10", "--quick"));
    expect(!file_exists("out/t-figure-1.csv"), "it was not chosen");
    expect_contains(read_file("out/index.html"), "This is a trial");
}

TEST(files_are_replaced_only_with_force)
{
    write_figures("- {figure: 1, " AXES ", curves: {" SENSED ", seeds: 1}}");
    succeeded(shell("mkdir out && echo mine >out/t-figure-1.svg && echo notes >out/notes"));
    expect_refusal(draw("-j1"), "out/t-figure-1.svg exists");
    expect_text(read_file("out/t-figure-1.svg"), "mine\n");
    expect(!file_exists("out/index.html"), "nothing was to be written");
    succeeded(draw("--force"));
    expect_contains(read_file("out/t-figure-1.svg"), "<svg");
    expect_text(read_file("out/notes"), "notes\n");
    expect_refusal(motebed("reproduce", "--figures", "f.yaml", "--force"), "is not a folder");
    expect_refusal(motebed("reproduce", "--figures", "no/such"), "cannot make the folder");
    expect_refusal(draw("--report", "r.html"), "not both");
}

TEST(a_mistake_in_a_figure_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"figure: 1", "give either `curves`"},
        {"reason: R", "give the number"},
        {"figure: ../1, reason: R", "../1: a name or a number"},
        {"figure: [1, 1], reason: R", "there is a t.figure-1 already"},
        {"figure: 1, about: A, curves: {" SENSED "}", "caption is missing"},
        {"figure: 1, " AXES ", curves: {label: L}", "give a scenario"},
        {"figure: 1, " AXES ", curves: {label: L, printed: {x: 1, y: [1, 2]}}",
         "printed: give an x"},
        {"figure: 1, " AXES ", curves: {label: L, x: n, formula: SELECT 1 AS n}",
         "the curve has no column value"},
        {"figure: 1, " AXES ", curves: {" SENSED ", across: SELECT 1 AS value}",
         "the curve has no column duration"},
        {"figure: 1, " AXES ", curves: {label: '{r}', scenario: s.yaml, metric: m, x: duration}",
         "the curve has no column r"},
        {"figure: 1, " AXES ", curves: {label: L, scenario: s.yaml, sql: SELECT 1 AS n, x: n}",
         "the curve would mix duration=20 with duration=5"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_figures(text("- {%s}", cases[i][0]));
        expect_refusal(draw("-j1"), text("f.yaml:5: %s", cases[i][1]));
    }
    expect(!file_exists("out"), "nothing was to be written");
}

TEST(a_figure_without_values_fails_and_the_others_are_drawn)
{
    write_figures("- {figure: 1, " AXES
                  ", curves: {label: L, scenario: s.yaml, metric: no.such, x: duration}}\n"
                  "- {figure: 2, " AXES ", logarithmic: true, curves: {" SENSED "}}");
    struct result result = draw("--seeds", "1");
    expect_equal(result.status, 1);
    expect_contains(result.out, "t.figure-1 failed: f.yaml:5: the curve has no point");
    expect_contains(read_file("out/index.html"), "It could not be redrawn");
    expect(file_exists("out/t-figure-2.svg") && !file_exists("out/t-figure-1.svg"), "only 2");
}

TEST(a_users_text_stays_text)
{
    write_figures(
        "- {figure: 1, about: '\"><i>', caption: <i>, x_label: '`touch ran`', y_label: Y,\n"
        "   curves: {label: '=1+`touch ran`<i>', printed: {x: 1, y: 1}}}\n"
        "- {table: 1, about: A, caption: C, x_label: <i>, curves: {label: <i>b, printed: {x: 1, y: "
        "1}}}\n"
        "- {figure: 2, reason: <i>}");
    succeeded(draw("-j1"));
    expect(!file_exists("ran"), "gnuplot ran a command");
    expect(!strstr(read_file("out/index.html"), "<i>"), "markup in the page");
    expect(!strstr(read_file("out/t-figure-1.svg"), "<i>"), "markup in the picture");
    expect_contains(read_file("out/t-figure-1.csv"), "\n\"'=1+");
}

static struct paper_figures built_in(void)
{
    struct paper_figures figures = {.pool = test_pool};
    struct error error;
    expect(paper_figures_add_built_in(&figures, &error), "%s", error.message);
    return figures;
}

TEST(every_built_in_curve_can_be_prepared_and_every_claim_that_is_named_exists)
{
    struct paper_figures figures = built_in();
    struct claims claims = {.pool = test_pool};
    struct error error;
    expect(claims_add_built_in(&claims, &error), "%s", error.message);
    for (const struct paper_figure *figure = figures.all; figure < figures.all + figures.count;
         figure++) {
        for (size_t i = 0; i < figure->curve_count; i++)
            expect(curve_prepare(&claims, &figure->curves[i], NULL, &error), "%s", error.message);
        const struct value *named = value_find(figure->settings, "claims");
        for (size_t i = 0; i < value_count(named); i++) {
            const char *prefix = value_at(named, i)->text;
            bool found = false;
            for (size_t j = 0; j < claims.count; j++)
                found = found || strncmp(claims.all[j].name, prefix, strlen(prefix)) == 0;
            expect(found, "%s names %s", figure->name, prefix);
        }
    }
}

TEST(every_numbered_figure_and_table_of_the_papers_has_an_entry)
{
    static const struct {
        const char *prefix;
        int last;
    } numbered[] = {
        {"albano-thesis.figure-2.", 11},
        {"albano-thesis.figure-3.", 25},
        {"albano-thesis.figure-4.", 20},
        {"albano-thesis.table-3.", 8},
        {"albano-thesis.table-4.", 2},
        {"albano-chessa.figure-", 9},
        {"albano-chessa.table-", 3},
        {"cuevas.figure-", 7},
        {"cuevas.table-", 1},
        {"gonizzi.figure-", 15},
        {"gonizzi.table-", 1},
        {"gonizzi-chapter.figure-19.", 15},
        {"gonizzi-chapter.table-19.", 2},
    };
    struct paper_figures figures = built_in();
    for (size_t i = 0; i < COUNT_OF(numbered); i++) {
        for (int number = 1; number <= numbered[i].last; number++) {
            const char *name = text("%s%d", numbered[i].prefix, number);
            const char *panel = text("%sa", name);
            bool found = false;
            for (size_t j = 0; j < figures.count; j++)
                found = found || strcmp(figures.all[j].name, name) == 0 ||
                        strcmp(figures.all[j].name, panel) == 0;
            expect(found, "%s is missing", name);
        }
    }
}

TEST(a_figure_that_would_hide_a_number_is_refused_or_fails_and_leaves_no_old_file)
{
    write_figures("- {figure: 1, " AXES ", curves: [{label: a, printed: {y: 3}}]}");
    expect_refusal(draw("-j1"), "f.yaml:5");

    const char *table = "- {table: 1, about: A, caption: C, x_label: X,"
                        " curves: {label: a, printed: {x: [1, %d], y: [7, 8]}}}";
    write_figures(text(table, 2));
    succeeded(draw("-j1"));
    write_figures(text(table, 1));
    expect_contains(draw("--force").out, "two values for a at 1");
    expect(!file_exists("out/t-table-1.csv"), "it is out of date");
}

TEST(the_axis_reaches_negative_values)
{
    write_figures("- {figure: 1, " AXES
                  ", curves: {label: a, printed: {x: [1, 2], y: [-20, -30]}}}");
    succeeded(draw("-j1"));
    expect_contains(read_file("out/t-figure-1.svg"), ">-25<");
}
