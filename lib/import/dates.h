/* Parses dates and times of day as loggers and spreadsheets write them. Times are in UTC, unless
 * they give an offset. */
#pragma once

#include "lib/base/units.h"

enum date_order { DAY_FIRST, MONTH_FIRST, DATE_ORDERS };

struct date {
    /* The time since 1970 in each order, or TIME_NEVER where that gives no day of the calendar.
     * The two are equal unless the text leaves the order open, as 01/06/2024 does. */
    time_us since_1970[DATE_ORDERS];
    bool dotted; /* as in 01.06.2024, where custom puts the day first */
};

/* Reads 2024-01-31, 31/01/2024, 1/31/24, 31.01.2024, 31 Jan 2024, Jan 31, 2024 and the like. A
 * weekday may come before it, and a time of day after it. */
bool date_parse(const char *text, struct date *date);

/* Reads 23:59, 23:59:59.5, 11:59:59 PM or 23:59:59+02:00. */
bool time_of_day_parse(const char *text, time_us *since_midnight);

/* Reads 23.59.59, which could also be a date. */
bool dotted_time_of_day_parse(const char *text, time_us *since_midnight);
