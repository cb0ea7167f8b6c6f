/* The shape of the source tree, as docs/architecture.md describes it. */
#include "node/schemes/scheme.h"
#include "tests/support/lone_node.h"
#include "tests/support/program.h"

#include <signal.h>
#include <stdio.h>

/* The objects of everything that runs behind platform.h: all of node/ but the process around it,
 * and the schemes' analyses, which the broker runs. */
#define PROTOCOL_OBJECTS                                                                           \
    "cd '%s' && find node -name '*.c' | grep -vE 'host/(main|loader|python)|/analys[ei]s[./]' | "  \
    "sed "                                                                                         \
    "'s/c$/o/' | (cd '%s' && xargs "

TEST(protocol_code_has_no_mutable_globals)
{
    char *symbols = succeeded(shell(PROTOCOL_OBJECTS "nm --format=sysv)", source_root, build_root));
    expect_contains(symbols, "greedy_scheme");
    write_file("symbols", symbols);
    expect_text(shell("grep -E '[|]([.]t?(data|bss)|[.]data[.]rel([.]local)?|[*]COM[*])$' symbols"
                      " | grep -vE '^(__|[.])|[|] *SECTION'")
                    .out,
                "");
}

TEST(protocol_code_reaches_the_world_only_through_the_platform)
{
    char *symbols =
        succeeded(shell(PROTOCOL_OBJECTS "nm --undefined-only)", source_root, build_root));
    expect_contains(symbols, "platform_now");
    write_file("symbols", symbols);
    expect_text(
        shell(
            "grep -E ' (uv_.*|sqlite3_.*|msgpack_.*|s?rand(om)?|[delm]rand48|getrandom|time|clock.*"
            "|gettimeofday|getpid|getenv|socket|f?open(64)?|read|write|malloc|calloc)$' symbols")
            .out,
        "");
}

/* From the ground up. A file is on the first floor whose name begins its path, and may include
 * only its own floor and those before it. "node/" is for the files directly in that folder. */
static const char *const floors[] = {
    "lib/base/",      "lib/wire/",          "lib/coding/",    "lib/settings/",
    "lib/import/",    "lib/model/",         "lib/scenario/",  "lib/results/",
    "lib/report/",    "node/plugin/",       "node/platform/", "node/",
    "node/memory/",   "node/net/",          "node/collect/",  "node/schemes/",
    "node/app/",      "node/host/",         "radio-model/",   "broker/world/",
    "broker/engine/", "broker/experiment/", "broker/cli/",
};

static size_t floor_of(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(floors); i++) {
        size_t length = strlen(floors[i]);
        if (strncmp(path, floors[i], length) == 0 &&
            (strcmp(floors[i], "node/") != 0 || !strchr(path + length, '/')))
            return i;
    }
    test_fail(__FILE__, __LINE__, "a folder without a floor", path);
}

/* Calls `check` for every #include of one of our own headers in the product. */
static void each_include(void (*check)(const char *file, const char *header))
{
    char *lines = succeeded(
        shell("cd '%s' && grep -r '^#include \"' lib node radio-model broker", source_root));
    size_t count = 0;
    char *rest;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char file[200];
        char header[200];
        expect(sscanf(line, "%199[^:]:#include \"%199[^\"]", file, header) == 2, "%s", line);
        check(file, header);
        count++;
    }
    expect(count > 500);
}

static bool begins(const char *path, const char *prefix)
{
    return strncmp(path, prefix, strlen(prefix)) == 0;
}

static void check_floors(const char *file, const char *header)
{
    expect(floor_of(header) <= floor_of(file), "%s includes %s", file, header);
    expect(!(begins(file, "radio-model/") && begins(header, "node/")), "%s includes %s", file,
           header);
}

TEST(a_folder_includes_only_those_below_it)
{
    each_include(check_floors);
}

/* Within a floor, a subfolder builds on the files beside it, which do not include it in turn. */
static void check_subfolders(const char *file, const char *header)
{
    const char *folder = pool_copy(test_pool, header, strrchr(header, '/') + 1 - header);
    bool is_subfolder = begins(header, "node/") && strcmp(folder, floors[floor_of(header)]) != 0;
    if (!is_subfolder || begins(file, folder) || begins(folder, "node/schemes/plugin/") ||
        begins(folder, "node/plugin/") || strcmp(header, "node/host/python/entry.h") == 0)
        return;
    if (begins(folder, "node/schemes/shared/"))
        expect(begins(file, "node/schemes/"), "%s includes %s", file, header);
    else if (begins(folder, "node/schemes/"))
        expect(false, "%s includes %s, which is one scheme's own", file, header);
    else
        expect(floor_of(file) != floor_of(header), "%s includes %s", file, header);
}

TEST(nothing_outside_a_schemes_folder_includes_its_headers)
{
    each_include(check_subfolders);
}

/* The preprocessor lists every header that such a scheme reaches. */
TEST(a_scheme_that_uses_the_installed_header_needs_no_other_of_ours)
{
    char *headers = succeeded(
        shell("cd '%s' && cc -I. -MM $(grep -rl 'MOTEBED_SCHEME_VERSION,\\|KD_INDEX_SCHEME,'"
              " node/schemes --include='*.c' --exclude-dir=plugin) node/schemes/shared/kd_*.c"
              " node/schemes/shared/zones.c node/schemes/shared/landmarks.c",
              source_root));
    expect_contains(headers, "kddcs.c");
    expect_contains(headers, "growth_codes.c");
    write_file("headers", headers);
    expect_text(
        shell("grep -o '[^ ]*[.]h' headers | grep -v '^node/schemes/shared/' | sort -u").out,
        "node/plugin/motebed/scheme.h\n");
}

TEST(nothing_outside_a_schemes_folder_quotes_its_name)
{
    for (const struct choice *scheme = scheme_choices(test_pool, NULL); scheme->name; scheme++) {
        if (strcmp(scheme->name, "none") == 0) /* a common word */
            continue;
        struct result found = shell(
            "cd '%s' && grep -rE \"[\\\"']%s([.][a-z_]+)?[\\\"']\" lib node radio-model broker",
            source_root, scheme->name);
        expect_contains(found.out, text("node/schemes/%s", scheme->name));
        write_file("found", found.out);
        /* Shared code counts under the name of the first scheme that used it. */
        expect_text(shell("grep -vE '^node/schemes/(%s[./]|shared/.*record_count)|KEY_SCHEME, "
                          ".fallback' found",
                          scheme->name)
                        .out,
                    "");
    }
}

TEST(the_results_folder_holds_no_source)
{
    expect_text(shell("cd '%s/results' && ls *.sql *.[ch] *.yaml", source_root).out, "");
}

static const struct value *settings_of_a_node(void)
{
    expect(freopen("/dev/null", "w", stderr));
    return plan_of("{storage: {scheme: ght}}")->briefings[0].settings;
}

TEST(a_setting_that_is_only_absent_is_no_mistake)
{
    const struct value *settings = settings_of_a_node();
    expect(!value_find(settings, "network.root") && !value_find(settings, "storage.coding.n"));
    expect(!value_is(settings, "network.turn", "shorter"));
    expect_equal(value_whole_or(settings, "storage.replicas", 5), 5); /* of other schemes */
}

TEST_ENDING_IN(SIGABRT, a_misspelt_setting_fails_at_once)
{
    value_is(settings_of_a_node(), "network.trun", "shorter");
}

TEST_ENDING_IN(SIGABRT, a_misspelt_optional_setting_fails_at_once)
{
    value_whole_or(settings_of_a_node(), "storage.replica", 1);
}

TEST_ENDING_IN(SIGABRT, a_misspelt_choice_fails_at_once)
{
    value_is(settings_of_a_node(), "network.turn", "shortest");
}

TEST_ENDING_IN(SIGABRT, a_node_cannot_ask_for_a_section_that_it_is_not_told)
{
    value_number_or(settings_of_a_node(), "radio.range", 0);
}
