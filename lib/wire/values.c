#include "lib/wire/values.h"

#include "lib/base/parse.h"

#include <float.h>

enum { HAS_VALUE = 1, HAS_PLACE = 2, ROUND = 4 };

#define MILLIMETRE_LIMIT ((uint64_t)1 << 52)

double csv_number(struct bytes line, int column)
{
    char cell[64];
    size_t length = 0;
    bool quoted = false;
    for (size_t i = 0; i < line.size && column >= 0; i++) {
        char letter = (char)line.data[i];
        quoted ^= letter == '"';
        if (letter == ',' && !quoted)
            column--;
        else if (column == 0 && length < sizeof cell - 1)
            cell[length++] = letter;
    }
    while (length > 0 && cell[length - 1] == ' ')
        length--;
    cell[length] = '\0';
    double number;
    return parse_number(cell, &number) ? number : NAN;
}

static double to_the_millimetre(double metres)
{
    return round(1000 * metres) / 1000;
}

struct attributes attributes_of(double value, double x, double y)
{
    bool has_value = fabs(value) <= FLT_MAX;
    bool has_place = !isnan(x) && !isnan(y);
    return (struct attributes){.has_value = has_value,
                               .has_place = has_place,
                               .value = has_value ? (float)value : 0,
                               .x = has_place ? to_the_millimetre(x) : 0,
                               .y = has_place ? to_the_millimetre(y) : 0};
}

struct filter filter_of(const struct value *entry)
{
    const struct value *values = value_find(entry, "values");
    const struct value *region = value_find(entry, "region");
    struct filter filter = {.by_value = values, .by_place = region};
    if (values) {
        filter.least = (float)value_at(values, 0)->number;
        filter.most = (float)value_at(values, 1)->number;
    }
    if (region) {
        bool is_round = value_find(region, "radius");
        filter.region = (struct region){
            .centre = {to_the_millimetre(value_number(region, "x")),
                       to_the_millimetre(value_number(region, "y")), 0},
            .size = to_the_millimetre(value_number(region, is_round ? "radius" : "side")),
            .round = is_round};
    }
    return filter;
}

struct entry filter_record(int64_t request, const struct filter *filter)
{
    struct region region = filter->by_place ? filter->region : (struct region){{NAN, NAN}, NAN};
    return (struct entry){RECORD_FILTER,
                          .filter = {request, region.round, filter->by_value ? filter->least : NAN,
                                     filter->by_value ? filter->most : NAN, region.centre.x,
                                     region.centre.y, region.size}};
}

bool filter_passes(const struct filter *filter, const struct attributes *attributes)
{
    if (filter->by_value && !(attributes->has_value && attributes->value >= filter->least &&
                              attributes->value <= filter->most))
        return false;
    return !filter->by_place ||
           (attributes->has_place &&
            in_region(filter->region, (struct point){attributes->x, attributes->y, 0}));
}

void put_float(struct packet *packet, float number)
{
    uint32_t bits;
    memcpy(&bits, &number, sizeof bits);
    put_u32(packet, bits);
}

float get_float(struct reader *reader)
{
    uint32_t bits = get_u32(reader);
    float number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* The lowest bit is the sign. */
static void put_metres(struct packet *packet, double metres)
{
    put_varint(packet, 2 * (uint64_t)llround(1000 * fabs(metres)) + (metres < 0));
}

static double get_metres(struct reader *reader)
{
    uint64_t word = get_varint(reader, MILLIMETRE_LIMIT);
    return (double)(word >> 1) / (word & 1 ? -1000 : 1000);
}

void put_attributes(struct packet *packet, const struct attributes *attributes)
{
    put_u8(packet, (uint8_t)((attributes->has_value ? HAS_VALUE : 0) |
                             (attributes->has_place ? HAS_PLACE : 0)));
    if (attributes->has_value)
        put_float(packet, attributes->value);
    if (attributes->has_place) {
        put_metres(packet, attributes->x);
        put_metres(packet, attributes->y);
    }
}

struct attributes get_attributes(struct reader *reader)
{
    uint8_t flags = get_u8(reader);
    struct attributes attributes = {.has_value = flags & HAS_VALUE, .has_place = flags & HAS_PLACE};
    if (attributes.has_value)
        attributes.value = get_float(reader);
    if (attributes.has_place) {
        attributes.x = get_metres(reader);
        attributes.y = get_metres(reader);
    }
    return attributes;
}

void put_filter(struct packet *packet, const struct filter *filter)
{
    put_u8(packet,
           (uint8_t)((filter->by_value ? HAS_VALUE : 0) | (filter->by_place ? HAS_PLACE : 0) |
                     (filter->region.round ? ROUND : 0)));
    if (filter->by_value) {
        put_float(packet, filter->least);
        put_float(packet, filter->most);
    }
    if (filter->by_place) {
        put_metres(packet, filter->region.centre.x);
        put_metres(packet, filter->region.centre.y);
        put_metres(packet, filter->region.size);
    }
}

struct filter get_filter(struct reader *reader)
{
    uint8_t flags = get_u8(reader);
    struct filter filter = {.by_value = flags & HAS_VALUE, .by_place = flags & HAS_PLACE};
    if (filter.by_value) {
        filter.least = get_float(reader);
        filter.most = get_float(reader);
    }
    if (filter.by_place) {
        filter.region.round = flags & ROUND;
        filter.region.centre.x = get_metres(reader);
        filter.region.centre.y = get_metres(reader);
        filter.region.size = get_metres(reader);
    }
    return filter;
}
