#include "lib/import/times.h"

#include "lib/base/parse.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    double microseconds;
} units[] = {{"s", 1e6},    {"ms", 1e3},   {"us", 1},     {"ns", 1e-3},
             {"min", 60e6}, {"h", 3600e6}, {"d", 86400e6}};

enum { UNITS_SINCE_1970 = 4 }; /* the first ones, in which clocks count */

/* The unit that ends a heading such as "time (ms)" or "uptime_us", or 0. Minutes, hours and days
 * count only in brackets, since "time_min" may be a minimum. */
static double unit_in_heading(const char *heading)
{
    size_t end = strlen(heading);
    bool bracketed = end > 0 && strchr(")]", heading[end - 1]);
    end -= bracketed;
    size_t start = end;
    while (start > 0 && !strchr("([_ ", heading[start - 1]))
        start--;
    for (size_t i = 1; i < (bracketed ? COUNT_OF(units) : UNITS_SINCE_1970); i++)
        if (end - start == strlen(units[i].name) &&
            strncasecmp(heading + start, units[i].name, end - start) == 0)
            return units[i].microseconds;
    return 0;
}

void time_reader_start(struct time_reader *reader)
{
    const struct import *import = reader->table->import;
    reader->unit_us = unit_in_heading(table_heading(reader->table, reader->time->index));
    if (!reader->has_settings)
        return;
    reader->order_is_known = import_setting(import, "date_order");
    reader->order =
        value_is(import->settings, "date_order", "month-first") ? MONTH_FIRST : DAY_FIRST;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (value_is(import->settings, "time_unit", units[i].name))
            reader->unit_us = units[i].microseconds;
}

/* A number that is too large for seconds counts from 1970, in the unit that puts it between 1990
 * and 2100. A date without marks, such as 202401311200, is outside those years in every unit. */
static double unit_by_size(double number)
{
    const double from_s = 631152000;
    const double to_s = 4102444800;
    for (size_t i = 1; i < UNITS_SINCE_1970; i++) {
        double seconds = number * units[i].microseconds / 1e6;
        if (seconds >= from_s && seconds < to_s)
            return units[i].microseconds;
    }
    return 1e6;
}

static bool read_count(struct time_reader *reader, time_us *time, struct error *error)
{
    enum { FEWEST_DIGITS = 11 }; /* that give the second of a time since 1970 */
    struct table_reader *table = reader->table;
    const char *name = reader->time->name;
    const char *text = table_cell(table, reader->time);
    double number;
    if (!table_number(table, reader->time, &number, error))
        return false;
    if (reader->unit_us == 0) {
        reader->unit_us = unit_by_size(number);
        reader->unit_line = table->row.line;
    }
    if (reader->unit_line && unit_by_size(number) != reader->unit_us)
        return refuse_at(error, table_origin(table),
                         "%s is \"%.80s\", which is not in the unit of line %d", name, text,
                         reader->unit_line);
    if (unit_by_size(number) != 1e6 && strpbrk(text, "eE") && strcspn(text, "eE") < FEWEST_DIGITS)
        return refuse_at(error, table_origin(table),
                         "%s is \"%.80s\", which a spreadsheet has rounded; save all its digits",
                         name, text);
    if (fabs(number * reader->unit_us) > 2 * (double)TIME_LIMIT ||
        (reader->unit_us == 1e6 && fabs(number) > to_seconds(TIME_LIMIT)))
        return refuse_at(error, table_origin(table),
                         "%s is \"%.80s\", beyond the limit of %.0f s%s", name, text,
                         to_seconds(TIME_LIMIT),
                         reader->has_settings ? "; give its unit as readings.time_unit" : "");
    *time = llround(number * reader->unit_us);
    return true;
}

/* If only one order makes a day of this date, that is the file's order. */
static void learn_order(struct time_reader *reader, const struct date *date, int line)
{
    bool day_first = date->since_1970[DAY_FIRST] != TIME_NEVER;
    bool month_first = date->since_1970[MONTH_FIRST] != TIME_NEVER;
    if (reader->order_is_known || (day_first && month_first && !date->dotted))
        return;
    reader->order_is_known = true;
    reader->order = day_first ? DAY_FIRST : MONTH_FIRST;
    reader->order_line = line;
}

struct order_search {
    struct time_reader *reader;
    const struct table_column *column;
};

static bool look_for_order(void *context, const struct row *row)
{
    struct order_search *search = context;
    struct date date;
    if (date_parse(row_cell(row, search->column->index), &date))
        learn_order(search->reader, &date, row->line);
    return !search->reader->order_is_known;
}

static bool read_date(struct time_reader *reader, const struct table_column *column, time_us *time,
                      struct error *error)
{
    static const char *const orders[] = {"day", "month"};
    struct table_reader *table = reader->table;
    const char *text = table_cell(table, column);
    struct date date;
    if (!date_parse(text, &date))
        return refuse_at(error, table_origin(table),
                         "%s is \"%.80s\"; expected %sa date such as 2020-01-31 23:59:59",
                         column->name, text, column == reader->time ? "seconds, or " : "");
    learn_order(reader, &date, table->row.line);
    if (!reader->order_is_known && date.since_1970[DAY_FIRST] != date.since_1970[MONTH_FIRST]) {
        table_look_ahead(table, look_for_order, &(struct order_search){reader, column});
        if (!reader->order_is_known)
            return refuse_at(error, table_origin(table),
                             "%s is \"%.80s\", in which day and month are ambiguous, and no row "
                             "shows their order; %s",
                             column->name, text,
                             reader->has_settings
                                 ? "set readings.date_order to day-first or month-first"
                                 : "write dates as 2020-01-31");
    }
    *time = date.since_1970[reader->order];
    if (*time != TIME_NEVER)
        return true;
    return refuse_at(
        error, table_origin(table), "%s is \"%.80s\", but %s puts the %s first", column->name, text,
        reader->order_line ? pool_printf(table->row_pool, "line %d", reader->order_line)
                           : "readings.date_order",
        orders[reader->order]);
}

static bool read_two_columns(struct time_reader *reader, time_us clock, time_us *time,
                             struct error *error)
{
    struct table_reader *table = reader->table;
    if (!reader->date || reader->date->index < 0)
        return refuse_at(error, table_origin(table), "%s is \"%.80s\", a time without a date%s",
                         reader->time->name, table_cell(table, reader->time),
                         reader->has_settings ? "; name the column of dates in readings.date" : "");
    enum { SPREADSHEET_1970 = 25569, SPREADSHEET_2100 = 73051 }; /* as they count days */
    int64_t day;
    if (parse_whole(table_cell(table, reader->date), &day) && day >= SPREADSHEET_1970 &&
        day < SPREADSHEET_2100)
        *time = (day - SPREADSHEET_1970) * 86400 * SECOND;
    else if (!read_date(reader, reader->date, time, error))
        return false;
    if (*time % (86400 * SECOND) != 0)
        return refuse_at(error, table_origin(table), "both %s and %s give a time of day",
                         reader->date->name, reader->time->name);
    *time += clock;
    reader->used_dates = true;
    return true;
}

bool time_reader_read(struct time_reader *reader, time_us *time, struct error *error)
{
    const char *text = table_cell(reader->table, reader->time);
    double number;
    time_us clock;
    if (time_of_day_parse(text, &clock))
        return read_two_columns(reader, clock, time, error);
    if (reader->date && !reader->date->optional)
        return refuse_at(error, table_origin(reader->table),
                         "%s is \"%.80s\"; beside a date, expected a time of day such as 23:59:59",
                         reader->time->name, text);
    if (cell_number(text, &number))
        return read_count(reader, time, error);
    return read_date(reader, reader->time, time, error);
}
