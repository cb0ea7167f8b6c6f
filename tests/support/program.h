/* Runs motebed as a user would, and reads its results with nothing but SQLite. */
#pragma once

#include "tests/support/test.h"

#include <sys/types.h>

struct job {
    pid_t pid;
    const char *out_file, *err_file;
};

struct result {
    int status; /* or 128 plus the signal */
    char *out, *err;
};

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The first word is the program, found on the PATH. */
struct job job_start(const char *const words[]);
struct result job_wait(struct job job);

const char *motebed_path(void);

#define start_motebed(...) job_start(WORDS(motebed_path(), __VA_ARGS__))
#define motebed(...) job_wait(start_motebed(__VA_ARGS__))
#define shell(...) job_wait(job_start(WORDS("sh", "-c", text(__VA_ARGS__))))

/* Returns the standard output of a command that must succeed. */
char *succeeded(struct result result);

/* The command must exit with status 2, print no results, and say this. */
void expect_refusal(struct result result, const char *message);

/* Runs a scenario to its end in a new database, and returns that. The first flag may be NULL. */
const char *run_with(const char *scenario, const char *const flags[]);
#define run_inline(scenario) run_with(scenario, WORDS("--engine", "inline"))

/* Runs it as processes, inline and eagerly; all must agree. Returns one of the databases. */
const char *run_in_both_engines(const char *scenario);

/* The two runs must have one digest and, pids and wall times apart, the same rows. */
void expect_same_results(const char *database, const char *other);

/* The query's rows as the sqlite3 shell prints them, less the last newline. */
char *sql(const char *database, const char *format, ...) PRINTF_LIKE(2, 3);

/* The first cell; NaN for NULL or no rows. */
double sql_number(const char *database, const char *format, ...) PRINTF_LIKE(2, 3);

double metric(const char *database, const char *name);

/* The query must find nothing: each row that it finds is a broken promise. */
#define expect_no_rows(database, ...) expect_text(sql(database, __VA_ARGS__), "")

/* What holds for the results of every scheme. */
void expect_balanced_ledger(const char *database);

/* Waits until the database exists and the query gives 1. */
void await(const char *database, const char *query);

/* The tree of a JSON text, in which every scalar is text. */
struct value *parse_json(const char *json);

bool process_is_alive(pid_t pid);
