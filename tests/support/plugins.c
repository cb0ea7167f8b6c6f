#include "tests/support/plugins.h"

void build_plugin(const char *source)
{
    write_file("mine.c", text("#include <motebed/scheme.h>\n%s", source));
    succeeded(
        shell("cc -std=c99 -shared -fPIC -I '%s/node/plugin' mine.c -o mine.so", source_root));
}

void write_python_plugin(const char *preamble, const char *body)
{
    write_file("mine.py", text("import motebed\nfrom motebed import Message, Place\n%s\n"
                               "class Mine(motebed.Scheme):\n name = 'mine'\n%s\n",
                               preamble, body));
}

const char *mistake_in(const char *scenario)
{
    write_file("mistake.yaml", scenario);
    struct result apart = motebed("run", "mistake.yaml", "-o", "apart.db", "--force");
    struct result together =
        motebed("run", "mistake.yaml", "-o", "together.db", "--force", "--engine", "inline");
    expect(apart.status == 1 && together.status == 1, "%s", together.err);
    expect_text(apart.err, together.err);
    expect_contains(apart.err, sql("apart.db", "SELECT message FROM runs"));
    expect_text(sql("together.db", "SELECT status, broker IS NULL FROM runs"), "failed|1");
    return apart.err;
}
