/* A results database from a release opens, whole, in every later one.
 *
 * Beside each database in tests/fixtures is a transcript of what its release printed about it.
 * Today's program may add columns, fields, rows and lines, and may reword prose. It may lose or
 * change no value, except one that was wrong. NAME.corrected.txt lists those: each line that begins
 * with "#" gives a reason, and the rest is a transcript of just the commands that print another
 * value.
 */
#include "tests/support/program.h"

#include <math.h>
#include <stdlib.h>

static bool same_scalar(const char *now, const char *released)
{
    if (strcmp(now, released) == 0)
        return true;
    char *now_end, *released_end; /* the last bits of a number depend on libm and on SQLite */
    double a = strtod(now, &now_end), b = strtod(released, &released_end);
    return *now && *released && !*now_end && !*released_end && fabs(a - b) <= 1e-12 * fabs(b);
}

/* Says which part of `released` is not in `now`, or gives NULL. A list keeps its order. */
static const char *missing_part(const struct value *now, const struct value *released)
{
    if (!now || now->kind != released->kind)
        return " is gone, or of another type";
    if (released->kind == VALUE_TEXT && !same_scalar(now->text, released->text))
        return text(" was \"%s\", and is \"%s\"", released->text, now->text);
    size_t next = 0;
    for (size_t i = 0; i < released->count; i++) {
        const struct member *wanted = &released->members[i];
        const char *nearest = NULL, *missing = " is gone";
        for (size_t j = wanted->name ? 0 : next; missing && j < now->count; j++) {
            if (wanted->name && strcmp(wanted->name, now->members[j].name) != 0)
                continue;
            missing = missing_part(now->members[j].value, wanted->value);
            nearest = nearest ? nearest : missing;
            next = j + 1;
        }
        if (missing)
            return text("%s%s", wanted->name ? text(".%s", wanted->name) : text("[%zu]", i),
                        nearest ? nearest : missing);
    }
    return NULL;
}

/* Takes one cell from a line of CSV, with its quotes. NULL at the end of the line. */
static char *next_cell(char **line)
{
    char *cell = *line, *end = cell;
    if (!cell)
        return NULL;
    for (bool quoted = false; *end && (quoted || *end != ','); end++)
        quoted ^= *end == '"';
    *line = *end ? end + 1 : NULL;
    *end = '\0';
    return cell;
}

static struct value *rows_of(char *csv)
{
    struct value *rows = value_new(test_pool, VALUE_LIST);
    const char *header = strsep(&csv, "\n");
    for (char *line; (line = strsep(&csv, "\n")) && csv;) {
        struct value *row = value_append(test_pool, rows, value_new(test_pool, VALUE_MAP));
        char *names = text("%s", header);
        for (const char *name, *cell; (name = next_cell(&names)) && (cell = next_cell(&line));)
            value_set(test_pool, row, name, value_new_text(test_pool, cell));
    }
    return rows;
}

/* The numbers, digests and file names in prose: each word with a digit or an inner dot. */
static struct value *facts_of(char *prose)
{
    struct value *facts = value_new(test_pool, VALUE_LIST);
    for (char *word; (word = strsep(&prose, " \n(),;:"));) {
        if (*word && word[strlen(word) - 1] == '.')
            word[strlen(word) - 1] = '\0';
        if (strpbrk(word, "0123456789."))
            value_append(test_pool, facts, value_new_text(test_pool, word));
    }
    return facts;
}

static struct value *parse_output(const char *command, char *output)
{
    return strstr(command, "--json")  ? parse_json(output)
           : strstr(command, "--csv") ? rows_of(output)
                                      : facts_of(output);
}

/* The output that follows "$ COMMAND" in a transcript, or NULL. */
static char *output_in(const char *transcript, const char *command)
{
    const char *line = strstr(transcript, text("\n$ %s\n", command));
    if (!line)
        return NULL;
    const char *output = strchr(line + 1, '\n') + 1, *next = strstr(output - 1, "\n$ ");
    return pool_copy(test_pool, output, next ? (size_t)(next + 1 - output) : strlen(output));
}

/* Corrected protocols give a seed another run. Its field, readings and faults must be the same. */
static void expect_another_run_of_the_same_scenario(const char *command, struct result replay)
{
    expect_contains(replay.err, "corrected protocols");
    const char *name = strstr(command, "motebed replay ") + strlen("motebed replay ");
    const char *original = pool_copy(test_pool, name, strcspn(name, " "));
    for (const char *const *query = WORDS("SELECT id, role, x, y, died_us FROM nodes",
                                          "SELECT id, app, key, created_us, hex(data) FROM items");
         *query; query++)
        expect_text(sql("again.db", "%s ORDER BY id", *query),
                    sql(original, "%s ORDER BY id", *query));
}

/* In a transcript, each line "$ COMMAND" is followed by what that command printed. */
static void expect_transcript(const char *file, const char *corrections)
{
    const char *at = read_file(file);
    expect(strncmp(at, "$ ", 2) == 0, "%s is no transcript", file);
    bool replay_differs = false;
    while (*at) {
        const char *command = pool_copy(test_pool, at + 2, strcspn(at + 2, "\n"));
        const char *output = strchr(at, '\n') + 1, *next = strstr(output - 1, "\n$ ");
        at = next ? next + 1 : output + strlen(output);
        struct value *released = parse_output(command, pool_copy(test_pool, output, at - output));
        expect(released->count > 0, "%s has nothing to compare for `%s`", file, command);

        struct result result = job_wait(job_start(WORDS("sh", "-ec", command)));
        if (strstr(command, "motebed replay") && result.status != 0) {
            expect_another_run_of_the_same_scenario(command, result);
            replay_differs = true;
            continue;
        }
        if (replay_differs && strstr(command, "motebed diff") && strstr(command, "again.db")) {
            expect_contains(result.out, "\"same\": false");
            continue;
        }
        expect(result.status == 0, "`%s` failed: %s", command, result.err);
        const struct value *now = parse_output(command, result.out);
        const char *missing = missing_part(now, released);
        char *corrected = output_in(corrections, command);
        expect(!corrected || missing, "`%s` needs no correction", command);
        if (corrected)
            missing = missing_part(now, parse_output(command, corrected));
        expect(!missing, "`%s`: output%s", command, missing);
    }
}

static void expect_every_row_in(const char *copy, const char *original, const char *corrections)
{
    char *tables = sql(original, "SELECT name FROM sqlite_schema WHERE type IN ('table', 'view')");
    for (const char *table; (table = strsep(&tables, "\n"));) {
        const char *columns =
            sql(original, "SELECT group_concat(name) FROM pragma_table_info('%s')", table);
        const char *counted = text("SELECT count(*), %s FROM", columns);
        const char *lost = sql(
            original, "ATTACH '%s' AS copy; %s main.%s GROUP BY %s EXCEPT %s copy.%s GROUP BY %s",
            copy, counted, table, columns, counted, table, columns);
        expect(!*lost || strstr(corrections, text("`%s`", table)), "%s lacks these rows of %s: %s",
               copy, table, lost);
    }
}

static void expect_to_open(const char *format, const char *name)
{
    const char *folder = text("%s/tests/fixtures/%s", source_root, format);
    setenv("PATH", text("%s/bin:%s", build_root, getenv("PATH")), true);
    succeeded(shell("cp '%s'/*.db.gz . && gunzip *.gz && sha256sum *.db >sums", folder));

    const char *listed = text("%s/%s.corrected.txt", folder, name);
    const char *corrections = file_exists(listed) ? read_file(listed) : "";
    expect_transcript(text("%s/%s.txt", folder, name), corrections);
    expect_every_row_in("merged.db", text("%s.db", name), corrections); /* the transcript made it */

    struct result untouched = shell("sha256sum --check --quiet sums && ls %s.db*", name);
    expect_text(untouched.out, text("%s.db\n", name));
}

TEST(a_run_of_format_1)
{
    expect_to_open("format-1", "run");
}

TEST(a_coded_run_of_format_1)
{
    expect_to_open("format-1", "coded");
}

TEST(gossip_with_a_mule_of_format_1)
{
    expect_to_open("format-1", "gossip");
}

TEST(a_zigbee_tree_of_format_1)
{
    expect_to_open("format-1", "z-dast");
}

TEST(an_rpl_tree_with_a_sink_of_format_1)
{
    expect_to_open("format-1", "rpl-greedy");
}

TEST(a_sweep_of_format_1)
{
    expect_to_open("format-1", "sweep");
}

TEST(a_steered_run_of_format_1)
{
    expect_to_open("format-1", "steered");
}

TEST(an_old_file_is_read_by_todays_rule_and_refuses_writes)
{
    succeeded(shell("gunzip -c '%s/tests/fixtures/format-1/coded.db.gz' >old.db", source_root));
    expect_refusal(motebed("query", "old.db", "DELETE FROM items"), "not authorized");
    succeeded(motebed("merge", "-o", "new.db", "old.db"));
    expect_text(sql("old.db", "PRAGMA user_version"), "1");
    const char *schema = "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c "
                         "WHERE t.name NOT LIKE 'sqlite%' ORDER BY 1, cid";
    expect_text(succeeded(motebed("query", "old.db", schema)),
                succeeded(motebed("query", "new.db", schema)));
    expect(metric("new.db", "items.recoverable") < metric("old.db", "items.recoverable"));
}

TEST(a_replay_that_no_longer_matches_names_the_version)
{
    succeeded(shell("gunzip -c '%s/tests/fixtures/format-1/run.db.gz' >old.db &&"
                    " sqlite3 old.db \"UPDATE runs SET digest = 'other'\"",
                    source_root));
    struct result replay = motebed("replay", "old.db", "-o", "again.db", "--engine", "inline");
    expect_equal(replay.status, 1);
    expect_contains(replay.err, "which motebed 0.1.0 recorded");
}

static const char *difference(const char *flag, const char *now, const char *released)
{
    return missing_part(parse_output(flag, text("%s", now)),
                        parse_output(flag, text("%s", released)));
}

TEST(additions_pass_and_losses_do_not)
{
    const char *rows = "a,b\n1,\"x,y\"\n2,\n";
    expect(!difference("--csv", "a,new,b\n1,7,\"x,y\"\n9,9,9\n2,7,\n", rows));
    expect_text(difference("--csv", "a\n1\n2\n", rows), "[0].b is gone");
    expect_text(difference("--csv", "a,b\n1,\"x,y\"\n", rows), "[1] is gone");
    expect_text(difference("--csv", "a,b\n1,\"x,y\"\n2,0\n", rows), "[1].b was \"\", and is \"0\"");
    expect(!difference("--json", "{\"new\": 1, \"a\": {\"b\": 2}}", "{\"a\": {\"b\": 2}}"));
    expect_contains(difference("--json", "{\"a\": {\"b\": 3}}", "{\"a\": {\"b\": 2}}"), ".a.b was");
    expect(!difference("", "4 new\n12 readings, 0.5 %.", "12 items (0.5 %)"));
    expect_contains(difference("", "12 items (0.6 %)", "12 items (0.5 %)"), "0.5");
}
