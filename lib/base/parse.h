/* Strict readers for numbers and times, and a guess at what a misspelt word meant.
 *
 * Each reader takes the whole text or nothing. NaN, infinities and hexadecimal are not numbers.
 */
#pragma once

#include "lib/base/units.h"

/* A hundred years: far from overflow, whatever is added to it. */
#define TIME_LIMIT ((time_us)36500 * 86400 * SECOND)

bool parse_number(const char *text, double *number);

/* Also takes 1e6 and 20.0. */
bool parse_whole(const char *text, int64_t *whole);

/* A number with `us`, `ms`, `s`, `min`, `h` or `d`; a bare one is seconds. */
bool parse_time(const char *text, time_us *time);

/* Keeps the candidate nearest to `word`, if any is near. Start one as `{.word = word}`. */
struct suggestion {
    const char *word;
    const char *nearest;
    size_t edits;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);
