#include "lib/settings/rules.h"

#include "lib/base/parse.h"
#include "lib/settings/override.h"

#include <stdio.h>
#include <string.h>

bool rule_one_of(struct value *section, const char *path, const char *const names[], bool needed,
                 struct error *error)
{
    char listed[128] = "";
    bool overridden = false;
    for (size_t i = 0; names[i]; i++) {
        const struct value *value = value_find(section, names[i]);
        overridden |= value && is_override(value);
        size_t used = strlen(listed);
        snprintf(listed + used, sizeof listed - used, "%s%s",
                 i == 0         ? ""
                 : names[i + 1] ? ", "
                                : " or ",
                 names[i]);
    }

    const char *found = NULL;
    for (size_t i = 0; names[i]; i++) {
        const struct value *value = value_find(section, names[i]);
        if (value && overridden && !is_override(value))
            value_remove(section, names[i]);
        else if (value && found)
            return refuse_at(error, value->origin, "%s has both %s and %s; give only one of %s",
                             path, found, names[i], listed);
        else if (value)
            found = names[i];
    }
    if (!found && needed)
        return refuse_at(error, section->origin, "%s needs one of %s", path, listed);
    return true;
}

bool rule_goes_with(const struct value *section, const char *path, const char *name,
                    const char *with, struct error *error)
{
    const struct value *value = value_find(section, name);
    return !value || value_find(section, with) ||
           refuse_at(error, value->origin, "%s.%s goes with %s", path, name, with);
}

bool rule_comes_after(const struct value *section, const char *path, const char *later,
                      const char *earlier, struct error *error)
{
    return value_time_or(section, later, TIME_NEVER) > value_time_or(section, earlier, 0) ||
           refuse_at(error, value_find(section, later)->origin, "%s.%s must come after %s", path,
                     later, earlier);
}

bool rule_names_differ(const struct value *list, const char *list_path, struct error *error)
{
    for (size_t i = 0; i < value_count(list); i++) {
        const struct value *name = value_find(value_at(list, i), "name");
        size_t first = value_index_named(list, name->text);
        if (first < i)
            return refuse_at(error, name->origin, "%s[%zu].name: %s[%zu] is called \"%s\" too",
                             list_path, i, list_path, first, name->text);
    }
    return true;
}

bool rule_names_entry(const struct value *name, const char *path, const struct value *list,
                      const char *list_path, const char *noun, struct error *error)
{
    if (!name || value_index_named(list, name->text) < value_count(list))
        return true;
    struct suggestion suggestion = {.word = name->text};
    for (size_t i = 0; i < value_count(list); i++)
        suggestion_offer(&suggestion, value_text(value_at(list, i), "name"));
    if (suggestion.nearest)
        return refuse_at(error, name->origin, "%s: there is no %s %s; did you mean %s?", path, noun,
                         name->text, suggestion.nearest);
    return refuse_at(error, name->origin, "%s: `%s` has no %s %s", path, list_path, noun,
                     name->text);
}

void set_default(struct pool *pool, struct value *section, const char *name, struct value *value)
{
    if (value_find(section, name))
        return;
    value->origin = section->origin;
    value->is_default = true;
    value_set(pool, section, name, value);
}

bool is_written(const struct value *section, const char *name)
{
    const struct value *value = value_find(section, name);
    return value && value->origin.file && !value->is_default;
}

void set_unless_written(struct pool *pool, struct value *section, const char *name,
                        struct value *value)
{
    if (!is_written(section, name))
        value_set(pool, section, name, value);
}
