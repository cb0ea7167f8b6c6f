/* Users edit results with sqlite3. Every command then works, or refuses the file by its name. */
#include "tests/support/program.h"

#include <sqlite3.h>

#define one_of(random, ...) pick(random, WORDS(__VA_ARGS__))

static const char *pick(struct random *random, const char *const choices[])
{
    size_t count = 1;
    while (choices[count])
        count++;
    return choices[random_below(random, count)];
}

/* One of the lines, or "" if there is none. */
static const char *some_line(struct random *random, char *lines)
{
    const char *chosen = "";
    size_t count = 0;
    for (const char *line; (line = strsep(&lines, "\n"));)
        if (*line && random_below(random, ++count) == 0)
            chosen = line;
    return chosen;
}

/* An edit may break a constraint, or name what an earlier one has dropped. It then does nothing. */
static void edit(const char *statements)
{
    sqlite3 *handle;
    expect(sqlite3_open("e.db", &handle) == SQLITE_OK);
    sqlite3_exec(handle, "PRAGMA synchronous = OFF; PRAGMA legacy_alter_table = ON", NULL, NULL,
                 NULL);
    sqlite3_exec(handle, statements, NULL, NULL, NULL);
    sqlite3_close(handle);
    test_context = text("%s%s;\n", test_context ? test_context : "", statements);
}

static const char *odd_value(struct random *random)
{
    return one_of(random, "NULL", "NULL", "''", "'text'", "'{\"a\":'", "'[]'", "x''", "x'00ff'",
                  "0", "1", "-1", "-1000000", "0.5", "255", "70000", "4000000000000", "1e300",
                  "-1e300", "9e999", "9007199254740992", "9223372036854775807",
                  "-9223372036854775807 - 1");
}

static const char *edit_of_scenario(struct random *random)
{
    const char *path = some_line(
        random,
        sql("e.db", "SELECT DISTINCT fullkey FROM runs, json_tree(scenario) "
                    "WHERE fullkey NOT GLOB '$.radio.*' AND fullkey NOT GLOB '$.network.*'"));
    if (random_chance(random, 0.2))
        return text("UPDATE runs SET scenario = json_remove(scenario, '%s')", path);
    const char *value = random_chance(random, 0.2)
                            ? one_of(random, "json('[]')", "json('{}')", "json('[[1]]')")
                            : odd_value(random);
    return text("UPDATE runs SET scenario = json_set(scenario, '%s', %s)", path, value);
}

static const char *without_constraints(const char *table)
{
    return text(
        "CREATE TABLE loose AS SELECT * FROM %s; DROP TABLE %s; ALTER TABLE loose RENAME TO %s; ",
        table, table, table);
}

/* Puts odd values in every column of every table. Where one would get the whole file refused, and
 * so hide all the others, they are extreme but allowed. */
static void scramble(struct random *random)
{
    char *tables = sql("e.db", "SELECT name FROM sqlite_master WHERE type = 'table'");
    struct buffer edits = {test_pool};
    for (const char *table; (table = strsep(&tables, "\n"));) {
        bool is_checked =
            strstr(" runs inputs nodes legs faults interventions sweep_runs parameters ",
                   text(" %s ", table));
        char *columns = sql("e.db",
                            "SELECT name FROM pragma_table_info('%s') "
                            "WHERE name NOT IN ('run_id', 'scenario', 'status')",
                            table);
        buffer_printf(&edits, "%s", without_constraints(table));
        for (const char *column; (column = strsep(&columns, "\n"));) {
            const char *value =
                is_checked ? one_of(random, "0", "1", "70000", "1000000000000") : odd_value(random);
            int period = 4 + random_below(random, 20);
            int phase = random_below(random, period);
            if (strcmp(table, "runs") != 0 || strcmp(column, "id") != 0)
                buffer_printf(&edits, "UPDATE %s SET %s = %s WHERE rowid %% %d = %d; ", table,
                              column, value, period, phase);
        }
    }
    edit(text("BEGIN; %sCOMMIT", buffer_text(&edits)));
}

static const char *edit_of_table(struct random *random)
{
    const char *table;
    int tries = 0;
    do
        table =
            some_line(random, sql("e.db", "SELECT name FROM sqlite_master WHERE type = 'table'"));
    while (!*sql("e.db", "SELECT 1 FROM %s LIMIT 1", table) && ++tries < 10);
    const char *columns = sql("e.db", "SELECT name FROM pragma_table_info('%s')", table);
    const char *column = some_line(random, text("%s", columns));
    const char *sorter = some_line(random, text("%s", columns));
    const char *rows = text(" WHERE %s IS (SELECT %s(%s) FROM %s)", sorter,
                            one_of(random, "min", "max"), sorter, table);
    rows = random_chance(random, 0.4) ? "" : rows;
    const char *unconstrained = without_constraints(table);
    const char *value = odd_value(random);
    switch (random_below(random, 20)) {
    case 0:
        return text("DROP TABLE %s", table);
    case 1:
        return text("ALTER TABLE %s RENAME COLUMN %s TO renamed", table, column);
    case 2:
        return text("%sINSERT INTO %s SELECT * FROM %s%s", unconstrained, table, table, rows);
    case 3:
    case 4:
    case 5:
        return text("DELETE FROM %s%s", table, rows);
    default:
        return text("%sUPDATE OR IGNORE %s SET %s = %s%s",
                    strcmp(value, "NULL") == 0 ? unconstrained : "", table, column, value, rows);
    }
}

static int worked, refused;

/* The arguments name the edited file e.db, and the original o.db. */
static void expect_no_crash(const char *arguments)
{
    /* A report's figures take seconds to draw, so they are left to a single seed. */
    const char *environment = strstr(arguments, "report") && !is_single_seed() ? "PATH=/" : "";
    struct result result =
        shell("exec timeout -s KILL 40 env %s '%s' %s", environment, motebed_path(), arguments);
    bool differs =
        (strstr(arguments, "diff") && *result.out) || strstr(result.err, "digest differs");
    bool is_explained =
        differs || strstr(result.err, "e.db") || strstr(result.err, "did not finish");
    expect(result.status == 0 || (result.status <= 2 && is_explained),
           "motebed %s: exit status %d: %s", arguments, result.status, result.err);
    worked += result.status == 0;
    refused += result.status != 0 && !differs;
}

static void try_commands(struct random *random, const char *run)
{
    static const char *const commands[] = {"summary e.db",   "summary e.db --json",
                                           "ps e.db",        "watch e.db",
                                           "diff o.db e.db", "report e.db --force -o e.html"};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        expect_no_crash(text("%s %s", commands[i], run));
    if (*run)
        expect_no_crash("report e.db --force -o e.html");

    const struct value *queries = parse_json(succeeded(motebed("query", "--json")));
    for (size_t i = 0; i < queries->count; i++)
        if (is_single_seed() || random_chance(random, 0.15))
            expect_no_crash(text("query e.db %s %s", value_text(value_at(queries, i), "name"),
                                 one_of(random, "", "--json", "--csv")));
    expect_no_crash("query e.db storage --mean");
    expect_no_crash("query e.db blast radius=12 cells=2");
    const char *figures = succeeded(motebed("plot"));
    const char *figure =
        some_line(random, text("%.*s", (int)(strstr(figures, "\n\n") - figures), figures));
    expect_no_crash(
        text("plot e.db %.*s %s --force -o e.svg", (int)strcspn(figure, " "), figure, run));

    /* A scenario that is edited to last for years rightly takes long. */
    if (!strstr(test_context, "json_"))
        expect_no_crash(text("replay e.db %s --engine inline --force -o replayed.db", run));
    succeeded(shell("rm -f new.db; cp o.db other.db"));
    expect_no_crash("merge -o new.db e.db");
    expect_no_crash("merge -o other.db e.db");
    expect_no_crash("merge -o e.db o.db");
}

TEST(no_edit_brings_a_command_down)
{
    EACH_SEED (seed, 6) {
        struct random random = random_stream(seed, 0, "edits");
        const char *name =
            one_of(&random, "coded", "gossip", "rpl-greedy", "run", "steered", "sweep", "z-dast");
        bool is_migrated = random_chance(&random, 0.6);
        test_context = text("edits of %s.db, in format %d:\n", name, 1 + is_migrated);
        succeeded(shell("rm -f *.db; gunzip -c '%s/tests/fixtures/format-1/%s.db.gz' >old.db",
                        source_root, name));
        succeeded(is_migrated ? motebed("merge", "-o", "o.db", "old.db") : shell("cp old.db o.db"));
        succeeded(shell("cp o.db e.db"));

        /* The commands analyse a run again if it has not ended. */
        if (is_migrated && random_chance(&random, 0.4))
            edit("UPDATE runs SET status = 'running'");
        if (random_chance(&random, 0.3))
            edit(edit_of_scenario(&random));
        if (seed % 2)
            scramble(&random);
        for (int left = seed % 2 ? 0 : 1 + random_below(&random, 3); left > 0; left--)
            edit(edit_of_table(&random));
        try_commands(&random, strcmp(name, "sweep") == 0 ? "--run 1" : "");
    }
    expect(is_single_seed() || (worked > 10 && refused > 10), "%d, %d", worked, refused);
}

TEST(a_refusal_names_the_table_the_row_and_the_column)
{
    const char *database = run_inline("{duration: 5, field: {cols: 2, rows: 2}, apps: {}}");
    static const char *const cases[][2] = {
        {"UPDATE nodes SET x = 'left' WHERE id = 3",
         "e.db: table nodes, row with run_id = 1 and id = 3: x is 'left', and must be a number"},
        {"UPDATE runs SET now_us = -1",
         "e.db: table runs, row with id = 1: now_us is -1, and must"},
        {"UPDATE runs SET scenario = '{'", "scenario is '{', and must be an object in JSON"},
        {"ALTER TABLE runs RENAME COLUMN message TO note", "e.db: no such column: runs.message"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        succeeded(shell("cp '%s' e.db", database));
        edit(cases[i][0]);
        expect_refusal(motebed("summary", "e.db"), cases[i][1]);
        expect_refusal(motebed("ps", "e.db"), cases[i][1]);
    }
    expect_refusal(motebed("report", database, "--force", "-o", "e.db"),
                   "is a database of results");

    succeeded(shell("cp '%s' e.db", database));
    edit(text("%sINSERT INTO items SELECT * FROM items", without_constraints("items")));
    expect_refusal(motebed("merge", "-o", "new.db", "e.db"), "e.db: its table items does not fit");
}
