/* strptime would need a pattern for each combination of the forms, and accepts 31 February. */
#include "lib/import/dates.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <time.h>

/* Each `take` function moves `*text` past what it finds. If it finds nothing, it moves nothing. */

static bool take_mark(const char **text, const char *marks)
{
    bool found = **text && strchr(marks, **text);
    *text += found;
    return found;
}

static bool take_word(const char **text, const char *word)
{
    bool found = strncasecmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

static bool take_digits(const char **text, size_t fewest, size_t most, int *number)
{
    size_t count = 0;
    for (*number = 0; count < most && isdigit((unsigned char)(*text)[count]); count++)
        *number = 10 * *number + (*text)[count] - '0';
    *text += count >= fewest ? count : 0;
    return count >= fewest;
}

/* Takes one of the names, whole or cut to three letters or more. Returns its place from 1, or 0. */
static int take_name(const char **text, const char *const names[], size_t count)
{
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length]))
        length++;
    for (size_t i = 0; length >= 3 && i < count; i++) {
        if (strncasecmp(*text, names[i], length) == 0) {
            *text += length;
            return (int)i + 1;
        }
    }
    return 0;
}

static int take_month(const char **text)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    return take_name(text, months, COUNT_OF(months));
}

static void skip_weekday(const char **text)
{
    static const char *const days[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};
    if (take_name(text, days, COUNT_OF(days)))
        *text += strspn(*text, ", ");
}

/* Two digits stand for 1969 to 2068, as in POSIX. */
static bool take_year(const char **text, int *year)
{
    if (take_digits(text, 4, 4, year))
        return true;
    if (!take_digits(text, 2, 2, year))
        return false;
    *year += *year < 69 ? 2000 : 1900;
    return true;
}

static void skip_spaces(const char **text)
{
    /* Newer systems put a narrow no-break space before AM and PM. */
    while (take_mark(text, " ") || take_word(text, "\xc2\xa0") || take_word(text, "\xe2\x80\xaf"))
        continue;
}

/* Reads the rest of the text, which is empty or a zone: Z, UTC, +02, +0200, GMT+02:00. */
static bool read_zone(const char *text, time_us *offset)
{
    skip_spaces(&text);
    if (!take_word(&text, "UTC") && !take_word(&text, "GMT"))
        take_word(&text, "Z");
    int sign = *text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (take_mark(&text, "+-")) {
        if (!take_digits(&text, 2, 2, &hours))
            return false;
        take_mark(&text, ":");
        take_digits(&text, 2, 2, &minutes);
        take_word(&text, " UTC");
    }
    *offset = (time_us)sign * (hours * 60 + minutes) * 60 * SECOND;
    return !*text && hours <= 24 && minutes < 60;
}

/* The digits after a decimal mark, rounded to microseconds. */
static time_us take_fraction(const char **text)
{
    time_us tenths_of_us = 0;
    for (time_us worth = SECOND; isdigit((unsigned char)**text); (*text)++, worth /= 10)
        tenths_of_us += (**text - '0') * worth;
    return (tenths_of_us + 5) / 10;
}

/* `marks` are those that may stand between the hours, the minutes and the seconds. */
static bool read_clock(const char *text, const char *marks, time_us *since_midnight)
{
    int hour;
    int minute;
    int second = 0;
    time_us fraction = 0;
    if (!take_digits(&text, 1, 2, &hour) || !take_mark(&text, marks) ||
        !take_digits(&text, 1, 2, &minute))
        return false;
    if (take_mark(&text, marks)) {
        if (!take_digits(&text, 1, 2, &second))
            return false;
        fraction = take_mark(&text, ".,") ? take_fraction(&text) : 0;
    }
    skip_spaces(&text);
    bool afternoon = take_word(&text, "PM") || take_word(&text, "p.m.");
    if (afternoon || take_word(&text, "AM") || take_word(&text, "a.m.")) {
        if (hour > 12)
            return false;
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    time_us offset;
    if (hour > 23 || minute > 59 || second > 60 || !read_zone(text, &offset))
        return false;
    *since_midnight = ((hour * 60 + minute) * 60 + second) * SECOND + fraction - offset;
    return true;
}

bool time_of_day_parse(const char *text, time_us *since_midnight)
{
    return read_clock(text, ":", since_midnight);
}

bool dotted_time_of_day_parse(const char *text, time_us *since_midnight)
{
    return strchr(text, '.') != strrchr(text, '.') && read_clock(text, ".", since_midnight);
}

static time_us midnight_of(int year, int month, int day)
{
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    time_us midnight = timegm(&date) * SECOND;
    return date.tm_mon == month - 1 && date.tm_mday == day ? midnight : TIME_NEVER;
}

static bool set_day(struct date *date, int year, int month, int day)
{
    date->since_1970[DAY_FIRST] = date->since_1970[MONTH_FIRST] = midnight_of(year, month, day);
    return true;
}

/* Reads what follows the first number of 31 Jan 2024, 31-Jan-24 or 31/01/2024. */
static bool read_after_first(const char **text, int first, struct date *date)
{
    const char mark[] = {**text, '\0'};
    int year;
    int second;
    *text += strspn(*text, " ./-");
    int month = take_month(text);
    if (month) {
        *text += strspn(*text, " .,/-");
        return take_year(text, &year) && set_day(date, year, month, first);
    }
    if (*mark == ' ' || !take_digits(text, 1, 2, &second) || !take_mark(text, mark))
        return false;
    /* In 24-06-01 the year is as likely to be first as last. */
    if (!(*mark == '-' ? take_digits(text, 4, 4, &year) : take_year(text, &year)))
        return false;
    *date = (struct date){{midnight_of(year, second, first), midnight_of(year, first, second)},
                          .dotted = *mark == '.'};
    return true;
}

/* Reads the date, without its time of day. */
static bool read_day(const char **text, struct date *date)
{
    int year;
    int day;
    int month = take_month(text);
    if (month) {
        *text += strspn(*text, " ./-");
        if (!take_digits(text, 1, 2, &day) || !take_mark(text, " ,/-"))
            return false;
        skip_spaces(text);
        return take_year(text, &year) && set_day(date, year, month, day);
    }
    if (!take_digits(text, 4, 4, &year))
        return take_digits(text, 1, 2, &day) && read_after_first(text, day, date);
    if (!take_mark(text, "-/."))
        return false;
    month = take_month(text);
    return (month || take_digits(text, 1, 2, &month)) && take_mark(text, "-/.") &&
           take_digits(text, 1, 2, &day) && set_day(date, year, month, day);
}

bool date_parse(const char *text, struct date *date)
{
    *date = (struct date){0};
    skip_weekday(&text);
    if (!read_day(&text, date))
        return false;

    time_us clock;
    if (read_zone(text, &clock)) {
        clock = -clock;
    } else {
        if (!take_mark(&text, "Tt_ ,"))
            return false;
        skip_spaces(&text);
        if (!read_clock(text, ":.", &clock))
            return false;
    }
    for (int order = 0; order < DATE_ORDERS; order++)
        date->since_1970[order] += date->since_1970[order] == TIME_NEVER ? 0 : clock;
    return MIN(date->since_1970[DAY_FIRST], date->since_1970[MONTH_FIRST]) != TIME_NEVER;
}
