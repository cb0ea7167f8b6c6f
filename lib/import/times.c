#include "lib/import/times.h"

#include "lib/base/hash.h"
#include "lib/base/parse.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    double microseconds;
    const char *singular;      /* which, like the name, may mean something else in a heading */
    const char *word, *others; /* that cannot */
} units[] = {{"s", 1e6},
             {"ms", 1e3, "millisecond", "ms", "msec|msecs|millis|milliseconds"},
             {"us", 1, "microsecond", "us", "µs|μs|usec|usecs|micros|microseconds"},
             {"ns", 1e-3, "nanosecond", "ns", "nsec|nanos|nanoseconds"},
             {"min", 60e6, "minute", "minutes", "mins"},
             {"h", 3600e6, "hour", "hours", "hrs"},
             {"d", 86400e6, "day", "days"}};

enum { UNITS_SINCE_1970 = 4 }; /* the first ones, in which clocks count */

/* Whether a word begins here, as in "time_ms" and "timeMs" but not in "mS". */
static bool begins_word(const char *heading, const char *at)
{
    return at == heading || strchr("([_ /-.", at[-1]) ||
           (at - heading >= 2 && isupper((unsigned char)*at) && islower((unsigned char)at[-1]) &&
            isalpha((unsigned char)at[-2]));
}

/* The unit that ends a heading such as "time (ms)" or "elapsedMinutes", or 0. "time_min" and
 * "second of day" have none, since such words count only alone, in brackets or after a slash. */
static double unit_in_heading(const char *heading)
{
    char *word = strchr(heading, '\0');
    while (!begins_word(heading, word))
        word--;
    bool stands_apart = word == heading || strpbrk(word, ")]") || word[-1] == '/';
    struct row row = {.cells = &word, .count = 1};
    for (size_t i = 1; i < COUNT_OF(units); i++) {
        struct table_column anywhere = {units[i].word, units[i].others};
        struct table_column apart = {units[i].name, units[i].singular};
        if (header_place(&row, &anywhere) == 0 || (stands_apart && header_place(&row, &apart) == 0))
            return units[i].microseconds;
    }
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

static bool has_date_column(const struct time_reader *reader)
{
    return reader->date && reader->date->index >= 0 && reader->date->index != reader->time->index;
}

/* Notes whether a column of dates that is not used has more than one. */
static void note_unused_date(struct time_reader *reader)
{
    uint64_t date = hash_text(table_cell(reader->table, reader->date), 0);
    reader->unused_dates_differ |= reader->last_unused_date && date != reader->last_unused_date;
    reader->last_unused_date = date;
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
    if (has_date_column(reader))
        note_unused_date(reader);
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
    if (time_of_day_parse(text, &clock) ||
        (has_date_column(reader) && dotted_time_of_day_parse(text, &clock)))
        return read_two_columns(reader, clock, time, error);
    if (reader->date && !reader->date->optional)
        return refuse_at(error, table_origin(reader->table),
                         "%s is \"%.80s\"; beside a date, expected a time of day such as 23:59:59",
                         reader->time->name, text);
    if (cell_number(text, &number))
        return read_count(reader, time, error);
    return read_date(reader, reader->time, time, error);
}

/* Such as 20240131, or 2024013123 with the hour. */
static bool is_date_without_marks(time_us time)
{
    int64_t number = time / SECOND;
    if (number > 99999999 && number % 100 < 24)
        number /= 100;
    int64_t month = number / 100 % 100;
    int64_t day = number % 100;
    return time % SECOND == 0 && number >= 19700101 && number <= 20991231 && month >= 1 &&
           month <= 12 && day >= 1 && day <= 31;
}

/* What numbers that were taken for seconds may be instead, or NULL. */
static const char *other_meaning(const struct time_reader *reader, time_us earliest, time_us latest)
{
    /* Spreadsheets store a date as days since 1900, and the years 1982 to 2064 fall in this range.
     */
    if (earliest >= 30000 * SECOND && earliest < 60000 * SECOND)
        return "a spreadsheet's count of days, set readings.time_unit to d";
    if (reader->unused_dates_differ && latest < 240000 * SECOND) /* as 235959 is */
        return "the time of day on the row's date, write it as 23:59:59";
    if (is_date_without_marks(earliest) && is_date_without_marks(latest))
        return "a date, write it as 2020-01-31 23:59";
    return NULL;
}

void time_reader_warn(const struct time_reader *reader, time_us earliest, int earliest_line,
                      time_us latest)
{
    const time_us year = 365 * 86400 * SECOND;
    const struct import *import = reader->table->import;
    const char *path = import->source->path;
    const char *name = table_heading(reader->table, reader->time->index);
    const char *other = reader->unit_line ? other_meaning(reader, earliest, latest) : NULL;
    if (other)
        append_warning(import->pool, import->warnings, "%s: %s is read as seconds; if it is %s",
                       path, name, other);
    if (latest - earliest > 10 * year)
        append_warning(
            import->pool, import->warnings,
            "%s:%d: this row is time 0, and the last comes %lld years later; is its %s wrong?",
            path, earliest_line, (long long)((latest - earliest) / year), name);
    if (reader->date->index == reader->time->index &&
        header_place(&reader->table->header, &(struct table_column){"time"}) >= 0)
        append_warning(import->pool, import->warnings,
                       "%s: the column called time is not used; if it holds the time of day, name "
                       "it in readings.time",
                       path);
}
