/* Reads a table's column of times: dates, a date and a time of day in two columns, or numbers.
 *
 * A file keeps to one order of day and month, and to one unit. What the settings leave open is
 * worked out from the file, and refused if the file does not show it.
 */
#pragma once

#include "lib/import/dates.h"
#include "lib/import/table.h"

struct time_reader {
    struct table_reader *table;
    const struct table_column *time;
    const struct table_column *date; /* optional: the date of a `time` that is a time of day */
    bool has_settings;               /* the section has the keys `date_order` and `time_unit` */

    bool order_is_known;
    enum date_order order;
    int order_line;            /* that showed the order; 0 if a setting gave it */
    double unit_us;            /* of a number; 0 until it is known */
    int unit_line;             /* that showed the unit; 0 if a setting or the heading gave it */
    bool used_dates;           /* whether the column `date` was needed */
    uint64_t last_unused_date; /* a hash of that column's cell, beside a `time` that is a number */
    bool unused_dates_differ;
};

/* Call it once the table's columns have been found. */
void time_reader_start(struct time_reader *reader);

/* The time of the table's current row: since 1970, or since whenever its numbers count from. */
bool time_reader_read(struct time_reader *reader, time_us *time, struct error *error);

/* Once all rows of readings have been read, warns if their times look misunderstood. */
void time_reader_warn(const struct time_reader *reader, time_us earliest, int earliest_line,
                      time_us latest);
