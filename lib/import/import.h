/* What every reader of a user's file is given: the file, the settings beside its path, and the
 * lists in which it tells the user how it read the file. */
#pragma once

#include "lib/base/value.h"
#include "lib/import/source.h"

struct import {
    struct pool *pool;
    const struct source *source;
    const char *section;          /* of the scenario that names the file, such as "field" */
    const struct value *settings; /* that section */
    struct value *warnings;       /* a list of texts */
    struct value *tables;         /* a list that says, for each table, what its columns were for */

    /* Optional: more columns of a file of positions to keep, by their headings. */
    const char **extra_columns;
    size_t extra_column_count;
};

static inline struct origin import_origin(const struct import *import, int line)
{
    return (struct origin){import->source->path, line};
}

/* A setting of the section, or NULL if it was left out. */
const char *import_setting(const struct import *import, const char *name);

/* Whether `skip_strays` is set. Only the sections of links and of readings have that key. */
bool import_skips_strays(const struct import *import);

/* Warns if the section has this setting, which means nothing for a file of this format. */
void import_warn_unused(const struct import *import, const char *name, const char *format);

/* Counts the rows of some kind, so that one warning can tell of them all. */
struct row_tally {
    size_t count;
    int first_line;
};

static inline void tally_row(struct row_tally *tally, int line)
{
    tally->first_line = tally->count++ ? tally->first_line : line;
}

/* Unless the tally is empty, warns that it "passed over 3 rows", and then `which`. */
void import_warn_passed_over(const struct import *import, struct row_tally rows, const char *which);

/* Adds to the end of an error's message. It is false, like `refuse`. */
bool add_to_refusal(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
