/* `motebed new` writes a scheme to start from, and a scenario for it. */
#include "broker/cli/shared.h"
#include "lib/base/assets.h"
#include "lib/base/installation.h"
#include "node/schemes/plugin/adapter.h"

#include <errno.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { NAME_LIMIT = 40 };

static bool check_name(struct pool *pool, const char *name, struct error *error)
{
    if (strspn(name, LETTERS) == 0 || name[strspn(name, LETTERS "0123456789_-")] ||
        strlen(name) > NAME_LIMIT)
        return refuse(error,
                      "%s cannot name a scheme; begin with a letter, and use at most %d letters, "
                      "digits, hyphens and underscores",
                      name, NAME_LIMIT);
    if (standard_family_of(pool_printf(pool, "%s.", name)))
        return refuse(error, "motebed's own metrics begin with %s; choose another name", name);
    return !scheme_named(pool, name) ||
           refuse(error, "%s is a scheme of motebed's; choose another name", name);
}

static bool write_template(struct pool *pool, const char *template, const char *placeholder,
                           const char *text, const char *path, struct error *error)
{
    struct buffer filled = {.pool = pool};
    const char *rest = asset_text(pool_printf(pool, "broker/cli/templates/%s", template));
    for (const char *found; (found = strstr(rest, placeholder)); rest = found + strlen(placeholder))
        buffer_printf(&filled, "%.*s%s", (int)(found - rest), rest, text);
    buffer_printf(&filled, "%s", rest);
    return save_file(pool, path, buffer_bytes(&filled), error);
}

/* Returns the command, for the user to run again. */
static const char *compile(struct pool *pool, const char *source, const char *plugin,
                           bool *has_compiled)
{
    const char *words[] = {"cc",      "-g",    "-O2",  "-ffp-contract=off",
                           "-shared", "-fPIC", "-I",   beside_program(pool, "../include"),
                           source,    "-o",    plugin, "-lm",
                           NULL};
    pid_t pid;
    int status = 1;
    if (posix_spawnp(&pid, words[0], NULL, NULL, (char *const *)words, environ) == 0)
        while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
        }
    *has_compiled = status == 0;

    struct buffer command = {.pool = pool};
    for (size_t i = 0; words[i]; i++)
        buffer_printf(&command, "%s%s", i ? " " : "", shell_quote(pool, words[i]));
    return buffer_text(&command);
}

static bool write_new(struct invocation *invocation, struct error *error)
{
    struct pool *pool = invocation->pool;
    const char *name = invocation->operands[0];
    bool is_python = flag_given(invocation, "python");
    const char *source = pool_printf(pool, "%s.%s", name, is_python ? "py" : "c");
    const char *plugin = is_python ? source : pool_printf(pool, "%s.so", name);
    const char *scenario = pool_printf(pool, "%s.yaml", name);
    if (!check_name(pool, name, error))
        return false;
    const char *const files[] = {source, plugin, scenario};
    for (size_t i = 0; !flag_given(invocation, "force") && i < COUNT_OF(files); i++)
        if (lstat(files[i], &(struct stat){0}) == 0)
            return refuse(error, "%s exists; choose another name, or replace it with --force",
                          files[i]);
    if (!write_template(pool, is_python ? "scheme.py.in" : "scheme.c.in", "@NAME@", name, source,
                        error) ||
        !write_template(pool, "scenario.yaml", "@PLUGIN@", plugin, scenario, error))
        return false;

    struct buffer *out = &invocation->out;
    buffer_printf(out, "Wrote %s and %s. Run the scenario, and test the scheme:\n\n", source,
                  scenario);
    buffer_printf(out, "  motebed run %s\n  motebed try %s\n\n", scenario, scenario);
    if (is_python) {
        const char *folder = shell_quote(pool, beside_program(pool, "../lib/motebed"));
        buffer_printf(out,
                      "The reference is in %s/motebed. To check the types:\n\n"
                      "  MYPYPATH=%s mypy %s\n",
                      folder, folder, source);
        return true;
    }
    bool has_compiled;
    const char *command = compile(pool, source, plugin, &has_compiled);
    buffer_printf(out, "The reference is %s. After each change, compile it again:\n\n  %s\n",
                  beside_program(pool, "../include/motebed/scheme.h"), command);
    return has_compiled ||
           fail(error, "%s could not be compiled; install a C compiler, and run that command",
                source);
}

static const struct flag flags[] = {
    {"python", NULL, "Write the scheme in Python, and not in C."},
    {"force", NULL, "Replace the files if they exist."},
    {0},
};

const struct command new_command = {
    .name = "new",
    .operands = "NAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Write a scheme of your own to start from, and a scenario that runs it.",
    .details = "It writes NAME.c and NAME.yaml in the current folder, and compiles NAME.so.",
    .flags = flags,
    .run = write_new,
};
