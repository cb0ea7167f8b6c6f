#include "lib/settings/rules.h"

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
