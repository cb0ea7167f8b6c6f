/* One seed gives one digest on every machine. docs/development.md has the rules that keep it so. */
#include "tests/support/program.h"

#include <stdlib.h>

/* The functions of libm whose last bit IEEE 754 leaves open. */
#define INEXACT                                                                                    \
    "(a?(sin|cos|tan)h?|sincos|atan2|exp(2|10|m1)?|log(2|10|1p)?|pow|hypot|cbrt|erfc?|[lt]gamma)"

/* Lines of "OBJECT: SYMBOL", for each function that the product calls and that matches. */
static char *calls_of(const char *pattern)
{
    write_file("calls", succeeded(shell("cd '%s' && find lib radio-model node broker -name '*.c' |"
                                        " sed 's/c$/o/' | (cd '%s' && xargs nm -APu)",
                                        source_root, build_root)));
    return shell("cut -d ' ' -f 1,2 calls | grep -E ' (%s)$'", pattern).out;
}

/* The one exception is a function for users' SQL, which the next case keeps out of ours. */
TEST(the_product_calls_no_inexact_function_of_libm)
{
    expect_text(calls_of(INEXACT "[fl]?(_r)?"), "lib/results/functions.o: atan2\n");
}

/* SQLite's own mathematical functions call libm. hypot is always ours. */
TEST(the_sql_of_the_product_calls_no_inexact_function_of_libm)
{
    expect_text(succeeded(shell("cd '%s' && grep -rhoiE '\\b(%s|ln|power)[(]' --include='*.sql'"
                                " lib node | sort -u",
                                source_root, INEXACT)),
                "hypot(\n");
}

TEST(the_product_depends_neither_on_the_locale_nor_on_how_qsort_orders_ties)
{
    expect_contains(calls_of("stable_sort"), "broker/world/given_links.o");
    expect_text(calls_of("qsort(_r)?|(set|use)locale"), "");
}

/* The setting makes glibc on x86-64 choose the log, exp, pow and sin of an older processor. */
TEST(a_gaussian_field_with_path_loss_is_the_same_with_and_without_fused_multiply_add)
{
    const char *scenario =
        "{duration: 2, field: {layout: gaussian, nodes: 2000, width: 400},"
        " apps: [{mean_period: 5}], storage: {scheme: neighbourhood},"
        " radio: {model: path-loss, range: 9, fading_db: 2, power_offset_db: 1}}";
    unsetenv("GLIBC_TUNABLES");
    const char *usual = run_inline(scenario);
    setenv("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-FMA,-AVX2", 1);
    expect_same_results(usual, run_inline(scenario));
}
