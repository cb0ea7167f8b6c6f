/* The value and the place of a reading, and the filter with which a query selects by them. Nodes
 * and the analysis both use this code, and so agree about a reading that lies on an edge.
 *
 * On the air a value is a 32-bit float, and a coordinate is a whole number of millimetres.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/base/value.h"
#include "lib/wire/packet.h"
#include "lib/wire/turn.h"

/* A reading of a phenomenon begins with its value. */
#define SENSED_VALUE_BYTES 4

/* Whether the readings of this entry of `apps` have values. */
static inline bool app_has_values(const struct value *app)
{
    return value_find(app, "senses") || value_find(app, "readings.value");
}

/* The number in this cell, from 0, of a line of CSV; or NaN. */
double csv_number(struct bytes line, int column);

/* What a filter looks at. */
struct attributes {
    bool has_value, has_place;
    float value;
    double x, y;
};

/* Any argument may be NaN, for an attribute that is absent. */
struct attributes attributes_of(double value, double x, double y);

/* One that is {0} lets every reading pass. */
struct filter {
    bool by_value, by_place;
    float least, most;
    struct region region;
};

/* The filter of an entry of `collect`. */
struct filter filter_of(const struct value *entry);

static inline bool filter_is_open(const struct filter *filter)
{
    return !filter->by_value && !filter->by_place;
}

/* The RECORD_FILTER that says so of a request. */
struct entry filter_record(int64_t request, const struct filter *filter);

bool filter_passes(const struct filter *filter, const struct attributes *attributes);

void put_float(struct packet *packet, float number);
float get_float(struct reader *reader);
void put_attributes(struct packet *packet, const struct attributes *attributes);
struct attributes get_attributes(struct reader *reader);
void put_filter(struct packet *packet, const struct filter *filter);
struct filter get_filter(struct reader *reader);
