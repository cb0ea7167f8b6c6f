#include "tests/support/program.h"

#include "lib/settings/document.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <sqlite3.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *fresh_name(const char *ending)
{
    static int count;
    return text("%s/test-%d.%s", getcwd((char[4096]){0}, 4096), ++count, ending);
}

struct job job_start(const char *const words[])
{
    struct job job = {.out_file = fresh_name("out"), .err_file = fresh_name("err")};
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, job.out_file, O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, job.err_file, O_WRONLY | O_CREAT, 0600);
    int failure = posix_spawnp(&job.pid, words[0], &files, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&files);
    expect(!failure, "cannot start %s: %s", words[0], strerror(failure));
    return job;
}

struct result job_wait(struct job job)
{
    int status;
    expect(waitpid(job.pid, &status, 0) == job.pid);
    struct result result = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                            read_file(job.out_file), read_file(job.err_file)};
    unlink(job.out_file);
    unlink(job.err_file);
    expect(!strstr(result.err, "Sanitizer") && !strstr(result.err, "runtime error:"), "%s",
           result.err);
    return result;
}

const char *motebed_path(void)
{
    return text("%s/bin/motebed", build_root);
}

char *succeeded(struct result result)
{
    expect(result.status == 0, "exit status %d: %s", result.status, result.err);
    return result.out;
}

void expect_refusal(struct result result, const char *message)
{
    expect(result.status == 2, "exit status %d, for \"%s\": %s", result.status, message,
           result.err);
    expect_contains(result.err, message);
    expect_text(result.out, "");
}

const char *run_with(const char *scenario, const char *const flags[])
{
    const char *database = fresh_name("db");
    const char *words[32] = {motebed_path(), "run",    write_file("scenario.yaml", scenario),
                             "-o",           database, "--watchdog=60s"};
    for (size_t i = 0; flags[i]; i++)
        words[6 + i] = flags[i];
    succeeded(job_wait(job_start(words)));
    return database;
}

void expect_same_results(const char *database, const char *other)
{
    expect_text(sql(database, "SELECT digest FROM runs"), sql(other, "SELECT digest FROM runs"));
    char *rest;
    char *table = sql(database, "SELECT name FROM sqlite_schema WHERE type = 'table' "
                                "AND name NOT IN ('runs', 'inputs')");
    for (table = strtok_r(table, "\n", &rest); table; table = strtok_r(NULL, "\n", &rest)) {
        const char *columns = sql(database,
                                  "SELECT group_concat('quote(' || name || ')') "
                                  "FROM pragma_table_info('%s') WHERE name != 'pid'",
                                  table);
        expect(strcmp(sql(database, "SELECT %s FROM %s", columns, table),
                      sql(other, "SELECT %s FROM %s", columns, table)) == 0,
               "the rows of %s differ", table);
    }
}

const char *run_in_both_engines(const char *scenario)
{
    const char *database = run_inline(scenario);
    expect_same_results(database, run_with(scenario, WORDS("--engine", "process")));
    expect_same_results(database, run_with(scenario, WORDS("--engine", "inline", "--eager")));
    expect_balanced_ledger(database);
    return database;
}

static int print_row(void *out, int count, char **cells, char **names)
{
    (void)names;
    for (int i = 0; i < count; i++)
        buffer_printf(out, "%s%s", cells[i] ? cells[i] : "", i + 1 < count ? "|" : "\n");
    return 0;
}

static char *query_rows(const char *database, const char *format, va_list arguments)
{
    char query[8192];
    expect((size_t)vsnprintf(query, sizeof query, format, arguments) < sizeof query);
    sqlite3 *handle;
    struct buffer out = {.pool = test_pool};
    bool ran = sqlite3_open_v2(database, &handle, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK &&
               sqlite3_busy_timeout(handle, 10000) == SQLITE_OK &&
               sqlite3_exec(handle, query, print_row, &out, NULL) == SQLITE_OK;
    expect(ran, "%s: %s", query, sqlite3_errmsg(handle));
    sqlite3_close(handle);
    out.size -= out.size > 1; /* a lone NULL stays a row */
    return buffer_text(&out);
}

char *sql(const char *database, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *rows = query_rows(database, format, arguments);
    va_end(arguments);
    return rows;
}

double sql_number(const char *database, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *rows = query_rows(database, format, arguments);
    va_end(arguments);
    char *end;
    double number = strtod(rows, &end);
    return end == rows ? NAN : number;
}

double metric(const char *database, const char *name)
{
    return sql_number(database, "SELECT value FROM metrics WHERE name = '%s'", name);
}

void expect_balanced_ledger(const char *database)
{
    expect_text(sql(database, "PRAGMA integrity_check"), "ok");
    expect_no_rows(database,
                   "SELECT c.* FROM copies c JOIN nodes n ON n.id = c.node "
                   "WHERE c.stored_us > n.died_us OR coalesce(c.lost_us, 1e30) > n.died_us");
    expect_no_rows(database, "SELECT c.* FROM copies c LEFT JOIN items i "
                             "ON i.run_id = c.run_id AND i.id = c.item_id "
                             "WHERE i.id IS NULL OR c.stored_us < i.created_us");
    expect_no_rows(database, /* only a mule may hold several fragments of an item */
                   "SELECT item_id, node FROM copies WHERE lost_us IS NULL GROUP BY 1, 2, "
                   "iif(node IN (SELECT id FROM nodes WHERE role = 'mule'), fragment, 0) "
                   "HAVING count(*) > 1");
    expect_equal(metric(database, "copies.held"),
                 sql_number(database, "SELECT count(*) FROM copies WHERE lost_us IS NULL"));
    expect_equal(metric(database, "nodes.alive"),
                 sql_number(database,
                            "SELECT count(*) FROM nodes WHERE died_us IS NULL AND id NOT IN "
                            "(SELECT node FROM outages WHERE up_us IS NULL)"));
}

void await(const char *database, const char *query)
{
    for (int tries = 0; !file_exists(database) || sql_number(database, "%s", query) != 1; tries++) {
        expect(tries < 6000, "gave up waiting for: %s", query);
        usleep(10000);
    }
}

struct value *parse_json(const char *json)
{
    /* YAML would forgive what JSON does not, so SQLite has a look first. */
    const char *file = write_file(fresh_name("json"), json);
    expect_text(succeeded(shell(
                    "sqlite3 :memory: \"SELECT json_valid(CAST(readfile('%s') AS TEXT))\"", file)),
                "1\n");
    struct error error;
    struct value *tree = document_parse(test_pool, json, (struct origin){"output", 1}, &error);
    expect(tree, "%s", error.message);
    return tree;
}

bool process_is_alive(pid_t pid)
{
    FILE *file = fopen(text("/proc/%d/stat", pid), "r");
    if (!file)
        return false;
    char line[512];
    bool alive = fgets(line, sizeof line, file) && !strchr("ZX", strrchr(line, ')')[2]);
    fclose(file);
    return alive;
}
