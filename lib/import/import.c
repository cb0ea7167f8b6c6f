#include "lib/import/import.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *import_setting(const struct import *import, const char *name)
{
    return value_find(import->settings, name) ? value_text(import->settings, name) : NULL;
}

bool import_skips_strays(const struct import *import)
{
    return value_find(import->settings, "skip_strays") &&
           value_flag(import->settings, "skip_strays");
}

void import_warn_unused(const struct import *import, const char *name, const char *format)
{
    if (value_find(import->settings, name))
        append_warning(import->pool, import->warnings, "%s: %s.%s has no effect on %s",
                       import->source->path, import->section, name, format);
}

void import_warn_passed_over(const struct import *import, struct row_tally rows, const char *which)
{
    if (rows.count > 0)
        append_warning(import->pool, import->warnings, "%s:%d: passed over %zu row%s %s%s",
                       import->source->path, rows.first_line, rows.count, rows.count > 1 ? "s" : "",
                       which, rows.count > 1 ? "; this is the first" : "");
}

bool add_to_refusal(struct error *error, const char *format, ...)
{
    size_t length = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + length, sizeof error->message - length, format, arguments);
    va_end(arguments);
    return false;
}
