/* Walks the tables of scenario keys, and looks for each key and choice in `motebed keys`. */
#include "lib/scenario/schema.h"
#include "node/schemes/scheme.h"
#include "tests/support/program.h"

#include <ctype.h>

static void expect_sentence(const char *name, const char *help)
{
    expect(help && *help, "%s has no help", name);
    const char *space = strchr(help, ' ');
    expect(!islower((unsigned char)*help) && help[strlen(help) - 1] == '.' && space &&
               strchr(space + 1, ' '),
           "the help of %s is not a sentence of three words or more: %s", name, help);
    expect(!strpbrk(help, "|\n"), "the help of %s would break its table", name);
}

/* A copy of the text up to the first `end`, or of all of it. */
static const char *up_to(const char *from, const char *end)
{
    const char *found = strstr(from, end);
    return pool_copy(test_pool, from, found ? (size_t)(found - from) : strlen(from));
}

/* The text under a heading, down to the next of the same or a higher level. NULL without one. */
static const char *part_under(const char *page, int level, const char *title)
{
    const char *heading = text("\n%.*s `%s`\n", level, "######", title);
    const char *part = strstr(page, heading);
    if (!part)
        return NULL;
    part += strlen(heading);
    for (int higher = 1; higher <= level; higher++)
        part = up_to(part, text("\n%.*s ", higher, "######"));
    return part;
}

static void expect_keys(const char *part, int level, const struct key *keys, const char *prefix);

/* A choice is explained in its key's row, or under a heading that also holds the keys it brings. */
static void expect_choices(const char *part, int level, const char *row, const struct key *key,
                           const char *prefix)
{
    const struct choice *choice = key_choices(key, scheme_choices(test_pool, NULL));
    for (; choice && choice->name; choice++) {
        const char *title = text("%s%s: %s", prefix, key->name, choice->name);
        if (!choice->help) { /* the installed header has only the key's own help for it */
            expect_contains(key->help, text("`%s`", choice->name));
            continue;
        }
        expect_sentence(title, choice->help);
        const char *own = part_under(part, level + 1, title);
        if (own) {
            expect_contains(up_to(own, "\n#"), choice->help);
            expect_keys(own, level + 1, choice->keys, prefix);
        } else {
            expect(!choice->keys, "`%s` brings keys, and has no heading", title);
            expect_contains(row, text("`%s`: %s", choice->name, choice->help));
        }
    }
}

static void expect_key(const char *part, int level, const struct key *key, const char *prefix)
{
    const char *name = text("%s%s", prefix, key->name);
    expect_sentence(name, key->help);
    const char *row = strstr(up_to(part, "\n#"), text("\n| `%s` |", name));
    expect(row, "%s has no row", name);
    row = up_to(row + 1, "\n");
    expect_contains(row, key->help);
    expect_choices(part, level, row, key, prefix);
    expect_keys(part, level, key->keys, text("%s.", name));
}

static void expect_keys(const char *part, int level, const struct key *keys, const char *prefix)
{
    EACH_KEY (key, keys)
        expect_key(part, level, key, prefix);
}

TEST(every_key_and_choice_is_in_its_place_with_a_sentence_of_help)
{
    const char *page = succeeded(motebed("keys"));
    EACH_KEY (key, scenario_keys) {
        if (key->type != KEY_SECTION) {
            expect_key(page, 2, key, "");
            continue;
        }
        const char *part =
            part_under(page, 2, text("%s%s", key->name, key->shape == SHAPE_LIST ? "[]" : ""));
        expect(part, "%s has no heading", key->name);
        expect_sentence(key->name, key->help);
        expect_contains(up_to(part, "\n#"), key->help);
        expect_keys(part, 2, key->keys, "");
    }
}

TEST(a_key_in_a_nested_section_stands_under_the_choice_that_brings_it)
{
    const char *etx = part_under(succeeded(motebed("keys")), 3, "rpl.objective: etx");
    expect(etx);
    expect_contains(etx, "| `rpl.hysteresis` |");
}
