/* motebed: finds the command, runs it, and turns its error into a message and an exit status. */
#include "broker/cli/command.h"
#include "broker/cli/epilogue.h"
#include "broker/engine/interruption.h"
#include "lib/base/assets.h"
#include "lib/base/ending.h"
#include "lib/base/parse.h"
#include "lib/base/terminal.h"
#include "node/schemes/analyses.h"

#include <fcntl.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <unistd.h>

/* clang-format off */
#define EACH_COMMAND(DO) \
    DO(run)              \
    DO(check)            \
    DO(sweep)            \
    DO(merge)            \
    DO(reproduce)        \
    DO(query)            \
    DO(report)           \
    DO(plot)             \
    DO(summary)          \
    DO(ps)               \
    DO(watch)            \
    DO(kill)             \
    DO(bomb)             \
    DO(revive)           \
    DO(pause)            \
    DO(resume)           \
    DO(replay)           \
    DO(diff)             \
    DO(new)              \
    DO(try)              \
    DO(model)            \
    DO(keys)
/* clang-format on */

#define DECLARE(name) extern const struct command name##_command;
#define LIST(name) &name##_command,

EACH_COMMAND(DECLARE)
static const struct command *const commands[] = {EACH_COMMAND(LIST)};

static void write_overview(struct buffer *out)
{
    buffer_printf(out, "usage: motebed COMMAND [ARGUMENT]...\n\n"
                       "A testbed for storing data inside wireless sensor networks.\n\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        buffer_printf(out, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    buffer_printf(
        out,
        "\n`motebed COMMAND --help` describes a command. `motebed --version` prints the version.\n"
        "Exit status: 0 success, 1 a failed run, 2 bad usage or input, 130 interrupted.\n");
}

static const struct command *find_command(const char *name, struct error *error)
{
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
        suggestion_offer(&suggestion, commands[i]->name);
    }
    if (suggestion.nearest)
        (void)refuse(error, "there is no command %s; did you mean %s?", name, suggestion.nearest);
    else
        (void)refuse(error, "there is no command %s; see `motebed --help`", name);
    return NULL;
}

static bool dispatch(char **arguments, struct invocation *invocation, struct error *error)
{
    if (!arguments[0]) {
        struct buffer overview = {.pool = invocation->pool};
        write_overview(&overview);
        fputs(buffer_text(&overview), stderr);
        return exit_with(STATUS_BAD_INPUT, error);
    }
    if (strcmp(arguments[0], "--version") == 0) {
        buffer_printf(&invocation->out, "motebed %s (build %s)\n", build_version, build_id);
        return true;
    }
    bool help = strcmp(arguments[0], "--help") == 0 || strcmp(arguments[0], "-h") == 0 ||
                strcmp(arguments[0], "help") == 0;
    if (help && !arguments[1]) {
        write_overview(&invocation->out);
        return true;
    }

    const struct command *command = find_command(arguments[help], error);
    if (!command || (!help && !command_parse(command, arguments + 1, invocation, &help, error)))
        return false;
    if (!help)
        return database_check_library(error) && command->run(invocation, error);
    command_write_help(&invocation->out, command);
    return true;
}

int main(int argc, char **argv)
{
    /* If a standard stream is closed, open /dev/null in its place. Otherwise the database could get
     * that descriptor, and be overwritten by our messages. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
            return STATUS_FAILED;
    signal(SIGPIPE, SIG_IGN); /* so that the write fails, and its error can name the file */
    signal(SIGXFSZ, SIG_IGN);
    sqlite3_config(SQLITE_CONFIG_SINGLETHREAD);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    epilogue_install();
    schemes_register_sql();
    if (epilogue_is_wanted(argc, argv))
        return epilogue_run(argv);
    interruption_start();

    struct pool *pool = pool_create();
    struct invocation invocation = {.pool = pool, .out.pool = pool};
    struct error error;
    struct error flush_error;
    bool succeeded = dispatch(argv + 1, &invocation, &error);
    if (!flush_output(&invocation, succeeded ? &error : &flush_error))
        succeeded = false;
    if (!succeeded && *error.message)
        print_message("%s", error.message);
    unfinished_work.database = NULL;
    pool_destroy(pool);
    interruption_finish();
    return succeeded ? STATUS_OK : (int)error.status;
}
