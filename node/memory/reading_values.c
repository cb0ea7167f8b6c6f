#include "node/memory/reading_values.h"

#include <stdio.h>

double reading_value(const struct node *node, const struct item *item)
{
    if (item->fragment != WHOLE_COPY || !is_app(node, item->app))
        return NAN;
    const struct value *app = value_at(value_find(node->settings, "apps"), item->app);
    if (value_find(app, "senses"))
        return item->data.size >= SENSED_VALUE_BYTES ? get_float(&(struct reader){item->data})
                                                     : NAN;
    if (!app_has_values(app))
        return NAN;
    char name[32];
    snprintf(name, sizeof name, VALUE_COLUMN_NAME, item->app);
    return csv_number(item->data, (int)value_whole(node->briefing->given, name));
}

struct filter filters_in_use(const struct node *node)
{
    struct filter in_use = {0};
    const struct value *entries = value_find(node->settings, "collect");
    for (size_t i = 0; i < value_count(entries); i++) {
        if (!value_is(value_at(entries, i), "kind", "query"))
            continue;
        struct filter filter = filter_of(value_at(entries, i));
        in_use.by_value |= filter.by_value;
        in_use.by_place |= filter.by_place;
    }
    return in_use;
}

struct attributes reading_attributes(const struct node *node, const struct filter *in_use,
                                     const struct item *item, struct point place)
{
    return attributes_of(in_use->by_value ? reading_value(node, item) : NAN,
                         in_use->by_place ? place.x : NAN, place.y);
}
