#include "broker/world/classes.h"

#include "lib/base/random.h"

#include <strings.h>

struct assignment {
    const struct scenario *scenario;
    struct field *field;
    const struct value *class;
    const char *path; /* of the class, for messages */
    size_t members;
};

const char **class_columns(struct pool *pool, const struct value *scenario, size_t *count)
{
    const struct value *classes = value_find(scenario, "classes");
    const char **columns = NULL;
    *count = 0;
    for (size_t i = 0; i < value_count(classes); i++)
        if (value_find(value_at(classes, i), "column"))
            APPEND(pool, columns, *count, value_text(value_at(classes, i), "column"));
    return columns;
}

bool site_is_in_class(const struct site *site, const struct value *name)
{
    return !name || value_is(site->class, "name", name->text);
}

static bool admit(struct assignment *self, struct site *site, struct origin origin,
                  struct error *error)
{
    if (site->class && site->class != self->class)
        return refuse_at(error, origin, "%s: node %lld is in the class %s already", self->path,
                         (long long)site->id, value_text(site->class, "name"));
    site->class = self->class;
    site->starts_at = MAX(site->starts_at, value_time_or(self->class, "start", 0));
    self->members++;
    return true;
}

static bool admit_listed(struct assignment *self, struct error *error)
{
    const struct value *names = value_find(self->class, "nodes");
    for (size_t i = 0; i < names->count; i++) {
        const struct value *name = value_at(names, i);
        const struct site *site = field_find(self->field, name);
        if (!site)
            return field_refuse_name(
                self->scenario, self->field, name,
                pool_printf(self->scenario->sources->pool, "%s.nodes[%zu]", self->path, i), error);
        if (!admit(self, &self->field->sites[site_index(self->field, site)], name->origin, error))
            return false;
    }
    return true;
}

static bool cell_selects(const struct value *class, const char *cell)
{
    const struct value *values = value_find(class, "values");
    for (size_t i = 0; i < value_count(values); i++)
        if (strcasecmp(cell, value_at(values, i)->text) == 0)
            return true;
    return !values && strcasecmp(cell, value_text(class, "name")) == 0;
}

/* `extra` is the column's place in class_columns. */
static bool admit_by_column(struct assignment *self, size_t extra, struct error *error)
{
    const struct value *column = value_find(self->class, "column");
    const char *example = NULL;
    for (size_t i = 0; i < self->field->count; i++) {
        struct site *site = &self->field->sites[i];
        const char *cell = site->extras ? site->extras[extra] : NULL;
        example = example && *example ? example : cell ? cell : example;
        if (cell && cell_selects(self->class, cell) && !admit(self, site, column->origin, error))
            return false;
    }
    const char *file = value_text(self->scenario->settings, "field.path");
    if (!example)
        return refuse_at(error, column->origin,
                         "%s.column: %s has no column or property called %s; for a table without a "
                         "header, name its columns in field.columns",
                         self->path, file, column->text);
    return self->members > 0 ||
           refuse_at(error, column->origin,
                     "%s: no node of %s is in the class. Its column %s holds values such as "
                     "\"%.80s\"; list the class's own in `values`",
                     self->path, file, column->text, example);
}

static bool admit_at_random(struct assignment *self, size_t number, struct error *error)
{
    struct field *field = self->field;
    const struct value *count = value_find(self->class, "count");
    const struct value *setting = count ? count : value_find(self->class, "share");
    double exact = count ? (double)count->whole : setting->number * (double)field->count;
    uint32_t *spare = NEW_ARRAY(self->scenario->sources->pool, uint32_t, field->count);
    size_t left = 0;
    for (uint32_t i = 0; i < field->count; i++)
        if (!field->sites[i].class)
            spare[left++] = i;

    /* Shares that add up to 1 may each have been rounded up. */
    size_t wanted = (size_t)round(exact);
    if (wanted > left + (count ? 0 : (number + 1) / 2))
        return refuse_at(error, setting->origin, "%s wants %zu nodes, but only %zu have no class",
                         self->path, wanted, left);
    wanted = MIN(wanted, left);
    uint64_t seed = (uint64_t)value_whole(self->scenario->settings, "seed");
    struct random random = random_stream(seed, number, "class");
    random_pick(&random, spare, left, wanted);
    for (size_t i = 0; i < wanted; i++)
        admit(self, &field->sites[spare[i]], setting->origin, error);
    if (wanted == 0 && exact > 0)
        append_warning(self->scenario->sources->pool, self->scenario->warnings,
                       "%s:%d: %s has no node, since its share of %zu is too small",
                       setting->origin.file, setting->origin.line, self->path, field->count);
    pool_free(spare);
    return true;
}

bool classes_assign(struct pool *pool, const struct scenario *scenario, struct field *field,
                    struct error *error)
{
    const struct value *classes = value_find(scenario->settings, "classes");
    size_t count = value_count(classes);
    struct assignment *all = NEW_ARRAY(pool, struct assignment, count);
    size_t columns = 0;
    for (size_t i = 0; i < count; i++) {
        const struct value *class = value_at(classes, i);
        all[i] = (struct assignment){scenario, field, class, pool_printf(pool, "classes[%zu]", i)};
        const struct value *listed = value_find(class, "nodes");
        if (listed && listed->count == 0)
            append_warning(pool, scenario->warnings,
                           "%s:%d: %s has no node, since its list is empty", listed->origin.file,
                           listed->origin.line, all[i].path);
        if ((listed && !admit_listed(&all[i], error)) ||
            (value_find(class, "column") && !admit_by_column(&all[i], columns++, error)))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        if ((value_find(all[i].class, "share") || value_find(all[i].class, "count")) &&
            !admit_at_random(&all[i], i, error))
            return false;
    return true;
}
