#include "lib/scenario/reference.h"

#include "lib/scenario/schema.h"
#include "lib/settings/scalar.h"

#define TABLE_HEAD "| key | value | default | meaning |\n|---|---|---|---|\n"

struct reference_page {
    struct buffer *out;
    const struct choice *schemes;
};

static const char *describe_value(const struct reference_page *page, const struct key *key)
{
    static const char *const shapes[] = {
        [SHAPE_ONE] = "", [SHAPE_LIST] = ", or a list of them", [SHAPE_RANGE] = ", or [low, high]"};
    return pool_printf(page->out->pool, "%s%s", describe_key(page->out->pool, key, page->schemes),
                       shapes[key->shape]);
}

/* Whether any choice in this list brings keys of its own. */
static bool brings_keys(const struct choice *choice)
{
    for (; choice && choice->name; choice++)
        if (choice->keys)
            return true;
    return false;
}

/* The help of a key's choices goes in its row, unless they get headings of their own. */
static void write_row(const struct reference_page *page, const struct key *key, const char *prefix)
{
    const char *fallback = key->required ? "required" : "";
    if (key->fallback && key->type != KEY_SECTION)
        fallback = pool_printf(page->out->pool, "`%s`", key->fallback);
    buffer_printf(page->out, "| `%s%s` | %s | %s | %s", prefix, key->name,
                  describe_value(page, key), fallback, key->help);

    const struct choice *choice = key_choices(key, page->schemes);
    if (!brings_keys(choice))
        for (; choice && choice->name && choice->help; choice++)
            buffer_printf(page->out, " `%s`: %s", choice->name, choice->help);
    buffer_printf(page->out, " |\n");
}

static const char *prefix_inside(const struct reference_page *page, const char *prefix,
                                 const struct key *section)
{
    return pool_printf(page->out->pool, "%s%s.", prefix, section->name);
}

static void write_rows(const struct reference_page *page, const struct key *keys,
                       const char *prefix)
{
    EACH_KEY (key, keys) {
        write_row(page, key, prefix);
        if (key->type == KEY_SECTION)
            write_rows(page, key->keys, prefix_inside(page, prefix, key));
    }
}

static void write_choices(const struct reference_page *page, const struct key *keys,
                          const char *prefix, int level);

/* Writes a table of the keys, and then the parts for their choices under headings of this level.
 * `prefix` is the path to the keys from their top-level section, such as "rpl.". */
static void write_section(const struct reference_page *page, const struct key *keys,
                          const char *prefix, int level)
{
    if (keys)
        buffer_printf(page->out, "\n" TABLE_HEAD);
    write_rows(page, keys, prefix);
    write_choices(page, keys, prefix, level);
}

/* Finds the keys, at any depth, whose choices bring more keys. Each of their choices gets a heading
 * such as `rpl.objective: etx`, its help, and the keys that it brings. */
static void write_choices(const struct reference_page *page, const struct key *keys,
                          const char *prefix, int level)
{
    EACH_KEY (key, keys) {
        if (key->type == KEY_SECTION)
            write_choices(page, key->keys, prefix_inside(page, prefix, key), level);
        const struct choice *choice = key_choices(key, page->schemes);
        if (!brings_keys(choice))
            continue;
        for (; choice->name; choice++) {
            buffer_printf(page->out, "\n%.*s `%s%s: %s`\n\n%s\n", level, "######", prefix,
                          key->name, choice->name, choice->help);
            write_section(page, choice->keys, prefix, level + 1);
        }
    }
}

void reference_write(struct buffer *out, const struct choice *schemes)
{
    struct reference_page page = {out, schemes};
    buffer_printf(out,
                  "# Scenario keys\n\n`motebed keys` prints this page. [Scenarios](scenarios.md) "
                  "explains the format. Lengths are metres.\n\n" TABLE_HEAD);
    EACH_KEY (key, scenario_keys)
        if (key->type != KEY_SECTION)
            write_row(&page, key, "");

    EACH_KEY (key, scenario_keys) {
        if (key->type != KEY_SECTION)
            continue;
        buffer_printf(out, "\n## `%s%s`\n\n%s\n", key->name, key->shape == SHAPE_LIST ? "[]" : "",
                      key->help);
        write_section(&page, key->keys, "", 3);
    }
}
